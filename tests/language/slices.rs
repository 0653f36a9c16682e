//! Slices such as `flow[n, _]`, and members found by a part of their key or by an equal item.

use std::cell::Cell;
use std::collections::BTreeMap;
use std::hash::{Hash, Hasher};

use inline_lp::{Model, lp, lp_const};

#[test]
fn a_slice_is_the_sum_that_filtering_gives() {
    let arcs: Vec<_> = (0..40).map(|at| (at * 7 % 11, at * 5 % 13)).collect();
    let sliced = lp! {
        var flow[(a, b) in &arcs, t in 0..2];
        node[n in 0..14]: sum(flow[n, _, _]) - 2 sum(flow[(_, n), 1]) == sum(flow[_, 0]) / 4;
    };
    let filtered = lp! {
        var flow[(a, b) in &arcs, t in 0..2];
        node[n in 0..14]: sum(flow[a, b, t] for (a, b) in &arcs if *a == n for t in 0..2)
            - 2 sum(flow[a, b, 1] for (a, b) in &arcs if *b == n)
            == sum(flow[arc, 0] for arc in &arcs) / 4;
    };
    assert_eq!(sliced.to_string(), filtered.to_string());
}

#[test]
fn slices_serve_min_and_max_and_lets() {
    let size = [[3, 9, 4], [7, 2, 5]];
    let s = lp! {
        var x[i in 0..2, j in 0..3] in size[i][j]..=size[i][j];
        let data[i in 0..2, j in 0..3] = size[i][j];
        let twice[i in 0..2, j in 0..3] = 2 x[i, j];
        let widest[i in 0..2] = max(x[i, _]);
        let least = min(x[_, 0], x[_, 2], 8);
        let all = max(x) + min(twice);
        let known = sum(data[0, _]) * 100 + max(data[1, _]) * 10 + min(data);
        let rows = sum(sum(twice[i, _]) for i in 0..2) - max(x[i, _] for i in 0..2);
    }
    .solve()
    .unwrap();
    assert_eq!([&s.widest[0], &s.widest[1], &s.least, &s.all], [9, 7, 3, 13]);
    assert_eq!([s.known, s.rows], [1672, 51]);
}

#[test]
fn a_slice_that_matches_nothing_is_an_empty_sum() {
    let s = lp! {
        var x[t in 0..2_usize, k in ["a", "b"]] in 1..=1;
        let before[t in 0..4_usize] = sum(x[t - 1, _]);
        let other = sum(x[_, "c"]) + sum(x[_, "a".to_owned()]);
    }
    .solve()
    .unwrap();
    assert_eq!(s.before.values().collect::<Vec<_>>(), [0, 2, 2, 0]);
    assert_eq!(s.other, 2);

    let zero = 0_usize;
    let divided = lp! { var x[i in 0..2, j in 0..2]; sum(x[1 / zero, _]) <= 1 };
    assert!(divided.solve().unwrap_err().to_string().contains("divides by zero"));
    let empty = lp! { var x[i in 0..2, j in 0..2]; max(x[5, _]) <= 1 };
    assert!(matches!(empty.solve(), Err(inline_lp::Error::InvalidModel(_))));
}

#[test]
fn a_slice_looks_only_at_its_own_members() {
    thread_local!(static LOOKS: Cell<usize> = const { Cell::new(0) });
    #[derive(Clone, Debug)]
    struct Node(usize);
    impl PartialEq for Node {
        fn eq(&self, other: &Self) -> bool {
            LOOKS.set(LOOKS.get() + 1);
            self.0 == other.0
        }
    }
    impl Eq for Node {}
    impl Hash for Node {
        fn hash<H: Hasher>(&self, hasher: &mut H) {
            LOOKS.set(LOOKS.get() + 1);
            self.0.hash(hasher);
        }
    }
    let count = 3_000;
    let arcs: Vec<_> = (0..3 * count).map(|at| (Node(at / 3), Node(at * 17 % count))).collect();
    let problem = lp! {
        var flow[(a, b) in &arcs];
        balance[n in (0..count).map(Node)]: sum(flow[n, _]) == sum(flow[_, n]);
    };
    // Filtering would take 6,000 looks for each arc.
    assert!(LOOKS.get() < 20 * arcs.len(), "{}", LOOKS.get());
    assert_eq!(problem.handles().balance.len(), count);
}

#[test]
fn slices_take_items_that_are_no_keys_and_leading_parts() {
    struct Plant(f64);
    let plants = [Plant(1.5), Plant(2.0)];
    let roads = [("a".to_owned(), "b".to_owned(), 4), ("a".to_owned(), "c".to_owned(), 5)];
    let s = lp! {
        var make[plant in &plants, t in 0..3] in 0..=plant.0;
        var flow[(from, to, most) in &roads] in 0..=most;
        let made[plant in &plants] = sum(make[plant, _]);
        let out = sum(flow["a", _]) + sum(flow[_, _, 4]) + flow["a", "c"];
        maximize sum(make) + sum(flow);
    }
    .solve()
    .unwrap();
    assert_eq!([&s.made[1], &s.out, &s.flow[("a", "b")]], [6, 18, 4]);
}

#[test]
fn a_part_slices_the_families_that_it_uses() {
    let mut model = Model::new();
    let towns = ["a".to_owned(), "b".to_owned()];
    let net = lp! { extend &mut model; var ship[p in &towns, m in 0..3] in 0..=4; };
    let limits = lp! {
        extend &mut model;
        use net, ship = net.ship;
        maximize sum(ship);
        subject to supply[p in &towns]: sum(ship[p, _]) <= 9; max(net.ship[_, 0]) <= 0; max(ship) <= 3;
    };
    let solution = model.solve().unwrap();
    assert_eq!(solution.objective(), 12);
    assert_eq!(solution.constraint(limits.supply["b"]).unwrap().slack(), 3);
}

#[test]
fn the_compiler_takes_slices() {
    let s = lp_const! {
        var x[i in 0..2, j in 0..3] in 0..=j + 1;
        maximize sum(x[0, _]) + 2 sum(x[1, _]) + sum(x[7, _]);
        subject to max(x[_, 2]) <= 2; sum(x[_, 1]) <= 3;
    };
    assert_eq!(s.objective(), 4 + 2 * 5);
}

#[test]
fn leading_parts_find_a_member_if_they_tell_the_members_apart() {
    let bins = [5_u32, 7];
    let caps = BTreeMap::from([(("a".to_owned(), "b".to_owned()), 3)]);
    let s = lp! {
        var load[(b, cap) in bins.iter().enumerate()];
        var flow[(arc, cap) in &caps] in 0..=cap;
        maximize load[0] + load[1, 7] + sum(flow[arc] for arc in caps.keys());
        subject to fits[(b, cap) in bins.iter().enumerate()]: load[b] <= cap;
    }
    .solve()
    .unwrap();
    assert_eq!([&s.load[1], &s.load[(0, 5)], &s.flow[("a", "b")]], [7, 5, 3]);
    assert_eq!(s.fits[0].dual(), 1);
    assert!(s.fits.get(&2).is_none());
}

#[test]
fn leading_parts_that_fit_several_members_name_them() {
    let arcs = [("a", 1), ("a", 2), ("b", 1)];
    let several = lp! { var x[(from, to) in arcs]; cap: x["a"] <= x["b"]; };
    let message = several.solve().unwrap_err().to_string();
    let expected = r#"in constraint `cap`, `x` has 2 keys that begin with "a": ("a", 1), ("a", 2)"#;
    assert!(message.contains(expected), "{message}");
    let none = lp! { var x[(from, to) in arcs]; x["c"] <= 1; };
    assert!(none.solve().unwrap_err().to_string().contains(r#"no key that begins with "c""#));
    assert!(several.handles().x.get("a").is_none());
}

#[derive(Clone, PartialEq, Eq, Hash)]
struct Job(u8);

#[test]
fn an_equal_item_finds_the_member_of_one_that_is_not_debug() {
    let (jobs, copies) = ([Job(1), Job(2), Job(3)], [Job(3), Job(1)]);
    let s = lp! {
        var x[job in &jobs] in 0..=job.0;
        var y[t in 0..2, job in jobs.clone()] in 0..=job.0;
        maximize sum(x[job] + sum(y[_, job]) for job in &copies) - x[Job(2)] - y[0, Job(2)];
    }
    .solve()
    .unwrap();
    assert_eq!([&s.objective(), &s.x[2], &s.y[(1, 0)]], [12, 3, 1]);
}

#[test]
fn the_address_is_tried_before_equality() {
    let twins = [Job(1), Job(1)];
    let s = lp! { var x[job in &twins] in 0..=1; maximize x[&twins[1]] - x[twins[0]] };
    assert_eq!(s.solve().unwrap().x.values().collect::<Vec<_>>(), [0, 1]);
    let unclear = lp! { var x[job in &twins]; minimize x[Job(1)] };
    assert!(unclear.solve().unwrap_err().to_string().contains("equals those at several positions"));
    let absent = lp! { var x[job in &twins]; minimize x[Job(2)] };
    assert!(absent.solve().unwrap_err().to_string().contains("equals none"));
}
