use std::f64::consts::PI;

use super::super::{limits, minibex};
use super::{assert_objective, feasible, run, values};
use crate::model::Model;

fn read(text: &str) -> Model {
    run(minibex::read, text).unwrap()
}

fn objective(text: &str) -> Model {
    read(&format!("variables x; y; minimize {text}"))
}

fn constrained(text: &str) -> Model {
    read(&format!("variables x; y; minimize 0 constraints {text}"))
}

#[test]
fn operators_bind_as_in_mathematics() {
    for (text, expected) in [
        ("-x^2", -9.0),
        ("x - y - 1", 0.0),
        ("12/x/y", 2.0),
        ("12/x*y", 8.0),
        ("x*-y + +1", -5.0),
        ("y^-2 + 1", 1.25),
        ("x/-y", -1.5),
        ("(-y)^2.0", 4.0),
        ("y^(x^y)", 512.0),
        ("1.e1 + .5E+1 + 25e-1", 17.5),
    ] {
        assert_objective(&objective(text), &[3.0, 2.0], expected);
    }
}

#[test]
fn each_function_has_its_usual_meaning() {
    let (x, y) = (0.375_f64, 1.5_f64);
    for (text, expected) in [
        ("sin(x)", x.sin()),
        ("COS(x)", x.cos()),
        ("tan(x)", x.tan()),
        ("asin(x)", x.asin()),
        ("acos(x)", x.acos()),
        ("atan(x)", x.atan()),
        ("sinh(x)", x.sinh()),
        ("cosh(x)", x.cosh()),
        ("tanh(x)", x.tanh()),
        ("asinh(x)", x.asinh()),
        ("acosh(y)", y.acosh()),
        ("atanh(x)", x.atanh()),
        ("exp(x)", x.exp()),
        ("ln(x)", x.ln()),
        ("sqrt(x)", x.sqrt()),
        ("sqr(y)", 2.25),
        ("abs(-y)", y),
        ("floor(y) + 10*ceil(y)", 21.0),
        ("pow(y, x)", y.powf(x)),
        ("atan2(x, -y)", x.atan2(-y)),
        ("min(y, 1, x) + 10*max(x, y)", 15.375),
        ("sign(x) + 10*sign(-y) + 100*sign(y - 1.5)", -9.0),
        ("chi(y - 1.5, 1, 2) + chi(x, 10, 20) + chi(-1, 100, 200)", 121.0),
        ("sum(i=1:3, sum(j=i:3, i*j)) + sum(i=1:0, x)", 25.0),
        ("Pi", PI),
        ("#c004000000000000 + #0", -2.5),
        ("sinc(y) + sinc(x - x) + sinc(0)", y.sin() / y + 2.0),
        ("atanhc(-x) + atanhc(y - y)", x.atanh() / x + 1.0),
    ] {
        assert_objective(&objective(text), &[x, y], expected);
    }
}

#[test]
fn a_derivative_agrees_with_a_difference_quotient() {
    let functions = "sin cos tan asin acos atan sinh cosh tanh asinh atanh exp ln sqrt sqr";
    let others = [
        "acosh(1 + x*y)",
        "-x^3/(y - x)",
        "x^0 + x^1 + x^(-2)",
        "x^y + y^x + x^x",
        "atan2(x, x*x + y)",
        "abs(y)*x",
        "y",
        "diff(x^2*y^3, y)",
    ];
    let texts = functions.split(' ').map(|name| format!("{name}(x*y)"));
    for text in texts.chain(others.map(str::to_owned)) {
        let value = |text: &str, x: f64| {
            let model = objective(text);
            values(&model, &[x, 1.5]).unwrap()[model.objective.index()].lo()
        };
        let quotient = (value(&text, 0.375 + 1e-6) - value(&text, 0.375 - 1e-6)) / 2e-6;
        assert!((value(&format!("diff({text}, x)"), 0.375) - quotient).abs() < 1e-6, "{text}");
    }
}

#[test]
fn a_system_has_no_objective_and_in_is_a_keyword_only_in_lower_case() {
    let model = read("variables In in [0, 1]; IN IN [0, 2] constraints In = IN end");
    assert_objective(&model, &[1.0, 2.0], 0.0);
    assert!(feasible(&model, &[1.0, 1.0]) && !feasible(&model, &[1.0, 2.0]));
}

#[test]
fn only_the_branch_taken_restricts_the_domain() {
    let model = objective("chi(x, chi(y, sqrt(-y), ln(y)), 1/sqrt(x))");
    assert_objective(&model, &[-1.0, -4.0], 2.0);
    assert_objective(&model, &[0.0, 1.0], 0.0);
    assert_objective(&model, &[4.0, 0.0], 0.5);
    assert!(values(&objective("chi(x, sqrt(x), 0)"), &[-1.0, 0.0]).is_none());
    assert!(values(&objective("0*ln(x)"), &[-1.0, 0.0]).is_none());
}

#[test]
fn vectors_and_matrices_follow_linear_algebra() {
    for (text, expected) in [
        ("v(1) + 10*v[1]", 65.0),
        ("A(1,2) + 10*A[1][0] + 100*A(2)(2)", 432.0),
        ("v'*A*v", 319.0),
        ("A(:,1)'*v", 23.0),
        ("A(2,:)*(v - 2*A(1:2,2))", -5.0),
        ("(v, -v/2)(2,2)", -3.0),
        ("trace(A*A)", 29.0),
        ("(1, 10, 100)*cross((v; 7), (1; 2; 4))", 280.0),
        ("diff(v'*A*v, v)*(1; 10)", 770.0),
        ("diff(A*v, v(2), v(1))(2,1)", 4.0),
        ("(A'; (7, 8))(3,1) + ones(2)", 8.0),
    ] {
        let constants = "constants A[2][2] = ((1, 2); (3, 4)); ones[2] = 1;";
        assert_objective(
            &read(&format!("{constants} variables v[2]; minimize {text}")),
            &[5.0, 6.0],
            expected,
        );
    }
}

#[test]
fn a_function_sees_its_parameters_and_not_its_caller() {
    let model = read(
        "constants k = 100;
         function f(x, y) t = x - y; t = 2*t; return t + k; end
         variables x; y;
         function g(v[2]) return f(v(2), v(1)); end
         minimize sum(k=1:2, k*g((x; y)))",
    );
    assert_objective(&model, &[1.0, 4.0], 318.0);
}

#[test]
fn bounds_are_exact_decimals() {
    let model = read(
        "constants unit in [0, 1];
         variables a in [0.1, pi], b in -unit; c, d; v[2] in ([1, oo]; [-oo, 2]); M[1][2] in unit;
         minimize a",
    );
    let names: Vec<_> = model.variables.iter().map(|variable| variable.name.as_str()).collect();
    assert_eq!(names, ["a", "b", "c", "d", "v(1)", "v(2)", "M(1,1)", "M(1,2)"]);
    let first = &model.variables[0];
    assert_eq!([first.lower, first.upper], [[0.1_f64.next_down(), 0.1], [PI, PI.next_up()]]);
    let outer: Vec<_> = model.variables[1..7].iter().map(|v| (v.lower[0], v.upper[1])).collect();
    let oo = f64::INFINITY;
    assert_eq!(outer, [(-1.0, 0.0), (-oo, oo), (-oo, oo), (1.0, oo), (-oo, 2.0), (0.0, 1.0)]);
}

#[test]
fn each_kind_of_constraint_admits_the_right_points() {
    for (text, inside, outside) in [
        ("x <= y", [1.0, 1.0], [2.0, 1.0]),
        ("x >= y; end", [1.0, 1.0], [0.0, 1.0]),
        ("x < y; end; end", [0.5, 1.0], [1.0, 1.0]),
        ("x > 0 end", [0.5, 1.0], [0.0, 1.0]),
        ("x + y = 2;", [1.0, 1.0], [0.0, 1.0]),
        ("x*y in [1, 2];", [2.0, 1.0], [3.0, 1.0]),
        ("x = [1, oo];", [2.0, 1.0], [0.0, 1.0]),
        ("(x; y) <= (1; 2);", [1.0, 2.0], [1.0, 3.0]),
        ("integer(2*x);", [0.5, 0.0], [0.25, 0.0]),
        ("for i=1:2; for j=i:2; x >= i + j; end; end", [4.0, 0.0], [3.0, 0.0]),
        ("((x + 1)*y <= (2)); (integer(x))", [1.0, 1.0], [2.0, 1.0]),
        ("s = x + y; v = (s; -s); v <= (3; 0); s = 2;", [1.0, 1.0], [1.0, 2.0]),
        ("for k=1:2; t = k*x; t <= y; end t = x; t >= 1", [1.0, 2.0], [1.0, 1.5]),
        ("x IN 1; In = y; In In [0, 1];", [1.0, 1.0], [0.5, 1.0]),
        // Between whole numbers, the gap is at least 1.
        ("2*x < y; integer((x, y));", [1.0, 3.0], [1.0, 2.5]),
    ] {
        let model = constrained(text);
        assert!(feasible(&model, &inside) && !feasible(&model, &outside), "{text}");
    }
}

#[test]
fn a_strict_inequality_cuts_off_no_point_near_its_boundary() {
    let model = constrained("x > 0");
    let values = values(&model, &[5e-324, 0.0]).unwrap();
    assert!(values[model.constraints[0].0.index()].hi() > 0.0);
}

#[test]
fn long_sums_and_deep_brackets_fit_on_the_stack() {
    assert_objective(&objective(&["x"; 20_000].join(" + ")), &[1.0, 0.0], 20_000.0);
    let levels = limits::DEPTH - 2;
    for (open, close) in [("(", ")"), ("(y + 1*", "^1)"), ("max(0, ", ")"), ("sum(k=1:1, ", ")")] {
        let text = format!("{}x{}", open.repeat(levels), close.repeat(levels));
        assert_objective(&objective(&text), &[1.0, 0.0], 1.0);
    }
}
