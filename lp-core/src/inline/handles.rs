//! Going between a family of handles, its keys, and its values in a solution.

use super::family::{Family, Values};
use crate::model::{Constraint, InvalidModel, Variable};
use crate::number::Rational;
use crate::results::Solution;

impl<K, V: PartialEq, S> Family<K, V, S> {
    fn key_at(&self, index: usize, handle: &V) -> Option<&K> {
        let place = self.place_of(index)?;
        self.keys().nth(place).filter(|_| self.values().nth(place) == Some(handle))
    }
}

impl<K, S> Family<K, Variable, S> {
    /// The key of a variable, if it is one of this family. It takes constant time.
    pub fn key_of(&self, variable: Variable) -> Option<&K> {
        self.key_at(variable.index, &variable)
    }
}

impl<K, S> Family<K, Constraint, S> {
    /// The key of a constraint, if it is one of this family. It takes constant time.
    pub fn key_of(&self, constraint: Constraint) -> Option<&K> {
        self.key_at(constraint.index, &constraint)
    }
}

impl Solution {
    /// The values of a family of variables, by the same keys.
    ///
    /// # Errors
    ///
    /// If the variables are not those of the solved model.
    pub fn values<K, S>(
        &self,
        variables: &Family<K, Variable, S>,
    ) -> Result<Family<K, Rational, S>, InvalidModel> {
        // Variables are only ever appended, so the last vouches for the rest.
        let values = match variables.values().next_back() {
            Some(&last) => {
                self.column_of(last).map(|_| Values::Shared(self.clone(), Self::point))?
            }
            None => Values::Ready(Vec::new()),
        };
        Ok(Family::new(variables.table(), values))
    }
}
