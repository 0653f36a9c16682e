use lp_core::{Conflict, Error, Expression, Model, Variable};

fn conflict(model: &Model) -> Conflict {
    let Err(Error::Infeasible(infeasible)) = model.solve() else {
        panic!("the model has a solution")
    };
    infeasible.conflict()
}

/// Each nurse works at most 20 days of 28, which is too few.
fn understaffed(name: impl Fn(&str, usize) -> String) -> Model {
    let mut model = Model::new();
    let work: Vec<Variable> =
        (0..12 * 28).map(|at| model.add_variable(name("work", at), 0..=1)).collect();
    for (nurse, days) in work.chunks(28).enumerate() {
        model.add_constraint(
            name("rest", nurse),
            days.iter().copied().sum::<Expression>().at_most(20),
        );
    }
    for day in 0..28 {
        model.add_constraint(
            name("cover", day),
            work.iter().skip(day).step_by(28).copied().sum::<Expression>().at_least(if day < 17 {
                9
            } else {
                8
            }),
        );
    }
    model
}

#[test]
fn a_family_becomes_one_line() {
    let conflict = conflict(&understaffed(|label, key| format!("{label}[{key}]")));
    let text = conflict.to_string();
    assert_eq!(text.lines().count(), 4, "{text}");
    assert!(
        text.contains("rest: 12 constraints, for [0], [1], [2], ...; the first is work[0] + "),
        "{text}"
    );
    assert!(text.contains(" + ... + work[27] <= 20\n    cover: 28 constraints"), "{text}");
    assert!(text.contains("The shortfall is 1"));
    let whole = format!("{conflict:#}");
    assert!(whole.lines().count() == 42 && !whole.contains("..."));
}

#[test]
fn any_names_fit_a_screen() {
    let letters =
        |key: usize| format!("{}{}", char::from(b'a' + (key % 26) as u8), "é".repeat(1 + key / 26));
    let namings: [&dyn Fn(&str, usize) -> String; 4] = [
        &|_, _| String::new(),
        &|label, key| format!("{label}_{key}"),
        &|label, key| format!("{label}({key})"),
        &|label, key| format!("{label}{}", letters(key)),
    ];
    for name in namings {
        let text = conflict(&understaffed(name)).to_string();
        assert!(
            text.lines().count() <= 20 && text.lines().all(|line| line.chars().count() < 200),
            "{text}"
        );
    }
}
