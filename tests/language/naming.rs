//! Naming the type of a family, whatever its keys are.

use std::net::Ipv4Addr;
use std::time::Duration;

use inline_lp::{Family, Model, Rational, Variable, lp};
use num_rational::Ratio;

struct Network {
    load: Family<Ipv4Addr, Variable>,
    wait: Family<(String, Duration), Variable>,
}

#[test]
fn keys_of_other_crates_can_be_named() {
    let (hosts, names) = ([Ipv4Addr::LOCALHOST, Ipv4Addr::BROADCAST], ["a".to_owned()]);
    let (mut model, second) = (Model::new(), Duration::from_secs(1));
    let part = lp! {
        extend &mut model;
        var load[host in &hosts] in 0..=2;
        var wait[name in &names, time in [second]] in 0..=3;
    };
    let net = Network { load: part.load, wait: part.wait };
    lp! {
        extend &mut model;
        use net;
        maximize sum(net.load[host] for host in &hosts) + net.wait["a", second];
    };
    let solution = model.solve().unwrap();
    let load: Family<Ipv4Addr> = solution.values(&net.load).unwrap();
    assert_eq!([&solution.objective(), &load[hosts[1]], &load[&hosts[0]]], [7, 2, 2]);
    assert_eq!(solution[net.wait[(&names[0], second)]], 3);
    assert!(net.wait.get(&("b", second)).is_none());

    lp! { extend &mut model; use net; net.load[Ipv4Addr::UNSPECIFIED] <= 1; };
    assert!(model.solve().unwrap_err().to_string().contains("has no key"));
}

#[test]
fn a_generic_key_can_be_named() {
    fn ones<K: Clone + Eq + std::hash::Hash + std::fmt::Debug>(keys: &[K]) -> Family<K> {
        lp! { var x[k in keys] in 1..; minimize sum(x) }.solve().unwrap().x
    }
    let half = Ratio::new(1, 2);
    assert_eq!([&ones(&[half])[half], &ones(&["a".to_owned()])["a"]], [1, 1]);
}

#[test]
fn a_value_outlives_the_string_that_found_it() {
    fn find<'a>(family: &'a Family<(&'static str, u8)>, name: &str) -> &'a Rational {
        &family[(name, 1)]
    }
    let s = lp! { var x[name in ["a"], t in 0..2] in t..; minimize sum(x) }.solve().unwrap();
    assert_eq!(*find(&s.x, &String::from("a")), 1);

    let second = Duration::from_secs(1);
    let s = lp! { var x[time in [second], name in ["a"]] in 2..; minimize sum(x) }.solve().unwrap();
    let find = |name: &str| &s.x[(second, name)];
    assert_eq!(*find(&String::from("a")), 2);
}

#[test]
fn strings_are_found_inside_nested_keys() {
    let (arcs, second) = ([("a".to_owned(), "b".to_owned())], Duration::from_secs(1));
    let s = lp! { var x[arc in &arcs, time in [second]] in 2..; minimize sum(x) }.solve().unwrap();
    assert_eq!(s.x[(("a", "b"), second)], 2);
}

#[test]
fn several_parts_of_a_key_may_be_foreign() {
    let (host, second) = (Ipv4Addr::LOCALHOST, Duration::from_secs(1));
    let s = lp! { var x[(h, t, name) in [(host, second, "a".to_owned())]] in 2..; minimize sum(x) };
    let x: Family<(Ipv4Addr, Duration, String)> = s.solve().unwrap().x;
    assert_eq!([&x[(host, &second, "a")], &x[(host, second)], &x[host]], [2, 2, 2]);
}
