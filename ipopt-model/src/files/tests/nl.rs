use super::super::fault::Result;
use super::super::{limits, nl};
use super::{Budget, assert_objective, assert_refused, feasible, run};
use crate::model::Model;

/// A file with these counts in lines 2, 5 and 7 of its header. Segments are split at `|`.
pub fn file(sizes: &str, nonlinear: &str, integers: &str, segments: &str) -> String {
    let header =
        format!("g3 1 1 0|{sizes}|1 1|0 0|{nonlinear}|0 0 0 1|{integers}|0 0|0 0|0 0 0 0 0");
    format!("{header}|{segments}").replace('|', "\n")
}

fn objective(expression: &str) -> String {
    file("2 0 1", "0 2 0", "0 0 0 0 0", &format!("O0 0|{expression}|b|3|3"))
}

/// `if x > 0 && d < 1 then d else x`, with `d = 2 y + ln x`, subject to `1 <= x + y <= 3`.
const CONDITIONAL: &str = "g3 1 1 0\n 2 1 1 1 0 # sizes\n 0 1\n 0 0\n 0 2 0\n 0 0 0 1\n 0 0 0 0 1\n \
    2 0\n 0 0\n 0 0 1 0 0\nS0 1 priority\n1 5\nV2 1 0\n1 2\no43\nv0\nC0\nn0\nO0 1\no35\no21\no29\nv0\n\
    n0\no22\nv2\nn1\nv2\nv0\nx1\n0 0.5\nr\n0 1 3\nb\n0 -2 0.1\n2 0\nk1\n1\nJ0 2\n0 1\n1 1\n";

pub fn model_of(text: &str, budget: Budget) -> Result<Model> {
    nl::read(text, budget).map(|reading| reading.model)
}

pub fn read(text: &str) -> Model {
    run(model_of, text).unwrap()
}

#[test]
fn a_whole_file_is_read() {
    let model = read(CONDITIONAL);
    let [x, y] = &model.variables[..] else { panic!("two variables") };
    assert!(model.maximize && !x.integer && y.integer);
    assert_eq!([x.upper, y.upper], [[0.1_f64.next_down(), 0.1], [f64::INFINITY; 2]]);
    assert_eq!(
        [0.5, 1.0, 3.0, 3.5].map(|y| feasible(&model, &[0.0, y])),
        [false, true, true, false]
    );
    assert_objective(&model, &[1.0, 0.25], 0.5);
    assert_objective(&model, &[1.0, 3.0], 1.0);
    assert_objective(&model, &[-1.0, 3.0], -1.0);
}

#[test]
fn operators_take_their_operands_in_order() {
    for (expression, expected) in [
        ("o1|v0|v1", 1.0),
        ("o3|v0|v1", 1.5),
        ("o5|o16|v0|n2", 9.0),
        ("o48|v0|v1", 3.0_f64.atan2(2.0)),
        ("o0|o6|v0|v1|o6|v1|v0", 1.0),
        ("o54|3|v0|s10|l100", 113.0),
        ("o2|o11|3|v0|v1|n4|o12|2|v0|n7", 14.0),
        ("o35|v1|n1|n2", 1.0),
        ("o35|o20|o22|v1|v0|o43|n-1|n1|n2", 1.0),
        ("o35|o34|o24|v0|n3|n1|n2", 2.0),
        ("o54|3|o76|v0|n3|o77|v1|o78|n10|v1", 131.0),
        ("o79|v1", 1.0 / (1.0 + (-2.0_f64).exp())),
        ("o0|o80|o16|v0|n2|o80|n4|n0.5", -7.0),
        ("o0|o80|o16|v0|v1|o80|v1|n-1", -8.5),
        ("o55|n-7|v1", -3.0),
        ("o0|o4|n-7|v1|o4|n8|o16|v0", 1.0),
        ("o0|o58|o3|o16|v0|v1|n0|o58|o3|v1|v0|n2", -0.34),
        ("o58|o2|v0|n99|n-1", 290.0),
        ("o59|3|o22|v1|v0|o22|v0|v1|n5", 2.0),
        ("o60|4|v0|n3|v1|o0|v1|n1", 2.0),
        ("o59|2|o70|3|v0|v1|n1|o70|1|v0", 2.0),
        ("o59|2|o70|3|v0|n0|o43|n-1|o71|1|n0", 0.0),
        ("o71|3|n0|v0|o43|n-1", 1.0),
        ("o59|2|o72|v0|n0|n1|o72|n0|n0|v1", 1.0),
        ("o0|o73|v0|v1|o2|n10|o73|v0|n0", 1.0),
        ("o0|o74|3|v0|v1|n1|o2|n10|o74|3|v0|v1|n3", 1.0),
        ("o0|o75|3|v0|v1|n1|o2|n10|o75|3|v0|v1|n3", 10.0),
    ] {
        assert_objective(&read(&objective(expression)), &[3.0, 2.0], expected);
    }
}

#[test]
fn comparisons_differ_below_at_and_above_equality() {
    let table = [
        (22, [1, 0, 0]),
        (23, [1, 1, 0]),
        (24, [0, 1, 0]),
        (28, [0, 1, 1]),
        (29, [0, 0, 1]),
        (30, [1, 0, 1]),
        (62, [1, 1, 0]),
        (63, [0, 1, 1]),
        (66, [0, 1, 0]),
        (67, [0, 0, 1]),
        (68, [1, 0, 0]),
        (69, [1, 0, 1]),
    ];
    for (code, expected) in table {
        let model = read(&objective(&format!("o35|o{code}|v0|v1|n1|n0")));
        for (x, expected) in [-1.0, 0.0, 1.0].into_iter().zip(expected) {
            assert_objective(&model, &[x, 0.0], f64::from(expected));
        }
    }
}

#[test]
fn a_piecewise_linear_term_is_zero_at_zero() {
    let model = read(&objective("o64|3|n-1|n-2|n3|n1|n0.5|v0"));
    for (x, expected) in [(-5.0, -3.0), (-1.0, -3.0), (0.0, 0.0), (1.0, 3.0), (5.0, 5.0)] {
        assert_objective(&model, &[x, 0.0], expected);
    }
    assert_refused(run(model_of, &objective("o64|3|n1|n2|n1|n1|n1|v0")), "out of order");
    assert_refused(run(model_of, &objective("o64|2|n1|v1|n1|v0")), "that varies");
}

#[test]
fn linear_terms_add_to_the_expression() {
    let model = read(&format!("{}\nG0 2\n0 -1\n1 2.5", objective("n10")));
    assert_objective(&model, &[3.0, 2.0], 12.0);
}

#[test]
fn a_deep_sum_needs_no_stack() {
    let expression = "o0|".repeat(50_000) + &"v0|".repeat(50_001);
    assert_objective(
        &model_of(&objective(&expression), Budget::default()).unwrap(),
        &[1.0, 0.0],
        50_001.0,
    );
}

#[test]
fn each_item_is_one_step() {
    // A term is two names, a product and a sum.
    let terms = limits::STEPS / 4 - 10;
    let model = read(&objective(&format!("o54|{}|{}n0", terms + 1, "o2|v0|v1|".repeat(terms))));
    assert_objective(&model, &[1.0, 1.0], terms as f64);
    let hopeless = objective(&format!("{}v0", "o16|".repeat(limits::STEPS)));
    assert_refused(run(model_of, &hopeless), "too large");
    let pairs = objective(&format!("o74|2000|{}v0", "v1|".repeat(1999)));
    assert_refused(run(model_of, &pairs), "too large");
}

#[test]
fn what_is_not_supported_is_refused_by_name() {
    for (from, to, expected) in [
        ("g3", "b3", "m:1:1: this .nl file is binary"),
        ("o43", "o57", "m:15:1: the operator `round` (o57) is not supported"),
        ("o43", "o99", "o99 is unknown"),
        ("priority", "sosno", "special ordered sets"),
        (" 2 1 1 1 0", " 2 1 2 1 0", "2 objectives"),
        (" 2 1 1 1 0", " 2 1 1 1 0 1", "logical constraints"),
        ("\n 0 1\n", "\n 0 1 1\n", "complementarity constraints"),
        ("\n 0 1\n", "\n 0 1 0 1\n", "complementarity constraints"),
        ("r\n0 1 3", "r\n5 1 1", "complementarity constraints"),
        ("C0\n", "L0\n", "logical constraints"),
        ("o43", "f0 1", "there is no imported function 0"),
        ("o43", "o58\nn1", "the places of `trunc`"),
        ("g3", "h3", "64-bit counts"),
        (" 2 1 1 1 0", " 2 4000000000 1 1 0", "too large"),
        (" 0 0 0 0 1", " 0 9 0 0 1", "do not fit"),
        ("o43\nv0", "o43\nv2", "used before its definition"),
        ("o43\nv0", "o43\nv3", "there is no variable 3"),
        ("0.1", "0,1", "decimal comma"),
        ("n1\n", "nNaN\n", "expected a finite number"),
        ("C0\nn0", "C0\nn0\nC0\nn1", "appears twice"),
    ] {
        assert_refused(run(model_of, &CONDITIONAL.replacen(from, to, 1)), expected);
    }
}

#[test]
fn four_functions_of_gsl_may_be_imported() {
    let importing = |declarations: &str, expression: &str| {
        objective(expression).replacen("0 0 0 1", "0 2 0 1", 1).replace("O0", declarations)
    };
    let root = std::f64::consts::PI.sqrt();
    for (name, expected) in [
        ("erf", -0.520_499_877_813_046_5),
        ("erfc", 1.520_499_877_813_046_5),
        ("gamma", -2.0 * root),
        ("lngamma", (2.0 * root).ln()),
    ] {
        let text = importing(&format!("F0 1 -1 unused\nF1 1 -1 gsl_sf_{name}\nO0"), "f1 1|o16|v0");
        assert_objective(&read(&text), &[0.5, 0.0], expected);
    }
    for (declarations, expression, expected) in [
        ("F0 1 -1 erf\nO0", "f0 1|v0", "`erf` is not supported, only gsl_sf_erf, gsl_sf_erfc"),
        ("F0 1 -1 gsl_sf_erf\nO0", "f0 2|v0|v1", "takes 1 argument, not 2"),
        ("F0 1 -1 gsl_sf_erf\nO0", "f1 1|v0", "used before its declaration"),
        ("F0 1 -1 gsl_sf_erf\nO0", "f0 1|h1:a", "strings are not supported"),
        ("F0 1 1 gsl_sf_erf\nF0 1 1 other\nO0", "f0 1|v0", "appears twice"),
    ] {
        assert_refused(run(model_of, &importing(declarations, expression)), expected);
    }
}

#[test]
fn a_file_cut_after_any_line_is_refused() {
    for (end, _) in CONDITIONAL.trim_end().match_indices('\n') {
        assert_refused(run(model_of, &CONDITIONAL[..end]), "cut short");
    }
}

#[test]
fn names_come_from_the_col_file() {
    let mut reading = nl::read(CONDITIONAL, Budget::default()).unwrap();
    reading.name_variables("x['a \"b\"']\n y \n\n").unwrap();
    let variables = &reading.model.variables;
    assert_eq!([&variables[0].name, &variables[1].name], ["x['a \"b\"']", "y"]);
    let mut cause = |text| reading.name_variables(text).unwrap_err().cause;
    assert!(cause("x\n").starts_with("1 names for 2 variables"));
    assert_eq!(cause("x\nx\n"), "two variables are named `x`");
}
