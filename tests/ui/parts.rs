use inline_lp::lp;

fn main() {
    let mut model = inline_lp::Model::new();
    let (a, b) = (model.add_variable("a", 0..), model.add_variable("b", 0..));
    let pairs = [(a, b)];
    lp! { extend &mut model; use a, b; minimize a * b };
    lp! { extend &mut model; use a; var x; minimize a * x };
    lp! { extend &mut model; use pairs; minimize sum(p * q for (p, q) in pairs) };
    lp! { extend &mut model; use pairs; minimize (pairs[0].0 + 1) * pairs[0].1 };
    lp! { extend &mut model; use pairs; var x; minimize pairs[0].0 * x };
    lp! { extend &mut model; minimize 2a };
    lp! { extend &mut model; use pairs; minimize pairs };
    lp! { var x; extend &mut model; minimize x };
    lp! { extend model; var x; minimize x };
    lp! { extend &mut model; use pairs[0]; minimize 1 };
    let _ = lp! { use a; minimize a };
    let _ = inline_lp::lp_const! { extend &mut model; var x; minimize x };
}
