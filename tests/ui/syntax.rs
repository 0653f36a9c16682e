use inline_lp::lp;

fn main() {
    let n = 3;
    let _ = lp! { minimize x + };
    let _ = lp! { minimize x; x <= ; };
    let _ = lp! { var x; minimize n % 2 * x };
    let _ = lp! { minimize "a" };
    let _ = lp! { minimize 1e99999 x };
    let _ = lp! { var x; let t x; minimize t };
    let _ = lp! { minimize x; x >= 1 && x <= 2 };
    let _ = lp! { maximize z = 3x + y; x + y <= 4 };
    let _ = lp! { maximize x + y; x + y <= 4; x, y >= 0 };
    let _ = lp! { maximize x; x <= 1,000 };
    let _ = lp! { var x; maximize x; x <= 1 if n > 2 };
}
