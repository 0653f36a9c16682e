use inline_lp::lp;

fn main() {
    let factories = std::collections::BTreeMap::from([("a", 3)]);
    let s = lp! { var factory[(name, size) in &factories] in 0..=size; maximize sum(factory) };
    let _ = &s.solve().unwrap().factory["a"];
}
