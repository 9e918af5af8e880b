//! References, which live for a few statements.

use super::iterators::Item;
use super::scope::{Access, Binding};
use super::{Generator, Risk, Type};
use crate::marks::mark;

impl Generator {
    /// Runs `declare` for a statement that borrows, and goes on with statements that may use what
    /// it declared. Those names are then retired, and its borrows end.
    pub fn region(&mut self, declare: impl FnOnce(&mut Self) -> Option<String>) -> Option<String> {
        let (first, borrows) = (self.scope.bindings.len(), self.scope.borrows.len());
        let text = declare(self).map(|head| {
            let (declared, count) = (first..self.scope.bindings.len(), self.rng.usize(1..=2));
            let text = format!("{head} {}", self.statements(count));
            let text = text + &self.last_uses(declared.clone());
            self.scope.bindings[declared].iter_mut().for_each(|it| it.is_retired = true);
            text
        });
        self.scope.borrows.truncate(borrows);
        text
    }

    /// Statements that use each of these bindings once more, so that none is idle.
    fn last_uses(&mut self, declared: std::ops::Range<usize>) -> String {
        let mut text = String::new();
        for k in self.scope.usable(Access::Read).into_iter().filter(|k| declared.contains(k)) {
            let statement = if matches!(self.scope.bindings[k].ty, Type::Function(_)) {
                self.call_and_keep(k).unwrap_or_default()
            } else if self.scope.bindings[k].is_writable && self.chance(25) {
                self.passed_on(k)
            } else {
                self.scoped(|g| {
                    let name = g.scope.bindings[k].name.clone();
                    if g.scope.bindings[k].is_writable {
                        g.scope.borrow_all(Access::Read, |it| it.name != name);
                        return g.list_statement(&Type::Real).unwrap_or_else(|| g.assignment());
                    }
                    g.observe(k)
                })
            };
            text += &mark("", &statement);
        }
        text
    }

    /// A statement that hands a `&mut` to a function, which changes what it points to.
    fn passed_on(&mut self, k: usize) -> String {
        if !self.scope.usable(Access::Write).contains(&k) {
            return String::new();
        }
        let (place, name) = (self.whole(k, Access::Write), self.unique("f"));
        let mutable = self.pick(&["", "mut "]);
        let body = self.scoped(|g| {
            g.scope.borrow_all(Access::Write, |_| true);
            g.scope.forbid_exits();

            g.scope.declare(Binding::new("to", &place.ty).behind(1).writable(true));
            g.list_statement(&place.ty).unwrap_or_else(|| g.assignment())
        });
        format!(
            "{{ fn {name}({mutable}to: &mut {}) {{ {body} }} {name}({}); }}",
            place.ty,
            &place.text[1..]
        )
    }

    /// `&place` or `&mut place`, which stays borrowed, and the type behind it.
    pub fn reference(
        &mut self,
        access: Access,
        test: &dyn Fn(&Type) -> bool,
    ) -> Option<(String, Type)> {
        let place = self.place(access, test).filter(|it| !it.is_data)?;
        self.scope.borrows.push((place.binding, access));
        let operator = if access == Access::Write { "&mut " } else { "&" };
        Some((format!("{operator}{}", place.text), place.ty))
    }

    pub fn borrow(&mut self, _: &Type) -> Option<String> {
        let access = if self.chance(70) { Access::Write } else { Access::Read };
        self.region(|g| match g.rng.u32(..10) {
            0..2 if access == Access::Read || g.chance(30) => g.borrow_slice(access),
            2 => g.borrow_twice(access),
            4 if access == Access::Read => {
                let condition = g.expr(&Type::Bool);
                let (first, ty) = g.reference(access, &Type::is_plain)?;
                let (second, _) = g.reference(access, &|it| *it == ty)?;
                let name = g.declare_reference(&ty, 1, access);
                Some(format!("let {name} = if {condition} {{ {first} }} else {{ {second} }};"))
            }
            3 if access == Access::Write => g.borrow_in_option(),
            3 => {
                let (value, ty) = g.reference(access, &Type::is_plain)?;
                Some(format!("let ref {} = {};", g.declare_reference(&ty, 1, access), &value[1..]))
            }
            _ => {
                let (value, ty) = g.reference(access, &|it| !matches!(it, Type::Function(_)))?;
                let is_mutable = Some(access == Access::Write);
                let pattern = g.destructure(&ty, is_mutable, g.scope.bindings.len());
                Some(format!("let {pattern} = {value};"))
            }
        })
    }

    fn declare_reference(&mut self, ty: &Type, stars: usize, access: Access) -> String {
        let name = self.unique("r");
        self.scope.declare(Binding::new(&name, ty).behind(stars).writable(access == Access::Write));
        name
    }

    fn borrow_slice(&mut self, access: Access) -> Option<String> {
        let (value, ty) = self.reference(access, &|it| matches!(it, Type::Array(..)))?;
        let Type::Array(element, length) = ty else { return None };
        let (slice, middle) = (Type::Slice(element), self.rng.usize(..=length));
        let (operator, place) = value.split_at(if access == Access::Write { 5 } else { 1 });
        let name = self.declare_reference(&slice, 1, access);
        if access == Access::Read && self.chance(40) {
            let other = self.declare_reference(&slice, 1, access);
            return Some(format!("let ({name}, {other}) = ({place}).split_at({middle});"));
        }
        let range = self.pick(&[format!("{middle}.."), format!("..{middle}"), "..".to_owned()]);
        Some(format!("let {name} = {operator}({place})[{range}];"))
    }

    /// A reference to a reference.
    fn borrow_twice(&mut self, access: Access) -> Option<String> {
        let (value, ty) = self.reference(access, &Type::is_plain)?;
        let outer = if self.chance(75) { access } else { Access::Read };
        let (inner, name) = (self.unique("r"), self.declare_reference(&ty, 2, outer));
        let operator = if outer == Access::Write { "&mut " } else { "&" };
        Some(format!("let mut {inner} = {value}; let {name} = {operator}{inner};"))
    }

    /// A reference that has passed through an option or a tuple.
    fn borrow_in_option(&mut self) -> Option<String> {
        let (value, ty) = self.reference(Access::Write, &Type::is_plain)?;
        let pattern = self.pattern(&Item::Mutable(ty), self.scope.bindings.len());
        Some(self.pick(&[
            format!("let {pattern} = Some({value}).unwrap();"),
            format!("let Some({pattern}) = Some({value}) else {{ unreachable!() }};"),
            format!("let (_, {pattern}) = (0, {value});"),
            format!("let {pattern} = {{ {value} }};"),
            format!("let [{pattern}] = [{value}];"),
            format!("let {pattern} = {{ fn same<T>(it: T) -> T {{ it }} same({value}) }};"),
        ]))
    }

    /// Two references that change places, or of which one is pointed at the other's target.
    pub fn reseated(&mut self, _: &Type) -> Option<String> {
        let access = if self.chance(75) { Access::Write } else { Access::Read };
        self.region(|g| {
            let (first, ty) = g.reference(access, &Type::is_plain)?;
            let (second, _) = g.reference(access, &|it| *it == ty)?;
            g.risk(Risk::Reseating)?;
            let (a, b) = (g.declare_reference(&ty, 1, access), g.declare_reference(&ty, 1, access));
            let before = mark("", &g.block(&super::types::UNIT));
            let change = match g.rng.u32(..4) {
                0 => format!("({a}, {b}) = ({b}, {a});"),
                1 => {
                    g.scope.bindings.last_mut()?.is_retired = true;
                    g.pick(&[format!("{a} = {b};"), format!("*(&mut {a}) = {b};")])
                }
                _ => format!("std::mem::swap(&mut {a}, &mut {b});"),
            };
            Some(format!("let (mut {a}, mut {b}) = ({first}, {second}); {before} {change}"))
        })
    }

    pub fn swap(&mut self, _: &Type) -> Option<String> {
        self.scoped(|g| {
            let (first, ty) = g.reference(Access::Write, &Type::is_plain)?;
            let (second, _) = g.reference(Access::Write, &|it| *it == ty)?;
            Some(format!("std::mem::swap({first}, {second});"))
        })
    }

    /// An expression that changes a variable, and gives its old or new value.
    pub fn replaced(&mut self, ty: &Type) -> Option<String> {
        let place = self.place(Access::Write, &|it| it == ty && it.is_plain())?.text;
        let forms = [
            format!("{{ let old = {place}; {place} = $e; old }}"),
            format!("{{ {place} = $e; {place} }}"),
        ];
        Some(self.one_of(&forms.each_ref().map(String::as_str), ty))
    }
}
