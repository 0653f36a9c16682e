use inline_lp::lp;

fn main() {
    let _ = lp! { maximze 3x; x <= 1 };
    let _ = lp! { max: 3x; x <= 1 };
    let _ = lp! { Minimize (x + y) };
    let _ = lp! { maximize: x; x <= 1 };
    let _ = lp! { maximize profit: x; x <= 1 };
    let _ = lp! { maximize x; subjet to x <= 1 };
    let _ = lp! { maximize x; subject too c: x <= 1 };
    let _ = lp! { maximize x; s.t. x <= 1 };
    let _ = lp! { vra x, y; minimize x + y };
    let _ = lp! { var n: intger; var b: bool; minimize n + b };
    let _ = lp! { var x[i in 0..2]; minimize summ(x[i] for i in 0..2) };
    let _ = lp! { var x[i in 0..2]; minimize sum(x[0]) };
    let _ = lp! { 3x + 5y; x <= 1 };
}
