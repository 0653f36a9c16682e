//! The helper columns and rows that stand for one function.

use super::expansion::{Affine, Epigraph, Expansion, PendingRow};
use super::functions::{Node, Shape};
use super::provenance::{Owner, Source};
use crate::model::{Bounds, Literal};
use crate::number::Rational;

const NON_POSITIVE: Bounds = Bounds { lower: None, upper: Some(Rational::ZERO) };
const EXACTLY_ZERO: Bounds = Bounds { lower: Some(Rational::ZERO), upper: Some(Rational::ZERO) };

pub(super) struct Helpers<'a> {
    pub(super) expansion: &'a mut Expansion,
    pub(super) pending_rows: &'a mut Vec<PendingRow>,
    pub(super) node: &'a Node,
}

impl Helpers<'_> {
    /// A sum of new columns that stands for the function. It has no constant, so that a
    /// constraint's row keeps the side that the user wrote.
    ///
    /// Whatever the sum is, it can take the function's true value.
    pub(super) fn define(&mut self, mut arguments: Vec<Affine>) -> Affine {
        let node = self.node;
        match &node.shape {
            Shape::Piecewise(points) => self.piecewise(arguments.swap_remove(0), points),
            // No error of it would cheat anything, so any value in its range will do.
            _ if !node.has_rows() => {
                Affine::of_column(self.expansion.add_column(node.range.clone()))
            }
            Shape::Abs => self.abs(arguments.swap_remove(0)),
            Shape::Max => self.max(arguments),
        }
    }

    fn require(&mut self, sum: Affine, bounds: &Bounds, literals: &[Literal], owner: Owner) {
        self.pending_rows.push(PendingRow::new(
            sum,
            bounds,
            literals,
            Source { owner, comparison: None },
        ));
    }

    fn add_epigraph(&mut self, bounds: Bounds, candidates: Vec<Affine>) -> usize {
        let column = self.expansion.add_column(bounds);
        self.expansion.epigraphs.push(Epigraph { column, candidates });
        column
    }

    /// With `e = plus - minus`, their sum is at least `abs(e)`, and equals it if one of them is 0.
    fn abs(&mut self, argument: Affine) -> Affine {
        let mut negated = Affine::default();
        negated.add(&argument, &-Rational::ONE);
        let plus =
            self.add_epigraph(Bounds::NON_NEGATIVE, vec![argument.clone(), Affine::default()]);
        let minus = self.add_epigraph(Bounds::NON_NEGATIVE, vec![negated, Affine::default()]);
        let mut link = argument;
        link.add_term(plus, -Rational::ONE);
        link.add_term(minus, Rational::ONE);
        self.require(link, &EXACTLY_ZERO, &[], self.node.owner);
        if let Some(owner) = self.node.forbids_over {
            let is_positive = self.expansion.add_binary();
            self.require(Affine::of_column(minus), &NON_POSITIVE, &[is_positive], owner);
            self.require(Affine::of_column(plus), &NON_POSITIVE, &[is_positive.negated()], owner);
        }
        let mut value = Affine::of_column(plus);
        value.add_term(minus, Rational::ONE);
        value
    }

    /// The helper is at least every argument, and at most one that binaries choose.
    fn max(&mut self, arguments: Vec<Affine>) -> Affine {
        let column = self.add_epigraph(Bounds::FREE, arguments.clone());
        let excess_over = |argument: &Affine| {
            let mut excess = Affine::of_column(column);
            excess.add(argument, &-Rational::ONE);
            excess
        };
        if let Some(owner) = self.node.forbids_under {
            for argument in &arguments {
                if argument.terms.is_empty() {
                    let lower = &mut self.expansion.program.columns[column].bounds.lower;
                    *lower = lower.take().max(Some(argument.constant.clone()));
                } else {
                    self.require(excess_over(argument), &Bounds::NON_NEGATIVE, &[], owner);
                }
            }
        }
        match (self.node.forbids_over, &arguments[..]) {
            (None, _) => {}
            (Some(owner), [only]) => self.require(excess_over(only), &NON_POSITIVE, &[], owner),
            (Some(owner), _) => {
                let literals = self.expansion.add_choice(arguments.len(), owner, self.pending_rows);
                for (argument, literal) in arguments.iter().zip(literals) {
                    self.require(excess_over(argument), &NON_POSITIVE, &[literal], owner);
                }
            }
        }
        Affine::of_column(column)
    }

    /// The argument is the first `x` plus a share of each segment. Filling the segments out of
    /// order only overestimates where the slope rises, and only underestimates where it falls.
    /// At each other corner, a binary keeps the order.
    fn piecewise(&mut self, argument: Affine, points: &[(Rational, Rational)]) -> Affine {
        let (mut link, mut value) = (argument, Affine::default());
        link.constant -= &points[0].0;
        if !points[0].1.is_zero() {
            let start = self.expansion.add_column(Bounds::fixed(points[0].1.clone()));
            value.add_term(start, Rational::ONE);
        }
        // Runs of segments that need no binary between them, each with its column and length.
        let mut runs: Vec<Vec<(usize, Rational)>> = vec![Vec::new()];
        let mut last_slope: Option<Rational> = None;
        for pair in points.windows(2) {
            let length = &pair[1].0 - &pair[0].0;
            let slope = (&pair[1].1 - &pair[0].1) / &length;
            let is_wrong_corner = last_slope.is_some_and(|last| {
                (slope < last && self.node.forbids_under.is_some())
                    || (slope > last && self.node.forbids_over.is_some())
            });
            if is_wrong_corner {
                runs.push(Vec::new());
            }
            let bounds = Bounds { lower: Some(Rational::ZERO), upper: Some(length.clone()) };
            let (share, last_run) = (self.expansion.add_column(bounds), runs.len() - 1);
            link.add_term(share, -Rational::ONE);
            value.add_term(share, slope.clone());
            runs[last_run].push((share, length));
            last_slope = Some(slope);
        }
        self.require(link, &EXACTLY_ZERO, &[], self.node.owner);
        for pair in runs.windows(2) {
            let is_past = self.expansion.add_binary();
            for (run, bounds) in [(&pair[0], &Bounds::NON_NEGATIVE), (&pair[1], &NON_POSITIVE)] {
                for (share, length) in run {
                    let mut difference = Affine::of_column(*share);
                    difference.add_literal(is_past, &-length);
                    self.require(difference, bounds, &[], self.node.owner);
                }
            }
        }
        value
    }
}
