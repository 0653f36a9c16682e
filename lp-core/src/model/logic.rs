//! What a model holds beyond its linear program. It is kept as written and lowered anew for each
//! solve, so that nothing derived from it can go stale.

use super::{
    Bounds, Call, Claim, Connective, Content, Expression, Function, Inequality, InvalidModel,
    Sense, innermost_first,
};

use crate::number::Rational;

#[derive(Clone, Default)]
pub(crate) struct Logic {
    /// The constraints with functions or logic, by rising row. In the program each has an empty
    /// row without sides.
    pub(crate) rules: Vec<(usize, Claim)>,
    /// The part of the first objective that is not in the program's costs.
    pub(crate) objective_calls: Vec<Call>,
    pub(crate) later_objectives: Vec<Objective>,
    /// For each later objective, how much worse it may make the one before it. Only files state any.
    pub(crate) allowances: Vec<Allowance>,
    /// The functions of `let`s. Used or not, a `piecewise` among them confines its argument.
    pub(crate) let_calls: Vec<Call>,
    /// The soft constraints with their weights, by rising row. Each is a linear row with its sides.
    pub(crate) soft: Vec<(usize, Rational)>,
}

#[derive(Clone)]
pub(crate) struct Objective {
    pub(crate) sense: Sense,
    pub(crate) sum: Expression,
}

/// The greater of an amount and a share of an objective's optimum.
#[derive(Clone, Default, PartialEq)]
pub(crate) struct Allowance {
    pub(crate) absolute: Rational,
    pub(crate) relative: Rational,
}

impl Allowance {
    pub(crate) fn is_zero(&self) -> bool {
        self.absolute.is_zero() && self.relative.is_zero()
    }

    pub(crate) fn at(&self, optimum: &Rational) -> Rational {
        (&self.relative * optimum.abs()).max(self.absolute.clone())
    }
}

/// What a constraint said before it was switched off.
#[derive(Clone)]
pub(super) struct Disabled {
    row: usize,
    pub(super) sides: Bounds,
    pub(super) rule: Option<Claim>,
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
            allowances: Vec::new(),
            let_calls: Vec::new(),
            soft: Vec::new(),
        };
        self.logic.as_deref().unwrap_or(&NONE)
    }

    pub(crate) fn logic_mut(&mut self) -> &mut Logic {
        self.logic.get_or_insert_default()
    }

    pub(super) fn disabled(&self, row: usize) -> Option<&Disabled> {
        Some(
            &self.disabled
                [self.disabled.binary_search_by_key(&row, |disabled| disabled.row).ok()?],
        )
    }

    /// Takes a constraint's sides and its rule out of the model, or puts them back. Nothing that
    /// solves, checks or writes a model has to know more about it.
    pub(super) fn set_enabled(&mut self, row: usize, is_enabled: bool) {
        let rule_place = self.logic().rules.binary_search_by_key(&row, |rule| rule.0);
        match (self.disabled.binary_search_by_key(&row, |disabled| disabled.row), is_enabled) {
            (Ok(place), true) => {
                let Disabled { sides, rule, .. } = self.disabled.remove(place);
                self.program.rows[row].bounds = sides;
                if let (Some(rule), Err(place)) = (rule, rule_place) {
                    self.logic_mut().rules.insert(place, (row, rule));
                }
            }
            (Err(place), false) => {
                let sides = std::mem::take(&mut self.program.rows[row].bounds);
                let rule = rule_place.ok().map(|place| self.logic_mut().rules.remove(place).1);
                self.disabled.insert(place, Disabled { row, sides, rule });
            }
            _ => {}
        }
    }

    /// As [`Self::rule`], also for a constraint that is switched off.
    pub(super) fn written_rule(&self, row: usize) -> Option<&Claim> {
        self.disabled(row).map_or_else(|| self.rule(row), |disabled| disabled.rule.as_ref())
    }

    /// The sides of a linear row, also of one that is switched off.
    pub(super) fn written_sides(&self, row: usize) -> &Bounds {
        self.disabled(row).map_or(&self.program.rows[row].bounds, |disabled| &disabled.sides)
    }

    /// Every function in the model, each once and after those in its arguments.
    pub(crate) fn functions(&self) -> Vec<&Function> {
        let (logic, mut sums) = (self.logic(), Vec::new());
        for (_, claim) in &logic.rules {
            claim.list_sums(&mut sums);
        }
        sums.extend(logic.later_objectives.iter().map(|objective| &objective.sum));
        let mut calls: Vec<&Call> = logic.objective_calls.iter().chain(&logic.let_calls).collect();
        for sum in sums {
            calls.extend(&sum.calls);
        }
        innermost_first(calls.into_iter().map(|call| &*call.0).collect(), &|_| false)
    }

    /// What a constraint says, if it is more than a linear row.
    pub(crate) fn rule(&self, row: usize) -> Option<&Claim> {
        let logic = self.logic.as_deref()?;
        Some(&logic.rules[logic.rule_number(row)?].1)
    }

    /// The one comparison of a rule, which an edit may change; `None` for a linear row.
    pub(super) fn sole_inequality(&self, row: usize) -> Result<Option<&Inequality>, InvalidModel> {
        let Some(mut claim) = self.written_rule(row) else { return Ok(None) };
        loop {
            match claim {
                Claim::Compare(inequality) => return Ok(Some(inequality)),
                Claim::Joined(Connective::If(..) | Connective::Not, parts) => claim = &parts.0[0],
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
                Claim::Joined(Connective::If(..) | Connective::Not, parts) => {
                    claim = &mut parts.0[0]
                }
                _ => return None,
            }
        }
    }
}
