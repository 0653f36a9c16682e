//! Reading a model or a proof from a file or standard input, gzipped or not.

use std::fs::File;
use std::io::{self, ErrorKind, Read};
use std::path::Path;

use lp_core::{Model, Rational};

use crate::console::{self, Failure};
use crate::gzip;

/// Makes something of a text. Its error is a sentence, with the kind if the bytes could not be read.
type Parser<'a, T> = &'a mut dyn FnMut(&mut dyn Read) -> Result<T, (Failure, Option<ErrorKind>)>;

/// Reads a model and shows its warnings.
pub fn load(path: &Path) -> Result<Model, Failure> {
    let loaded = read(path, &mut |source| {
        Model::read(source).map_err(|error| (error.to_string(), error.io_kind()))
    })?;
    for warning in &loaded.warnings {
        console::tell("warning", &format_args!("{}: {warning}", name(path)));
    }
    Ok(loaded.model)
}

pub fn load_with_tolerance(path: &Path, tolerance: Option<&Rational>) -> Result<Model, Failure> {
    let mut model = load(path)?;
    if let Some(tolerance) = tolerance {
        model.set_tolerance(tolerance).map_err(|fault| fault.to_string())?;
    }
    Ok(model)
}

/// A failure begins with the file's name.
pub fn read<T>(path: &Path, parse: Parser<T>) -> Result<T, Failure> {
    let parsed = if path == Path::new("-") {
        unpack(&mut io::stdin().lock(), parse)
    } else {
        File::open(path)
            .map_err(|error| error.to_string())
            .and_then(|mut file| unpack(&mut file, parse))
    };
    parsed.map_err(|failure| format!("{}: {failure}", name(path)))
}

fn name(path: &Path) -> String {
    if path == Path::new("-") { "standard input".to_owned() } else { path.display().to_string() }
}

fn unpack<T>(source: &mut dyn Read, parse: Parser<T>) -> Result<T, Failure> {
    let mut start = Vec::new();
    source.take(2).read_to_end(&mut start).map_err(|error| error.to_string())?;
    let mut whole = start.as_slice().chain(source);
    if start != gzip::MARK {
        return parse(&mut whole).map_err(|(failure, _)| failure);
    }
    // The library's limit on size applies to what is unpacked.
    parse(&mut gzip::Unpacker::new(whole)).map_err(|(failure, kind)| match kind {
        Some(ErrorKind::UnexpectedEof) => "the gzip data is cut short".to_owned(),
        Some(ErrorKind::InvalidInput | ErrorKind::InvalidData) => {
            format!("the gzip data is damaged: {failure}")
        }
        _ => failure,
    })
}
