//! The types of generated values.

use std::fmt;
use std::rc::Rc;

use super::Generator;
use super::functions::Signature;

#[derive(Clone, PartialEq)]
pub enum Type {
    /// An `f64` that is computed without rounding, unless it has grown very long.
    Real,
    /// An `f64` that may be rounded. Only continuous functions are applied to it.
    Rounded,
    /// An `f64` that is real or positive infinity.
    Extended,
    Int(&'static str),
    Bool,
    Array(Box<Type>, usize),
    Tuple(Vec<Type>),
    /// The struct of [`STRUCT`].
    Struct,
    Option(Box<Type>),
    Result(Box<Type>),
    /// A `Vec`, which is the only value that is not `Copy`. It is never part of another.
    List(Box<Type>),
    Slice(Box<Type>),
    Function(Rc<Signature>),
}

pub const USIZE: Type = Type::Int("usize");
pub const UNIT: Type = Type::Tuple(Vec::new());

pub const STRUCT: &str =
    "#[derive(Clone, Copy)] pub struct Part { mass: f64, tag: i32, at: [f64; 2] }";

/// The common integer types are listed more than once.
const INTEGERS: [&str; 16] = [
    "i32", "i32", "i32", "i32", "usize", "usize", "usize", "u8", "i8", "u16", "i16", "u32", "i64",
    "u64", "isize", "i128",
];

impl Type {
    pub fn array(&self, length: usize) -> Self {
        Self::Array(Box::new(self.clone()), length)
    }

    pub fn option(&self) -> Self {
        Self::Option(Box::new(self.clone()))
    }

    pub fn is_number(&self) -> bool {
        matches!(self, Self::Real | Self::Int(_))
    }

    /// Whether it can be an element or a field.
    pub fn is_plain(&self) -> bool {
        use Type::*;
        !matches!(self, Rounded | Extended | List(_) | Slice(_) | Function(_))
    }

    pub fn is_signed(&self) -> bool {
        !matches!(self, Self::Int(name) if name.starts_with('u'))
    }

    /// Whether it is an integer with values that no double holds.
    pub fn is_wide(&self) -> bool {
        matches!(self, Self::Int("i64" | "u64" | "isize" | "usize" | "i128"))
    }

    pub fn element(&self) -> Option<&Self> {
        match self {
            Self::Array(element, _) | Self::List(element) | Self::Slice(element) => Some(element),
            _ => None,
        }
    }

    /// The names and types of a tuple's or a struct's fields.
    pub fn fields(&self) -> Vec<(String, Self)> {
        match self {
            Self::Tuple(all) => (0..).map(|k: u32| k.to_string()).zip(all.clone()).collect(),
            Self::Struct => vec![
                ("mass".into(), Self::Real),
                ("tag".into(), Self::Int("i32")),
                ("at".into(), Self::Real.array(2)),
            ],
            _ => Vec::new(),
        }
    }

    /// A short expression of this type. No two types have the same.
    pub fn simplest(&self) -> String {
        match self {
            Self::Real => "1f64".into(),
            Self::Rounded => "2f64".into(),
            Self::Extended => "3f64".into(),
            Self::Int(name) => format!("1{name}"),
            Self::Bool => "true".into(),
            Self::Array(element, length) => format!("[{}; {length}]", element.simplest()),
            Self::Tuple(all) => format!("({})", listed(all.iter().map(Self::simplest))),
            Self::Struct => "(Part { mass: 1.0, tag: 1, at: [1.0; 2] })".into(),
            Self::Option(inner) => format!("Some({})", inner.simplest()),
            Self::Result(inner) => format!("Ok::<_, &str>({})", inner.simplest()),
            Self::List(element) => format!("vec![{}]", element.simplest()),
            Self::Slice(_) | Self::Function(_) => unreachable!("only names have this type"),
        }
    }
}

impl fmt::Display for Type {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Real | Self::Rounded | Self::Extended => write!(f, "f64"),
            Self::Int(name) => write!(f, "{name}"),
            Self::Bool => write!(f, "bool"),
            Self::Array(element, length) => write!(f, "[{element}; {length}]"),
            Self::Tuple(all) => write!(f, "({})", listed(all.iter().map(Self::to_string))),
            Self::Struct => write!(f, "Part"),
            Self::Option(inner) => write!(f, "Option<{inner}>"),
            Self::Result(inner) => write!(f, "Result<{inner}, &'static str>"),
            Self::List(element) => write!(f, "Vec<{element}>"),
            Self::Slice(element) => write!(f, "[{element}]"),
            Self::Function(_) => write!(f, "_"),
        }
    }
}

/// The texts, with commas between them.
pub fn listed(texts: impl IntoIterator<Item = String>) -> String {
    texts.into_iter().collect::<Vec<_>>().join(", ")
}

impl Generator {
    pub fn integer_type(&mut self) -> Type {
        Type::Int(self.pick(&INTEGERS))
    }

    pub fn number_type(&mut self) -> Type {
        if self.chance(70) { Type::Real } else { self.integer_type() }
    }

    /// A type that can be an element or a field.
    pub fn plain_type(&mut self) -> Type {
        match self.rng.u32(..100) {
            ..58 => self.number_type(),
            58..62 => Type::Bool,
            62..80 => self.number_type().array(self.rng.usize(1..=4)),
            80..84 => self.plain_type().array(2),
            84..93 => Type::Tuple(vec![self.number_type(), self.plain_type()]),
            93..97 => Type::Struct,
            _ => self.number_type().option(),
        }
    }

    /// A type for the variable that most statements can change, which is often an array.
    pub fn state_type(&mut self) -> Type {
        if self.chance(40) { Type::Real.array(self.rng.usize(2..=3)) } else { self.plain_type() }
    }

    /// A type for a variable or for a function's result.
    pub fn any_type(&mut self) -> Type {
        match self.rng.u32(..100) {
            ..9 => Type::List(Box::new(self.number_type())),
            9..14 => Type::Rounded,
            14..17 if self.risk(super::Risk::Infinity).is_some() => Type::Extended,
            17..19 if self.risk(super::Risk::Fallible).is_some() => {
                Type::Result(Box::new(self.number_type()))
            }
            _ => self.plain_type(),
        }
    }
}
