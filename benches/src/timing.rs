//! Timing two contenders in turns, so that a busy machine slows both alike.

use std::hint::black_box;
use std::time::Instant;

/// The seconds that one call takes, and its result.
pub fn time<T>(work: impl FnOnce() -> T) -> (f64, T) {
    let start = Instant::now();
    let result = black_box(work());
    (start.elapsed().as_secs_f64(), result)
}

/// The seconds per call of each contender: the best of several rounds, in about `seconds` in all.
pub fn race<const N: usize>(seconds: f64, mut contenders: [&mut dyn FnMut(); N]) -> [f64; N] {
    const ROUND_SECONDS: f64 = 0.002;
    let start = Instant::now();
    let mut best = contenders.each_mut().map(|contender| time(contender).0);
    while start.elapsed().as_secs_f64() < seconds {
        for (contender, best) in contenders.iter_mut().zip(&mut best) {
            let calls = (ROUND_SECONDS / *best).ceil();
            *best = best.min(time(|| (0..calls as usize).for_each(|_| contender())).0 / calls);
        }
    }
    best
}

pub fn geometric_mean(values: &[f64]) -> f64 {
    (values.iter().map(|value| value.ln()).sum::<f64>() / values.len() as f64).exp()
}

/// The peak memory of this process, where the system tells it.
pub fn peak_megabytes() -> Option<f64> {
    let status = std::fs::read_to_string("/proc/self/status").ok()?;
    let line = status.lines().find_map(|line| line.strip_prefix("VmHWM:"))?;
    Some(line.trim().strip_suffix("kB")?.trim().parse::<f64>().ok()? / 1024.0)
}
