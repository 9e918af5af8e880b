//! The operation codes.

use ipopt_interval::program::{Binary, InNl, Unary};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Operator {
    Unary(Unary),
    Binary(Binary),
    /// A sum, minimum or maximum, of as many operands as the next line says.
    List(Binary),
    /// `max(a - b, 0)`, AMPL's `less`.
    Excess,
    /// `div`: the quotient, rounded toward zero.
    Quotient,
    /// `mod`: what `div` leaves, with the sign of the dividend.
    Remainder,
    /// `trunc`: rounds toward zero, to a number of decimal places.
    Truncate,
    Logistic,
    SignedPower,
    /// A piecewise-linear term: slopes with breakpoints between them, and then its argument.
    Piecewise,
    /// How many operands are true.
    Count,
    /// How many of the other operands equal the first.
    NumberOf,
    Less,
    AtMost,
    Equal,
    AtLeast,
    Greater,
    Unequal,
    Not,
    And,
    Or,
    /// `forall`.
    All,
    /// `exists`.
    Any,
    Iff,
    AllDifferent,
    SomeEqual,
    /// `if`, and `==>` with its `else`.
    If,
}

impl Operator {
    /// The operator, or the name of one that is not supported.
    pub fn from_code(code: usize) -> Result<Self, Option<&'static str>> {
        Ok(match code {
            0 => Self::Binary(Binary::Add),
            1 => Self::Binary(Binary::Sub),
            2 => Self::Binary(Binary::Mul),
            3 => Self::Binary(Binary::Div),
            4 => Self::Remainder,
            // The later codes say that the exponent or the base is constant.
            5 | 76 | 78 => Self::Binary(Binary::Pow),
            6 => Self::Excess,
            11 => Self::List(Binary::Min),
            12 => Self::List(Binary::Max),
            20 => Self::Or,
            21 => Self::And,
            // The later codes are `atleast`, `atmost`, `exactly` and their opposites, which compare
            // a number with a count.
            22 | 68 => Self::Less,
            23 | 62 => Self::AtMost,
            24 | 66 => Self::Equal,
            28 | 63 => Self::AtLeast,
            29 | 67 => Self::Greater,
            30 | 69 => Self::Unequal,
            34 => Self::Not,
            35 | 72 => Self::If,
            48 => Self::Binary(Binary::Atan2),
            54 => Self::List(Binary::Add),
            55 => Self::Quotient,
            58 => Self::Truncate,
            59 => Self::Count,
            60 => Self::NumberOf,
            64 => Self::Piecewise,
            70 => Self::All,
            71 => Self::Any,
            73 => Self::Iff,
            74 => Self::AllDifferent,
            75 => Self::SomeEqual,
            79 => Self::Logistic,
            80 => Self::SignedPower,
            _ => {
                let unary = Unary::ALL.iter().find(|op| op.in_nl() == InNl::Code(code));
                Self::Unary(*unary.ok_or_else(|| unsupported(code))?)
            }
        })
    }

    /// The imported function of this name, or a list of those that are supported.
    pub fn imported(name: &str) -> Result<Self, String> {
        let known = Unary::ALL.iter().filter_map(|&op| match op.in_nl() {
            InNl::Imported(name) => Some((name, Self::Unary(op))),
            InNl::Code(_) | InNl::NoCode => None,
        });
        let found = known.clone().find(|known| known.0 == name).map(|known| known.1);
        found.ok_or_else(|| known.map(|known| known.0).collect::<Vec<_>>().join(", "))
    }

    /// How many operands it takes, unless the file says.
    pub fn arity(self) -> Option<usize> {
        match self {
            Self::List(_)
            | Self::Piecewise
            | Self::Count
            | Self::NumberOf
            | Self::All
            | Self::Any
            | Self::AllDifferent
            | Self::SomeEqual => None,
            Self::Unary(_) | Self::Logistic | Self::Not => Some(1),
            Self::If => Some(3),
            _ => Some(2),
        }
    }
}

fn unsupported(code: usize) -> Option<&'static str> {
    Some(match code {
        // How these two round a tie depends on how AMPL's library was built.
        56 => "precision",
        57 => "round",
        61 => "numberof on strings",
        65 => "if-then-else on strings",
        _ => return None,
    })
}
