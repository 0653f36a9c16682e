//! Mistakes in a model's data. They are found before anything has a name, and worded afterwards.

use crate::model::{Content, NameList};
use crate::number::Flaw;

pub(super) struct Fault {
    pub(super) place: Place,
    pub(super) cause: Cause,
}

pub(super) enum Place {
    /// A family as a whole or the tolerance, which the cause names.
    Declaration,
    Column(usize),
    Let(usize),
    Objective,
    Row(usize),
}

pub(super) enum Cause {
    /// Already in words, as for a missing key.
    Worded(Box<str>),
    Coefficient(usize, Flaw),
    LetCoefficient(usize, Flaw),
    Factor(Flaw),
    Constant(Flaw),
    Bound(Flaw),
}

impl Fault {
    /// `of_part` follows "the objective", to say whose it is.
    pub(super) fn describe(&self, content: &Content, lets: &NameList, of_part: &str) -> String {
        let let_name = |index| lets.get(index).unwrap_or_default();
        let cause = match self.cause {
            Cause::Worded(ref complaint) => complaint.to_string(),
            Cause::Coefficient(column, flaw) => {
                format!("the coefficient of `{}` {flaw}", content.column_name(column))
            }
            Cause::LetCoefficient(index, flaw) => {
                format!("the coefficient of `{}` {flaw}", let_name(index))
            }
            Cause::Factor(flaw) => format!("a factor {flaw}"),
            Cause::Constant(flaw) => format!("the constant {flaw}"),
            Cause::Bound(flaw) => format!("a bound {flaw}"),
        };
        let names = content.names();
        let (statement, location) = match self.place {
            Place::Declaration => return cause,
            Place::Objective => (format!("the objective{of_part}"), None),
            Place::Column(column) => (
                format!("the declaration of `{}`", content.column_name(column)),
                names.columns.location(column),
            ),
            Place::Let(index) => (format!("`let {}`", let_name(index)), lets.location(index)),
            Place::Row(row) => {
                (format!("constraint `{}`", content.row_name(row)), names.rows.location(row))
            }
        };
        let location = location.map(|location| format!(" ({location})")).unwrap_or_default();
        format!("in {statement}, {cause}{location}")
    }
}
