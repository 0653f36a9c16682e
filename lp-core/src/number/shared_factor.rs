//! What any of several long numbers shares with another, from one gcd with their product.

use num_bigint::{BigInt, BigUint};

use super::euclid::gcd;
use super::limbs::{from_limbs, times};
use super::wrapping::{Column, word_inverse};

/// The product is kept short by Montgomery's reduction, which adds multiples of the modulus' odd
/// part and divides by powers of two. Neither changes its gcd with that part.
pub(super) struct SharedFactor {
    odd: BigInt,
    odd_limbs: Vec<u64>,
    twos: u64,
    /// Has a limb more than the odd part, since each factor adds at most that part to its bound.
    product: Vec<u64>,
    most_twos: u64,
    room: Vec<u64>,
}

impl SharedFactor {
    pub(super) fn with(modulus: &BigUint) -> Self {
        let twos = modulus.trailing_zeros().unwrap_or(0);
        let odd = modulus >> twos;
        let mut odd_limbs = odd.to_u64_digits();
        odd_limbs.push(0);
        let mut product = vec![0; odd_limbs.len()];
        product[0] = 1;
        Self { odd: odd.into(), odd_limbs, twos, product, most_twos: 0, room: Vec::new() }
    }

    /// Takes in a number that is not zero.
    pub(super) fn include(&mut self, number: &BigUint) {
        self.most_twos = self.most_twos.max(number.trailing_zeros().unwrap_or(0));
        // Place by place (Comba), the sum of `product * number` and of `odd * clearing`, whose limbs are
        // chosen so that the sum ends in as many zeros as the number has limbs.
        let (length, added) = (self.product.len(), number.iter_u64_digits().len());
        let inverse = word_inverse(self.odd_limbs[0]).wrapping_neg();
        self.room.clear();
        self.room.extend(number.iter_u64_digits());
        self.room.resize(2 * added, 0);
        let ((limbs, clearing), mut column) = (self.room.split_at_mut(added), Column::default());
        for place in 0..added + length {
            let (first, end) = ((place + 1).saturating_sub(length), added.min(place + 1));
            let crossing = place + 1 - end..place + 1 - first;
            column.add_products(
                [&limbs[first..end], &self.product[crossing.clone()]],
                [&clearing[first..end], &self.odd_limbs[crossing]],
            );
            if place < added {
                clearing[place] = column.lowest().wrapping_mul(inverse);
                column.add(times(clearing[place], self.odd_limbs[0]));
            } else {
                self.product[place - added] = column.lowest();
            }
            column.carry();
        }
    }

    /// A divisor of the modulus, and a multiple of its gcd with each number since the last call.
    pub(super) fn take(&mut self) -> BigInt {
        let shared = gcd(&from_limbs(&self.product).into(), &self.odd);
        let twos = self.twos.min(self.most_twos);
        self.product.fill(0);
        (self.product[0], self.most_twos) = (1, 0);
        shared << twos
    }
}
