use inline_lp::lp;

fn main() {
    let _ = lp! { maximize x; minimize y; x + y <= 1 };
    let _ = lp! { subject to x <= 1; maximize x };
    let _ = lp! { var x; maximize x + y; var y; };
    let _ = lp! { maximize x; subject to x <= 1; subject to x <= 2 };
    let _ = lp! { var x; let a = b; let b = x; minimize a };
}
