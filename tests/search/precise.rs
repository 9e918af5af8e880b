//! Values that cancel to below the last digit of a double. The references are from mpmath at 60 digits.

use ipopt_core::Status;
use ipopt_core::method::Device;

use super::{model, settings};

#[test]
fn the_error_of_a_polynomial_is_found_to_a_share_of_itself() {
    for (side, function, optimum) in [
        (
            "[0, 0.01]",
            "exp(t) - (1 + t + t^2/2 + t^3/6 + t^4/24 + t^5/120 + t^6/720)",
            1.9866099013473043e-18,
        ),
        (
            "[0, 0.02]",
            "ln(1 + t) - t*(1 - t*(1/2 - t*(1/3 - t*(1/4 - t*(1/5 - t*(1/6 - t*(1/7 - t/8)))))))",
            5.588317192402796e-17,
        ),
        (
            "[0, 0.03125]",
            "atan(t) - t*(1 - t^2*(1/3 - t^2*(0.2 - t^2*(1/7 - t^2/9))))",
            2.5211509058302473e-18,
        ),
        ("[0, 0.0625]", "sin(t)/t - (1 - t^2/6 + t^4/120 - t^6/5040)", 6.415960530402555e-16),
        (
            "[0, 0.001]",
            "sqrt(1 + t) - (1 + t/2 - t^2/8 + t^3/16 - 5*t^4/128)",
            2.732325828770011e-17,
        ),
        ("[0, 0.01]", "tanh(t) + asin(t) - t*(2 - t^2/6 + 5*t^4/24)", 9.320171546988584e-17),
    ] {
        let problem = model(&format!("variables t in {side}; minimize -abs({function});"));
        let solution =
            problem.solve(&settings().abs_tol(0.0).rel_tol(1e-4).box_limit(50_000)).unwrap();
        assert_eq!(solution.status(), Status::Optimal, "{function}: {solution}");
        assert!(
            solution.lower() <= -optimum * (1.0 - 1e-12)
                && -optimum * (1.0 + 1e-12) <= solution.upper(),
            "{solution}"
        );
    }
}

#[test]
fn a_linear_fit_far_from_the_origin_closes() {
    // The third difference of the values is 4, which no parabola can follow: it leaves 16/20.
    let row = |(k, y)| format!("(a*900.0{k}^2 + b*900.0{k} + c - {y})^2");
    let rows = [(1, 0), (2, 3), (3, 2), (4, 1)].map(row).join(" + ");
    let problem = model(&format!(
        "variables a in [-1e6, 1e6]; b in [-1e9, 1e9]; c in [-1e12, 1e12]; minimize {rows};"
    ));
    super::proves(&problem, 0.8);
}

#[test]
fn large_kernels_that_cancel_are_bounded_together() {
    // The fourth difference of a bell along the diagonal, whose terms are 100,000 times its value.
    let bell = |k: i32| format!("exp(-sum(i=1:3, (x(i) - {k}/32)^2)/2)");
    let terms = [1, -4, 6, -4, 1].into_iter().zip(-2..).map(|(w, k)| format!("({w})*{}", bell(k)));
    let sum = Vec::from_iter(terms).join(" + ").replace("- -", "+ ");
    let problem = model(&format!("variables x[3] in [-1, 1.5]; minimize -40000*({sum});"));
    let settings = settings().box_limit(20_000);
    let solution = problem.solve(&settings).unwrap();
    let peak = 40000.0 * (6.0 - 8.0 * (-1.5f64 / 1024.0).exp() + 2.0 * (-6.0f64 / 1024.0).exp());
    assert_eq!(solution.status(), Status::Optimal, "{solution}");
    assert!((solution.upper() + peak).abs() < 1e-6, "{solution}");
    let without = problem.solve(&settings.disable(Device::TaylorSeries)).unwrap();
    assert_eq!(without.status(), Status::BoxLimit);
}
