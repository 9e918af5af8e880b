//! Places: variables, and the fields and elements inside them.

use super::scope::{Access, Origin};
use super::types::USIZE;
use super::{Generator, Risk, Type};

pub struct Place {
    /// The place itself, such as `*r` or `r.0[1]`.
    pub text: String,
    /// What a method or an index may follow, such as `r` or `(*r)`.
    pub base: String,
    pub ty: Type,
    pub binding: usize,
    pub is_data: bool,
}

/// Whether `ty` or something inside it passes the test.
fn holds(ty: &Type, test: &dyn Fn(&Type) -> bool) -> bool {
    test(ty)
        || matches!(ty, Type::Array(element, _) if holds(element, test))
        || ty.fields().iter().any(|(_, field)| holds(field, test))
}

impl Generator {
    /// A place whose type passes the test. Recent bindings are preferred.
    pub fn place(&mut self, access: Access, test: &dyn Fn(&Type) -> bool) -> Option<Place> {
        let mut found = self.scope.usable(access);
        found.retain(|&k| holds(&self.scope.bindings[k].ty, test));
        let last = found.len().checked_sub(1)?;
        let binding = found[self.rng.usize(..=last).max(self.rng.usize(..=last))];
        let mut place = self.whole(binding, access);
        while !test(&place.ty) || self.chance(40) {
            let mut fields = place.ty.fields();
            fields.retain(|(_, field)| holds(field, test));
            let (step, ty) = match &place.ty {
                Type::Array(element, length) if holds(element, test) => {
                    let may_vary = access == Access::Read && element.is_number();
                    (format!("[{}]", self.index(binding, *length, may_vary)), *element.clone())
                }
                _ if fields.is_empty() => break,
                _ => {
                    let (name, ty) = self.pick(&fields);
                    (format!(".{name}"), ty)
                }
            };
            place.base += &step;
            (place.text, place.ty) = (place.base.clone(), ty);
        }
        Some(place)
    }

    /// The place that a binding names.
    pub fn whole(&mut self, binding: usize, access: Access) -> Place {
        self.scope.uses.push((binding, access));
        let named = self.scope.bindings[binding].clone();
        let text = format!("{}{}", "*".repeat(named.stars), named.name);
        let base =
            if named.stars > 0 && self.chance(15) { format!("({text})") } else { named.name };
        Place { text, base, ty: named.ty, binding, is_data: named.origin == Origin::Data }
    }

    /// An array, a vector or a slice, which is often run-time data if there is any.
    pub fn sequence(&mut self, access: Access) -> Option<Place> {
        let mut data = self.scope.usable(access);
        data.retain(|&k| self.scope.bindings[k].origin == Origin::Data);
        if !data.is_empty() && self.chance(50) {
            let binding = self.pick(&data);
            return Some(self.whole(binding, access));
        }
        self.place(access, &|ty| ty.element().is_some())
    }

    /// An index into part of a binding, for an array of this length.
    pub fn index(&mut self, binding: usize, length: usize, may_vary: bool) -> String {
        if self.chance(65) {
            return self.rng.usize(..length).to_string();
        }
        self.scoped(|g| {
            g.scope.borrows.push((binding, Access::Write));
            if !(g.chance(if may_vary { 60 } else { 15 }) && g.spend()) {
                g.fill(&format!("$K % {length}"), &USIZE)
            } else if g.dares(12, Risk::Unchecked) && g.restrict().is_some() {
                g.expr(&USIZE)
            } else {
                g.one_of(&[&format!("$T % {length}"), &format!("$T.min({length} - 1)")], &USIZE)
            }
        })
    }

    /// A real number that depends on every part of a value. `base` is a place that takes a suffix.
    pub fn digest(&mut self, base: &str, ty: &Type) -> String {
        let parts: Vec<_> = match ty {
            Type::Real | Type::Rounded => return base.to_owned(),
            Type::Extended if self.chance(50) => return format!("{base}.min(16.0)"),
            Type::Extended => {
                return format!(
                    "(if {base} < f64::INFINITY {{ {base}.min(16.0) }} else {{ -5.0 }})"
                );
            }
            Type::Int(_) if ty.is_wide() && !ty.is_signed() => {
                return format!("({base}.min(4096) as f64)");
            }
            Type::Int(_) => return format!("({base} as f64)"),
            Type::Bool => return format!("({base} as u8 as f64)"),
            Type::Option(inner) | Type::Result(inner) => {
                let (some, digest) = (super::options::wrapper(ty), self.digest("o", inner));
                return format!("(if let {some}(o) = {base} {{ {digest} }} else {{ -3.0 }})");
            }
            Type::List(element) | Type::Slice(element) => {
                let digest = self.digest("o", element);
                return format!("{base}.iter().fold(0.5f64, |h, &o| 2.0 * h + {digest})");
            }
            Type::Array(..) if base != "o" && self.chance(25) => {
                return format!("({{ let o: {ty} = {base}; {} }})", self.digest("o", ty));
            }
            Type::Array(element, length) => {
                (0..*length).map(|k| self.digest(&format!("{base}[{k}]"), element)).collect()
            }
            _ => {
                let fields = ty.fields().into_iter();
                fields.map(|(name, ty)| self.digest(&format!("{base}.{name}"), &ty)).collect()
            }
        };
        format!("({})", weighted(parts))
    }

    /// A digest of the variables declared since there were `since` bindings.
    pub fn digest_since(&mut self, since: usize, test: fn(&Type) -> bool) -> Option<String> {
        let mut parts = Vec::new();
        for k in self.scope.usable(Access::Read).into_iter().filter(|&k| k >= since) {
            let binding = &self.scope.bindings[k];
            if binding.origin == Origin::Local
                && !matches!(binding.ty, Type::Function(_))
                && test(&binding.ty)
            {
                let place = self.whole(k, Access::Read);
                let digest = self.digest(&super::expression::atom(place.text), &place.ty);
                parts.push(crate::marks::mark(&Type::Real.simplest(), &digest));
            }
        }
        (!parts.is_empty()).then(|| weighted(parts))
    }
}

/// A sum in which no two parts can change places unnoticed.
fn weighted(parts: Vec<String>) -> String {
    let term = |(k, part)| match k {
        0 => part,
        _ => crate::marks::mark("", &format!(" + {}.0 * {part}", 2 * k + 1)),
    };
    parts.into_iter().enumerate().map(term).collect()
}
