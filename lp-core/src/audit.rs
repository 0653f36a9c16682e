//! The switch for assertions that cost too much to make in a user's solve.

/// On in this crate's unit tests, and with the cargo feature `audit`, which the soak test uses.
pub(crate) const AUDIT: bool = cfg!(any(test, feature = "audit"));
