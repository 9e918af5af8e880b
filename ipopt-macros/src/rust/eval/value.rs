//! What an expression stands for at build time.

use std::rc::Rc;

use ipopt_interval::program::Binary;
use ipopt_model::Id;
use syn::{ExprClosure, Ident, ItemFn, Member};

use super::kind::{Kind, Whole};
use crate::rust::plan::Step;

#[derive(Clone)]
pub enum Value<'a> {
    /// A real number.
    Real(Id),
    /// A number whose value is whole, and whose type may be real or not, as an empty sum's is.
    Neutral(Id),
    /// `f64::INFINITY` or its negative.
    Infinite {
        negative: bool,
    },
    /// A whole number known at build time.
    Whole(Whole),
    /// A whole number known once the data is.
    Count(Step, Option<Kind>),
    /// A whole number that only the graph knows.
    Integer(Id, Option<Kind>),
    /// A truth value known at build time.
    Bool(bool),
    /// A truth value known once the data is.
    Test(Step),
    /// A truth value that only the graph knows.
    Truth(Id),
    /// A part of an argument or of an outside constant.
    Outside(Step, Shape),
    /// A part of outside data that a variable chooses.
    Picked(Rc<Picked<'a>>),
    /// An array, slice or vector. The empty one also stands for `()`.
    List(Rc<Vec<Value<'a>>>),
    Tuple(Rc<Vec<Value<'a>>>),
    /// A struct: the names of its fields, and their values.
    Record(Rc<Vec<&'a Member>>, Rc<Vec<Value<'a>>>),
    /// An `Option`, or a `Result` without its error.
    Maybe(Option<Rc<Value<'a>>>),
    /// A number that may be infinite, or an `Option` that may be `None`.
    Partly(Rc<Partly<'a>>),
    /// An `Ordering`: how the first number compares with the second.
    Order(Rc<[Value<'a>; 2]>),
    Range(Rc<Range<'a>>),
    /// An iterator, or a slice of something that is not a list.
    Sequence(Rc<Sequence<'a>>),
    Function(Function<'a>),
    /// `array::from_fn` of this function, until a type gives its length, and the mutable bindings
    /// as they were at the call.
    Unsized(Rc<(Value<'a>, Snapshot<'a>)>),
    /// A `&mut` reference.
    Mutable(Place),
    /// An accumulator inside a loop over run-time rows.
    Running(Running),
    /// A `let` that has no value yet.
    Unset,
    /// Something that cannot be expressed, and why. It is an error only if it is read.
    Unusable(Rc<str>),
}

/// The mutable bindings, each with its value at some time.
pub type Snapshot<'a> = Vec<(usize, Value<'a>)>;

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

/// The names that an expression can see.
#[derive(Clone, Copy, Default, PartialEq)]
pub struct Scope {
    /// The newest binding. Each binding links to the one before it.
    pub head: Option<usize>,
    /// Older bindings than this are hidden, unless they are items: a nested `fn` captures nothing.
    pub floor: usize,
    /// The helper whose text this is, by its position among the answers.
    pub home: Option<usize>,
}

/// A part of the row of `items` at `index`.
#[derive(Clone)]
pub struct Picked<'a> {
    pub items: Value<'a>,
    pub index: Value<'a>,
    /// The way from the row to the part.
    pub turns: Vec<Turn<'a>>,
}

#[derive(Clone)]
pub enum Turn<'a> {
    Field(Member),
    Element(Value<'a>),
    Length,
}

pub struct Partly<'a> {
    pub holds: Value<'a>,
    /// The value where `holds` is true: a number, or `Some`.
    pub value: Value<'a>,
    pub otherwise: Absent,
}

/// What stands where there is no ordinary value.
#[derive(Clone, Copy, PartialEq)]
pub enum Absent {
    Nothing,
    Infinite { negative: bool },
}

pub enum Sequence<'a> {
    /// An iterator over every element.
    All(Value<'a>),
    /// Every `stride`th element from `start`.
    View {
        items: Value<'a>,
        start: Value<'a>,
        stride: i128,
        length: Option<Value<'a>>,
    },
    /// Runs of `size` elements, `stride` apart. The last may be short.
    Runs {
        items: Value<'a>,
        size: usize,
        stride: usize,
        length: Value<'a>,
    },
    Zip(Value<'a>, Value<'a>),
    Map(Value<'a>, Value<'a>),
    /// Collected from run-time data: the iterator, and the mutable bindings as they were then.
    Collected(Value<'a>, Snapshot<'a>),
    // The rest can be walked but not indexed.
    Filter(Value<'a>, Value<'a>),
    Flatten(Value<'a>),
    Chain(Value<'a>, Value<'a>),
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
        Self::Whole(Whole::new(value, None))
    }

    /// A `usize`.
    pub fn size(value: usize) -> Self {
        Self::Whole(Whole::new(value as i128, Some(Kind::USIZE)))
    }

    pub fn maybe(value: Option<Self>) -> Self {
        Self::Maybe(value.map(Rc::new))
    }

    pub fn is_whole(&self) -> bool {
        matches!(self, Self::Whole(_) | Self::Count(..) | Self::Integer(..))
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

    /// A value of the same kind as this list, tuple or struct, with other parts.
    pub fn with_parts(&self, parts: Vec<Self>) -> Self {
        match self {
            Self::Record(names, _) => Self::Record(names.clone(), Rc::new(parts)),
            Self::Tuple(_) => Self::tuple(parts),
            _ => Self::list(parts),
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
            (Real(a), Real(b)) | (Integer(a, _), Integer(b, _)) | (Truth(a), Truth(b)) => a == b,
            (Count(a, _), Count(b, _)) | (Test(a), Test(b)) | (Outside(a, _), Outside(b, _)) => {
                a == b
            }
            (Infinite { negative: a }, Infinite { negative: b }) | (Bool(a), Bool(b)) => a == b,
            (Whole(a), Whole(b)) => a.value == b.value,
            (List(a), List(b)) | (Tuple(a), Tuple(b)) | (Record(_, a), Record(_, b)) => {
                Rc::ptr_eq(a, b) || a.len() == b.len() && a.iter().zip(&**b).all(|(a, b)| a.same(b))
            }
            (Maybe(Some(a)), Maybe(Some(b))) => a.same(b),
            (Neutral(a), Neutral(b)) => a == b,
            (Partly(a), Partly(b)) => {
                a.otherwise == b.otherwise && a.holds.same(&b.holds) && a.value.same(&b.value)
            }
            (Unsized(a), Unsized(b)) => Rc::ptr_eq(a, b),
            (Picked(a), Picked(b)) => Rc::ptr_eq(a, b),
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
            Self::Neutral(_) => "a number",
            Self::Partly(partly) => partly.otherwise.value().noun(),
            Self::Infinite { .. } => "infinity",
            Self::Whole(_) | Self::Count(..) | Self::Integer(..) => "an integer",
            Self::Bool(_) | Self::Test(_) | Self::Truth(_) => "a condition",
            Self::Outside(..) | Self::Picked(_) => "run-time data",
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

impl Absent {
    pub fn value<'a>(self) -> Value<'a> {
        match self {
            Self::Nothing => Value::Maybe(None),
            Self::Infinite { negative } => Value::Infinite { negative },
        }
    }
}

pub fn kind_of(value: &Value) -> Option<Kind> {
    match value {
        Value::Whole(Whole { kind, .. }) | Value::Count(_, kind) | Value::Integer(_, kind) => *kind,
        _ => None,
    }
}
