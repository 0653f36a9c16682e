//! Constraints that hold if they can.

use super::{Constraint, Content, InvalidModel, Model};
use crate::number::{Number, Rational, Scalar};

impl Model {
    /// Lets a linear constraint be missed, at a weight for each unit. A second call replaces the weight.
    ///
    /// A solve makes the weighted sum of all misses least, and then optimises the objectives.
    ///
    /// ```
    /// # use lp_core::Model;
    /// let mut model = Model::new();
    /// let staff = model.add_integer("staff", 0..=4);
    /// model.minimize(120 * staff);
    /// let cover = model.add_constraint("cover", staff.at_least(6));
    /// assert!(model.solve().is_err());
    ///
    /// model.soften(cover, 1)?;
    /// let closest = model.solve()?;
    /// assert_eq!(closest.constraint(cover)?.miss(), 2);
    /// assert_eq!(closest.objective(), 480);
    /// # Ok::<(), lp_core::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If the handle is another model's, the weight is not a positive and finite number, or the
    /// constraint holds a function or logic.
    pub fn soften(
        &mut self,
        constraint: Constraint,
        weight: impl Number,
    ) -> Result<(), InvalidModel> {
        let row = self.content.row_of(constraint)?;
        let weight = checked_weight(weight.__scalar(), self.content.written_rule(row).is_none())
            .map_err(|cause| {
                InvalidModel::new(format_args!("in {}, {cause}", self.content.row_in_words(row)))
            })?;
        let soft = &mut self.content_mut().logic_mut().soft;
        match soft.binary_search_by_key(&row, |entry| entry.0) {
            Ok(place) => soft[place].1 = weight,
            Err(place) => soft.insert(place, (row, weight)),
        }
        Ok(())
    }
}

/// The weight of a soft constraint, or why the constraint cannot be soft with it.
pub(crate) fn checked_weight(weight: Scalar, is_linear: bool) -> Result<Rational, String> {
    if !is_linear {
        return Err("only a linear constraint can be soft, and this one holds a function or logic"
            .to_owned());
    }
    match weight.finite() {
        Ok(weight) if weight.is_positive() => Ok(weight),
        Ok(weight) => {
            Err(format!("the weight is {}, and has to be positive", super::Figure(&weight)))
        }
        Err(flaw) => Err(format!("the weight {flaw}")),
    }
}

impl Content {
    pub(crate) fn has_soft(&self) -> bool {
        !self.logic().soft.is_empty()
    }

    /// The weight of a row, if it is soft.
    pub(crate) fn weight(&self, row: usize) -> Option<&Rational> {
        let soft = &self.logic().soft;
        Some(&soft[soft.binary_search_by_key(&row, |entry| entry.0).ok()?].1)
    }

    /// How far a point misses a soft row. What the tolerance allows is no miss.
    pub(crate) fn miss(&self, row: usize, point: &[Rational]) -> Rational {
        if self.weight(row).is_none() {
            return Rational::ZERO;
        }
        let (sides, activity) =
            (&self.program.rows[row].bounds, self.program.activity(row, point).total());
        if sides.widened(&self.tolerance).room(&activity).is_negative() {
            -sides.room(&activity)
        } else {
            Rational::ZERO
        }
    }
}
