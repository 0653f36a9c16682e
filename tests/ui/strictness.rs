use inline_lp::lp;

fn main() {
    let _ = lp! { var x; var n: integer; n < x };
    let _ = lp! { var x, y; x != y };
    let _ = lp! { var x; 0 < x < 5 };
    let _ = lp! { var x; !(x <= 5) };
    let _ = lp! { var x, y; x == 0 => y <= 1 };
    let _ = lp! { var x; var on: binary; on <=> x >= 5 };
    let _ = lp! { var x[i in 0..5]; sum(x[i] >= 5 for i in 0..5) <= 3 };
    let _ = lp! { var x[i in 0..5]; let used = sum(x[i] > 0 for i in 0..5); maximize used };
    let _ = lp! { var x[i in 0..5]; all_different(x) };
    let _ = lp! { var x, y; !sos1(x, y) };
    let _ = lp! { var n: integer; sos2(n) };
    let _ = lp! { var a, b, c: binary; a <=> b <=> c };
    let _ = lp! { var b: binary; var x; b => { for i in 0..2 { cap: x <= i; } } };
    let _ = lp! { var b: binary; var x; minimize (1 - b) * x };
    let _ = lp! { var n: integer; var x; minimize (n > 2) * x };
    let _ = lp! { var n: integer in 0..=5; var x; minimize n * x };
    let _ = lp! { var n: integer; soft few: n < 5 };
    let _ = lp! { var m, n: integer; m <> n };
}
