//! The sections of functions: Gurobi's `General Constraints` and `PWLObj`, and CPLEX's `Pwl`.
//!
//! Each reader gives `None` unless one of its statements begins at the cursor.

use super::cursor::Cursor;
use super::expression::Scanner;
use crate::format::constructs::{Equation, FileFunction, Points};
use crate::format::fault::Parsed;
use crate::format::literal;
use crate::number::Rational;

impl<'a> Scanner<'a> {
    /// `name: r = MAX ( x , y , 2 )`, `r = NORM ( 1 ) ( x , y )` or `y = PWL ( x ) : (0, 0) (2, 1)`.
    pub(super) fn general_constraint(&mut self) -> Option<Parsed<'a>> {
        let (mut ahead, label, result) = self.equation_start()?;
        let function = ahead.until(&['(']);
        if function.is_empty() || !ahead.take("(") {
            return None;
        }
        self.cursor = ahead;
        Some(self.call(label, result, function))
    }

    /// `name: y = x PRESLOPE (2, 1) (4, 8) POSTSLOPE`.
    pub(super) fn piecewise_constraint(&mut self) -> Option<Parsed<'a>> {
        let (mut ahead, label, result) = self.equation_start()?;
        let argument = self.operand(&mut ahead, &[]);
        if argument.is_empty() || self.is_constant(argument) {
            return None;
        }
        self.cursor = ahead;
        let mut read = || {
            let (before, points, after) = (
                self.plain_number("the slope before the points")?,
                self.points()?,
                self.plain_number("a point, or the slope after the points")?,
            );
            let equation = Equation::new(
                label.unwrap_or(result),
                label,
                FileFunction::Piecewise(Some([before, after])),
            );
            self.draft.constructs.equations.push(Equation {
                variables: vec![result, argument],
                points,
                ..equation
            });
            Ok(())
        };
        Some(read())
    }

    /// `x: (0, 0) (2, 6)`.
    pub(super) fn piecewise_cost(&mut self) -> Option<Parsed<'a>> {
        let mut ahead = self.cursor;
        let name = ahead.label().filter(|_| ahead.rest.starts_with('('))?;
        self.cursor = ahead;
        Some(self.points().map(|points| self.draft.constructs.piecewise_costs.push((name, points))))
    }

    /// What follows any label, a variable and `=`, with those two.
    fn equation_start(&self) -> Option<(Cursor<'a>, Option<&'a str>, &'a str)> {
        let mut ahead = self.cursor;
        let label = ahead.label();
        let result = self.operand(&mut ahead, &['=']);
        (!result.is_empty() && (ahead.take("==") || ahead.take("=")))
            .then_some((ahead, label, result))
    }

    /// Takes a whole word if that is a variable, since tools write any name as it is. Otherwise marks end it.
    fn operand(&self, cursor: &mut Cursor<'a>, marks: &[char]) -> &'a str {
        let is_variable = self.draft.find_column({ *cursor }.until(&[])).is_some();
        cursor.until(if is_variable { &[] } else { marks })
    }

    fn is_constant(&self, word: &str) -> bool {
        self.draft.find_column(word).is_none() && literal::finite(word).is_ok()
    }

    fn expect(&mut self, mark: &str) -> Parsed<'a> {
        if self.cursor.take(mark) {
            Ok(())
        } else {
            Err(self.cursor.unexpected(&format!("`{mark}`")))
        }
    }

    /// Reads on from the `(` after a function's name.
    fn call(&mut self, label: Option<&'a str>, result: &'a str, name: &'a str) -> Parsed<'a> {
        let order = name.eq_ignore_ascii_case("norm").then(|| self.cursor.until(&[')']));
        let mut equation = Equation::new(name, label, FileFunction::named(name, order)?);
        if order.is_some() {
            self.expect(")")?;
            self.expect("(")?;
        }
        equation.variables.push(result);
        while !self.cursor.take(")") {
            let (mut ahead, is_first) =
                (self.cursor, equation.variables.len() + equation.constants.len() == 1);
            if !is_first && !ahead.take(",") {
                return Err(ahead.unexpected("`,` or `)`"));
            }
            self.cursor = ahead;
            match self.operand(&mut ahead, &[',', ')']) {
                word if word.is_empty()
                    || self.next_section().is_some() && self.draft.find_column(word).is_none() =>
                {
                    return Err(self.cursor.unexpected("a variable or a number"));
                }
                word if self.is_constant(word) => equation.constants.push(self.draft.number(word)?),
                word => equation.variables.push(word),
            }
            self.cursor = ahead;
        }
        if matches!(equation.function, FileFunction::Piecewise(_)) {
            self.expect(":")?;
            equation.points = self.points()?;
        }
        self.draft.constructs.equations.push(equation);
        Ok(())
    }

    fn points(&mut self) -> Parsed<'a, Points> {
        let mut points = Vec::new();
        while self.cursor.take("(") {
            let x = self.plain_number("the x of a point")?;
            self.expect(",")?;
            points.push((x, self.plain_number("the y of a point")?));
            self.expect(")")?;
        }
        Ok(points)
    }

    /// Takes a signed number, which a comma may follow.
    pub(super) fn plain_number(&mut self, expected: &str) -> Parsed<'a, Rational> {
        let is_negative = self.cursor.sign() == Some(true);
        if { self.cursor }.number().is_none() {
            return Err(self.cursor.unexpected(expected));
        }
        let size = self.draft.number(self.cursor.until(&[',', '(', ')']))?;
        Ok(if is_negative { -size } else { size })
    }
}
