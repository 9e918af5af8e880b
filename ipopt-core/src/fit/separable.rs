//! A sum of squares, taken apart into columns that the linear variables multiply.

use ipopt_interval::Interval;
use ipopt_interval::program::{Binary, Node, Op, Tape, Unary};

use super::fractions::Fractions;
use crate::instance::Instance;
use crate::terms::{Draft, Sum, constant, read_by};

/// The most variables and residuals. A box costs the residuals times the square of the variables.
pub const MOST_VARIABLES: usize = 16;
const MOST_ROWS: usize = 20_000;

/// The objective is at least `least + Σ (weightₖ·rₖ)²`.
pub struct Separable {
    pub linear: Vec<usize>,
    pub nonlinear: Vec<usize>,
    /// Whether some variable lacks a bound.
    pub has_free_variable: bool,
    pub least: Interval,
    pub weights: Vec<f64>,
    /// The residuals' nodes in the tape that they were found in.
    pub residuals: Vec<usize>,
    /// Its variables are the nonlinear ones.
    pub tape: Tape,
    /// The nodes of that tape, row by row: a column for each linear variable, and then the rest.
    pub entries: Vec<usize>,
    /// If the residuals are numerators: a tape in all variables, and the node that divides each.
    pub denominators: Option<(Tape, Vec<usize>)>,
}

/// Residuals, and the roots of the weights of their squares.
pub type Squares = (Vec<usize>, Vec<f64>);

/// The terms as squares, if that is what they all are.
pub fn squares(tape: &Tape, terms: impl Iterator<Item = (usize, Interval)>) -> Option<Squares> {
    let square = |(slot, weight): (usize, Interval)| {
        let node = tape.nodes()[slot];
        let is_square = node.op == Op::Unary(Unary::Sqr) && weight.lo() >= 0.0;
        is_square.then(|| (node.args[0] as usize, weight.sqrt().lo()))
    };
    terms.map(square).collect()
}

/// Variables in which all the residuals of these tapes are affine at once.
pub fn linear_variables(instance: &Instance, parts: &[(&Tape, &[usize])]) -> Vec<usize> {
    let mut linear = Vec::new();
    for i in 0..instance.dimension() {
        linear.push(i);
        let is_affine = |&(tape, residuals): &(&Tape, &[usize])| {
            let degrees = degrees(tape, &linear);
            residuals.iter().all(|&slot| degrees[slot] <= 1)
        };
        if !(instance.domains[i].is_unknown() && instance.is_used(i) && parts.iter().all(is_affine))
        {
            linear.pop();
        }
    }
    linear
}

impl Separable {
    /// There is none unless the objective is a sum of more squares than there are variables.
    pub fn of(instance: &Instance) -> Option<Self> {
        let (tape, n) = (&instance.tape, instance.dimension());
        (n <= MOST_VARIABLES && tape.streams().is_empty()).then_some(())?;
        let sum = Sum::under(tape, tape.objective());
        let squares = squares(tape, sum.summands())?;
        ((n + 1..=MOST_ROWS).contains(&squares.0.len()) && sum.constant.is_bounded())
            .then_some(())?;
        let linear = linear_variables(instance, &[(tape, &squares.0)]);
        Some(Self::new(instance, tape, linear, squares, sum.constant))
    }

    /// The fit of the residuals' numerators, if they have denominators.
    pub fn cleared(&self, instance: &Instance) -> Option<Self> {
        let Fractions { tape, numerators, denominators } =
            Fractions::of(&instance.tape, &self.residuals)?;
        let linear = linear_variables(instance, &[(&tape, &numerators)]);
        (linear.len() > self.linear.len()).then_some(())?;
        let fit =
            Self::new(instance, &tape, linear, (numerators, self.weights.clone()), self.least);
        Some(Self { denominators: Some((tape, denominators)), ..fit })
    }

    /// The residuals must be affine in the `linear` variables.
    pub fn new(
        instance: &Instance,
        tape: &Tape,
        linear: Vec<usize>,
        (residuals, weights): Squares,
        least: Interval,
    ) -> Self {
        let nonlinear = Vec::from_iter((0..instance.dimension()).filter(|i| !linear.contains(i)));
        let (tape, entries) = columns(tape, &linear, &nonlinear, &residuals);
        let has_free_variable = instance.domains.iter().any(|it| !it.outer.is_bounded());
        Self {
            linear,
            nonlinear,
            has_free_variable,
            least,
            weights,
            residuals,
            tape,
            entries,
            denominators: None,
        }
    }
}

/// Each node's degree in the `linear` variables, where 2 stands for all that is not affine.
fn degrees(tape: &Tape, linear: &[usize]) -> Vec<u8> {
    let mut degrees = Vec::from_iter((0..tape.variables()).map(|i| u8::from(linear.contains(&i))));
    for node in &tape.nodes()[degrees.len()..] {
        let [a, b, _] = node.args.map(|operand| degrees[operand as usize]);
        degrees.push(match node.op {
            Op::Unary(Unary::Neg) => a,
            Op::Binary(Binary::Add | Binary::Sub) => a.max(b),
            Op::Binary(Binary::Mul) => (a + b).min(2),
            Op::Binary(Binary::Div) if b == 0 => a,
            _ => 2 * u8::from(node.operands().iter().any(|&operand| degrees[operand as usize] > 0)),
        });
    }
    degrees
}

fn columns(
    tape: &Tape,
    linear: &[usize],
    nonlinear: &[usize],
    residuals: &[usize],
) -> (Tape, Vec<usize>) {
    let (q, is_read) = (linear.len(), read_by(tape, residuals.iter().copied()));
    let mut draft = Draft::new(nonlinear.len());
    let (zero, one) = (draft.constant(Interval::ZERO), draft.constant(Interval::ONE));
    let (degrees, mut parts) = (degrees(tape, linear), vec![zero; tape.nodes().len() * (q + 1)]);
    let at = |slot: usize, column: usize| slot * (q + 1) + column;
    linear.iter().enumerate().for_each(|(column, &i)| parts[at(i, column)] = one);
    nonlinear.iter().zip(0..).for_each(|(&i, place)| parts[at(i, q)] = place);
    for (slot, node) in
        tape.nodes().iter().enumerate().skip(tape.variables()).filter(|it| is_read[it.0])
    {
        let Node { op, args, .. } = *node;
        if degrees[slot] == 0 {
            parts[at(slot, q)] = match constant(tape, slot) {
                Some(value) => draft.constant(value),
                None => draft.push(op, node.operands().iter().map(|&it| parts[at(it as usize, q)])),
            };
            continue;
        }
        let is_swapped = op == Op::Binary(Binary::Mul) && degrees[args[0] as usize] == 0;
        let [first, second] =
            if is_swapped { [args[1], args[0]] } else { [args[0], args[1]] }.map(|it| it as usize);
        for column in 0..=q {
            let (a, b, whole) =
                (parts[at(first, column)], parts[at(second, column)], parts[at(second, q)]);
            parts[at(slot, column)] = match op {
                Op::Binary(Binary::Add | Binary::Sub) if b == zero => a,
                Op::Binary(Binary::Add) if a == zero => b,
                Op::Binary(Binary::Add | Binary::Sub) => draft.push(op, [a, b]),
                _ if a == zero => zero,
                Op::Unary(_) => draft.push(op, [a]),
                Op::Binary(Binary::Mul) if a == one => whole,
                _ => draft.push(op, [a, whole]),
            };
        }
    }
    let entries = residuals.iter().flat_map(|&slot| &parts[at(slot, 0)..=at(slot, q)]);
    (draft.finish(zero, Vec::new()), entries.map(|&slot| slot as usize).collect())
}
