use inline_lp::{lp, lp_const};

fn main() {
    let k = 1_u8;
    let _ = lp! { var x, y; minimize match x { 0 => y, _ => 2y } };
    let _ = lp! { var x, y; match x { 0 => { y <= 1; } _ => {} } };
    let _ = lp! { var x, y; minimize match k { 0 if x > 0 => y, _ => 2y } };
    let _ = lp! { var x; minimize match k { 0 => { x; } _ => 2x } };
    let _ = lp! { var x; minimize match k { 0 => x, _ } };
    let _ = lp! { var x; minimize x * match k { 0 => x, _ => 1 } };
    let _ = lp! { var x; match k { 0 => x <= 1, _ => x } };
    let _ = lp! { var x; match k { 0 => x <= 1, 1 -> x <= 2 } };
    let _ = lp! { var x; minimize match k { 0 => x, _ => 2x } as f64 };
    let _ = lp_const! { var x; minimize match 2 { 0 => x, 1 => 2x } };
}

fn missing_arm(k: bool) {
    let _ = lp! { var x; minimize match k { true => x } };
}
