//! Interchangeable variables are kept in order, and only those.

use ipopt_core::method::Device;

use super::{model, proves, settings};

/// Seven points on a line, as far apart as they can be. The last may have `room` of its own.
fn points(room: &str) -> String {
    let pairs = (1..=7).flat_map(|i| (1..i).map(move |j| (i, j)));
    let name = |k| if k == 7 { "z".to_owned() } else { format!("p({k})") };
    let rows: String =
        pairs.map(|(i, j)| format!("({} - {})^2 >= d^2;", name(i), name(j))).collect();
    format!(
        "variables p[6] in [0, 6]; z in {room}; d in [0, 6]; minimize -d; constraints {rows} end"
    )
}

#[test]
fn an_order_saves_most_of_the_boxes() {
    let problem = model(&points("[0, 6]"));
    let without = problem.solve(&settings().disable(Device::Symmetry)).unwrap();
    assert!(2 * proves(&problem, -1.0).boxes() < without.boxes());
}

#[test]
fn a_variable_that_differs_is_left_out_of_the_order() {
    for room in ["[0, 0.5]", "[1.9, 2.1]", "[5.5, 6]"] {
        let solution = model(&points(room)).solve(&settings().eager()).unwrap();
        assert!(solution.lower() <= -1.0 && solution.upper() < -0.999, "{solution}");
    }
}

#[test]
fn all_minimizers_keep_every_order() {
    let problem = model("variables p[2] in [-2, 2]; minimize (p(1)*p(2) + 1)^2 + (p(1) + p(2))^2;");
    assert_eq!(
        problem.solve(&settings().eager().all_minimizers(true)).unwrap().minimizers().len(),
        2
    );
}
