use inline_lp::lp;

fn main() {
    let stock = [1, 2];
    let _ = lp! { var x, y; minimize (x - y).abs() + x.max(y) + f64::min(x, 2) + x.clamp(0, 1) };
    let _ = lp! { var x; minimize sqrt(x) };
    let _ = lp! { minimize sqrt(x); x >= 1 };
    let _ = lp! { var x, y; minimize abs(x, y) };
    let _ = lp! { var x[i in 0..2]; minimize max(x) };
    let _ = lp! { var x; minimize piecewise(x) + piecewise(x, stock, 3) };
    let _ = lp! { var x[i in 0..2]; minimize abs(x[i] for i in 0..2) };
    let _ = lp! { var x, y; minimize piecewise(x, [(0, 0), (y, 1)]) };
    let _ = lp! { var x; minimize piecewise(x, stock) };
    let _ = lp! { var x, y; minimize abs(x) * y };
    let _ = lp! { var x; var b: binary; minimize b * x };
    let _ = lp! { var stock[t in 0..2]; minimize (match 1 { 0 => 0, t => stock[t] }) };
}
