//! How to solve, and for how long.

use std::borrow::Borrow;
use std::fmt::{self, Debug};
use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::time::Duration;

use crate::engine::{self, Controls, Progress, Search, Solvers};
use crate::model::{InvalidModel, Variable};
use crate::number::{Number, Scalar};
use crate::results::{Solution, Solved};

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

/// Settings for one solve. A limit that is reached gives [`Error::LimitReached`](crate::Error).
///
/// ```
/// # use lp_core::{Error, Limit, Model, Options};
/// # use std::time::Duration;
/// let mut model = Model::new();
/// let (x, y) = (model.add_variable("x", 0..), model.add_variable("y", 0..));
/// model.maximize(x + y);
/// let cap = model.add_constraint("cap", (x + 2 * y).at_most(4));
/// let first = model.solve_with(&Options::new().time_limit(Duration::from_secs(2)))?;
///
/// // With no pivot allowed, a solve from nothing stops, and one from the last answer does not.
/// model.set_rhs(cap, 5)?;
/// let options = Options::new().pivot_limit(0);
/// let Err(Error::LimitReached(stop)) = model.solve_with(&options) else { unreachable!() };
/// assert_eq!(stop.limit(), Limit::Pivots);
/// assert_eq!(model.solve_with(&options.start_from(&first))?.objective(), 5);
/// # Ok::<(), Error>(())
/// ```
#[derive(Clone, Default)]
#[non_exhaustive]
#[must_use]
pub struct Options {
    method: Method,
    pub(crate) controls: Controls,
    gap: Option<Scalar>,
    pub(crate) start: Option<Solution>,
    pub(super) start_values: Vec<(Variable, Scalar)>,
    pub(super) distinct_in: Option<Arc<[Variable]>>,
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

    /// Stops after this long. Ranked objectives share this limit, as they do those on pivots and nodes.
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

    /// Calls `callback` on the solving thread: at each of the first steps, then about ten times a
    /// second, on every better solution, and with the totals at the end.
    pub fn on_progress(mut self, callback: impl Fn(&Progress) + Send + Sync + 'static) -> Self {
        self.controls.observer = Some(Arc::new(callback));
        self
    }

    /// Starts from an earlier solution, which is much quicker after a small change.
    ///
    /// The model may have changed or been built anew since: variables and constraints are matched by
    /// name and key, and new ones start cold. Integer values that are no longer feasible are
    /// repaired, changing few of them. The start is only a guess: the verdict and the objective are
    /// those of a fresh solve, whichever solution is given.
    pub fn start_from(mut self, earlier: &impl Solved) -> Self {
        self.start = Some(earlier.__solution().clone());
        self
    }

    /// Starts an integer search from your own values, for some or all of the variables.
    ///
    /// A short search fills in the others. Values that are not feasible are repaired, and the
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

    /// For [`solutions_with`](crate::Model::solutions_with): only these integer variables tell
    /// solutions apart. Each choice of their values comes once, with the best values of all the others.
    pub fn distinct_in<V: Borrow<Variable>>(
        mut self,
        variables: impl IntoIterator<Item = V>,
    ) -> Self {
        self.distinct_in = Some(variables.into_iter().map(|variable| *variable.borrow()).collect());
        self
    }

    #[inline]
    pub(crate) fn solvers(&self, search: Option<Search>) -> Result<Solvers<'_>, InvalidModel> {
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
            Method::Auto => Solvers { gap, ..Solvers::quickest(search) },
            Method::Bland => Solvers {
                linear: engine::solve_by_bland,
                may_guess: false,
                gap,
                ..Solvers::quickest(search)
            },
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
