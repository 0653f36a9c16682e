//! Linear programs written inline, checked while compiling, and solved exactly.

pub use lp_core::*;
