//! Methods of arrays, slices and vectors.

use super::places::Place;
use super::scope::Access;
use super::types::USIZE;
use super::{Generator, Risk, Type};

impl Generator {
    /// A list of `element`, which stays borrowed.
    fn list_of(&mut self, element: &Type) -> Option<Place> {
        let place = self.place(Access::Read, &|it| it.element() == Some(element))?;
        self.scope.borrows.push((place.binding, Access::Read));
        Some(place)
    }

    /// An element, the length, or a fact about a list whose length the generator may not know.
    pub fn list_element(&mut self, ty: &Type) -> Option<String> {
        self.scoped(|g| {
            if *ty == USIZE && g.chance(60) {
                return Some(format!("{}.len()", g.sequence(Access::Read)?.base));
            }
            if *ty == Type::Bool {
                let element = g.number_type();
                let base = g.list_of(&element)?.base;
                return Some(base + &g.one_of(&[".is_empty()", ".contains(&$T)"], &element));
            }
            let Place { base, is_data, .. } = g.list_of(ty)?;
            let index = match g.chance(40) {
                true => g.expr(&USIZE),
                false => g.rng.usize(..3).to_string(),
            };
            if is_data && g.dares(30, Risk::Unchecked) && g.restrict().is_some() {
                return Some(format!("{base}[{index}]"));
            }
            let other = g.branch(|g| g.expr(ty));
            let name = g.unique("i");
            let guarded =
                format!("if {name} < {base}.len() {{ {base}[{name}] }} else {{ {other} }}");
            Some(format!("{{ let {name}: usize = {index}; {guarded} }}"))
        })
    }

    pub fn list_option(&mut self, element: &Type) -> Option<String> {
        self.scoped(|g| {
            let base = g.list_of(element)?.base;
            let call = g.one_of(&["first()", "last()", "get($p)", "get($K)"], &USIZE);
            Some(format!("{base}.{call}.{}", g.pick(&["copied()", "cloned()", "map(|o| *o)"])))
        })
    }

    /// `if let` with a slice pattern.
    pub fn slice_match(&mut self, _: &Type) -> Option<String> {
        let access = if self.chance(50) { Access::Write } else { Access::Read };
        self.branch(|g| {
            let Place { text, ty, binding, .. } = g.sequence(access).filter(|it| !it.is_data)?;
            g.scope.borrows.push((binding, access));
            let (element, since) = (ty.element()?, g.scope.bindings.len());
            let is_mutable = Some(access == Access::Write);
            let one = g.destructure(element, is_mutable, since);
            let rest = match g.chance(50) {
                true => {
                    g.destructure(&Type::Slice(Box::new(element.clone())), is_mutable, since)
                        + " @ .."
                }
                false => "..".to_owned(),
            };
            let pattern = g.pick(&[
                format!("{one}, {rest}"),
                format!("{rest}, {one}"),
                format!("_, {one}, {rest}"),
            ]);
            let operator = if access == Access::Write { "&mut " } else { "&" };
            // The longer patterns need not fit an array, so they are tried on a slice of it.
            let (pattern, whole) = match ty {
                Type::Array(..) if !rest.contains('@') => (format!("{one}, .."), text),
                _ => (pattern, format!("({text})[..]")),
            };
            Some(format!("if let [{pattern}] = {operator}{whole} {{ {} }}", g.body(since)))
        })
    }

    /// An array that `from_fn` fills again, from variables that may change afterwards.
    pub fn refilled(&mut self, _: &Type) -> Option<String> {
        let place = self.place(Access::Write, &|it| matches!(it, Type::Array(..)))?;
        let closure = self.by_index(place.ty.element()?);
        Some(format!("{} = std::array::from_fn({closure}); {}", place.text, self.statements(1)))
    }

    /// A statement that changes a list in place.
    pub fn list_statement(&mut self, _: &Type) -> Option<String> {
        self.scoped(|g| {
            let Place { base, ty, binding, .. } = g.sequence(Access::Write)?;
            g.scope.borrows.push((binding, Access::Write));
            let element = ty.element()?;
            let may_grow = !g.scope.context.is_conditional || g.chance(5);
            let call = match (g.rng.u32(..12), &ty) {
                (0..5, Type::List(_)) if may_grow => g.fill("push($e)", element),
                (5..7, Type::List(_)) if may_grow => g.fill("extend([$E, $e])", element),
                (7, Type::List(_)) if may_grow => format!("extend({})", g.chain_of(element).text),
                (0..3, Type::Array(_, length)) => {
                    let [a, b] = [(); 2].map(|()| g.index(binding, *length, false));
                    format!("swap({a}, {b})")
                }
                (3..5, Type::Array(..)) => g.fill("copy_from_slice(&$T)", &ty),
                (0..6, Type::Slice(_)) if element.is_number() && !base.contains('[') => {
                    let update = g.fill("+= $T", element);
                    return Some(format!("if {base}.len() > 0 {{ {base}[0] {update}; }}"));
                }
                (8, Type::Array(..) | Type::List(_)) if matches!(element, Type::Int(_)) => {
                    g.pick(&["sort()", "sort_unstable()"]).to_owned()
                }
                (8 | 9, _) if element.is_number() => match g.chance(60) {
                    true => format!("sort_by({})", g.comparator(element, true)),
                    false => format!("sort_unstable_by({})", g.comparator(element, false)),
                },
                (5 | 10, _) => g.fill("fill($e)", element),
                _ => "reverse()".to_owned(),
            };
            Some(format!("{base}.{call};"))
        })
    }
}
