//! The order of a sweep, apart from what it computes.

use crate::operation::{Binary, Node, Op, Unary};

/// Where an operation's value and operands are.
#[derive(Clone, Copy, Debug)]
pub struct Site {
    /// The slot of the value.
    pub slot: usize,
    /// The slot of the first operand.
    pub a: usize,
    /// The slot of the second operand, if there is one.
    pub b: usize,
    /// Whether `a` and `b` depend on a variable.
    pub varies: [bool; 2],
}

/// One method for each kind of operation.
pub trait Visitor {
    /// `a + b`, where `a` varies.
    fn add(&mut self, at: Site);
    /// `a - b`.
    fn sub(&mut self, at: Site);
    /// `a * b`, where `a` varies.
    fn mul(&mut self, at: Site);
    /// `a / b`.
    fn div(&mut self, at: Site);
    /// `-a`.
    fn neg(&mut self, at: Site);
    /// `a²`.
    fn sqr(&mut self, at: Site);
    /// `aⁿ`.
    fn powi(&mut self, at: Site, n: i32);
    /// Any other function of one operand. The tape says which.
    #[inline(always)]
    fn unary(&mut self, at: Site) {
        self.binary(at);
    }
    /// Any other operation. The tape says which.
    fn binary(&mut self, at: Site);
}

/// Operations in an order where operands come first.
pub trait Route: Copy {
    /// How many slots the tape has, given that `known` is right. A constant removes bounds checks.
    #[inline]
    fn slots(self, known: usize) -> usize {
        known
    }

    /// Visits them in that order.
    fn up<V: Visitor>(self, visitor: &mut V);
    /// Visits them in reverse.
    fn down<V: Visitor>(self, visitor: &mut V);
}

/// Makes the call that stands for a node, unless it depends on no variable or is one.
pub fn visit(slot: usize, node: &Node, visitor: &mut impl Visitor) {
    if let Some(step) = Step::new(slot, node) {
        step.visit(visitor);
    }
}

/// The frequent cases, told apart in advance so that one jump reaches each.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Kind {
    Add,
    AddConstant,
    Sub,
    SubConstant,
    SubFromConstant,
    Mul,
    MulConstant,
    Div,
    DivConstant,
    Neg,
    Sqr,
    Powi,
    Unary,
    Binary,
}

/// A node, decoded for the loop that sweeps any tape.
#[derive(Clone, Copy, Debug)]
pub struct Step {
    kind: Kind,
    varying: u8,
    slot: u32,
    a: u32,
    /// The second operand, or the bits of a whole exponent.
    b: u32,
}

impl Step {
    /// The step for a node, unless it is a leaf.
    #[inline]
    pub fn new(slot: usize, node: &Node) -> Option<Self> {
        let [mut a, mut b, _] = node.args;
        if matches!(node.op, Op::Binary(Binary::Add | Binary::Mul)) && !node.operand_varies(0) {
            (a, b) = (b, a);
        }
        let kind = match (node.op, node.varying) {
            (_, 0) => return None,
            (Op::Binary(Binary::Add), 0b11) => Kind::Add,
            (Op::Binary(Binary::Add), _) => Kind::AddConstant,
            (Op::Binary(Binary::Sub), 0b11) => Kind::Sub,
            (Op::Binary(Binary::Sub), 0b01) => Kind::SubConstant,
            (Op::Binary(Binary::Sub), _) => Kind::SubFromConstant,
            (Op::Binary(Binary::Mul), 0b11) => Kind::Mul,
            (Op::Binary(Binary::Mul), _) => Kind::MulConstant,
            (Op::Binary(Binary::Div), 0b01) => Kind::DivConstant,
            (Op::Binary(Binary::Div), _) => Kind::Div,
            (Op::Unary(Unary::Neg), _) => Kind::Neg,
            (Op::Unary(Unary::Sqr), _) => Kind::Sqr,
            (Op::Unary(Unary::Powi(n)), _) => {
                b = n.cast_unsigned();
                Kind::Powi
            }
            (Op::Unary(_), _) => Kind::Unary,
            _ => Kind::Binary,
        };
        Some(Self { kind, varying: node.varying, slot: slot as u32, a, b })
    }

    /// The slot of its value.
    pub fn slot(self) -> usize {
        self.slot as usize
    }

    /// Whether visitors hand it to [`Calls`](super::calls::Calls), which keeps its derivatives.
    pub fn is_call(self) -> bool {
        matches!(self.kind, Kind::Unary | Kind::Binary)
    }

    #[inline]
    fn at(&self, varying: u8) -> Site {
        let varies = [varying & 1 != 0, varying & 2 != 0];
        Site { slot: self.slot as usize, a: self.a as usize, b: self.b as usize, varies }
    }

    #[inline(always)]
    fn visit(&self, visitor: &mut impl Visitor) {
        match self.kind {
            Kind::Add => visitor.add(self.at(0b11)),
            Kind::AddConstant => visitor.add(self.at(0b01)),
            Kind::Sub => visitor.sub(self.at(0b11)),
            Kind::SubConstant => visitor.sub(self.at(0b01)),
            Kind::SubFromConstant => visitor.sub(self.at(0b10)),
            Kind::Mul => visitor.mul(self.at(0b11)),
            Kind::MulConstant => visitor.mul(self.at(0b01)),
            Kind::Div => visitor.div(self.at(self.varying | 0b10)),
            Kind::DivConstant => visitor.div(self.at(0b01)),
            Kind::Neg => visitor.neg(self.at(0b01)),
            Kind::Sqr => visitor.sqr(self.at(0b01)),
            Kind::Powi => visitor.powi(self.at(0b01), self.b.cast_signed()),
            Kind::Unary => visitor.unary(self.at(0b01)),
            Kind::Binary => visitor.binary(self.at(self.varying)),
        }
    }
}

impl Route for &[Step] {
    #[inline(always)]
    fn up<V: Visitor>(self, visitor: &mut V) {
        for step in self {
            step.visit(visitor);
        }
    }

    #[inline(always)]
    fn down<V: Visitor>(self, visitor: &mut V) {
        for step in self.iter().rev() {
            step.visit(visitor);
        }
    }
}
