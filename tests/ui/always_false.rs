use inline_lp::lp;

fn main() {
    let _ = lp! { minimize x; 3 <= 2 };
    let _ = lp! { minimize x; c: 0.1 + 0.2 == 0.4; 1 <= 5 <= 3 };
}
