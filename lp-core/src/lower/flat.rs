//! A lowered model with names for its helpers, for what shows a whole program: files and tableaus.

use std::sync::Arc;

use super::error::LowerError;
use super::expander::AT_LEAST_ONE;
use super::expansion::Affine;
use super::lowered::lower;
use crate::engine::{Budget, Controls};
use crate::model::{Bounds, Column, Content, InvalidModel, Literal, Program};
use crate::number::Rational;

/// A model as one linear program, with its first objective and no tolerance.
pub(crate) struct Flat {
    pub(crate) content: Arc<Content>,
    /// The rows that have no big M, and only hold while one literal does.
    pub(crate) indicators: Vec<(usize, Literal)>,
}

/// With `plain_rows_for`, which names what is to be made of it, no indicator is allowed.
pub(crate) fn flattened(
    content: &Arc<Content>,
    plain_rows_for: Option<&str>,
) -> Result<Flat, InvalidModel> {
    let lowered = lower(content, &Rational::ZERO, &mut Budget::new(&Controls::default()));
    let Some(lowered) = lowered.map_err(LowerError::into_fault)? else {
        return Ok(Flat { content: Arc::clone(content), indicators: Vec::new() });
    };
    plain_rows_for.iter().try_for_each(|what| lowered.require_big_ms(content, what))?;
    let (left_out, mut program) = (lowered.programs.left_out(), lowered.programs.unwidened);
    program.switch(&left_out, &|_| true);
    let indicators = left_out
        .iter()
        .map(|row| (row.indicator.row, one_literal(&mut program, &row.indicator.literals)))
        .collect();
    let (mut names, written) = (content.names().clone(), &content.program);
    names.columns.pad_to(written.columns.len());
    names.rows.pad_to(written.rows.len());
    for helper in 1..=program.columns.len() - written.columns.len() {
        names.columns.push(format_args!("helper{helper}"), None);
    }
    for helper in 1..=program.rows.len() - written.rows.len() {
        names.rows.push(format_args!("helper_row{helper}"), None);
    }
    Ok(Flat { content: Arc::new(Content::named(program, names)), indicators })
}

/// A literal that holds whenever all of some do. Unless they are one that can take both values, it is a new binary.
fn one_literal(program: &mut Program, literals: &[Literal]) -> Literal {
    if let [only] = literals
        && program.columns[only.column].bounds == Bounds::BINARY
    {
        return *only;
    }
    let all_hold = Literal::on(program.columns.len());
    program.columns.push(Column { bounds: Bounds::BINARY, integer: true, ..Column::default() });
    let mut clause: Vec<Literal> = literals.iter().map(|literal| literal.negated()).collect();
    clause.push(all_hold);
    let count = Affine::count_of(&clause);
    program.push_row(&count.terms, AT_LEAST_ONE.shifted(&-count.constant));
    all_hold
}
