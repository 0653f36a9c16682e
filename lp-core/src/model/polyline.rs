//! The broken lines of `piecewise` and `extrapolate`.

use super::Figure;
use crate::number::{Number, Rational, Scalar};

/// A point of a piecewise function: a pair of numbers, an array of two, or a reference to either.
///
/// It is not meant to be implemented elsewhere.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a point of a piecewise function",
    note = "the points are `(x, y)` pairs of numbers, with rising `x`"
)]
pub trait Point {
    #[doc(hidden)]
    fn __coordinates(&self) -> (Scalar, Scalar);
}

#[diagnostic::do_not_recommend]
impl<X: Number, Y: Number> Point for (X, Y) {
    fn __coordinates(&self) -> (Scalar, Scalar) {
        (self.0.__scalar(), self.1.__scalar())
    }
}

#[diagnostic::do_not_recommend]
impl<N: Number> Point for [N; 2] {
    fn __coordinates(&self) -> (Scalar, Scalar) {
        (self[0].__scalar(), self[1].__scalar())
    }
}

#[diagnostic::do_not_recommend]
impl<P: Point + ?Sized> Point for &P {
    fn __coordinates(&self) -> (Scalar, Scalar) {
        (**self).__coordinates()
    }
}

pub(crate) struct Polyline {
    /// At least one. No `x` is less than the one before it, and neighbours with the same `x` differ in `y`.
    pub(crate) points: Vec<(Rational, Rational)>,
    /// The slopes before the first point and after the last, if the line goes on.
    pub(crate) end_slopes: Option<[Rational; 2]>,
}

impl Polyline {
    /// The line of the function `name`, or what is wrong with its points.
    pub(super) fn through(written: &[(Scalar, Scalar)], name: &str) -> Result<Self, String> {
        let mut points: Vec<(Rational, Rational)> = Vec::with_capacity(written.len());
        for (number, (x, y)) in written.iter().enumerate() {
            let flawed = |flaw| format!("point {} of `{name}` {flaw}", number + 1);
            let point = (x.clone().finite().map_err(flawed)?, y.clone().finite().map_err(flawed)?);
            match points.last() {
                Some((previous, _)) if *previous > point.0 => {
                    return Err(format!(
                        "the points of `{name}` must have rising x, but {} follows {}",
                        Figure(&point.0),
                        Figure(previous)
                    ));
                }
                Some(previous) if *previous == point => {}
                _ => points.push(point),
            }
        }
        if points.is_empty() {
            return Err(format!("`{name}` has no points"));
        }
        Ok(Self { points, end_slopes: None })
    }

    /// With its end segments going on. Where it ends in a jump or is one point, it goes on level.
    pub(crate) fn extrapolated(self) -> Self {
        let last = self.points.len().saturating_sub(2);
        Self {
            end_slopes: Some([0, last].map(|segment| self.slope(segment).unwrap_or_default())),
            ..self
        }
    }

    /// Of the segment that begins at a point. `None` for a jump, and at the last point.
    pub(crate) fn slope(&self, segment: usize) -> Option<Rational> {
        let ((x0, y0), (x1, y1)) = (&self.points[segment], self.points.get(segment + 1)?);
        (y1 - y0).checked_div(&(x1 - x0))
    }

    pub(crate) fn has_jump(&self) -> bool {
        self.points.windows(2).any(|pair| pair[0].0 == pair[1].0)
    }

    /// One value, or at a jump several in the order written.
    pub(super) fn values_at(&self, at: &Rational) -> Result<Vec<Rational>, String> {
        let next = self.points.partition_point(|(x, _)| x < at);
        let here = self.points[next..].iter().take_while(|(x, _)| x == at);
        let values: Vec<Rational> = here.map(|(_, y)| y.clone()).collect();
        if !values.is_empty() {
            return Ok(values);
        }
        let slope =
            match (next.checked_sub(1).and_then(|segment| self.slope(segment)), &self.end_slopes) {
                (Some(slope), _) => slope,
                (None, Some(slopes)) => slopes[usize::from(next > 0)].clone(),
                (None, None) => {
                    return Err(format!("{} lies outside the points of `piecewise`", Figure(at)));
                }
            };
        let (x, y) = &self.points[next.saturating_sub(1)];
        Ok(vec![y + slope * (at - x)])
    }
}
