//! The longest stretch of a solve in which neither a time limit nor a cancellation would be noticed.

use std::sync::{Arc, Mutex};
use std::time::{Duration, Instant};

use inline_lp::Options;
use inline_lp_benches::timing::time;
use inline_lp_benches::{Fallible, corpus};

const LONGEST_SOLVE: Duration = Duration::from_secs(15);

fn main() -> Fallible {
    println!("| Model | Solve, s | Longest stretch, ms |\n| --- | ---: | ---: |");
    for file in corpus::from_arguments()? {
        let model = file.model()?;
        // Under a time limit, the clock is read exactly where limits are looked at.
        let watch = Arc::new(Mutex::new((Instant::now(), Duration::ZERO)));
        let lap = move || {
            let mut watch = watch.lock().expect("no holder panics");
            *watch = (Instant::now(), watch.1.max(watch.0.elapsed()));
            watch.1
        };
        let (start, note_lap) = (Instant::now(), lap.clone());
        let options = Options::new().time_limit(LONGEST_SOLVE).clock(move || {
            note_lap();
            start.elapsed()
        });
        let (seconds, _) = time(|| model.solve_with(&options));
        println!("| {} | {seconds:.2} | {:.0} |", file.name, 1e3 * lap().as_secs_f64());
    }
    Ok(())
}
