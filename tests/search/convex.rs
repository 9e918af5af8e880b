//! One tangent ends a convex problem, and proves nothing false of another.

use ipopt_core::{Expr, Problem, Status, objective};

use super::{model, proves, settings, solve};

fn sum(terms: impl Iterator<Item = Expr>) -> Expr {
    terms.fold(0.0.into(), |total, term| total + term)
}

/// A regression with eight coefficients, far too many for splitting.
fn regression(loss: fn(Expr, f64) -> Expr) -> Problem {
    Problem::trace(vec![-10.0..=10.0; 8], move |b| {
        let row = |k: usize| {
            let line = sum(b
                .iter()
                .enumerate()
                .map(|(i, &b)| b * Expr::from(((k * (i + 2) * (i + 1)) as f64).cos())));
            loss(line, (k as f64 * 0.7).sin())
        };
        sum((0..60).map(row))
    })
}

#[test]
fn convex_losses_close_without_splitting_the_domain() {
    let losses: [fn(Expr, f64) -> Expr; 4] = [
        |z, y| (Expr::from(1.0) + z.exp()).ln() - z * Expr::from(f64::from(y > 0.0)),
        |z, y| ((z - Expr::from(y)).powi(2) + Expr::from(0.1)).sqrt(),
        |z, y| (z - Expr::from(y)).cosh().ln(),
        |z, y| z.exp() - z * Expr::from(2.0 + y),
    ];
    for loss in losses {
        let solution = regression(loss).solve(&settings().box_limit(5000)).unwrap();
        assert_eq!(solution.status(), Status::Optimal, "{solution}");
    }
}

#[test]
fn a_large_quadratic_closes_at_its_first_boxes() {
    let chain = Problem::trace(vec![-5.0..=5.0; 600], |x| {
        sum(x.iter().copied()).require_equal(300.0);
        sum(x.windows(2).map(|x| (x[0] - x[1]).powi(2))) + sum(x.iter().map(|&x| x * x))
    });
    assert!(proves(&chain, 150.0).boxes() < 100);
}

#[test]
fn blocks_and_quotients() {
    let bounds = "variables p in [0.1, 9]; q in [0.1, 9]; r in [0.1, 9]; s in [0.1, 9];";
    let budget = "constraints p + q + r + s = 4; end";
    for (objective, optimum) in [
        ("ln(exp(p) + exp(q) + exp(r) + exp(s))", 1.0 + 4f64.ln()),
        ("-(p*q*r*s)^0.25", -1.0),
        ("p^2/q + q^2/r + r^2/s + s^2/p", 4.0),
        ("-(p + q + r + s - 1)/sqrt(p^2 + q^2 + r^2 + s^2 + p*q + r*s)", -3.0 / 6f64.sqrt()),
    ] {
        proves(&model(&format!("{bounds} minimize {objective}; {budget}")), optimum);
    }
}

#[test]
fn a_loss_with_a_second_valley_is_not_taken_for_convex() {
    #[objective(x = -9.0..=9.0, y = -9.0..=9.0)]
    fn notched(x: f64, y: f64) -> f64 {
        let z = x + y;
        (if z < 7.0 { z * z } else { z - 8.0 }) + (x - y).powi(2)
    }
    let solution = notched::problem()
        .with_start([0.0, 0.0])
        .solve(&settings().eager().box_limit(200))
        .unwrap();
    assert!(solution.lower() <= -1.0, "{solution}");
}

#[test]
fn a_product_may_have_factors_that_reach_zero() {
    let product = (1..=8).map(|k| format!("p({k})")).collect::<Vec<_>>();
    let text = format!(
        "variables p[8] in [0, 9]; minimize -{}; constraints {} <= 8; end",
        product.join("*"),
        product.join(" + ")
    );
    assert!(proves(&model(&text), -1.0).boxes() < 1000);
    let at_zero = text.replace("minimize -", "minimize p(1) + ");
    assert!(solve(&model(&at_zero)).lower() <= 0.0);
}
