use inline_lp::lp;

fn prices() -> Vec<f64> {
    vec![0.5, 1.5]
}

fn main() {
    let _ = lp! { var x[price in &prices()]; minimize sum(x[price] for price in &prices()) };
}

fn by_value() {
    let _ = lp! { var x[price in prices()]; minimize sum(x[price] for price in prices()) };
}
