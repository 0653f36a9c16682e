//! What every part of one integer solve shares.

use std::mem::take;

use super::incumbent::Incumbent;
use super::settings::Settings;
use super::techniques::Techniques;
use crate::engine::{Budget, Limit};

/// Effort is shared out by counting work, so that no clock affects the answer. A unit of work takes
/// a nanosecond or two.
pub(super) const MILLION: u64 = 1_000_000;

pub(super) struct Context<'a, 'b, 'c> {
    pub(super) settings: Settings<'a>,
    pub(super) budget: &'a mut Budget<'b>,
    pub(super) techniques: &'a mut Techniques,
    pub(super) incumbent: &'a mut Incumbent<'c>,
    /// The total so far.
    pub(super) work: u64,
}

impl<'a, 'b, 'c> Context<'a, 'b, 'c> {
    pub(super) fn new(
        settings: Settings<'a>,
        budget: &'a mut Budget<'b>,
        techniques: &'a mut Techniques,
        incumbent: &'a mut Incumbent<'c>,
    ) -> Self {
        Self { settings, budget, techniques, incumbent, work: 0 }
    }

    /// Adds to the work, and tells the total.
    pub(super) fn spend(&mut self, work: u64) -> u64 {
        self.work += work + take(&mut self.incumbent.work);
        self.work
    }

    /// Ends the solve if the requested gap is proven.
    pub(super) fn check_gap(&self) -> Result<(), Limit> {
        match self.settings.gap {
            Some(gap) if self.incumbent.is_within(gap) => Err(Limit::Gap),
            _ => Ok(()),
        }
    }
}
