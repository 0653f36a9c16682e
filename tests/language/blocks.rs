//! What a `for`, an `if` and a `match` hold: constraints, labels, and Rust's `let`.

use inline_lp::{Constraint, ConstraintValue, Family, Model, lp, lp_const};

enum Rule {
    Most(usize, u32),
    Same { first: usize, second: usize },
    Each(Vec<u32>),
    Nothing,
}

#[test]
fn a_match_chooses_constraints() {
    let rules = [
        Rule::Most(0, 2),
        Rule::Nothing,
        Rule::Same { first: 0, second: 1 },
        Rule::Each(vec![9, 9, 4]),
    ];
    let s = lp! {
        var x[i in 0..3];
        maximize sum(x);
        subject to
            for rule in &rules {
                match rule {
                    Rule::Most(i, most) => x[i] <= most,
                    Rule::Same { first, second } => { x[first] <= x[second]; x[first] >= x[second]; }
                    Rule::Each(limits) => for (i, most) in limits.iter().enumerate() { x[i] <= most; }
                    Rule::Nothing => {}
                }
            }
            match rules.len() { 4 => { -x[2] >= -3 } _ => unreachable!() }
            -x[2] <= 0;
    };
    assert_eq!(s.solve().unwrap().objective(), 7);
}

#[test]
fn a_let_in_a_block_is_rust() {
    let (groups, spare) = ([Some((vec![0, 1], 7)), None, Some((vec![2], 3))], 1);
    let s = lp! {
        var x[i in 0..3];
        maximize sum(x);
        subject to
            for group in &groups {
                let Some((members, total)) = group else { continue };
                let members: Vec<usize> = members.clone();
                let spare = total / 2 + spare;
                sum(x[i] for i in members) <= spare;
                if spare > 2 { let (_, most) = (0, 1); sum(x[i] for i in members) <= spare - most; }
            }
            x[2] <= 10 * spare;
    };
    assert_eq!(s.solve().unwrap().objective(), 3 + 2);

    let s = lp! { maximize x; for i in 1..3 { let most = 10 / i; x <= most; } };
    assert_eq!(s.solve().unwrap().x, 5);
}

#[test]
fn a_label_in_a_block_numbers_its_constraints() {
    let problem = lp! {
        var x[t in 0..4];
        maximize sum((t + 1) * x[t] for t in 0..4);
        subject to
            x[0] <= 50;
            for t in 0..4 {
                x[t] <= 60;
                if t % 2 == 0 { cap: x[t] <= t + 1; } else if t == 1 { cap: 2 x[t] <= 4; } else { odd: x[t] <= 9; }
                if t > 9 { never: x[t] <= 0; }
                loose[k in 0..2]: x[t] <= 70 + k;
            }
            last: x[3] <= 20;
    };
    let s = problem.solve().unwrap();
    let cap: &Family<usize, ConstraintValue> = &s.cap;
    assert_eq!(cap.values().map(ConstraintValue::dual).collect::<Vec<_>>(), [1, 1, 3]);
    assert_eq!([s.odd[0].dual(), s.last.slack(), s.loose[7].slack()], [4, 11, 62]);
    assert!(s.never.is_empty());

    let handles = problem.handles();
    assert_eq!(problem.model().find_constraint("cap[2]"), Some(handles.cap[2]));
    assert_eq!(handles.cap.key_of(handles.cap[2]), Some(&2));
    assert_eq!([handles.cap.key_of(handles.loose[0]), handles.cap.key_of(handles.last)], [None; 2]);
}

#[test]
fn a_part_has_labels_in_its_blocks() {
    let mut model = Model::new();
    let x = lp! { extend &mut model; var x; maximize x; x <= 9; }.x;
    let cap: Family<usize, Constraint> =
        lp! { extend &mut model named "barn"; use x; for k in 1..3 { let v = x; cap: k * v <= 6; } }.cap;
    assert_eq!(model.find_constraint("barn.cap[1]"), Some(cap[1]));
    assert_eq!(model.solve().unwrap().constraint(cap[0]).unwrap().slack(), 3);
}

#[test]
fn the_compiler_runs_blocks() {
    let s = lp_const! {
        var x[i in 0..3];
        maximize sum(x);
        subject to for i in 0..3 {
            let (factor, most) = [(1, 4), (2, 6), (1, 5)][i];
            match i { 0 => { first: x[i] <= most; } 7 => { never: x[i] <= 0; } _ => { rest: factor * x[i] <= most; } }
        }
    };
    assert_eq!([s.objective(), s.first[0].dual(), s.rest[1].activity()], [12, 1, 5]);
    assert!(s.never.is_empty());
}
