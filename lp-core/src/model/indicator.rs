//! Indicator constraints: rows of a program that only have to hold while binaries switch them on.

use super::{Bounds, Program, Term};
use crate::number::Rational;

/// A binary column with one of its two values.
#[derive(Clone, Copy)]
pub(crate) struct Literal {
    pub(crate) column: usize,
    pub(crate) is_on: bool,
}

/// A row with one side, which has to hold when all of its literals do.
#[derive(Clone)]
pub(crate) struct Indicator {
    pub(crate) row: usize,
    pub(crate) literals: Vec<Literal>,
}

/// An indicator row that has no big M. In a program it has no sides until it is known to be on.
#[derive(Clone)]
pub(crate) struct LeftOut {
    pub(crate) indicator: Indicator,
    pub(crate) sides: Bounds,
}

impl Literal {
    pub(crate) fn on(column: usize) -> Self {
        Self { column, is_on: true }
    }

    pub(crate) fn negated(self) -> Self {
        Self { is_on: !self.is_on, ..self }
    }

    pub(crate) fn holds_at(self, point: &[Rational]) -> bool {
        point[self.column].is_zero() != self.is_on
    }
}

impl Indicator {
    pub(crate) fn is_on_at(&self, point: &[Rational]) -> bool {
        self.literals.iter().all(|literal| literal.holds_at(point))
    }
}

impl LeftOut {
    /// How far a point lies beyond its side, which is negative inside.
    pub(crate) fn miss_at(&self, program: &Program, point: &[Rational]) -> Rational {
        -self.sides.room(&program.activity(self.indicator.row, point).total())
    }
}

impl Program {
    /// Gives sides to just those of the rows whose literals all hold.
    pub(crate) fn switch(&mut self, left_out: &[LeftOut], holds: &dyn Fn(Literal) -> bool) {
        for LeftOut { indicator, sides } in left_out {
            let is_on = indicator.literals.iter().all(|&literal| holds(literal));
            self.rows[indicator.row].bounds = if is_on { sides.clone() } else { Bounds::FREE };
        }
    }

    /// With some indicator rows, listed by rising row, made plain: `terms <= side + M * (literals that fail)`.
    pub(crate) fn with_big_ms(&self, big_ms: &[(&Indicator, &Rational)]) -> Self {
        let mut plain = Self {
            sense: self.sense,
            constant: self.constant.clone(),
            columns: self.columns.clone(),
            ..self.empty_like()
        };
        let mut big_ms = big_ms.iter().peekable();
        for (index, row) in self.rows.iter().enumerate() {
            plain.terms.extend_from_slice(self.row_terms(index));
            let mut sides = row.bounds.clone();
            if let Some(&(indicator, big_m)) =
                big_ms.next_if(|(indicator, _)| indicator.row == index)
            {
                let relief = if sides.upper.is_some() { big_m.clone() } else { -big_m };
                for &Literal { column, is_on } in &indicator.literals {
                    // It fails by `1 - b` if it is `b`, and by `b` if it is `!b`.
                    plain.terms.push(Term {
                        column,
                        coefficient: if is_on { relief.clone() } else { -&relief },
                    });
                    if is_on {
                        sides = sides.shifted(&relief);
                    }
                }
            }
            plain.finish_row(row.relation, sides, 0);
        }
        assert!(big_ms.next().is_none(), "the indicators come in the order of their rows");
        plain
    }

    /// The value of each binary that a row from `first_split` on decides by itself.
    pub(crate) fn assumed_values(&self, first_split: usize) -> Vec<Option<bool>> {
        let mut values = vec![None; self.columns.len()];
        for (row, split) in self.rows.iter().enumerate().skip(first_split) {
            match (self.row_terms(row), &split.bounds) {
                ([only], Bounds { lower: Some(lower), .. })
                    if only.coefficient == 1 && *lower > 0 =>
                {
                    values[only.column] = Some(true)
                }
                ([only], Bounds { upper: Some(upper), .. })
                    if only.coefficient == 1 && *upper < 1 =>
                {
                    values[only.column] = Some(false)
                }
                _ => {}
            }
        }
        values
    }
}
