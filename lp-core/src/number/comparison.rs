//! Comparing and hashing a [`Rational`], and comparing it with integers.

use std::cmp::Ordering;
use std::hash::{Hash, Hasher};

use super::Rational;

impl PartialEq for Rational {
    #[inline]
    fn eq(&self, other: &Self) -> bool {
        match (self.as_small(), other.as_small()) {
            (None, None) => is_same_big(self, other),
            (left, right) => left == right,
        }
    }
}

fn is_same_big(left: &Rational, right: &Rational) -> bool {
    let (left, right) = (left.as_big(), right.as_big());
    left.numer() == right.numer() && left.denom() == right.denom()
}

impl Eq for Rational {}

impl Ord for Rational {
    #[inline]
    fn cmp(&self, other: &Self) -> Ordering {
        match (self.as_small(), other.as_small()) {
            (Some((a, b)), Some((c, d))) => {
                (i128::from(a) * i128::from(d)).cmp(&(i128::from(c) * i128::from(b)))
            }
            _ => compare_big(self, other),
        }
    }
}

fn compare_big(left: &Rational, right: &Rational) -> Ordering {
    // Correct rounding is monotone, so floats that differ are in the order of the exact values.
    match left.to_f64().partial_cmp(&right.to_f64()) {
        Some(order) if order.is_ne() => order,
        _ => {
            let (left, right) = (left.as_big(), right.as_big());
            (left.numer() * right.denom()).cmp(&(right.numer() * left.denom()))
        }
    }
}

impl PartialOrd for Rational {
    #[inline]
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl Hash for Rational {
    fn hash<H: Hasher>(&self, state: &mut H) {
        match self.as_small() {
            Some(words) => words.hash(state),
            None => {
                let big = self.as_big();
                (big.numer(), big.denom()).hash(state);
            }
        }
    }
}

macro_rules! comparisons {
    ($left:ty, $right:ty) => {
        impl PartialEq<$right> for $left {
            #[inline]
            fn eq(&self, other: &$right) -> bool {
                self.partial_cmp(other) == Some(Ordering::Equal)
            }
        }
    };
}

macro_rules! integers {
    ($($integer:ty)*) => {$(
        impl PartialOrd<$integer> for Rational {
            #[inline]
            fn partial_cmp(&self, other: &$integer) -> Option<Ordering> {
                Some(self.cmp(&Rational::from(*other)))
            }
        }

        impl PartialOrd<$integer> for &Rational {
            #[inline]
            fn partial_cmp(&self, other: &$integer) -> Option<Ordering> {
                (**self).partial_cmp(other)
            }
        }

        impl PartialOrd<Rational> for $integer {
            #[inline]
            fn partial_cmp(&self, other: &Rational) -> Option<Ordering> {
                Some(Rational::from(*self).cmp(other))
            }
        }

        comparisons!(Rational, $integer);
        comparisons!(&Rational, $integer);
        comparisons!($integer, Rational);
    )*};
}

integers!(i8 i16 i32 i64 i128 isize u8 u16 u32 u64 u128 usize);
