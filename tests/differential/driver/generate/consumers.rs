//! The values that come of iterators.

use super::iterators::Item;
use super::scope::Binding;
use super::types::USIZE;
use super::{Generator, Type};

impl Generator {
    /// A sum or a product. Unless `is_typed`, rustc must infer its type.
    pub fn total(&mut self, ty: &Type, is_typed: bool) -> Option<String> {
        self.spend().then_some(())?;
        let method = if self.chance(75) { "sum" } else { "product" };
        let turbofish = if is_typed { format!("::<{ty}>") } else { String::new() };
        Some(format!("{}.{method}{turbofish}()", self.scoped(|g| g.chain_of(ty)).text))
    }

    /// An iterator that is named, and only consumed after other statements.
    pub fn delayed(&mut self, _: &Type) -> Option<String> {
        let (ty, name, borrows) = (self.number_type(), self.unique("it"), self.scope.borrows.len());
        let chain = self.chain_of(&ty).text;
        let (between, total) = (self.statements(1), self.unique("v"));
        self.scope.borrows.truncate(borrows);
        self.scope.declare(Binding::new(&total, &ty));
        Some(format!("let {name} = {chain}; {between} let {total}: {ty} = {name}.sum();"))
    }

    pub fn folded(&mut self, ty: &Type) -> Option<String> {
        ty.is_plain().then_some(())?;
        self.scoped(|g| {
            if *ty == Type::Real && g.chance(40) {
                let chain = g.chain_of(ty).text;
                return Some(
                    chain + &g.one_of(&[".fold($E, f64::max)", ".fold($E, f64::min)"], ty),
                );
            }
            let (chain, start) = (g.chain(false), g.expr(ty));
            let closure = g.stage(&[Item::Value(ty.clone()), chain.item], ty);
            Some(format!("{}.fold({start}, {closure})", chain.text))
        })
    }

    /// A minimum that starts from infinity.
    pub fn least(&mut self, _: &Type) -> Option<String> {
        let chain = self.scoped(|g| g.chain_of(&Type::Real)).text;
        Some(match self.chance(70) {
            true => format!("{chain}.fold(f64::INFINITY, f64::min)"),
            false => format!("-{chain}.fold(f64::NEG_INFINITY, f64::max)"),
        })
    }

    pub fn counted(&mut self, ty: &Type) -> Option<String> {
        let count = self.scoped(|g| g.chain(false)).text + ".count()";
        Some(if *ty == USIZE { count } else { format!("{count} as {ty}") })
    }

    pub fn quantified(&mut self, ty: &Type) -> Option<String> {
        self.scoped(|g| {
            let (chain, method) = (g.chain(false), g.pick(&["any", "all"]));
            Some(format!("{}.{method}({})", chain.text, g.stage(&[chain.item], ty)))
        })
    }

    /// An option of `ty` that a search gives.
    pub fn searched(&mut self, ty: &Type) -> Option<String> {
        self.scoped(|g| {
            if *ty == USIZE && g.chance(60) {
                let chain = g.chain(false);
                let closure = g.stage(&[chain.item], &Type::Bool);
                return Some(format!("{}.position({closure})", chain.text));
            }
            let (chain, item) = (g.chain_of(ty), Item::Value(ty.clone()));
            // After a filter, the language knows no first or last element.
            let form = if chain.is_filtered && g.chance(85) { 0 } else { g.rng.u32(..10) };
            let call = match (form, ty) {
                (0..2, _) => format!("find({})", g.stage(&[item.shared()], &Type::Bool)),
                (2..4, _) => format!("reduce({})", g.stage(&[item.clone(), item], ty)),
                (4..9, Type::Int(_)) => g.pick(&["min()", "max()"]).to_owned(),
                (4..9, Type::Real) => {
                    format!("{}({})", g.pick(&["min_by", "max_by"]), g.comparator(ty, true))
                }
                _ => "last()".to_owned(),
            };
            Some(format!("{}.{call}", chain.text))
        })
    }

    /// An ordering of numbers. With `may_tie`, different numbers may be equal in it.
    pub fn comparator(&mut self, ty: &Type, may_tie: bool) -> &'static str {
        let all = match ty {
            Type::Real => [
                "f64::total_cmp",
                "|a, b| b.total_cmp(a)",
                "|a, b| a.partial_cmp(b).unwrap()",
                "|a, b| a.abs().total_cmp(&b.abs())",
            ],
            _ => [
                "|a, b| a.cmp(b)",
                "|a, b| b.cmp(a)",
                "|a, b| a.cmp(b)",
                "|a, b| (a / 2).cmp(&(b / 2))",
            ],
        };
        self.pick(&all[..if may_tie { 4 } else { 3 }])
    }

    /// A vector from an iterator. The turbofish is empty where the type is expected.
    pub fn collected(&mut self, element: &Type, turbofish: &str) -> Option<String> {
        let chain = self.scoped(|g| g.chain_of(element));
        // The length of a vector must be known at build time.
        let is_known = !chain.is_filtered && !chain.is_data;
        (is_known || self.chance(10)).then(|| format!("{}.collect{turbofish}()", chain.text))
    }

    /// A closure from an index to a value.
    pub fn by_index(&mut self, ty: &Type) -> String {
        self.lambda(&[Item::Index], ty)
    }

    /// An array or a vector that a closure fills.
    pub fn mapped(&mut self, ty: &Type) -> Option<String> {
        match ty {
            Type::List(element) if self.chance(20) => {
                let pairs = Type::Tuple(vec![Type::Real, *element.clone()]);
                let chain = self.scoped(|g| g.chain_of(&pairs)).text;
                Some(format!("{chain}.unzip::<_, _, Vec<_>, Vec<_>>().1"))
            }
            Type::List(element) => self.collected(element, "::<Vec<_>>"),
            Type::Array(element, length) if self.chance(60) => {
                let from = self.number_type();
                let source = self.atom(&from.array(*length));
                Some(format!("{source}.map({})", self.lambda(&[Item::Value(from)], element)))
            }
            Type::Array(element, _) => {
                let closure = self.by_index(element);
                Some(format!("{{ let made: {ty} = std::array::from_fn({closure}); made }}"))
            }
            _ => None,
        }
    }
}
