//! Times each sweep as the precompiled loop and as generated code, side by side.
//!
//! `IPOPT_SWEEP_BUDGET=10 cargo bench --bench sweeps` generates every sweep for these functions.

use std::hint::black_box;
use std::time::Instant;

use ipopt_core::__private::interval::lanes::{Evaluator, Form, LANES, Lanes, Side, Sir};
use ipopt_core::__private::interval::program::{Data, Tape};
use ipopt_core::{Interval, objective};

/// The least of many short timings is robust against other work on the machine.
const TIMINGS: usize = 1000;
const CALLS_PER_TIMING: u32 = 10;

#[objective(bare)]
fn camel(x: f64, y: f64) -> f64 {
    let x2 = x * x;
    (4.0 - 2.1 * x2 + x2 * x2 / 3.0) * x2 + x * y + (4.0 * y * y - 4.0) * y * y
}

#[objective(bare)]
fn griewank(x: [f64; 10]) -> f64 {
    let waves: f64 = (0..10).map(|i| (x[i] / ((i + 1) as f64).sqrt()).cos()).product();
    x.iter().map(|x| x.powi(2)).sum::<f64>() / 4000.0 - waves + 1.0
}

#[objective(bare)]
fn rosenbrock(x: [f64; 10]) -> f64 {
    (0..9).map(|i| 100.0 * (x[i + 1] - x[i].powi(2)).powi(2) + (x[i] - 1.0).powi(2)).sum()
}

/// Nanoseconds for one call.
fn time<T>(mut work: impl FnMut() -> T) -> f64 {
    let timings = (0..TIMINGS).map(|_| {
        let start = Instant::now();
        for _ in 0..CALLS_PER_TIMING {
            black_box(work());
        }
        start.elapsed()
    });
    timings.min().unwrap_or_default().as_secs_f64() * 1e9 / f64::from(CALLS_PER_TIMING)
}

/// The times of the range, gradient, backward, Hessian and SIR sweeps.
fn sweeps([tuned, written]: &[Tape; 2], form: Form) -> [f64; 5] {
    let n = tuned.variables();
    let mut boxes = vec![Lanes::ZERO; n];
    for (variable, lane) in (0..n).flat_map(|variable| (0..LANES).map(move |lane| (variable, lane)))
    {
        let start = ((variable * 7 + lane * 3) % 11) as f64 * 0.37 - 2.0;
        boxes[variable].set(lane, Interval::new(start, start + 0.3));
    }
    let [mut bounding, mut splitting] = [tuned, written].map(|tape| {
        let mut evaluator = Evaluator::new(tape, form);
        evaluator.values_mut()[..n].copy_from_slice(&boxes);
        evaluator.forward();
        evaluator
    });
    let range = time(|| bounding.forward());
    let gradient = time(|| bounding.gradient(&[(tuned.objective() as u32, Lanes::ONE)]));
    let hessian = time(|| bounding.hessian_product(&boxes).len());
    let round_trip = time(|| {
        bounding.values_mut()[..n].copy_from_slice(&boxes);
        bounding.forward();
        let value = &mut bounding.values_mut()[tuned.objective()];
        value.hi = std::array::from_fn(|lane| 0.9 * value.lo[lane] + 0.1 * value.hi[lane]);
        bounding.backward()
    });
    let (roots, open) = ([(written.objective() as u32, Side::Lower)], vec![u8::MAX; n]);
    let mut found = Vec::new();
    let sources = time(|| splitting.sources(Sir::Bounds, &roots, &open, &mut found));
    [range, gradient, round_trip - range, hessian, sources]
}

fn without_code(tape: &Tape) -> Tape {
    let (nodes, constants) = (tape.nodes().to_vec(), tape.constants().to_vec());
    Tape::new(tape.variables(), nodes, constants, tape.objective() as u32, Vec::new())
}

fn main() {
    println!(
        "Nanoseconds for eight boxes in the loop, and how many times faster generated code is.\n"
    );
    println!("| Function | Form | Range | Gradient | Backward | Hessian | SIR |");
    println!("|---|---|---|---|---|---|---|");
    for model in [camel::MODEL, griewank::MODEL, rosenbrock::MODEL] {
        let generated = [&model.tuned, &model.written].map(|it| Tape::bind(it, &Data::default()));
        let plain = generated.each_ref().map(without_code);
        for form in Form::available() {
            print!("| {} | {form:?} |", model.name);
            for (slow, fast) in sweeps(&plain, form).into_iter().zip(sweeps(&generated, form)) {
                print!(" {slow:.0} ({:.1}×) |", slow / fast);
            }
            println!();
        }
    }
}
