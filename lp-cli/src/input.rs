//! Loading a model from a file or standard input, gzipped or not.

use std::fs::File;
use std::io::{self, ErrorKind, Read};
use std::path::Path;

use lp_core::{Loaded, Model};

use crate::console::{self, Failure};
use crate::gzip;

/// Reads a model and shows its warnings.
pub fn load(path: &Path) -> Result<Model, Failure> {
    let (name, loaded) = if path == Path::new("-") {
        ("standard input".to_owned(), read(&mut io::stdin().lock()))
    } else {
        let file = File::open(path).map_err(|error| error.to_string());
        (path.display().to_string(), file.and_then(|mut file| read(&mut file)))
    };
    let loaded = loaded.map_err(|failure| format!("{name}: {failure}"))?;
    for warning in &loaded.warnings {
        console::tell("warning", &format_args!("{name}: {warning}"));
    }
    Ok(loaded.model)
}

fn read(source: &mut dyn Read) -> Result<Loaded, Failure> {
    let mut start = Vec::new();
    source.take(2).read_to_end(&mut start).map_err(|error| error.to_string())?;
    let whole = start.as_slice().chain(source);
    if start != gzip::MARK {
        return Model::read(whole).map_err(|error| error.to_string());
    }
    // The library's limit on size applies to what is unpacked.
    Model::read(gzip::Unpacker::new(whole)).map_err(|error| match error.io_kind() {
        Some(ErrorKind::UnexpectedEof) => "the gzip data is cut short".to_owned(),
        Some(ErrorKind::InvalidInput | ErrorKind::InvalidData) => {
            format!("the gzip data is damaged: {error}")
        }
        _ => error.to_string(),
    })
}
