//! From a file or its bytes to a [`Model`].

use std::fs::File;
use std::io::Read;
use std::path::Path;

use super::draft::Draft;
use super::fault::{Fault, Parsed, Quoted, ReadError};
use super::loaded::Loaded;
use super::restate::Restater;
use super::{encoding, lp, mps};
use crate::model::Model;

/// Far above any model that can be solved exactly, and an end to a source that has none.
const SIZE_LIMIT: u64 = 1 << 30;

impl Model {
    /// Reads an MPS or CPLEX LP file, with every decimal exact. The content tells the format.
    ///
    /// # Errors
    ///
    /// As [`Model::read`], or if the file cannot be opened. The error names the path.
    pub fn read_file(path: impl AsRef<Path>) -> Result<Loaded, ReadError> {
        read_path(path.as_ref())
    }

    /// Reads a model in MPS or CPLEX LP format from bytes, a stream or a decompressor.
    ///
    /// ```
    /// # use lp_core::Model;
    /// let text = "Maximize 0.1 x \n Subject To \n cap: x <= 3 \n End";
    /// let model = Model::read(text.as_bytes())?.model;
    /// assert_eq!(model.solve()?.objective().to_string(), "3/10");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If the source fails or exceeds 1 GiB, or its text is malformed, cut short, or has something
    /// with no exact, piecewise linear meaning.
    pub fn read(mut source: impl Read) -> Result<Loaded, ReadError> {
        read_source(&mut source)
    }
}

fn read_path(path: &Path) -> Result<Loaded, ReadError> {
    let loaded = File::open(path).map_err(ReadError::from_io).and_then(Model::read);
    loaded.map_err(|error| error.in_file(path))
}

fn read_source(source: &mut dyn Read) -> Result<Loaded, ReadError> {
    let mut bytes = Vec::with_capacity(1 << 16);
    source.take(SIZE_LIMIT + 1).read_to_end(&mut bytes).map_err(ReadError::from_io)?;
    if bytes.len() as u64 > SIZE_LIMIT {
        return Err(ReadError::new("the model's text is larger than the limit of 1 GiB"));
    }
    let text = encoding::decode(bytes)?;
    parse(&text).and_then(|draft| finish(draft, &text)).map_err(|fault| fault.into_error(&text))
}

fn finish<'a>(mut draft: Draft<'a>, text: &str) -> Parsed<'a, Loaded> {
    let constructs = std::mem::take(&mut draft.constructs);
    let mut restater = Restater::new(&mut draft);
    restater.add_constraints(&constructs)?;
    restater.add_objectives(&constructs)?;
    let model = restater.model;
    Ok(Loaded {
        model,
        warnings: draft.warnings.into_iter().map(|fault| fault.into_warning(text)).collect(),
    })
}

fn parse(text: &str) -> Result<Draft<'_>, Fault<'_>> {
    let mut lines = lp::skip_comments(text).lines().map(str::trim_ascii);
    let Some(line) = lines.find(|line| !line.is_empty() && !line.starts_with(['*', '$', '\\']))
    else {
        return Err(Fault::at_end(text, "the file holds no model: it is empty or only comments"));
    };
    let word = line.split_ascii_whitespace().next().unwrap_or(line);
    if mps::is_keyword(word) {
        mps::read(text)
    } else if lp::can_begin(&text[line.as_ptr().addr() - text.as_ptr().addr()..]) {
        lp::read(text)
    } else if ["/*", "//", "#"].iter().any(|mark| word.starts_with(mark)) {
        let cause = "this is no comment in a model file: begin one with `\\` in LP, or `*` in MPS";
        Err(lp::refuse_lp_solve(text, word).unwrap_or_else(|| Fault::new(word, cause)))
    } else {
        let cause = format!(
            "this is neither an MPS file, which begins with NAME or ROWS, nor a CPLEX LP file, \
             which begins with Minimize or Maximize: found {}",
            Quoted(word)
        );
        Err(Fault::new(word, cause))
    }
}
