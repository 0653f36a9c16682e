//! The checker refuses what does not follow, and what is about another model.

use lp_core::Rational;

use crate::{checked, model};

pub const MODEL: &str = "Minimize\n 2 x + 3 y\nSubject To\n need: 2 x + 2 y >= 3\n tie: x - y - z = 0\nBounds\n z free\nGenerals x y\nEnd";

/// Written by hand, with every rule. At `x <= 1`, `y >= 1/2` rounds up, and the cost is above the cutoff.
pub const PROOF: &str = "% objective constant: 0
VER 1.0
VAR 3
x y z
INT 2
0 1
OBJ min
2 0 2 1 3
CON 4 2
x_lower G 0 1 0 1
y_lower G 0 1 1 1
need G 3 2 0 2 1 2
tie E 0 3 0 1 1 -1 2 -1
RTP range 4 4
SOL 1
best 2 0 2 2 2
DER 7
low L 1 1 0 1 { asm } 10
high G 2 1 0 1 { asm } 10
cutoff L 3 OBJ { sol } 8
rounded G 1 1 1 1 { rnd 2 2 1/2 4 -1 } 8
absurd G 1 0 { lin 3 2 1 6 -1 7 1 } 10
costly G 4 OBJ { lin 2 1 3 5 2 } 10
optimal G 4 OBJ { uns 8 4 9 5 } -1
";

fn refusal(model_text: &str, proof: &str) -> String {
    checked(&model(model_text), proof).expect_err(proof).to_string()
}

fn replaced(text: &str, from: &str, to: &str) -> String {
    assert_eq!(text.matches(from).count(), 1, "{from}");
    text.replace(from, to)
}

#[test]
fn the_proof_by_hand_holds() {
    assert_eq!(checked(&model(MODEL), PROOF), Ok(Some(4.into())));
}

#[test]
fn each_fault_is_named_with_its_line() {
    for (from, to, line, cause) in [
        ("best 2 0 2 2 2", "best 2 0 3/2 2 3/2", 16, "fractional"),
        ("best 2 0 2 2 2", "best 2 0 2 2 1", 16, "violates the constraint on line 13"),
        ("best 2 0 2 2 2", "best 2 0 3 2 3", 14, "shows no optimum"),
        ("range 4 4", "range 3 4", 14, "shows no optimum"),
        ("range 4 4", "range -inf 4", 14, "shows no optimum"),
        ("range 4 4", "range 4 3", 14, "shows no optimum"),
        ("range 4 4", "infeas", 14, "and states one"),
        ("SOL 1\nbest 2 0 2 2 2", "SOL 0\n", 14, "states no solution"),
        ("cutoff L 3", "cutoff L 2", 20, "not what it claims"),
        ("rounded G 1", "rounded G 2", 21, "not what it claims"),
        ("{ rnd 2 2", "{ lin 2 2", 21, "not what it claims"),
        ("1/2 4 -1 }", "1/2 4 1 }", 21, "opposite ways"),
        ("rnd 2 2 1/2 4 -1", "rnd 2 2 1/4 4 -1/2", 21, "fractional coefficient"),
        ("rnd 2 2 1/2 4 -1", "rnd 2 0 1 3 -1", 21, "continuous variable"),
        ("rnd 2 2 1/2 4 -1", "rnd 0", 21, "rounds an equation"),
        ("{ sol } 8", "{ sol } 7", 22, "last use"),
        ("6 -1 7 1 }", "6 -1 8 1 }", 22, "index 8 is out of range"),
        ("6 -1 7 1 }", "6 -1 6 1 }", 22, "index 6 is repeated"),
        ("rounded G 1 1 1", "rounded G 1 1 3", 21, "index 3 is out of range"),
        ("high G 2", "high G 3", 24, "do not cover"),
        ("uns 8 4 9 5", "uns 8 4 9 4", 24, "do not cover"),
        ("uns 8 4 9 5", "uns 8 4 5 5", 24, "one of its cases"),
        ("uns 8 4 9 5", "uns 8 5 9 4", 24, "never discharged"),
        ("{ uns 8 4 9 5 }", "{ lin 1 9 1 }", 24, "never discharged"),
        ("{ uns 8 4 9 5 }", "{ asm }", 24, "never discharged"),
        ("optimal G 4", "optimal G 3", 24, "not what the proof claims"),
    ] {
        let message = refusal(MODEL, &replaced(PROOF, from, to));
        assert!(
            message.starts_with(&format!("line {line}: ")) && message.contains(cause),
            "{to}: {message}"
        );
    }
}

#[test]
fn a_split_must_be_on_a_whole_sum_at_a_whole_number() {
    let proof = |low: &str, high: &str| {
        let (statement, _) = PROOF.split_once("DER").unwrap();
        format!(
            "{statement}DER 3\nlow L {low} {{ asm }} -1\nhigh G {high} {{ asm }} -1\nboth G 0 1 0 1 {{ uns 0 4 0 5 }} -1\n"
        )
    };
    assert!(refusal(MODEL, &proof("1 1 0 1", "2 1 0 1")).contains("not what the proof claims"));
    for (low, high) in [
        ("1 1 2 1", "2 1 2 1"),
        ("1/2 1 0 1", "3/2 1 0 1"),
        ("1 1 0 1/2", "2 1 0 1/2"),
        ("1 1 0 1", "2 1 1 1"),
    ] {
        assert!(refusal(MODEL, &proof(low, high)).contains("do not cover"), "{low}");
    }
}

#[test]
fn memory_follows_the_derivations_that_are_still_in_use() {
    // Each copy of a sum of 9,000 assumptions rests on them all.
    const COUNT: usize = 9_000;
    let proof = |last_use: &str| {
        let (statement, _) = PROOF.split_once("DER").unwrap();
        let all: String = (4..4 + COUNT).map(|number| format!("{number} 1 ")).collect();
        let assumptions = "a G 0 0 { asm } -1\n".repeat(COUNT);
        let copies = format!("c G 0 0 {{ lin 1 {} 1 }} {last_use}\n", 4 + COUNT).repeat(COUNT);
        format!(
            "{statement}DER {}\n{assumptions}s G 0 0 {{ lin {COUNT} {all}}} -1\n{copies}",
            2 * COUNT + 1
        )
    };
    assert!(refusal(MODEL, &proof("0")).contains("not what the proof claims"));
    assert!(refusal(MODEL, &proof("-1")).contains("too many assumptions"));
}

#[test]
fn the_cutoff_is_only_for_minimising_and_steps_only_when_whole() {
    let proof = |sense: &str, side: i32| {
        format!(
            "VER 1.0 VAR 1 x INT 0 OBJ {sense} 1 0 1 CON 2 2 a G 0 1 0 1 b L 5 1 0 1 RTP range 3 3 SOL 1 s 1 0 3 DER 1 c L {side} OBJ {{ sol }} -1"
        )
    };
    assert!(
        refusal("Maximize x\nBounds\n x <= 5\nEnd", &proof("max", 3))
            .contains("only for minimising")
    );
    assert!(
        refusal("Minimize x\nBounds\n x <= 5\nEnd", &proof("min", 2))
            .contains("not what it claims")
    );
}

#[test]
fn a_proof_about_another_model_is_refused() {
    for (from, to, cause) in [
        ("Minimize", "Maximize", "its objective"),
        ("+ 3 y", "+ 4 y", "its objective"),
        ("+ 3 y", "+ 3 y + 1", "the constant"),
        (">= 3", ">= 4", "line 12: "),
        ("z = 0", "z <= 0", "line 13: "),
        ("Bounds", " more: x + y <= 100\nBounds", "lacks the constraint `more`"),
        ("z free", "z free\n y <= 9", "lacks a bound of `y`"),
        ("z free", "z free\n x >= -1", "line 10: "),
        ("Generals x y", "Generals x", "`y` is an integer in only one"),
        ("Generals x y", "Generals x y z", "`z` is an integer in only one"),
        ("- z = 0\nBounds\n z", "- w = 0\nBounds\n w", "its variable `z`"),
        ("- z = 0", "- z + w = 0", "3 variables, and the model 4"),
    ] {
        let message = refusal(&replaced(MODEL, from, to), PROOF);
        assert!(
            message.contains("about another model") && message.contains(cause),
            "{to}: {message}"
        );
    }
    assert!(refusal(MODEL, &replaced(PROOF, "x y z", "x y y")).contains("is repeated"));
}

/// A proof is changed in each word in turn, also where it is claimed for a model with a better optimum.
#[test]
fn no_change_of_one_word_proves_a_falsehood() {
    let better = replaced(MODEL, ">= 3", ">= 2");
    let false_proof = replaced(PROOF, "need G 3", "need G 2");
    let mut accepted = 0;
    for (model, proof, optimum) in [(model(MODEL), PROOF, 4), (model(&better), &false_proof, 2)] {
        let words: Vec<&str> = proof.split_inclusive([' ', '\n']).collect();
        for place in 0..words.len() {
            let changes = [
                "", "-1", "0", "1", "2", "3", "4", "5", "6", "7", "8", "9", "1/2", "G", "L", "E",
                "OBJ", "asm", "lin", "rnd", "sol",
            ];
            for change in changes {
                let (before, after) = (words[..place].concat(), words[place + 1..].concat());
                if let Ok(proven) = checked(&model, &format!("{before}{change}\n{after}")) {
                    assert_eq!(proven, Some(Rational::from(optimum)), "word {place} as {change}");
                    accepted += 1;
                }
            }
        }
    }
    assert!(accepted > 0, "a change of a name does no harm");
}
