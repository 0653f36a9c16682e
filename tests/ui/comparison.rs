use inline_lp::lp;

fn main() {
    let _ = lp! { minimize x + y; x + y < 18; x > 1; x != y };
    let _ = lp! { minimize x; x =< 4; x => 1; x < = 3 };
    let _ = lp! { minimize x; subject to c: x + 1; };
    let _ = lp! { minimize x; 1 <= x >= 0 };
    let _ = lp! { minimize x; 1 <= x == 2 };
    let _ = lp! { minimize x; 0 <= x <= 2 <= 3 };
    let _ = lp! { minimize x; 0 <= x <= cap };
    let _ = lp! { minimize x <= 4 };
    let _ = lp! { minimize x; (x <= 4) + 1 <= 2 };
}
