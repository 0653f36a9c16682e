//! One time limit for all the solves of a command.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use lp_core::Options;

pub struct Deadline {
    options: Options,
    end: Option<Instant>,
}

impl Deadline {
    pub fn starting_now(options: Options, limit: Option<Duration>) -> Self {
        Self { options, end: limit.and_then(|limit| Instant::now().checked_add(limit)) }
    }

    pub fn has_passed(&self) -> bool {
        self.end.is_some_and(|end| Instant::now() >= end)
    }

    /// Sets a flag when the time is up.
    pub fn signal(&self, flag: Arc<AtomicBool>) {
        if let Some(end) = self.end {
            std::thread::spawn(move || {
                std::thread::sleep(end.saturating_duration_since(Instant::now()));
                flag.store(true, Ordering::Relaxed);
            });
        }
    }

    /// The options for the next solve, with the time that is left.
    pub fn options(&self) -> Options {
        let options = self.options.clone();
        match self.end {
            Some(end) => options.time_limit(end.saturating_duration_since(Instant::now())),
            None => options,
        }
    }
}
