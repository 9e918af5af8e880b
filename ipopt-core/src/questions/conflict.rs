//! A small set of constraints and bounds that no point meets together.
//!
//! This is the deletion filter (Chinneck and Dravnieks 1991), by halves as in Junker's QuickXplain
//! (2004): a group of members is left out for good if the rest is still proved infeasible.

use std::time::Instant;

use ipopt_interval::Interval;
use ipopt_interval::program::{Tape, Variable};

use crate::instance::Instance;
use crate::printable::as_written;
use crate::run::{self, Host};
use crate::settings::Question;
use crate::solution::Answer;
use crate::terms::{Excerpts, Role, Term, unread};
use crate::{Error, Problem, Settings, Solution, Status, constraint};

/// A trial may bound this many boxes, and this many times those of the first proof: a smaller
/// conflict against the time to find it.
const TRIAL_BOXES: [u64; 2] = [300, 4];

#[derive(Clone, Copy)]
enum Member {
    /// The objective, and whatever else is computed, must be defined.
    Domain,
    Constraint(usize),
    Integer(usize),
    Lower(usize),
    Upper(usize),
}

impl Problem {
    /// Explains why a problem is infeasible.
    ///
    /// If the status is [`Infeasible`](Status::Infeasible), [`Solution::conflict`] names constraints and
    /// bounds that are proved to conflict. Without any one of them, a short search found no such proof.
    /// A limit that is reached after the first proof only leaves the list longer.
    ///
    /// Otherwise the status is [`Feasible`](Status::Feasible), with a point, or a limit.
    ///
    /// ```
    /// use ipopt_core::{Settings, objective};
    ///
    /// #[objective(x = 0.0..=1.0, y = 0.0..=9.0)]
    /// fn plan(x: f64, y: f64) {
    ///     subject_to!(y >= 2.0);
    ///     subject_to!(x + y <= 7.0);
    ///     subject_to!(y <= x);
    /// }
    ///
    /// let answer = plan::problem().conflict(&Settings::default())?;
    /// let [first, second, bound] = answer.conflict() else { panic!("{answer}") };
    /// assert!(first.starts_with("y >= 2.0") && second.starts_with("y <= x") && bound == "x <= 1");
    /// # Ok::<(), ipopt_core::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// As for [`solve`](Self::solve).
    pub fn conflict(&self, settings: &Settings) -> Result<Solution, Error> {
        self.conflict_on(settings, Host::default())
    }

    pub(crate) fn conflict_on(&self, settings: &Settings, host: Host) -> Result<Solution, Error> {
        let (started, link) = (Instant::now(), host.link);
        let mut settings = self.prepare(settings, &host)?.asking(Question::Optimum);
        settings.tells_bounds = false;
        let mut solution = self.answer(&settings, host, started)?;
        solution.answer = Answer::Conflict(Vec::new());
        if solution.point().is_some() {
            solution.outcome.status = Status::Feasible;
        }
        if solution.status() != Status::Infeasible {
            return Ok(solution);
        }

        let tape = Tape::bind(&self.model.written, &self.data);
        let names = constraint::names(&self.model, &tape);
        let (tape, mut members) = (tape.loosened(settings.ineq_tol), self.members(names.len()));
        let limit = TRIAL_BOXES[0] + TRIAL_BOXES[1] * solution.boxes();
        let settings = settings.serving(Question::Optimum).box_limit(limit);
        let mut size = members.len().next_power_of_two();
        'filter: while size > 1 {
            size /= 2;
            let mut start = 0;
            while start < members.len() {
                let end = members.len().min(start + size);
                let rest = [&members[..start], &members[end..]].concat();
                let (part, variables) = self.restricted(&tape, &rest);
                let instance = Instance::new(part, &variables, &settings, started);
                let outcome = run::run(self, &instance, Host { link, ..Host::default() })?;
                solution.outcome.boxes += outcome.boxes;
                match outcome.status {
                    Status::Infeasible => members = rest,
                    Status::TimeLimit | Status::Interrupted => break 'filter,
                    _ => start = end,
                }
            }
        }
        solution.answer =
            Answer::Conflict(members.iter().map(|&it| self.describe(it, &names)).collect());
        solution.seconds = started.elapsed().as_secs_f64();
        Ok(solution)
    }

    /// In the order in which they are tried. Bounds go last, since they make the other trials easy.
    fn members(&self, constraints: usize) -> Vec<Member> {
        let mut members = vec![Member::Domain];
        members.extend((0..constraints).map(Member::Constraint));
        for (i, variable) in self.variables.iter().enumerate() {
            members.extend(variable.integer.then_some(Member::Integer(i)));
            members.extend(variable.lower[1].is_finite().then_some(Member::Lower(i)));
            members.extend(variable.upper[0].is_finite().then_some(Member::Upper(i)));
        }
        members
    }

    /// The problem that has only these members, and no objective.
    fn restricted(&self, tape: &Tape, members: &[Member]) -> (Tape, Vec<Variable>) {
        let (lower, upper) = ([f64::NEG_INFINITY; 2], [f64::INFINITY; 2]);
        let mut variables =
            vec![Variable { name: "", lower, upper, integer: false }; self.variables.len()];
        let mut terms = Vec::new();
        for &member in members {
            match member {
                Member::Domain => {
                    let role = Role::Summand(Interval::ZERO);
                    terms.extend(
                        unread(tape).chain([tape.objective()]).map(|slot| Term { slot, role }),
                    );
                }
                Member::Constraint(k) => {
                    terms.push(Term {
                        slot: tape.constraints()[k].slot as usize,
                        role: Role::Row(k),
                    });
                }
                Member::Integer(i) => variables[i].integer = true,
                Member::Lower(i) => variables[i].lower = self.variables[i].lower,
                Member::Upper(i) => variables[i].upper = self.variables[i].upper,
            }
        }
        let all = Vec::from_iter(0..variables.len());
        (Excerpts::new(tape).tape(&all, &terms, Interval::ZERO), variables)
    }

    fn describe(&self, member: Member, names: &[String]) -> String {
        let variable = |i: usize| &self.variables[i];
        match member {
            Member::Domain => format!("`{}` is defined", self.name()),
            Member::Constraint(k) => names[k].clone(),
            Member::Integer(i) => format!("{} is an integer", variable(i).name),
            Member::Lower(i) => {
                format!("{} >= {}", variable(i).name, as_written(variable(i).lower))
            }
            Member::Upper(i) => {
                format!("{} <= {}", variable(i).name, as_written(variable(i).upper))
            }
        }
    }
}
