//! A lowered model with names for its helpers, for what shows a whole program: files and tableaus.

use std::sync::Arc;

use super::error::LowerError;
use super::lowered::lower;
use crate::engine::{Budget, Controls};
use crate::model::{Content, InvalidModel};
use crate::number::Rational;

/// The model as one linear program, with its first objective and no tolerance.
pub(crate) fn flattened(content: &Arc<Content>) -> Result<Arc<Content>, InvalidModel> {
    let lowered = lower(content, &Rational::ZERO, &mut Budget::new(&Controls::default()));
    let Some(lowered) = lowered.map_err(LowerError::into_fault)? else {
        return Ok(Arc::clone(content));
    };
    let (mut names, written) = (content.names().clone(), &content.program);
    names.columns.pad_to(written.columns.len());
    names.rows.pad_to(written.rows.len());
    for helper in 1..=lowered.programs.unwidened.columns.len() - written.columns.len() {
        names.columns.push(format_args!("helper{helper}"), None);
    }
    for helper in 1..=lowered.programs.unwidened.rows.len() - written.rows.len() {
        names.rows.push(format_args!("helper_row{helper}"), None);
    }
    Ok(Arc::new(Content::named(lowered.programs.unwidened, names)))
}
