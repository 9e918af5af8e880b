//! Models that are large enough for the sparse relaxation, held against enumeration.

use ipopt_core::Status;
use ipopt_core::method::{Device, LocalSearch};

use super::{model, proves, settings};

fn joined(count: usize, between: &str, part: impl Fn(usize) -> String) -> String {
    (1..=count).map(part).collect::<Vec<_>>().join(between)
}

#[test]
fn a_knapsack_of_a_hundred_and_twenty_items() {
    let mut random = fastrand::Rng::with_seed(3);
    let items: Vec<_> = (0..120).map(|_| (random.usize(10..60), random.usize(10..90))).collect();
    let mut best = [0; 701];
    for &(weight, value) in &items {
        (weight..=700)
            .rev()
            .for_each(|room| best[room] = best[room].max(best[room - weight] + value));
    }
    let value = joined(120, " + ", |k| format!("{}*b({k})", items[k - 1].1));
    let weight = joined(120, " + ", |k| format!("{}*b({k})", items[k - 1].0));
    let text = format!(
        "variables b[120] in [0, 1]; minimize -({value}); constraints {weight} <= 700; for k=1:120; integer(b(k)); end end"
    );
    proves(&model(&text), -(best[700] as f64));
}

/// Each customer's demand is shared among the open sites at quadratic costs, which have a closed form.
#[test]
fn sites_with_quadratic_costs() {
    let (sites, customers) = (8, 15);
    let (fixed, rate) = (
        |i: usize| (3 + i * 7 % 5) as f64,
        |i: usize, j: usize| (1 + (i * 5 + j * j * 3) % 11) as f64,
    );
    let cost = |set: u32| {
        let open = || (1..=sites).filter(move |i| set >> (i - 1) & 1 == 1);
        open().map(fixed).sum::<f64>()
            + (1..=customers)
                .map(|j| open().map(|i| rate(i, j).recip()).sum::<f64>().recip())
                .sum::<f64>()
    };
    let share = |i: usize, j: usize| format!("x({})", (i - 1) * customers + j);
    let objective = joined(sites, " + ", |i| {
        format!(
            "{}*b({i}) + {}",
            fixed(i),
            joined(customers, " + ", |j| format!("{}*{}^2", rate(i, j), share(i, j)))
        )
    });
    let served =
        joined(customers, " ", |j| format!("{} = 1;", joined(sites, " + ", |i| share(i, j))));
    let switched = joined(sites, " ", |i| {
        format!(
            "integer(b({i})); {}",
            joined(customers, " ", |j| format!("{} <= b({i});", share(i, j)))
        )
    });
    let text = format!(
        "variables b[8] in [0, 1]; x[120] in [0, 1]; minimize {objective}; constraints {served} {switched} end"
    );
    let solution = proves(&model(&text), (1..1 << sites).map(cost).fold(f64::INFINITY, f64::min));
    assert!(solution.boxes() < 256, "{solution}");
}

/// A ring of pairs with random couplings, as in a spin glass. Some get a budget, and some a variable that only
/// stands for the objective.
#[test]
fn cutting_planes_keep_the_least_of_a_quadratic_in_binaries() {
    let (count, mut boxes) = (14, [0; 2]);
    for seed in 0..12 {
        let mut random = fastrand::Rng::with_seed(seed);
        let pairs = (0..count).flat_map(|i| [1, 2, 5].map(|step| (i, (i + step) % count)));
        let pairs = Vec::from_iter(pairs.map(|(i, j)| (i, j, random.i32(-9..=9))));
        let weights = Vec::from_iter((0..count).map(|_| random.i32(1..9) * (seed as i32 % 2)));
        let bit = |set: u32, i: usize| (set >> i & 1) as i32;
        let fits = |&set: &u32| (0..count).map(|i| weights[i] * bit(set, i)).sum::<i32>() <= 20;
        let value =
            |set| pairs.iter().map(|&(i, j, c)| c * (bit(set, i) ^ bit(set, j))).sum::<i32>();
        let least = f64::from((0..1 << count).filter(fits).map(value).min().unwrap());
        let sum = joined(pairs.len(), " + ", |k| {
            let (i, j, c) = pairs[k - 1];
            format!("({c})*b[{i}] + ({c})*b[{j}] + ({})*b[{i}]*b[{j}]", -2 * c)
        });
        let budget = joined(count, " + ", |k| format!("{}*b({k})", weights[k - 1]));
        let (free, goal) = match seed % 3 {
            0 => ("t;", format!("t; constraints {sum} <= t;")),
            _ => ("", format!("{sum}; constraints")),
        };
        let problem = model(&format!(
            "variables b[14] in [0, 1]; {free} minimize {goal} {budget} <= 20; for k=1:14; integer(b(k)); end end"
        ));
        let blind = settings().eager().local_search(LocalSearch::Off).disable(Device::Symmetry);
        for (total, settings) in
            boxes.iter_mut().zip([blind.clone(), blind.disable(Device::CuttingPlanes)])
        {
            let solution = problem.solve(&settings).unwrap();
            assert_eq!(solution.status(), Status::Optimal, "seed {seed}: {solution}");
            assert!(
                solution.lower() <= least && least <= solution.upper(),
                "seed {seed}: {least}, {solution}"
            );
            *total += solution.boxes();
        }
    }
    assert!(boxes[0] < boxes[1], "{boxes:?}");
}

/// Each model differs in one way from one whose least value must be whole.
#[test]
fn a_variable_for_the_objective_is_not_always_whole() {
    let sum = "3*a*b - 2*b*c - 2*a - c";
    for (variable, rows, least) in [
        ("t", format!("{sum} <= t;"), -3.0),
        ("t", format!("{sum} <= 2*t;"), -1.5),
        ("t", format!("{sum} + 0.25 <= t;"), -2.75),
        ("t", format!("{sum} + 0.5*c <= t;"), -2.5),
        ("t", format!("{sum} <= t; t >= -2.5 - 0.25*b;"), -2.75),
        ("t in [-2.5, 9]", format!("{sum} <= t;"), -2.5),
    ] {
        let integers = "integer(a); integer(b); integer(c);";
        let variables = format!("a in [0, 1]; b in [0, 1]; c in [0, 1]; {variable};");
        let problem =
            model(&format!("variables {variables} minimize t; constraints {rows} {integers} end"));
        proves(&problem, least);
        let blind =
            problem.solve(&settings().local_search(LocalSearch::Off).box_limit(500)).unwrap();
        assert!(blind.lower() <= least, "{rows} {blind}");
    }
}
