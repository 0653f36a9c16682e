//! Euclid's algorithm in Lehmer's form, for greatest common divisors and for recovering a
//! fraction from its residue.
//!
//! `num-bigint` finds a gcd one bit per pass over the number; this removes about sixty.

use std::mem::swap;

use num_bigint::{BigInt, BigUint};
use num_integer::Integer;
use num_traits::ToPrimitive;

use super::limbs::{from_limbs, times};

/// The greatest common divisor of two words.
#[inline]
pub(crate) fn gcd_word(a: u64, b: u64) -> u64 {
    if a <= 1 || b <= 1 {
        return if a == 0 || b == 0 { a | b } else { 1 };
    }
    // With the twos out first, one division settles the denominators of two decimals.
    let (twos, a, b) = ((a | b).trailing_zeros(), a >> a.trailing_zeros(), b >> b.trailing_zeros());
    let mut small = a.min(b);
    let mut other = a.max(b) % small;
    if other == 0 {
        return small << twos;
    }
    other >>= other.trailing_zeros();
    while small != other {
        let gap = small.abs_diff(other);
        small = small.min(other);
        other = gap >> gap.trailing_zeros();
    }
    small << twos
}

/// The greatest common divisor, which is never negative.
pub(crate) fn gcd(a: &BigInt, b: &BigInt) -> BigInt {
    let (mut large, mut small) = (a.magnitude(), b.magnitude());
    if large < small {
        swap(&mut large, &mut small);
    }
    match small.to_u64() {
        Some(0) => large.clone().into(),
        Some(word) => gcd_with_word(large, word).into(),
        None if large.bits() <= 128 => {
            gcd_wide(large.to_u128().unwrap_or(0), small.to_u128().unwrap_or(0)).into()
        }
        None => {
            let (mut large, mut small) = (large.to_u64_digits(), small.to_u64_digits());
            while small.len() > 1 && large.len() > 2 {
                match Steps::from_leading_bits(&large, &small) {
                    Some(steps) => steps.reduce(&mut large, &mut small),
                    None => {
                        large = (from_limbs(&large) % from_limbs(&small)).to_u64_digits();
                        swap(&mut large, &mut small);
                    }
                }
            }
            match small[..] {
                [] => from_limbs(&large).into(),
                [word] => gcd_with_word(&from_limbs(&large), word).into(),
                _ => gcd_wide(window(&large, 0), window(&small, 0)).into(),
            }
        }
    }
}

/// The greatest common divisor of two double words, the larger first.
fn gcd_wide(mut large: u128, mut small: u128) -> u128 {
    while small >> 64 != 0 {
        (large, small) = match Steps::from_words(large, small) {
            Some(steps) => steps.apply(large, small),
            None => (small, large % small),
        };
    }
    if small == 0 { large } else { gcd_word((large % small) as u64, small as u64).into() }
}

fn gcd_with_word(number: &BigUint, word: u64) -> u64 {
    if word == 1 {
        return 1;
    }
    let (mut limbs, mut rest) = (number.iter_u64_digits(), 0);
    while let Some(limb) = limbs.next_back() {
        rest = ((u128::from(rest) << 64 | u128::from(limb)) % u128::from(word)) as u64;
    }
    gcd_word(rest, word)
}

/// The factors that bring each of two positive numbers to their least common multiple.
#[inline]
pub(crate) fn growths(first: i128, second: i128) -> (i128, i128) {
    if (first | second) >> 63 == 0 {
        let (first, second) = word_growths(first as i64, second as i64);
        return (first as i128, second as i128);
    }
    let quotient = first / second;
    if quotient * second == first {
        return (1, quotient);
    }
    let shared = gcd_wide(first.max(second) as u128, first.min(second) as u128) as i128;
    (second / shared, first / shared)
}

/// As [`growths`], for single words.
#[inline]
pub(super) fn word_growths(first: i64, second: i64) -> (i64, i64) {
    if first % second == 0 {
        return (1, first / second);
    }
    let shared = gcd_word(first as u64, second as u64) as i64;
    (second / shared, first / shared)
}

/// The least common multiple of two positive numbers.
pub(crate) fn lcm(a: &BigInt, b: &BigInt) -> BigInt {
    a * (b / gcd(a, b))
}

/// Guesses the denominator `d` of a fraction `n / d` from its residue modulo `modulus`.
///
/// Where `n * d` is far smaller than the modulus, Euclid's algorithm meets a quotient of
/// `telling_bits` or more at that fraction (Monagan's maximal quotient rule). The caller confirms the guess.
pub(crate) fn hidden_denominator(
    residue: &BigUint,
    modulus: &BigUint,
    telling_bits: u64,
) -> Option<BigUint> {
    let (mut large, mut small) = (modulus.to_u64_digits(), residue.to_u64_digits());
    // The cofactors of the residue alternate in sign, so their magnitudes only add up.
    let (mut earlier, mut later) = (Vec::new(), vec![1]);
    while bit_length(&large) - bit_length(&small) < telling_bits {
        // What remains is too short to hold a telling quotient.
        if bit_length(&small) <= telling_bits + 1 {
            return None;
        }
        if let Some(steps) = Steps::from_leading_bits(&large, &small) {
            steps.reduce(&mut large, &mut small);
            steps.grow(&mut earlier, &mut later);
        } else {
            let (quotient, rest) = from_limbs(&large).div_rem(&from_limbs(&small));
            large = rest.to_u64_digits();
            earlier = (from_limbs(&earlier) + quotient * from_limbs(&later)).to_u64_digits();
            swap(&mut large, &mut small);
            swap(&mut earlier, &mut later);
        }
    }
    match later[..] {
        [] | [1] => None,
        _ => Some(from_limbs(&later)),
    }
}

/// Several steps of Euclid's algorithm as one matrix of magnitudes, whose signs alternate.
#[derive(Clone, Copy)]
struct Steps {
    first: [u64; 2],
    second: [u64; 2],
    odd: bool,
}

impl Steps {
    /// The steps that the leading 128 bits settle, or `None` if a long division is needed.
    fn from_leading_bits(large: &[u64], small: &[u64]) -> Option<Self> {
        let shift = bit_length(large).saturating_sub(128);
        let (a, b) = (window(large, shift), window(small, shift));
        let head = Self::from_words(a, b)?;
        let (a, b) = head.apply(a, b);
        // The windows now carry an error as large as the cofactors; half a word more is only
        // safe while the leading word of what remains lies wholly above that error.
        if a >> 95 == 0 || head.second[1] >> 31 != 0 {
            return Some(head);
        }
        Some(Self::from_words(a, b).map_or(head, |tail| head.then(tail)))
    }

    /// The steps that the leading 62 bits settle, by Jebelean's condition with room for an error
    /// of one unit in either direction.
    fn from_words(a: u128, b: u128) -> Option<Self> {
        let shift = (128 - a.leading_zeros()).saturating_sub(62);
        let (mut a, mut b) = ((a >> shift) as u64, (b >> shift) as u64);
        let (mut first, mut second, mut count) = ([1, 0], [0, 1], 0);
        while b >> 31 != 0 {
            let (quotient, rest) = (a / b, a % b);
            let next = [first[0] + quotient * second[0], first[1] + quotient * second[1]];
            if rest < 4 * next[1] || b - rest < 4 * (next[1] + second[1]) {
                break;
            }
            (a, b, first, second) = (b, rest, second, next);
            count += 1;
        }
        (count > 0).then_some(Self { first, second, odd: count % 2 == 1 })
    }

    fn then(self, later: Self) -> Self {
        let row = |[x, y]: [u64; 2]| {
            [x * self.first[0] + y * self.second[0], x * self.first[1] + y * self.second[1]]
        };
        Self { first: row(later.first), second: row(later.second), odd: self.odd != later.odd }
    }

    fn apply(self, a: u128, b: u128) -> (u128, u128) {
        let row =
            |[x, y]: [u64; 2]| a.wrapping_mul(x.into()).wrapping_sub(b.wrapping_mul(y.into()));
        let (first, second) = (row(self.first), row(self.second));
        if self.odd { (first.wrapping_neg(), second) } else { (first, second.wrapping_neg()) }
    }

    /// Replaces two remainders by the later pair.
    fn reduce(self, large: &mut Vec<u64>, small: &mut Vec<u64>) {
        small.resize(large.len(), 0);
        let (first, second) =
            if self.odd { (self.second, self.first) } else { (self.first, self.second) };
        let (mut large_carry, mut small_carry) = (0_i128, 0_i128);
        for (a, b) in large.iter_mut().zip(small.iter_mut()) {
            large_carry += times(first[0], *a) as i128 - times(first[1], *b) as i128;
            small_carry += times(second[1], *b) as i128 - times(second[0], *a) as i128;
            (*a, *b) = (large_carry as u64, small_carry as u64);
            large_carry >>= 64;
            small_carry >>= 64;
        }
        if self.odd {
            swap(large, small);
        }
        trim(large);
        trim(small);
    }

    /// Replaces the magnitudes of two cofactors by the later pair.
    fn grow(self, earlier: &mut Vec<u64>, later: &mut Vec<u64>) {
        later.push(0);
        earlier.resize(later.len(), 0);
        let (mut earlier_carry, mut later_carry) = (0_u128, 0_u128);
        for (a, b) in earlier.iter_mut().zip(later.iter_mut()) {
            earlier_carry += times(self.first[0], *a) + times(self.first[1], *b);
            later_carry += times(self.second[0], *a) + times(self.second[1], *b);
            (*a, *b) = (earlier_carry as u64, later_carry as u64);
            earlier_carry >>= 64;
            later_carry >>= 64;
        }
        trim(earlier);
        trim(later);
    }
}

fn trim(limbs: &mut Vec<u64>) {
    while limbs.last() == Some(&0) {
        limbs.pop();
    }
}

fn bit_length(limbs: &[u64]) -> u64 {
    limbs.last().map_or(0, |top| 64 * limbs.len() as u64 - u64::from(top.leading_zeros()))
}

/// The 128 bits from bit `shift` upwards.
fn window(limbs: &[u64], shift: u64) -> u128 {
    let limb =
        |offset: usize| u128::from(limbs.get((shift / 64) as usize + offset).copied().unwrap_or(0));
    let low = (limb(1) << 64 | limb(0)) >> (shift % 64);
    low | (limb(2) << 64) << (64 - shift % 64).min(63) << u32::from(shift.is_multiple_of(64))
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use proptest::test_runner::RngSeed;

    use super::*;

    fn number(most_limbs: usize) -> impl Strategy<Value = BigUint> {
        let limb = prop_oneof![4 => any::<u64>(), 1 => Just(0), 1 => Just(u64::MAX), 1 => 0..4_u64];
        prop::collection::vec(limb, 0..=most_limbs).prop_map(|limbs| from_limbs(&limbs))
    }

    proptest! {
        #![proptest_config(ProptestConfig { cases: 3000, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Default::default() })]

        #[test]
        fn gcd_agrees_with_the_binary_algorithm(a in number(7), b in number(7), shared in number(3)) {
            let (a, b) = (BigInt::from(a * &shared), -BigInt::from(b * &shared));
            prop_assert_eq!(gcd(&a, &b), a.gcd(&b));
        }

        #[test]
        fn a_denominator_is_recovered_from_a_residue(n in 1..u128::MAX, d in 2..u128::MAX) {
            let modulus = BigUint::from((1_u64 << 61) - 1).pow(5);
            let (n, d) = (BigUint::from(n), BigUint::from(d));
            let residue = &n * d.modinv(&modulus).unwrap() % &modulus;
            prop_assert_eq!(hidden_denominator(&residue, &modulus, 30), Some(&d / n.gcd(&d)));
        }
    }
}
