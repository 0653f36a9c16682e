//! What reading gives.

use super::fault::ReadWarning;
use crate::model::Model;

/// A model that was read, with what the reader has to say about it.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Loaded {
    /// The model.
    pub model: Model,
    /// The places that other solvers may read differently, or that were left out.
    pub warnings: Vec<ReadWarning>,
}
