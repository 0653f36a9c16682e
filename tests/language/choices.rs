//! `match` as a term, and `bool` as a number.

use inline_lp::{Model, Variable, lp, lp_const};

use crate::exactly;

enum Source {
    Own,
    Bought { price: f64 },
    Shared(usize, usize),
}

#[test]
fn only_the_chosen_arm_is_evaluated() {
    let sources = [Source::Own, Source::Bought { price: 2.5 }, Source::Shared(0, 1)];
    let s = lp! {
        var x[i in 0..3] in i + 1..=i + 1;
        let cost[(i, source) in sources.iter().enumerate()] = 2 * match source {
            Source::Own if i > 0 => x[99],
            Source::Own => 0,
            Source::Bought { price } => { price * x[i] + 1 }
            Source::Shared(a, b) => (x[a] + x[b]) / 4,
        };
        let before[t in 0..3_usize] = match t { 0 => 7, 1..=2 => 3 x[t - 1], _ => unreachable!() };
    }
    .solve()
    .unwrap();
    assert_eq!([&s.cost[0], &s.cost[1], &s.cost[2]], [&0.into(), &12.into(), &exactly("3/2")]);
    assert_eq!(s.before.values().collect::<Vec<_>>(), [7, 3, 6]);
}

#[test]
fn a_match_without_a_name_of_the_model_is_rust() {
    let n = 7;
    let s = lp! {
        var x, y, z;
        maximize x + y + z;
        subject to
            x <= match n { 7 => n / 2, _ => 0_i32.pow(2) };
            match n { 7 => 2, _ => 1 } * y <= match n { 0 => 1, 1 => 0, _ => 2.5 };
            match n { 7 => z, _ => x } - 1 <= 0;
    }
    .solve()
    .unwrap();
    assert_eq!([s.x, s.y, s.z], [3.into(), exactly("5/4"), 1.into()]);
}

#[test]
fn a_match_takes_handles_and_textbook_variables() {
    let mut model = Model::new();
    let x = model.add_variable("x", 0..=4);
    let options: [Option<Variable>; 2] = [None, Some(x)];
    lp! {
        extend &mut model;
        use options;
        maximize sum(match option { Some(v) => 2 v, None => 1 } for option in &options);
    };
    assert_eq!(model.solve().unwrap().objective(), 9);

    let mode = "b";
    let s = lp! { maximize match mode { "a" => x, _ => 2y }; x + y <= 3 };
    assert_eq!(s.solve().unwrap().objective(), 6);
}

#[test]
fn the_compiler_matches_whole_numbers() {
    let s = lp_const! {
        var x[i in 0..4] in 0..=match i { 0 | 1 => 1, n if n % 2 == 0 => 2.5, n @ 3.. => n };
        maximize sum(match (i, i > 1) { (0, _) => 10 x[i], (k, true) => k * x[k], _ => 0 } for i in 0..4);
    };
    assert_eq!(s.objective(), 10 + 5 + 9);
}

#[test]
fn a_bool_is_one_or_zero() {
    let (open, limit) = ([true, false, true], 1);
    let s = lp! {
        var x[i in 0..3] in 0..=open[i];
        maximize sum((i >= limit) * x[i] + !open[i] + (i == 0 && open[i]) x[i] for i in 0..3) + true;
    };
    assert_eq!(s.solve().unwrap().objective(), 4);
    let s = lp_const! { var x[i in 0..3] in 0..=[true, false, true][i]; maximize sum((i > 0) * x[i] for i in 0..3) };
    assert_eq!(s.objective(), 1);
}
