use inline_lp::lp;

fn main() {
    let _ = lp! { var x, y; maximize x + y; x * y <= 18 };
    let _ = lp! { var x, y; maximize x(y + 1) };
    let _ = lp! { maximize price * x; x <= 4 };
    let _ = lp! { var x; let t = x + 1; minimize 2(x + 1) * t };
    let _ = lp! { var x[i in 0..2]; minimize sum(x[i] for i in 0..2) * x[0] };
}
