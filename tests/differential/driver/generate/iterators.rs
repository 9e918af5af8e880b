//! Chains of iterators: a source, and adapters.

use std::fmt;

use super::scope::Access;
use super::types::USIZE;
use super::{Generator, Risk, Type};
use crate::marks::mark;

/// What an iterator yields, or a function takes.
#[derive(Clone, PartialEq)]
pub enum Item {
    Value(Type),
    /// A `usize` that is known at build time.
    Index,
    Shared(Box<Item>),
    Mutable(Type),
    Pair(Box<Item>, Box<Item>),
}

impl Item {
    pub fn shared(self) -> Self {
        Self::Shared(Box::new(self))
    }

    /// The type behind any references.
    pub fn value_type(&self) -> Type {
        match self {
            Self::Value(ty) | Self::Mutable(ty) => ty.clone(),
            Self::Index => USIZE,
            Self::Shared(inner) => inner.value_type(),
            Self::Pair(a, b) => Type::Tuple(vec![a.value_type(), b.value_type()]),
        }
    }

    fn is_copy(&self) -> bool {
        match self {
            Self::Mutable(_) => false,
            Self::Pair(a, b) => a.is_copy() && b.is_copy(),
            _ => true,
        }
    }

    /// The same item, where its position in the unrolled loop is no longer known.
    pub fn varying(self) -> Self {
        match self {
            Self::Index => Self::Value(USIZE),
            Self::Pair(a, b) => Self::Pair(Box::new(a.varying()), Box::new(b.varying())),
            other => other,
        }
    }
}

impl fmt::Display for Item {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Shared(inner) => write!(f, "&{inner}"),
            Self::Mutable(ty) => write!(f, "&mut {ty}"),
            Self::Pair(a, b) => write!(f, "({a}, {b})"),
            other => write!(f, "{}", other.value_type()),
        }
    }
}

pub struct Chain {
    pub text: String,
    /// How `for` may write the same thing, such as `&a` for `a.iter()`.
    pub short: Option<String>,
    pub item: Item,
    /// Whether it is an `ExactSizeIterator`.
    pub is_exact: bool,
    /// Whether `rev` applies.
    pub is_reversible: bool,
    /// Whether a variable may decide which elements it has.
    pub is_filtered: bool,
    pub is_data: bool,
}

impl Chain {
    fn new(text: String, short: Option<String>, item: Item, is_data: bool) -> Self {
        Self { text, short, item, is_exact: true, is_reversible: true, is_filtered: false, is_data }
    }

    fn push(&mut self, call: &str) {
        self.text += &format!(".{call}");
        self.short = None;
    }
}

impl Generator {
    /// An iterator. What it borrows stays borrowed until the current scope ends.
    pub fn chain(&mut self, may_write: bool) -> Chain {
        let mut chain = self.source(may_write);
        // An effect at the start of a chain shows which elements the rest of it asks for.
        if self.dares(8, Risk::IteratorEffect) {
            let ty = self.number_type();
            let closure = self.effectful_stage(&[chain.item.clone()], &ty);
            chain.item = Item::Value(ty);
            chain.push(&format!("map({closure})"));
            self.adapt(&mut chain);
        }
        while self.chance(50) && self.spend() {
            self.adapt(&mut chain);
        }
        chain
    }

    /// An iterator over values of a type.
    pub fn chain_of(&mut self, ty: &Type) -> Chain {
        let mut chain = self.chain(false);
        let value = Item::Value(ty.clone());
        if chain.item == value.clone().shared() && self.chance(60) {
            chain.push(self.pick(&["copied()", "cloned()"]));
        } else if chain.item != value || self.chance(40) {
            let closure = self.stage(&[chain.item.clone()], ty);
            chain.push(&format!("map({closure})"));
        }
        chain.item = value;
        chain
    }

    /// A function for an adapter or a consumer.
    pub fn stage(&mut self, parameters: &[Item], result: &Type) -> String {
        if self.dares(8, Risk::IteratorEffect) {
            return self.effectful_stage(parameters, result);
        }
        self.held(|g| {
            g.scope.forbid_effects();
            g.function_name(parameters, result).unwrap_or_else(|| g.lambda(parameters, result))
        })
    }

    fn effectful_stage(&mut self, parameters: &[Item], result: &Type) -> String {
        self.held(|g| {
            g.scope.forbid_exits();
            if let Some(name) = g.function_name(parameters, result) {
                return name;
            }
            let since = g.scope.bindings.len();
            let names: Vec<_> = parameters.iter().map(|it| g.pattern(it, since)).collect();
            let effect = mark("", &(g.assignment() + &g.observe(since)));
            format!("|{}| {{ {effect} {} }}", names.join(", "), g.expr(result))
        })
    }

    /// Runs `make` for a closure of an iterator, and keeps its captures borrowed.
    fn held(&mut self, make: impl FnOnce(&mut Self) -> String) -> String {
        let since = self.scope.uses.len();
        let text = self.branch(|g| {
            g.scope.context.may_restrict = false;
            g.scope.context.loops += 1;
            make(g)
        });
        self.scope.hold(since);
        text
    }

    fn source(&mut self, may_write: bool) -> Chain {
        let is_count = |&k: &usize| self.scope.bindings[k].name == "count";
        if self.scope.usable(Access::Read).iter().any(is_count) && self.dares(40, Risk::Data) {
            return Chain::new("(0..count)".to_owned(), None, Item::Value(USIZE), true);
        }
        let access = if may_write && self.chance(30) { Access::Write } else { Access::Read };
        if self.chance(72)
            && let Some(place) = self.sequence(access)
            && let Some(element) = place.ty.element()
        {
            let (base, value) = (&place.base, Item::Value(element.clone()));
            if access == Access::Read && matches!(place.ty, Type::Array(..)) && self.chance(25) {
                let text = format!("{{ {} }}.into_iter()", place.text);
                return Chain::new(format!("({text})"), Some(place.text), value, false);
            }
            self.scope.borrows.push((place.binding, access));
            let slice = Item::Value(Type::Slice(Box::new(element.clone()))).shared();
            let (call, short, item) = match self.rng.u32(..20) {
                _ if access == Access::Write => {
                    ("iter_mut()", Some("&mut "), Item::Mutable(element.clone()))
                }
                0 => ("windows(2)", None, slice),
                1 => ("chunks_exact(2)", None, slice),
                2 if !place.is_data => ("chunks(2)", None, slice),
                3 => {
                    let item = if place.is_data { Item::Value(USIZE) } else { Item::Index };
                    return Chain::new(format!("(0..{base}.len())"), None, item, place.is_data);
                }
                _ => ("iter()", Some("&"), value.shared()),
            };
            let short = short.map(|operator| format!("{operator}{}", place.text));
            return Chain::new(format!("{base}.{call}"), short, item, place.is_data);
        }
        let (form, ty) = match self.rng.u32(..10) {
            0..3 => ("[$E, $e, $e].into_iter()", self.number_type()),
            3 => ("vec![$E, $e].into_iter()", self.number_type()),
            4 => ("(1..$K % 4)", Type::Int(self.pick(&["i32", "u8", "u32"]))),
            5 => ("(1u8..=$p)", Type::Int("u8")),
            _ => {
                let range = self.one_of(&["0..$pusize", "1usize..$p", "0..$K % 4"], &USIZE);
                return Chain::new(format!("({range})"), Some(range), Item::Index, false);
            }
        };
        Chain::new(self.fill(form, &ty), None, Item::Value(ty), false)
    }

    fn adapt(&mut self, chain: &mut Chain) {
        let item = chain.item.clone();
        // Few of these adapters can follow a filter on a variable.
        let is_positional = !chain.is_filtered || self.chance(5);
        let call = match self.rng.u32(..20) {
            0..3 => {
                let ty = self.plain_type();
                chain.item = Item::Value(ty.clone());
                format!("map({})", self.stage(&[item], &ty))
            }
            3..6 if item.is_copy() => {
                (chain.is_exact, chain.is_filtered) = (false, true);
                format!("filter({})", self.stage(&[item.shared()], &Type::Bool))
            }
            6 => {
                let ty = self.number_type();
                (chain.item, chain.is_exact, chain.is_filtered) =
                    (Item::Value(ty.clone()), false, true);
                format!("filter_map({})", self.stage(&[item], &ty.option()))
            }
            7 => {
                let ty = self.number_type();
                (chain.item, chain.is_exact) = (Item::Value(ty.clone()), false);
                let closure = self.stage(&[item], &ty.array(2));
                self.pick(&[format!("flat_map({closure})"), format!("map({closure}).flatten()")])
            }
            8..10 if chain.is_reversible && is_positional => "rev()".to_owned(),
            10..12 if is_positional => {
                let index = if chain.is_data { Item::Value(USIZE) } else { Item::Index };
                chain.item = Item::Pair(Box::new(index), Box::new(item));
                chain.is_reversible &= chain.is_exact;
                "enumerate()".to_owned()
            }
            12..15 if is_positional => {
                let other = self.chain(false);
                if other.is_filtered && self.chance(90) {
                    return;
                }
                chain.item = Item::Pair(Box::new(item), Box::new(other.item));
                chain.is_exact &= other.is_exact;
                chain.is_reversible &= other.is_reversible && chain.is_exact;
                chain.is_data |= other.is_data;
                if chain.is_data {
                    chain.item = chain.item.clone().varying();
                }
                format!("zip({})", other.text)
            }
            15..19 if is_positional => {
                chain.is_reversible &= chain.is_exact;
                self.one_of(
                    &["skip(1)", "skip($K % 3)", "take($p)", "take(2)", "step_by(2)"],
                    &USIZE,
                )
            }
            19 if matches!(item, Item::Value(_)) => {
                let other = self.chain_of(&item.value_type());
                (chain.is_exact, chain.is_filtered) =
                    (false, chain.is_filtered || other.is_filtered);
                chain.is_reversible &= other.is_reversible;
                chain.is_data |= other.is_data;
                format!("chain({})", other.text)
            }
            _ => return,
        };
        chain.push(&call);
    }
}
