//! The limits and hooks that a user has asked for.

use std::panic::AssertUnwindSafe;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::time::Duration;

use super::progress::{HAS_SYSTEM_CLOCK, Progress};

pub(crate) type Observer = dyn Fn(&Progress) + Send + Sync;
/// The time since any fixed moment.
pub(crate) type Clock = dyn Fn() -> Duration + Send + Sync;

#[derive(Clone, Default)]
pub(crate) struct Controls {
    pub(crate) time_limit: Option<Duration>,
    pub(crate) pivot_limit: Option<u64>,
    pub(crate) node_limit: Option<u64>,
    pub(crate) cancel: Option<Arc<AtomicBool>>,
    pub(crate) observer: Option<Arc<Observer>>,
    pub(crate) clock: Option<Arc<Clock>>,
}

/// The time limit and the cancellation of a solve, for what its error works out on demand.
// The clock is only ever read, so a panic cannot leave it half changed.
pub(crate) struct KeptLimits(pub(crate) AssertUnwindSafe<Controls>);

impl Controls {
    pub(crate) fn lacks_clock(&self) -> bool {
        self.time_limit.is_some() && self.clock.is_none() && !HAS_SYSTEM_CLOCK
    }

    pub(crate) fn kept(&self) -> KeptLimits {
        let (cancel, clock) = (self.cancel.clone(), self.clock.clone());
        KeptLimits(AssertUnwindSafe(Self {
            time_limit: self.time_limit,
            cancel,
            clock,
            ..Self::default()
        }))
    }
}
