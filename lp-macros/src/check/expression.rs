//! Proving an expression linear, and folding its literals.

use lp_core::{BigRational, Rational};

use super::{Checker, Index, rust};
use crate::ast::{Clause, Expr, Form};
use crate::diagnostic::Extent;
use crate::linear::{Linear, Part, Role};
use crate::token::{self, NESTING_LIMIT, Token};

/// Each `let` can square the one before, so a few lines could ask for more digits than there is
/// time to compute.
const MOST_FOLDED_BITS: u64 = 200_000;

pub fn is_too_long(value: &Rational) -> bool {
    if matches!(value.__repr, lp_core::__private::Repr::Small(..)) {
        return false;
    }
    let value = BigRational::from(value);
    value.numer().bits() + value.denom().bits() > MOST_FOLDED_BITS
}

impl<'a> Checker<'a> {
    pub(super) fn expression(&mut self, expression: &'a Expr) -> Linear {
        match &expression.form {
            Form::Number(value, lookalike) => {
                let span = expression.extent.start;
                self.lookalikes.extend(lookalike.as_deref().map(|name| (name, value, span)));
                value.clone().into()
            }
            Form::Chain(chain) => self.chain(chain),
            Form::Braced(braces) => self.braced(braces),
            Form::Terms(terms) => {
                let mut sum = Linear::default();
                for (is_subtracted, term) in terms {
                    sum.add(self.expression(term), *is_subtracted);
                }
                sum
            }
            Form::Factors(factors) => self.product(factors, expression.extent),
            Form::Sum(body, clauses) => {
                match self.within_loops(clauses, |checker| checker.expression(body)) {
                    (true, body) => Linear {
                        is_incomplete: body.is_incomplete,
                        ..Part::Sum { clauses: clauses.clone(), body }.into()
                    },
                    (false, _) => Linear::incomplete(),
                }
            }
            Form::Unreadable(tokens) => {
                self.excuse(tokens);
                Linear::incomplete()
            }
        }
    }

    fn product(&mut self, factors: &'a [(bool, Expr)], extent: Extent) -> Linear {
        let mut literal = Rational::ONE;
        let mut others = Vec::new();
        let mut variable: Option<(Linear, &Expr)> = None;
        let mut is_incomplete = false;
        let mut is_reported = false;
        for (divides, written) in factors {
            let factor = self.expression(written);
            is_incomplete |= factor.is_incomplete;
            let complaint = match (factor.as_literal(), &variable) {
                (Some(zero), _) if *divides && zero.is_zero() => {
                    Some((written.extent, "this divides by zero".to_owned()))
                }
                (Some(value), _) => {
                    // A number may be written at any length; only products are limited.
                    let is_first = literal == 1;
                    literal = if *divides { literal / value } else { literal * value };
                    (!is_first && is_too_long(&literal)).then(|| {
                        literal = Rational::ONE;
                        (extent, "this product is too long to compute while compiling".to_owned())
                    })
                }
                _ if !factor.has_variables() => {
                    others.push((*divides, factor));
                    None
                }
                _ if *divides => Some((written.extent, self.division_complaint(&factor))),
                (_, Some((first, first_written))) => Some((
                    first_written.extent.to(written.extent),
                    self.product_complaint([first, &factor]),
                )),
                (_, None) => {
                    variable = Some((factor, written));
                    None
                }
            };
            if let Some((extent, message)) = complaint.filter(|_| !is_reported) {
                self.error(extent, message);
                is_reported = true;
            }
        }
        let mut body = variable.map_or_else(|| Rational::ONE.into(), |(body, _)| body);
        if !others.is_empty() {
            body = Part::Scaled { factors: others, body }.into();
        }
        body.scale(&literal);
        body.is_incomplete |= is_incomplete || is_reported;
        body
    }

    fn division_complaint(&mut self, divisor: &Linear) -> String {
        let hint = self.braces_hint(&[divisor]);
        format!("division by a variable is not linear; multiply both sides by it instead{hint}")
    }

    fn product_complaint(&mut self, factors: [&Linear; 2]) -> String {
        let hint = self.braces_hint(&factors);
        format!("a product of variables is not linear; all factors but one must be numbers{hint}")
    }

    /// In textbook form, suggests braces for the factors that might be Rust values.
    fn braces_hint(&mut self, factors: &[&Linear]) -> String {
        let mut names = Vec::new();
        for factor in factors {
            let mut inside = Vec::new();
            self.variable_names(factor, &mut inside);
            self.excused.extend(inside.iter().cloned());
            if inside.len() == 1 && !names.contains(&inside[0]) {
                names.append(&mut inside);
            }
        }
        if !self.is_textbook || names.is_empty() {
            return String::new();
        }
        let braced: Vec<_> = names.iter().map(|name| format!("`{{{name}}}`")).collect();
        format!(
            "\nwithout `var`, every bare name is a variable; for a Rust value write {}",
            braced.join(" or ")
        )
    }

    pub(super) fn variable_names(&self, linear: &Linear, names: &mut Vec<String>) {
        for (_, part) in &linear.parts {
            match part {
                Part::Unknown(reference) => {
                    let symbol = &self.model.symbols[reference.symbol];
                    names.extend((symbol.role == Role::Variable).then(|| symbol.name.clone()));
                }
                Part::Scaled { body, .. } | Part::Sum { body, .. } => {
                    self.variable_names(body, names);
                }
                Part::Known(_) | Part::Rust(_) => {}
            }
        }
    }

    /// Runs `check` with the clauses' indices in scope, and says whether the clauses are sound.
    pub(super) fn within_loops<T>(
        &mut self,
        clauses: &[Clause],
        check: impl FnOnce(&mut Self) -> T,
    ) -> (bool, T) {
        let (outer_indices, outer_depth) = (self.indices.len(), self.loop_depth);
        let mut is_sound = true;
        for clause in clauses {
            let code = match clause {
                Clause::If(condition) => {
                    is_sound &= self.is_pure_rust(condition, "a condition");
                    // `if let` binds names too.
                    let names = rust::bound_names(condition).into_iter();
                    self.indices.extend(names.map(|name| Index { name, ..Index::default() }));
                    condition
                }
                Clause::For { pattern, iterable } => {
                    is_sound &= self.is_pure_rust(iterable, "what an index runs over");
                    for index in rust::pattern_names(pattern) {
                        is_sound &= self.enter_index(index, iterable);
                    }
                    pattern
                }
            };
            self.loop_depth += 1;
            if self.loop_depth == NESTING_LIMIT + 1 {
                let message = format!(
                    "loops and conditions nest more than {NESTING_LIMIT} deep here; give the inner \
                     sum a name with `let`"
                );
                self.error(Extent::of(code), message);
            }
        }
        is_sound &= self.loop_depth <= NESTING_LIMIT;
        let checked = check(self);
        self.indices.truncate(outer_indices);
        self.loop_depth = outer_depth;
        (is_sound, checked)
    }

    fn enter_index(&mut self, index: &Token, iterable: &[Token]) -> bool {
        let name = index.name().unwrap_or_default();
        self.indices.push(Index {
            name: name.to_owned(),
            iterable: token::text(iterable),
            is_number: token::split_range(iterable).is_some(),
        });
        self.all_indices.entry(name.to_owned()).or_insert(index.span());
        let Some(id) = self.value_symbol(name) else { return true };
        if !self.excused.contains(name) {
            self.report_clash(name, index.span(), self.model.symbols[id].role);
        }
        false
    }
}
