//! Families over every kind of key, and the ways to name a member.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt::Debug;
use std::hash::Hash;

use inline_lp::{Rational, lp};

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
enum Shift {
    Day,
    Night,
}

#[test]
fn references_and_values_name_the_same_member() {
    let shifts = vec![Shift::Day, Shift::Night];
    let problem = lp! {
        var staff[k in &shifts];
        var spare[k in shifts.iter().collect::<Vec<_>>().iter()];
        minimize sum(staff[k] + spare[k] + staff[k] for k in shifts.clone());
        subject to
            least[k in shifts.iter()]: staff[k] + spare[*k] >= 1;
            staff[Shift::Night] >= 2;
            spare[&Shift::Day] <= 0;
    };
    drop(shifts);
    let s = problem.solve().unwrap();
    assert_eq!([&s.staff[Shift::Night], &s.staff[&Shift::Day], &s.spare[Shift::Day]], [2, 1, 0]);
    assert_eq!(s.least.get(&Shift::Night).unwrap().slack(), 1);
    assert_eq!(
        s.staff.iter().map(|(key, _)| key.clone()).collect::<Vec<_>>(),
        [Shift::Day, Shift::Night]
    );
}

#[test]
fn any_string_finds_any_other() {
    let plants = vec!["Lyon".to_owned(), "Lille".to_owned()];
    let markets = ["Paris", "Nice"];
    let s = lp! {
        var ship[p in &plants, m in &markets];
        var made[p in plants.clone()];
        maximize sum(ship[p, m] for p in plants.iter().map(String::as_str) for m in markets);
        subject to
            cap[p in &plants, m in markets]: ship[p, m] <= p.len() + m.len();
            tally[p in plants.clone()]: made[p] == sum(ship[(p, m)] for m in &markets);
            ship["Lyon", "Nice".to_owned()] <= 1;
    }
    .solve()
    .unwrap();
    let nice = String::from("Nice");
    assert_eq!([&s.ship[("Lyon", "Paris")], &s.ship[(&plants[0], &nice)]], [9, 1]);
    assert_eq!([&s.made["Lille"], &s.made[&plants[1]], s.made.get("Lille").unwrap()], [19; 3]);
    assert!(s.ship.get(&("Lyon", "Rome")).is_none());
    for (key, value) in &s.ship {
        assert_eq!(&s.ship[key], value);
    }
}

#[test]
fn tuple_items_are_keys_however_they_are_taken_apart() {
    let arcs = vec![("a".to_owned(), 1_u8), ("b".to_owned(), 2)];
    let (names, numbers) = (["a", "b"], [1_u8, 2]);
    let s = lp! {
        var whole[arc in &arcs];
        var parts[(name, n) in &arcs];
        var zipped[pair in names.iter().zip(&numbers)];
        var timed[(name, n) in &arcs, t in 0..2];
        subject to
            a[(name, n) in &arcs]: whole[name, n] + whole[(name, n)] == 2 * n;
            b[arc in &arcs]: parts[arc] + zipped[arc] == 0;
            c[&(ref name, n) in &arcs, t in 0..2]: timed[name, n, t] + timed[(name, n), t] == 2t;
    }
    .solve()
    .unwrap();
    assert_eq!([&s.whole[("b", 2)], &s.parts[&arcs[0]], &s.timed[(("a", 1), 1)]], [2, 0, 1]);
    assert_eq!(s.zipped.iter().next().unwrap().0, &("a", 1));
}

#[test]
fn a_tuple_pattern_leaves_out_what_cannot_be_a_key() {
    struct Food {
        most: f64,
    }
    let foods = [Food { most: 1.5 }, Food { most: 2.5 }];
    let roads = BTreeMap::from([(("a".to_owned(), "b".to_owned()), 4.0)]);
    let whole = BTreeMap::from([("k", 7)]);
    let s = lp! {
        var buy[(i, food) in foods.iter().enumerate()] in 0..=food.most;
        var flow[(road, width) in &roads] in 0..=width;
        var kept[(name, most) in &whole] in 0..=most;
        maximize buy[0] + buy[1] + sum(flow[from, to] for (from, to) in roads.keys()) + kept["k", 7];
    }
    .solve()
    .unwrap();
    assert_eq!((s.objective(), s.flow[("a", "b")].clone()), (15.into(), 4.into()));
}

#[test]
fn keys_may_be_generic_borrowed_or_not_cloneable() {
    #[derive(Debug, PartialEq, Eq, Hash)]
    struct Job(u8);

    fn shares<K: Clone + Eq + Hash + Debug>(keys: &[K]) -> Vec<(K, Rational)> {
        let problem = lp! { var x[k in keys]; each[k in keys]: keys.len() * x[k] == 1; };
        problem.solve().unwrap().x.iter().map(|(key, value)| (key.clone(), value.clone())).collect()
    }
    assert_eq!(shares(&['a', 'b'])[1], ('b', Rational::new(1, 2)));

    let jobs = [Job(1), Job(2)];
    let text = String::from("one three");
    let s = lp! {
        var x[job in &jobs] in job.0..;
        var y[word in text.split(' ')] in word.len()..;
        minimize sum(x[job] for job in &jobs) + x[jobs[0]] + y["one"] + y["three"];
    }
    .solve()
    .unwrap();
    assert_eq!([&s.x[&jobs[1]], &s.x[Job(1)], &s.y["three"]], [2, 1, 5]);
}

#[test]
fn every_member_is_found_whatever_the_order_and_spacing_of_the_keys() {
    let scattered: BTreeSet<i64> = (0..200).map(|i| (i * i * 7919) % 1009 - 500).collect();
    let sets: [Vec<i64>; 6] = [
        (-3..4).collect(),
        (0..50).rev().collect(),
        (0..50).map(|i| i << 40).collect(),
        vec![i64::MIN, 0, i64::MAX],
        vec![],
        scattered.into_iter().collect(),
    ];
    for keys in sets {
        let s = lp! { var x[k in &keys, j in 0..2_u8] in k..=k; var y[k in &keys] in k..=k;
        minimize sum(x[k, 1] - y[k] for k in &keys) };
        let s = s.solve().unwrap();
        for probe in keys.iter().copied().chain(-600..600) {
            let expected = keys.contains(&probe).then(|| Rational::from(probe));
            assert_eq!(s.x.get(&(probe, 1)), expected.as_ref());
            assert_eq!(s.y.get(&probe), expected.as_ref());
            assert_eq!(s.x.get(&(probe, 2)), None);
        }
    }
}

#[test]
#[should_panic(expected = "`x` has no key (2, \"b\")")]
fn indexing_by_a_missing_key_names_it() {
    let s = lp! { var x[i in 0..2, name in ["a"]]; minimize x[0, "a"] }.solve().unwrap();
    let _ = &s.x[(2, "b")];
}

#[test]
fn a_tuple_held_in_one_value_stands_for_several_indices() {
    let arcs = [(0, 1), (1, 0)];
    let s = lp! {
        var x[i in 0..2, j in 0..2] in 0..=3;
        maximize sum(x[arc] for arc in &arcs) - x[&(1, 1)];
        subject to x[arcs[0]] <= 1;
    }
    .solve()
    .unwrap();
    assert_eq!(s.objective(), 1 + 3);
}

#[test]
fn a_member_outlives_the_index_that_found_it() {
    use std::net::Ipv4Addr;

    #[derive(Debug, PartialEq, Eq, Hash)]
    struct Site(u8);
    struct Name(&'static str);
    impl AsRef<str> for Name {
        fn as_ref(&self) -> &str {
            self.0
        }
    }

    let (home, sites) = (Ipv4Addr::LOCALHOST, [Site(1), Site(2)]);
    let s = lp! {
        var x[n in ["a"], from in [home], to in [home]] in 1..=1;
        var y[site in &sites] in site.0..=9;
        var z[n in ["a"], i in 0..1, j in 0..1, k in 0..1, at in [home]] in 3..=3;
        minimize sum(x) + sum(y) + sum(z);
    }
    .solve()
    .unwrap();
    let named: &inline_lp::Family<(&str, Ipv4Addr, Ipv4Addr)> = &s.x;
    let found = {
        let (name, site) = (String::from("a"), Site(2));
        [&named[(name.as_str(), home, home)], &s.y[&site], &s.z[(name.as_str(), 0, 0, 0, home)]]
    };
    assert!(found.into_iter().eq(&[1, 2, 3].map(Rational::from)));
    assert_eq!(s.x[(Name("a"), home, home)], 1);
}
