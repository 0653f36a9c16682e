//! Solving a square system exactly by p-adic lifting (Dixon).
//!
//! One factorisation modulo a prime gives the solution digit by digit in base p. A first pass
//! goes on until the common denominator shows. A second, with the right side multiplied by it,
//! has a whole solution: it ends when the residual is exactly zero, which proves the result.

use num_bigint::BigInt;
use num_traits::One;

use super::digits::{Expansion, HigherDigit, digits_of, split};
use super::modular::{ModularSolver, Modulus};
use crate::engine::sparse::{Lists, factorize};
use crate::engine::{Budget, Limit};
use crate::number::{Accumulator, Rational, ScaledVector, gcd};

/// The denominator of a random sum of the unknowns often lacks a small prime of theirs.
const SMALL_PRIMES: u64 = 256 * 243 * 625 * 49 * 11 * 13 * 17 * 19 * 23 * 29 * 31;

/// Numbers related to the prime can feign a denominator. So every time this many guesses have not
/// sufficed they are dropped, and from then on a guess must be so evident that, with enough digits,
/// only the true one can be.
const PLAUSIBLE_GUESSES: usize = 4;

/// Up to this many unknowns, a gcd or a look for the denominator costs more than many digits.
const SMALL_SYSTEM: usize = 32;

/// A look costs a gcd, so the next waits until the expansion has grown by one part in this many.
const LOOK_SPACING: usize = 4;

/// Coefficients up to this length keep the residual within a double word, however many there are.
const SHORT_COEFFICIENT_BITS: u32 = 96;

/// Equations and unknowns that got no pivot.
#[derive(Default)]
pub(super) struct Singular {
    pub(super) equations: Vec<usize>,
    pub(super) unknowns: Vec<usize>,
}

/// A regular matrix of whole numbers, ready for any right side.
pub(super) struct Lifter {
    modulus: Modulus,
    solver: ModularSolver,
    /// The two words of each short coefficient, and the lowest digit of each long one.
    low_words: Lists<i64>,
    high_words: Lists<i64>,
    higher_digits: Vec<HigherDigit>,
    /// Roughly the length of the determinant, by Hadamard's bound.
    determinant_bits: usize,
}

/// A right side, negated, as the coefficients of one more unknown.
struct RightSide {
    words: Vec<i64>,
    /// Its own and the matrix's.
    higher_digits: Vec<HigherDigit>,
}

/// How a pass ended.
enum Pass {
    Whole(Expansion),
    Denominator(BigInt),
    OutOfPlaces,
}

/// When a pass looks for a denominator, and when it gives up.
struct Looks {
    next: usize,
    last: usize,
    guesses: usize,
}

impl Lifter {
    /// Prepares the equations, each multiplied by its scale, which must make it whole.
    pub(super) fn new(
        equations: &Lists<&Rational>,
        scales: &[Rational],
        unknowns: usize,
        modulus: Modulus,
        budget: &Budget,
    ) -> Result<Result<Self, Singular>, Limit> {
        let (size, entries) = (equations.len(), equations.entries().len());
        let (mut low_words, mut high_words) =
            (Lists::with_capacity(size, entries), Lists::with_capacity(size, 0));
        let mut residues = Lists::with_capacity(size, entries);
        let (mut higher_digits, mut determinant_bits) = (Vec::new(), 0);
        for (equation, scale) in scales.iter().enumerate() {
            let mut all_bits = 1;
            for entry in equations.get(equation) {
                let place = (equation, entry.index);
                let short = split(
                    entry.value,
                    scale,
                    SHORT_COEFFICIENT_BITS,
                    place,
                    modulus,
                    &mut higher_digits,
                );
                all_bits |= short.unsigned_abs();
                let (low, high) = (short as i64, ((short - short as i64 as i128) >> 64) as i64);
                low_words.push(entry.index, low);
                if high != 0 {
                    high_words.push(entry.index, high);
                }
                let residue = modulus.residue(short);
                if residue != 0 {
                    residues.push(entry.index, residue);
                }
            }
            low_words.finish_list();
            high_words.finish_list();
            residues.finish_list();
            determinant_bits += all_bits.ilog2() as usize + 1;
        }
        // The equations stand as columns, so these are the factors of the transpose.
        let factors = factorize(&modulus, &residues, unknowns, budget)?;
        if !factors.spare_rows.is_empty() || !factors.spare_columns.is_empty() {
            return Ok(Err(Singular {
                equations: factors.spare_columns,
                unknowns: factors.spare_rows,
            }));
        }
        let solver = ModularSolver::of_transpose(factors, &modulus);
        Ok(Ok(Self { modulus, solver, low_words, high_words, higher_digits, determinant_bits }))
    }

    pub(super) fn transposed(&self) -> Self {
        let mut higher_digits = self.higher_digits.clone();
        for digit in &mut higher_digits {
            (digit.equation, digit.unknown) = (digit.unknown, digit.equation);
        }
        let size = self.low_words.len();
        Self {
            solver: self.solver.transposed(),
            low_words: self.low_words.transposed(size),
            high_words: self.high_words.transposed(size),
            higher_digits,
            ..*self
        }
    }

    /// The solution, in whole numerators.
    ///
    /// The denominators for all right sides, and those of the transpose, divide one determinant.
    /// So `known` keeps the longest so far (one at first), which mostly saves the first pass.
    pub(super) fn solve(
        &self,
        mut values: Vec<Rational>,
        known: &mut BigInt,
        budget: &Budget,
    ) -> Result<ScaledVector, Limit> {
        let (size, mut scale) = (values.len(), Rational::common_denominator(values.iter()));
        if values.iter().all(Rational::is_zero) {
            return Ok(ScaledVector { numerators: values, scale });
        }
        let mut right = RightSide {
            words: Vec::with_capacity(size),
            higher_digits: self.higher_digits.clone(),
        };
        for (equation, value) in values.iter().enumerate() {
            let place = (equation, size);
            let word = split(&-value, &scale, 63, place, self.modulus, &mut right.higher_digits);
            right.words.push(word as i64);
        }

        let (expansion, multiplier) = self.lift_until_whole(&right, known, budget)?;
        let mut unneeded = if size <= SMALL_SYSTEM {
            gcd(&multiplier, &SMALL_PRIMES.into())
        } else {
            multiplier.clone()
        };
        let mut numerators = Vec::with_capacity(size);
        let mut room = Accumulator::with_capacity(expansion.places() + 1);
        for unknown in 0..size {
            if size > SMALL_SYSTEM || expansion.places() > SMALL_SYSTEM {
                budget.poll()?;
            }
            numerators.push(expansion.value(unknown, &mut room));
            unneeded = gcd(&unneeded, &numerators[unknown]);
        }
        while let Some(numerator) = numerators.pop() {
            values[numerators.len()] = (numerator / &unneeded).into();
        }
        scale *= Rational::from(&multiplier / &unneeded);
        if multiplier.bits() > known.bits() {
            *known = multiplier;
        }
        Ok(ScaledVector { numerators: values, scale })
    }

    /// A multiple of the solution that is whole, and the multiplier.
    fn lift_until_whole(
        &self,
        right: &RightSide,
        known: &BigInt,
        budget: &Budget,
    ) -> Result<(Expansion, BigInt), Limit> {
        /// A solution may be far shorter than the known denominator. One part in this many of its
        /// length is spent on finding out.
        const TRIAL_SHARE: usize = 8;
        /// The places by which numerators outgrow their denominator, and a telling quotient.
        const SPARE_PLACES: usize = 4;
        let known_places = known.bits() as usize / Modulus::BITS;
        let is_small = right.words.len() <= SMALL_SYSTEM;
        let mut looks = Looks {
            next: 2 + if is_small { 2 * self.determinant_bits / Modulus::BITS } else { 0 },
            last: if known.is_one() { usize::MAX } else { known_places / TRIAL_SHARE },
            guesses: 0,
        };
        let mut multiplier = BigInt::ONE;
        loop {
            match self.lift(right, &multiplier, &mut looks, budget)? {
                Pass::Whole(expansion) => return Ok((expansion, multiplier)),
                Pass::OutOfPlaces => {
                    multiplier = known.clone();
                    looks.next = known_places + SPARE_PLACES;
                }
                Pass::Denominator(_) if looks.guesses.is_multiple_of(PLAUSIBLE_GUESSES) => {
                    multiplier = BigInt::ONE
                }
                Pass::Denominator(denominator) => multiplier *= denominator * SMALL_PRIMES,
            }
            looks.last = usize::MAX;
        }
    }

    /// Expands the solution for `multiplier` times the right side.
    fn lift(
        &self,
        right: &RightSide,
        multiplier: &BigInt,
        looks: &mut Looks,
        budget: &Budget,
    ) -> Result<Pass, Limit> {
        if looks.last == 0 {
            return Ok(Pass::OutOfPlaces);
        }
        let (size, modulus) = (right.words.len(), &self.modulus);
        let multiplier = digits_of(multiplier, self.modulus);
        let mut reach = 0;
        for digit in &right.higher_digits {
            reach = reach.max(digit.place);
        }
        let mut expansion = Expansion::new(self.modulus, size + 1, looks.next);
        let (mut residual, mut room) = (vec![0_i128; size], vec![0; 2 * size]);
        let (residues, work) = room.split_at_mut(size);
        let (mut place, mut zero_places, mut is_settled) = (0, 0, false);
        while place < multiplier.len() || zero_places < reach || !is_settled {
            budget.poll()?;
            if place >= looks.last {
                return Ok(Pass::OutOfPlaces);
            }
            if place >= looks.next {
                looks.next = place + place / LOOK_SPACING + 1;
                if let Some(denominator) = expansion.denominator(looks.guesses >= PLAUSIBLE_GUESSES)
                {
                    (looks.next, looks.guesses) = (looks.next + 2, looks.guesses + 1);
                    return Ok(Pass::Denominator(denominator));
                }
            }

            let multiplier_digit = if place < multiplier.len() { multiplier[place] } else { 0 };
            for equation in 0..size {
                residual[equation] -= right.words[equation] as i128 * multiplier_digit as i128;
                residues[equation] = modulus.reduce(residual[equation]);
            }
            for digit in &right.higher_digits {
                if digit.place <= place {
                    let earlier = expansion.digit(place - digit.place, digit.unknown);
                    let product = digit.value as i128 * earlier as i128;
                    residual[digit.equation] = residual[digit.equation].wrapping_sub(product);
                    residues[digit.equation] =
                        modulus.balance(residues[digit.equation] - modulus.reduce(product));
                }
            }

            let digits = expansion.next_place(multiplier_digit);
            // Residues and matrix are both short of a factor 2⁶⁴, so the digits come out plain.
            self.solver.solve(modulus, residues, work, digits);
            is_settled = self.carry(&mut residual, digits);
            let mut all_digits = 0;
            for &digit in &*digits {
                all_digits |= digit;
            }
            zero_places = if all_digits == 0 { zero_places + 1 } else { 0 };
            place += 1;
        }
        Ok(Pass::Whole(expansion))
    }

    /// Takes one place of the solution off the residual, and tells whether that is now zero.
    fn carry(&self, residual: &mut [i128], digits: &[i64]) -> bool {
        let mut all_bits = 0;
        for (equation, rest) in residual.iter_mut().enumerate() {
            let (mut multiple, mut high) = (*rest, 0_i64);
            for entry in self.low_words.get(equation) {
                multiple = multiple.wrapping_sub(entry.value as i128 * digits[entry.index] as i128);
            }
            for entry in self.high_words.get(equation) {
                high = high.wrapping_add(entry.value.wrapping_mul(digits[entry.index]));
            }
            *rest = self.modulus.divide_multiple(multiple.wrapping_sub((high as i128) << 64));
            all_bits |= *rest;
        }
        all_bits == 0
    }
}
