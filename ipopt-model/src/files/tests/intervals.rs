//! Intervals in Minibex files: after `in`, in equalities, and as uncertain numbers.

use std::f64::consts::{E, PI};

use ipopt_interval::program::Relation;

use super::super::minibex;
use super::{assert_objective, assert_refused, feasible, run};
use crate::model::Model;

const CONSTANTS: &str = "constants unit in [0, 1]; *wide = 3*unit - 1; negative in [-oo, 0];";

fn read(rest: &str) -> Result<Model, String> {
    run(minibex::read, &format!("{CONSTANTS} variables {rest}"))
}

#[test]
fn any_constant_expression_gives_bounds() {
    for (bounds, expected) in [
        ("2.5", [2.5, 2.5]),
        ("pi*[-1, 1]", [-PI, PI]),
        ("wide", [-1.0, 2.0]),
        ("-wide/2", [-1.0, 0.5]),
        ("wide*[-3, 1] - unit", [-7.0, 3.0]),
        ("wide^2", [0.0, 4.0]),
        ("wide^3", [-1.0, 8.0]),
        ("abs(wide - 3)", [1.0, 4.0]),
        ("[2, 4]^(-1) + 1/[-2, -1]", [-0.75, 0.0]),
        ("exp(unit)", [1.0, E]),
        ("sqrt([0, 9])", [0.0, 3.0]),
        ("4^[-0.5, 0.5]", [0.5, 2.0]),
        ("max(wide, 0.5)", [0.5, 2.0]),
        ("1/(1 - negative)", [0.0, 1.0]),
        ("<1, 0.25>", [0.75, 1.25]),
        ("<wide, #3fe0000000000000>", [-1.5, 2.5]),
        ("[inf(wide), mid(wide) + sup(negative)]", [-1.0, 0.5]),
    ] {
        let x = read(&format!("x in {bounds}; minimize x")).unwrap().variables.remove(0);
        for (found, expected) in [x.lower, x.upper].into_iter().zip(expected) {
            assert!(found.iter().all(|end| (end - expected).abs() < 1e-14), "{bounds}: {x:?}");
        }
    }
}

#[test]
fn computed_bounds_stay_exact() {
    let text = "a in 3*[0.1, 1/3]; b in 2*negative + 1; c in [inf(negative), 0];
                v[2] in (unit; 4); minimize a";
    let variables = read(text).unwrap().variables;
    assert_eq!([variables[0].lower, variables[0].upper], [[0.3, 0.3_f64.next_up()], [1.0; 2]]);
    assert_eq!([variables[1].lower[0], variables[1].upper[0]], [f64::NEG_INFINITY, 1.0]);
    assert_eq!(variables[2].lower, [f64::NEG_INFINITY; 2]);
    assert_eq!([variables[4].lower, variables[4].upper], [[4.0; 2]; 2]);
}

#[test]
fn an_equality_holds_for_some_value_of_its_intervals() {
    for (constraint, [least, most]) in [
        ("x - [1, 2] = 0", [1.0, 2.0]),
        ("x = 2*wide", [-2.0, 4.0]),
        ("x + unit = [1, 2]", [0.0, 2.0]),
        ("x*[1, 2] = -4", [-4.0, -2.0]),
        ("x/[1, 2] = 1 + unit", [1.0, 4.0]),
        ("(x - unit)^2 = 0", [0.0, 1.0]),
        ("t = x - wide; 2*t = 0", [-1.0, 2.0]),
        ("x in 2*unit", [0.0, 2.0]),
        // An inequality holds for every value.
        ("x + negative <= 1; x >= wide - 3", [-1.0, 1.0]),
    ] {
        let model = read(&format!("x; constraints {constraint}")).unwrap();
        let points = [least - 0.125, least, f64::midpoint(least, most), most, most + 0.125];
        let admitted = points.map(|x| feasible(&model, &[x]));
        assert_eq!(admitted, [false, true, true, true, false], "{constraint}");
    }
}

#[test]
fn an_equality_with_a_narrow_interval_stays_one() {
    let model = read("x; constraints sin(x*[1, 1.000000001]) = 1e-12*wide").unwrap();
    assert!(matches!(model.constraints[..], [(_, Relation::Equal)]));
}

#[test]
fn a_range_that_cannot_be_told_exactly_is_refused() {
    for rest in [
        "x in sin(wide); minimize x",
        "x in 1/[1, 2]*cos(unit); minimize x",
        "x; constraints sin(x*unit) = 0",
        "x; constraints sqrt(x - unit) = 0",
        "x; constraints 1/(x - unit) = 2",
        "x; constraints floor(x + unit) = 2",
    ] {
        assert_refused(read(rest), "cannot tell the exact range");
    }
    assert_refused(read("x in <0, -1>; minimize x"), "must not be negative");
    assert_refused(read("x; minimize mid(negative)"), "no midpoint");
    assert_refused(read("x; minimize sup(x)"), "holds a variable");
    assert_objective(&read("x; minimize mid(7) + inf(wide)").unwrap(), &[0.0], 6.0);
}
