//! The true value of an expression at a point, whatever the helpers of its functions came to.
//!
//! They are only asked where the variables leave a choice: at a jump, and for a claim that holds
//! within the tolerance.

use std::collections::HashMap;

use super::{
    Call, Claim, Connective, Content, Expression, Function, FunctionKind, Term, Variable, address,
    called, innermost_first,
};
use crate::number::{ProductSum, Rational, Scalar};

/// By the address of the function.
pub(crate) type FunctionValues = HashMap<usize, Rational>;
pub(crate) type StandIns = HashMap<usize, StandIn>;

/// The helper columns that stand for a function, and what the rows ensure about their sum.
#[derive(Clone)]
pub(crate) struct StandIn {
    pub(crate) terms: Vec<Term>,
    pub(crate) is_never_under: bool,
    pub(crate) is_never_over: bool,
}

pub(crate) struct Evaluator<'a> {
    pub(crate) stand_ins: Option<&'a StandIns>,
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
        Self { content, point, known, found: HashMap::new(), stand_ins: None, stamp: None }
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
        for function in innermost_first(called(calls), &|function| self.look_up(function).is_some())
        {
            let value = match &function.kind {
                FunctionKind::Truth(comparison) => self.truth(function, &comparison.claim)?,
                _ => self.applied(function)?,
            };
            self.found.insert(address(function), value);
        }
        Ok(())
    }

    fn applied(&self, function: &Function) -> Result<Rational, String> {
        let mut arguments = Vec::new();
        for argument in function.checked_arguments()? {
            arguments.push(self.sum(argument)?);
        }
        let mut values = function.kind.apply(arguments)?;
        // A helper that is off the line errs in the one way that harms nothing.
        Ok(match self.stand_in(function) {
            Some((_, taken)) if values.contains(&taken) => taken,
            Some((stand_in, _)) if stand_in.is_never_under => {
                values.into_iter().min().unwrap_or_default()
            }
            Some((stand_in, _)) if stand_in.is_never_over => {
                values.into_iter().max().unwrap_or_default()
            }
            _ => values.swap_remove(0),
        })
    }

    fn truth(&self, function: &Function, claim: &Claim) -> Result<Rational, String> {
        Ok(match self.stand_in(function) {
            Some((stand_in, taken))
                if stand_in.is_never_over && taken == 1
                    || stand_in.is_never_under && taken == 0 =>
            {
                taken
            }
            _ => u8::from(self.holds(claim)?).into(),
        })
    }

    /// With the value that it has at the point.
    fn stand_in(&self, function: &Function) -> Option<(&StandIn, Rational)> {
        let stand_in = self.stand_ins?.get(&address(function))?;
        Some((
            stand_in,
            stand_in.terms.iter().map(|term| &term.coefficient * &self.point[term.column]).sum(),
        ))
    }

    /// The functions in the claim have been worked out.
    fn holds(&self, claim: &Claim) -> Result<bool, String> {
        let mut truths: Vec<bool> = Vec::new();
        for claim in claim.parts_first() {
            let is = |binary: &Variable, is_on: &bool| {
                Ok::<_, String>(self.value_of_variable(*binary)?.is_zero() != *is_on)
            };
            let truth = match claim {
                Claim::Compare(inequality) => {
                    let sides = inequality
                        .sides
                        .bounds()
                        .map_err(|flaw| format!("a side of a comparison {flaw}"))?;
                    !sides.room(&self.sum(&inequality.sum)?).is_negative()
                }
                Claim::Is(binary, is_on) => is(binary, is_on)?,
                Claim::Global(kind, arguments) => {
                    let mut values = Vec::with_capacity(arguments.len());
                    for argument in arguments {
                        values.push(self.sum(argument)?);
                    }
                    kind.holds_for(&values)
                }
                Claim::Joined(connective, parts) => {
                    let parts = truths.split_off(truths.len() - parts.0.len());
                    match connective {
                        Connective::If(binary, is_on) => !is(binary, is_on)? || parts[0],
                        Connective::All => !parts.contains(&false),
                        Connective::Any => parts.contains(&true),
                        Connective::Not => !parts[0],
                        Connective::Implies => !parts[0] || parts[1],
                    }
                }
            };
            truths.push(truth);
        }
        Ok(truths[0])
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
