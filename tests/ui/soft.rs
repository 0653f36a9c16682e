use inline_lp::lp;

fn main() {
    let _ = lp! {
        var x, y;
        subject to
            soft x + y >= 3;
            soft zero weight 0: x >= 1;
            soft moving weight y: x >= 1;
            soft empty weight: x >= 1;
            soft either: x <= 1 || y <= 1;
            soft bent: abs(x - y) <= 1;
    };
}
