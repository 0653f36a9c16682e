use inline_lp::lp;

fn main() {
    let weights = [0.5, 1.5];
    let _ = lp! { var x[k in ["a"]]; minimize x[0] };
    let _ = lp! { var x[k in ["a"]]; minimize x["a", "b"] };
    let _ = lp! { var x[i in 0..2_u8, j in 0..2_u8]; minimize x[0, "b"] };
    let _ = lp! { var x[w in &weights]; minimize sum(x[w] for w in &weights) };
}
