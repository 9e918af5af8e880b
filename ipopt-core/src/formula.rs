//! A node as a short formula.

use ipopt_interval::program::{Binary, Node, Op, Unary, Variable};

use crate::Interval;
use crate::printable::Printable;

/// How many operations a formula shows: detail against the length of a line.
const OPERATIONS_SHOWN: usize = 9;

/// The nodes of a template or a tape.
#[derive(Clone, Copy)]
pub struct Formulas<'a> {
    pub nodes: &'a [Node],
    pub constants: &'a [Interval],
    pub variables: &'a [Variable],
}

/// How tightly a formula holds together.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Rank {
    Sum,
    Product,
    Power,
    Atom,
}

impl Formulas<'_> {
    /// The formula of `slot`. The parts farthest from its top are left out as `…`.
    pub fn show(&self, slot: usize) -> String {
        self.show_up_to(slot, OPERATIONS_SHOWN)
    }

    /// The same, with at most so many operations.
    pub fn show_up_to(&self, slot: usize, operations: usize) -> String {
        let (mut level, mut depth, mut shown) = (vec![slot], 0, 0);
        loop {
            level.retain(|&slot| self.nodes[slot].op.arity() > 0);
            shown += level.len();
            if level.is_empty() || shown > operations {
                return self.write(slot, depth, Rank::Sum);
            }
            level = level
                .iter()
                .flat_map(|&slot| self.nodes[slot].operands())
                .map(|&it| it as usize)
                .collect();
            depth += 1;
        }
    }

    /// The formula down to `depth`, in parentheses if it ranks below `least`.
    fn write(&self, slot: usize, depth: usize, least: Rank) -> String {
        let node = &self.nodes[slot];
        let part = |k: usize, least| self.write(node.args[k] as usize, depth - 1, least);
        let infix =
            |sign, rank, right| (format!("{}{sign}{}", part(0, rank), part(1, right)), rank);
        let call = |name: &str, order: &[usize]| {
            let parts: Vec<_> = order.iter().map(|&k| part(k, Rank::Sum)).collect();
            (format!("{name}({})", parts.join(", ")), Rank::Atom)
        };
        let (text, rank) = match node.op {
            Op::Variable => (Printable(self.variables[slot].name).to_string(), Rank::Atom),
            Op::Constant(k) => constant(self.constants[k as usize]),
            Op::Parameter(_) | Op::Column(_) => ("data".to_owned(), Rank::Atom),
            Op::Carried(_) => ("previous".to_owned(), Rank::Atom),
            _ if depth == 0 => ("…".to_owned(), Rank::Atom),
            Op::Guard(_) => return part(0, least),
            Op::Select => call("if", &[2, 0, 1]),
            Op::Carry => call("last", &[0]),
            Op::Fold(Binary::Add) => call("sum", &[0]),
            Op::Fold(Binary::Mul) => call("product", &[0]),
            Op::Fold(op) => call(&lowercase(op), &[0]),
            Op::Binary(Binary::Add) => infix(" + ", Rank::Sum, Rank::Product),
            Op::Binary(Binary::Sub) => infix(" - ", Rank::Sum, Rank::Product),
            Op::Binary(Binary::Mul) => infix(" * ", Rank::Product, Rank::Power),
            Op::Binary(Binary::Div) => infix(" / ", Rank::Product, Rank::Power),
            Op::Binary(Binary::Pow) => (infix("^", Rank::Atom, Rank::Atom).0, Rank::Power),
            Op::Binary(op) => call(&lowercase(op), &[0, 1]),
            Op::Unary(Unary::Neg) => (format!("-{}", part(0, Rank::Power)), Rank::Product),
            Op::Unary(Unary::Sqr) => (format!("{}^2", part(0, Rank::Atom)), Rank::Power),
            Op::Unary(Unary::Powi(n)) => (format!("{}^{n}", part(0, Rank::Atom)), Rank::Power),
            Op::Unary(Unary::IsNegative) => (format!("[{} < 0]", part(0, Rank::Sum)), Rank::Atom),
            Op::Unary(Unary::IsNonPositive) => {
                (format!("[{} <= 0]", part(0, Rank::Sum)), Rank::Atom)
            }
            Op::Unary(op) => call(op.name(), &[0]),
        };
        if rank < least { format!("({text})") } else { text }
    }
}

fn lowercase(op: impl std::fmt::Debug) -> String {
    format!("{op:?}").to_lowercase()
}

/// A constant to about six digits, or as an interval if it is wider than that.
fn constant(value: Interval) -> (String, Rank) {
    let [lo, hi] = [value.lo(), value.hi()].map(|end| format!("{end:.5e}").parse().unwrap_or(end));
    let text = match lo.abs() {
        _ if lo != hi => return (format!("{value:.6}"), Rank::Atom),
        0.0 | 1e-4..1e9 => format!("{lo}"),
        _ => format!("{lo:e}"),
    };
    (text, if lo < 0.0 { Rank::Product } else { Rank::Atom })
}
