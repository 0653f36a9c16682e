//! The `convert` command.

use std::collections::HashMap;
use std::mem::discriminant;
use std::path::Path;
use std::process::ExitCode;

use lp_core::Change;

use crate::arguments::Convert;
use crate::console::{self, Failure};
use crate::{gzip, input};

const SHOWN_OF_A_KIND: usize = 5;
/// Opening one of these anew would lose the place that a shell has reached in its file.
const STANDARD_OUTPUT: [&str; 4] = ["-", "/dev/stdout", "/dev/fd/1", "/proc/self/fd/1"];

pub fn run(arguments: &Convert) -> Result<ExitCode, Failure> {
    let model = input::load(&arguments.input)?;
    let written = model.write(arguments.format).map_err(|error| error.to_string())?;
    let (path, text) = (&arguments.output, written.text.as_bytes());
    if STANDARD_OUTPUT.iter().any(|name| path == Path::new(name)) {
        console::print(|output| output.write_all(text))?;
    } else if arguments.gzip {
        (gzip::packed(text).and_then(|bytes| lp_core::__cli::replace_file(path, &bytes)))
            .map_err(|error| format!("cannot write {}: {error}", path.display()))?;
    } else {
        written.save(path).map_err(|error| error.to_string())?;
    }
    tell_changes(&written.changes, if arguments.verbose { usize::MAX } else { SHOWN_OF_A_KIND });
    Ok(ExitCode::SUCCESS)
}

fn tell_changes(changes: &[Change], limit: usize) {
    let (mut counts, mut hidden) = (HashMap::new(), 0);
    for change in changes {
        let count = counts.entry(discriminant(change)).or_insert(0);
        *count += 1;
        match change {
            _ if *count > limit => hidden += 1,
            Change::Rounded { .. } | Change::Unportable { .. } => console::tell("warning", change),
            _ => console::tell("note", change),
        }
    }
    if hidden > 0 {
        console::tell("note", &format_args!("and {hidden} more; --verbose lists them all"));
    }
}
