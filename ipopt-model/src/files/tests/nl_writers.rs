//! What differs between the programs that write `.nl` files.

use super::super::nl;
use super::nl::{file, model_of, read};
use super::{Budget, assert_objective, assert_refused, feasible, run};

/// The integers among five variables, where each of the two nonlinear blocks ends with one.
fn integers(sizes: &str, nonlinear: &str, rows: &str) -> Result<Vec<usize>, String> {
    let segments = format!("{rows}|r|1 0|b|3|3|3|3|3|3|0 -inf Infinity");
    let variables = run(model_of, &file(sizes, nonlinear, "1 0 0 1 1", &segments))?.variables;
    assert_eq!((variables[6].lower, variables[6].upper), ([0.0; 2], [1.0; 2]));
    Ok((0..6).filter(|&k| variables[k].integer).collect())
}

#[test]
fn integers_are_found_in_the_order_of_each_writer_with_or_without_comments() {
    let rows = |constraint, objective| format!("C0|{constraint}|O0 0|{objective}");
    let (first_two, next_three) = ("o2|v0|v1", "o54|3|v2|v3|v4");
    for comment in ["", " # a comment"] {
        for (nonlinear, rows) in [
            ("2 5 0", rows(first_two, next_three)),
            ("5 2 0", rows(next_three, first_two)),
            ("2 3 0", rows(first_two, next_three)),
            ("3 2 0", rows(next_three, first_two)),
        ] {
            assert_eq!(integers("7 1 1", &format!("{nonlinear}{comment}"), &rows), Ok(vec![1, 4]));
        }
        let neither = rows("o54|3|v0|v1|v2", "o2|v3|v4");
        let refusal = integers("7 1 1", &format!("3 2 0{comment}"), &neither).unwrap_err();
        assert!(refusal.contains("cannot tell which variables are integer"), "{refusal}");
    }
}

#[test]
fn a_file_that_fits_both_orders_follows_the_format_unless_jump_may_have_written_it() {
    let rows = "C0|o2|v0|v1|O0 0|o77|v2|G0 3|2 0|3 1|4 1";
    assert_eq!(integers("7 1 1", "2 3 0", rows), Ok(vec![1, 2]));
    let guessed = format!("{rows}|x7|0 0|1 0|2 0|3 0|4 0|5 0|6 0");
    assert!(integers("7 1 1 0 0 0", "2 3 0", &guessed).unwrap_err().contains("newer version"));
}

#[test]
fn a_header_from_before_1993_has_fewer_counts() {
    let model = read(&file("2 0 1", "0 1", "0 1", "O0 0|o77|v0|b|3|3"));
    assert_eq!([model.variables[0].integer, model.variables[1].integer], [false, true]);
    let unplaced = file("2 0 1", "0 1", "0 0 0 0 1", "O0 0|o77|v0|b|3|3");
    assert_refused(run(model_of, &unplaced), "needs a third count");
}

#[test]
fn later_limits_replace_earlier_ones() {
    let model = read(&file("1 1 0", "1 0 0", "0 0 0 0 0", "C0|v0|r|1 0|b|2 1|r|1 5|b|1 7"));
    let x = &model.variables[0];
    assert_eq!([x.lower[0], x.upper[1]], [f64::NEG_INFINITY, 7.0]);
    assert_eq!([5.0, 6.0].map(|x| feasible(&model, &[x])), [true, false]);
}

#[test]
fn reversed_bounds_admit_no_point() {
    let with = |integers, bounds| {
        nl::read(&file("1 0 0", "0 0", integers, bounds), Budget::default()).unwrap()
    };
    for reading in [with("0 0", "b|0 2 1"), with("1 0", "b|0 2 3")] {
        let x = &reading.model.variables[0];
        assert!(x.lower[0] > x.upper[1] && reading.warning.is_none());
    }
    let close = with("0 0", "b|0 0.10000000000000000001 0.1");
    assert!(!feasible(&close.model, &[0.1]));
    assert!(close.warning.unwrap().cause.contains("infeasible"));
}

#[test]
fn only_scip_may_leave_out_the_linear_terms_of_a_nonlinear_row() {
    let counted = |objectives: u8, nonlinear, terms, segments: &str| {
        let text = file(&format!("2 1 {objectives}"), nonlinear, "0 0 0 0 0", segments);
        run(model_of, &text.replacen("0 0 0 0 0\n0 0", &format!("0 0 0 0 0\n{terms}"), 1))
    };
    let (limits, row) = ("b|3|3|r|1 1", "C0|o2|v0|v1");
    let model = counted(1, "2 2 0", "2 1", &format!("{limits}|{row}|O0 0|n0|G0 1|1 3")).unwrap();
    assert_objective(&model, &[0.0, 2.0], 6.0);
    assert!(counted(0, "2 2 0", "2 0", &format!("{limits}|{row}")).is_ok());
    for cut in [
        counted(1, "2 2 0", "2 1", &format!("{limits}|{row}|O0 0|n0")),
        counted(0, "2 2 0", "3 0", &format!("{limits}|{row}")),
        counted(0, "2 0 0", "2 0", &format!("{limits}|{row}")),
        counted(0, "2 2 0", "2 0", &format!("{row}|{limits}")),
    ] {
        assert_refused(cut, "cut short");
    }
}

#[test]
fn names_that_the_header_contradicts_are_ignored_with_a_warning() {
    let names = |third_line: &str, lengths: &str, names: &str| {
        let text = file("2 0 0", "0 0 0", "0 0 0 0 0", "b|3|3")
            .replacen("\n1 1\n", &format!("\n{third_line}\n"), 1)
            .replacen("0 0\n0 0 0 0 0\nb", &format!("{lengths}\n0 0 0 0 0\nb"), 1);
        let mut reading = nl::read(&text, Budget::default()).unwrap();
        let warning = reading.name_variables(names).unwrap();
        assert_eq!(warning.is_some(), reading.model.variables[0].name == "v0");
        warning.map_or(reading.model.variables[0].name.clone(), |warning| warning.cause)
    };
    // JuMP states no lengths, Pyomo counts characters, and AMPL counts bytes.
    for lengths in ["0 0", "3 5", "3 7"] {
        assert_eq!(names("0 0", lengths, "größe\ny\n"), "größe");
    }
    assert!(names("0 0", "0 0 # max name lengths", "x\ny\n").contains("without names"));
    assert!(names("0 0 0 0 0 0", "0 0", "x\n").contains("without names"));
    assert!(names("0 0", "3 2", "x\ny\n").contains("length 1, and the model's header says 2"));
    assert!(names("0 0", "3 2", "x\nlong\n").contains("length 4"));
    assert!(names("0 0", "0 0", "x\ny\nz\n").contains("3 of them for 2 variables"));
}
