//! Proofs of an `lp!` problem.

use inline_lp::{Error, Options, Proof, lp};

#[test]
fn a_problem_proves_its_optimum_under_its_own_names() {
    let (weight, worth) = ([4, 7, 9], [5, 8, 12]);
    let problem = |room: i32| {
        lp! {
            var take[i in 0..3]: binary;
            maximize sum(worth[i] * take[i] for i in 0..3);
            subject to
                fits: sum(weight[i] * take[i] for i in 0..3) <= room;
        }
    };
    let mut text = Vec::new();
    problem(14).prove().unwrap().write_vipr(&mut text).unwrap();
    let proof = Proof::read_vipr(text.as_slice()).unwrap();
    assert_eq!(proof.objective(), Some(&17.into()));
    problem(14).verify_proof(&proof).unwrap();
    assert!(problem(16).verify_proof(&proof).is_err());

    let text = String::from_utf8(text).unwrap();
    assert!(text.contains("\ntake(2)\n") && text.contains("\nfits L 14 "), "{text}");
    assert_eq!(problem(-1).prove().unwrap().objective(), None);
}

#[test]
fn a_continuous_problem_is_proven_within_its_limits() {
    let problem = lp! { maximize 3x + 5y; subject to x <= 4; 2y <= 12; 3x + 2y <= 18 };
    assert_eq!(problem.prove().unwrap().objective(), Some(&36.into()));
    let stopped = problem.prove_with(&Options::new().pivot_limit(0));
    assert!(matches!(stopped, Err(Error::LimitReached(_))));
}

#[test]
fn logic_is_proven_just_if_it_has_big_ms() {
    let mut problem = lp! { var x, y: integer; minimize 2x + 3y; apart: x != y };
    let Err(inline_lp::Error::InvalidModel(fault)) = problem.prove() else { panic!() };
    assert!(fault.cause().contains("`apart`") && fault.cause().contains("no finite big M"));

    let (x, y) = (problem.handles().x, problem.handles().y);
    problem.model_mut().add_constraint("cap", (x + y).at_most(9));
    let proof = problem.prove().unwrap();
    problem.model().verify_proof(&proof).unwrap();
    assert_eq!(proof.objective().unwrap(), 2);
}
