//! Hunts for wrong bounds on real models, which are larger than generated ones.
//!
//! Each model is solved once for a proved point. It is then solved on random boxes around that
//! point, by random methods. No lower bound may lie above the point's value.

use std::process::ExitCode;

use clap::Parser;
use fastrand::Rng;
use ipopt_core::method::{Device, LocalSearch, Preset};
use ipopt_core::{Error, Problem, Settings, Solution};
use ipopt_interval::lanes::Form;
use ipopt_interval::program::{Data, Model};

/// How far a box may reach from the point, as a share of each coordinate's size.
const REACHES: [f64; 6] = [1e9, 1.0, 1e-1, 1e-3, 1e-6, 1e-10];

/// The most boxes in a solve: deeper searches against more of them.
const MOST_BOXES: u64 = 400;

/// Solves the models of IPOPT_MODELS, or the papers' problems, in many ways that must agree.
#[derive(Parser)]
struct Options {
    /// Solve only the problems whose name holds this
    #[arg(default_value = "")]
    filter: String,
    /// The first seed
    #[arg(long, default_value_t = 0)]
    seed: u64,
    /// How many seeds to try on each problem
    #[arg(long, default_value_t = 20)]
    count: u64,
}

fn main() -> Result<ExitCode, Error> {
    let options = Options::parse();
    let files = ipopt_bench_models::all();
    let all = if files.is_empty() { ipopt_bench_papers::all() } else { files };
    let (mut solves, mut wrong) = (0, 0);
    for &(name, model) in all.iter().filter(|(name, _)| name.contains(&options.filter)) {
        let problem = Problem::compiled(model, Ok(Data::default()));
        let tight = Settings::default().threads(1).abs_tol(1e-9).rel_tol(1e-9);
        let first = problem.solve(&tight.box_limit(MOST_BOXES))?;
        let Some(point) = first.point() else { continue };
        for seed in (options.seed..).take(options.count as usize) {
            let mut rng = Rng::with_seed(
                name.bytes()
                    .fold(seed, |sum, byte| sum.wrapping_mul(257).wrapping_add(byte.into())),
            );
            let part = around(point, problem.clone(), model, &mut rng);
            let solution = part.solve(&settings(&mut rng))?;
            solves += 1;
            if !agree(&first, &solution) {
                wrong += 1;
                println!("{name}, seed {seed}:\n{solution}\ncontradicts\n{first}\n");
            }
        }
    }
    println!("{solves} solves, {wrong} wrong");
    Ok(if wrong == 0 { ExitCode::SUCCESS } else { ExitCode::FAILURE })
}

/// The part's optimum lies between the whole's and the value at the point. So the bounds overlap.
fn agree(whole: &Solution, part: &Solution) -> bool {
    part.lower() <= whole.upper() && whole.lower() <= part.upper()
}

/// The problem on a part of its domain that holds the point, at times on a face.
fn around(point: &[f64], mut problem: Problem, model: &Model, rng: &mut Rng) -> Problem {
    let reach = REACHES[rng.usize(..REACHES.len())];
    for (variable, &x) in model.variables.iter().zip(point) {
        let (least, most) = (variable.lower[1], variable.upper[0]);
        let mut step = || if rng.u8(..8) == 0 { 0.0 } else { reach * rng.f64() * (1.0 + x.abs()) };
        if least < most {
            let bounds = (x - step()).max(least)..=(x + step()).min(most);
            problem = problem.with_bound(variable.name, bounds);
        }
    }
    problem
}

fn settings(rng: &mut Rng) -> Settings {
    let mut settings = Settings::default().threads(1).box_limit(rng.u64(20..MOST_BOXES));
    if rng.u8(..8) == 0 {
        settings = settings.preset(Preset::ALL[rng.usize(..Preset::ALL.len())]);
    }
    if rng.bool() {
        settings = settings.abs_tol(1e-13).rel_tol(1e-13);
    }
    // A wrong cut does no harm once the optimum is known.
    if rng.u8(..4) > 0 {
        settings = settings.local_search(LocalSearch::Off);
    }
    for &device in Device::ALL {
        settings = match rng.u8(..10) {
            0 => settings.enable(device),
            1 => settings.disable(device),
            _ => settings,
        };
    }
    let forms = Form::available();
    settings.all_minimizers(rng.u8(..4) == 0).form(forms[rng.usize(..forms.len())])
}
