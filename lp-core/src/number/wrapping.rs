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

/// Adds `factor` times as many limbs of `number` as the sum has, and returns the carry.
#[inline(always)]
pub(super) fn add_multiple(sum: &mut [u64], number: &[u64], factor: u64) -> u64 {
    let (number, mut carry, mut place) = (&number[..sum.len()], 0, 0);
    // In a debug build, `while` is several times as quick as `for`.
    while place < sum.len() {
        let total = times(number[place], factor) + sum[place] as u128 + carry as u128;
        (sum[place], carry) = (total as u64, (total >> 64) as u64);
        place += 1;
    }
    carry
}

/// Adds `a * b + c * d`, place by place (Comba), which keeps the carries in registers.
#[inline]
pub(crate) fn add_products(sum: &mut [u64], [a, b]: [&[u64]; 2], [c, d]: [&[u64]; 2]) {
    let length = sum.len();
    let (a, b, c, d) = (&a[..length], &b[..length], &c[..length], &d[..length]);
    let mut total = 0;
    for place in 0..length {
        total += sum[place] as u128;
        let (mut left, mut overflows) = (0, 0);
        while left <= place {
            let (partial, first) = total.overflowing_add(times(a[left], b[place - left]));
            overflows += first as u64;
            let (whole, second) = partial.overflowing_add(times(c[left], d[place - left]));
            (total, overflows, left) = (whole, overflows + second as u64, left + 1);
        }
        sum[place] = total as u64;
        total = total >> 64 | (overflows as u128) << 64;
    }
}

/// Replaces a number by minus its quotient by an odd one. Each limb of that is the multiple of the
/// divisor that clears the lowest limb left.
pub(crate) fn divide_and_negate(number: &mut [u64], odd: &[u64]) {
    let inverse = word_inverse(odd[0]).wrapping_neg();
    for place in 0..number.len() {
        let limb = number[place].wrapping_mul(inverse);
        add_multiple(&mut number[place..], odd, limb);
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
