//! One form for both ends of a range: an upper bound on a column is a lower bound on its negation.

/// A column or its negation.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct Signed(u32);

/// The statement `signed >= least`.
#[derive(Clone, Copy)]
pub(crate) struct Bound {
    pub(crate) signed: Signed,
    pub(crate) least: f64,
}

impl Signed {
    #[inline]
    pub(crate) fn new(column: usize, is_negated: bool) -> Self {
        Self(2 * column as u32 + u32::from(is_negated))
    }

    #[inline]
    pub(crate) fn column(self) -> usize {
        self.index() / 2
    }

    #[inline]
    pub(crate) fn is_negated(self) -> bool {
        self.0 & 1 == 1
    }

    #[inline]
    pub(crate) fn sign(self) -> f64 {
        if self.is_negated() { -1.0 } else { 1.0 }
    }

    #[inline]
    pub(crate) fn opposite(self) -> Self {
        Self(self.0 ^ 1)
    }

    /// Below twice the number of columns.
    #[inline]
    pub(crate) fn index(self) -> usize {
        self.0 as usize
    }
}

impl Bound {
    pub(crate) fn at_least(column: usize, least: f64) -> Self {
        Self { signed: Signed::new(column, false), least }
    }

    pub(crate) fn at_most(column: usize, most: f64) -> Self {
        Self { signed: Signed::new(column, true), least: -most }
    }

    #[inline]
    pub(crate) fn column(self) -> usize {
        self.signed.column()
    }
}
