use inline_lp::lp;

fn main() {
    let holiday = [true, false];
    let _ = lp! { var x, y; x => y <= 3 };
    let _ = lp! { var n: integer in 0..=5; var y; !n => y <= 3 };
    let _ = lp! { var x, y; x => y };
    let _ = lp! { var x, y; x >= 3 => y <= 3 };
    let _ = lp! { var a, b: binary; var y; a || b => y <= 3 };
    let _ = lp! { var x, y; x <= 1 || y };
    let _ = lp! { var x; holiday[0] => x <= 1 };
    let _ = lp! { var b: binary; !b };
    let _ = lp! { var b: binary; var x; if b == 1 { x <= 3; } };
    let _ = lp! { var x, y; minimize if x > 0 { y } else { 0 } };
    let _ = lp! { var x, y; if holiday[0] { x } else { y } + 1 <= 2 };
    let _ = lp! { var x[i in 0..2]; for i in 0..2 { cap: x[i] <= 1; } };
    let _ = lp! { var x[i in 0..2]; for i in 0..2 { let y = x[i]; } };
    let _ = lp! { var x[i in 0..2]; for i in 0..2: x[i] <= 1 };
    let _ = lp! { var a, b, c: binary; a => b + c };
    let _ = lp! { var a, b: binary; !(a && b) };
    let _ = lp! { var b: binary; var x; x <= 5 * !b };
    let _ = lp! { var x, y; x > 0 => y <= 1 };
    let _ = lp! { var x; minimize if holiday[0] { let k = 2; k * x } else { x } };
    let _ = lp! { var x; x <= -1 || x >= 1 };
}
