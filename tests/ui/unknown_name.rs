use inline_lp::lp;

fn main() {
    let capacity = 4;
    let _ = lp! { var x; maximize x; x <= capcity };
    let _ = lp! { var width; maximize 2 widht + width };
    let _ = lp! { var x[k in nmaes]; maximize x["a"] };
    let _ = lp! { var x[k in capacity]; maximize x[0] };
}
