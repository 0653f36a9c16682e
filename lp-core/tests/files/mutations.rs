//! Damaged files give an error inside the file, or a model that can be written and read again.

use lp_core::{Format, Model};

use crate::{LP, MPS, constructs};

const SPLICES: [&str; 24] = [
    "\n",
    " ",
    "\t",
    "-",
    "+",
    ":",
    "<=",
    "=",
    "$",
    "*",
    "\\",
    "[",
    "é",
    "1e30",
    "-inf",
    "1/3",
    "1e-400",
    "0",
    "RHS",
    "\nBOUNDS\n",
    "'MARKER'",
    "\nend\n",
    "\nst\n",
    " free",
];

/// A linear congruential generator, so that every run tries the same files.
struct Dice(u64);

impl Dice {
    fn below(&mut self, limit: usize) -> usize {
        self.0 = self.0.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
        (self.0 >> 33) as usize % limit
    }

    fn damage(&mut self, bytes: &mut Vec<u8>) {
        let start = self.below(bytes.len());
        let end = (start + self.below(12)).min(bytes.len());
        let splice = match self.below(4) {
            0 => Vec::new(),
            1 => vec![self.below(256) as u8],
            2 => bytes[self.below(start + 1)..end].to_vec(),
            _ => SPLICES[self.below(SPLICES.len())].into(),
        };
        let end = if self.below(2) == 0 { start } else { end };
        bytes.splice(start..end, splice);
    }
}

#[test]
fn damaged_files_are_refused_or_read_whole() {
    damage_each([MPS, LP]);
}

#[test]
fn so_are_damaged_files_with_logic() {
    damage_each([constructs::MPS, constructs::LP]);
}

fn damage_each(texts: [&str; 2]) {
    let (mut dice, mut accepted) = (Dice(1), 0);
    for text in texts.repeat(10_000) {
        let mut bytes = text.as_bytes().to_vec();
        (0..=dice.below(3)).for_each(|_| dice.damage(&mut bytes));
        let shown = String::from_utf8_lossy(&bytes);
        match Model::read(&bytes[..]) {
            Err(error) => {
                let lines = 1..=bytes.iter().filter(|it| b"\n\r".contains(it)).count() + 1;
                assert!(error.line().is_some_and(|line| lines.contains(&line)), "{error}\n{shown}");
            }
            Ok(loaded) => {
                accepted += 1;
                let format = [Format::Lp, Format::Mps, Format::FixedMps][accepted % 3];
                let again = crate::load(&loaded.model.write(format).unwrap().text);
                assert_eq!(again.warnings, [], "{shown}");
                assert!(again.model.variables().len() >= loaded.model.variables().len(), "{shown}");
            }
        }
    }
    assert!((1000..19_000).contains(&accepted), "{accepted} files were accepted");
}
