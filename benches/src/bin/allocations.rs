//! Allocations and reallocations to build and solve each small model. Counting them takes time,
//! which is why this is apart from the race.

use std::alloc::System;

use inline_lp_benches::assert_agree;
use inline_lp_benches::contests::{self, Entrant};
use stats_alloc::{INSTRUMENTED_SYSTEM, Region, StatsAlloc};

#[global_allocator]
static ALLOCATOR: &StatsAlloc<System> = &INSTRUMENTED_SYSTEM;

fn main() {
    println!("| Model | inline-lp | microlp |\n| --- | ---: | ---: |");
    for contest in contests::all() {
        let count = |entrant: &Entrant| {
            let region = Region::new(ALLOCATOR);
            let objectives: f64 = (0..contest.models).map(entrant).sum();
            (
                (region.change().allocations + region.change().reallocations) / contest.models,
                objectives,
            )
        };
        let (ours, microlp) = (count(&contest.ours), count(&contest.microlp));
        assert_agree(contest.name, ours.1, microlp.1);
        println!("| {} | {} | {} |", contest.name, ours.0, microlp.0);
    }
}
