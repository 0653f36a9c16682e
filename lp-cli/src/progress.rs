//! The line on a terminal that shows a long solve moving.

use std::fmt::Write as _;
use std::io::{self, IsTerminal, Write};
use std::sync::{Arc, Mutex};
use std::time::{Duration, Instant};

use lp_core::{Options, Progress};

/// A solve that is over sooner shows nothing.
const FIRST_DELAY: Duration = Duration::from_millis(500);
const INTERVAL: Duration = Duration::from_millis(200);
/// A line that wraps cannot be written over.
const WIDTH: usize = 79;

pub struct ProgressLine(Option<Arc<Mutex<Clock>>>);

struct Clock {
    start: Instant,
    due: Duration,
}

impl ProgressLine {
    /// A line that stays silent unless standard error is a terminal.
    pub fn on_terminal() -> Self {
        let clock = Clock { start: Instant::now(), due: FIRST_DELAY };
        Self(io::stderr().is_terminal().then(|| Arc::new(Mutex::new(clock))))
    }

    pub fn watch(&self, options: Options) -> Options {
        let Some(clock) = self.0.clone() else { return options };
        options.on_progress(move |progress| {
            let Ok(mut clock) = clock.lock() else { return };
            let elapsed = clock.start.elapsed();
            if elapsed >= clock.due {
                clock.due = elapsed + INTERVAL;
                show(&describe(progress, elapsed));
            }
        })
    }

    pub fn erase(self) {
        if self.0.is_some_and(|clock| clock.lock().is_ok_and(|clock| clock.due > FIRST_DELAY)) {
            show("");
        }
    }
}

fn describe(progress: &Progress, elapsed: Duration) -> String {
    let mut line = format!("{:.1} s, {} pivots", elapsed.as_secs_f64(), progress.pivots);
    if progress.nodes > 0 {
        let _ = write!(line, ", {} nodes", progress.nodes);
    }
    for (label, value) in [("best", progress.best), ("bound", progress.bound)] {
        if let Some(value) = value {
            let _ = write!(line, ", {label} {}", value as f32);
        }
    }
    line
}

fn show(line: &str) {
    let _ = io::stderr().write_all(format!("\r{line:WIDTH$.WIDTH$}\r").as_bytes());
}
