//! The operations, and what each means on real numbers.

/// A function of one number.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
#[allow(missing_docs, reason = "the rest are the `f64` methods of the same name")]
pub enum Unary {
    Neg,
    Abs,
    Sqr,
    /// A whole power. The zeroth power is 1 everywhere, and a negative one is undefined at 0.
    Powi(i32),
    Sqrt,
    Cbrt,
    Exp,
    ExpM1,
    Ln,
    Ln1p,
    Log2,
    Log10,
    /// `x * ln(x)`, undefined at 0 as the product is.
    XLnX,
    Sin,
    Cos,
    Tan,
    Asin,
    Acos,
    Atan,
    Sinh,
    Cosh,
    Tanh,
    Asinh,
    Acosh,
    Atanh,
    Floor,
    Ceil,
    /// 1 where `x < 0`, else 0.
    IsNegative,
    /// 1 where `x <= 0`, else 0.
    IsNonPositive,
}

/// A function of two numbers.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
#[allow(missing_docs, reason = "the rest are the `f64` operations of the same name")]
pub enum Binary {
    Add,
    Sub,
    Mul,
    Div,
    /// `x^y`, defined where `x > 0`, where `x = 0` and `y >= 0` (`0^0` is 1), and where `x < 0` and
    /// `y` is whole.
    Pow,
    Min,
    Max,
    /// The angle in (−π, π] of the point with ordinate `a` and abscissa `b`; undefined at (0, 0).
    Atan2,
}

/// Where the operand of a partial operation must lie.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Domain {
    /// Any positive number will do, whatever else does: roots, logarithms, the base of a power,
    /// divisors, `tan`, and the abscissa of `atan2`.
    Positive,
    /// Above −1: `ln_1p`.
    AboveMinusOne,
    /// Between −1 and 1: `asin`, `acos` and `atanh`.
    Unit,
    /// Above 1: `acosh`.
    AboveOne,
}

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
    Guard(Domain),
}

impl Op {
    /// How many operands it reads.
    pub const fn arity(self) -> usize {
        match self {
            Self::Variable | Self::Constant(_) | Self::Parameter(_) | Self::Column(_) => 0,
            Self::Unary(_) => 1,
            Self::Binary(_) | Self::Fold(_) | Self::Guard(_) => 2,
            Self::Select => 3,
        }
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
