//! The formats that can be written.

use std::path::Path;

/// A file format to write. Reading needs none, since the content tells.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Format {
    /// CPLEX LP: algebra that a person can read, and the safer choice for a maximisation.
    Lp,
    /// Free MPS. It is valid fixed MPS too if every name and number is short enough.
    Mps,
    /// Fixed MPS, with names cut to 8 characters and numbers rounded to 12.
    FixedMps,
}

impl Format {
    /// The format of a path that ends in `.lp` or `.mps`, in any case.
    pub fn from_path(path: impl AsRef<Path>) -> Option<Self> {
        match path.as_ref().extension()?.to_ascii_lowercase().to_str()? {
            "lp" => Some(Self::Lp),
            "mps" => Some(Self::Mps),
            _ => None,
        }
    }
}
