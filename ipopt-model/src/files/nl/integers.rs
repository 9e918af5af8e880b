//! Finds the integer variables. A file tells them only by their positions.
//!
//! The variables come in blocks: nonlinear in both the constraints and the objective, nonlinear in
//! just one of the two, and linear. Each block ends with its integer variables. The header gives
//! the *ends* of the nonlinear blocks. Before MathOptInterface 1.3, JuMP gave each block's size plus
//! that of the first, and put the smaller block first. Where the two readings differ, the variables
//! that the expressions use decide between them.

use super::super::fault::{Result, refuse};
use super::file::{File, Row};
use super::header::{Header, Places};
use crate::model::Variable;

pub fn mark(header: &Header, file: &File, variables: &mut [Variable]) -> Result<()> {
    let (ends, counts) = (block_ends(header, file)?, header.nonlinear_integers);
    let linear = header.linear_binaries + header.linear_integers;
    let blocks = [
        (ends.both, counts.both),
        (ends.constraints, counts.constraints),
        (ends.objective, counts.objective),
        (variables.len(), linear),
    ];
    for (end, count) in blocks.into_iter().filter(|&(_, count)| count > 0) {
        match end.checked_sub(count).and_then(|start| variables.get_mut(start..end)) {
            Some(block) if block.iter().all(|variable| !variable.integer) => {
                block.iter_mut().for_each(|variable| variable.integer = true);
            }
            _ => return refuse(header.integers_at, "these counts of integer variables do not fit"),
        }
    }
    for binary in &mut variables[header.variables - linear..][..header.linear_binaries] {
        binary.lower = binary.lower.map(|bound| bound.max(0.0));
        binary.upper = binary.upper.map(|bound| bound.min(1.0));
    }
    Ok(())
}

fn block_ends(header: &Header, file: &File) -> Result<Places> {
    let (given, counts) = (header.nonlinear, header.nonlinear_integers);
    let has_one_block = given.constraints.min(given.objective) <= given.both;
    if has_one_block || counts.constraints == 0 && counts.objective == 0 {
        return Ok(given);
    }
    let last = given.constraints + given.objective - given.both;
    let old = if given.objective > given.constraints {
        Places { objective: last, ..given }
    } else {
        Places { constraints: last, ..given }
    };
    let agree = (counts.constraints == 0 || old.constraints == given.constraints)
        && (counts.objective == 0 || old.objective == given.objective);
    // JuMP gives every variable an initial guess.
    let may_be_jump = header.is_shaped_as_jump && file.guesses.len() == header.variables;
    let reason = match (fits_the_format(header, file), fits_old_jump(header, file, old)) {
        (true, true) if may_be_jump && !agree => {
            "JuMP before MathOptInterface 1.3 means other variables by this header than AMPL does; \
             write the file again with a newer version"
        }
        (true, _) => return Ok(given),
        (false, true) => return Ok(old),
        (false, false) => "the nonlinear variables do not stand where the header puts them",
    };
    refuse(header.integers_at, format!("cannot tell which variables are integer: {reason}"))
}

/// Whether the nonlinear variables stand before the header's end, in each block that has integers.
fn fits_the_format(header: &Header, file: &File) -> bool {
    let (ends, counts) = (header.nonlinear, header.nonlinear_integers);
    let fits = |count: usize, end: usize, rows: &[Row]| {
        let used = nonlinear_variables(file, rows);
        count == 0 || !(end..header.variables).any(|k| used[k])
    };
    fits(counts.constraints, ends.constraints, &file.constraints)
        && fits(counts.objective, ends.objective, &file.objectives)
}

/// Whether each variable stands where the old JuMP would put it. That calls every variable of a
/// nonlinear row nonlinear, also one in a linear term.
fn fits_old_jump(header: &Header, file: &File, ends: Places) -> bool {
    let occurrences = |rows: &[Row]| {
        let mut used = nonlinear_variables(file, rows);
        rows.iter().flat_map(|row| &row.linear).for_each(|&(index, _)| used[index] = true);
        used
    };
    let nonlinear_rows = &file.constraints[..header.nonlinear_constraints.min(header.constraints)];
    let (in_constraints, in_objective) =
        (occurrences(nonlinear_rows), occurrences(&file.objectives));
    let objective_first = ends.objective <= ends.constraints;
    ends.constraints.max(ends.objective) <= header.variables
        && (0..header.variables).all(|k| {
            let expected = match (k < ends.constraints, k < ends.objective) {
                _ if k < ends.both => (true, true),
                (true, true) => (!objective_first, objective_first),
                later_block => later_block,
            };
            (in_constraints[k], in_objective[k]) == expected
        })
}

/// Whether the nonlinear parts of `rows` use each variable, directly or through the nonlinear part
/// of a defined variable.
fn nonlinear_variables(file: &File, rows: &[Row]) -> Vec<bool> {
    let mut used = vec![false; file.bounds.len() + file.defined.len()];
    let mut work: Vec<_> = rows.iter().collect();
    while let Some(row) = work.pop() {
        for index in row.nonlinear_variables() {
            if !std::mem::replace(&mut used[index], true) {
                work.extend(index.checked_sub(file.bounds.len()).map(|k| &file.defined[k]));
            }
        }
    }
    used
}
