//! `Option` and `Result`.

use super::Rule::{self, Code};
use super::iterators::Item;
use super::{Generator, Risk, Type};

pub const OPTION: &[Rule] = &[
    Code(20, |g, ty| Some(g.construct(ty))),
    Code(45, |g, ty| g.searched(payload(ty))),
    Code(20, |g, ty| g.list_option(payload(ty))),
    Code(25, Generator::adapted),
    Code(20, |g, ty| {
        g.risk(Risk::Fallible)?;
        Some(g.fill("if $b { Some($E) } else { None }", payload(ty)))
    }),
    Code(3, |g, ty| {
        g.risk(Risk::Fallible)?;
        Some(format!("{}.ok()", g.atom(&Type::Result(Box::new(payload(ty).clone())))))
    }),
];

pub const RESULT: &[Rule] = &[
    Code(15, |g, ty| Some(g.construct(ty))),
    Code(25, Generator::adapted),
    Code(40, |g, ty| {
        Some(g.fill("if $b { Err(\"no\") } else { Ok::<$N, &str>($e) }", payload(ty)))
    }),
    Code(25, |g, ty| Some(g.fill("$T.ok_or(\"none\")", &payload(ty).option()))),
];

fn payload(ty: &Type) -> &Type {
    match ty {
        Type::Option(inner) | Type::Result(inner) => inner,
        _ => unreachable!("`{ty}` wraps nothing"),
    }
}

/// The name of the variant that holds a value.
pub fn wrapper(ty: &Type) -> &'static str {
    if matches!(ty, Type::Result(_)) { "Ok" } else { "Some" }
}

/// An option or a result, as `ty` is, of another payload.
fn rewrapped(ty: &Type, inner: &Type) -> Type {
    match ty {
        Type::Result(_) => Type::Result(Box::new(inner.clone())),
        _ => inner.option(),
    }
}

impl Generator {
    /// An option, or at times a result.
    pub fn wrapped_type(&mut self, inner: &Type) -> Type {
        match self.dares(15, Risk::Fallible) {
            true => Type::Result(Box::new(inner.clone())),
            false => inner.option(),
        }
    }

    /// `map`, `and_then` or `filter`.
    fn adapted(&mut self, ty: &Type) -> Option<String> {
        let is_filter = matches!(ty, Type::Option(_)) && self.chance(30);
        let from = if is_filter { payload(ty).clone() } else { self.number_type() };
        let (receiver, item) = (self.atom(&rewrapped(ty, &from)), Item::Value(from));
        let (method, item, result) = match is_filter {
            true => ("filter", item.shared(), &Type::Bool),
            false if self.chance(60) => ("map", item, payload(ty)),
            false => ("and_then", item, ty),
        };
        Some(format!("{receiver}.{method}({})", self.branch(|g| g.lambda(&[item], result))))
    }

    /// The value inside an option or a result, or something in its stead.
    pub fn unwrapped(&mut self, ty: &Type) -> Option<String> {
        if !ty.is_plain() {
            return None;
        }
        if self.chance(60) {
            let wrapped = self.wrapped_type(ty);
            let receiver = self.atom(&wrapped);
            let form = match self.chance(12) && self.restrict().is_some() {
                true => self.pick(&["unwrap()", "expect(\"present\")"]),
                false => "unwrap_or($e)",
            };
            return Some(format!("{receiver}.{}", self.fill(form, ty)));
        }
        Some(self.on_wrapped(|g| g.block(ty)))
    }

    /// `if let` or `match` on an option or a result. `arm` makes a block.
    pub fn on_wrapped(&mut self, arm: impl Fn(&mut Self) -> String) -> String {
        let inner = self.number_type();
        let wrapped = self.wrapped_type(&inner);
        let value = self.atom(&wrapped);
        let (pattern, present) = self.branch(|g| {
            let pattern = g.pattern(&Item::Value(inner), g.scope.bindings.len());
            (format!("{}({pattern})", wrapper(&wrapped)), arm(g))
        });
        let absent = self.branch(&arm);
        let other = if wrapper(&wrapped) == "Ok" { "Err(_)" } else { "None" };
        match self.rng.u32(..4) {
            0 => format!("match {value} {{ {other} => {absent}, {pattern} => {present} }}"),
            1 => format!("match {value} {{ {pattern} => {present}, _ => {absent} }}"),
            _ => format!("if let {pattern} = {value} {present} else {absent}"),
        }
    }

    /// A `map` that is called for its effects.
    pub fn option_statement(&mut self, _: &Type) -> Option<String> {
        let inner = self.number_type();
        let (receiver, since) = (self.atom(&inner.option()), self.scope.bindings.len());
        self.branch(|g| {
            g.scope.forbid_exits();
            let pattern = g.pattern(&Item::Value(inner), since);
            Some(format!("{receiver}.map(|{pattern}| {{ {} }});", g.body(since)))
        })
    }

    pub fn let_else(&mut self, _: &Type) -> Option<String> {
        let (jump, inner) = (self.jump()?, self.number_type());
        let value = self.atom(&inner.option());
        let pattern = self.pattern(&Item::Value(inner), self.scope.bindings.len());
        self.scope.context.is_conditional = true;
        Some(format!("let Some({pattern}) = {value} else {{ {jump} }};"))
    }

    pub fn is_present(&mut self, _: &Type) -> Option<String> {
        let ty = self.number_type().option();
        Some(self.one_of(&["$T.is_some()", "$T.is_none()"], &ty))
    }

    pub fn question_mark(&mut self, ty: &Type) -> Option<String> {
        let returns = self.scope.context.returns.clone().filter(|_| ty.is_plain())?;
        matches!(returns, Type::Option(_) | Type::Result(_)).then_some(())?;
        self.risk(Risk::Fallible)?;
        Some(self.fill("$T?", &rewrapped(&returns, ty)))
    }
}
