//! Arithmetic and triangular solves modulo a prime just below 2⁶².

use crate::engine::sparse::{Entry, Factors, Field, Lists};

/// Residues lie between `-prime / 2` and `prime / 2`. Products are Montgomery's: divided by 2⁶⁴.
#[derive(Clone, Copy)]
pub(super) struct Modulus {
    pub(super) prime: i64,
    /// The prime's inverse modulo 2¹²⁸.
    inverse: i128,
    /// 2¹⁹² modulo the prime.
    radix_cubed: i64,
}

impl Modulus {
    pub(super) const FIRST: Self = Self::new((1 << 62) - 57);

    const fn new(prime: i64) -> Self {
        let wide = prime as i128;
        let (mut inverse, mut correct_bits) = (wide, 3);
        while correct_bits < 128 {
            inverse = inverse.wrapping_mul(2_i128.wrapping_sub(wide.wrapping_mul(inverse)));
            correct_bits *= 2;
        }
        let radix = (1 << 64) % wide;
        Self { prime, inverse, radix_cubed: (radix * radix % wide * radix % wide) as i64 }
    }

    /// The next smaller prime, for a matrix whose determinant this one divides.
    pub(super) fn next(self) -> Self {
        Self::new(
            (1..self.prime)
                .rev()
                .find(|&candidate| is_prime(candidate as u128))
                .expect("there are smaller primes"),
        )
    }

    /// `value / 2⁶⁴`, for a value up to `prime * 2⁶⁴` in size.
    #[inline(always)]
    pub(super) fn reduce(&self, value: i128) -> i64 {
        let multiple =
            (value as i64).wrapping_mul(self.inverse as i64) as i128 * self.prime as i128;
        self.balance(((value >> 64) - (multiple >> 64)) as i64)
    }

    /// The residue of a value up to one and a half times the prime in size.
    #[inline(always)]
    pub(super) fn balance(&self, value: i64) -> i64 {
        let half = self.prime >> 1;
        value - (self.prime & (half - value) >> 63) + (self.prime & (value + half) >> 63)
    }

    /// The quotient of a multiple of the prime. It is right even if the multiple has wrapped around.
    #[inline]
    pub(super) fn divide_multiple(&self, multiple: i128) -> i128 {
        multiple.wrapping_mul(self.inverse)
    }

    #[inline(always)]
    fn minus_dot(&self, mut from: i64, entries: &[Entry<i64>], vector: &[i64]) -> i64 {
        // Sixteen products stay within what `reduce` takes.
        for chunk in entries.chunks(16) {
            let mut sum = 0;
            for entry in chunk {
                sum += entry.value as i128 * vector[entry.index] as i128;
            }
            from = self.balance(from - self.reduce(sum));
        }
        from
    }
}

impl Field for Modulus {
    type Element = i64;

    #[inline]
    fn size(&self, element: i64) -> f64 {
        if element == 0 { 0.0 } else { 1.0 }
    }

    #[inline]
    fn is_zero(&self, element: i64) -> bool {
        element == 0
    }

    fn inverse(&self, element: i64) -> i64 {
        let (mut large, mut small) = (self.prime as u64, element.unsigned_abs());
        let (mut earlier, mut later) = (0, element.signum());
        while small > 1 {
            (earlier, later) = (later, earlier - (large / small) as i64 * later);
            (large, small) = (small, large % small);
        }
        self.product(later, self.radix_cubed)
    }

    #[inline(always)]
    fn product(&self, left: i64, right: i64) -> i64 {
        self.reduce(left as i128 * right as i128)
    }

    #[inline(always)]
    fn minus_product(&self, from: i64, left: i64, right: i64) -> i64 {
        self.balance(from - self.product(left, right))
    }
}

/// Miller and Rabin's test, with bases that settle every number below 2⁶⁴.
fn is_prime(candidate: u128) -> bool {
    let power = |base: u128, exponent: u128| {
        (0..64).rev().fold(1, |result, bit| {
            result * result % candidate * if exponent >> bit & 1 == 1 { base } else { 1 }
                % candidate
        })
    };
    let twos = (candidate - 1).trailing_zeros();
    let odd = (candidate - 1) >> twos;
    [2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37].into_iter().all(|base| {
        power(base, odd) == 1
            || (0..twos).any(|doublings| power(base, odd << doublings) == candidate - 1)
    })
}

/// The factors of a regular matrix, arranged so that each unknown is one inner product.
pub(super) struct ModularSolver {
    factors: Factors<i64>,
    lower_by_row: Lists<i64>,
}

impl ModularSolver {
    pub(super) fn new(mut factors: Factors<i64>) -> Self {
        factors.renumber();
        Self { lower_by_row: factors.lower.transposed(factors.pivots.len()), factors }
    }

    pub(super) fn solve(
        &self,
        modulus: &Modulus,
        right_side: &[i64],
        work: &mut [i64],
        solution: &mut [i64],
    ) {
        for (step, pivot) in self.factors.pivots.iter().enumerate() {
            work[step] =
                modulus.minus_dot(right_side[pivot.row], self.lower_by_row.get(step), work);
        }
        for (step, pivot) in self.factors.pivots.iter().enumerate().rev() {
            work[step] = modulus.product(
                modulus.minus_dot(work[step], self.factors.upper.get(step), work),
                pivot.inverse,
            );
            solution[pivot.column] = work[step];
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_moduli_are_the_largest_primes_below_two_to_the_62() {
        let moduli = std::iter::successors(Some(Modulus::new((1 << 62) + 1)), |modulus| {
            Some(modulus.next())
        });
        let gaps: Vec<i64> =
            moduli.skip(1).take(4).map(|modulus| (1 << 62) - modulus.prime).collect();
        assert_eq!(gaps, [57, 87, 117, 143]);
        assert_eq!(Modulus::FIRST.prime, (1 << 62) - 57);
    }
}
