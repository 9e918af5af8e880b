//! Patterns, which declare the names that they bind.

use super::iterators::Item;
use super::scope::Binding;
use super::types::listed;
use super::{Generator, Type};

impl Generator {
    /// A pattern that always matches. Its names differ from those declared since `since`.
    pub fn pattern(&mut self, item: &Item, since: usize) -> String {
        match item {
            Item::Value(ty) => self.destructure(ty, None, since),
            Item::Index => {
                let name = self.local_name(since);
                self.scope.declare(Binding::new(&name, &super::types::USIZE).known(true));
                name
            }
            Item::Pair(a, b) => format!("({}, {})", self.pattern(a, since), self.pattern(b, since)),
            Item::Mutable(ty) => self.destructure(ty, Some(true), since),
            Item::Shared(inner) => match &**inner {
                Item::Value(ty) if !ty.is_plain() || self.chance(50) => {
                    self.destructure(ty, Some(false), since)
                }
                Item::Shared(deeper) if self.chance(50) => match &**deeper {
                    Item::Value(ty) => {
                        let name = self.local_name(since);
                        self.scope.declare(Binding::new(&name, ty).behind(2));
                        name
                    }
                    _ => format!("&{}", self.pattern(inner, since)),
                },
                _ => match self.pattern(inner, since) {
                    // `&mut a` would be another pattern.
                    pattern if pattern.starts_with("mut ") => format!("&({pattern})"),
                    pattern => format!("&{pattern}"),
                },
            },
        }
    }

    /// A pattern for a value, or for a reference to it. `is_mutable` tells which kind of reference.
    pub fn destructure(&mut self, ty: &Type, is_mutable: Option<bool>, since: usize) -> String {
        let part = |g: &mut Self, ty: &Type| match g.chance(12) {
            true => "_".to_owned(),
            false => g.destructure(ty, is_mutable, since),
        };
        match ty {
            Type::Tuple(all) if self.chance(10) => format!("({}, ..)", part(self, &all[0])),
            Type::Tuple(all) if self.chance(55) => {
                format!("({})", listed(all.iter().map(|ty| part(self, ty))))
            }
            Type::Struct if self.chance(35) => {
                let mut fields = ty.fields();
                self.rng.shuffle(&mut fields);
                let each =
                    fields[..2].iter().map(|(name, ty)| format!("{name}: {}", part(self, ty)));
                format!("Part {{ {}, .. }}", listed(each))
            }
            Type::Array(element, length) if self.chance(35) => {
                let count = self.rng.usize(1..=*length);
                let mut parts: Vec<_> = (0..count).map(|_| part(self, element)).collect();
                if count < *length {
                    let rest = match self.chance(60) {
                        true => {
                            self.bind(&element.array(length - count), is_mutable, since) + " @ .."
                        }
                        false => "..".to_owned(),
                    };
                    parts.insert(self.rng.usize(..=count), rest);
                }
                format!("[{}]", listed(parts))
            }
            _ => self.bind(ty, is_mutable, since),
        }
    }

    fn bind(&mut self, ty: &Type, is_mutable: Option<bool>, since: usize) -> String {
        let name = self.local_name(since);
        let is_writable = is_mutable.unwrap_or_else(|| self.chance(45));
        let stars = usize::from(is_mutable.is_some());
        self.scope.declare(Binding::new(&name, ty).behind(stars).writable(is_writable));
        if is_writable && stars == 0 { format!("mut {name}") } else { name }
    }

    /// A type that [`Self::refutable`] has patterns for.
    pub fn matched_type(&mut self) -> Type {
        match self.rng.u32(..10) {
            0 => Type::Tuple(vec![Type::Bool, self.integer_type()]),
            1 => Type::Tuple(vec![Type::Bool, Type::Bool]),
            2 => self.integer_type().array(2),
            3 => Type::Real,
            4 => self.integer_type().option(),
            _ => self.integer_type(),
        }
    }

    /// A pattern that may fail, at times with a guard.
    pub fn guarded_pattern(&mut self, ty: &Type) -> String {
        let pattern = self.refutable(ty, self.scope.bindings.len());
        if self.chance(70) { pattern } else { self.pure(|g| pattern + &g.fill(" if $b", ty)) }
    }

    fn refutable(&mut self, ty: &Type, since: usize) -> String {
        let forms: &[_] = match ty {
            Type::Tuple(all) => {
                return format!("({})", listed(all.iter().map(|ty| self.refutable(ty, since))));
            }
            Type::Array(element, _) => {
                let part = self.refutable(element, since);
                let part = if part.contains("..") { format!("({part})") } else { part };
                return self.pick(&[format!("[{part}, ..]"), format!("[_, {part}]")]);
            }
            Type::Option(inner) if self.chance(75) => {
                return format!("Some({})", self.refutable(inner, since));
            }
            Type::Option(_) => &["None"],
            _ if self.chance(15) => return self.bind(ty, None, since),
            Type::Bool => &["true", "false", "_"],
            Type::Real => &["$L", "(..0.5)", "-1.0..=1.0", "0.0..1.5", "1.0.."],
            _ if self.chance(15) => {
                return format!("{} @ {}", self.bind(ty, None, since), self.fill("1..=$p", ty));
            }
            _ => &["$L", "$L", "$L | $L", "0..$p", "1..=$p", "(..=$p)", "($p..)", "0 | 2..=3"],
        };
        self.one_of(forms, ty)
    }
}
