//! Conflicts of public infeasible models, which are not part of this project.
//!
//! `INFEASIBLE_MODELS=FOLDER cargo test --release -p lp-cli --test corpus -- --ignored`

use std::fs::{self, File};

use flate2::read::GzDecoder;
use lp_core::{Conflict, Error, Expression, Model};

/// Only the conflict's members, without the one numbered `dropped`.
fn members_alone(model: &Model, conflict: &Conflict, dropped: Option<usize>) -> Model {
    let (mut part, mut numbers) = (Model::new(), 0..);
    let mut keeps = || numbers.next() != dropped;
    let copies: Vec<_> = model.variables().map(|(_, name)| part.add_variable(name, ..)).collect();
    for row in conflict.constraints().filter(|_| keeps()) {
        let terms = model.terms(row).unwrap().into_iter();
        let sum: Expression =
            terms.map(|(variable, factor)| copies[variable.index()] * factor).sum();
        let (lower, upper) = model.range(row).unwrap();
        lower.map(|lower| part.add_constraint("", sum.clone().at_least(lower)));
        upper.map(|upper| part.add_constraint("", sum.at_most(upper)));
    }
    for variable in conflict.lower_bounds().filter(|_| keeps()) {
        part.add_constraint(
            "",
            copies[variable.index()].at_least(model.bounds(variable).unwrap().0.unwrap()),
        );
    }
    for variable in conflict.upper_bounds().filter(|_| keeps()) {
        part.add_constraint(
            "",
            copies[variable.index()].at_most(model.bounds(variable).unwrap().1.unwrap()),
        );
    }
    part
}

#[test]
#[ignore = "needs a folder of infeasible .mps.gz files in INFEASIBLE_MODELS"]
fn dropping_any_member_of_a_conflict_makes_it_feasible() {
    let paths = fs::read_dir(std::env::var("INFEASIBLE_MODELS").unwrap())
        .unwrap()
        .map(|entry| entry.unwrap().path());
    let mut checked = 0;
    for path in paths.filter(|path| path.extension().is_some_and(|ending| ending == "gz")) {
        let model = Model::read(GzDecoder::new(File::open(&path).unwrap())).unwrap().model;
        let Err(Error::Infeasible(infeasible)) = model.solve() else {
            panic!("{path:?} is feasible")
        };
        let conflict = infeasible.conflict();
        assert!(
            matches!(members_alone(&model, &conflict, None).solve(), Err(Error::Infeasible(_))),
            "{path:?}"
        );
        for member in 0..conflict.constraints().count()
            + conflict.lower_bounds().count()
            + conflict.upper_bounds().count()
        {
            assert!(
                members_alone(&model, &conflict, Some(member)).solve().is_ok(),
                "member {member} of {path:?}"
            );
            checked += 1;
        }
    }
    assert!(checked > 0);
    println!("{checked} members checked");
}
