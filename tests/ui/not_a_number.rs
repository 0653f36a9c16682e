use inline_lp::lp;

fn main() {
    let (name, missing, limits, flags) = ("a", Some(1), vec![1], [1_u8]);
    let _ = lp! { var x; minimize name * x };
    let _ = lp! { minimize x; x >= {missing} };
    let _ = lp! { var x in 0..=limits; minimize x };
    let _ = lp! { var x; minimize sum(n * x for n in [name]) };
    let _ = lp! { var x; minimize 2x + flags[0] as char };
}
