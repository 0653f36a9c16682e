use inline_lp::lp_const;

fn main() {
    let capacity = 4;
    let _ = lp_const! { maximize x; x <= {capacity} };
    let _ = lp_const! { var x[i in 0..2]; minimize x[2] };
    let _ = lp_const! { var x; minimize sum(x for i in 0..1_000_000_000) };
    let _ = lp_const! { var x[i in 0..1_000_000]; minimize x[0] };
    let _ = lp_const! {
        var x[i in 0..44]: binary;
        split[r in 1..=6]: sum({(r * r * 37 + i * i * i * r + i * 11) % 101} x[i] for i in 0..44) == 1100;
    };
}
