//! The functions of a model in one table, each with the errors that its helper must not make.
//!
//! A helper variable stands for each function. Under `max(a, b) <= 5` the helper does no harm by
//! being too large, so it only has to be kept from being too small, and two linear rows do that.
//! Only forbidding the other error takes binaries.

use std::collections::HashMap;

use super::error::LowerError;
use super::provenance::Owner;
use crate::engine::Budget;
use crate::model::{
    Bounds, Call, Content, Expression, Function, FunctionKind, Term, address, innermost_first,
};
use crate::number::Rational;

/// An expression whose handles and numbers have been checked.
#[derive(Default)]
pub(super) struct CheckedSum {
    pub(super) terms: Vec<Term>,
    /// Each node of the table at most once, with its coefficient.
    pub(super) nodes: Vec<(usize, Rational)>,
    pub(super) constant: Rational,
}

pub(super) enum Shape {
    Abs,
    /// Also stands for `min`, which is the negated `max` of the negated arguments.
    Max,
    Piecewise(Vec<(Rational, Rational)>),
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
    /// The first statement that uses it.
    pub(super) owner: Owner,
    /// The first statement that a helper below the true value would cheat.
    pub(super) forbids_under: Option<Owner>,
    pub(super) forbids_over: Option<Owner>,
    /// Whether it is in an argument of a `piecewise`, whose row mentions it whatever else does.
    is_confined: bool,
    /// The values that it can take whatever the variables are.
    pub(super) range: Bounds,
}

impl Node {
    /// Whether rows have to tie it to its arguments.
    pub(super) fn has_rows(&self) -> bool {
        matches!(self.shape, Shape::Piecewise(_))
            || self.forbids_under.or(self.forbids_over).is_some()
    }

    /// Whether any row with a side, or any objective, mentions it.
    pub(super) fn needs_helper(&self) -> bool {
        self.has_rows() || self.is_confined
    }
}

pub(super) struct Functions<'a> {
    content: &'a Content,
    /// Each after those in its arguments.
    pub(super) nodes: Vec<Node>,
    /// By a function's address, its node and whether it is the negative of that.
    places: HashMap<usize, (usize, bool)>,
}

impl CheckedSum {
    fn negate(&mut self) {
        for term in &mut self.terms {
            term.coefficient = -&term.coefficient;
        }
        for (_, coefficient) in &mut self.nodes {
            *coefficient = -&*coefficient;
        }
        self.constant = -&self.constant;
    }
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
    pub(super) fn new(content: &'a Content) -> Self {
        Self { content, nodes: Vec::new(), places: HashMap::new() }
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

    pub(super) fn enter(
        &mut self,
        calls: &[Call],
        owner: Owner,
        budget: &Budget,
    ) -> Result<(), LowerError> {
        let is_known = |function: &Function| self.places.contains_key(&address(function));
        for function in innermost_first(calls, &is_known) {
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
            piecewise => (Shape::Piecewise(piecewise.checked_points()?), false),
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
            owner,
            forbids_under,
            forbids_over,
            is_confined: false,
            range,
        });
        Ok(())
    }

    fn range_of(&self, form: &CheckedSum) -> Bounds {
        if form.terms.iter().any(|term| !term.coefficient.is_zero()) {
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
            Shape::Piecewise(points) => {
                let heights = || points.iter().map(|(_, y)| y);
                Bounds { lower: heights().min().cloned(), upper: heights().max().cloned() }
            }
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

    /// Passes what is forbidden from each function on to those in its arguments.
    pub(super) fn pass_inwards(&mut self) {
        for index in (0..self.nodes.len()).rev() {
            let arguments = std::mem::take(&mut self.nodes[index].arguments);
            for (error, owner) in self.forbidden_in_arguments(&self.nodes[index], &arguments) {
                for argument in &arguments {
                    self.forbid(argument, error, owner);
                }
            }
            self.nodes[index].arguments = arguments;
        }
    }

    fn forbidden_in_arguments(
        &self,
        node: &Node,
        arguments: &[CheckedSum],
    ) -> Vec<(Misestimate, Owner)> {
        let mut forbidden = Vec::new();
        let (rises, falls) = match &node.shape {
            Shape::Max => (true, false),
            Shape::Abs => (true, true),
            Shape::Piecewise(points) => {
                // The argument must truly lie between the first and the last point.
                let range = self.range_of(&arguments[0]);
                if range.lower.is_none_or(|lower| lower < points[0].0) {
                    forbidden.push((Misestimate::Over, node.owner));
                }
                if range.upper.is_none_or(|upper| upper > points[points.len() - 1].0) {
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
