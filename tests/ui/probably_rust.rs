use inline_lp::lp;

fn main() {
    let _ = lp! { maximize x; x <= 2 * capacity };
    let _ = lp! { maximize x; capacity >= x };
    let _ = lp! { maximize x + y; x <= budget; budget >= y };
    let _ = lp! { maximize x; x <= plant.capacity };
    let _ = lp! { maximize x; x <= limit(3) };
}
