use inline_lp::{Model, Variable, lp, lp_const};

fn main() {
    let cost = [[1, 2], [3, 4]];
    let _ = lp! { var x[i in 0..2, j in 0..2]; x[0, _] <= 1 };
    let _ = lp! { var x[i in 0..2, j in 0..2]; minimize sum(2 x[0, _]) };
    let _ = lp! { var x[i in 0..2, j in 0..2]; minimize abs(x[0, _]) };
    let _ = lp! { var x[i in 0..2, j in 0..2]; minimize sum(x[_]) };
    let _ = lp! { var x[i in 0..2, j in 0..2]; minimize sum(x[0][_]) };
    let _ = lp! { var x; minimize sum(x[_]) };
    let _ = lp! { var x; x <= sum(cost[0, _]) };
    let _ = lp! { var x[i in 0..2, j in 0..2], y; minimize sum(x[y, _]) };
    let _ = lp! { var x[i in 0..2]; minimize max(x[0]) };
    let _ = lp_const! { var x[i in 0..2]; minimize sum(x[_, _]) };
}

fn types(model: &mut Model, list: &[Variable]) {
    let _ = lp! { var x[i in 0..2_u8, j in 0..2_u8]; minimize sum(x["a", _]) };
    let _ = lp! { var x[arc in [(0_u8, 1_u8)]]; minimize sum(x[0_u8, _, _]) };
    lp! { extend model; use list; minimize sum(list[0, _]) };
}
