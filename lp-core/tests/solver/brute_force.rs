//! The answer by trying every vertex and every integer point, in `BigRational`.

use lp_core::{BigRational, Rational};
use num_traits::Zero;

use crate::spec::{Ends, Spec, Verdict};

/// `coefficients · x <= limit`.
type HalfSpace = (Vec<BigRational>, BigRational);

pub fn solve(spec: &Spec) -> Verdict {
    let Some(index) = spec.columns.iter().position(|column| column.integer) else {
        return solve_linear(spec);
    };
    let Ends { lower: Some(lower), upper: Some(upper) } = &spec.columns[index].ends else {
        panic!("integers need bounds")
    };
    let mut best = Verdict::Infeasible;
    for value in lower.ceil().to_i64().unwrap()..=upper.floor().to_i64().unwrap() {
        let mut rest = spec.clone();
        rest.constant += rest.columns.remove(index).cost * value;
        for row in &mut rest.rows {
            let part = row.coefficients.remove(index) * value;
            row.ends.lower.iter_mut().chain(&mut row.ends.upper).for_each(|end| *end -= &part);
        }
        best = match (best, solve(&rest)) {
            (Verdict::Optimal(a), Verdict::Optimal(b)) => {
                Verdict::Optimal(if spec.maximize { a.max(b) } else { a.min(b) })
            }
            (Verdict::Unbounded, _) | (_, Verdict::Unbounded) => Verdict::Unbounded,
            (Verdict::Infeasible, other) | (other, Verdict::Infeasible) => other,
        };
    }
    best
}

/// The test models' vertices lie far inside the box, so only a ray makes its size matter.
fn solve_linear(spec: &Spec) -> Verdict {
    match (optimal_vertices(spec, 1_000_000), optimal_vertices(spec, 2_000_000)) {
        (Some((near, _)), Some((far, _))) if near == far => {
            Verdict::Optimal(Rational::from(near) + &spec.constant)
        }
        (Some(_), _) => Verdict::Unbounded,
        (None, _) => Verdict::Infeasible,
    }
}

/// The best objective within a box, and the distinct vertices that reach it.
pub fn optimal_vertices(spec: &Spec, reach: i64) -> Option<(BigRational, Vec<Vec<BigRational>>)> {
    let size = spec.columns.len();
    let mut walls: Vec<HalfSpace> = Vec::new();
    let mut add_walls =
        |coefficients: Vec<BigRational>, lower: Option<Rational>, upper: Option<Rational>| {
            walls.extend(
                lower.map(|lower| (coefficients.iter().map(|a| -a).collect(), (-lower).into())),
            );
            walls.extend(upper.map(|upper| (coefficients, upper.into())));
        };
    for (index, column) in spec.columns.iter().enumerate() {
        let unit =
            (0..size).map(|other| Rational::from(i32::from(other == index)).into()).collect();
        add_walls(
            unit,
            column.ends.lower.clone().or(Some((-reach).into())),
            column.ends.upper.clone().or(Some(reach.into())),
        );
    }
    for row in &spec.rows {
        add_walls(
            row.coefficients.iter().map(Into::into).collect(),
            row.ends.lower.clone(),
            row.ends.upper.clone(),
        );
    }

    let dot = |a: &[BigRational], x: &[BigRational]| {
        a.iter().zip(x).map(|(a, x)| a * x).sum::<BigRational>()
    };
    let costs: Vec<BigRational> = spec.columns.iter().map(|column| (&column.cost).into()).collect();
    let subsets = (0_u32..1 << walls.len()).filter(|subset| subset.count_ones() as usize == size);
    let mut vertices: Vec<Vec<BigRational>> = subsets
        .filter_map(|subset| {
            intersection(
                (0..walls.len())
                    .filter(|wall| subset >> wall & 1 == 1)
                    .map(|wall| walls[wall].clone())
                    .collect(),
            )
        })
        .filter(|point| {
            walls.iter().all(|(coefficients, limit)| dot(coefficients, point) <= *limit)
        })
        .collect();
    let objectives = vertices.iter().map(|point| dot(&costs, point));
    let best = if spec.maximize { objectives.max() } else { objectives.min() }?;
    vertices.retain(|point| dot(&costs, point) == best);
    vertices.sort();
    vertices.dedup();
    Some((best, vertices))
}

fn intersection(mut planes: Vec<HalfSpace>) -> Option<Vec<BigRational>> {
    for step in 0..planes.len() {
        let pivot = (step..planes.len()).find(|&row| !planes[row].0[step].is_zero())?;
        planes.swap(step, pivot);
        let (source, source_limit) = planes[step].clone();
        for (_, (coefficients, limit)) in planes
            .iter_mut()
            .enumerate()
            .filter(|(row, plane)| *row != step && !plane.0[step].is_zero())
        {
            let factor = &coefficients[step] / &source[step];
            coefficients.iter_mut().zip(&source).for_each(|(a, b)| *a -= &factor * b);
            *limit -= factor * &source_limit;
        }
    }
    Some(
        planes
            .iter()
            .enumerate()
            .map(|(step, (coefficients, limit))| limit / &coefficients[step])
            .collect(),
    )
}
