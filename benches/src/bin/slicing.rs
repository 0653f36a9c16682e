//! What it costs to build a sparse network with slices, against filtering its arcs for each node.
//!
//! `cargo run --release --bin slicing`

use std::hint::black_box;

use inline_lp::{Model, lp};
use inline_lp_benches::timing::race;

const NODES: [usize; 3] = [2_000, 20_000, 200_000];
const ARCS_PER_NODE: usize = 3;
/// Filtering takes quadratic time.
const MOST_FILTERED: usize = 20_000;

type Arcs = [(usize, usize)];

fn sliced(nodes: usize, arcs: &Arcs) -> impl FnOnce() -> Model {
    let problem = lp! {
        var flow[(from, to) in arcs];
        balance[n in 0..nodes]: sum(flow[n, _]) == sum(flow[_, n]);
    };
    || problem.into_model()
}

fn filtered(nodes: usize, arcs: &Arcs) -> impl FnOnce() -> Model {
    let problem = lp! {
        var flow[(from, to) in arcs];
        balance[n in 0..nodes]:
            sum(flow[arc] for arc in arcs if arc.0 == n) == sum(flow[arc] for arc in arcs if arc.1 == n);
    };
    || problem.into_model()
}

fn network(nodes: usize) -> Vec<(usize, usize)> {
    let arc = |at: usize| (at / ARCS_PER_NODE, at * 7919 % nodes);
    (0..ARCS_PER_NODE * nodes).map(arc).collect()
}

fn main() {
    let small = network(50);
    assert_eq!(sliced(50, &small)().to_string(), filtered(50, &small)().to_string());
    println!("| Arcs | Slices, ms | Filtering, ms |\n| ---: | ---: | ---: |");
    for nodes in NODES {
        let arcs = network(nodes);
        let [slices] = race(2.0, [&mut || drop(black_box(sliced(nodes, &arcs)))]);
        print!("| {} | {:.2} |", arcs.len(), slices * 1e3);
        if nodes <= MOST_FILTERED {
            let [filters] = race(2.0, [&mut || drop(black_box(filtered(nodes, &arcs)))]);
            print!(" {:.0}", filters * 1e3);
        }
        println!(" |");
    }
}
