//! Arithmetic in the index of a family, as in `x[t - 1]`.
//!
//! In the index's own type it would panic in a debug build and wrap around in a release build. So
//! whole numbers are worked out in a wider type, and a result that does not fit is a missing key.

use std::borrow::Borrow;
use std::cell::Cell;
use std::ops::{Add, Div, Mul, Rem, Sub};

use super::builder::Builder;
use super::keys::asked_by;
use super::probe::{Probe, ranked};

/// A whole number on its way to being an index.
#[derive(Clone, Copy)]
pub enum Exact {
    /// Its value.
    Whole(i128),
    /// Its value in a signed type. An unsigned one could not hold a dividend on the way, here given.
    Signed(i128, i128),
    /// It overflowed even here, or divided by zero.
    Undefined,
    /// An operand is of some other type, whose own operators have to do the work.
    Foreign,
}

impl Exact {
    #[inline]
    fn apply(self, other: Self, operation: fn(i128, i128) -> Option<i128>, divides: bool) -> Self {
        let parts = |operand: Self| match operand {
            Self::Whole(value) => Some((value, None)),
            Self::Signed(value, dividend) => Some((value, Some(dividend))),
            Self::Undefined | Self::Foreign => None,
        };
        let (Some((left, in_left)), Some((right, in_right))) = (parts(self), parts(other)) else {
            let is_foreign = matches!(self, Self::Foreign) || matches!(other, Self::Foreign);
            return if is_foreign { Self::Foreign } else { Self::Undefined };
        };
        // Division rounds towards zero, which would hide that `(t - 1) / 2` went below it.
        match (
            operation(left, right),
            in_left.or(in_right).or((divides && left < 0).then_some(left)),
        ) {
            (Some(value), None) => Self::Whole(value),
            (Some(value), Some(dividend)) => Self::Signed(value, dividend),
            (None, _) => Self::Undefined,
        }
    }
}

macro_rules! operators {
    ($($operator:ident $method:ident $checked:ident $divides:literal,)*) => {$(
        impl $operator for Exact {
            type Output = Self;

            #[inline]
            fn $method(self, other: Self) -> Self {
                self.apply(other, i128::$checked, $divides)
            }
        }
    )*};
}

operators! {
    Add add checked_add false,
    Sub sub checked_sub false,
    Mul mul checked_mul false,
    Div div checked_div true,
    Rem rem checked_rem true,
}

/// A primitive integer, or a reference to one.
pub trait Whole {
    /// Its value.
    fn exact(&self) -> Exact;
}

impl<T: Whole> Whole for &T {
    #[inline]
    fn exact(&self) -> Exact {
        T::exact(self)
    }
}

/// A primitive integer.
pub trait Index: TryFrom<i128> + Default {}

macro_rules! integers {
    ($($integer:ty)*) => {$(
        impl Whole for $integer {
            #[inline]
            fn exact(&self) -> Exact {
                i128::try_from(*self).map_or(Exact::Foreign, Exact::Whole)
            }
        }

        impl Index for $integer {}
    )*};
}

integers!(i8 i16 i32 i64 i128 isize u8 u16 u32 u64 u128 usize);

ranked! { "An operand of an index, widened if it is a whole number." exact:
    0 [T: Whole] T, (operand: &T) -> Exact = operand.exact();
    1 [T] T, (_: &T) -> Exact = Exact::Foreign;
}

/// The start of the complaint about a missing key, and the member as it was written.
type Wording = [&'static str; 2];

/// Who is told of an index that its type cannot hold.
pub trait Absence {
    /// Whether that is no fault.
    fn excuses(&self) -> bool;
    /// Who hears of a fault.
    fn builder(&self) -> &Builder;
}

impl<B: Borrow<Builder>> Absence for B {
    fn excuses(&self) -> bool {
        false
    }

    fn builder(&self) -> &Builder {
        self.borrow()
    }
}

/// In a slice such an index is no fault, but matches no key. The cell is then set.
pub struct Unmatched<'a>(pub &'a Builder, pub &'a Cell<bool>);

impl Absence for Unmatched<'_> {
    fn excuses(&self) -> bool {
        self.1.set(true);
        true
    }

    fn builder(&self) -> &Builder {
        self.0
    }
}

ranked! { "The index in its own type. `plain` works it out with that type's operators." settle:
    0 [T: Index] T, [F: FnOnce() -> T] (exact: Exact, plain: F, builder: &dyn Absence, wording: Wording) -> T = match exact {
        Exact::Signed(_, dividend) if T::try_from(dividend).is_err() => reject(exact, builder, wording),
        Exact::Whole(value) | Exact::Signed(value, _) => T::try_from(value).unwrap_or_else(|_| reject(exact, builder, wording)),
        Exact::Undefined => reject(exact, builder, wording),
        Exact::Foreign => plain(),
    };
    1 [T] T, [F: FnOnce() -> T] (_: Exact, plain: F, _: &dyn Absence, _: Wording) -> T = plain();
}

/// The first complaint about a statement stands, so any index can fill the place.
#[cold]
fn reject<T: Default>(exact: Exact, absence: &dyn Absence, [opening, written]: Wording) -> T {
    if !matches!(exact, Exact::Undefined) && absence.excuses() {
        return T::default();
    }
    absence.builder().complain(&match exact {
        Exact::Whole(value) => asked_by(&format!("{opening} {value}"), written),
        Exact::Signed(..) => format!("the index of `{written}` goes below zero").into(),
        _ => format!("the index of `{written}` overflows or divides by zero").into(),
    });
    T::default()
}
