//! Closures, nested functions, helpers and constants, and calls of them.

use std::rc::Rc;

use super::iterators::Item;
use super::scope::{Access, Binding, Context, Origin, Scope};
use super::types::{UNIT, listed};
use super::{Generator, Risk, Type};
use crate::marks::mark;

#[derive(Clone, PartialEq)]
pub struct Signature {
    parameters: Vec<Item>,
    result: Type,
    /// Whether a call may panic or state a constraint.
    restricts: bool,
}

/// Generic and recursive functions of one or two reals, and a call of each.
const GENERIC: [(&str, &str); 6] = [
    (
        "fn NAME<T: Copy + std::ops::Mul<Output = T> + std::ops::Sub<Output = T>>(a: T, b: T) -> T \
         { a * b - a }",
        "NAME($R, $r) + NAME($p, 3i32) as f64",
    ),
    (
        "fn NAME<T: Copy + From<f64> + std::ops::Sub<Output = T>>(a: T) -> T { a - T::from(1.5) }",
        "NAME($R)",
    ),
    (
        "fn NAME<T: std::ops::Div<Output = T>>(a: T, b: T) -> T { a / b }",
        "NAME($R, $h) + NAME(7, $p) as f64",
    ),
    (
        "fn NAME<const M: usize>(a: [f64; M]) -> f64 { a[M - 1] - a[0] * M as f64 }",
        "NAME([$R, $r, $r])",
    ),
    (
        "fn NAME<T: PartialOrd>(a: T, b: T) -> T { if a < b { a } else { b } }",
        "NAME::<f64>($e, $e)",
    ),
    (
        "fn NAME(n: u32, a: f64) -> f64 \
         { if n == 0 { a } else { NAME(n - 1, a - 1.0) * 2.0 + a } }",
        "NAME($p, $e)",
    ),
];

impl Generator {
    /// The type of a variable that can be changed, so that a call can be given that variable.
    fn writable_type(&mut self) -> Type {
        let found = self.scope.usable(Access::Write).into_iter();
        let types: Vec<_> =
            found.map(|k| self.scope.bindings[k].ty.clone()).filter(Type::is_plain).collect();
        self.rng.choice(types).unwrap_or(Type::Real)
    }

    fn signature(&mut self, result: Option<&Type>) -> Signature {
        let parameter = |g: &mut Self| match g.rng.u32(..10) {
            0 => Item::Value(g.plain_type()).shared(),
            1 => Item::Mutable(g.writable_type()),
            2 if g.chance(60) => Item::Mutable(Type::Real),
            2 if g.chance(50) => Item::Mutable(Type::Slice(Box::new(Type::Real))),
            2 => Item::Value(Type::Slice(Box::new(Type::Real))).shared(),
            3..5 => Item::Value(g.plain_type()),
            _ => Item::Value(g.number_type()),
        };
        let parameters = match self.chance(20) {
            true => vec![Item::Value(Type::Real)],
            false => (0..self.rng.u32(..=2)).map(|_| parameter(self)).collect(),
        };
        let result = result.cloned().unwrap_or_else(|| match self.rng.u32(..10) {
            0..4 => Type::Real,
            4 if self.risk(Risk::Fallible).is_some() => self.wrapped_type(&Type::Real),
            5 => UNIT,
            _ => self.any_type(),
        });
        Signature { parameters, result, restricts: false }
    }

    /// The parameters and the rest of a function or a closure. It notes if the body restricts.
    fn definition(&mut self, signature: &mut Signature) -> (String, String) {
        let (since, restrictions) = (self.scope.bindings.len(), self.restrictions);
        let Signature { parameters, result, .. } = &*signature;
        // A body gets fuel of its own, but those inside it get none, so that generation ends.
        self.fuel += if self.scope.context.is_nested { 0 } else { 3 };
        let text = self.scoped(|g| {
            g.scope.context.is_nested = true;
            g.scope.forbid_exits();
            g.scope.context.returns = Some(result.clone()).filter(|it| *it != UNIT);
            g.scope.context.is_conditional = true;
            let head =
                listed(parameters.iter().map(|it| format!("{}: {it}", g.parameter(it, since))));
            let count = g.rng.usize(..=1) + usize::from(*result == UNIT);
            let mut body = g.statements(count);
            if g.chance(50) {
                body += &mark("", &g.assignment());
            }
            let tail = if *result == UNIT { g.observe(since) } else { g.loose(result) };
            (head, format!("-> {result} {{ {body} {tail} }}"))
        });
        signature.restricts = self.restrictions > restrictions;
        text
    }

    /// A parameter's pattern. A reference is at times declared `mut` itself.
    fn parameter(&mut self, item: &Item, since: usize) -> String {
        let pattern = self.pattern(item, since);
        let is_name = pattern.chars().all(char::is_alphanumeric);
        if is_name && self.chance(30) { format!("mut {pattern}") } else { pattern }
    }

    /// A closure without written types, as an argument.
    pub fn lambda(&mut self, parameters: &[Item], result: &Type) -> String {
        self.scoped(|g| {
            g.scope.forbid_exits();
            let since = g.scope.bindings.len();
            let head = listed(parameters.iter().map(|it| g.pattern(it, since)));
            format!("|{head}| {}", g.expr(result))
        })
    }

    pub fn closure(&mut self, _: &Type) -> Option<String> {
        self.region(|g| {
            let (mut signature, since) = (g.signature(None), g.scope.uses.len());
            let is_move = g.chance(30);
            let (head, rest) = g.scoped(|g| {
                // Only what is `Copy` may be moved in.
                let is_moved = |it: &Binding| {
                    it.origin != Origin::Item
                        && (it.stars > 0 || !it.ty.is_plain() || it.name.starts_with("self"))
                };
                g.scope.borrow_all(Access::Write, |it| is_move && is_moved(it));
                // The language refuses most changes to what has been moved in.
                if is_move && g.chance(85) {
                    g.scope.borrow_all(Access::Read, |_| true);
                }
                g.definition(&mut signature)
            });
            let writes = g.scope.uses[since..].iter().any(|it| it.1 == Access::Write);
            if !is_move {
                g.scope.hold(since);
            }
            let name = g.pick(&["g", "h"]);
            g.scope
                .declare(Binding::new(name, &Type::Function(Rc::new(signature))).writable(writes));
            let mutable = if writes { "mut" } else { "" };
            Some(format!(
                "let {mutable} {name} = {} |{head}| {rest};",
                if is_move { "move" } else { "" }
            ))
        })
    }

    /// The text of a function that sees only `visible` items.
    fn item(&mut self, name: &str, signature: &mut Signature, visible: Vec<Binding>) -> String {
        let Context { may_restrict, loops, is_nested, .. } = self.scope.context;
        let context = Context { may_restrict, loops, is_nested, ..Context::default() };
        let inner = Scope { bindings: visible, context, ..Scope::default() };
        let outer = std::mem::replace(&mut self.scope, inner);
        let (head, rest) = self.definition(signature);
        self.scope = outer;
        format!("fn {name}({head}) {rest}")
    }

    /// Puts an item beside the objective as a helper, or gives it back to be nested.
    fn place_item(&mut self, text: &str, is_helper: bool) -> String {
        if !is_helper {
            return text.to_owned();
        }
        self.items.push(mark("", &format!("#[helper] {text}")));
        String::new()
    }

    /// Declares a function, and gives what must stand in the body.
    fn declare_function(&mut self, result: Option<&Type>) -> (usize, String) {
        let (name, mut signature) = (self.unique("f"), self.signature(result));
        let is_helper = self.chance(50);
        let is_seen = |it: &&Binding| {
            let is_outside = || self.items.iter().any(|item| declares(item, &it.name));
            it.origin == Origin::Item && (!is_helper || is_outside())
        };
        let visible = self.scope.bindings.iter().filter(is_seen).cloned().collect();
        let text = self.item(&name, &mut signature, visible);
        let binding = Binding::new(&name, &Type::Function(Rc::new(signature))).of(Origin::Item);
        (self.scope.declare(binding), self.place_item(&text, is_helper))
    }

    pub fn function(&mut self, _: &Type) -> Option<String> {
        let (binding, text) = self.declare_function(None);
        Some(format!("{text} {}", self.call_and_keep(binding).unwrap_or_default()))
    }

    /// A call of a function that is made for it.
    pub fn call_new(&mut self, ty: &Type) -> Option<String> {
        self.scoped(|g| {
            let (binding, text) = g.declare_function(Some(ty));
            Some(format!("{{ {text} {} }}", g.call_binding(binding)?))
        })
    }

    /// A block that ends in a function, which hides an outer one from the block's start.
    pub fn shadowed_function(&mut self, _: &Type) -> Option<String> {
        let is_item = |it: &Binding| it.origin == Origin::Item;
        let k = self.callable(&|it, _| is_item(it))?;
        let Binding { name, ty: Type::Function(signature), .. } = self.scope.bindings[k].clone()
        else {
            return None;
        };
        self.scoped(|g| {
            let call = g.call_and_keep(k)?;
            let observed =
                g.observe(g.scope.bindings.len() - usize::from(signature.result != UNIT));
            g.scope.context.may_restrict = false;
            let item = g.item(&name, &mut (*signature).clone(), Vec::new());
            Some(format!("{{ {call} {observed} {item} }}"))
        })
    }

    pub fn constant(&mut self, _: &Type) -> Option<String> {
        let (name, element) = (self.unique("C"), self.number_type());
        let (ty, value) = match self.chance(30) {
            true => (element.array(3), self.fill("[$L, $L, $L]", &element)),
            false => (element.clone(), self.one_of(&["$L", "$L + $L"], &element)),
        };
        let text = format!("const {name}: {ty} = {value};");
        // Without `#[helper]`, a constant outside is run-time data.
        let is_data = self.chance(25);
        let is_known = !is_data && matches!(ty, Type::Int(_));
        self.scope.declare(Binding::new(&name, &ty).of(Origin::Item).known(is_known));
        if is_data {
            self.items.push(mark("", &text));
            return Some(String::new());
        }
        let is_helper = self.chance(50);
        Some(self.place_item(&text, is_helper))
    }

    pub fn generic_call(&mut self, ty: &Type) -> Option<String> {
        let (name, is_helper) = (self.unique("f"), self.chance(60));
        let (item, call) = if self.chance(25) {
            let closure = self.lambda(&[Item::Value(Type::Real)], ty);
            let item =
                "fn NAME(a: f64, mut f: impl FnMut(f64) -> f64) -> f64 { f(a) - 2.0 * f(1.0) }";
            (item, format!("{name}({}, {closure})", self.atom(ty)))
        } else {
            let (item, call) = self.pick(&GENERIC);
            (item, self.fill(&call.replace("NAME", &name), ty))
        };
        Some(format!("{{ {} {call} }}", self.place_item(&item.replace("NAME", &name), is_helper)))
    }

    fn callable(&mut self, test: &dyn Fn(&Binding, &Signature) -> bool) -> Option<usize> {
        let mut found = self.scope.usable(Access::Read);
        found.retain(|&k| {
            let binding = &self.scope.bindings[k];
            matches!(&binding.ty, Type::Function(signature) if test(binding, signature))
        });
        self.rng.choice(found)
    }

    /// A function in scope that can stand where a closure of this signature is wanted.
    pub fn function_name(&mut self, parameters: &[Item], result: &Type) -> Option<String> {
        if parameters == [Item::Value(Type::Real)] && *result == Type::Real && self.chance(10) {
            return Some(self.pick(&["f64::abs", "f64::floor"]).to_owned());
        }
        let fits =
            |it: &Signature| it.parameters == parameters && it.result == *result && !it.restricts;
        let k = self.callable(&|_, signature| fits(signature))?;
        let Binding { name, is_writable, .. } = self.scope.bindings[k].clone();
        let access = if is_writable { Access::Write } else { Access::Read };
        self.scope.usable(access).contains(&k).then_some(())?;
        self.scope.uses.push((k, access));
        Some(if is_writable { format!("&mut {name}") } else { format!("&{name}") })
    }

    pub fn call(&mut self, ty: &Type) -> Option<String> {
        let binding = self.callable(&|_, signature| signature.result == *ty)?;
        self.call_binding(binding)
    }

    pub fn call_statement(&mut self, _: &Type) -> Option<String> {
        let binding = self.callable(&|_, _| true)?;
        self.call_and_keep(binding)
    }

    /// A statement that calls a function, and names its result.
    pub fn call_and_keep(&mut self, binding: usize) -> Option<String> {
        let Type::Function(signature) = self.scope.bindings[binding].ty.clone() else {
            return None;
        };
        let call = self.call_binding(binding)?;
        if signature.result == UNIT {
            return Some(format!("{call};"));
        }
        let name = self.unique("v");
        self.scope.declare(Binding::new(&name, &signature.result));
        Some(format!("let {name} = {call};"))
    }

    fn call_binding(&mut self, k: usize) -> Option<String> {
        let Binding { name, ty, is_writable, .. } = self.scope.bindings[k].clone();
        let Type::Function(signature) = ty else { return None };
        let access = if is_writable { Access::Write } else { Access::Read };
        self.scope.usable(access).contains(&k).then_some(())?;
        if signature.restricts {
            self.restrict()?;
        }
        self.scope.uses.push((k, access));
        self.scoped(|g| {
            g.scope.borrows.push((k, access));
            let arguments = signature.parameters.iter().map(|it| g.argument(it));
            Some(format!("{name}({})", listed(arguments)))
        })
    }

    /// An argument, which stays borrowed if it is a reference.
    fn argument(&mut self, parameter: &Item) -> String {
        let (access, operator, ty) = match parameter {
            Item::Mutable(ty) => (Access::Write, "&mut ", ty),
            Item::Shared(inner) => (Access::Read, "&", &inner.value_type()),
            other => return self.loose(&other.value_type()),
        };
        let fits =
            |it: &Type| it == ty || matches!(ty, Type::Slice(_)) && it.element() == ty.element();
        let Some(place) = self.place(access, &fits) else {
            let ty = if let Type::Slice(element) = ty { &element.array(2) } else { ty };
            return format!(
                "{operator}{}",
                super::expression::atom(format!("{{ {} }}", self.expr(ty)))
            );
        };
        self.scope.borrows.push((place.binding, access));
        // A reference can be passed on as it is.
        match place.text.strip_prefix('*') {
            Some(reference) if self.chance(70) => reference.to_owned(),
            _ => format!("{operator}{}", place.text),
        }
    }
}

/// Whether an item beside the objective has this name.
fn declares(item: &str, name: &str) -> bool {
    let item = crate::marks::unmarked(item);
    let mut words = item.trim_start_matches("#[helper] ").split([' ', '(', ':']);
    words.nth(1) == Some(name)
}
