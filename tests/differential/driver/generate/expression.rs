//! Expressions of any type.
//!
//! rustc needs the type of a receiver before it looks for a method. So an expression shows its own
//! type, unless it is made by [`Generator::loose`] for a place where the type is expected.

use super::Rule::{self, Code};
use super::scope::Access;
use super::types::{USIZE, listed};
use super::{Generator, Type, numbers, options};
use crate::marks::{mark, unmarked};

/// The forms that every type has.
const ANY: &[Rule] = &[
    Code(7, Generator::if_else),
    Code(4, Generator::match_value),
    Code(6, |g, ty| Some(g.block(ty))),
    Code(2, Generator::labelled_block),
    Code(1, Generator::loop_value),
    Code(25, Generator::call),
    Code(3, Generator::call_new),
    Code(7, Generator::unwrapped),
    Code(15, Generator::question_mark),
    Code(2, Generator::projection),
    Code(3, Generator::folded),
    Code(5, Generator::list_element),
    Code(1, Generator::replaced),
];

const COMPOUND: &[Rule] = &[Code(60, |g, ty| Some(g.construct(ty))), Code(25, Generator::mapped)];

/// The text in parentheses, unless it can be an operand or a receiver as it is.
pub fn atom(text: String) -> String {
    let (shown, mut depth) = (unmarked(&text), 0);
    let has_gap = shown.chars().any(|c| {
        depth += i32::from("([{".contains(c)) - i32::from(")]}".contains(c));
        c == ' ' && depth == 0
    });
    if has_gap || shown.starts_with(['-', '*', '!', '&', '{']) { format!("({text})") } else { text }
}

impl Generator {
    pub fn expr(&mut self, ty: &Type) -> String {
        let text = if self.chance(22) || !self.spend() {
            self.leaf(ty)
        } else if self.scope.context.is_known {
            self.apply(&[numbers::INTEGER, numbers::BITS], ty)
        } else {
            let own = match ty {
                Type::Real => numbers::REAL,
                Type::Rounded => numbers::ROUNDED,
                Type::Extended => numbers::EXTENDED,
                Type::Int(_) => numbers::INTEGER,
                Type::Bool => numbers::BOOL,
                Type::Option(_) => options::OPTION,
                Type::Result(_) => options::RESULT,
                _ => COMPOUND,
            };
            let more = if matches!(ty, Type::Int(_)) { numbers::VARYING_INTEGER } else { &[] };
            self.apply(&[own, more, ANY], ty)
        };
        mark(&ty.simplest(), &text)
    }

    pub fn atom(&mut self, ty: &Type) -> String {
        atom(self.expr(ty))
    }

    /// An integer that is known at build time.
    pub fn known(&mut self, ty: &Type) -> String {
        self.scoped(|g| {
            g.scope.context.is_known = true;
            g.atom(ty)
        })
    }

    /// An expression for a place that expects the type, so that rustc must infer it.
    pub fn loose(&mut self, ty: &Type) -> String {
        let inferred = match ty {
            _ if self.chance(65) => None,
            Type::Real | Type::Int(_) if self.chance(60) => Some(self.literal(ty)),
            Type::Int(_) if self.chance(50) => Some(self.one_of(
                &[
                    "$L / $p",
                    "$L + $p * $L",
                    "$p << $p",
                    "1 << 6 << 1 >> $p",
                    "$L % $p",
                    "(1..$K % 4).product()",
                    "(0..$K % 4).sum()",
                ],
                ty,
            )),
            Type::Real if self.chance(2) => Some(self.fill("$T.into()", &Type::Int("i32"))),
            Type::Real | Type::Int(_) if !self.scope.context.is_known => self.total(ty, false),
            Type::Array(element, length) if self.chance(80) => {
                Some(format!("[{}]", listed((0..*length).map(|_| self.loose(element)))))
            }
            Type::Array(element, _) => {
                Some(format!("std::array::from_fn({})", self.by_index(element)))
            }
            Type::Tuple(all) => Some(format!("({})", listed(all.iter().map(|it| self.loose(it))))),
            Type::Option(_) if self.chance(30) => Some("None".to_owned()),
            Type::Option(inner) => Some(self.fill("Some($e)", inner)),
            Type::Result(inner) => Some(self.fill("Ok($e)", inner)),
            Type::List(element) if self.chance(40) => {
                Some(self.pure(|g| g.fill("(0..3).map(|_| $e).collect()", element)))
            }
            Type::List(element) => self.collected(element, ""),
            _ => None,
        };
        match inferred {
            Some(text) => mark(&ty.simplest(), &text),
            None => self.expr(ty),
        }
    }

    /// A number without a suffix.
    pub fn literal(&mut self, ty: &Type) -> String {
        let options: &[_] = match ty {
            Type::Int("u8") if self.chance(15) => &["100", "128", "200", "0x7f"],
            Type::Int(_) if ty.is_signed() && self.chance(25) => &["-1", "-2", "-7"],
            Type::Int(_) => &["0", "1", "1", "2", "2", "3", "5", "9"],
            _ => &["0.0", "0.5", "1.0", "1.5", "2.0", "3.0", "0.25", "-1.0", "-0.75", "-2.0"],
        };
        self.pick(options).to_owned()
    }

    /// The text with each hole filled. A capital stands for an operand, and `T` is the given type.
    ///
    /// | Hole | Stands for |
    /// |---|---|
    /// | `$T`, `$B`, `$U` | A `T`, a `bool` or a `usize` |
    /// | `$R`, `$Z`, `$X` | A real, rounded or extended number |
    /// | `$t`, `$r` | A `T` or a real that may be a literal without a suffix |
    /// | `$E`, `$e`, `$b` | A `T`, a loose `T` or a `bool`, without parentheses |
    /// | `$K` | A `T` that is known at build time |
    /// | `$L`, `$p`, `$h` | A literal `T`; one of 1 to 4; a real power of two |
    /// | `$N`, `$c` | The name of `T`; a comparison operator |
    pub fn fill(&mut self, text: &str, ty: &Type) -> String {
        let mut pieces = text.split('$');
        let mut filled = pieces.next().unwrap_or_default().to_owned();
        for (hole, rest) in pieces.map(|piece| piece.split_at(1)) {
            filled += &match hole {
                "t" if ty.is_number() && self.chance(35) => self.literal(ty),
                "r" if self.chance(35) => self.literal(&Type::Real),
                "T" | "t" => self.atom(ty),
                "R" | "r" => self.atom(&Type::Real),
                "Z" => self.atom(&Type::Rounded),
                "X" => self.atom(&Type::Extended),
                "B" => self.atom(&Type::Bool),
                "U" => self.atom(&USIZE),
                "E" => self.expr(ty),
                "e" => self.loose(ty),
                "b" => self.expr(&Type::Bool),
                "K" => self.known(ty),
                "L" => self.literal(ty),
                "p" => self.rng.u32(1..=4).to_string(),
                "h" => self.pick(&["0.5", "2.0", "4.0", "-2.0"]).to_owned(),
                "N" => ty.to_string(),
                "c" => self.pick(&["<", "<", "<=", ">", ">", ">=", "==", "!="]).to_owned(),
                _ => unreachable!("`${hole}` is no hole"),
            };
            filled += rest;
        }
        filled
    }

    /// An expression that takes no fuel.
    fn leaf(&mut self, ty: &Type) -> String {
        if self.chance(88)
            && let Some(place) = self.place(Access::Read, &|it| it == ty)
        {
            return match ty {
                Type::List(_) => format!("{}.{}()", place.base, self.pick(&["clone", "to_vec"])),
                _ => place.text,
            };
        }
        match ty {
            Type::Rounded | Type::Extended => self.leaf(&Type::Real),
            Type::Int(_) if !self.scope.context.is_known && self.chance(45) => self.cast_place(ty),
            Type::Real | Type::Int(_) => format!("{}{ty}", self.literal(ty)),
            Type::Bool if self.chance(8) => self.pick(&["true", "false"]).to_owned(),
            Type::Bool => format!("{} {}", self.leaf(&Type::Real), self.fill("$c $r", ty)),
            _ => self.construct(ty),
        }
    }

    /// A compound value, from its parts.
    pub fn construct(&mut self, ty: &Type) -> String {
        match ty {
            Type::Array(element, length) if self.chance(15) => {
                self.fill(&format!("[$E; {length}]"), element)
            }
            Type::Array(element, length) => {
                format!("[{}]", listed((0..*length).map(|_| self.expr(element))))
            }
            Type::Tuple(all) => format!("({})", listed(all.iter().map(|it| self.expr(it)))),
            Type::Struct => {
                let mut fields = ty.fields();
                self.rng.shuffle(&mut fields);
                let each = fields.iter().map(|(name, ty)| format!("{name}: {}", self.loose(ty)));
                format!("(Part {{ {} }})", listed(each))
            }
            Type::Option(inner) if self.chance(25) => format!("None::<{inner}>"),
            Type::Option(inner) => self.fill("Some($E)", inner),
            Type::Result(inner) if self.chance(25) => format!("Err::<{inner}, &str>(\"no\")"),
            Type::Result(inner) => self.fill("Ok::<$N, &str>($e)", inner),
            Type::List(element) => self.one_of(
                &["vec![$E, $e]", "vec![$E, $e, $e]", "vec![$E; $p]", "Vec::<$N>::new()"],
                element,
            ),
            _ => self.leaf(ty),
        }
    }

    /// A part of a temporary.
    fn projection(&mut self, ty: &Type) -> Option<String> {
        let forms = ["($E, $R).0", "($R, $E).1", "[$E, $e][$U % 2]", "*&$T", "$T.clone()"];
        let forms = if ty.is_number() { &forms[..] } else { &forms[..2] };
        ty.is_plain().then(|| self.one_of(forms, ty))
    }
}
