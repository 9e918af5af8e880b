//! The simplex method and its certificates, against `microlp` on seeded random LPs.

use ipopt_interval::Interval;
use ipopt_lp::{Certificate, Lines, Simplex};
use microlp::{ComparisonOp, OptimizationDirection, Problem};

/// `microlp`'s least value of `sign` times a line, or `None` if the LP is infeasible.
fn reference(lp: &Simplex, line: usize, sign: f64) -> Option<f64> {
    let (rows, mut problem) = (&lp.rows, Problem::new(OptimizationDirection::Minimize));
    let variable =
        |k| problem.add_var(if k == line { sign } else { 0.0 }, (rows.lo[k], rows.hi[k]));
    let variables: Vec<_> = (0..rows.lines.len()).map(variable).collect();
    for k in rows.lines.columns..rows.lines.len() {
        let mut terms = vec![(variables[k], -1.0)];
        rows.lines.for_each(k, |column, coefficient| terms.push((variables[column], coefficient)));
        problem.add_constraint(terms, ComparisonOp::Eq, 0.0);
    }
    problem.solve().ok().and_then(|outcome| Some(outcome.solution()?.objective()))
}

#[test]
fn proved_bounds_match_the_optimum() {
    let (mut random, mut outcomes) = (fastrand::Rng::with_seed(7), [0; 2]);
    for round in 0..800 {
        let columns = random.usize(1..14);
        let mut lines = Lines::new(columns);
        for _ in 0..random.usize(1..12) {
            let terms = (0..columns as u32)
                .map(|column| (column, Interval::point(random.i32(-3..=3).into())));
            lines.push(terms.filter(|term| term.1 != Interval::ZERO), Interval::ZERO);
        }
        let objective = lines.len() - 1;
        let mut range = |line| {
            let lo = 4.0 * random.f64() - 3.0;
            if line == objective {
                return Interval::ENTIRE;
            }
            Interval::new(lo, lo + f64::from(random.u8(0..8)))
        };
        let ranges: Vec<_> = (0..lines.len()).map(&mut range).collect();
        let mut lp = Simplex::new(lines, round % 2 == 1);
        lp.rows.reset(|line| ranges[line]);
        let mut certificate = Certificate::new(&lp.rows);
        lp.start(objective as u32);
        if round % 4 == 1 {
            // It starts from the basis of a wider program, as a box does from its parent's.
            lp.rows.reset(|line| ranges[line] + Interval::new(-1.0, 0.5));
            lp.start(objective as u32);
            _ = lp.restore(objective as u32, f64::INFINITY);
            let basis = lp.basis();
            lp.rows.reset(|line| ranges[line]);
            assert!(lp.resume(objective as u32, &basis));
        }
        let (end, least) =
            (lp.restore(objective as u32, f64::INFINITY), reference(&lp, objective, 1.0));
        outcomes[usize::from(least.is_some())] += 1;
        let Some(least) = least else {
            assert!(certificate.refutes(&mut lp, end.unwrap_err()));
            continue;
        };
        let proved = certificate.bound(&mut lp, objective as u32, 1.0, least - 1e-9);
        assert!((proved - least).abs() < 1e-7);
        for (column, sign) in (0..columns).zip([1.0, -1.0].into_iter().cycle()) {
            let least = reference(&lp, column, sign).unwrap();
            assert!(lp.push(column, sign, |_| false));
            let proved = certificate.bound(&mut lp, column as u32, sign, least - 1e-9);
            assert!((proved - least).abs() < 1e-6);
        }
    }
    assert!(outcomes.iter().all(|&count| count > 50), "{outcomes:?}");
}

#[test]
fn a_row_that_no_double_meets_is_not_pivoted_on_for_ever() {
    let pivots = (1..20).map(|k| {
        let mut lines = Lines::new(2);
        let weights = [0.1 * f64::from(k), -0.3].map(Interval::point);
        lines.push((0..).zip(weights), Interval::ZERO);
        let objective = lines.push([(0, -Interval::ONE)].into_iter(), Interval::ZERO);
        let wide = Interval::new(0.0, 1e12);
        let ranges = [wide, wide, Interval::new(f64::NEG_INFINITY, 0.7), Interval::ENTIRE];
        let mut lp = Simplex::new(lines, false);
        lp.rows.reset(|line| ranges[line]);
        lp.start(objective);
        assert!(lp.restore(objective, f64::INFINITY).is_ok());
        lp.pivots
    });
    // Two pivots would do in exact arithmetic, and the general limit is 64.
    let most = pivots.max().unwrap();
    assert!((3..12).contains(&most), "{most} pivots");
}
