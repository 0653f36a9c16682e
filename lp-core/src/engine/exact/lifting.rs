//! Solving a square system exactly by p-adic lifting (Dixon).
//!
//! One factorisation modulo a prime gives the solution digit by digit in base p. A first pass
//! goes on until the common denominator shows. A second, with the right side multiplied by it,
//! has a whole solution: it ends when the residual is exactly zero, which proves the result.

use num_bigint::{BigInt, BigUint};
use num_integer::Integer;
use num_traits::{One, Signed, ToPrimitive, Zero};

use super::modular::{ModularSolver, Modulus};
use crate::engine::random::Random;
use crate::engine::sparse::{Lists, factorize};
use crate::engine::{Budget, Limit};
use crate::number::{Rational, gcd, hidden_denominator};

/// The denominator of a random sum of the unknowns often lacks a small prime of theirs.
const SMALL_PRIMES: u64 = 256 * 243 * 625 * 49 * 11 * 13 * 17 * 19 * 23 * 29 * 31;

/// Numbers related to the prime can feign a denominator. So every time this many guesses have not
/// sufficed they are dropped, and from then on a guess must be so evident that, with enough digits,
/// only the true one can be.
const PLAUSIBLE_GUESSES: usize = 4;

/// The place at which to look for a denominator next, and how many have been guessed.
struct Looks {
    next: usize,
    guesses: usize,
}

/// Equations and unknowns that got no pivot.
#[derive(Default)]
pub(super) struct Singular {
    pub(super) equations: Vec<usize>,
    pub(super) unknowns: Vec<usize>,
}

pub(super) struct Lifter {
    modulus: Modulus,
    solver: ModularSolver,
    /// What makes each equation's coefficients whole.
    scales: Vec<Rational>,
    /// Each coefficient if it fits a word, otherwise its lowest digit.
    words: Lists<i64>,
    higher_digits: Vec<HigherDigit>,
}

/// A digit, above the lowest, of a long coefficient. The right side counts as one more unknown.
#[derive(Clone, Copy)]
struct HigherDigit {
    equation: usize,
    unknown: usize,
    place: usize,
    value: i64,
}

/// The digits of a solution, place by place, with the digit of the right side's multiplier last.
struct Expansion {
    digits: Vec<i64>,
    width: usize,
}

impl Lifter {
    pub(super) fn new(
        equations: &Lists<&Rational>,
        unknowns: usize,
        modulus: Modulus,
        budget: &Budget,
    ) -> Result<Result<Self, Singular>, Limit> {
        let new_lists = || Lists::with_capacity(equations.len(), equations.entries().len());
        let (mut words, mut residues, mut higher_digits) = (new_lists(), new_lists(), Vec::new());
        let mut scales = Vec::with_capacity(equations.len());
        for equation in 0..equations.len() {
            let scale = Rational::common_denominator(
                equations.get(equation).iter().map(|entry| entry.value),
            );
            for entry in equations.get(equation) {
                let word = split(
                    &entry.value.times_multiple_of_denominator(&scale),
                    (equation, entry.index),
                    modulus,
                    &mut higher_digits,
                );
                words.push(entry.index, word);
                if word % modulus.prime != 0 {
                    residues.push(entry.index, modulus.balance(word % modulus.prime));
                }
            }
            words.finish_list();
            residues.finish_list();
            scales.push(scale);
        }
        let factors = factorize(&modulus, &residues.transposed(unknowns), equations.len(), budget)?;
        Ok(if factors.spare_rows.is_empty() && factors.spare_columns.is_empty() {
            Ok(Self { modulus, solver: ModularSolver::new(factors), scales, words, higher_digits })
        } else {
            Err(Singular { equations: factors.spare_rows, unknowns: factors.spare_columns })
        })
    }

    /// The numerators of the solution, and their positive common denominator.
    pub(super) fn solve(
        &self,
        mut right_side: Vec<Rational>,
        budget: &Budget,
    ) -> Result<(Vec<Rational>, Rational), Limit> {
        if right_side.iter().all(Rational::is_zero) {
            return Ok((right_side, Rational::ONE));
        }
        right_side.iter_mut().zip(&self.scales).for_each(|(value, scale)| *value *= scale);
        let right_scale = Rational::common_denominator(right_side.iter());
        let (size, mut higher_digits) = (right_side.len(), self.higher_digits.clone());
        let right_words: Vec<i64> = (right_side.iter().enumerate())
            .map(|(equation, value)| {
                split(
                    &-value.times_multiple_of_denominator(&right_scale),
                    (equation, size),
                    self.modulus,
                    &mut higher_digits,
                )
            })
            .collect();

        let (mut multiplier, mut looks) =
            (BigInt::one(), Looks { next: self.first_look(), guesses: 0 });
        let expansion = loop {
            match self.lift(&right_words, &higher_digits, &multiplier, &mut looks, budget)? {
                Ok(expansion) => break expansion,
                Err(_) if looks.guesses.is_multiple_of(PLAUSIBLE_GUESSES) => {
                    multiplier = BigInt::one()
                }
                Err(denominator) => multiplier *= BigInt::from(denominator * SMALL_PRIMES),
            }
        };
        let mut numerators = Vec::with_capacity(size);
        for unknown in 0..size {
            if expansion.places() > 64 {
                budget.poll()?;
            }
            numerators.push(expansion.evaluate(self.modulus, |digits| digits[unknown].into()));
        }
        let unneeded =
            numerators.iter().fold(gcd(&multiplier, &SMALL_PRIMES.into()), |shared, numerator| {
                gcd(&shared, numerator)
            });
        let numerators = numerators.into_iter().map(|numerator| (numerator / &unneeded).into());
        Ok((numerators.collect(), right_scale * Rational::from(multiplier / &unneeded)))
    }

    /// In a small system a look costs more than many digits, so it waits for Hadamard's bound.
    fn first_look(&self) -> usize {
        if self.scales.len() > 32 {
            return 2;
        }
        let bits = |equation: usize| {
            self.words
                .get(equation)
                .iter()
                .fold(1, |all, entry| all | entry.value.unsigned_abs())
                .ilog2() as usize
                + 1
        };
        2 + (0..self.scales.len()).map(bits).sum::<usize>() / 31
    }

    /// The whole solution for `multiplier` times the right side, or a denominator that it has.
    fn lift(
        &self,
        right_words: &[i64],
        higher_digits: &[HigherDigit],
        multiplier: &BigInt,
        looks: &mut Looks,
        budget: &Budget,
    ) -> Result<Result<Expansion, BigUint>, Limit> {
        let (size, modulus) = (right_words.len(), &self.modulus);
        let multiplier = digits_of(multiplier, self.modulus);
        let reach = higher_digits.iter().map(|digit| digit.place).max().unwrap_or(0);
        let mut expansion = Expansion {
            digits: Vec::with_capacity((size + 1) * (looks.next + 4)),
            width: size + 1,
        };
        let (mut residual, mut residues, mut work) =
            (vec![0_i128; size], vec![0; size], vec![0; size]);
        let mut zero_places = 0;
        for place in 0.. {
            if place >= multiplier.len()
                && zero_places >= reach
                && residual.iter().all(|&rest| rest == 0)
            {
                break;
            }
            budget.poll()?;
            if place >= looks.next {
                looks.next = place + place / 4 + 1;
                if let Some(denominator) =
                    expansion.denominator(self.modulus, looks.guesses >= PLAUSIBLE_GUESSES)
                {
                    (looks.next, looks.guesses) = (looks.next + 2, looks.guesses + 1);
                    return Ok(Err(denominator));
                }
            }

            let multiplier_digit = multiplier.get(place).copied().unwrap_or(0);
            for ((rest, residue), &word) in residual.iter_mut().zip(&mut residues).zip(right_words)
            {
                *rest -= word as i128 * multiplier_digit as i128;
                *residue = modulus.reduce(*rest);
            }
            for digit in higher_digits.iter().filter(|digit| digit.place <= place) {
                let product = digit.value as i128
                    * expansion.digits[(place - digit.place) * (size + 1) + digit.unknown] as i128;
                residual[digit.equation] = residual[digit.equation].wrapping_sub(product);
                residues[digit.equation] =
                    modulus.balance(residues[digit.equation] - modulus.reduce(product));
            }

            expansion.digits.resize((place + 1) * (size + 1), multiplier_digit);
            let digits = &mut expansion.digits[place * (size + 1)..];
            // Residues and matrix are both short of a factor 2⁶⁴, so the digits come out plain.
            self.solver.solve(modulus, &residues, &mut work, digits);
            for (equation, rest) in residual.iter_mut().enumerate() {
                let mut multiple = *rest;
                for entry in self.words.get(equation) {
                    multiple =
                        multiple.wrapping_sub(entry.value as i128 * digits[entry.index] as i128);
                }
                *rest = modulus.divide_multiple(multiple);
            }
            zero_places = if digits.iter().all(|&digit| digit == 0) { zero_places + 1 } else { 0 };
        }
        Ok(Ok(expansion))
    }
}

impl Expansion {
    fn places(&self) -> usize {
        self.digits.len() / self.width
    }

    fn evaluate(&self, modulus: Modulus, digit_at_place: impl Fn(&[i64]) -> i128) -> BigInt {
        let mut value = BigInt::zero();
        for digits in self.digits.chunks_exact(self.width).rev() {
            value *= modulus.prime;
            value += digit_at_place(digits);
        }
        value
    }

    /// The denominator of a random sum of the unknowns, if enough digits are known to see it.
    fn denominator(&self, modulus: Modulus, is_wary: bool) -> Option<BigUint> {
        let mut random = Random::new(self.digits.len() as u64);
        let weights: Vec<i64> = (1..self.width).map(|_| (random.word() >> 52) as i64 + 1).collect();
        let sum = self.evaluate(modulus, |digits| {
            digits
                .iter()
                .zip(&weights)
                .map(|(&digit, &weight)| digit as i128 * weight as i128)
                .sum()
        });
        let power = BigUint::from(modulus.prime as u64).pow(self.places() as u32);
        let telling_bits = 30 + power.bits() / if is_wary { 2 } else { 64 };
        hidden_denominator(&(sum.magnitude() % &power), &power, telling_bits)
            .filter(|guess| !(guess % modulus.prime as u64).is_zero())
    }
}

/// Returns a whole number if it fits a word; otherwise its lowest digit, and files the others.
#[inline]
fn split(
    whole: &Rational,
    (equation, unknown): (usize, usize),
    modulus: Modulus,
    higher_digits: &mut Vec<HigherDigit>,
) -> i64 {
    if let Some((word, _)) = whole.as_small() {
        return word;
    }
    let digits = digits_of(whole.as_big().numer(), modulus);
    higher_digits.extend(digits.iter().enumerate().skip(1).map(|(place, &value)| HigherDigit {
        equation,
        unknown,
        place,
        value,
    }));
    digits[0]
}

/// The digits in base p from the lowest on, each with the number's sign.
fn digits_of(number: &BigInt, modulus: Modulus) -> Vec<i64> {
    let (mut rest, base, mut digits) =
        (number.magnitude().clone(), BigUint::from(modulus.prime as u64), Vec::new());
    while !rest.is_zero() {
        let (quotient, digit) = rest.div_rem(&base);
        let digit = digit.to_i64().expect("a digit is below the prime");
        digits.push(if number.is_negative() { -digit } else { digit });
        rest = quotient;
    }
    digits
}
