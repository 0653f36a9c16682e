use inline_lp::lp;

fn main() {
    let _ = lp! { var x, x; minimize x };
    let _ = lp! { var x; let x = 1; minimize x };
    let _ = lp! { minimize x; c: x >= 1; c: x <= 2 };
    let _ = lp! {
        minimize x;
        subject to x: x >= 1;
    };
    let _ = lp! { maximize x; labour: x <= labour };
    let _ = lp! { var x; x: x >= 1 };
    let _ = lp! { var i; minimize sum(i for i in 0..2) };
    let _ = lp! { var self; minimize 1 };
}
