//! What a conflict is made of.

use std::cmp::Ordering;

use crate::model::Program;

/// Something that a conflict can name.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Member {
    Row(usize),
    /// One bound of a variable, `Greater` for the upper one.
    Bound(usize, Ordering),
    /// The range to which a function of an objective or a `let` confines its argument.
    Domain(usize),
}

impl Member {
    /// How many numbers the rows and bounds of a program take.
    pub(super) fn count(program: &Program) -> usize {
        program.rows.len() + 2 * program.columns.len()
    }

    /// A number that rises in the order of [`all_members`], with the domains last.
    pub(super) fn number(self, program: &Program) -> usize {
        match self {
            Self::Row(row) => row,
            Self::Bound(column, side) => {
                program.rows.len() + 2 * column + usize::from(side.is_gt())
            }
            Self::Domain(number) => Self::count(program) + number,
        }
    }
}

/// Every constraint and every bound.
pub(super) fn all_members(program: &Program) -> Vec<Member> {
    let mut members: Vec<Member> = (0..program.rows.len()).map(Member::Row).collect();
    for (index, column) in program.columns.iter().enumerate() {
        for side in [Ordering::Less, Ordering::Greater] {
            if column.bounds.toward(side).is_some() {
                members.push(Member::Bound(index, side));
            }
        }
    }
    members
}
