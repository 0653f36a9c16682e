use inline_lp::lp;

fn main() {
    let _ = lp! { var x, y; minimize x / (y + 1) };
    let _ = lp! { minimize x / hours };
    let _ = lp! { minimize x / 0 };
    let _ = lp! { minimize x / (1/2 - 0.5) };
}
