//! Generated systems with known solutions. None may be missed, or counted twice.
//!
//! With `y = A·x`, equation `i` is a product of factors `yᵢ − r`, times a positive function. Each is
//! then added to the next, which keeps the zeros. `A` is a product of two unit triangular matrices
//! and each `r` is a multiple of 1/8, so every solution is a point of doubles. Many lie on the planes
//! where boxes are cut, and on bounds.

use fastrand::Rng;
use ipopt_core::method::Device;
use ipopt_core::{Expr, Problem, Settings, Solution, Status};

const REACH: f64 = 4.0;

struct Planted {
    problem: Problem,
    /// Each with whether the system is regular there.
    solutions: Vec<(Vec<f64>, bool)>,
}

fn plant(rng: &mut Rng) -> Planted {
    let n = rng.usize(1..=4);
    let mut whole = |reach: i32| f64::from(rng.i32(-reach..=reach));
    let shears = Vec::from_iter((0..n * n).map(|_| whole(1)));
    let roots = Vec::from_iter(
        (0..n).map(|_| Vec::from_iter((0..2 + whole(1) as i32).map(|_| whole(12) / 8.0))),
    );
    let (mixing, form) = (whole(2), whole(1));
    let reach = if whole(2) == 0.0 { f64::INFINITY } else { REACH };
    // Each pair is one shear, `x[i] += shear · x[j]`.
    let pairs = Vec::from_iter((0..n * n).map(|k| (k / n, k % n)).filter(|(i, j)| i != j));
    let problem = Problem::trace(vec![-reach..=reach; n], |x| {
        let (mut y, mut previous) = (x.to_vec(), Expr::default());
        pairs.iter().for_each(|&(i, j)| y[i] = y[i] + shears[i * n + j] * y[j]);
        for (i, roots) in roots.iter().enumerate() {
            let factor = |root: &f64| if form > 0.0 { (y[i] - *root).atan() } else { y[i] - *root };
            let weight = if form < 0.0 { 2.0 + x[(i + 1) % n].sin() } else { 1.0.into() };
            let own = weight * roots.iter().map(factor).product::<Expr>();
            (own + mixing * previous).require_equal(0.0);
            previous = own;
        }
        0.0.into()
    });
    let mut solutions = vec![(Vec::new(), true)];
    for roots in &roots {
        let distinct = || (0..roots.len()).filter(|&k| !roots[..k].contains(&roots[k]));
        let is_simple = |k: usize| !roots[k + 1..].contains(&roots[k]);
        let extend = |(y, is_regular): (Vec<f64>, bool)| {
            distinct().map(move |k| ([&y[..], &[roots[k]]].concat(), is_regular && is_simple(k)))
        };
        solutions = solutions.into_iter().flat_map(extend).collect();
    }
    for (x, _) in &mut solutions {
        pairs.iter().rev().for_each(|&(i, j)| x[i] -= shears[i * n + j] * x[j]);
    }
    solutions.retain(|(x, _)| x.iter().all(|x| x.abs() <= reach));
    Planted { problem, solutions }
}

/// Checks an answer, and counts the solutions that it proves unique.
fn check(planted: &Planted, answer: &Solution, seed: u64) -> usize {
    let holds = |k: usize, x: &[f64]| {
        answer.solutions()[k].bounds().iter().zip(x).all(|(side, &x)| side.contains(x))
    };
    let unique = Vec::from_iter(
        (0..answer.solutions().len()).filter(|&k| answer.solutions()[k].is_unique()),
    );
    for (x, is_regular) in &planted.solutions {
        assert!(
            (0..answer.solutions().len()).any(|k| holds(k, x)),
            "seed {seed} misses {x:?}: {answer}"
        );
        let proofs = unique.iter().filter(|&&k| holds(k, x)).count();
        let least = usize::from(*is_regular && answer.status() == Status::Complete);
        assert!((least..=1).contains(&proofs), "seed {seed} proves {x:?} {proofs} times: {answer}");
    }
    for &k in &unique {
        let inside = planted.solutions.iter().filter(|(x, _)| holds(k, x)).count();
        assert_eq!(inside, 1, "seed {seed}: {answer}");
    }
    unique.len()
}

#[test]
fn no_solution_is_missed_or_counted_twice() {
    let count = std::env::var("GENERATED_COUNT").map_or(120, |text| text.parse().unwrap());
    let folder = tempfile::tempdir().unwrap();
    let (mut proved, mut complete) = (0, 0);
    for seed in 0..count {
        let rng = &mut Rng::with_seed(seed);
        let (planted, file) = (plant(rng), folder.path().join(seed.to_string()));
        let mut settings = Settings::default().threads(rng.usize(1..=2));
        for device in [Device::Rewriting, Device::Propagation, Device::Shaving, Device::Relaxation]
        {
            settings = if rng.u8(..4) == 0 { settings.disable(device) } else { settings };
        }
        settings = if rng.bool() { settings.eager() } else { settings };
        if rng.u8(..4) == 0 {
            let stopped = settings.clone().box_limit(rng.u64(..60)).checkpoint(&file);
            check(&planted, &planted.problem.solutions(&stopped).unwrap(), seed);
            settings = settings.resume(&file);
        }
        let answer = planted.problem.solutions(&settings.box_limit(5_000)).unwrap();
        proved += check(&planted, &answer, seed);
        complete += u64::from(answer.status() == Status::Complete);
    }
    println!("{complete} of {count} searches are complete, and prove {proved} solutions unique");
    assert!(2 * complete > count && proved as u64 > count);
}
