//! The true value of an expression at a point, whatever the helpers of its functions came to.

use std::collections::HashMap;

use super::{Call, Content, Expression, Function, Variable, address, innermost_first};
use crate::number::{ProductSum, Rational, Scalar};

/// By the address of the function.
pub(crate) type FunctionValues = HashMap<usize, Rational>;

pub(crate) struct Evaluator<'a> {
    content: &'a Content,
    point: &'a [Rational],
    /// Values that were worked out earlier at the same point.
    known: Option<&'a FunctionValues>,
    pub(crate) found: FunctionValues,
    /// That of the model that was solved, if the expression may be newer than the point.
    pub(crate) stamp: Option<u32>,
}

impl<'a> Evaluator<'a> {
    pub(crate) fn new(
        content: &'a Content,
        point: &'a [Rational],
        known: Option<&'a FunctionValues>,
    ) -> Self {
        Self { content, point, known, found: HashMap::new(), stamp: None }
    }

    /// The value, or what is wrong with the expression.
    pub(crate) fn value(&mut self, expression: &'a Expression) -> Result<Rational, String> {
        self.work_out(&expression.calls)?;
        self.sum(expression)
    }

    pub(crate) fn value_of_calls(&mut self, calls: &'a [Call]) -> Result<Rational, String> {
        self.work_out(calls)?;
        Ok(self.sum_of_calls(calls)?.total())
    }

    fn work_out(&mut self, calls: &'a [Call]) -> Result<(), String> {
        for function in innermost_first(calls, &|function| self.look_up(function).is_some()) {
            let mut arguments = Vec::new();
            for argument in function.checked_arguments()? {
                arguments.push(self.sum(argument)?);
            }
            self.found.insert(address(function), function.kind.apply(arguments)?);
        }
        Ok(())
    }

    fn look_up(&self, function: &Function) -> Option<&Rational> {
        let address = address(function);
        self.known.and_then(|known| known.get(&address)).or_else(|| self.found.get(&address))
    }

    fn sum(&self, expression: &Expression) -> Result<Rational, String> {
        let mut total = self.sum_of_calls(&expression.calls)?;
        let constant = finite(&expression.constant)?;
        // One variable's value is in lowest terms already, which spares a gcd of long numbers.
        if let ([(variable, coefficient)], []) = (&expression.terms[..], &expression.calls[..]) {
            return Ok(self.value_of_variable(*variable)? * finite(coefficient)? + constant);
        }
        total.add_product(&constant, &Rational::ONE);
        for (variable, coefficient) in &expression.terms {
            let value = self.value_of_variable(*variable)?;
            total.add_product(&finite(coefficient)?, value);
        }
        Ok(total.total())
    }

    fn value_of_variable(&self, variable: Variable) -> Result<&Rational, String> {
        let column = self
            .content
            .solved_column(variable, self.stamp)
            .map_err(|fault| fault.cause().to_owned())?;
        Ok(&self.point[column])
    }

    fn sum_of_calls(&self, calls: &[Call]) -> Result<ProductSum, String> {
        let mut total = ProductSum::ZERO;
        for (function, coefficient) in calls {
            total.add_product(
                &finite(coefficient)?,
                self.look_up(function).expect("it was worked out"),
            );
        }
        Ok(total)
    }
}

fn finite(number: &Scalar) -> Result<Rational, String> {
    number.clone().finite().map_err(|flaw| format!("a number in the expression {flaw}"))
}
