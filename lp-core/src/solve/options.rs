//! How to solve, and for how long.

use std::fmt::{self, Debug};
use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::time::Duration;

use super::route::{Route, Search};
use super::solution::{Solution, Solved};
use crate::engine::{self, Controls, Progress};
use crate::model::{InvalidModel, Variable};
use crate::number::{Number, Scalar};

/// The way to the answer. Both are exact, and give the same verdict and objective.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Method {
    /// The quickest route: greedy pivots or a floating-point guess, confirmed exactly, with
    /// Bland's rule to end any stall.
    #[default]
    Auto,
    /// Exact arithmetic and Bland's rule for every pivot. Slow on all but small models.
    Bland,
}

/// Settings for one solve. A limit that is reached gives [`Error::LimitReached`](super::Error).
///
/// ```
/// # use lp_core::{Method, Options};
/// # use std::time::Duration;
/// let options = Options::new()
///     .method(Method::Bland)
///     .time_limit(Duration::from_secs(2))
///     .pivot_limit(10_000);
/// ```
#[derive(Clone, Default)]
#[non_exhaustive]
#[must_use]
pub struct Options {
    method: Method,
    pub(crate) controls: Controls,
    gap: Option<Scalar>,
    pub(super) start: Option<Solution>,
    pub(super) start_values: Vec<(Variable, Scalar)>,
}

impl Options {
    /// [`Method::Auto`] and no limits.
    pub fn new() -> Self {
        Self::default()
    }

    /// Chooses the method.
    pub fn method(mut self, method: Method) -> Self {
        self.method = method;
        self
    }

    /// Stops after this long. Without a time limit the solver never reads the clock.
    pub fn time_limit(mut self, limit: Duration) -> Self {
        self.controls.time_limit = Some(limit);
        self
    }

    /// Reads the time from `now`, which gives the time since any fixed moment.
    ///
    /// A time limit needs this where the standard library has no clock, as on
    /// `wasm32-unknown-unknown`.
    pub fn clock(mut self, now: impl Fn() -> Duration + Send + Sync + 'static) -> Self {
        self.controls.clock = Some(Arc::new(now));
        self
    }

    /// Stops rather than make more than this many pivots.
    pub fn pivot_limit(mut self, limit: u64) -> Self {
        self.controls.pivot_limit = Some(limit);
        self
    }

    /// Stops an integer search rather than visit more than this many nodes.
    pub fn node_limit(mut self, limit: u64) -> Self {
        self.controls.node_limit = Some(limit);
        self
    }

    /// Stops an integer search once the proven bound is within this fraction of the best
    /// objective found: `0.01` is one per cent. A gap that is negative or not finite is an error
    /// from the solve.
    pub fn gap(mut self, fraction: impl Number) -> Self {
        self.gap = Some(fraction.__scalar());
        self
    }

    /// Stops soon after `flag` becomes true, as set by another thread or by the progress callback.
    pub fn cancel_on(mut self, flag: Arc<AtomicBool>) -> Self {
        self.controls.cancel = Some(flag);
        self
    }

    /// Calls `callback` on the solving thread at every pivot, node and stage, so keep it short.
    pub fn on_progress(mut self, callback: impl Fn(&Progress) + Send + Sync + 'static) -> Self {
        self.controls.observer = Some(Arc::new(callback));
        self
    }

    /// Starts from the basis of an earlier solution, which is much quicker after a small change.
    ///
    /// The model may have changed, grown or been built anew since. The start is only a guess:
    /// the verdict and the objective are those of a fresh solve, whichever solution is given.
    pub fn start_from(mut self, earlier: &impl Solved) -> Self {
        self.start = Some(earlier.__solution().clone());
        self
    }

    /// Starts an integer search from your own values, for some or all of the variables.
    ///
    /// A short search fills in the others. Values that are not feasible are ignored, so the
    /// verdict and the objective are those of a fresh solve. Further calls add further values.
    pub fn start_values<N: Number>(
        mut self,
        values: impl IntoIterator<Item = (Variable, N)>,
    ) -> Self {
        for (variable, value) in values {
            self.start_values.push((variable, value.__scalar()));
        }
        self
    }

    #[inline]
    pub(crate) fn route(&self, search: Option<Search>) -> Result<Route<'_>, InvalidModel> {
        if self.controls.lacks_clock() {
            return Err(InvalidModel::new(
                "a time limit needs a clock, and this target has none; supply one with \
                 `Options::clock`, or use a node or pivot limit",
            ));
        }
        let gap = match &self.gap {
            None => None,
            Some(Scalar::Finite(gap)) if !gap.is_negative() => Some(gap),
            Some(_) => {
                return Err(InvalidModel::new(
                    "the gap in the options must be a finite number that is not negative",
                ));
            }
        };
        Ok(match self.method {
            Method::Auto => Route { gap, ..Route::quickest(search) },
            Method::Bland => {
                Route { linear: engine::solve_by_bland, search, may_guess: false, gap }
            }
        })
    }
}

impl Debug for Options {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Options")
            .field("method", &self.method)
            .field("time_limit", &self.controls.time_limit)
            .field("pivot_limit", &self.controls.pivot_limit)
            .field("node_limit", &self.controls.node_limit)
            .field("gap", &self.gap)
            .finish_non_exhaustive()
    }
}
