//! The helpers of `piecewise` and `extrapolate`: the incremental model (Markowitz and Manne, 1957).
//!
//! The argument is the first `x` plus a share of each segment. Filling the segments out of order only
//! overestimates where the slope rises, and only underestimates where it falls. At each other corner,
//! a binary keeps the order. So does one at each jump, which also adds its height.

use super::expander::{EXACTLY_ZERO, Expander, NON_POSITIVE};
use super::expansion::Affine;
use super::functions::Node;
use super::provenance::Source;
use crate::model::{Bounds, Literal, Polyline};
use crate::number::Rational;

/// Segments that need no binary between them, each with its column and length.
#[derive(Default)]
struct Run {
    shares: Vec<(usize, Rational)>,
    /// The height of the jump before it.
    jump: Rational,
}

impl Expander<'_> {
    pub(super) fn piecewise(&mut self, node: &Node, line: &Polyline, argument: Affine) -> Affine {
        let (points, source) = (&line.points, Source::exact(node.owner));
        let (mut link, mut value) = (argument.clone(), Affine::default());
        link.constant -= &points[0].0;
        if !points[0].1.is_zero() {
            let start = self.expansion.add_column(Bounds::fixed(points[0].1.clone()));
            value.add_term(start, Rational::ONE);
        }
        let (mut runs, mut last_slope): (_, Option<Rational>) = (vec![Run::default()], None);
        for (segment, pair) in points.windows(2).enumerate() {
            let slope = line.slope(segment);
            let Some(slope) = slope else {
                runs.push(Run { shares: Vec::new(), jump: &pair[1].1 - &pair[0].1 });
                last_slope = None;
                continue;
            };
            let is_wrong_corner = last_slope.is_some_and(|last| {
                (slope < last && node.forbids_under.is_some())
                    || (slope > last && node.forbids_over.is_some())
            });
            if is_wrong_corner {
                runs.push(Run::default());
            }
            let length = &pair[1].0 - &pair[0].0;
            let bounds = Bounds { lower: Some(Rational::ZERO), upper: Some(length.clone()) };
            let (share, last_run) = (self.expansion.add_column(bounds), runs.len() - 1);
            link.add_term(share, -Rational::ONE);
            value.add_term(share, slope.clone());
            runs[last_run].shares.push((share, length));
            last_slope = Some(slope);
        }
        // How far the argument lies before the first point, and after the last.
        let mut overhangs = Vec::new();
        for (slope, (sign, (x, _))) in line
            .end_slopes
            .iter()
            .flatten()
            .zip([(-Rational::ONE, &points[0]), (Rational::ONE, &points[points.len() - 1])])
        {
            let mut distance = Affine { terms: Vec::new(), constant: -(x * &sign) };
            distance.add(&argument, &sign);
            let overhang = self.expansion.add_selection(
                Bounds::NON_NEGATIVE,
                vec![distance, Affine::default()],
                true,
            );
            value.add_term(overhang, slope * &sign);
            link.add_term(overhang, -sign);
            overhangs.push(overhang);
        }
        self.require(link, &EXACTLY_ZERO, &[], source);
        let corners = self.keep_order(&runs, &mut value, source);
        if let (Some(first), Some(last), &[before, after]) =
            (corners.first(), corners.last(), &overhangs[..])
        {
            self.require(Affine::of_column(before), &NON_POSITIVE, &[*first], source);
            self.require(Affine::of_column(after), &NON_POSITIVE, &[last.negated()], source);
        }
        value
    }

    /// For each corner between runs, a binary that says that the argument is past it.
    fn keep_order(&mut self, runs: &[Run], value: &mut Affine, source: Source) -> Vec<Literal> {
        let mut corners: Vec<Literal> = Vec::new();
        for pair in runs.windows(2) {
            let is_past = self.expansion.add_binary();
            for (run, bounds) in [(&pair[0], &Bounds::NON_NEGATIVE), (&pair[1], &NON_POSITIVE)] {
                for (share, length) in &run.shares {
                    let mut difference = Affine::of_column(*share);
                    difference.add_literal(is_past, &-length);
                    self.require(difference, bounds, &[], source);
                }
            }
            // Between two jumps at one `x` there is no share to pass the order on.
            if let Some(previous) = corners.last().filter(|_| pair[0].shares.is_empty()) {
                self.require_one_of(&[*previous], &[is_past], source);
            }
            if !pair[1].jump.is_zero() {
                value.add_literal(is_past, &pair[1].jump);
            }
            corners.push(is_past);
        }
        corners
    }
}
