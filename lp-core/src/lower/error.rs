//! Why a model was not lowered.

use crate::engine::Limit;
use crate::model::InvalidModel;

pub(crate) enum LowerError {
    Invalid(InvalidModel),
    Stopped(Limit),
}

impl From<InvalidModel> for LowerError {
    fn from(fault: InvalidModel) -> Self {
        Self::Invalid(fault)
    }
}

impl From<Limit> for LowerError {
    fn from(limit: Limit) -> Self {
        Self::Stopped(limit)
    }
}

impl LowerError {
    /// The fault, of a lowering that had no limit.
    pub(crate) fn into_fault(self) -> InvalidModel {
        match self {
            Self::Invalid(fault) => fault,
            Self::Stopped(limit) => InvalidModel::new(limit),
        }
    }
}
