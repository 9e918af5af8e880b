//! Threads, memory, progress, checkpoints and clusters. No test depends on how fast it runs.

#[path = "../solver/launch.rs"]
mod launch;
#[path = "../solver/problems.rs"]
mod problems;

mod checkpoints;
#[cfg(feature = "mpi")]
mod cluster;
#[cfg(unix)]
mod crashes;
mod files;
mod fingerprints;
#[cfg(target_arch = "x86_64")]
mod float_mode;
mod memory;
mod progress;
mod refusals;
mod threads;

use std::f64::consts::TAU;

use ipopt_core::method::Device;
use ipopt_core::{Settings, Solution, Status};

/// Without the dear contractors, boxes are many and cheap, which is what these tests are about.
fn light() -> Settings {
    Settings::default().disable(Device::Relaxation).disable(Device::Shaving)
}

fn solve(problem: &str, settings: &Settings) -> Solution {
    problems::named(problem).unwrap().solve(settings).unwrap()
}

#[track_caller]
fn assert_proves(solution: &Solution, status: Status, optimum: f64) {
    assert_eq!(solution.status(), status, "{solution}");
    assert!(solution.lower() <= optimum && optimum <= solution.upper(), "{solution}");
}

/// Each minimizer of the ring of `n` charges must lie in one of the boxes.
#[track_caller]
fn assert_every_order(n: usize, boxes: &[Vec<[f64; 2]>]) {
    let mut orders = vec![Vec::new()];
    for _ in 1..n {
        let longer = |order: Vec<usize>| {
            let unused = (1..n).filter(|k| !order.contains(k));
            unused.map(|k| [&order[..], &[k]].concat()).collect::<Vec<_>>()
        };
        orders = orders.into_iter().flat_map(longer).collect();
    }
    assert_eq!(boxes.len(), orders.len());
    for order in orders {
        let holds = |(&k, [lo, hi]): (&usize, &[f64; 2])| {
            (lo - 1e-14..=hi + 1e-14).contains(&(TAU * k as f64 / n as f64))
        };
        assert!(boxes.iter().any(|sides| order.iter().zip(sides).all(holds)), "{order:?} is lost");
    }
}

fn minimizers(solution: &Solution) -> Vec<Vec<[f64; 2]>> {
    let sides = |bounds: &[ipopt_core::Interval]| bounds.iter().map(|x| [x.lo(), x.hi()]).collect();
    solution.minimizers().iter().map(|minimizer| sides(minimizer.bounds())).collect()
}

fn printed_minimizers(result: &serde_json::Value) -> Vec<Vec<[f64; 2]>> {
    let minimizers = result["minimizers"].as_array().unwrap().iter();
    minimizers
        .map(|minimizer| serde_json::from_value(minimizer["bounds"].clone()).unwrap())
        .collect()
}
