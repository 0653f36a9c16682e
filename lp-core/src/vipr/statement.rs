//! What a proof is about and what it claims: all that comes before its derivations.

use std::cmp::Ordering;
use std::rc::Rc;

use super::derivation::Inequality;
use crate::model::{Bounds, Program, Sense, Term};
use crate::number::Rational;

/// VIPR has no place for the objective's constant, so it follows these words in a comment.
pub(super) const CONSTANT_COMMENT: &str = "% objective constant:";

/// Every list of terms is in the order of the variables.
pub(super) struct Statement {
    pub(super) names: Vec<Vec<u8>>,
    pub(super) is_integer: Vec<bool>,
    pub(super) sense: Sense,
    pub(super) objective: Rc<[Term]>,
    pub(super) constant: Option<Rational>,
    /// Each with its line.
    pub(super) constraints: Vec<(Inequality, usize)>,
    /// Where the optimum is claimed to lie, or `None` if there is to be no solution.
    pub(super) range: Option<Bounds>,
    pub(super) range_line: usize,
    pub(super) solutions: Vec<(Vec<Term>, usize)>,
}

/// The names that a proof gives to a program's columns and rows.
pub(crate) struct Labels {
    pub(crate) columns: Vec<String>,
    pub(crate) rows: Vec<String>,
}

/// The constraints of a proof, in order: a column or a row, which of its sides, and the value of that.
pub(crate) fn stated_sides(program: &Program) -> Vec<(usize, Ordering, &Rational)> {
    let mut sides = Vec::new();
    for variable in 0..program.variable_count() {
        let bounds = program.bounds(variable);
        let is_equation = variable >= program.columns.len() && bounds.is_fixed();
        let lower_sense = if is_equation { Ordering::Equal } else { Ordering::Greater };
        sides.extend(bounds.lower.iter().map(|lower| (variable, lower_sense, lower)));
        if !is_equation {
            sides.extend(bounds.upper.iter().map(|upper| (variable, Ordering::Less, upper)));
        }
    }
    sides
}

pub(crate) fn objective_terms(program: &Program) -> Rc<[Term]> {
    let costs = program.columns.iter().enumerate().filter(|(_, column)| !column.cost.is_zero());
    costs.map(|(column, declared)| Term { column, coefficient: declared.cost.clone() }).collect()
}
