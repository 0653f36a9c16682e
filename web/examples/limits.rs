//! Integer searches under a time limit, with a clock that the caller supplies and without one.

use std::cell::RefCell;
use std::sync::atomic::{AtomicU64, Ordering};
use std::time::Duration;

use inline_lp::{lp, Options};

thread_local! {
    /// Keeps the last reply alive while JavaScript reads it.
    static REPLY: RefCell<String> = const { RefCell::new(String::new()) };
}

/// Splits items in two so that several of their weights are all as even as can be. This "market
/// split" is quick with a dozen items, and beyond any search with sixty.
fn split(items: usize, measures: usize, options: &Options) -> String {
    let weight = |m: usize, i: usize| (i * i * (2 * m + 3) + i * (m * m + 17) + 29 * m) % 997;
    let problem = lp! {
        var side[i in 0..items]: binary;
        var over[m in 0..measures], under[m in 0..measures];
        minimize sum(over) + sum(under);
        subject to
            even[m in 0..measures]:
                sum(weight(m, i) * (2 side[i] - 1) for i in 0..items) == over[m] - under[m];
    };
    match problem.solve_with(options) {
        Ok(s) => s.objective().to_string(),
        Err(error) => error.to_string(),
    }
}

/// Gives the address of the objective or the error, which ends with a zero byte.
#[no_mangle]
pub extern "C" fn solve(items: usize, measures: usize, limit_ms: u32, clock: bool) -> *const u8 {
    let mut options = Options::new().time_limit(Duration::from_millis(limit_ms.into()));
    if clock {
        // It ticks at each reading, so the test does not depend on the machine's speed.
        let ticks = AtomicU64::new(0);
        options =
            options.clock(move || Duration::from_millis(ticks.fetch_add(1, Ordering::Relaxed)));
    }
    REPLY.set(split(items, measures, &options) + "\0");
    REPLY.with_borrow(|reply| reply.as_ptr())
}
