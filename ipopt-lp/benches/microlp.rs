//! Times the simplex method beside `microlp`, on seeded random LPs with the shape of a relaxation.
//!
//! Both build and solve each program from scratch, in turn. Ours also proves its bound.

use std::time::Instant;

use fastrand::Rng;
use ipopt_interval::Interval;
use ipopt_lp::{Certificate, Lines, Simplex};
use microlp::{ComparisonOp, OptimizationDirection, Problem};

const PROGRAMS: u32 = 200;
/// A product of two columns gets four cuts, each with three terms.
const ROWS_PER_COLUMN: usize = 4;
const TERMS: usize = 3;
/// The solver turns to sparse factors above this.
const MOST_DENSE: usize = 100;

/// Minimizes `costs` over [-1, 1] in each column, where each row is at most 1.
struct Program {
    costs: Vec<f64>,
    rows: Vec<Vec<(u32, f64)>>,
}

impl Program {
    fn random(columns: usize, rng: &mut Rng) -> Self {
        let number = |rng: &mut Rng| 2.0 * rng.f64() - 1.0;
        let row = |rng: &mut Rng| {
            let mut read = rng.choose_multiple(0..columns as u32, TERMS);
            read.sort_unstable();
            read.into_iter().map(|column| (column, number(rng))).collect()
        };
        let rows = (0..ROWS_PER_COLUMN * columns).map(|_| row(rng)).collect();
        Self { costs: (0..columns).map(|_| number(rng)).collect(), rows }
    }

    fn ours(&self) -> f64 {
        let columns = self.costs.len();
        let mut lines = Lines::new(columns);
        for row in &self.rows {
            lines.push(row.iter().map(|&(column, weight)| (column, weight.into())), Interval::ZERO);
        }
        let objective = lines.push((0..).zip(self.costs.iter().map(|&c| c.into())), Interval::ZERO);
        let mut lp = Simplex::new(lines, columns > MOST_DENSE);
        lp.rows.reset(|line| match line {
            _ if line < columns => Interval::new(-1.0, 1.0),
            _ if line == objective as usize => Interval::ENTIRE,
            _ => Interval::new(-(TERMS as f64), 1.0),
        });
        lp.start(objective);
        assert!(lp.restore(objective, f64::INFINITY).is_ok(), "the origin is feasible");
        let hoped = lp.value(objective) - 1e-7;
        Certificate::new(&lp.rows).bound(&mut lp, objective, 1.0, hoped)
    }

    fn theirs(&self) -> f64 {
        let mut problem = Problem::new(OptimizationDirection::Minimize);
        let columns = Vec::from_iter(self.costs.iter().map(|&c| problem.add_var(c, (-1.0, 1.0))));
        for row in &self.rows {
            let terms = row.iter().map(|&(column, weight)| (columns[column as usize], weight));
            problem.add_constraint(terms, ComparisonOp::Le, 1.0);
        }
        let outcome = problem.solve().expect("the origin is feasible");
        outcome.solution().expect("there is no time limit").objective()
    }
}

fn timed(solve: impl FnOnce() -> f64) -> (f64, f64) {
    let start = Instant::now();
    (solve(), start.elapsed().as_secs_f64())
}

fn main() {
    let mut rng = Rng::with_seed(1);
    println!("| Columns | Ours | `microlp` | Speed-up |\n|--:|--:|--:|--:|");
    for columns in [10, 30, 100, 300] {
        let mut logarithms = [0.0; 2];
        for _ in 0..PROGRAMS {
            let program = Program::random(columns, &mut rng);
            let (ours, theirs) = (timed(|| program.ours()), timed(|| program.theirs()));
            assert!((ours.0 - theirs.0).abs() < 1e-5, "{} against {}", ours.0, theirs.0);
            logarithms = [logarithms[0] + ours.1.ln(), logarithms[1] + theirs.1.ln()];
        }
        let [ours, theirs] = logarithms.map(|sum| 1e6 * (sum / f64::from(PROGRAMS)).exp());
        println!("| {columns} | {ours:.0} µs | {theirs:.0} µs | {:.1}× |", theirs / ours);
    }
}
