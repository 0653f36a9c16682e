use inline_lp::lp;

fn main() {
    let _ = lp! { var x; for i in 0..2 { let y = 2 x; y <= i; } };
    let _ = lp! { var x; for i in 0..2 { let x = i; } x <= 1 };
    let _ = lp! { var x; for i in 0..2 { let most; x <= i; } };
    let _ = lp! { var x; for i in 0..2 { let most = 2 i; x <= most; } };
    let _ = lp! { var x; for i in 0..2 { let most[j in 0..2] = i; x <= most[0]; } };
    let _ = lp! { var x; for i in 0..2 { var y; x <= i; } };
    let _ = lp! { var x; for i in 0..2 { cap: x <= i; cap: x >= 0; } };
    let _ = lp! { var x; cap: x <= 1; for i in 0..2 { cap: x <= i; } };
    let _ = lp! { var x; for i in 0..2 { x: x <= i; } };
    let _ = lp! {
        var x;
        for i in 0..2 {
            let most = i + 1
            x <= most;
        }
    };
}

fn out_of_scope() {
    let _ = lp! { var x; if true { let most = 1; x <= most; } x >= most };
}
