//! What any of several long numbers shares with another, from one gcd with their product.

use num_bigint::{BigInt, BigUint};

use super::euclid::gcd;
use super::limbs::from_limbs;
use super::wrapping::{add_multiple, word_inverse};

/// From this many limbs on, `num-bigint` multiplies more quickly than the schoolbook.
const KARATSUBA_LIMBS: usize = 64;

/// The product is kept short by Montgomery's reduction, which adds multiples of the modulus' odd
/// part and divides by powers of two. Neither changes its gcd with that part.
pub(super) struct SharedFactor {
    odd: BigInt,
    odd_limbs: Vec<u64>,
    twos: u64,
    /// Has a limb more than the odd part, since each factor adds at most that part to its bound.
    product: Vec<u64>,
    most_twos: u64,
}

impl SharedFactor {
    pub(super) fn with(modulus: &BigUint) -> Self {
        let twos = modulus.trailing_zeros().unwrap_or(0);
        let odd = modulus >> twos;
        let odd_limbs = odd.to_u64_digits();
        let mut product = vec![0; odd_limbs.len() + 1];
        product[0] = 1;
        Self { odd: odd.into(), odd_limbs, twos, product, most_twos: 0 }
    }

    /// Takes in a number that is not zero.
    pub(super) fn include(&mut self, number: &BigUint) {
        self.most_twos = self.most_twos.max(number.trailing_zeros().unwrap_or(0));
        let (length, added) = (self.product.len(), number.iter_u64_digits().len());
        let mut wide = if length.min(added) >= KARATSUBA_LIMBS {
            (from_limbs(&self.product) * number).to_u64_digits()
        } else {
            let mut wide = vec![0; length + added];
            for (place, limb) in number.iter_u64_digits().enumerate() {
                wide[place + length] =
                    add_multiple(&mut wide[place..][..length], &self.product, limb);
            }
            wide
        };
        wide.resize(length + added, 0);
        let (inverse, mut overflow) = (word_inverse(self.odd_limbs[0]).wrapping_neg(), 0);
        for place in 0..added {
            let (clearing, top) = (wide[place].wrapping_mul(inverse), place + length - 1);
            let carry = add_multiple(&mut wide[place..top], &self.odd_limbs, clearing);
            let sum = wide[top] as u128 + carry as u128 + overflow;
            (wide[top], overflow) = (sum as u64, sum >> 64);
        }
        wide[length + added - 1] += overflow as u64;
        self.product.copy_from_slice(&wide[added..]);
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
