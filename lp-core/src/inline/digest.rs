//! Hashing a key, in a way that also shows whether keys lie on a grid.

use std::hash::Hasher;

/// A grid of keys has at most this many dimensions.
pub(super) const AXES: usize = 4;

/// What `Hash` reveals of a key: its first whole numbers, and a hash of everything.
///
/// The optimiser drops whichever of the two a caller does not read.
pub struct Digest {
    pub(super) coordinates: [u64; AXES],
    pub(super) count: usize,
    hash: u64,
}

impl Digest {
    pub(super) const EMPTY: Self = Self { coordinates: [0; AXES], count: 0, hash: 0 };

    /// Folding the product lets every bit of the word reach the low bits, which pick the bucket.
    #[inline]
    fn mix(&mut self, word: u64) {
        const GOLDEN_RATIO: u64 = 0x9E37_79B9_7F4A_7C15;
        let product = u128::from(self.hash ^ word ^ !GOLDEN_RATIO) * u128::from(GOLDEN_RATIO);
        self.hash = product as u64 ^ (product >> 64) as u64;
    }
}

macro_rules! whole_numbers {
    ($($method:ident $integer:ty),*) => {$(
        #[inline]
        fn $method(&mut self, value: $integer) {
            if self.count < AXES {
                self.coordinates[self.count] = value as u64;
            }
            self.count += 1;
            self.mix(value as u64);
        }
    )*};
}

impl Hasher for Digest {
    #[inline]
    fn finish(&self) -> u64 {
        self.hash
    }

    #[inline]
    fn write(&mut self, bytes: &[u8]) {
        let (words, rest) = bytes.as_chunks();
        for word in words {
            self.mix(u64::from_le_bytes(*word));
        }
        self.mix(rest.iter().fold(1, |word, &byte| word << 8 | u64::from(byte)));
    }

    whole_numbers!(write_u8 u8, write_u16 u16, write_u32 u32, write_u64 u64, write_usize usize);
    whole_numbers!(write_i8 i8, write_i16 i16, write_i32 i32, write_i64 i64, write_isize isize);
}
