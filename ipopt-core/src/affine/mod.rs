//! Affine arithmetic (Comba and Stolfi 1993) on eight boxes, with one error term (Messine 2002).
//!
//! With each variable written as its midpoint plus its radius times some `εᵢ` in [−1, 1], every node
//! gets a form `centre + Σ slopeᵢ·εᵢ ± error` that holds its value wherever the problem is defined. Terms
//! that cancel in a sum then cancel in the form, at every node and not only at the root.
//!
//! `plan` turns a tape into instructions on a few registers, `function` linearizes a function of one
//! number, and [`Forms`] runs the instructions.

mod function;
mod logarithms;
mod plan;

mod forms;

pub use forms::{Forms, Numbers, ZERO, centred};
pub use function::Function;
pub use logarithms::opened;
pub use plan::{Action, Instruction, MOST_VARIABLES, Plan, Register};

#[cfg(test)]
mod tests {
    use ipopt_interval::Interval;
    use ipopt_interval::lanes::{Form, Lanes};
    use ipopt_interval::program::{Data, Tape};

    use super::*;
    use crate::objective;
    use crate::terms::ranges;

    #[objective(bare, k = 0.0..=9.0)]
    fn decay(k: [f64; 2]) -> f64 {
        let (mut a, mut b) = (1.0, 0.0);
        for _ in 0..120 {
            (a, b) = (a - 0.02 * k[0] * a * a, b + 0.02 * (k[0] * a * a - k[1] * b));
        }
        a + b
    }

    #[objective(bare, m = 0.0..=9.0)]
    fn mixture(m: [f64; 2]) -> f64 {
        (0.3 * (-8.0 * (m[0] - 1.0).powi(2)).exp() + (-(m[1] - 2.0).powi(2)).exp() / (m[0] + 1.0))
            .ln()
    }

    /// The form's error on a box, after checking it at a grid of points.
    fn error(exact: &Tape, swept: &Tape, sides: [Interval; 2]) -> f64 {
        let mut forms = Forms::new(swept, &[swept.objective()], false);
        forms.sweep(Form::best(), &sides.map(Lanes::splat));
        let (register, head) = (forms.outputs[0], forms.head(forms.outputs[0]));
        for units in (0..25).map(|k| [k / 5, k % 5].map(|it| f64::from(it) / 2.0 - 1.0)) {
            let point =
                [0, 1].map(|i| Interval::point(sides[i].mid() + units[i] * 0.5 * sides[i].width()));
            let value = ranges(exact, point)[exact.objective()].mid();
            let line = head.centre[0]
                + register.variables().map(|i| forms.slope(register, i)[0] * units[i]).sum::<f64>();
            assert!(
                (value - line).abs() <= head.error[0] + 1e-12 && head.range.get(0).contains(value)
            );
        }
        head.error[0]
    }

    #[test]
    fn errors_cancel_along_a_deep_chain() {
        let tape = Tape::bind(&decay::MODEL.tuned, &Data::default());
        assert!(error(&tape, &tape, [Interval::new(8.0, 8.25), Interval::new(5.0, 5.25)]) < 1e-2);
    }

    #[test]
    fn a_logarithm_of_exponentials_is_nearly_linear() {
        let tape = Tape::bind(&mixture::MODEL.written, &Data::default());
        let swept = opened(&tape, [Interval::new(0.0, 9.0); 2].into_iter()).unwrap();
        for (a, b) in [(1.0, 2.0), (1.5, 3.5), (6.0, 8.0), (0.0, 8.5)] {
            assert!(error(&tape, &swept, [a, b].map(|lo| Interval::new(lo, lo + 0.25))) < 0.3);
        }
    }
}
