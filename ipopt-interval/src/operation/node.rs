//! One operation on its operands.

use super::binary::Binary;
use super::branch::GuardRegion;
use super::unary::Unary;

/// What a node computes from its operands `[a, b, c]`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Op {
    /// A variable. Variable `i` is node `i`.
    Variable,
    /// An entry of the table of constants.
    Constant(u32),
    /// In a template only: an entry of [`Data::parameters`](crate::program::Data::parameters).
    Parameter(u32),
    /// In a template's loop only: a column of the current row.
    Column(u32),
    /// In a template's loop only: the running `op(total, a)`, where the total starts as `b`. A node
    /// after the loop that reads this one gets the final total.
    Fold(Binary),
    /// In a template's loop only: a value from the row before. It is `a` in the first row, and then
    /// what its [`Carry`](Self::Carry) was given. The number tells the carried values apart.
    Carried(u32),
    /// In a template's loop only: hands `a` to the [`Carried`](Self::Carried) node `b` of the next
    /// row. A node after the loop that reads this one gets what the next row would have got.
    Carry,
    /// `op(a)`.
    Unary(Unary),
    /// `op(a, b)`.
    Binary(Binary),
    /// `a` where the truth value `c` is 1, and `b` where it is 0.
    Select,
    /// `a` where the truth value `b` is 1. Where it is 0, any one number inside the domain.
    ///
    /// It shields a partial operation in a branch that is not taken. So every node of a tape must
    /// be defined at a point for the point to count, whichever branches it takes.
    Guard(GuardRegion),
}

impl Op {
    /// How many operands it reads.
    pub const fn arity(self) -> usize {
        match self {
            Self::Variable | Self::Constant(_) | Self::Parameter(_) | Self::Column(_) => 0,
            Self::Unary(_) | Self::Carried(_) => 1,
            Self::Binary(_) | Self::Fold(_) | Self::Carry | Self::Guard(_) => 2,
            Self::Select => 3,
        }
    }

    /// Whether it stands in a loop, but is read only after it.
    pub const fn is_total(self) -> bool {
        matches!(self, Self::Fold(_) | Self::Carry)
    }
}

/// One operation on earlier nodes. Its position in the list is its *slot*.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Node {
    /// The operation.
    pub op: Op,
    /// The slots of the operands; 0 past the arity.
    pub args: [u32; 3],
    /// Bit `k` is set if operand `k` depends on a variable.
    pub varying: u8,
}

impl Node {
    /// A node without operands.
    pub const fn leaf(op: Op) -> Self {
        Self { op, args: [0; 3], varying: 0 }
    }

    /// The slots that it reads.
    #[inline]
    pub fn operands(&self) -> &[u32] {
        &self.args[..self.op.arity()]
    }

    /// Whether operand `k` depends on a variable.
    #[inline]
    pub const fn operand_varies(&self, k: usize) -> bool {
        self.varying >> k & 1 == 1
    }

    /// Whether its value depends on a variable.
    #[inline]
    pub const fn varies(&self) -> bool {
        self.varying != 0 || matches!(self.op, Op::Variable)
    }
}
