//! Standard output and standard error, either of which may be closed at any time.

use std::fmt::Display;
use std::io::{self, BufWriter, ErrorKind, Write};

use crate::escape;

/// Why a command could not do its work, as a sentence for the user.
pub type Failure = String;

/// Writes a line such as `warning: ...` to standard error.
pub fn tell(kind: &str, message: &dyn Display) {
    // With standard error gone there is nowhere to report that it is.
    let _ = io::stderr().write_all(escape::printable(&format!("{kind}: {message}\n")).as_bytes());
}

/// Writes to standard output. A reader that has seen enough, such as `head`, is no failure.
pub fn print(write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<(), Failure> {
    let mut output = BufWriter::with_capacity(1 << 16, io::stdout().lock());
    match write(&mut output).and_then(|()| output.flush()) {
        Err(error) if error.kind() != ErrorKind::BrokenPipe => {
            Err(format!("cannot write to standard output: {error}"))
        }
        _ => Ok(()),
    }
}
