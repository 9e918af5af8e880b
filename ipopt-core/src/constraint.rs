//! The constraints at a point: their names, values and multipliers.

use std::collections::HashMap;

use ipopt_interval::Interval;
use ipopt_interval::lanes::{Evaluator, Form, Lanes};
use ipopt_interval::program::{Model, Relation, Tape};

use crate::Problem;
use crate::derivatives::MOST_UNKNOWNS;
use crate::linalg::{cholesky, dot};

/// A constraint or a bound is active if this share of the variables' sizes would reach it.
const ACTIVE: f64 = 1e-6;

/// What is added to the diagonal of the normal equations, for gradients that depend on each other.
const RIDGE: f64 = 1e-10;

/// A constraint at a solution's point. These numbers are computed in floating point, and not proved.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Constraint {
    /// Its name in the model file, or its source text and line. Where several have one name, as in a
    /// loop, `#1`, `#2` and so on follow it.
    pub name: String,
    /// Its left side less its right side.
    pub value: f64,
    /// How far it is from failing. It is negative where a tolerance is used.
    pub slack: f64,
    /// Whether it is an equality, or holds with next to no slack.
    pub is_active: bool,
    /// An estimate of how fast the optimum grows with its right side, with the integers held fixed.
    /// There is none if the point is not an optimum's, or more than 400 constraints are active.
    pub multiplier: Option<f64>,
}

/// A distinct name for each constraint of a tape that was bound from `model`.
pub fn names(model: &Model, tape: &Tape) -> Vec<String> {
    let given = || {
        let name =
            |origin: u32| model.constraint_names.get(origin as usize).map_or("constraint", |it| it);
        tape.constraints().iter().map(move |constraint| name(constraint.origin))
    };
    let mut counts = HashMap::<&str, [usize; 2]>::new();
    given().for_each(|name| counts.entry(name).or_default()[0] += 1);
    let distinct = |name| {
        let [all, seen] = counts.entry(name).or_default();
        *seen += 1;
        if *all == 1 { name.to_owned() } else { format!("{name} #{seen}") }
    };
    given().map(distinct).collect()
}

/// `sense` is 1 if the written template's objective was minimized, and −1 if it was maximized.
pub fn at(problem: &Problem, point: &[f64], sense: Option<f64>) -> Vec<Constraint> {
    let tape = Tape::bind(&problem.model.written, &problem.data);
    let mut evaluator = Evaluator::new(&tape, Form::best());
    evaluator.set_count(1);
    evaluator.values_mut().iter_mut().zip(point).for_each(|(to, &x)| *to = Lanes::splat(x.into()));
    evaluator.forward();
    let size = |i: usize| point[i].abs().max(1.0);
    let is_free = |&i: &usize| {
        let (variable, margin) = (&problem.variables[i], ACTIVE * size(i));
        !variable.integer
            && variable.lower[1] + margin < point[i]
            && point[i] < variable.upper[0] - margin
    };
    let free: Vec<_> = (0..point.len()).filter(is_free).collect();
    let gradient = |evaluator: &mut Evaluator, slot: u32| -> Vec<f64> {
        evaluator.gradient(&[(slot, Lanes::splat(Interval::ONE))]);
        free.iter().map(|&i| evaluator.adjoints()[i].get(0).mid() * size(i)).collect()
    };

    let (mut all, mut active) = (Vec::new(), Vec::new());
    for (row, name) in tape.constraints().iter().zip(names(&problem.model, &tape)) {
        let value = evaluator.values()[row.slot as usize].get(0).mid() + 0.0;
        let (slack, sign) = match row.relation {
            Relation::AtMost => (-value, 1.0),
            Relation::AtLeast => (value, -1.0),
            Relation::Equal => (-value.abs(), 0.0),
        };
        let operands = tape.nodes()[row.slot as usize].operands().iter();
        let scale =
            operands.map(|&k| evaluator.values()[k as usize].get(0).mig()).fold(1.0, f64::max);
        let is_active = slack <= ACTIVE * scale;
        if is_active && sense.is_some() && active.len() <= MOST_UNKNOWNS {
            active.push(Active {
                row: all.len(),
                sign,
                gradient: gradient(&mut evaluator, row.slot),
            });
        }
        all.push(Constraint { name, value, slack: slack + 0.0, is_active, multiplier: None });
    }
    if let Some(sense) = sense.filter(|_| active.len() <= MOST_UNKNOWNS) {
        let descent: Vec<_> = gradient(&mut evaluator, tape.objective() as u32)
            .iter()
            .map(|it| -sense * it)
            .collect();
        if let Some(found) = multipliers(active, &descent) {
            let as_written = if problem.model.maximize { sense } else { -sense };
            all.iter_mut().for_each(|constraint| constraint.multiplier = Some(0.0));
            found
                .into_iter()
                .for_each(|(row, it)| all[row].multiplier = Some(as_written * it + 0.0));
        }
    }
    all
}

struct Active {
    row: usize,
    /// The sign that its multiplier must have, or 0.
    sign: f64,
    gradient: Vec<f64>,
}

/// The combination of the gradients that is nearest to `descent`, by least squares. Those that get the
/// wrong sign are left out, the worst first.
fn multipliers(mut active: Vec<Active>, descent: &[f64]) -> Option<Vec<(usize, f64)>> {
    active.retain(|it| it.gradient.iter().any(|&slope| slope != 0.0));
    loop {
        let n = active.len();
        let mut matrix = vec![0.0; n * n];
        for (i, j) in (0..n).flat_map(|i| (0..=i).map(move |j| (i, j))) {
            let ridge = if i == j { 1.0 + RIDGE } else { 1.0 };
            matrix[i * n + j] = ridge * dot(&active[i].gradient, &active[j].gradient);
        }
        let mut weights: Vec<_> = active.iter().map(|it| dot(&it.gradient, descent)).collect();
        cholesky::factor(&mut matrix, n).then_some(())?;
        cholesky::solve_lower(&matrix, n, &mut weights);
        cholesky::solve_transposed(&matrix, n, &mut weights);
        weights.iter().all(|weight| weight.is_finite()).then_some(())?;
        let signed = |k: usize| weights[k] * active[k].sign;
        match (0..n).filter(|&k| signed(k) < 0.0).min_by(|&a, &b| signed(a).total_cmp(&signed(b))) {
            Some(worst) => drop(active.swap_remove(worst)),
            None => return Some(active.iter().map(|it| it.row).zip(weights).collect()),
        }
    }
}
