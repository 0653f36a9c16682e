//! The functions of a model in one table, each with the errors that its helper must not make.
//!
//! A helper variable stands for each function. Under `max(a, b) <= 5` the helper does no harm by
//! being too large, so it only has to be kept from being too small, and two linear rows do that.
//! Only forbidding the other error takes binaries. So it is with the truth value of a claim: one that
//! is never too large needs the claim to hold, and only one that is never too small needs its negation.

use std::collections::HashMap;
use std::mem::{replace, take};

use super::checked::{CheckedClaim, CheckedSum, Part, Signed};
use super::error::LowerError;
use super::provenance::Owner;
use crate::engine::Budget;
use crate::model::{
    Bounds, Call, Claim, Connective, Content, Expression, Function, FunctionKind, Literal,
    Polyline, Term, Variable, address, called, innermost_first,
};
use crate::number::Rational;

pub(super) enum Shape {
    Abs,
    /// Also stands for `min`, which is the negated `max` of the negated arguments.
    Max,
    Piecewise(Polyline),
    /// This binary column times the one argument.
    Product(usize),
    Truth(CheckedClaim),
}

/// Whether a `piecewise` keeps its argument between its points. Lifting that shows if a conflict rests on it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Confinement {
    AsWritten,
    Lifted,
}

/// A way for a helper to differ from its function's true value.
#[derive(Clone, Copy)]
pub(super) enum Misestimate {
    Under,
    Over,
}

pub(super) struct Node {
    pub(super) shape: Shape,
    pub(super) arguments: Vec<CheckedSum>,
    /// That of the function as it was written.
    pub(super) address: usize,
    /// The first statement that uses it.
    pub(super) owner: Owner,
    /// The first statement that a helper below the true value would cheat.
    pub(super) forbids_under: Option<Owner>,
    pub(super) forbids_over: Option<Owner>,
    /// Whether it is in an argument of a piecewise function, whose row mentions it whatever else does.
    is_confined: bool,
    /// The values that it can take whatever the variables are.
    pub(super) range: Bounds,
}

impl Shape {
    fn confines(&self) -> bool {
        matches!(self, Self::Piecewise(line) if line.end_slopes.is_none())
    }
}

impl Node {
    /// Its arguments, or the sums in its claim.
    pub(super) fn sums(&self) -> Vec<&CheckedSum> {
        match &self.shape {
            Shape::Truth(claim) => claim.sums(),
            _ => self.arguments.iter().collect(),
        }
    }
    /// Whether rows have to tie it to its arguments.
    pub(super) fn has_rows(&self) -> bool {
        self.shape.confines() || self.forbids_under.or(self.forbids_over).is_some()
    }

    /// Whether any row with a side, or any objective, mentions it.
    pub(super) fn needs_helper(&self) -> bool {
        self.has_rows() || self.is_confined
    }
}

pub(super) struct Functions<'a> {
    content: &'a Content,
    confinement: Confinement,
    /// Each after those in its arguments.
    pub(super) nodes: Vec<Node>,
    /// By a function's address, its node and whether it is the negative of that.
    places: HashMap<usize, (usize, bool)>,
}

impl Misestimate {
    fn opposite(self) -> Self {
        match self {
            Self::Under => Self::Over,
            Self::Over => Self::Under,
        }
    }
}

impl<'a> Functions<'a> {
    pub(super) fn new(content: &'a Content, confinement: Confinement) -> Self {
        Self { content, confinement, nodes: Vec::new(), places: HashMap::new() }
    }

    /// Checks an expression, and enters its functions.
    pub(super) fn form(
        &mut self,
        sum: &Expression,
        owner: Owner,
        budget: &Budget,
    ) -> Result<CheckedSum, LowerError> {
        self.enter(&sum.calls, owner, budget)?;
        Ok(self.checked(sum).map_err(|cause| owner.blame(self.content, &cause))?)
    }

    /// Checks a claim, and enters its functions.
    pub(super) fn claim(
        &mut self,
        claim: &Claim,
        owner: Owner,
        budget: &Budget,
    ) -> Result<CheckedClaim, LowerError> {
        let mut sums = Vec::new();
        claim.list_sums(&mut sums);
        for sum in sums {
            budget.poll()?;
            self.enter(&sum.calls, owner, budget)?;
        }
        Ok(self.checked_claim(claim).map_err(|cause| owner.blame(self.content, &cause))?)
    }

    pub(super) fn enter(
        &mut self,
        calls: &[Call],
        owner: Owner,
        budget: &Budget,
    ) -> Result<(), LowerError> {
        let is_known = |function: &Function| self.places.contains_key(&address(function));
        for function in innermost_first(called(calls), &is_known) {
            budget.poll()?;
            self.add_node(function, owner).map_err(|cause| owner.blame(self.content, &cause))?;
        }
        Ok(())
    }

    fn checked(&self, sum: &Expression) -> Result<CheckedSum, String> {
        let constant = sum.constant.clone().finite();
        let constant = constant.map_err(|flaw| format!("the constant {flaw}"))?;
        let mut form = CheckedSum { constant, ..CheckedSum::default() };
        for term in &sum.terms {
            form.terms.push(self.content.checked_term(term)?);
        }
        form.terms = Term::merged(form.terms);
        let mut positions = HashMap::new();
        for (function, coefficient) in &sum.calls {
            let flawed = |flaw| format!("the coefficient of `{}` {flaw}", function.kind.name());
            let coefficient = coefficient.clone().finite().map_err(flawed)?;
            let (node, is_negated) = self.places[&address(function)];
            let position = *positions.entry(node).or_insert(form.nodes.len());
            if position == form.nodes.len() {
                form.nodes.push((node, Rational::ZERO));
            }
            form.nodes[position].1 += if is_negated { -coefficient } else { coefficient };
        }
        form.nodes.retain(|(_, coefficient)| !coefficient.is_zero());
        Ok(form)
    }

    fn checked_claim(&self, claim: &Claim) -> Result<CheckedClaim, String> {
        let (mut parts, mut read, mut comparisons): (_, Vec<Signed>, _) =
            (Vec::new(), Vec::new(), 0);
        let mut add = |part: Part| {
            parts.push(part);
            Signed { part: parts.len() - 1, is_negated: false }
        };
        for claim in claim.parts_first() {
            let signed = match claim {
                Claim::Compare(inequality) => {
                    let sum = self.checked(&inequality.sum)?;
                    let sides =
                        inequality.sides.bounds().map_err(|flaw| format!("the constant {flaw}"))?;
                    comparisons += 1;
                    add(Part::Compare { sum, sides, number: comparisons - 1 })
                }
                Claim::Is(variable, is_on) => add(Part::Is(self.literal(*variable, *is_on)?)),
                Claim::Global(kind, written) => {
                    let mut arguments = Vec::with_capacity(written.len());
                    for argument in written {
                        arguments.push(self.checked(argument)?);
                    }
                    add(Part::Global(*kind, arguments))
                }
                Claim::Joined(connective, written) => {
                    let joined = read.split_off(read.len() - written.0.len());
                    match connective {
                        Connective::If(variable, is_on) => {
                            let exception = add(Part::Is(self.literal(*variable, !is_on)?));
                            add(Part::Any(vec![exception, joined[0]]))
                        }
                        Connective::All => add(Part::All(joined)),
                        Connective::Any => add(Part::Any(joined)),
                        Connective::Not => joined[0].negated_if(true),
                        Connective::Implies => {
                            add(Part::Any(vec![joined[0].negated_if(true), joined[1]]))
                        }
                    }
                }
            };
            read.push(signed);
        }
        Ok(CheckedClaim { parts, whole: read[0] })
    }

    fn literal(&self, variable: Variable, is_on: bool) -> Result<Literal, String> {
        let column = self.content.column_of(variable).map_err(|fault| fault.cause().to_owned())?;
        if self.content.program.columns[column].is_binary() {
            return Ok(Literal { column, is_on });
        }
        Err(format!(
            "`{}` serves as a condition, but is not a binary variable",
            self.content.column_name(column)
        ))
    }

    /// Takes the first factor of a product off its arguments, and gives its column.
    fn take_binary_factor(&self, arguments: &mut Vec<CheckedSum>) -> Result<usize, String> {
        match arguments.remove(0).sole_term() {
            Some(factor) if self.content.program.columns[factor.column].is_binary() => {
                Ok(factor.column)
            }
            Some(factor) => Err(format!(
                "`{}` multiplies variables, but is not a binary variable; no other product is linear",
                self.content.column_name(factor.column)
            )),
            None => unreachable!("a product is made from a variable"),
        }
    }

    fn add_node(&mut self, function: &Function, owner: Owner) -> Result<(), String> {
        let mut arguments = Vec::new();
        for argument in function.checked_arguments()? {
            arguments.push(self.checked(argument)?);
        }
        let is_min = matches!(function.kind, FunctionKind::Min);
        let (shape, negates_arguments) = match &function.kind {
            FunctionKind::Min | FunctionKind::Max => (Shape::Max, is_min),
            FunctionKind::Abs => match self.range_of(&arguments[0]) {
                Bounds { lower: Some(lower), .. } if lower >= 0 => (Shape::Max, false),
                Bounds { upper: Some(upper), .. } if upper <= 0 => (Shape::Max, true),
                _ => (Shape::Abs, false),
            },
            FunctionKind::Product => {
                (Shape::Product(self.take_binary_factor(&mut arguments)?), false)
            }
            FunctionKind::Truth(comparison) => {
                (Shape::Truth(self.checked_claim(&comparison.claim)?), false)
            }
            piecewise => {
                let line = piecewise.checked_line()?.expect("the other kinds have points");
                (
                    Shape::Piecewise(if self.confinement == Confinement::Lifted {
                        line.extrapolated()
                    } else {
                        line
                    }),
                    false,
                )
            }
        };
        if negates_arguments {
            for argument in &mut arguments {
                argument.negate();
            }
        }
        if let Shape::Piecewise(_) = shape {
            for (inner, _) in &arguments[0].nodes {
                self.nodes[*inner].is_confined = true;
            }
        }
        let range = self.range_of_node(&shape, &arguments);
        self.places.insert(address(function), (self.nodes.len(), is_min));
        let (forbids_under, forbids_over) = (None, None);
        self.nodes.push(Node {
            shape,
            arguments,
            address: address(function),
            owner,
            forbids_under,
            forbids_over,
            is_confined: false,
            range,
        });
        Ok(())
    }

    fn range_of(&self, form: &CheckedSum) -> Bounds {
        if !form.terms.is_empty() {
            return Bounds::FREE;
        }
        let mut range = Bounds::fixed(form.constant.clone());
        for (node, weight) in &form.nodes {
            let Bounds { lower, upper } = &self.nodes[*node].range;
            let (least, most) = if weight.is_positive() { (lower, upper) } else { (upper, lower) };
            let add =
                |sum: Option<Rational>, end: &Option<Rational>| Some(sum? + weight * end.as_ref()?);
            range = Bounds { lower: add(range.lower, least), upper: add(range.upper, most) };
        }
        range
    }

    fn range_of_node(&self, shape: &Shape, arguments: &[CheckedSum]) -> Bounds {
        match shape {
            Shape::Abs => Bounds::NON_NEGATIVE,
            Shape::Max => {
                let mut range = self.range_of(&arguments[0]);
                for argument in &arguments[1..] {
                    range = range.of_greater(self.range_of(argument));
                }
                range
            }
            Shape::Piecewise(line) => {
                let heights = || line.points.iter().map(|(_, y)| y);
                let mut range =
                    Bounds { lower: heights().min().cloned(), upper: heights().max().cloned() };
                let trends = line
                    .end_slopes
                    .iter()
                    .flat_map(|[before, after]| [before.sign().reverse(), after.sign()]);
                for trend in trends.filter(|trend| trend.is_ne()) {
                    *range.side_mut(trend) = None;
                }
                range
            }
            Shape::Product(_) => self.range_of(&arguments[0]).hull(&Bounds::fixed(Rational::ZERO)),
            Shape::Truth(_) => Bounds::BINARY,
        }
    }

    /// Notes that a statement would be cheated if a form were misestimated in this way.
    pub(super) fn forbid(&mut self, form: &CheckedSum, error: Misestimate, owner: Owner) {
        for (node, coefficient) in &form.nodes {
            let node = &mut self.nodes[*node];
            match if coefficient.is_positive() { error } else { error.opposite() } {
                Misestimate::Under => node.forbids_under.get_or_insert(owner),
                Misestimate::Over => node.forbids_over.get_or_insert(owner),
            };
        }
    }

    /// Notes the errors that would let a claim, or else its negation, seem to hold.
    pub(super) fn forbid_in_claim(&mut self, claim: &CheckedClaim, is_negated: bool, owner: Owner) {
        let mut pending = vec![claim.whole.negated_if(is_negated)];
        while let Some(Signed { part, is_negated }) = pending.pop() {
            match &claim.parts[part] {
                Part::Compare { sum, sides, .. } => {
                    for (side, error) in
                        [(&sides.upper, Misestimate::Under), (&sides.lower, Misestimate::Over)]
                    {
                        if side.is_some() {
                            self.forbid(
                                sum,
                                if is_negated { error.opposite() } else { error },
                                owner,
                            );
                        }
                    }
                }
                Part::Is(_) => {}
                Part::Global(_, arguments) => {
                    for argument in arguments {
                        self.forbid(argument, Misestimate::Under, owner);
                        self.forbid(argument, Misestimate::Over, owner);
                    }
                }
                Part::All(parts) | Part::Any(parts) => {
                    pending.extend(parts.iter().map(|part| part.negated_if(is_negated)))
                }
            }
        }
    }

    /// Passes what is forbidden from each function on to those in its arguments.
    pub(super) fn pass_inwards(&mut self) {
        for index in (0..self.nodes.len()).rev() {
            let node = &mut self.nodes[index];
            let (shape, arguments) =
                (replace(&mut node.shape, Shape::Max), take(&mut node.arguments));
            if let Shape::Truth(claim) = &shape {
                for (is_negated, owner) in [(false, node.forbids_over), (true, node.forbids_under)]
                {
                    owner.iter().for_each(|&owner| self.forbid_in_claim(claim, is_negated, owner));
                }
            }
            for (error, owner) in
                self.forbidden_in_arguments(&self.nodes[index], &shape, &arguments)
            {
                for argument in &arguments {
                    self.forbid(argument, error, owner);
                }
            }
            (self.nodes[index].shape, self.nodes[index].arguments) = (shape, arguments);
        }
    }

    fn forbidden_in_arguments(
        &self,
        node: &Node,
        shape: &Shape,
        arguments: &[CheckedSum],
    ) -> Vec<(Misestimate, Owner)> {
        let mut forbidden = Vec::new();
        let (rises, falls) = match shape {
            Shape::Max | Shape::Product(_) => (true, false),
            Shape::Abs => (true, true),
            Shape::Truth(_) => (false, false),
            Shape::Piecewise(Polyline { points, .. }) => {
                // The argument must truly lie between the first and the last point.
                let range = self.range_of(&arguments[0]);
                if shape.confines() && range.lower.is_none_or(|lower| lower < points[0].0) {
                    forbidden.push((Misestimate::Over, node.owner));
                }
                if shape.confines()
                    && range.upper.is_none_or(|upper| upper > points[points.len() - 1].0)
                {
                    forbidden.push((Misestimate::Under, node.owner));
                }
                let rises = points.windows(2).any(|pair| pair[0].1 < pair[1].1);
                (rises, points.windows(2).any(|pair| pair[0].1 > pair[1].1))
            }
        };
        let own =
            [(Misestimate::Under, node.forbids_under), (Misestimate::Over, node.forbids_over)];
        for (error, owner) in own {
            let Some(owner) = owner else { continue };
            if rises {
                forbidden.push((error, owner));
            }
            if falls {
                forbidden.push((error.opposite(), owner));
            }
        }
        forbidden
    }
}
