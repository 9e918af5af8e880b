//! Free variables, poles, 0/0 and thin feasible sets.

use std::f64::consts::{E, LN_2};

use ipopt_core::Status;

use super::{model, proves, settings, solve};

#[test]
fn leading_terms_decide_far_out_and_at_poles() {
    for (text, optimum) in [
        ("u; v; minimize u^4 + v^4 - 16*u*v;", -32.0),
        ("t in [0, 3]; minimize 2*ln(t) + 2/t;", 2.0),
        ("t in [0, 1]; minimize t*ln(t)/ln(2);", -1.0 / (E * LN_2)),
        ("t in [0, +oo]; minimize (t^2 + 9)/t;", 6.0),
        ("t in [-1, 2]; minimize -sin(3*t)/t;", -3.0),
        ("u in [0, 2]; v in [0, 3]; minimize 4*u/v + v/u;", 4.0),
        ("r in [0, 3]; minimize 1/r^12 - 2/r^6;", -1.0),
        ("u in [1, 4]; v in [2, 5]; minimize (u - v)/(ln(u) - ln(v));", 1.0 / LN_2),
        ("u in [1, 4]; v in [2, 5]; minimize (v - u)/ln(v/u);", 1.0 / LN_2),
        ("u; v in [0, +oo]; minimize (3000 - u)*(-u) + v; constraints u - v <= 2000; end", -2.25e6),
    ] {
        proves(&model(&format!("variables {text}")), optimum);
    }
}

#[test]
fn a_fit_needs_no_bounds() {
    let rows = [(1, 2.0), (2, 4.0), (3, 8.0)]
        .map(|(t, y)| format!("(k*exp({t}*r) - {y} - 1)^2 + (k*exp({t}*r) - {y} + 1)^2"));
    let solution = proves(&model(&format!("variables k; r; minimize {};", rows.join(" + "))), 6.0);
    assert!((solution.point().unwrap()[1] - LN_2).abs() < 1e-3, "{solution}");
}

#[test]
fn unbounded_is_said_only_with_a_proof() {
    let ray = "variables n in [0, +oo]; u in [0, +oo]; v in [0, +oo]; minimize n - u;
        constraints u - 0.3*v = 0.1; u <= 2.2*n; integer(n); end";
    assert_eq!(solve(&model(ray)).status(), Status::Unbounded);
    for pole in [
        "t in [4, 5]; minimize tan(t);",
        "t in [0, 1]; u in [1, 2]; minimize u - u*tan(3*t)^2;",
        "t in [0, 2]; minimize -atanh(t);",
    ] {
        assert_eq!(solve(&model(&format!("variables {pole}"))).status(), Status::Unbounded);
    }
    // These fall by many orders of magnitude, and then stop.
    for bounded in [
        "t in [0, +oo]; minimize -t*exp(-t/1e9);",
        "t in [1, +oo]; minimize max(-t, -1e200);",
        "t in [1, 1.57079632679489]; minimize -tan(t);",
        "t in [1, 2]; minimize tan(t)*cos(t);",
    ] {
        assert_ne!(solve(&model(&format!("variables {bounded}"))).status(), Status::Unbounded);
    }
}

#[test]
fn linear_rows_over_free_variables_contradict_each_other() {
    let rows = |last| {
        format!(
            "variables p; q; r; minimize p^2; constraints p + q - 2*r = 1; 2*p - q + r = 2; 5*p - q = {last}; end"
        )
    };
    assert_eq!(solve(&model(&rows(6))).status(), Status::Infeasible);
    proves(&model(&rows(5)), 0.0);
}

#[test]
fn thin_feasible_sets_get_a_point() {
    proves(
        &model("variables t in [0, 1e6]; minimize t; constraints t^2 = 3e10; end"),
        3e10f64.sqrt(),
    );
    let switched = "variables p in [0, 9]; q in [0, 99]; b in [0, 1]; minimize q - 5*p; constraints
        q - 1.3*p - 0.7 <= 150*(1 - b); q - 1.3*p - 0.7 >= -150*(1 - b); p <= 4.1*b; integer(b); end";
    proves(&model(switched), -14.47);
    // Only the two rows that face each other may be missed by the point. The double nearest to 4.1 is below it.
    for (limit, most) in
        [("4.1", 4.1), ("4.7", 4.7f64.next_down()), ("5.3", 5.3), ("8.9", 8.9f64.next_down())]
    {
        let solution = proves(&model(&switched.replace("4.1", limit)), 0.7 - 3.7 * most);
        assert!(solution.point().unwrap()[0] <= most, "{solution}");
    }
    // The multiplier is 1e5, so the whole band must be used.
    let steep = model("variables t in [0, 1]; minimize ln(t); constraints t = 1e-5; end")
        .solve(&settings().abs_tol(1e-8).rel_tol(0.0));
    assert_eq!(steep.unwrap().status(), Status::Optimal);
}
