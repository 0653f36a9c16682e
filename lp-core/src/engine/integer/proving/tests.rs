//! The proving search when the verdict that it is given is wrong. A step that cut off a better solution
//! would let it prove that verdict.

use super::{Proven, prove};
use crate::certificate::Certificate;
use crate::engine::{Basis, Budget, Outcome, Solvers};
use crate::model::{Program, Sense};
use crate::seeded_tests::{drawing, variations};
use crate::vipr;

#[test]
fn a_wrong_verdict_gives_way_to_the_optimum() {
    let mut corrected = 0;
    for seed in 0..150 {
        let model = variations::irregular(&mut drawing(seed));
        let (program, Ok(best)) = (&model.content.program, model.solve()) else { continue };
        let solvers = Solvers::quickest(crate::solve::SEARCH);
        let other_sense =
            if program.sense == Sense::Minimize { Sense::Maximize } else { Sense::Minimize };
        let reversed = Program { sense: other_sense, ..program.clone() };
        let worst =
            Budget::without_limits(|budget| solvers.solve(&reversed, &Default::default(), budget));
        let none =
            Outcome { certificate: Certificate::SearchExhausted, basis: Basis::of_rows(program) };
        for wrong in [worst, none]
            .iter()
            .filter(|wrong| !matches!(wrong.certificate, Certificate::Unbounded { .. }))
        {
            let Proven { derivations, better } =
                Budget::without_limits(|budget| prove(program, wrong, solvers, budget));
            corrected += usize::from(better.is_some());
            let (point, labels) = (better.as_ref().unwrap_or(wrong).point(), model.labels(program));
            let text = vipr::write::<()>(program, &labels, point, derivations, &|| Ok(())).unwrap();
            assert_eq!(
                vipr::check(&mut text.as_slice(), program, &labels, &[]),
                Ok(Some(best.objective())),
                "seed {seed}"
            );
        }
    }
    assert!(corrected > 100, "{corrected}");
}
