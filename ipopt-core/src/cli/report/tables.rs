//! The report's tables.

use ipopt_interval::program::{Op, Tape, Unary};

use crate::cli::program::domain;
use crate::formula::Formulas;
use crate::method::Device;
use crate::printable::Printable;
use crate::{Interval, Problem, Settings, Solution, constraint};

/// The most rows of a table, and sides of a box: a whole model against the size of the page.
const ROWS: usize = 200;
const SIDES: usize = 12;

/// The most operations that the formula of the objective shows.
const OPERATIONS: usize = 150;

pub struct Section {
    pub heading: &'static str,
    /// As HTML.
    pub content: String,
    pub caption: &'static str,
}

/// Text that stays text inside an element.
pub fn escape(text: &str) -> String {
    Printable(text).to_string().replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;")
}

/// A section with a table, unless it has no rows.
fn table(
    heading: &'static str,
    columns: &[&str],
    rows: impl IntoIterator<Item = Vec<String>>,
    caption: &'static str,
) -> Option<Section> {
    let row = |tag: &str, cells: &mut dyn Iterator<Item = &str>| {
        let cells: String = cells.map(|cell| format!("<{tag}>{}</{tag}>", escape(cell))).collect();
        if cells.is_empty() { cells } else { format!("<tr>{cells}</tr>") }
    };
    let mut rows = rows.into_iter();
    let mut body: String = rows
        .by_ref()
        .take(ROWS)
        .map(|cells| row("td", &mut cells.iter().map(|it| &**it)))
        .collect();
    if let more @ 1.. = rows.count() {
        body += &row("td", &mut [&*format!("and {more} more")].into_iter());
    }
    let content = format!("<table>{}{body}</table>", row("th", &mut columns.iter().copied()));
    (!body.is_empty()).then_some(Section { heading, content, caption })
}

fn number(x: f64) -> String {
    if x == 0.0 || (0.1..1e4).contains(&x.abs()) { format!("{x:.3}") } else { format!("{x:.2e}") }
}

/// What was found.
pub fn results(solutions: &[Solution]) -> Vec<Section> {
    let mut sections = Vec::new();
    for solution in solutions {
        let tolerances = solution.tolerances().into_iter().map(|line| ("tolerance", line));
        let notes = solution.notes().iter().map(|note| ("note", note.text.clone()));
        let facts = solution
            .facts()
            .into_iter()
            .chain(tolerances)
            .chain(notes)
            .chain([("work", solution.work())]);
        sections.extend(table(
            "Result",
            &[],
            facts.map(|(label, text)| vec![label.into(), text]),
            "",
        ));
        let row = |bounds: &[Interval], is_proved: bool| {
            let sides = solution.model.variables.iter().zip(bounds).take(SIDES);
            let mut sides = Vec::from_iter(sides.map(|(it, x)| format!("{} in {x:.10}", it.name)));
            sides.extend((bounds.len() > SIDES).then(|| "…".to_owned()));
            vec![if is_proved { "yes" } else { "not proved" }.to_owned(), sides.join(", ")]
        };
        let rows = solution.solutions().iter().map(|it| row(it.bounds(), it.is_unique()));
        sections.extend(table(
            "Solutions",
            &["Exactly one", "Box"],
            rows,
            "Every solution is in one of these.",
        ));
        let rows =
            solution.minimizers().iter().map(|it| row(it.bounds(), it.has_one_stationary_point()));
        let heading = if solution.maximize { "Maximizers" } else { "Minimizers" };
        sections.extend(table(
            heading,
            &["One stationary point", "Box"],
            rows,
            "Every global one is in one of these.",
        ));
    }
    sections
}

/// What was asked.
pub fn problem(problem: &Problem, settings: &Settings, solutions: &[Solution]) -> Vec<Section> {
    let points = Vec::from_iter(solutions.iter().filter_map(|it| Some((it.maximize, it.point()?))));
    let title = |&(maximize, _): &(bool, _)| match (solutions.len(), maximize) {
        (1, _) => "At the point",
        (_, false) => "At the minimum",
        (_, true) => "At the maximum",
    };
    let columns = Vec::from_iter(["Name", "Bounds"].into_iter().chain(points.iter().map(title)));
    let variables = problem.variables.iter().enumerate().map(|(i, variable)| {
        let values = points.iter().map(|(_, point)| format!("{:?}", point[i] + 0.0));
        [variable.name.to_owned(), domain(variable)].into_iter().chain(values).collect()
    });
    let tape = Tape::bind(&problem.model.written, &problem.data);
    let sections = [
        table("Variables", &columns, variables, ""),
        constraints(problem, &tape, &solutions[0]),
        table(
            "Model",
            &[],
            model(problem, &tape),
            "The parts of a long formula that are left out show as …",
        ),
        table("Settings", &[], given(settings, &solutions[0]), ""),
    ];
    sections.into_iter().flatten().collect()
}

fn constraints(problem: &Problem, tape: &Tape, solution: &Solution) -> Option<Section> {
    if solution.point().is_none() {
        let names = constraint::names(&problem.model, tape);
        return table("Constraints", &[], names.into_iter().map(|name| vec![name]), "");
    }
    let rows = solution.constraints().into_iter().map(|it| {
        let active = if it.is_active { "yes" } else { "no" }.to_owned();
        vec![
            it.name,
            number(it.value),
            number(it.slack),
            active,
            it.multiplier.map(number).unwrap_or_default(),
        ]
    });
    let caption = "A value is the left side less the right, at the point. A multiplier estimates how fast \
                   the optimum grows with the right side. None of these is proved.";
    table("Constraints", &["Name", "Value", "Slack", "Active", "Multiplier"], rows, caption)
}

fn model(problem: &Problem, tape: &Tape) -> [Vec<String>; 2] {
    let formulas = Formulas {
        nodes: tape.nodes(),
        constants: tape.constants(),
        variables: &problem.variables,
    };
    let root = tape.nodes()[tape.objective()];
    let (goal, slot) = match problem.model.maximize && root.op == Op::Unary(Unary::Neg) {
        true => ("maximize", root.args[0] as usize),
        false => ("minimize", tape.objective()),
    };
    let operations = tape.nodes().iter().filter(|node| node.op.arity() > 0).count();
    let size = format!(
        "variables: {}; constraints: {}; operations: {operations}",
        tape.variables(),
        tape.constraints().len()
    );
    [vec![goal.to_owned(), formulas.show_up_to(slot, OPERATIONS)], vec!["size".to_owned(), size]]
}

fn given(settings: &Settings, solution: &Solution) -> impl Iterator<Item = Vec<String>> + use<> {
    let methods = &settings.methods;
    let devices = Device::ALL.iter().filter(|&&device| methods.has(device));
    let rows = [
        ("abs-tol", Some(format!("{:e}", settings.abs_tol))),
        ("rel-tol", Some(format!("{:e}", settings.rel_tol))),
        ("eq-tol", solution.eq_tol().map(|tolerance| format!("{tolerance:e}"))),
        ("ineq-tol", solution.ineq_tol().map(|tolerance| format!("{tolerance:e}"))),
        ("time-limit", settings.time_limit.map(|limit| format!("{limit:?}"))),
        ("box-limit", settings.box_limit.map(|limit| limit.to_string())),
        ("memory-limit", settings.memory_limit.map(|bytes| format!("{bytes} bytes"))),
        (
            "threads",
            Some(if settings.threads == 0 {
                "one for each core".into()
            } else {
                settings.threads.to_string()
            }),
        ),
        ("split", Some(methods.split.to_string())),
        ("select", Some(methods.select.to_string())),
        ("local-search", Some(methods.local_search.to_string())),
        ("devices", Some(Vec::from_iter(devices.map(ToString::to_string)).join(", "))),
    ];
    rows.into_iter().filter_map(|(name, value)| Some(vec![name.to_owned(), value?]))
}
