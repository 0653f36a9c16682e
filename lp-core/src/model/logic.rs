//! What a model holds beyond its linear program. It is kept as written and lowered anew for each
//! solve, so that nothing derived from it can go stale.

use super::{Call, Claim, Content, Expression, Inequality, InvalidModel, Sense};

#[derive(Clone, Default)]
pub(crate) struct Logic {
    /// The constraints with functions or logic, by rising row. In the program each has an empty
    /// row without sides.
    pub(crate) rules: Vec<(usize, Claim)>,
    /// The part of the first objective that is not in the program's costs.
    pub(crate) objective_calls: Vec<Call>,
    pub(crate) later_objectives: Vec<Objective>,
    /// The functions of `let`s. Used or not, a `piecewise` among them confines its argument.
    pub(crate) let_calls: Vec<Call>,
}

#[derive(Clone)]
pub(crate) struct Objective {
    pub(crate) sense: Sense,
    pub(crate) sum: Expression,
}

impl Logic {
    /// The position among the rules of a row that has one.
    pub(crate) fn rule_number(&self, row: usize) -> Option<usize> {
        self.rules.binary_search_by_key(&row, |rule| rule.0).ok()
    }
}

impl Content {
    pub(crate) fn logic(&self) -> &Logic {
        static NONE: Logic = Logic {
            rules: Vec::new(),
            objective_calls: Vec::new(),
            later_objectives: Vec::new(),
            let_calls: Vec::new(),
        };
        self.logic.as_deref().unwrap_or(&NONE)
    }

    pub(crate) fn logic_mut(&mut self) -> &mut Logic {
        self.logic.get_or_insert_default()
    }

    /// What a constraint says, if it is more than a linear row.
    pub(crate) fn rule(&self, row: usize) -> Option<&Claim> {
        let logic = self.logic.as_deref()?;
        Some(&logic.rules[logic.rule_number(row)?].1)
    }

    /// The one comparison of a rule, which an edit may change; `None` for a linear row.
    pub(super) fn sole_inequality(&self, row: usize) -> Result<Option<&Inequality>, InvalidModel> {
        let Some(mut claim) = self.rule(row) else { return Ok(None) };
        loop {
            match claim {
                Claim::Compare(inequality) => return Ok(Some(inequality)),
                Claim::If(_, _, consequence) => claim = consequence,
                _ => {
                    return Err(InvalidModel::new(format_args!(
                        "{} is not one comparison with constant sides, so it has no single number \
                         to change; build the model again, or put a variable in the number's \
                         place and fix that with `set_bounds`",
                        self.row_in_words(row)
                    )));
                }
            }
        }
    }

    pub(super) fn sole_inequality_mut(&mut self, row: usize) -> Option<&mut Inequality> {
        let logic = self.logic.as_deref_mut()?;
        let number = logic.rule_number(row)?;
        let mut claim = &mut logic.rules[number].1;
        loop {
            match claim {
                Claim::Compare(inequality) => return Some(inequality),
                Claim::If(_, _, consequence) => claim = consequence,
                _ => return None,
            }
        }
    }
}
