use inline_lp::lp;

fn main() {
    let cost = [1, 2];
    let _ = lp! { var x; minimize f64::sqrt(x) };
    let _ = lp! { var x; minimize x.abs() };
    let _ = lp! { var x; minimize cost[x] };
    let _ = lp! { var x[i in 0..2]; var n; minimize x[n] };
    let _ = lp! { var x[i in 0..2]; minimize sum(x[i] for i in 0..2 if x[i] > 0) };
    let _ = lp! { var n; minimize sum(n for i in 0..n) };
    let _ = lp! { var x; let n = 2; minimize sum(x for i in 0..n) };
    let _ = lp! { minimize x + {cost[x]} };
    let _ = lp! { minimize x + abs(x) };
    let _ = lp! { var x; var y in 0..=x; minimize y };
    let _ = lp! { var x; minimize rate(x + 1) };
    let _ = lp! { minimize abs(x); x >= 1 };
    let _ = lp! { minimize {cost[x]}; x >= 1 };
    let _ = lp! { minimize x.powi(2); x >= 1 };
    let _ = lp! { var x; minimize rate(2x) };
}
