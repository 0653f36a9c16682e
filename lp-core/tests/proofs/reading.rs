//! Reading proofs: stored ones, other programs', and texts that are none.

use std::io::{self, ErrorKind, Read};

use lp_core::{Proof, Rational};

use crate::corruptions::{MODEL, PROOF};
use crate::{checked, model, text_of};

fn refusal(source: impl Read) -> (Option<usize>, String) {
    let error = Proof::read_vipr(source).unwrap_err();
    (error.line(), error.cause().to_owned())
}

#[test]
fn a_stored_proof_still_holds() {
    let (vans, stored) =
        (model(include_str!("samples/vans.lp")), include_str!("samples/0.1.0-vans.vipr"));
    // Of the 49 fleets, two vans and three trucks cost least, with 3/4 hired.
    assert_eq!(checked(&vans, stored), Ok(Some(Rational::new(373, 8))));
    assert_eq!(text_of(&Proof::read_vipr(stored.as_bytes()).unwrap()), stored);
}

#[test]
fn other_layouts_are_read() {
    for text in [
        PROOF.replace("} 8\n", "} 8 global\n").replace("} -1\n", "} -1 global\n"),
        PROOF.replace("x y z", "t_x t_y t_z"),
        PROOF.replace("VER 1.0", "VER 1.1").replace("SOL", "% A remark.\nSOL"),
        PROOF.replace('\n', "\r\n").replace("1/2", "0.5"),
        PROOF.replace("% objective constant: 0\n", "").replace('\n', "\t"),
        PROOF.replace("need G 3 2 0 2 1 2", "global G 3 3 1 2 2 0 0 2"),
    ] {
        assert_eq!(checked(&model(MODEL), &text), Ok(Some(4.into())), "{text}");
    }
}

#[test]
fn a_text_that_is_cut_off_anywhere_is_refused_at_its_last_line() {
    for length in 0..PROOF.trim_end().len() {
        let (line, cause) = refusal(&PROOF.as_bytes()[..length]);
        let last = PROOF[..length].trim_end().lines().count();
        assert!(line == Some(last.max(1)), "{length}: {line:?} {cause}");
    }
}

#[test]
fn a_malformed_text_is_refused_with_its_line() {
    for (from, to, line, expected) in [
        ("VER 1.0", "VER 2.0", 2, "found `2.0`"),
        ("OBJ min", "OBJ \u{1b}[2J", 7, "found `\\x1b[2J`"),
        ("need G 3", "need G 3/0", 12, "expected a number"),
        ("need G 3", "need G 1e9999", 12, "expected a number"),
        ("need G", "need >=", 12, "`G`, `E` or `L`"),
        ("constant: 0", "constant: none", 1, "no number"),
        ("{ lin 3", "{ lin weak { 0 } 3", 22, "only complete proofs"),
        ("{ lin 3", "{ lin incomplete 3", 22, "only complete proofs"),
        ("{ sol }", "{ guess }", 20, "found `guess`"),
        ("DER 7", "DER 6", 24, "no more derivations"),
        ("VAR 3", "VAR 999999999999999999", 24, "ends early"),
        ("VAR 3", "VAR 99999999999999999999999", 3, "expected a count"),
        ("DER 7", "DER 999999999999999999", 24, "ends early"),
        ("need G 3 2", "need G 3 999999999999999999", 13, "expected an index"),
    ] {
        let (found, cause) = refusal(PROOF.replace(from, to).as_bytes());
        assert!(found == Some(line) && cause.contains(expected), "{to}: {found:?} {cause}");
    }
}

#[test]
fn a_source_that_never_ends_or_fails_is_refused() {
    for (start, byte) in [("", 0), ("VER 1.0 VAR ", b'7'), ("%", b'x')] {
        assert!(refusal(start.as_bytes().chain(io::repeat(byte))).1.contains("1 MiB"));
    }
    struct Failing;
    impl Read for Failing {
        fn read(&mut self, _: &mut [u8]) -> io::Result<usize> {
            Err(ErrorKind::TimedOut.into())
        }
    }
    let error = Proof::read_vipr(PROOF.as_bytes().chain(Failing)).unwrap_err();
    assert_eq!((error.io_kind(), error.line()), (Some(ErrorKind::TimedOut), None));
}

#[test]
fn a_word_may_lie_across_two_pieces_of_the_source() {
    for shift in (0..PROOF.len()).step_by(7) {
        let text = format!("{}\n{PROOF}", " ".repeat((1 << 16) - 1 - shift));
        assert_eq!(Proof::read_vipr(text.as_bytes()).unwrap().objective(), Some(&4.into()));
    }
}
