//! The names of the variables and the constraints, from a `.col` and a `.row` file that have one on
//! each line.

use std::collections::HashSet;

use super::super::fault::{Fault, Result, quoted, refuse};
use super::Reading;

impl Reading {
    /// Names the variables after the lines of `text`.
    ///
    /// A writer that is not asked for names leaves an earlier `.col` file in place, and the order of
    /// the variables may have changed since. If the header shows that the names are not those it was
    /// written with, the variables keep theirs, and the result is a warning.
    pub fn name_variables(&mut self, text: &str) -> Result<Option<Fault>> {
        let (mut names, mut at) = (Vec::new(), 0);
        for line in text.split_inclusive('\n') {
            names.extend(Some((at, line.trim())).filter(|(_, name)| !name.is_empty()));
            at += line.len();
        }
        if let Some(reason) = self.staleness(&names) {
            let cause = format!(
                "these names are ignored and the variables are `v0`, `v1` and so on, \
                 because {reason}; write both files again, or delete this one"
            );
            return Ok(Some(Fault::new(0, cause)));
        }
        // AMPL may list defined variables after the others, so further names are no fault.
        let variables = &mut self.model.variables;
        if names.len() < variables.len() {
            let (found, wanted) = (names.len(), variables.len());
            let cause = format!(
                "{found} names for {wanted} variables; write this file again, or delete it"
            );
            return refuse(text.trim_end().len(), cause);
        }
        let mut seen = HashSet::new();
        for (variable, (at, name)) in variables.iter_mut().zip(names) {
            if !seen.insert(name) {
                return refuse(at, format!("two variables are named {}", quoted(name)));
            }
            name.clone_into(&mut variable.name);
        }
        Ok(None)
    }

    /// Names the constraints after the lines of `text`, which end with the objective's. A file with
    /// another number of lines is left over from another model, and is ignored.
    pub fn name_constraints(&mut self, text: &str) {
        let names: Vec<_> = text.lines().map(str::trim).filter(|name| !name.is_empty()).collect();
        if names.len() == self.header.constraints + self.header.objectives {
            for (name, &row) in self.model.constraint_names.iter_mut().zip(&self.facts.rows) {
                names[row].clone_into(name);
            }
        }
    }

    /// Why `names` cannot have been written along with the model.
    fn staleness(&self, names: &[(usize, &str)]) -> Option<String> {
        let header = &self.header;
        let most = header.variables + header.defined_variables;
        if header.longest_name == Some(0) {
            return Some("the model was written without names".to_owned());
        }
        if names.len() > most {
            return Some(format!("there are {} of them for {most} variables", names.len()));
        }
        // Pyomo measures a name in characters, and AMPL in bytes. The longest name may be that of
        // a defined variable which is not listed.
        let stated = header.longest_name?;
        let characters = names.iter().map(|(_, name)| name.chars().count()).max()?;
        let bytes = names.iter().map(|(_, name)| name.len()).max()?;
        (characters > stated || bytes < stated && header.defined_variables == 0).then(|| {
            format!("the longest has length {characters}, and the model's header says {stated}")
        })
    }
}
