use inline_lp::lp;

fn main() {
    let _ = lp! { var x in 5..=1; minimize x };
    let _ = lp! { var x in 0..5; minimize x };
    let _ = lp! { minimize x; 5 <= x <= 1 };
    let _ = lp! { var x; minimize sum(x for i in 5..1) };
    let _ = lp! { var b: binary in 0..=1; var f: free in 0..; minimize b + f };
    let _ = lp! { var x >= 1; minimize x };
    let _ = lp! { var x in 0..=4, y in 0..=5; minimize x + y };
    let _ = lp! { var n in 0..=4: integer; minimize n };
}
