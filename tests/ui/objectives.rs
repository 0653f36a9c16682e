use inline_lp::lp;

fn main() {
    let _ = lp! { then minimize x; x >= 1 };
    let _ = lp! { minimize x; then y; x + y >= 1 };
    let _ = lp! { minimize x; x + y >= 1; then minimize y };
    let _ = lp! { minimize x; then maximze y; x + y <= 1 };
    let _ = lp! { minimize cost: x; cost <= 4 };
    let _ = lp! { tolerance -1e-9; minimize x };
    let _ = lp! { tolerance 5; minimize x };
    let _ = lp! { minimize x; tolerance 1e-9 };
    let _ = lp! { tolerence 1e-9; minimize x };
}
