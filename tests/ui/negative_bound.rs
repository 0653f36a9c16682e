use inline_lp::lp;

fn main() {
    let _ = lp! { minimize x; x >= -5 };
    let _ = lp! { minimize x; x <= -1 };
    let _ = lp! { var n: integer; minimize n; -3 <= n <= 3 };
    let _ = lp! { var x[i in 0..2]; c[i in 0..2]: -5 <= x[i] };
}
