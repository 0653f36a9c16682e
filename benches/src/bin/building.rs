//! What it costs to build a model through `lp!`, against good_lp.
//!
//! `cargo run --release --bin building`

use std::collections::HashMap;
use std::hint::black_box;
use std::process::Command;

use good_lp::{Expression, ProblemVariables, Solution, SolverModel, Variable, microlp, variable};
use inline_lp::lp;
use inline_lp_benches::timing::{peak_megabytes, race};
use inline_lp_benches::{Fallible, assert_agree};

/// The second has ten times the variables of the first.
const SIDES: [usize; 2] = [300, 949];

struct Transport {
    cost: Vec<Vec<f64>>,
    capacity: Vec<f64>,
    need: Vec<f64>,
    names: Vec<String>,
}

impl Transport {
    fn new(side: usize) -> Self {
        let cost = |p: usize, m: usize| ((p * 7919 + m * 104_729 + p * m) % 990 + 10) as f64 / 10.0;
        Self {
            cost: (0..side).map(|p| (0..side).map(|m| cost(p, m)).collect()).collect(),
            capacity: (0..side).map(|p| (60 + p % 40) as f64).collect(),
            need: (0..side).map(|m| (20 + m % 40) as f64).collect(),
            names: (0..side).map(|at| format!("town {at}")).collect(),
        }
    }

    /// Builds the model, and returns the means to solve it.
    fn by_position(&self) -> impl FnOnce() -> f64 {
        let (Self { cost, capacity, need, .. }, n) = (self, self.need.len());
        let problem = lp! {
            var ship[p in 0..n, m in 0..n];
            minimize sum(cost[p][m] * ship[p, m] for p in 0..n for m in 0..n);
            subject to
                supply[p in 0..n]: sum(ship[p, m] for m in 0..n) <= capacity[p];
                demand[m in 0..n]: sum(ship[p, m] for p in 0..n) >= need[m];
        };
        move || problem.solve().unwrap().objective().to_f64()
    }

    fn by_name(&self) -> impl FnOnce() -> f64 {
        let Self { cost, capacity, need, names } = self;
        let towns = || names.iter().map(String::as_str);
        let problem = lp! {
            var ship[p in towns(), m in towns()];
            minimize sum(each * ship[p, m]
                for (p, row) in towns().zip(cost) for (m, each) in towns().zip(row));
            subject to
                supply[(p, most) in towns().zip(capacity)]: sum(ship[p, m] for m in towns()) <= most;
                demand[(m, least) in towns().zip(need)]: sum(ship[p, m] for p in towns()) >= least;
        };
        move || problem.solve().unwrap().objective().to_f64()
    }

    fn by_good_lp(&self) -> impl FnOnce() -> f64 {
        let n = self.need.len();
        let mut variables = ProblemVariables::new();
        let ship = variables.add_vector(variable().min(0), n * n);
        self.finish_good_lp(variables, move |p, m| ship[p * n + m])
    }

    fn by_good_lp_and_name(&self) -> impl FnOnce() -> f64 {
        let name = |at: usize| self.names[at].as_str();
        let mut variables = ProblemVariables::new();
        let routes = (0..self.names.len()).flat_map(|p| (0..self.names.len()).map(move |m| (p, m)));
        let ship: HashMap<_, _> =
            routes.map(|(p, m)| ((name(p), name(m)), variables.add(variable().min(0)))).collect();
        self.finish_good_lp(variables, move |p, m| ship[&(name(p), name(m))])
    }

    fn finish_good_lp(
        &self,
        variables: ProblemVariables,
        ship: impl Fn(usize, usize) -> Variable,
    ) -> impl FnOnce() -> f64 {
        let n = self.need.len();
        let mut total = Expression::with_capacity(n * n);
        for (p, costs) in self.cost.iter().enumerate() {
            costs.iter().enumerate().for_each(|(m, &cost)| total.add_mul(cost, ship(p, m)));
        }
        let mut model = variables.minimise(&total).using(microlp);
        for (p, &capacity) in self.capacity.iter().enumerate() {
            model.add_constraint((0..n).map(|m| ship(p, m)).sum::<Expression>().leq(capacity));
        }
        for (m, &need) in self.need.iter().enumerate() {
            model.add_constraint((0..n).map(|p| ship(p, m)).sum::<Expression>().geq(need));
        }
        move || model.solve().unwrap().eval(total)
    }
}

/// Runs in a process of its own, since a peak never falls.
fn print_memory(way: &str, side: usize) {
    let data = Transport::new(side);
    let before = peak_megabytes();
    match way {
        "position" => drop(black_box(data.by_position())),
        "peer" => drop(black_box(data.by_good_lp())),
        "name" => drop(black_box(data.by_name())),
        _ => drop(black_box(data.by_good_lp_and_name())),
    }
    match before.zip(peak_megabytes()) {
        Some((before, after)) => print!("{:.0}", after - before),
        None => print!("?"),
    }
}

fn transport_table() -> Fallible {
    let small = Transport::new(12);
    assert_agree("by position", small.by_position()(), small.by_good_lp()());
    assert_agree("by name", small.by_name()(), small.by_good_lp_and_name()());
    println!(
        "| Transport model, built | `lp!` over ranges | good_lp | `lp!` over strings | good_lp and a `HashMap` |"
    );
    println!("| --- | --- | --- | --- | --- |");
    for side in SIDES {
        let data = Transport::new(side);
        let seconds = race(
            4.0,
            [
                &mut || drop(black_box(data.by_position())),
                &mut || drop(black_box(data.by_good_lp())),
                &mut || drop(black_box(data.by_name())),
                &mut || drop(black_box(data.by_good_lp_and_name())),
            ],
        );
        print!("| {side}x{side} |");
        for (way, seconds) in ["position", "peer", "name", "peer by name"].into_iter().zip(seconds)
        {
            let run =
                Command::new(std::env::current_exe()?).args([way, &side.to_string()]).output()?;
            print!(" {:.1} ms, {} MB |", seconds * 1e3, String::from_utf8(run.stdout)?);
        }
        println!();
    }
    Ok(())
}

fn main() -> Fallible {
    if let [way, side] = &std::env::args().skip(1).collect::<Vec<_>>()[..] {
        print_memory(way, side.parse()?);
    } else {
        transport_table()?;
    }
    Ok(())
}
