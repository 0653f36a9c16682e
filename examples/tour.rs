//! The shortest round trip. The model only gives each stop two roads; whenever the answer falls
//! into separate loops, `extend` adds a cut against each, and it is solved again.
//!
//! Run it with `cargo run --example tour`. The places are made up.

#![allow(missing_docs)]

use inline_lp::{Error, Rational, lp};

pub const PLACES: [(f64, f64); 12] = [
    (3.0, 8.0),
    (11.0, 2.0),
    (14.0, 15.0),
    (5.0, 19.0),
    (71.0, 9.0),
    (83.0, 4.0),
    (78.0, 21.0),
    (90.0, 17.0),
    (38.0, 66.0),
    (47.0, 74.0),
    (33.0, 81.0),
    (44.0, 40.0),
];

/// In whole kilometres.
pub fn distance(from: (f64, f64), to: (f64, f64)) -> f64 {
    (from.0 - to.0).hypot(from.1 - to.1).round()
}

pub struct Tour {
    pub length: Rational,
    pub stops: Vec<usize>,
    pub cuts: usize,
}

pub fn shortest(places: &[(f64, f64)]) -> Result<Tour, Error> {
    let n = places.len();
    let mut problem = lp! {
        var road[i in 0..n, j in 0..i]: binary;
        minimize sum(distance(places[i], places[j]) * road[i, j] for i in 0..n, j in 0..i);
        subject to
            degree[k in 0..n]: sum(road[k, j] for j in 0..k) + sum(road[i, k] for i in k + 1..n) == 2;
    };
    let (road, mut cuts) = (problem.handles().road, 0);
    loop {
        let s = problem.solve()?;
        let mut loops = loops(n, |i, j| s.road[(i.max(j), i.min(j))] == 1);
        if loops.len() == 1 {
            return Ok(Tour { length: s.objective(), stops: loops.remove(0), cuts });
        }
        cuts += loops.len();
        lp! {
            extend problem.model_mut();
            use road;
            for stops in &loops {
                sum(road[i, j] for i in stops, j in stops if j < i) <= stops.len() - 1;
            }
        };
    }
}

/// The stops of each loop, in the order that they are visited.
fn loops(n: usize, is_joined: impl Fn(usize, usize) -> bool) -> Vec<Vec<usize>> {
    let (mut is_visited, mut loops) = (vec![false; n], Vec::new());
    while let Some(first) = is_visited.iter().position(|&is_visited| !is_visited) {
        let (mut stops, mut next) = (Vec::new(), Some(first));
        while let Some(stop) = next {
            is_visited[stop] = true;
            stops.push(stop);
            next = (0..n).find(|&other| !is_visited[other] && is_joined(stop, other));
        }
        loops.push(stops);
    }
    loops
}

fn main() -> Result<(), Error> {
    let tour = shortest(&PLACES)?;
    println!("{:?} is {} km long, after {} cuts.", tour.stops, tour.length, tour.cuts);
    Ok(())
}
