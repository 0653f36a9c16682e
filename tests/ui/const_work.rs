use inline_lp::lp_const;

fn main() {
    let _ = lp_const! {
        var x[i in 0..80]: binary;
        split[r in 1..=10]: sum({(r * r * r * 37 + i * i * i * r * r + i * i * 11 * r + i) % 1009 % 100} x[i] for i in 0..80) == 1980;
    };
}
