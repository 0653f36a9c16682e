//! Time and peak memory on large sparse models built through `lp!`, against microlp.
//!
//! Each solve runs in a process of its own, whose peak is read from Linux's `/proc`.

use std::process::Command;
use std::time::Duration;

use inline_lp_benches::generate::Random;
use inline_lp_benches::timing::{peak_megabytes, time};
use inline_lp_benches::{Fallible, assert_agree, battery, contests, peers, transport};

const MODELS: [(&str, usize); 4] =
    [("transport", 95), ("transport", 300), ("battery", 1000), ("battery", 10_000)];

fn network(size: usize, random: &mut Random) -> transport::Network {
    let mut amounts = |prefix: &str, least: i64| {
        (0..size)
            .map(|index| (format!("{prefix}{index}"), random.between(least, least + 50) as f64))
            .collect()
    };
    let mut network = transport::Network {
        capacity: amounts("plant", 60),
        need: amounts("market", 50),
        cost: Default::default(),
    };
    for route in network
        .capacity
        .keys()
        .flat_map(|plant| network.need.keys().map(|market| (plant.clone(), market.clone())))
    {
        network.cost.insert(route, random.between(100, 9999) as f64 / 100.0);
    }
    network
}

fn periods(count: usize, random: &mut Random) -> Vec<battery::Period> {
    let day = battery::day();
    let vary = |usual: &battery::Period| battery::Period {
        price: ((usual.price * 1e3).round() + random.between(-40, 40) as f64) / 1e3,
        load: usual.load,
    };
    day.iter().cycle().take(count).map(vary).collect()
}

/// Prints the seconds, the objective and the peak in megabytes.
fn solve_here(model: &str, size: usize, is_ours: bool) -> Fallible {
    let by_microlp = |mut problem: microlp::Problem| {
        problem.set_time_limit(Duration::from_secs(60));
        peers::microlp_optimum(&problem).unwrap_or(f64::NAN)
    };
    let (seconds, objective) = if model == "transport" {
        let network = network(size, &mut Random(1));
        time(|| {
            if is_ours {
                transport::cheapest(&network).unwrap().cost.to_f64()
            } else {
                by_microlp(contests::transport_for_microlp(&network))
            }
        })
    } else {
        let data = (battery::battery(), periods(size, &mut Random(1)));
        time(|| {
            if is_ours {
                battery::schedule(&data.0, &data.1).unwrap().bill
            } else {
                by_microlp(contests::battery_for_microlp(&data))
            }
        })
    };
    println!("{seconds} {objective} {}", peak_megabytes().unwrap_or(f64::NAN));
    Ok(())
}

fn main() -> Fallible {
    if let [_, model, size, solver] = &std::env::args().collect::<Vec<_>>()[..] {
        return solve_here(model, size.parse()?, solver == "ours");
    }
    println!(
        "| Model | inline-lp, s | MB | microlp, s | MB |\n| --- | ---: | ---: | ---: | ---: |"
    );
    for (model, size) in MODELS {
        let run = |solver: &str| -> Fallible<Vec<f64>> {
            let output = Command::new(std::env::current_exe()?)
                .args([model, &size.to_string(), solver])
                .output()?;
            Ok(String::from_utf8(output.stdout)?
                .split_whitespace()
                .map(str::parse)
                .collect::<Result<_, _>>()?)
        };
        let (ours, theirs) = (run("ours")?, run("microlp")?);
        assert_agree(model, ours[1], theirs[1]);
        println!(
            "| {model}, {size} | {:.3} | {:.0} | {:.3} | {:.0} |",
            ours[0], ours[2], theirs[0], theirs[2]
        );
    }
    Ok(())
}
