#![deny(warnings)]

use inline_lp::lp;

fn main() {
    let _ = lp! { var x, spare, _kept; minimize x };
    let _ = lp! { maximize 3 chairs + tables; chairs + tabels <= 4; tables <= 2 };
    let _ = lp! { maximize item1 + item2 + ab + ac; item1 <= 1 };
    let _ = lp! { maximize e1; 2e1 >= e1 };
    let _ = lp! { maximize e + f; e + 2e+3f <= 9 };
    let _ = lp! { var x[i in 0..2]; c[i in 0..2]: -2 x[i] <= 10 };
}
