//! The HTML report: one page that needs no other file.

mod destination;
mod plots;
mod tables;
mod trace;

use std::fmt::Write;
use std::io;
use std::path::{Path, PathBuf};

use super::json;
use crate::solution::Answer;
use crate::{Error, Problem, Settings, Solution};
use destination::{AFTER_TITLE, HEAD};
use tables::{Section, escape};
pub use trace::Trace;

/// The style sheet, from where [`AFTER_TITLE`] leaves off.
const STYLE: &str = "color:#1f2937;background:#fff;max-width:1120px;margin:24px auto;padding:0 16px}\
h1{overflow-wrap:anywhere;font-size:22px;margin:0 0 12px}h2{font-size:15px;margin:0 0 6px}\
main{display:grid;grid-template-columns:repeat(auto-fit,minmax(min(100%,440px),1fr));gap:20px 28px}\
table{border-collapse:collapse;width:100%;font-size:13px;font-variant-numeric:tabular-nums}\
th,td{text-align:left;vertical-align:top;padding:3px 10px 3px 0;border-bottom:1px solid #e5e7eb}\
section{overflow-x:auto}td:first-child{overflow-wrap:anywhere;min-width:7em}th{color:#4b5563;font-weight:600}\
svg{width:100%;height:auto}p{margin:4px 0 0;color:#4b5563;font-size:13px}";

const BOXES: &str = "Open boxes go from light to dark as the search goes on; of a long list, a sample is drawn. \
Red marks the solutions or the minimizers, if all were asked for, and the cross is the best point.";
const PAVING: &str = "Blue boxes hold only solutions, and orange ones are the boundary. With more than two \
variables this is their shadow.";

/// A report that is yet to be written.
pub struct Report {
    path: PathBuf,
    pub trace: Trace,
}

impl Report {
    /// `names` are the variables to draw over; by default the first two.
    pub fn new(path: &Path, names: &[String], problem: &Problem) -> Result<Self, Error> {
        let find = |name: &String| {
            problem.variables().position(|known| known == name).ok_or_else(|| {
                Error::UnknownVariable {
                    name: name.clone(),
                    known: problem.variables().map(str::to_owned).collect(),
                }
            })
        };
        let axes = match names {
            [] => (0..problem.variables().len().min(2)).collect(),
            names => names.iter().map(find).collect::<Result<_, _>>()?,
        };
        Ok(Self { path: path.to_owned(), trace: Trace::new(axes) })
    }

    /// Fails now, and not after the search, if the file cannot be written.
    pub fn try_out(&self, checkpoints: &[&Path]) -> Result<(), String> {
        destination::try_out(&self.path, checkpoints).map_err(|error| self.failure(&error))
    }

    /// If a file had to make room, it returns a sentence that says where that is.
    pub fn write(
        &self,
        problem: &Problem,
        settings: &Settings,
        solutions: &[Solution],
    ) -> Result<Option<String>, String> {
        let written = self
            .page(problem, settings, solutions)
            .and_then(|page| destination::write(&self.path, &page));
        written.map_err(|error| self.failure(&error))
    }

    fn failure(&self, error: &io::Error) -> String {
        format!("the report `{}` cannot be written: {error}", self.path.display())
    }

    fn page(
        &self,
        problem: &Problem,
        settings: &Settings,
        solutions: &[Solution],
    ) -> io::Result<String> {
        let (solution, history) = (&solutions[0], self.trace.history(&solutions[0]));
        let mut sections = tables::results(solutions);
        let mut draw = |heading, plot: plots::Drawn, caption| {
            let drawn = plot.map_err(io::Error::other)?;
            let caption =
                if drawn.is_some() { caption } else { "There is nothing finite to draw." };
            sections.push(Section { heading, content: drawn.unwrap_or_default(), caption });
            io::Result::Ok(())
        };
        let is_paved = !(solution.inner().is_empty() && solution.boundary().is_empty());
        draw(
            "Boxes",
            plots::boxes(&self.trace, problem, solution),
            if is_paved { PAVING } else { BOXES },
        )?;
        if matches!(solution.answer, Answer::Optimum | Answer::Claim { .. }) {
            draw(
                "Bounds",
                plots::bounds(&history),
                "The optimum lies between the two lines at every moment.",
            )?;
            draw("Gap", plots::gap(&history), "The upper bound less the lower one.")?;
        }
        sections.extend(tables::problem(problem, settings, solutions));
        let title = format!("{}: {}", escape(problem.name()), json::status(solutions));
        let mut page =
            format!("{HEAD}{title}{AFTER_TITLE}{STYLE}</style>\n<h1>{title}</h1>\n<main>\n");
        for Section { heading, content, caption } in sections {
            let _ =
                writeln!(page, "<section><h2>{heading}</h2>{content}<p>{caption}</p></section>");
        }
        Ok(page + "</main>\n</html>\n")
    }
}
