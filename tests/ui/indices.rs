use inline_lp::lp;

fn main() {
    let _ = lp! { var x[i in 0..2, j in 0..2]; minimize x[0] + x + x[0, 1, 1] + x[0][1] };
    let _ = lp! { var x[i in 0..2]; var y; minimize x[0, 1] + y[0] };
    let _ = lp! { var x[0..2]; minimize x[0] };
    let _ = lp! { minimize sum(x[i] for i in 0..2); x[0] >= 1 };
    let _ = lp! { var x[i in 0..2]; [i in 0..2]: x[i] <= 1 };
    let _ = lp! { var x[i in 0..2]; c[i in 0..2] x[i] <= 1 };
    let _ = lp! { var x[i in 0..2]; x[i] <= 1 for i in 0..2 };
    let _ = lp! { var x[i in 0..2]; minimize x[i in 0..2] };
    let _ = lp! { var x[i in 0..]; minimize x[0] };
    let _ = lp! { var x[i in 0..2]; minimize sum(i in 0..2) x[i] };
    let _ = lp! { var x[i in 0..2 j in 0..2]; minimize x[0, 0] };
    let _ = lp! { var x[i in 0..2]; minimize sum(x[i] for i in 0..2 where i > 0) };
    let _ = lp! { var x[i in 0..2]; minimize sum(cost[i, 0] * x[i] for i in 0..2) };
    let _ = lp! { var x[i in [1, 2], j in [3, 4]]; minimize sum(x[k] for k in [1, 2]) };
}
