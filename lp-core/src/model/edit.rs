//! Changing a finished model. A change that fails leaves the model as it was.

use super::{
    Bounds, Constraint, Content, Interval, InvalidModel, Model, Relation, Sides, Variable,
};
use crate::number::{Number, Rational, Scalar};

/// With more, a constraint would no longer say what it seems to.
const LARGEST_TOLERANCE: Rational = Rational::small(1, 10);

impl Model {
    /// Replaces a constraint's right-hand side.
    ///
    /// That is the constant on the right once every variable stands on the left and every
    /// constant on the right, as the model prints it.
    ///
    /// # Errors
    ///
    /// If the handle is another model's, the value is NaN or a misplaced infinity, or the
    /// constraint is two-sided (see [`Model::set_range`]) or joins several comparisons.
    pub fn set_rhs(
        &mut self,
        constraint: Constraint,
        value: impl Number,
    ) -> Result<(), InvalidModel> {
        let row = self.content.row_of(constraint)?;
        let relation = match self.content.sole_inequality(row)? {
            Some(inequality) => inequality.sides.relation(),
            None => self.content.program.rows[row].relation,
        };
        let name = || self.content.row_name(row);
        if relation == Relation::Between {
            return Err(InvalidModel::new(format_args!(
                "constraint `{}` is two-sided; change it with `set_range`",
                name()
            )));
        }
        let bounds = Bounds::from_right_side(relation, value.__scalar()).map_err(|flaw| {
            InvalidModel::new(format_args!("the new right-hand side of `{}` {flaw}", name()))
        })?;
        self.content_mut().set_sides(row, relation, bounds);
        Ok(())
    }

    /// Replaces both sides of a constraint with a range such as `5..=50`.
    ///
    /// # Errors
    ///
    /// If the handle is another model's, an end is NaN or a misplaced infinity, or the constraint
    /// joins several comparisons.
    pub fn set_range(
        &mut self,
        constraint: Constraint,
        range: impl Interval,
    ) -> Result<(), InvalidModel> {
        let row = self.content.row_of(constraint)?;
        self.content.sole_inequality(row)?;
        let bounds = Bounds::from_ends(range.__ends()).map_err(|flaw| {
            InvalidModel::new(format_args!(
                "the new range of `{}` {flaw}",
                self.content.row_name(row)
            ))
        })?;
        self.content_mut().set_sides(row, bounds.relation(), bounds);
        Ok(())
    }

    /// Replaces both bounds of a variable with a range such as `0..=10`.
    ///
    /// # Errors
    ///
    /// If the handle is another model's, or an end is NaN or a misplaced infinity.
    pub fn set_bounds(
        &mut self,
        variable: Variable,
        bounds: impl Interval,
    ) -> Result<(), InvalidModel> {
        let column = self.content.column_of(variable)?;
        let bounds = Bounds::from_ends(bounds.__ends()).map_err(|flaw| {
            InvalidModel::new(format_args!(
                "a new bound of `{}` {flaw}",
                self.content.column_name(column)
            ))
        })?;
        let column = &mut self.content_mut().program.columns[column];
        (column.bounds, column.lower_by_default) = (bounds, false);
        Ok(())
    }

    /// Replaces a variable's coefficient in the objective.
    ///
    /// # Errors
    ///
    /// If the handle is another model's, or the value is not finite.
    pub fn set_cost(&mut self, variable: Variable, cost: impl Number) -> Result<(), InvalidModel> {
        let column = self.content.column_of(variable)?;
        let cost = (cost.__scalar().finite()).map_err(|flaw| {
            InvalidModel::new(format_args!(
                "the new cost of `{}` {flaw}",
                self.content.column_name(column)
            ))
        })?;
        self.content_mut().program.columns[column].cost = cost;
        Ok(())
    }

    /// Replaces a variable's coefficient in a constraint, which need not hold the variable yet.
    ///
    /// This is how a new variable gets its entries in existing constraints.
    ///
    /// # Errors
    ///
    /// If a handle is another model's, the value is not finite, or the constraint joins several
    /// comparisons.
    pub fn set_coefficient(
        &mut self,
        constraint: Constraint,
        variable: Variable,
        coefficient: impl Number,
    ) -> Result<(), InvalidModel> {
        self.replace_term(constraint, (variable, coefficient.__scalar()))
    }

    fn replace_term(
        &mut self,
        constraint: Constraint,
        term: (Variable, Scalar),
    ) -> Result<(), InvalidModel> {
        let row = self.content.row_of(constraint)?;
        self.content.sole_inequality(row)?;
        let checked = self.content.checked_term(&term).map_err(|cause| {
            InvalidModel::new(format_args!("in {}, {cause}", self.content.row_in_words(row)))
        })?;
        let content = self.content_mut();
        let is_enabled = content.disabled(row).is_none();
        content.set_enabled(row, true);
        match content.sole_inequality_mut(row) {
            Some(inequality) => {
                inequality.sum.terms.retain(|(variable, _)| *variable != term.0);
                inequality.sum.terms.push(term);
            }
            None => content.program.set_term(row, checked),
        }
        content.set_enabled(row, is_enabled);
        Ok(())
    }

    /// Switches any constraint off, or on again. One that is off restricts nothing, not even the
    /// argument of a `piecewise` in it, and has a dual and a slack of zero. It can still be edited.
    ///
    /// ```
    /// # use lp_core::Model;
    /// let mut model = Model::new();
    /// let x = model.add_variable("x", 0..=9);
    /// model.maximize(x);
    /// let gap = model.add_constraint("gap", x.at_most(2).or(x.between(4, 5)));
    /// model.set_enabled(gap, false)?;
    /// assert_eq!(model.solve()?[x], 9);
    /// model.set_enabled(gap, true)?;
    /// assert_eq!(model.solve()?[x], 5);
    /// # Ok::<(), lp_core::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If the handle is another model's.
    pub fn set_enabled(
        &mut self,
        constraint: Constraint,
        is_enabled: bool,
    ) -> Result<(), InvalidModel> {
        let row = self.content.row_of(constraint)?;
        self.content_mut().set_enabled(row, is_enabled);
        Ok(())
    }

    /// Makes a variable take whole numbers only, or any. Its bounds stay as they are.
    ///
    /// A variable that serves as a condition has to be binary again by the next solve.
    ///
    /// # Errors
    ///
    /// If the handle is another model's.
    pub fn set_integer(
        &mut self,
        variable: Variable,
        is_integer: bool,
    ) -> Result<(), InvalidModel> {
        let column = self.content.column_of(variable)?;
        self.content_mut().program.columns[column].integer = is_integer;
        Ok(())
    }

    /// Lets each constraint be missed by `tolerance * max(1, |side|)`, for data that are computed
    /// floats. Bounds of variables and integrality still hold exactly, and the answer is moved
    /// back to the true sides as far as the data allows. Zero, the default, is no tolerance.
    ///
    /// ```
    /// # use lp_core::Model;
    /// let mut model = Model::new();
    /// let x = model.add_variable("x", 0.0..=0.3);
    /// model.add_constraint("need", x.at_least(0.1 + 0.2));
    /// assert!(model.solve().is_err());
    ///
    /// model.set_tolerance(1e-9)?;
    /// assert_eq!(model.solve()?.violation().to_f64(), 4e-17);
    /// # Ok::<(), lp_core::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If the tolerance is negative, NaN or above 0.1.
    pub fn set_tolerance(&mut self, tolerance: impl Number) -> Result<(), InvalidModel> {
        let tolerance = checked_tolerance(tolerance.__scalar())?;
        self.content_mut().tolerance = tolerance;
        Ok(())
    }
}

pub(crate) fn checked_tolerance(tolerance: Scalar) -> Result<Rational, InvalidModel> {
    let complaint = match tolerance {
        Scalar::Finite(value) if value.is_negative() => "is negative".to_owned(),
        Scalar::Finite(value) if value <= LARGEST_TOLERANCE => return Ok(value),
        Scalar::Finite(value) => format!("is {:e}, far more than any rounding", value.to_f64()),
        Scalar::Infinite { .. } => "is infinite".to_owned(),
        Scalar::Flawed(flaw) => flaw.to_string(),
    };
    Err(InvalidModel::new(format_args!(
        "the tolerance {complaint}; it must lie between 0 and 0.1, and 1e-9 suits `f64` data"
    )))
}

impl Content {
    fn set_sides(&mut self, row: usize, relation: Relation, bounds: Bounds) {
        let is_enabled = self.disabled(row).is_none();
        self.set_enabled(row, true);
        match self.sole_inequality_mut(row) {
            Some(inequality) => inequality.sides = Sides::of(relation, bounds),
            None => {
                let row = &mut self.program.rows[row];
                (row.relation, row.bounds) = (relation, bounds);
            }
        }
        self.set_enabled(row, is_enabled);
    }
}
