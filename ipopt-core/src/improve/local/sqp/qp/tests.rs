use super::{Demand, Qp, SparseRows};
use crate::improve::local::scatter::scatter;
use crate::linalg::{cholesky, dot};

/// The optimality conditions characterize the solution, so no reference solver is needed. The rows
/// outnumber the variables, repeat each other and contradict each other.
#[test]
fn solutions_meet_the_optimality_conditions() {
    let (mut qp, mut stretched) = (Qp::default(), 0);
    for case in 0..400 {
        let mut draws = (0..).map(|k| scatter(case, k));
        let mut draw = || draws.next().unwrap();
        let (n, m) = (1 + case % 7, case % 13);
        let root: Vec<Vec<_>> = (0..n).map(|_| (0..n).map(|_| draw()).collect()).collect();
        let entry =
            |k: usize| dot(&root[k / n], &root[k % n]) + if k / n == k % n { 0.01 } else { 0.0 };
        let hessian: Vec<_> = (0..n * n).map(entry).collect();
        let gradient: Vec<_> = (0..n).map(|_| 3.0 * draw()).collect();
        let (mut rows, mut row) = (SparseRows::default(), Vec::new());
        qp.demands.clear();
        for k in 0..m {
            if k % 4 != 3 {
                row = (0..n).map(|j| (j, (4.0 * draw()).round())).collect();
            }
            rows.push(row.iter().copied());
            let least = draw().round();
            let range = [least, least + [0.0, 1e-8, 1.0, f64::INFINITY][(case + k) % 4]];
            let price = [0.5, 100.0][case % 2];
            qp.demands.push(Demand { range, slack: 1e-13, price, level: 0 });
        }
        qp.constraints = m;
        let mut factor = hessian.clone();
        assert!(cholesky::factor(&mut factor, n));
        assert!(qp.solve(&factor, &gradient, &rows, |_| true), "case {case}");
        stretched += usize::from(qp.stretched);

        let mut residual: Vec<_> =
            hessian.chunks(n).zip(&gradient).map(|(row, g)| g + dot(row, &qp.solution)).collect();
        for (k, (demand, &multiplier)) in qp.demands.iter().zip(&qp.multipliers).enumerate() {
            rows.row(k).iter().for_each(|&(j, entry)| residual[j] += multiplier * entry);
            let value = rows.times(k, &qp.solution);
            let force = |end: f64, nudge: f64, beyond: f64| {
                if (value - end + nudge) * beyond > 0.0 { beyond } else { 0.0 }
            };
            let total = |nudge| {
                demand.price
                    * (force(demand.range[0], nudge, -1.0) + force(demand.range[1], nudge, 1.0))
            };
            assert!(
                total(-1e-9) - 1e-7 <= multiplier && multiplier <= total(1e-9) + 1e-7,
                "case {case}, row {k}"
            );
        }
        assert!(residual.iter().all(|entry| entry.abs() < 1e-7), "case {case}: {residual:?}");
    }
    assert!((100..380).contains(&stretched), "{stretched} programs gave up a row");
}
