use inline_lp::lp;

fn main() {
    let _ = lp! {
        maximize 3x + 5
        subject to
            a: x <= 4
            b: 2x <= 12
            x <= 9
            x >= 1
            2x >= 1;
    };
    let _ = lp! {
        var x
        var y in 0..=4
        let t = x + y
        maximize t;
        subject to x <= y
            y <= 3, x <= 2;
    };
    let _ = lp! {
        maximize x + y
            x + y <= 4;
    };
    let _ = lp! {
        minimize -x
            x <= 4;
    };
    let _ = lp! { maximize x + y; x <= 4 y <= 5 };
    let _ = lp! { maximize 3x 5y };
    let _ = lp! {
        var x in 0..=4
        minimize -x;
        subject to 1 <= (x + 1)
            (x - 1) <= 2;
    };
    let _ = lp! {
        let two = 2
        maximize (x + y);
        subject to x <= y
            (x + y) <= two;
    };
}
