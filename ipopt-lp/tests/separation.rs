//! Rounding cuts of seeded random programs, against the least value that `microlp` finds for each.

use ipopt_interval::Interval;
use ipopt_lp::{Inequality, Lines, Simplex, round_rows};
use microlp::{ComparisonOp, OptimizationDirection, Problem};

/// The least value of a cut's left side over the feasible points, if there are any.
fn least(lp: &Simplex, whole: &[bool], cut: &Inequality) -> Option<f64> {
    let (rows, mut problem) = (&lp.rows, Problem::new(OptimizationDirection::Minimize));
    let variable = |k: usize| {
        let cost = cut.terms.iter().find(|it| it.0 as usize == k).map_or(0.0, |it| it.1.mid());
        if whole[k] && k < rows.lines.columns {
            problem.add_integer_var(cost, (rows.lo[k] as i32, rows.hi[k] as i32))
        } else {
            problem.add_var(cost, (rows.lo[k], rows.hi[k]))
        }
    };
    let variables: Vec<_> = (0..rows.lines.len()).map(variable).collect();
    for k in rows.lines.columns..rows.lines.len() {
        let mut terms = vec![(variables[k], -1.0)];
        rows.lines.for_each(k, |column, coefficient| terms.push((variables[column], coefficient)));
        problem.add_constraint(terms, ComparisonOp::Eq, 0.0);
    }
    Some(problem.solve().ok()?.solution()?.objective() + cut.constant.hi())
}

#[test]
fn no_cut_loses_a_whole_point() {
    let (mut random, mut counts) = (fastrand::Rng::with_seed(11), [0; 2]);
    for round in 0..600 {
        let columns = random.usize(2..7);
        let mut whole = Vec::from_iter((0..columns).map(|_| random.u8(..3) > 0));
        let mut ranges = Vec::from_iter((0..columns).map(|_| {
            let lo = f64::from(random.i8(-2..2));
            Interval::new(lo, lo + f64::from(random.u8(1..5)))
        }));
        let mut lines = Lines::new(columns);
        for _ in 0..random.usize(2..7) {
            let unit = [1.0, 0.7][random.usize(..2)];
            let all = (0..columns as u32)
                .map(|k| (k, unit * f64::from(random.i8(-4..=4) * random.i8(0..2))));
            let terms = Vec::from_iter(all.filter(|term| term.1 != 0.0));
            whole.push(unit == 1.0 && terms.iter().all(|term| whole[term.0 as usize]));
            lines.push(terms.iter().map(|&(k, it)| (k, it.into())), Interval::ZERO);
            let lo = f64::from(random.i8(-12..2)) / 2.0;
            ranges.push(Interval::new(lo, lo + f64::from(random.u8(2..20)) / 2.0));
        }
        let objective = lines
            .push((0..columns as u32).map(|k| (k, (random.f64() - 0.5).into())), Interval::ZERO);
        whole.push(false);
        ranges.push(Interval::ENTIRE);
        let (mut lp, mut cuts) = (Simplex::new(lines, round % 2 == 1), Vec::new());
        lp.rows.reset(|line| ranges[line]);
        lp.start(objective);
        if lp.restore(objective, f64::INFINITY).is_ok() {
            round_rows(&mut lp, &whole, &mut cuts);
        }
        for cut in &cuts {
            let at_vertex: f64 = cut.terms.iter().map(|&(k, it)| it.mid() * lp.value(k)).sum();
            assert!(at_vertex + cut.constant.hi() < 0.0, "round {round}: {cut:?}");
            if let Some(least) = least(&lp, &whole, cut) {
                assert!(least > -1e-7, "round {round}: {least} for {cut:?}");
                counts[usize::from(least < 1e-7)] += 1;
            }
        }
    }
    // Most cuts touch a feasible point.
    assert!(counts[1] > 150 && counts[1] > counts[0], "{counts:?}");
}
