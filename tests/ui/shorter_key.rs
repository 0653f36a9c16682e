use inline_lp::lp;

fn main() {
    let factories = std::collections::BTreeMap::from([("a", 3_u8)]);
    let s = lp! { var factory[(name, size) in &factories] in 0..=size; maximize sum(factory) };
    let _ = &s.solve().unwrap().factory[3_u8];
    let _ = lp! { var factory[(name, size) in &factories]; maximize factory['a'] };
}
