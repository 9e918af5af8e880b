//! What one box costs: each sweep of the compiled functions, and the same range in inari.
//!
//! Times are the thread's CPU time, so that other work on the machine disturbs them less.

use std::hint::black_box;

use cpu_time::ThreadTime;
use criterion::measurement::WallTime;
use criterion::{BenchmarkGroup, Criterion};
use ipopt_bench_papers::{multimodal, valleys, wells};
use ipopt_interval::Interval;
use ipopt_interval::lanes::{Evaluator, Form, LANES, Lanes};
use ipopt_interval::program::{Data, Model, Tape};

/// The width of a box's side, as a share of the variable's range: as in the middle of a search.
const WIDTH: f64 = 1e-3;

/// One box for each lane, spread over the bounds by steps of the golden ratio.
fn boxes(model: &Model) -> Vec<Lanes> {
    let mut share = 0.0_f64;
    let sides = model.variables.iter().map(|variable| {
        let (lower, size) = (variable.lower[1], variable.upper[0] - variable.lower[1]);
        let mut side = Lanes::ZERO;
        for lane in 0..LANES {
            share = (share + 0.618_033_988_75).fract();
            let start = lower + share * (1.0 - WIDTH) * size;
            side.set(lane, Interval::new(start, start + WIDTH * size));
        }
        side
    });
    sides.collect()
}

/// Reports the time for one box of work that handles [`LANES`] of them.
fn per_box<T>(group: &mut BenchmarkGroup<WallTime>, name: &str, mut batch: impl FnMut() -> T) {
    group.bench_function(name, |bencher| {
        bencher.iter_custom(|count| {
            let batches = count.div_ceil(LANES as u64);
            let start = ThreadTime::now();
            (0..batches).for_each(|_| drop(black_box(batch())));
            start.elapsed().mul_f64(count as f64 / (batches as f64 * LANES as f64))
        });
    });
}

fn sweeps(group: &mut BenchmarkGroup<WallTime>, model: &Model) {
    let (tape, boxes) = (Tape::bind(&model.tuned, &Data::default()), boxes(model));
    let range = |evaluator: &mut Evaluator| {
        evaluator.values_mut()[..boxes.len()].copy_from_slice(black_box(&boxes));
        evaluator.forward();
        evaluator.values()[tape.objective()]
    };
    for form in Form::available() {
        let mut evaluator = Evaluator::new(&tape, form);
        per_box(group, &format!("range/{form:?}"), || range(&mut evaluator));
    }
    let mut evaluator = Evaluator::new(&tape, Form::best());
    let seeds = [(tape.objective() as u32, Lanes::splat(Interval::ONE))];
    per_box(group, "range and gradient", || {
        range(&mut evaluator);
        evaluator.gradient(&seeds);
        evaluator.adjoints()[0]
    });
    per_box(group, "range and propagation", || {
        let mut cut = range(&mut evaluator);
        for lane in 0..LANES {
            let (lo, hi) = (cut.get(lane).lo(), cut.get(lane).hi());
            cut.set(lane, Interval::new(lo, lo.midpoint(hi)));
        }
        evaluator.values_mut()[tape.objective()] = cut;
        evaluator.backward()
    });
}

/// The functions as a user of inari would write them, with their constants computed beforehand.
#[cfg(feature = "inari")]
mod direct {
    use inari::{Interval, const_interval, interval};

    use super::{BenchmarkGroup, LANES, Model, WallTime, black_box, boxes, per_box};

    const ZERO: Interval = const_interval!(0.0, 0.0);
    const ONE: Interval = const_interval!(1.0, 1.0);
    const HUNDRED: Interval = const_interval!(100.0, 100.0);

    pub fn rosenbrock(x: &[Interval]) -> Interval {
        x.windows(2).fold(ZERO, |total, pair| {
            total + HUNDRED * (pair[1] - pair[0].sqr()).sqr() + (pair[0] - ONE).sqr()
        })
    }

    pub fn griewank() -> impl Fn(&[Interval]) -> Interval {
        let root = |k: u8| interval!(f64::from(k), f64::from(k)).expect("a point").sqrt();
        let roots: Vec<_> = (1..=10).map(root).collect();
        move |x| {
            let (bowl, waves) =
                x.iter().zip(&roots).fold((ZERO, ONE), |(bowl, waves), (&v, &root)| {
                    let y = v - HUNDRED;
                    (bowl + y.sqr(), waves * (y / root).cos())
                });
            bowl / const_interval!(4000.0, 4000.0) - waves + ONE
        }
    }

    pub fn range(
        group: &mut BenchmarkGroup<WallTime>,
        model: &Model,
        function: impl Fn(&[Interval]) -> Interval,
    ) {
        let sides = boxes(model);
        let convert = |x: ipopt_interval::Interval| interval!(x.lo(), x.hi()).expect("ordered");
        let boxes: [Vec<_>; LANES] =
            std::array::from_fn(|lane| sides.iter().map(|side| convert(side.get(lane))).collect());
        per_box(group, "range/inari", || boxes.each_ref().map(|x| function(black_box(x))));
    }
}

fn rosenbrock(criterion: &mut Criterion) {
    let mut group = criterion.benchmark_group("rosenbrock_10");
    sweeps(&mut group, valleys::rosenbrock_10::MODEL);
    #[cfg(feature = "inari")]
    direct::range(&mut group, valleys::rosenbrock_10::MODEL, direct::rosenbrock);
}

fn griewank(criterion: &mut Criterion) {
    let mut group = criterion.benchmark_group("griewank_10");
    sweeps(&mut group, multimodal::shifted_griewank_10::MODEL);
    #[cfg(feature = "inari")]
    direct::range(&mut group, multimodal::shifted_griewank_10::MODEL, direct::griewank());
}

fn tables(criterion: &mut Criterion) {
    sweeps(&mut criterion.benchmark_group("hartman_6"), wells::hartman_6::MODEL);
    sweeps(&mut criterion.benchmark_group("shekel_10"), wells::shekel_10::MODEL);
}

fn main() {
    let mut criterion = Criterion::default().configure_from_args();
    rosenbrock(&mut criterion);
    griewank(&mut criterion);
    tables(&mut criterion);
    criterion.final_summary();
}
