//! Simple rounding: each fractional integer goes to a neighbour for which its rows have room.
//! It takes one pass over the program and no solve, and only offers a candidate.

use crate::engine::integer::float_program::FloatProgram;
use crate::model::Program;

/// A value this near a whole number counts as that number.
const WHOLE: f64 = 1e-9;

/// A relaxation's values with every integer whole, unless one has room on neither side.
pub(crate) fn rounded(
    program: &Program,
    floats: &FloatProgram,
    values: &[f64],
) -> Option<Vec<f64>> {
    let mut values = values[..floats.costs.len()].to_vec();
    let mut activities = floats.activities(&values);
    for (column, value) in values.iter_mut().enumerate() {
        if !program.columns[column].integer || (*value - value.round()).abs() <= WHOLE {
            continue;
        }
        let entries = floats.columns.get(column);
        let has_room = |step: f64| {
            entries.iter().all(|entry| {
                let (sides, change) = (floats.sides[entry.index], entry.value * step);
                if change > 0.0 {
                    activities[entry.index] + change <= sides.upper
                } else {
                    activities[entry.index] + change >= sides.lower
                }
            })
        };
        let (down, up) = (value.floor() - *value, value.ceil() - *value);
        let cheaper_first = if floats.costs[column] < 0.0 { [up, down] } else { [down, up] };
        let step = cheaper_first.into_iter().find(|&step| has_room(step))?;
        for entry in entries {
            activities[entry.index] += entry.value * step;
        }
        *value += step;
    }
    Some(values)
}
