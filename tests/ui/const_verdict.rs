use inline_lp::lp_const;

fn main() {
    let _ = lp_const! {
        maximize x + y;
        subject to
            most: x + y <= 4;
            other: x - y <= 9;
            least: x + y >= 5;
    };
    let _ = lp_const! {
        maximize x + y;
        subject to x - y <= 1;
    };
    let _ = lp_const! { var n: integer; 2n == 1 };
    const X: inline_lp::Rational = lp_const! { x <= 1; x >= 2 }.x;
}
