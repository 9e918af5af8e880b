//! Compares the two readings of one program on every data set.

use ipopt_core::__private::interval::lanes::{Evaluator, Form};
use ipopt_core::__private::interval::program::Tape;
use ipopt_core::{Error, Settings};

use crate::native::{Native, catch};
use crate::reading::{Reading, slack};
use crate::{Case, Data, Verdict, samples};

/// The boxes that a solve may bound: enough for its checks and a first bound, and no real search.
const BOX_LIMIT: u64 = 4;

pub fn judge(case: &Case) -> Verdict {
    let mut verdict = Verdict::default();
    let sets = samples::data_sets();
    for data in if case.has_data { &sets[..] } else { &sets[..1] } {
        if let Err(message) = catch(|| compare(case, data, &mut verdict)) {
            verdict.crash.get_or_insert(format!("{message}{}", with(case, data)));
        }
    }
    verdict
}

fn compare(case: &Case, data: &Data, verdict: &mut Verdict) {
    let problem = (case.problem)(data);
    let (model, bound) = problem.compiled_parts();
    // The tapes of a maximum hold the negated objective.
    let sign = if model.maximize { -1.0 } else { 1.0 };
    let lower = match problem.solve(&Settings::default().threads(1).box_limit(BOX_LIMIT)) {
        Ok(solution) if model.maximize => -solution.upper(),
        Ok(solution) => solution.lower(),
        Err(Error::Data { .. }) => {
            verdict.has_data_error = true;
            return;
        }
        Err(error) => {
            verdict.alarm.get_or_insert(format!("{error}{}", with(case, data)));
            f64::NEG_INFINITY
        }
    };
    let tapes = [&*model.written, model.tuned_for(bound)].map(|it| Tape::bind(it, bound));
    let mut evaluators = tapes.each_ref().map(|tape| Evaluator::new(tape, Form::best()));
    for point in samples::points(&model.variables) {
        let native = Native::of(|| sign * (case.native)(&point, data));
        let [written, tuned] = evaluators.each_mut().map(|it| Reading::at(it, &point));
        let mut found = written.contradiction(&native, case.is_total);
        // The written tape rounds where Rust does, so it holds both the double and the real value.
        // The tuned tape and the solver answer only for the real one, which must then be close.
        if written.is_sharp() {
            let of_tuned = || tuned.contradiction(&native, case.is_total);
            found = found.or_else(|| of_tuned().map(|it| format!("{it}, once tuned")));
        }
        if let Native::Value { value, is_feasible } = native
            && written.is_sharp()
            && !written.range.is_empty()
        {
            verdict.sharp_points += 1;
            if is_feasible && value + slack(value) < lower {
                found.get_or_insert(format!("Rust gives {value}, below the proved bound {lower}"));
            }
        }
        verdict.points += u64::from(!matches!(native, Native::Overflow));
        if let Some(found) = found {
            verdict.misread.get_or_insert_with(|| {
                let names = problem.variables().zip(&point).map(|(it, x)| format!("{it} = {x}"));
                format!("{found}, at {}{}", names.collect::<Vec<_>>().join(", "), with(case, data))
            });
        }
    }
}

/// The end of a message, which shows the data if the program has any.
fn with(case: &Case, data: &Data) -> String {
    if case.has_data { format!(", with {data:?}") } else { String::new() }
}

#[cfg(test)]
mod tests {
    use ipopt_core::objective;

    use super::*;

    #[objective(x = -3.0..=3.0)]
    fn ramp(x: f64) -> f64 {
        assert!(x > -2.0);
        subject_to!(x <= 2.0);
        x.max(0.0)
    }

    /// The misreading that is found if `native` is passed off as rustc's reading of `ramp`.
    fn found(native: fn(&[f64], &Data) -> f64) -> String {
        let case = Case { problem: |_| ramp::problem(), native, has_data: false, is_total: true };
        judge(&case).misread.unwrap_or_default()
    }

    /// `ramp`, with its constraint noted.
    fn noted(x: f64) -> f64 {
        crate::note(x <= 2.0);
        ramp(x)
    }

    #[test]
    fn equal_readings_pass() {
        assert_eq!(found(|p, _| noted(p[0])), "");
    }

    #[test]
    fn another_value_is_found() {
        assert!(found(|p, _| noted(p[0]) * 1.001).contains("but the tape gives"));
    }

    #[test]
    fn another_domain_is_found() {
        assert!(found(|p, _| noted(p[0].max(-1.0))).contains("the tape is undefined"));
        assert!(found(|p, _| noted(p[0]) / p[0] * p[0]).contains("the tape proves"));
    }

    #[test]
    fn another_constraint_is_found() {
        assert!(found(|p, _| ramp(p[0])).contains("one fails on the tape"));
        let stricter = |p: &[f64], _: &Data| {
            crate::note(p[0] <= 1.0);
            noted(p[0])
        };
        assert!(found(stricter).contains("all hold on the tape"));
    }
}
