//! Long integers as 64-bit limbs, least significant first, for loops that must not allocate.

use std::cmp::Ordering;

use num_bigint::{BigInt, BigUint, Sign};

#[inline(always)]
pub(super) fn times(a: u64, b: u64) -> u128 {
    a as u128 * b as u128
}

pub(super) fn from_limbs(limbs: &[u64]) -> BigUint {
    /// Up to this many limbs are converted on the stack.
    const FEW: usize = 16;
    let (mut on_stack, mut on_heap) = ([0; 2 * FEW], Vec::new());
    let halves = if limbs.len() <= FEW {
        &mut on_stack[..2 * limbs.len()]
    } else {
        on_heap.resize(2 * limbs.len(), 0);
        &mut on_heap[..]
    };
    for place in 0..limbs.len() {
        halves[2 * place] = limbs[place] as u32;
        halves[2 * place + 1] = (limbs[place] >> 32) as u32;
    }
    BigUint::from_slice(halves)
}

/// Negates a number in two's complement.
pub(crate) fn negate(number: &mut [u64]) {
    let mut carry = true;
    for limb in number {
        (*limb, carry) = (!*limb).overflowing_add(u64::from(carry));
    }
}

pub(crate) fn is_negative(number: &[u64]) -> bool {
    (number[number.len() - 1] as i64) < 0
}

/// The value of limbs in two's complement, which are left as its magnitude.
pub(crate) fn take_value(number: &mut [u64]) -> BigInt {
    if !is_negative(number) {
        return from_limbs(number).into();
    }
    negate(number);
    -BigInt::from(from_limbs(number))
}

/// The first 128 bits of a positive number.
pub(super) fn leading_bits(number: &BigUint) -> u128 {
    let mut limbs = number.iter_u64_digits().rev();
    let mut next = || u128::from(limbs.next().unwrap_or(0));
    let (head, third) = (next() << 64 | next(), next());
    let shift = head.leading_zeros();
    head << shift | third >> (64 - shift)
}

/// A signed integer that is changed in place.
#[derive(Default)]
pub(crate) struct Accumulator {
    limbs: Vec<u64>,
    /// The signed limb above the others, which is kept far from overflow.
    top: i64,
}

/// A sum seldom outgrows its first term by more limbs.
const ROOM: usize = 4;

impl Clone for Accumulator {
    fn clone(&self) -> Self {
        let mut limbs = Vec::with_capacity(self.limbs.len() + ROOM);
        limbs.extend_from_slice(&self.limbs);
        Self { limbs, top: self.top }
    }
}

impl Accumulator {
    pub(crate) fn with_capacity(limbs: usize) -> Self {
        Self { limbs: Vec::with_capacity(limbs), top: 0 }
    }

    /// Becomes `self * factor + addend`, for a positive factor.
    pub(crate) fn multiply_and_add(&mut self, factor: i64, addend: i128) {
        if self.limbs.is_empty() {
            return self.set_top(self.top as i128 * factor as i128 + addend);
        }
        let mut carry = addend as u64;
        for limb in &mut self.limbs {
            let sum = times(*limb, factor as u64) + carry as u128;
            (*limb, carry) = (sum as u64, (sum >> 64) as u64);
        }
        self.set_top(self.top as i128 * factor as i128 + carry as i128);
        self.carry_from(1, addend >> 64);
    }

    /// Adds `number * factor`.
    #[inline]
    pub(super) fn add_multiple(&mut self, number: &BigInt, factor: i128) {
        let (is_negative, size) =
            ((number.sign() == Sign::Minus) != (factor < 0), factor.unsigned_abs());
        self.add_shifted(number.magnitude(), size as u64, is_negative, 0);
        if size >> 64 != 0 {
            self.add_shifted(number.magnitude(), (size >> 64) as u64, is_negative, 1);
        }
    }

    #[inline(always)]
    fn add_shifted(&mut self, number: &BigUint, factor: u64, is_negative: bool, shift: usize) {
        let digits = number.iter_u64_digits();
        let end = shift + digits.len();
        if self.limbs.len() < end {
            self.lengthen(end);
        }
        // Signs come at random, so there is no branch: minus a number is its complement plus one,
        // less a unit of the limb above it.
        let complement = (is_negative as u64).wrapping_neg();
        let mut carry = factor & complement;
        for (limb, digit) in self.limbs[shift..end].iter_mut().zip(digits) {
            let sum = times(digit ^ complement, factor) + *limb as u128 + carry as u128;
            (*limb, carry) = (sum as u64, (sum >> 64) as u64);
        }
        self.carry_from(end, carry as i128 - (factor & complement) as i128);
    }

    #[inline(never)]
    fn lengthen(&mut self, length: usize) {
        if self.limbs.is_empty() {
            self.limbs = Vec::with_capacity(length + ROOM);
        }
        self.limbs.push(self.top as u64);
        self.top >>= 63;
        self.limbs.resize(length, self.top as u64);
    }

    #[inline]
    fn carry_from(&mut self, mut place: usize, mut carry: i128) {
        while place < self.limbs.len() {
            carry += self.limbs[place] as i128;
            self.limbs[place] = carry as u64;
            carry >>= 64;
            if carry == 0 {
                return;
            }
            place += 1;
        }
        self.set_top(carry + self.top as i128);
    }

    #[inline]
    fn set_top(&mut self, mut top: i128) {
        while top as i32 as i128 != top {
            self.limbs.push(top as u64);
            top >>= 64;
        }
        self.top = top as i64;
    }

    /// How the value compares with zero.
    pub(super) fn sign(&self) -> Ordering {
        let mut rest = 0;
        for &limb in &self.limbs {
            rest |= limb;
        }
        self.top.cmp(&0).then(rest.cmp(&0))
    }

    /// The value, which is replaced by zero.
    pub(crate) fn take(&mut self) -> BigInt {
        self.limbs.push(self.top as u64);
        let value = take_value(&mut self.limbs);
        self.limbs.clear();
        self.top = 0;
        value
    }
}
