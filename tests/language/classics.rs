//! Ten well-known models, written as a Rust programmer would write them.

use std::collections::{BTreeMap, HashMap};

use inline_lp::lp;

use crate::exactly;

/// Dantzig's canneries. The published optimum is 153.675.
#[test]
fn transportation() {
    let plants = HashMap::from([("Seattle", 350), ("San Diego", 600)]);
    let markets = [("New York", 325), ("Chicago", 300), ("Topeka", 275)];
    let miles = |plant: &str, market: &str| match (plant, market) {
        (_, "New York") => 2.5,
        ("Seattle", "Chicago") => 1.7,
        ("San Diego", "Topeka") => 1.4,
        _ => 1.8,
    };
    let s = lp! {
        var ship[p in plants.keys(), m in markets.map(|(name, _)| name)];
        minimize sum(0.09 * miles(p, m) * ship[p, m] for p in plants.keys() for (m, _) in markets);
        subject to
            supply[(p, most) in &plants]: sum(ship[p, _]) <= most;
            demand[(m, least) in markets]: sum(ship[_, m]) >= least;
    }
    .solve()
    .unwrap();
    assert_eq!([s.objective(), s.demand["Chicago"].dual()], [exactly("153.675"), exactly("0.153")]);
}

/// The network of Cormen and others, whose least cut is 23.
#[test]
fn maximum_flow() {
    let arcs = [
        (0, 1, 16),
        (0, 2, 13),
        (2, 1, 4),
        (1, 3, 12),
        (3, 2, 9),
        (2, 4, 14),
        (4, 3, 7),
        (3, 5, 20),
        (4, 5, 4),
    ];
    let s = lp! {
        var flow[(from, to, capacity) in arcs] in 0..=capacity;
        maximize sum(flow[0, _]);
        subject to conserve[n in 1..5]: sum(flow[_, n]) == sum(flow[n, _]);
    };
    assert_eq!(s.solve().unwrap().objective(), 23);
}

#[test]
fn shortest_path() {
    let length = BTreeMap::from([
        (('s', 'a'), 1.5),
        (('s', 'b'), 4.0),
        (('a', 'b'), 2.0),
        (('a', 't'), 6.0),
        (('b', 't'), 1.0),
    ]);
    let s = lp! {
        var go[(u, v) in length.keys()]: binary;
        minimize sum(d * go[arc] for (arc, d) in &length);
        subject to
            for n in "sabt".chars() {
                sum(go[n, _]) - sum(go[_, n]) == match n { 's' => 1, 't' => -1, _ => 0 };
            }
    };
    assert_eq!(s.solve().unwrap().objective(), exactly("4.5"));
}

#[test]
fn eight_queens() {
    let n = 8_i32;
    let s = lp! {
        var queen[r in 0..n, c in 0..n]: binary;
        maximize sum(queen);
        subject to
            for i in 0..n { row: sum(queen[i, _]) <= 1; column: sum(queen[_, i]) <= 1; }
            for d in 1 - n..n {
                let cells = (0..n).filter(|r| (0..n).contains(&(r + d))).collect::<Vec<_>>();
                sum(queen[r, r + d] for r in &cells) <= 1;
                sum(queen[r, n - 1 - r - d] for r in &cells) <= 1;
            }
    };
    assert_eq!(s.solve().unwrap().objective(), 8);
}

#[test]
fn sudoku() {
    let clues = ["1..4", ".4..", "..4.", "4..1"];
    let s = lp! {
        var x[r in 0..4, c in 0..4, d in 1..=4]: binary;
        subject to
            for i in 0..4, j in 0..4 {
                sum(x[i, j, _]) == 1;
                sum(x[i, _, j + 1]) == 1;
                sum(x[_, i, j + 1]) == 1;
                let (top, left) = (i / 2 * 2, i % 2 * 2);
                sum(x[top + a, left + b, j + 1] for a in 0..2 for b in 0..2) == 1;
                match clues[i].as_bytes()[j] {
                    b'.' => (),
                    digit => x[i, j, usize::from(digit - b'0')] == 1,
                }
            }
    }
    .solve()
    .unwrap();
    // The upper right box has its 4, and the last column its 1, so the 1 of the second row is forced.
    assert_eq!([&s.x[(1, 2, 1)], &s.x[(2, 1, 1)]], [1, 1]);
}

/// The items weigh 20, so two bins of 10 are the least, and 6 + 4 and 5 + 3 + 2 fill them.
#[test]
fn bin_packing() {
    let (weights, bins) = ([6, 5, 4, 3, 2], [10, 10, 8]);
    let s = lp! {
        var put[i in 0..weights.len(), b in 0..bins.len()], open[b in 0..bins.len()]: binary;
        minimize sum(open);
        subject to
            once[i in 0..weights.len()]: sum(put[i, _]) == 1;
            fits[(b, cap) in bins.iter().enumerate()]:
                sum(w * put[i, b] for (i, w) in weights.iter().enumerate()) <= cap * open[b];
    }
    .solve()
    .unwrap();
    assert_eq!([s.objective(), s.fits[0].slack(), s.open[2].clone()], [2, 0, 0]);
}

/// No site covers more than three of the five towns, and two sites cover all.
#[test]
fn set_cover() {
    let reaches = [
        [true, true, false, false, false],
        [false, true, true, true, false],
        [true, false, false, false, true],
    ];
    let s = lp! {
        var build[site in 0..3]: binary;
        minimize sum(build);
        subject to covered[town in 0..5]: sum(reaches[site][town] * build[site] for site in 0..3) >= 1;
    };
    assert_eq!(s.solve().unwrap().objective(), 2);
}

/// Of the four plans, setting up in the first and last month is the cheapest: 100 + 20.
#[test]
fn lot_sizing() {
    let demand = [10, 20, 30];
    let s = lp! {
        var make[t in 0..3], stock[t in 0..3];
        var setup[t in 0..3]: binary;
        minimize 50 sum(setup) + sum(stock);
        subject to
            for (t, need) in demand.iter().enumerate() {
                let remaining: i32 = demand[t..].iter().sum();
                balance: make[t] + match t { 0 => 0, _ => stock[t - 1] } == need + stock[t];
                link: make[t] <= remaining * setup[t];
            }
    }
    .solve()
    .unwrap();
    assert_eq!([s.objective(), s.link[0].slack()], [120, 30]);
}

/// Johnson's rule orders the jobs 1, 2, 0, and the second machine then ends at 12.
#[test]
fn flow_shop() {
    let time = [[4, 2], [1, 3], [5, 4]];
    let s = lp! {
        var start[j in 0..3, m in 0..2] in 0..=20;
        let end[j in 0..3, m in 0..2] = start[j, m] + time[j][m];
        minimize max(end[_, 1]);
        subject to
            for j in 0..3 {
                end[j, 0] <= start[j, 1];
                for k in 0..j, m in 0..2 { end[j, m] <= start[k, m] || end[k, m] <= start[j, m]; }
            }
    };
    assert_eq!(s.solve().unwrap().objective(), 12);
}

/// An odd cycle takes three colours.
#[test]
fn graph_colouring() {
    #[derive(Clone, Copy, PartialEq, Eq, Hash)]
    enum Colour {
        Red,
        Green,
        Blue,
        Black,
    }
    let colours = [Colour::Red, Colour::Green, Colour::Blue, Colour::Black];
    let s = lp! {
        var paint[v in 0..5, c in colours], used[c in colours]: binary;
        minimize sum(used);
        subject to
            for v in 0..5 {
                let next = (v + 1) % 5;
                sum(paint[v, _]) == 1;
                for c in colours { paint[v, c] + paint[next, c] <= used[c]; }
            }
            paint[0, Colour::Red] == 1;
    };
    assert_eq!(s.solve().unwrap().objective(), 3);
}
