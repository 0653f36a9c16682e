//! The least that a module with a continuous model holds.

#[no_mangle]
pub extern "C" fn best(wood: f64) -> f64 {
    let problem = inline_lp::lp! {
        var x, y;
        maximize 5x + 4y;
        subject to 6x + 4y <= wood; x + 2y <= 6;
    };
    problem.solve().map_or(f64::NAN, |s| s.objective().to_f64())
}
