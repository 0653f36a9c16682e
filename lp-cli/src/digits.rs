//! The decimal digits of many long numbers.
//!
//! A number is the sum of its limbs times powers of 2⁶⁴. With those powers kept in decimal, each
//! group of its digits is an inner product, which is several times as quick as a long division.

use std::io::Write;

use num_bigint::BigUint;

const GROUP_DIGITS: usize = 16;
const BASE: u128 = 10_u128.pow(GROUP_DIGITS as u32);
/// So many products of a limb and a group fit a double word, and the table stays within 5 MB.
const MOST_LIMBS: usize = 1024;
const IN_MEMORY: &str = "a vector takes any text";

#[derive(Default)]
pub struct DigitTable {
    /// For each group from the lowest on, its value in each power that is long enough to have it.
    groups: Vec<Vec<u64>>,
    powers: usize,
}

impl DigitTable {
    /// Appends the digits of a number.
    pub fn write(&mut self, text: &mut Vec<u8>, number: &BigUint) {
        if let Ok(word) = u64::try_from(number) {
            return write!(text, "{word}").expect(IN_MEMORY);
        }
        if number.bits() > 64 * MOST_LIMBS as u64 {
            return write!(text, "{number}").expect(IN_MEMORY);
        }
        let limbs = number.to_u64_digits();
        while self.powers < limbs.len() {
            self.add_power();
        }
        let (mut groups, mut sum) = (Vec::with_capacity(2 * limbs.len()), 0);
        loop {
            let in_powers = self.groups.get(groups.len()).map_or(&[][..], Vec::as_slice);
            let limbs = limbs.get(self.powers - in_powers.len()..).unwrap_or_default();
            if limbs.is_empty() && sum == 0 {
                break;
            }
            for (&limb, &group) in limbs.iter().zip(in_powers) {
                sum += u128::from(limb) * u128::from(group);
            }
            groups.push(take_group(&mut sum));
        }
        let (leading, rest) = groups.split_last().expect("the number is not zero");
        write!(text, "{leading}").expect(IN_MEMORY);
        for &group in rest.iter().rev() {
            text.extend_from_slice(&eight_digits(group / 100_000_000));
            text.extend_from_slice(&eight_digits(group % 100_000_000));
        }
    }

    fn add_power(&mut self) {
        let mut carry = u128::from(self.powers == 0);
        for group in &mut self.groups {
            carry += u128::from(group[group.len() - 1]) << 64;
            group.push(take_group(&mut carry));
        }
        while carry > 0 {
            self.groups.push(vec![take_group(&mut carry)]);
        }
        self.powers += 1;
    }
}

/// Removes the lowest group of digits, and returns it.
fn take_group(number: &mut u128) -> u64 {
    let rest = *number / BASE;
    (std::mem::replace(number, rest) - rest * BASE) as u64
}

/// Splits a number below 10⁸ into halves, those into pairs and those into digits, side by side in
/// one word. Each division is a multiplication and a shift that is exact for so few digits.
fn eight_digits(number: u64) -> [u8; 8] {
    let halves = (number / 10_000) | (number % 10_000) << 32;
    let hundreds = (halves * 10_486) >> 20 & 0x7F_0000_007F;
    let pairs = hundreds | (halves - 100 * hundreds) << 16;
    let tens = (pairs * 103) >> 10 & 0x000F_000F_000F_000F;
    (tens | (pairs - 10 * tens) << 8 | u64::from_le_bytes([b'0'; 8])).to_le_bytes()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_digits_are_those_of_a_long_division() {
        let mut table = DigitTable::default();
        for bits in [0, 64, 200, 65, 9000, 128, 65_536, 3000, 65_600].into_iter().chain(1..400) {
            let (two, ten) = (BigUint::from(1_u8) << bits, BigUint::from(10_u8).pow(bits / 4));
            for number in [&two - 1_u8, two, &ten - 1_u8, ten, BigUint::from(3_u8).pow(bits / 2)] {
                let mut text = Vec::new();
                table.write(&mut text, &number);
                assert_eq!(String::from_utf8(text).unwrap(), number.to_string());
            }
        }
    }

    #[test]
    fn every_half_of_eight_digits_is_split_rightly() {
        for number in (0..10_000).map(|half| half * 10_000 + 9_999 - half) {
            assert_eq!(eight_digits(number), format!("{number:08}").as_bytes());
        }
    }
}
