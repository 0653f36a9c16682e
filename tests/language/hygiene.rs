//! Generated code neither sees nor disturbs the user's names.

use inline_lp::lp;

mod bare {
    #![no_implicit_prelude]
    #![allow(dead_code, non_camel_case_types, non_upper_case_globals)]

    struct Solution(u8);
    struct Rational;
    struct bool;
    struct Row;
    const builder: u8 = 1;
    const item: u8 = 2;
    mod core {}
    mod inline_lp {}

    pub fn objective() -> ::inline_lp::Rational {
        let problem = ::inline_lp::lp! {
            var x[k in ["a"], i in 0..2] in 0..=Solution(3).0;
            var y;
            maximize sum(x["a", i] for i in 0..2) + builder * y;
            subject to y <= item; y <= 5;
        };
        problem.solve().unwrap().objective() + ::inline_lp::lp_const! { 2z = 2 }.z
    }
}

#[test]
fn the_users_items_may_have_any_name() {
    assert_eq!(bare::objective(), 9);
}

#[test]
fn a_models_names_may_be_those_of_methods_and_keywords() {
    let s = lp! {
        var objective, certificate, __lp, r#in, r#type, gen, Upper in 0..=1;
        maximize objective + certificate + __lp + r#in + type + gen + Upper;
        subject to solve: objective <= 1/2; clone: 2 r#type <= 1;
    }
    .solve()
    .unwrap();
    assert_eq!(s.clone().objective(), 6);
    assert_eq!([s.objective * 2, s.r#type * 2, s.r#in, s.r#gen, s.Upper, s.solve.dual()], [1; 6]);
}

#[test]
fn fragments_of_the_users_macros_keep_their_grouping() {
    macro_rules! scaled {
        ($x:ident, $sum:expr, $weight:literal, $limit:expr, $range:expr, $($label:ident: $rule:expr),*) => {
            lp! {
                var $x in $range;
                maximize $weight * $sum;
                subject to 2 * $x <= 2 * $limit; $($label: $rule;)*
            }
        };
    }
    macro_rules! over {
        ($pattern:pat, $items:expr, $index:expr, $kind:ty) => {
            lp! { var x[$pattern in $items] in 0..=$index as $kind; maximize sum(x[k] for k in $items) }
        };
    }
    let seven = 7;
    let s = scaled!(x, x + 1, -2, seven % 4 + 1, -5..=5, low: x >= -3).solve().unwrap();
    assert_eq!((s.objective(), s.low.dual()), (4.into(), (-2).into()));
    assert_eq!(over!(i, 1..4_u8, i + 1, u32).solve().unwrap().objective(), 9);
}

#[test]
fn models_nest() {
    let s = lp! { maximize x; x <= {lp! { maximize y; 2y <= 6 }.solve().unwrap().y} };
    assert_eq!(s.solve().unwrap().x, 3);
}

/// A constant, a static or a unit struct would turn a binding of its name into a pattern.
macro_rules! with_items_named {
    ($($name:ident)*) => {
        with_items_named!(@module constants $(const $name: () = ();)*);
        with_items_named!(@module statics $(static $name: () = ();)*);
        with_items_named!(@module unit_structs $(struct $name;)*);
    };
    (@module $module:ident $($item:item)*) => {
        mod $module {
            #![allow(dead_code, non_camel_case_types, non_upper_case_globals)]
            #![allow(clippy::upper_case_acronyms)]
            $($item)*

            pub fn objective() -> inline_lp::Rational {
                let (days, rate) = (0..2_usize, [1.0, 2.0]);
                let mut plan = inline_lp::lp! {
                    var x[t in days, k in &["a"]] in 0..=4; var on: binary;
                    let paid[t in days] = rate[t] * (x[t, "a"] + 1);
                    maximize gain: sum(paid) - abs(on);
                    c[t in 1..2]: -(-1 as i8) <= x[t - 1, "a"] <= 3; !on => sum(x) <= 7 || on;
                };
                let added = inline_lp::lp! {
                    extend plan.model_mut();
                    use h = plan.handles();
                    cap: h.x[1, "a"] <= 2;
                };
                let s = plan.solve().unwrap();
                let slack = s.constraint(added.cap).unwrap().slack();
                s.gain + slack + inline_lp::lp_const! { 2z = 2 }.z
            }
        }
    };
}

with_items_named! {
    serializer deserializer f formatter other state answer reader keys tree builder extension part
    item key index data copy gate scale total whole held comparison position exact plain operand
    sign arguments number product extend To Handles Solution Entry Role Family Row AtMost K0 S0 PROOF
    Ok Err Some None
}

#[test]
fn no_item_of_the_users_captures_a_binding() {
    let objectives = [constants::objective(), statics::objective(), unit_structs::objective()];
    // With x = (3, 2) the pay is 4 + 6, and `z` is 1.
    assert_eq!(objectives, [11; 3]);
}

#[test]
fn names_match_by_spelling_within_the_users_macros() {
    macro_rules! capped {
        ($limit:expr) => {
            lp! { var x; maximize x; subject to 2x <= 6 + {$limit} }
        };
    }
    macro_rules! unbraced {
        ($limit:expr) => {
            lp! { var x; maximize x; subject to 2x <= 6 + $limit }
        };
    }
    let x = 2;
    assert_eq!(capped!(x).solve().unwrap().x, 4);
    assert_eq!(unbraced!(x).solve().unwrap().x, 6);
}
