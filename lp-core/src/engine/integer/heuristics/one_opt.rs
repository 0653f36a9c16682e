//! 1-opt: each integer of a solution goes its cheaper way as far as its rows have room. From a poor
//! solution this is the greedy method. It takes one pass over the program, and only improves a candidate.

use crate::engine::integer::float_program::{FloatProgram, Range};
use crate::model::Program;
use crate::order::sorted_by_key;

/// Room that falls this little short of a whole step counts as that step.
const WHOLE: f64 = 1e-9;

/// Moves first the columns that gain the most for the room that they take. Tells whether any has moved.
pub(crate) fn improve(program: &Program, floats: &FloatProgram, values: &mut [f64]) -> bool {
    let (mut activities, mut usages) =
        (floats.activities(values), vec![f64::MIN_POSITIVE; values.len()]);
    for row in 0..floats.sides.len() {
        let entries = floats.rows.get(row);
        let total: f64 = entries.iter().map(|entry| entry.value.abs()).sum();
        for entry in entries {
            usages[entry.index] += entry.value.abs() * entries.len() as f64 / total;
        }
    }
    let mut has_moved = false;
    for column in sorted_by_key(values.len(), &|column| {
        !(floats.costs[column].abs() / usages[column]).to_bits()
    }) {
        if floats.costs[column] == 0.0 || !program.columns[column].integer {
            continue;
        }
        let direction = -floats.costs[column].signum();
        let room_in = |range: Range, value: f64, rate: f64| {
            (if rate > 0.0 { range.upper } else { range.lower } - value) / rate
        };
        let mut room =
            room_in(Range::enclosing(&program.columns[column].bounds), values[column], direction);
        for entry in floats.columns.get(column) {
            room = room.min(room_in(
                floats.sides[entry.index],
                activities[entry.index],
                direction * entry.value,
            ));
        }
        let steps = (room + WHOLE).floor();
        if steps >= 1.0 && steps.is_finite() {
            values[column] += direction * steps;
            for entry in floats.columns.get(column) {
                activities[entry.index] += entry.value * direction * steps;
            }
            has_moved = true;
        }
    }
    has_moved
}
