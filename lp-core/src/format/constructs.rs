//! What a file states beyond linear rows and one objective. Sections come in any order, so variables
//! are kept by name until the whole file is read. Each name is a slice of the text, and so its own place.

use super::fault::{Fault, Parsed};
use crate::model::{Global, Term};
use crate::number::Rational;

pub(super) type Points = Vec<(Rational, Rational)>;

#[derive(Default)]
pub(super) struct Constructs<'a> {
    pub(super) indicators: Vec<IndicatorRow<'a>>,
    pub(super) sets: Vec<OrderedSet<'a>>,
    pub(super) semi_continuous: Vec<&'a str>,
    pub(super) equations: Vec<Equation<'a>>,
    /// Each variable whose cost is a broken line.
    pub(super) piecewise_costs: Vec<(&'a str, Points)>,
    /// If there are any, the program has no costs.
    pub(super) objectives: Vec<RankedObjective<'a>>,
}

/// A row of the program that is tied to the value of a binary.
pub(super) struct IndicatorRow<'a> {
    pub(super) place: &'a str,
    pub(super) row: usize,
    pub(super) binary: usize,
    pub(super) is_on: bool,
    pub(super) arrow: Arrow,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Arrow {
    /// The binary's value makes the row hold.
    Forward,
    Backward,
    Both,
}

pub(super) struct OrderedSet<'a> {
    pub(super) place: &'a str,
    pub(super) label: Option<&'a str>,
    pub(super) kind: Global,
    /// Each with its weight.
    pub(super) members: Vec<(&'a str, Rational)>,
}

/// A variable that equals a function of others: Gurobi's general constraint, or CPLEX's piecewise one.
pub(super) struct Equation<'a> {
    /// The name of the function, if it has one.
    pub(super) place: &'a str,
    pub(super) label: Option<&'a str>,
    pub(super) function: FileFunction,
    /// The result, and then the arguments.
    pub(super) variables: Vec<&'a str>,
    pub(super) constants: Vec<Rational>,
    pub(super) points: Points,
}

#[derive(Clone, PartialEq)]
pub(super) enum FileFunction {
    Max,
    Min,
    Abs,
    And,
    Or,
    SumNorm,
    MaxNorm,
    /// CPLEX gives the slopes before and after the points. Gurobi goes on along the end segments.
    Piecewise(Option<[Rational; 2]>),
}

pub(super) struct RankedObjective<'a> {
    pub(super) place: &'a str,
    /// In the order of [`ATTRIBUTES`].
    pub(super) attributes: [Rational; 4],
    pub(super) terms: Vec<Term>,
    pub(super) constant: Rational,
}

pub(super) const ATTRIBUTES: [&str; 4] = ["priority", "weight", "abstol", "reltol"];

impl<'a> RankedObjective<'a> {
    pub(super) fn new(place: &'a str) -> Self {
        Self {
            place,
            attributes: [0, 1, 0, 0].map(Rational::from),
            terms: Vec::new(),
            constant: Rational::ZERO,
        }
    }
}

impl<'a> OrderedSet<'a> {
    /// `None` if the word is no type of set.
    pub(super) fn of_type(word: &'a str, label: Option<&'a str>) -> Option<Parsed<'a, Self>> {
        let kind = match word.as_bytes() {
            [b'S' | b's', b'1'] => Global::Sos1,
            [b'S' | b's', b'2'] => Global::Sos2,
            [b'S' | b's', b'0'..=b'9'] => {
                return Some(Err(Fault::about(word, "is no type of SOS: expected S1 or S2")));
            }
            _ => return None,
        };
        Some(Ok(Self { place: word, label, kind, members: Vec::new() }))
    }
}

impl<'a> Equation<'a> {
    pub(super) fn new(place: &'a str, label: Option<&'a str>, function: FileFunction) -> Self {
        Self {
            place,
            label,
            function,
            variables: Vec::new(),
            constants: Vec::new(),
            points: Vec::new(),
        }
    }
}

impl FileFunction {
    /// The function of a general constraint. `order` is what follows the name of a norm.
    pub(super) fn named<'a>(word: &'a str, order: Option<&str>) -> Parsed<'a, Self> {
        Ok(match (&*word.to_ascii_uppercase(), order.map(str::to_ascii_uppercase).as_deref()) {
            ("MAX", _) => Self::Max,
            ("MIN", _) => Self::Min,
            ("ABS", _) => Self::Abs,
            ("AND", _) => Self::And,
            ("OR", _) => Self::Or,
            ("PWL", _) => Self::Piecewise(None),
            ("NORM", Some("1")) => Self::SumNorm,
            ("NORM", Some("INF" | "INFINITY")) => Self::MaxNorm,
            ("NORM", _) => {
                return Err(Fault::about(
                    word,
                    "has an exact, linear meaning only for the orders 1 and INF",
                ));
            }
            _ => {
                return Err(Fault::about(
                    word,
                    "is none of the general constraints with an exact, linear meaning: MAX, MIN, ABS, AND, OR, NORM and PWL",
                ));
            }
        })
    }
}

impl<'a> Constructs<'a> {
    /// The variables that they name outside the rows.
    pub(super) fn names(&self) -> Vec<&'a str> {
        let mut names: Vec<&str> = self.piecewise_costs.iter().map(|(name, _)| *name).collect();
        for set in &self.sets {
            names.extend(set.members.iter().map(|(name, _)| *name));
        }
        for equation in &self.equations {
            names.extend(&equation.variables);
        }
        names
    }
}
