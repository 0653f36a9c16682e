//! Vectors of fractions over one long denominator, and bringing them to lowest terms.

use std::mem::take;

use num_bigint::{BigInt, BigUint};
use num_traits::One;

use super::Rational;
use super::euclid::{gcd, lcm};
use super::limbs::leading_bits;
use super::shared_factor::SharedFactor;

/// A vector stored as `numerators / scale`, where the numerators have small denominators.
///
/// The coordinates of a vertex share one long denominator. With it taken out, a product with a
/// model's short coefficients takes time linear in the length of the numbers.
#[derive(Clone)]
pub(crate) struct ScaledVector {
    pub(crate) numerators: Vec<Rational>,
    /// Positive.
    pub(crate) scale: Rational,
}

impl ScaledVector {
    pub(crate) fn new(values: &[Rational]) -> Self {
        // Unrelated denominators must not pile up into a scale that dwarfs every value.
        let mut most_bits = 0;
        for value in values {
            if value.as_small().is_none() {
                most_bits = most_bits.max(2 * value.as_big().denom().bits());
            }
        }
        let mut scale = BigInt::one();
        for value in values {
            if value.as_small().is_none() && scale.bits() <= most_bits {
                scale = lcm(&scale, value.as_big().denom());
            }
        }
        let mut vector = Self { numerators: values.to_vec(), scale: Rational::ONE };
        vector.expand(&scale.into());
        vector
    }

    pub(crate) fn value(&self, index: usize) -> Rational {
        &self.numerators[index] / &self.scale
    }

    /// Multiplies the numerators and the scale alike.
    pub(crate) fn expand(&mut self, factor: &Rational) {
        if *factor != Rational::ONE {
            for numerator in &mut self.numerators {
                if !numerator.is_zero() {
                    *numerator *= factor;
                }
            }
            self.scale *= factor;
        }
    }

    /// The values in lowest terms. Between long steps it calls `poll`, whose error ends the work.
    ///
    /// Long numerators seldom share much with the scale. One gcd with the product of a batch then
    /// finds all that any of them shares, and a product costs less than a gcd.
    pub(crate) fn into_values<E>(
        self,
        poll: &dyn Fn() -> Result<(), E>,
    ) -> Result<Vec<Rational>, E> {
        /// Enough that the one gcd hardly counts, and few enough that a failure wastes little.
        const BATCH: usize = 32;
        let Self { numerators: mut values, scale } = self;
        if scale.as_small().is_some() || !scale.is_integer() {
            let inverse = scale.reciprocal();
            for value in &mut values {
                *value *= &inverse;
            }
            return Ok(values);
        }
        let scale = scale.as_big();
        let scale = scale.numer();
        let mut shared_factor = SharedFactor::with(scale.magnitude());
        let mut batch = Vec::with_capacity(BATCH);
        let (mut end, mut pause, mut next_pause) = (0, 0_usize, BATCH);
        while end < values.len() {
            batch.clear();
            while end < values.len() && batch.len() < BATCH {
                if !values[end].is_zero() {
                    poll()?;
                    let value = values[end].as_big();
                    let numerator = value.numer().magnitude();
                    if pause > 0 || seems_simple(numerator, scale.magnitude()) {
                        pause = pause.saturating_sub(1);
                        values[end] = quotient(take(&mut values[end]), scale, scale);
                    } else {
                        shared_factor.include(numerator);
                        batch.push(end);
                    }
                }
                end += 1;
            }
            let shared = shared_factor.take();
            // After each batch that shares much, more values are reduced one by one.
            if 2 * shared.bits() > scale.bits() {
                (pause, next_pause) = (next_pause, 4 * next_pause);
            }
            for &index in &batch {
                poll()?;
                values[index] = quotient(take(&mut values[index]), scale, &shared);
            }
        }
        Ok(values)
    }
}

/// Whether a quotient looks like a short fraction, as that of a variable at a bound is. Nearly all
/// of it cancels then, which a gcd finds at once but which would spoil a batch.
fn seems_simple(top: &BigUint, bottom: &BigUint) -> bool {
    /// Euclid's algorithm meets a quotient this long at such a fraction, and seldom by chance.
    const TELLING_BITS: u32 = 16;
    let (mut large, mut small) =
        ((leading_bits(top) >> 64) as u64, (leading_bits(bottom) >> 64) as u64);
    while small >> (32 + TELLING_BITS / 2) != 0 {
        (large, small) = (small, large % small);
        if large >> TELLING_BITS > small {
            return true;
        }
    }
    false
}

/// `value / scale`, where whatever cancels is known to divide `shared`.
fn quotient(value: Rational, scale: &BigInt, shared: &BigInt) -> Rational {
    let (mut numerator, rest) = value.into_big().into_raw();
    let (cancelled, mut denominator) = (gcd(&numerator, shared), scale.clone());
    if !cancelled.is_one() {
        (numerator, denominator) = (numerator / &cancelled, denominator / &cancelled);
    }
    Rational::from_reduced(numerator, if rest.is_one() { denominator } else { denominator * rest })
}

#[cfg(test)]
mod tests {
    use num_rational::BigRational;
    use proptest::prelude::*;
    use proptest::test_runner::RngSeed;

    use super::*;
    use crate::number::ProductSum;
    use crate::number::limbs::from_limbs;

    fn number(most_limbs: usize) -> impl Strategy<Value = BigInt> {
        let limb = prop_oneof![4 => any::<u64>(), 1 => Just(0), 1 => Just(u64::MAX), 2 => 0..9_u64];
        (prop::collection::vec(limb, 0..=most_limbs), prop_oneof![Just(1), Just(-1)])
            .prop_map(|(limbs, sign)| BigInt::from(from_limbs(&limbs)) * sign)
    }

    fn positive(most_limbs: usize) -> impl Strategy<Value = BigInt> {
        number(most_limbs).prop_map(|number| BigInt::from(number.magnitude() + 1_u8))
    }

    fn fraction(top: usize, bottom: usize) -> impl Strategy<Value = BigRational> {
        (number(top), positive(bottom)).prop_map(|(top, bottom)| BigRational::new(top, bottom))
    }

    proptest! {
        #![proptest_config(ProptestConfig { cases: 150, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Default::default() })]

        #[test]
        fn values_come_out_in_lowest_terms(
            values in prop::collection::vec((fraction(4, 1), 0..30_u8), 0..80),
            own in positive(3),
            shared in positive(3),
        ) {
            let scale = own * &shared;
            let values: Vec<BigRational> = values
                .into_iter()
                .map(|(value, draw)| match draw { 0 => value * &shared, 1..4 => BigRational::new(&scale * draw, 6.into()), _ => value })
                .collect();
            let numerators = values.iter().map(Rational::from).collect();
            let vector = ScaledVector { numerators, scale: scale.clone().into() };
            for (found, value) in vector.into_values::<()>(&|| Ok(())).unwrap().iter().zip(values) {
                prop_assert_eq!(found.to_string(), (value / &scale).to_string());
            }
        }

        #[test]
        fn a_shared_factor_is_found_among_long_numbers(own in positive(90), shared in positive(9), others in prop::collection::vec(positive(90), 1..4)) {
            let (modulus, mut product) = (own * &shared, BigInt::one());
            let mut found = SharedFactor::with(modulus.magnitude());
            for number in others.iter().map(|other| other * &shared) {
                found.include(number.magnitude());
                product *= number;
            }
            let odd_part = |number: BigInt| &number >> number.trailing_zeros().unwrap();
            prop_assert_eq!(odd_part(found.take()), odd_part(gcd(&product, &modulus)));
        }

        #[test]
        fn a_sum_of_decimals_agrees_with_big_rational(
            terms in prop::collection::vec((any::<i32>(), 0..20_u32, 0..20_u32, prop_oneof![9 => Just(1), 1 => Just(3)], number(4)), 0..8),
        ) {
            let (mut sum, mut expected) = (ProductSum::ZERO, BigRational::default());
            for (top, twos, fives, other, long) in terms {
                let bottom = (BigInt::from(5).pow(fives) << twos) * other;
                let (left, right) = (BigRational::new(top.into(), bottom), BigRational::from(long));
                sum.add_product(&(&left).into(), &(&right).into());
                expected += left * right;
                prop_assert_eq!(sum.clone().total().to_string(), expected.to_string());
            }
        }

        #[test]
        fn a_sum_of_products_agrees_with_big_rational(
            terms in prop::collection::vec((fraction(2, 1), prop_oneof![4 => fraction(5, 0), 1 => fraction(3, 3)]), 0..8),
        ) {
            let (mut sum, mut expected) = (ProductSum::ZERO, BigRational::default());
            for (left, right) in terms {
                let (x, y) = (Rational::from(&left), Rational::from(&right));
                prop_assert_eq!(sum.cmp_product(&y, &x), expected.cmp(&(&left * &right)));
                sum.add_product(&x, &y);
                expected += left * right;
                prop_assert!(sum.cmp_product(&Rational::ONE, &(&expected).into()).is_eq());
                prop_assert_eq!(sum.clone().total().to_string(), expected.to_string());
            }
        }
    }
}
