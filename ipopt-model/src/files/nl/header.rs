//! The ten lines of counts that open a file.

use super::super::fault::{Result, refuse};
use super::super::limits::Budget;
use super::input::Input;
use super::lines::Lines;

pub const LINES: usize = 10;

/// The format has a count, up to nine options and a tolerance.
const MOST_OPTIONS: usize = 11;

/// A count for each place where a variable can occur in a nonlinear expression.
#[derive(Clone, Copy)]
pub struct Places {
    pub both: usize,
    pub constraints: usize,
    pub objective: usize,
}

pub struct Header {
    /// The first letter, in lower case: `g` for text, and `b` or `z` for the binary form.
    pub form: char,
    /// The words after it, which a solver repeats in its answer.
    pub options: Vec<String>,
    pub variables: usize,
    pub constraints: usize,
    pub objectives: usize,
    /// How many of the first constraints are nonlinear.
    pub nonlinear_constraints: usize,
    /// Gay's `nlvb`, `nlvc` and `nlvo`.
    pub nonlinear: Places,
    /// The kind of floating-point numbers in the binary form, and the offset of its line.
    pub arithmetic: usize,
    pub arithmetic_at: usize,
    pub nonlinear_integers: Places,
    pub linear_binaries: usize,
    pub linear_integers: usize,
    /// The offset of the line that counts the integer variables.
    pub integers_at: usize,
    /// The entries of all `J` segments.
    pub jacobian_terms: usize,
    /// The entries of all `G` segments.
    pub gradient_terms: usize,
    /// The length of the longest name in the `.col` file, unless the writer leaves that unsaid.
    pub longest_name: Option<usize>,
    pub defined_variables: usize,
    /// How many functions it imports.
    pub functions: usize,
    /// Whether the lines have just the counts that JuMP writes.
    pub is_shaped_as_jump: bool,
}

/// One line. Writers leave out the later counts, which are then 0.
struct Counts {
    at: usize,
    values: [usize; 6],
    given: usize,
    commented: bool,
}

fn counts(lines: &mut Lines, required: usize) -> Result<Counts> {
    lines.expect("the ten lines of the header")?;
    let mut counts =
        Counts { at: lines.at(), values: [0; 6], given: 0, commented: lines.commented };
    while counts.given < required || counts.given < counts.values.len() && !lines.is_finished() {
        counts.values[counts.given] = lines.count("a count")?;
        counts.given += 1;
    }
    lines.skip(None).map(|()| counts)
}

pub fn read(lines: &mut Lines, mut budget: Budget) -> Result<Header> {
    let (form, options) = first_line(lines)?;

    let sizes = counts(lines, 3)?;
    let [variables, constraints, objectives, _, _, logical] = sizes.values;
    budget.check_variables(sizes.at, variables)?;
    if variables == 0 {
        return refuse(sizes.at, "the model has no variables");
    }
    if objectives > 1 {
        let cause = format!("the model has {objectives} objectives; keep one of them");
        return refuse(sizes.at, cause);
    }
    unsupported(sizes.at, logical, "logical constraints")?;

    let rows = counts(lines, 2)?;
    let [nonlinear_constraints, _, linear_pairs, nonlinear_pairs, ..] = rows.values;
    unsupported(rows.at, linear_pairs.max(nonlinear_pairs), "complementarity constraints")?;
    counts(lines, 2)?;

    let places = counts(lines, 2)?;
    let [in_constraints, in_objective, both, ..] = places.values;
    let nonlinear = Places { both, constraints: in_constraints, objective: in_objective };
    let Counts { at: arithmetic_at, values: [_, functions, arithmetic, ..], .. } =
        counts(lines, 2)?;

    // Until 1993 a header had no `nlvb`, and no integer variables in nonlinear expressions.
    let integers = counts(lines, if places.given == 2 { 2 } else { 5 })?;
    let [linear_binaries, linear_integers, both, in_constraints, objective, _] = integers.values;
    if places.given == 2 && [both, in_constraints, objective] != [0; 3] {
        return refuse(places.at, "this line needs a third count, to place the integer variables");
    }
    let [jacobian_terms, gradient_terms, ..] = counts(lines, 2)?.values;

    // JuMP writes 0 whatever the names are. The writers that measure them label this line, or give
    // the counts of complementarity constraints as Pyomo does.
    let names = counts(lines, 2)?;
    let measures_names = names.values[..2] != [0, 0] || names.commented || rows.given > 2;

    let defined_variables = counts(lines, 5)?.values.into_iter().fold(0, usize::saturating_add);
    budget.spend(sizes.at, constraints.saturating_add(defined_variables))?;
    Ok(Header {
        form,
        options,
        variables,
        constraints,
        objectives,
        nonlinear_constraints,
        nonlinear,
        arithmetic,
        arithmetic_at,
        nonlinear_integers: Places { both, constraints: in_constraints, objective },
        linear_binaries,
        linear_integers,
        integers_at: integers.at,
        jacobian_terms,
        gradient_terms,
        longest_name: measures_names.then_some(names.values[1]),
        defined_variables,
        functions,
        is_shaped_as_jump: (sizes.given, rows.given) == (6, 2),
    })
}

/// Reads the first line. The options after its letter do not change the problem.
fn first_line(lines: &mut Lines) -> Result<(char, Vec<String>)> {
    lines.expect("the header of an .nl file")?;
    match (lines.at(), lines.letter()?.to_ascii_lowercase()) {
        (_, form @ ('g' | 'b' | 'z')) => {
            let mut options = Vec::new();
            while !lines.is_finished() && options.len() < MOST_OPTIONS {
                options.push(lines.name()?);
            }
            lines.skip(None).map(|()| (form, options))
        }
        (at, 'h') => {
            let cause = "the binary form with 64-bit counts is not supported; \
                         in AMPL, `write gmodel;` writes model.nl as text";
            refuse(at, cause)
        }
        (at, _) => refuse(at, "this is no .nl file: it does not start with `g` or `b`"),
    }
}

fn unsupported(at: usize, count: usize, what: &str) -> Result<()> {
    if count == 0 { Ok(()) } else { refuse(at, format!("{what} are not supported")) }
}
