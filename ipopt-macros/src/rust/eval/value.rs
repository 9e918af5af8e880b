//! What an expression stands for at build time.

use std::rc::Rc;

use ipopt_interval::program::Binary;
use syn::{ExprClosure, Ident, ItemFn, Member};

use super::names::Scope;
use super::sequence::Sequence;
use super::whole::{Kind, Whole};
use crate::graph::Id;
use crate::rust::plan::Step;

#[derive(Clone)]
pub enum Value<'a> {
    /// A real number.
    Real(Id),
    /// `f64::INFINITY` or its negative, which serve as a bound and to start a minimum or maximum.
    Infinite {
        negative: bool,
    },
    /// A whole number known at build time.
    Whole(Whole),
    /// A whole number known once the data is.
    Count(Step, Option<Kind>),
    /// A whole number that only the graph knows.
    Integer(Id),
    /// A truth value known at build time.
    Bool(bool),
    /// A truth value known once the data is.
    Test(Step),
    /// A truth value that only the graph knows.
    Truth(Id),
    /// A part of an argument or of an outside constant.
    Outside(Step, Shape),
    /// An array, slice or vector. The empty one also stands for `()`.
    List(Rc<Vec<Value<'a>>>),
    Tuple(Rc<Vec<Value<'a>>>),
    /// A struct: the names of its fields, and their values.
    Record(Rc<Vec<&'a Member>>, Rc<Vec<Value<'a>>>),
    /// An `Option`.
    Maybe(Option<Rc<Value<'a>>>),
    /// An `Ordering`: how the first number compares with the second.
    Order(Rc<[Value<'a>; 2]>),
    Range(Rc<Range<'a>>),
    /// An iterator, or a slice of something that is not a list.
    Sequence(Rc<Sequence<'a>>),
    Function(Function<'a>),
    /// `array::from_fn` of this function, until a type gives its length.
    Unsized(Rc<Value<'a>>),
    /// A `&mut` reference.
    Mutable(Place),
    /// An accumulator inside a loop over run-time rows.
    Running(Running),
    /// A `let` that has no value yet.
    Unset,
    /// Something that cannot be expressed, and why. It is an error only if it is read.
    Unusable(Rc<str>),
}

/// What the signature tells of outside data.
#[derive(Clone, PartialEq)]
pub enum Shape {
    Real,
    /// A real that may be one of `std::f64::consts`.
    Named,
    Whole(Kind),
    Bool,
    /// The elements, and their number if it is known.
    List(Rc<Shape>, Option<usize>),
    Tuple(Rc<[Shape]>),
    Unknown,
    /// Arithmetic on numbers that may be real or whole: how many operations, and whether one divides.
    Formula {
        size: usize,
        divides: bool,
    },
}

pub struct Range<'a> {
    pub start: Option<Value<'a>>,
    pub end: Option<Value<'a>>,
    pub inclusive: bool,
}

#[derive(Clone)]
pub enum Function<'a> {
    Closure(&'a ExprClosure, Scope),
    Item(&'a ItemFn, Scope),
    /// A method named by a path, such as `f64::max`.
    Method(&'a Ident),
    /// `from` of an integer type.
    From(Kind),
}

/// A binding, and the positions that lead to a part of it.
#[derive(Clone, PartialEq)]
pub struct Place {
    pub binding: usize,
    pub parts: Vec<usize>,
}

/// The total before the current row, combined with what the row has contributed so far.
#[derive(Clone, Copy, PartialEq)]
pub struct Running {
    /// Which of the loop's accumulators it is.
    pub slot: usize,
    /// The value before the loop.
    pub start: Id,
    pub term: Option<(Binary, Id)>,
    pub integer: bool,
}

impl<'a> Value<'a> {
    pub fn list(items: Vec<Self>) -> Self {
        Self::List(Rc::new(items))
    }

    pub fn tuple(items: Vec<Self>) -> Self {
        Self::Tuple(Rc::new(items))
    }

    pub fn unit() -> Self {
        Self::list(Vec::new())
    }

    /// A literal without a suffix.
    pub fn whole(value: i128) -> Self {
        Self::Whole(Whole { value, kind: None })
    }

    /// A `usize`.
    pub fn size(value: usize) -> Self {
        Self::Whole(Whole { value: value as i128, kind: Some(Kind::USIZE) })
    }

    pub fn maybe(value: Option<Self>) -> Self {
        Self::Maybe(value.map(Rc::new))
    }

    pub fn is_whole(&self) -> bool {
        matches!(self, Self::Whole(_) | Self::Count(..) | Self::Integer(_))
    }

    pub fn is_truth(&self) -> bool {
        matches!(self, Self::Bool(_) | Self::Test(_) | Self::Truth(_))
    }

    /// Whether it is outside data whose type the macro cannot see.
    pub fn is_untyped(&self) -> bool {
        matches!(self, Self::Outside(_, Shape::Unknown | Shape::Formula { .. }))
    }

    /// The parts of a list, a tuple or a struct.
    pub fn parts(&self) -> Option<&Rc<Vec<Self>>> {
        match self {
            Self::List(parts) | Self::Tuple(parts) | Self::Record(_, parts) => Some(parts),
            _ => None,
        }
    }

    pub fn parts_mut(&mut self) -> Option<&mut Vec<Self>> {
        match self {
            Self::List(parts) | Self::Tuple(parts) | Self::Record(_, parts) => {
                Some(Rc::make_mut(parts))
            }
            _ => None,
        }
    }

    /// Whether the two are surely equal.
    pub fn same(&self, other: &Self) -> bool {
        use Value::*;
        match (self, other) {
            (Real(a), Real(b)) | (Integer(a), Integer(b)) | (Truth(a), Truth(b)) => a == b,
            (Count(a, _), Count(b, _)) | (Test(a), Test(b)) | (Outside(a, _), Outside(b, _)) => {
                a == b
            }
            (Infinite { negative: a }, Infinite { negative: b }) | (Bool(a), Bool(b)) => a == b,
            (Whole(a), Whole(b)) => a.value == b.value,
            (List(a), List(b)) | (Tuple(a), Tuple(b)) | (Record(_, a), Record(_, b)) => {
                Rc::ptr_eq(a, b) || a.len() == b.len() && a.iter().zip(&**b).all(|(a, b)| a.same(b))
            }
            (Maybe(Some(a)), Maybe(Some(b))) | (Unsized(a), Unsized(b)) => a.same(b),
            (Range(a), Range(b)) => Rc::ptr_eq(a, b),
            (Sequence(a), Sequence(b)) => Rc::ptr_eq(a, b),
            (Function(a), Function(b)) => a.same(b),
            (Mutable(a), Mutable(b)) => a == b,
            (Running(a), Running(b)) => a == b,
            (Maybe(None), Maybe(None)) | (Unset, Unset) | (Unusable(_), Unusable(_)) => true,
            _ => false,
        }
    }

    /// What it is, for a message.
    pub fn noun(&self) -> &'static str {
        match self {
            Self::Real(_) | Self::Running(_) => "a real number",
            Self::Infinite { .. } => "infinity",
            Self::Whole(_) | Self::Count(..) | Self::Integer(_) => "an integer",
            Self::Bool(_) | Self::Test(_) | Self::Truth(_) => "a condition",
            Self::Outside(..) => "run-time data",
            Self::List(items) if items.is_empty() => "`()`",
            Self::List(_) | Self::Unsized(_) => "an array",
            Self::Tuple(_) => "a tuple",
            Self::Record(..) => "a struct",
            Self::Maybe(_) => "an `Option`",
            Self::Order(_) => "an `Ordering`",
            Self::Range(_) => "a range",
            Self::Sequence(_) => "an iterator",
            Self::Function(_) => "a function",
            Self::Mutable(_) => "a reference",
            Self::Unset | Self::Unusable(_) => "no value",
        }
    }
}

impl Function<'_> {
    fn same(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Closure(a, x), Self::Closure(b, y)) => std::ptr::eq(*a, *b) && x == y,
            (Self::Item(a, _), Self::Item(b, _)) => std::ptr::eq(*a, *b),
            (Self::Method(a), Self::Method(b)) => a == b,
            (Self::From(a), Self::From(b)) => a == b,
            _ => false,
        }
    }
}
