//! Arithmetic and triangular solves modulo a prime just below 2⁶².

use crate::engine::sparse::{Entry, Factors, Field, Lists, Pivot};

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
    /// The length of a digit.
    pub(super) const BITS: usize = 62;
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
        let mut candidate = self.prime - 2;
        while !is_prime(candidate as u128) {
            candidate -= 2;
        }
        Self::new(candidate)
    }

    #[inline]
    pub(super) fn residue(&self, value: i128) -> i64 {
        let is_near = value.unsigned_abs() < self.prime as u128;
        self.balance(if is_near { value } else { value % self.prime as i128 } as i64)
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
    fn minus_dot(&self, mut from: i64, mut entries: &[Entry<i64>], vector: &[i64]) -> i64 {
        /// So many products stay within what `reduce` takes.
        const RUN: usize = 16;
        while !entries.is_empty() {
            let (run, rest) = entries.split_at(entries.len().min(RUN));
            let mut sum = 0;
            for entry in run {
                sum += entry.value as i128 * vector[entry.index] as i128;
            }
            from = self.balance(from - self.reduce(sum));
            entries = rest;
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
    let twos = (candidate - 1).trailing_zeros();
    let odd = (candidate - 1) >> twos;
    for &base in &[2_u64, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37] {
        let mut power = 1;
        for bit in (0..64_usize).rev() {
            power = power * power % candidate;
            if odd >> bit & 1 == 1 {
                power = power * u128::from(base) % candidate;
            }
        }
        let mut passes = power == 1;
        for _ in 0..twos {
            passes |= power == candidate - 1;
            power = power * power % candidate;
        }
        if !passes {
            return false;
        }
    }
    true
}

/// A regular matrix as a diagonal between two triangles with ones on theirs, listed by row so that
/// each unknown is one inner product.
pub(super) struct ModularSolver {
    pivots: Vec<Pivot<i64>>,
    lower: Lists<i64>,
    upper: Lists<i64>,
}

impl ModularSolver {
    /// The solver of the matrix whose transpose has these factors.
    pub(super) fn of_transpose(mut factors: Factors<i64>, modulus: &Modulus) -> Self {
        factors.renumber();
        let Factors { mut pivots, lower, mut upper, .. } = factors;
        for (step, pivot) in pivots.iter().enumerate() {
            for entry in upper.get_mut(step) {
                entry.value = modulus.product(entry.value, pivot.inverse);
            }
        }
        transpose(&mut pivots);
        Self { lower: upper.transposed(pivots.len()), upper: lower, pivots }
    }

    pub(super) fn transposed(&self) -> Self {
        let (size, mut pivots) = (self.pivots.len(), self.pivots.clone());
        transpose(&mut pivots);
        Self { pivots, lower: self.upper.transposed(size), upper: self.lower.transposed(size) }
    }

    pub(super) fn solve(
        &self,
        modulus: &Modulus,
        right_side: &[i64],
        work: &mut [i64],
        solution: &mut [i64],
    ) {
        for (step, pivot) in self.pivots.iter().enumerate() {
            work[step] = modulus.minus_dot(right_side[pivot.row], self.lower.get(step), work);
        }
        for step in (0..self.pivots.len()).rev() {
            let pivot = &self.pivots[step];
            let divided = modulus.product(work[step], pivot.inverse);
            work[step] = modulus.minus_dot(divided, self.upper.get(step), work);
            solution[pivot.column] = work[step];
        }
    }
}

fn transpose(pivots: &mut [Pivot<i64>]) {
    for pivot in pivots {
        (pivot.row, pivot.column) = (pivot.column, pivot.row);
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
