//! Colour refinement: columns keep one colour for as long as their rows cannot tell them apart.

use crate::engine::integer::float_program::{FloatProgram, Range};
use crate::engine::{Budget, Limit};
use crate::hashing::mix;

pub(super) struct Refiner<'a> {
    floats: &'a FloatProgram,
    row_colours: Vec<u64>,
    /// A hash table of the colours with their counts, in which zero is an empty place.
    census: Vec<(u64, usize)>,
    pub(super) work: u64,
    /// Beyond this, colours are left as they are.
    pub(super) most_work: u64,
}

pub(super) fn fingerprint(range: Range) -> u64 {
    // Adding zero makes both zeros alike.
    mix((range.lower + 0.0).to_bits(), (range.upper + 0.0).to_bits())
}

impl<'a> Refiner<'a> {
    pub(super) fn new(floats: &'a FloatProgram) -> Self {
        let census = vec![(0, 0); (2 * floats.costs.len() + 1).next_power_of_two()];
        Self {
            floats,
            row_colours: vec![0; floats.sides.len()],
            census,
            work: 0,
            most_work: u64::MAX,
        }
    }

    /// Splits the colours until they stay as they are. A chain of rows takes a round for each link.
    pub(super) fn refine(&mut self, colours: &mut [u64], budget: &Budget) -> Result<(), Limit> {
        let mut count = self.take_census(colours);
        while self.work <= self.most_work {
            budget.poll()?;
            for (row, colour) in self.row_colours.iter_mut().enumerate() {
                *colour = fingerprint(self.floats.sides[row]);
                for entry in self.floats.rows.get(row) {
                    *colour = colour.wrapping_add(mix(colours[entry.index], entry.value.to_bits()));
                }
            }
            for (column, colour) in colours.iter_mut().enumerate() {
                for entry in self.floats.columns.get(column) {
                    let seen = mix(self.row_colours[entry.index], entry.value.to_bits());
                    *colour = colour.wrapping_add(seen);
                }
            }
            self.work += (4 * self.floats.rows.entries().len() + 15 * colours.len()) as u64;
            if std::mem::replace(&mut count, self.take_census(colours)) >= count {
                break;
            }
        }
        Ok(())
    }

    /// How many columns had a colour after the last refinement.
    pub(super) fn count_of(&self, colour: u64) -> usize {
        self.census[self.place_of(colour)].1
    }

    /// Counts the columns of each colour, and tells the number of colours.
    fn take_census(&mut self, colours: &[u64]) -> usize {
        self.census.fill((0, 0));
        let mut distinct = 0;
        for &colour in colours {
            let place = self.place_of(colour);
            distinct += usize::from(self.census[place].1 == 0);
            self.census[place] = (colour, self.census[place].1 + 1);
        }
        distinct
    }

    fn place_of(&self, colour: u64) -> usize {
        let mask = self.census.len() - 1;
        let mut place = colour as usize & mask;
        while self.census[place].1 != 0 && self.census[place].0 != colour {
            place = (place + 1) & mask;
        }
        place
    }
}
