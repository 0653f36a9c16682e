//! The answer for a person to read.

use std::io::{self, Write};

use lp_core::Model;

use crate::solve::Verdict;

pub fn write(output: &mut dyn Write, _: &Model, _: &str, verdict: &Verdict) -> io::Result<()> {
    match verdict {
        Ok(solution) => writeln!(output, "{solution}"),
        Err(error) => writeln!(output, "{error}"),
    }
}
