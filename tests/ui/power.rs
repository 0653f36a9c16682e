use inline_lp::lp;

fn main() {
    let _ = lp! { minimize x^2 + y };
    let _ = lp! { minimize 3x ** 2 };
    let _ = lp! { var x; minimize x.powi(2) };
}
