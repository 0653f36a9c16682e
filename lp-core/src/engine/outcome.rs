//! What every engine hands back.

use super::basis::Basis;
use crate::certificate::Certificate;

/// A verdict with its proof, and the basis that the proof was read from.
#[derive(Clone)]
pub(crate) struct Outcome {
    pub(crate) certificate: Certificate,
    pub(crate) basis: Basis,
}
