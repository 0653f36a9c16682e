//! Bringing a constraint to one of its two forms, and judging those that literals decide.

use lp_core::Rational;

use super::Checker;
use crate::ast::{Comparator, Comparison, Constraint, Expr};
use crate::diagnostic::Extent;
use crate::linear::{Action, Linear, Part, Reference};
use crate::parse::MISSING_SEMICOLON;
use crate::token;

impl<'a> Checker<'a> {
    pub(super) fn constraint(&mut self, constraint: &'a Constraint) -> Option<Action> {
        let first = &constraint.first;
        match &constraint.comparisons[..] {
            [only] => Some(self.one_sided(first, only)),
            comparisons => {
                let mut sides = vec![self.expression(first)];
                sides.extend(comparisons.iter().map(|next| self.expression(&next.side)));
                let extent = first.extent.to(comparisons.last()?.side.extent);
                self.two_sided(first, comparisons, sides, extent)
            }
        }
    }

    fn one_sided(&mut self, left: &'a Expr, comparison: &'a Comparison) -> Action {
        let mut difference = self.expression(left);
        self.is_on_right = true;
        let right = self.expression(&comparison.side);
        self.is_on_right = false;
        let comparator = comparison.comparator;
        for (side, other) in [(left, &right), (&comparison.side, &difference)] {
            if comparator != Comparator::Equal
                && other.has_variables()
                && let Some(id) = side.bare_name().and_then(|name| self.value_symbol(name))
            {
                self.facts[id].lone_uses += 1;
            }
        }
        let extent = left.extent.to(comparison.side.extent);
        if let (Some(left), Some(right)) = (difference.as_literal(), right.as_literal()) {
            self.check_literals(left, comparator, right, extent);
        }
        let is_bound = is_plain_variable(&difference) || is_plain_variable(&right);
        difference.add(right, true);
        let zero = Some(&Rational::ZERO);
        let lower = zero.filter(|_| comparator != Comparator::AtMost);
        let upper = zero.filter(|_| comparator != Comparator::AtLeast);
        self.check_default_bound(&difference, [lower, upper], is_bound, extent);
        Action::Compare(difference, comparator)
    }

    fn two_sided(
        &mut self,
        first: &Expr,
        comparisons: &[Comparison],
        sides: Vec<Linear>,
        extent: Extent,
    ) -> Option<Action> {
        if let Some((place, complaint)) = chain_complaint(first, comparisons, &sides) {
            let mut names = Vec::new();
            sides.iter().for_each(|side| self.variable_names(side, &mut names));
            self.excused.extend(names);
            let line_ends: Vec<_> = comparisons.iter().filter_map(|c| c.line_end).collect();
            for &end in &line_ends {
                // What was read across the gap, such as a product, was never meant.
                let seam = token::line(end);
                self.diagnostics.errors.retain(|(extent, _)| {
                    !(token::line(extent.start)..token::line(extent.end)).contains(&seam)
                });
                self.error(end.into(), MISSING_SEMICOLON);
            }
            if line_ends.is_empty() {
                self.error(place.extent, complaint + &self.outer_hint(place.name));
            }
            return None;
        }
        let [mut lower, middle, mut upper] = <[Linear; 3]>::try_from(sides).ok()?;
        let is_descending = comparisons[0].comparator == Comparator::AtLeast;
        if is_descending {
            std::mem::swap(&mut lower, &mut upper);
        }
        if self.check_not_empty(&lower, &upper, extent) {
            let (least, most) = (lower.as_literal(), upper.as_literal());
            if let Some(value) = middle.as_literal() {
                least
                    .inspect(|least| self.check_literals(least, Comparator::AtMost, value, extent));
                most.inspect(|most| self.check_literals(value, Comparator::AtMost, most, extent));
            }
            self.check_default_bound(&middle, [least, most], is_plain_variable(&middle), extent);
        }
        Some(Action::Confine { lower, middle, upper, is_descending })
    }

    fn outer_hint(&self, name: Option<&str>) -> String {
        name.filter(|_| self.is_textbook).map_or_else(String::new, |name| {
            format!("\nif `{name}` is a Rust value, write `{{{name}}}`")
        })
    }

    fn check_literals(
        &mut self,
        left: &Rational,
        comparator: Comparator,
        right: &Rational,
        extent: Extent,
    ) {
        let (holds, relation) = match comparator {
            Comparator::AtMost => (left <= right, "at most"),
            Comparator::AtLeast => (left >= right, "at least"),
            Comparator::Equal => (left == right, "equal to"),
        };
        if !holds {
            let message = format!(
                "this constraint is always false: it has no variable, and {left} is not \
                 {relation} {right}; correct it or remove it"
            );
            self.error(extent, message);
        }
    }

    /// Catches a negative bound on a variable that is at least 0 only because no range says more.
    ///
    /// A row such as `-x <= 5` that only amounts to one may well be meant, so it draws a warning.
    fn check_default_bound(
        &mut self,
        expression: &Linear,
        sides: [Option<&Rational>; 2],
        is_written_as_bound: bool,
        extent: Extent,
    ) {
        let Some((weight, variable)) = lone_variable(expression) else { return };
        if !self.facts[variable.symbol].is_non_negative_by_default {
            return;
        }
        let [mut lower, mut upper] =
            sides.map(|side| Some((side? - &expression.literal) / &weight));
        if weight < 0 {
            std::mem::swap(&mut lower, &mut upper);
        }
        let is_negative = |bound: &Option<Rational>| bound.as_ref().is_some_and(|bound| *bound < 0);
        let effect = match (is_negative(&lower), is_negative(&upper)) {
            (_, true) => "this can never hold",
            (true, false) => "this does not let it go below 0",
            (false, false) => return,
        };
        let symbol = &self.model.symbols[variable.symbol];
        let (name, indices) = (&symbol.name, if symbol.is_family { "[...]" } else { "" });
        let lower = lower.map(|lower| lower.to_string()).unwrap_or_default();
        let upper = upper.map(|upper| format!("={upper}")).unwrap_or_default();
        let others = if self.is_textbook { ", and declare the other variables too" } else { "" };
        let message = format!(
            "`{name}` is at least 0 by default, so {effect}; declare its range, as in \
             `var {name}{indices} in {lower}..{upper};`{others}"
        );
        if is_written_as_bound {
            self.excused.insert(name.clone());
            self.error(extent, message);
        } else {
            self.diagnostics.warn(variable.extent.start, "negative_bound", message);
        }
    }
}

fn is_plain_variable(side: &Linear) -> bool {
    side.literal.is_zero()
        && matches!(&side.parts[..], [(weight, Part::Unknown(_))] if *weight == 1)
}

/// The one variable of an expression that is otherwise literal, with its coefficient.
fn lone_variable(expression: &Linear) -> Option<(Rational, &Reference)> {
    let [(_, Part::Unknown(first)), rest @ ..] = &expression.parts[..] else { return None };
    let is_same = |(_, part): &(Rational, Part)| matches!(part, Part::Unknown(other) if other.symbol == first.symbol && other.key.is_none());
    if expression.is_incomplete || !rest.iter().all(is_same) {
        return None;
    }
    let weight: Rational = expression.parts.iter().map(|(weight, _)| weight).sum();
    (!weight.is_zero()).then_some((weight, first))
}

struct Culprit<'a> {
    extent: Extent,
    /// The name, if that is all there is to it.
    name: Option<&'a str>,
}

/// Why several comparisons in a row make no two-sided constraint, if they do not.
fn chain_complaint<'a>(
    first: &'a Expr,
    comparisons: &'a [Comparison],
    sides: &[Linear],
) -> Option<(Culprit<'a>, String)> {
    const SPLIT: &str = "write two constraints with a `;` between them";
    let at = |comparison: &Comparison| Culprit { extent: comparison.operator, name: None };
    let (left, right) = match comparisons {
        [left, right] => (left, right),
        _ => {
            let message = "a constraint has at most two comparisons; split it with `;`";
            return Some((at(comparisons.get(2)?), message.to_owned()));
        }
    };
    if left.comparator == Comparator::Equal || right.comparator == Comparator::Equal {
        return Some((
            at(right),
            format!("`==` cannot be part of a two-sided constraint; {SPLIT}"),
        ));
    }
    if left.comparator != right.comparator {
        let message = format!(
            "the comparisons of a two-sided constraint must have the same direction, as in \
             `lo <= x <= hi`; otherwise {SPLIT}"
        );
        return Some((at(right), message));
    }
    let (outer, _) = [(first, &sides[0]), (&right.side, &sides[2])]
        .into_iter()
        .find(|(_, s)| s.has_variables())?;
    let message = format!("the ends of a two-sided constraint cannot hold variables; {SPLIT}");
    Some((Culprit { extent: outer.extent, name: outer.bare_name() }, message))
}
