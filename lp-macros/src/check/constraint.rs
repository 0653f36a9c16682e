//! Bringing a constraint to one of its two forms, and judging those that literals decide.

use lp_core::Rational;

use super::state::Checker;
use crate::ast::{Comparator, Comparison, Expr, Operator};
use crate::linear::{Claim, Linear, Part, Reference};
use crate::parse::MISSING_SEMICOLON;
use crate::token::{self, Extent};

impl<'a> Checker<'a> {
    pub(super) fn comparison(
        &mut self,
        first: &'a Expr,
        comparisons: &'a [Comparison],
    ) -> Option<Claim> {
        match comparisons {
            [only] => Some(self.one_sided(first, only)),
            _ => {
                let mut sides = Vec::new();
                let others = comparisons.iter().map(|next| &next.side);
                for (at, side) in [first].into_iter().chain(others).enumerate() {
                    // Each end of `lo <= x <= hi` is a limit, as a right-hand side is.
                    self.is_on_right = comparisons.len() == 2 && at != 1;
                    sides.push(self.expression(side));
                }
                self.is_on_right = false;
                let extent = first.extent.to(comparisons.last()?.side.extent);
                self.two_sided(comparisons, sides, extent)
            }
        }
    }

    fn one_sided(&mut self, left: &'a Expr, comparison: &'a Comparison) -> Claim {
        let mut difference = self.expression(left);
        self.is_on_right = true;
        let right = self.expression(&comparison.side);
        self.is_on_right = false;
        let (operator, comparator) = (comparison.operator, comparison.operator.comparator);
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
            self.check_literals(left, operator, right, extent);
        }
        let is_bound = is_plain_variable(&difference) || is_plain_variable(&right);
        difference.add(right, true);
        let zero = Rational::ZERO;
        let lower = (comparator != Comparator::AtMost).then_some(&zero);
        let upper = (comparator != Comparator::AtLeast).then_some(&zero);
        if !operator.is_strict {
            self.check_default_bound(&difference, [lower, upper], is_bound, extent);
        }
        Claim::Compare(difference, operator)
    }

    fn two_sided(
        &mut self,
        comparisons: &[Comparison],
        sides: Vec<Linear>,
        extent: Extent,
    ) -> Option<Claim> {
        let complaint = chain_complaint(comparisons);
        if complaint.is_some() || has_seam_between_variables(comparisons, &sides) {
            let mut names = Vec::new();
            for side in &sides {
                self.variable_names(side, &mut names);
            }
            self.excused.extend(names);
            let line_ends: Vec<_> = comparisons.iter().filter_map(|c| c.line_end).collect();
            for &end in &line_ends {
                // What was read across the gap, such as a product, was never meant.
                let seam = token::line(end);
                self.diagnostics.errors.retain(|(extent, _)| {
                    !(token::line(extent.start)..token::line(extent.end)).contains(&seam)
                });
                let other = match complaint {
                    Some(_) => "",
                    None => "\nif this is one two-sided constraint, put its middle in parentheses",
                };
                self.error(end.into(), format!("{MISSING_SEMICOLON}{other}"));
            }
            if let Some((place, complaint)) = complaint.filter(|_| line_ends.is_empty()) {
                self.error(place, complaint);
            }
            return None;
        }
        let sides = <[Linear; 3]>::try_from(sides).ok()?;
        let operators = [comparisons[0].operator, comparisons[1].operator];
        let is_descending = operators[0].comparator == Comparator::AtLeast;
        let [first, middle, last] = &sides;
        let (lower, upper) = if is_descending { (last, first) } else { (first, last) };
        if self.is_conditional || self.check_not_empty(lower, upper, extent) {
            let (least, most) = (lower.as_literal(), upper.as_literal());
            for (pair, operator) in sides.windows(2).zip(operators) {
                if let (Some(left), Some(right)) = (pair[0].as_literal(), pair[1].as_literal()) {
                    self.check_literals(left, operator, right, extent);
                }
            }
            if operators.iter().all(|operator| !operator.is_strict) {
                self.check_default_bound(middle, [least, most], is_plain_variable(middle), extent);
            }
        }
        Some(Claim::Ranged { sides, operators })
    }

    fn check_literals(
        &mut self,
        left: &Rational,
        operator: Operator,
        right: &Rational,
        extent: Extent,
    ) {
        let (holds, relation) = match (operator.comparator, operator.is_strict) {
            (Comparator::AtMost, false) => (left <= right, "at most"),
            (Comparator::AtMost, true) => (left < right, "below"),
            (Comparator::AtLeast, false) => (left >= right, "at least"),
            (Comparator::AtLeast, true) => (left > right, "above"),
            (Comparator::Equal, false) => (left == right, "equal to"),
            (Comparator::Equal, true) => (left != right, "other than"),
        };
        if !holds && !self.is_conditional {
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
        let kind = if self.facts[variable.symbol].is_integer { ": integer" } else { "" };
        // As a range, the bound would hold for every member, and whatever the conditions are.
        let mend = match symbol.is_family || self.is_conditional {
            true => format!("lift that with `var {name}{indices}{kind} in ..;`"),
            false => format!("declare its range, as in `var {name}{kind} in {lower}..{upper};`"),
        };
        let message = format!("`{name}` is at least 0 by default, so {effect}; {mend}{others}");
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

/// Whether `a <= b` and `c <= d` on two lines seem to have run together, as `a <= b c <= d`.
fn has_seam_between_variables(comparisons: &[Comparison], sides: &[Linear]) -> bool {
    comparisons.iter().any(|comparison| comparison.line_end.is_some())
        && (sides[0].has_variables() || sides[sides.len() - 1].has_variables())
}

/// Why several comparisons in a row make no two-sided constraint, if they do not.
fn chain_complaint(comparisons: &[Comparison]) -> Option<(Extent, String)> {
    const SPLIT: &str = "write two constraints with a `;` between them";
    let at = |comparison: &Comparison| comparison.operator.extent;
    let (left, right) = match comparisons {
        [left, right] => (left, right),
        _ => {
            let message = "a constraint has at most two comparisons; split it with `;`";
            return Some((at(comparisons.get(2)?), message.to_owned()));
        }
    };
    if let Some(equality) =
        [left, right].into_iter().find(|one| one.operator.comparator == Comparator::Equal)
    {
        let symbol = equality.operator.symbol();
        return Some((
            at(right),
            format!("`{symbol}` cannot be part of a two-sided constraint; {SPLIT}"),
        ));
    }
    if left.operator.comparator != right.operator.comparator {
        let message = format!(
            "the comparisons of a two-sided constraint must have the same direction, as in \
             `lo <= x <= hi`; otherwise {SPLIT}"
        );
        return Some((at(right), message));
    }
    None
}
