//! Integers in two's complement modulo a power of 2⁶⁴, as limbs from the lowest on.
//!
//! Where a result is known to fit, nothing on the way to it has to. So a product needs only its
//! lower half, and an exact division needs no trial quotients (Hensel; Jebelean).

use super::limbs::times;

/// The inverse of an odd word modulo 2⁶⁴.
#[inline]
pub(crate) fn word_inverse(odd: u64) -> u64 {
    // Newton's iteration doubles the correct bits, from five.
    let mut inverse = odd.wrapping_mul(3) ^ 2;
    for _ in 0..4 {
        inverse = inverse.wrapping_mul(2_u64.wrapping_sub(odd.wrapping_mul(inverse)));
    }
    inverse
}

/// The sum of the products of limbs that fall on one place (Comba). Its carries stay in registers.
#[derive(Default)]
pub(super) struct Column {
    total: u128,
    overflows: u64,
}

impl Column {
    #[inline(always)]
    pub(super) fn add(&mut self, addend: u128) {
        let (total, has_overflowed) = self.total.overflowing_add(addend);
        (self.total, self.overflows) = (total, self.overflows + has_overflowed as u64);
    }

    /// Adds the products of `a` with `b` reversed, and of `c` with `d` reversed. All are as long as `a`.
    #[inline(always)]
    pub(super) fn add_products(&mut self, [a, b]: [&[u64]; 2], [c, d]: [&[u64]; 2]) {
        let (length, mut place) = (a.len(), 0);
        let (b, c, d) = (&b[..length], &c[..length], &d[..length]);
        while place < length {
            self.add(times(a[place], b[length - 1 - place]));
            self.add(times(c[place], d[length - 1 - place]));
            place += 1;
        }
    }

    #[inline(always)]
    pub(super) fn lowest(&self) -> u64 {
        self.total as u64
    }

    /// Moves on to the next place.
    #[inline(always)]
    pub(super) fn carry(&mut self) {
        *self = Self { total: self.total >> 64 | (self.overflows as u128) << 64, overflows: 0 };
    }
}

/// Adds `a * b + c * d`.
#[inline]
pub(crate) fn add_products(sum: &mut [u64], [a, b]: [&[u64]; 2], [c, d]: [&[u64]; 2]) {
    let (length, mut column) = (sum.len(), Column::default());
    let (a, b, c, d) = (&a[..length], &b[..length], &c[..length], &d[..length]);
    for place in 0..length {
        column.total += sum[place] as u128;
        column.add_products([&a[..place + 1], b], [c, d]);
        sum[place] = column.lowest();
        column.carry();
    }
}

/// Replaces a number by minus its quotient by an odd one. Each limb of that is the multiple of the
/// divisor that clears the lowest limb left.
pub(crate) fn divide_and_negate(number: &mut [u64], odd: &[u64]) {
    let inverse = word_inverse(odd[0]).wrapping_neg();
    for place in 0..number.len() {
        let (limb, mut carry) = (number[place].wrapping_mul(inverse), 0);
        for (rest, &divisor) in number[place..].iter_mut().zip(odd) {
            let total = times(divisor, limb) + *rest as u128 + carry as u128;
            (*rest, carry) = (total as u64, (total >> 64) as u64);
        }
        number[place] = limb;
    }
}

/// How often two divides a number, unless that is zero.
pub(crate) fn twos_in(number: &[u64]) -> Option<usize> {
    let place = number.iter().position(|&limb| limb != 0)?;
    Some(64 * place + number[place].trailing_zeros() as usize)
}

/// Writes `number / 2^twos`, with its sign repeated to the end of the room.
#[inline]
pub(crate) fn shift_down(room: &mut [u64], number: &[u64], twos: usize) {
    let (number, sign) = (&number[twos / 64..], (number[number.len() - 1] as i64 >> 63) as u64);
    let (mut low, written) = (number[0], number.len().min(room.len()));
    for place in 0..written {
        let high = if place + 1 < number.len() { number[place + 1] } else { sign };
        room[place] = (((high as u128) << 64 | low as u128) >> (twos % 64)) as u64;
        low = high;
    }
    room[written..].fill(sign);
}
