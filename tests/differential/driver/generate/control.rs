//! Blocks, branches, loops and early exits.

use super::scope::{Binding, Target};
use super::types::UNIT;
use super::{Generator, Type};
use crate::marks::mark;

/// How deep loops may nest: variety against the size of the unrolled tape.
const MAX_LOOPS: u32 = 2;

impl Generator {
    /// A block that gives a value, or only has effects if the type is [`UNIT`].
    pub fn block(&mut self, ty: &Type) -> String {
        self.scoped(|g| {
            let since = g.scope.bindings.len();
            if *ty == UNIT {
                return format!("{{ {} }}", g.body(since));
            }
            let count = if g.fuel == 0 { 0 } else { g.rng.usize(..=2) };
            format!("{{ {} {} }}", g.statements(count), g.expr(ty))
        })
    }

    /// Statements, and one more that lets the names declared since `since` affect the result.
    pub fn body(&mut self, since: usize) -> String {
        let count = self.rng.usize(1..=2);
        self.statements(count) + &self.observe(since)
    }

    /// A block for a branch, which mostly has no statements if it gives a value.
    fn arm(&mut self, ty: &Type) -> String {
        self.branch(
            |g| if *ty == UNIT || g.chance(30) { g.block(ty) } else { g.fill("{ $E }", ty) },
        )
    }

    pub fn if_else(&mut self, ty: &Type) -> Option<String> {
        let head = format!("if {} {}", self.expr(&Type::Bool), self.arm(ty));
        Some(match self.rng.u32(..10) {
            0 => format!("{head} else {}", self.branch(|g| g.if_else(ty))?),
            1..6 if *ty == UNIT => head,
            _ => format!("{head} else {}", self.arm(ty)),
        })
    }

    pub fn match_value(&mut self, ty: &Type) -> Option<String> {
        let matched = self.matched_type();
        let value = self.atom(&matched);
        let arm = |g: &mut Self| format!("{} => {},", g.guarded_pattern(&matched), g.arm(ty));
        let arms: String = (0..self.rng.u32(1..=2)).map(|_| mark("", &self.branch(arm))).collect();
        Some(format!("match {value} {{ {arms} _ => {} }}", self.arm(ty)))
    }

    pub fn matches(&mut self, _: &Type) -> Option<String> {
        let ty = self.matched_type();
        Some(format!("matches!({}, {})", self.expr(&ty), self.branch(|g| g.guarded_pattern(&ty))))
    }

    /// Declares a loop or a block that may be left, and gives its label.
    fn target(&mut self, is_loop: bool, value: Option<&Type>) -> String {
        // A label may shadow another, but the value that it takes must then be unambiguous.
        let label = match value {
            None if is_loop && self.chance(40) => return self.push_target("", is_loop, value),
            None => self.pick(&["'a", "'b"]).to_owned(),
            Some(_) => self.unique("'v"),
        };
        self.push_target(&label, is_loop, value) + ":"
    }

    fn push_target(&mut self, label: &str, is_loop: bool, value: Option<&Type>) -> String {
        let context = &mut self.scope.context;
        context.targets.retain(|it| it.label != label);
        context.targets.push(Target { label: label.to_owned(), is_loop, value: value.cloned() });
        context.loops += u32::from(is_loop);
        label.to_owned()
    }

    pub fn labelled_block(&mut self, ty: &Type) -> Option<String> {
        self.scoped(|g| {
            let label = g.target(false, Some(ty).filter(|it| **it != UNIT));
            let (before, exit) = (g.statements(1), g.exit(ty)?);
            Some(format!("({label} {{ {before} {} {} }})", mark("", &exit), g.arm(ty)))
        })
    }

    /// `return`, `break` or `continue`.
    pub fn jump(&mut self) -> Option<String> {
        let context = self.scope.context.clone();
        let last = context.targets.len().saturating_sub(1);
        let is_open = |&k: &usize| k == last || !context.targets[k].label.is_empty();
        let open: Vec<_> = (0..context.targets.len()).filter(is_open).collect();
        if open.is_empty() || self.chance(15) && context.returns.is_some() {
            let returns = context.returns?;
            return Some(self.branch(|g| g.fill("return $e", &returns)));
        }
        let k = self.pick(&open);
        let Target { label, is_loop, value } = &context.targets[k];
        let label = if k == last && *is_loop && self.chance(60) { "" } else { label };
        Some(match value {
            _ if *is_loop && self.chance(45) => format!("continue {label}"),
            Some(ty) => format!("break {label} ({})", self.branch(|g| g.expr(ty))),
            None => format!("break {label}"),
        })
    }

    /// A jump under a condition.
    pub fn exit(&mut self, _: &Type) -> Option<String> {
        let jump = self.jump()?;
        let before = if self.chance(25) { self.branch(Self::assignment) } else { String::new() };
        let text = format!("if {} {{ {} {jump}; }}", self.expr(&Type::Bool), mark("", &before));
        self.scope.context.is_conditional = true;
        Some(text)
    }

    pub fn for_loop(&mut self, _: &Type) -> Option<String> {
        (self.scope.context.loops < MAX_LOOPS).then_some(())?;
        self.scoped(|g| {
            let (chain, since) = (g.chain(true), g.scope.bindings.len());
            let pattern = g.pattern(&chain.item, since);
            g.scope.context.is_conditional |= chain.is_data || !chain.is_exact;
            if g.chance(12) {
                g.scope.forbid_exits();
                g.scope.context.loops += 1;
                return Some(format!(
                    "{}.for_each(|{pattern}| {{ {} }});",
                    chain.text,
                    g.body(since)
                ));
            }
            let (label, source) = (g.target(true, None), chain.short.unwrap_or(chain.text));
            Some(format!("{label} for {pattern} in {source} {{ {} }}", g.body(since)))
        })
    }

    /// Declares a counter that the loop's body can read but not change.
    fn counter(&mut self) -> (String, String) {
        let (name, ty) = (self.unique("k"), self.integer_type());
        self.scope.declare(Binding::new(&name, &ty).known(true));
        (format!("let mut {name}: {ty} = 0;"), name)
    }

    pub fn while_loop(&mut self, _: &Type) -> Option<String> {
        (self.scope.context.loops < MAX_LOOPS).then_some(())?;
        self.scoped(|g| {
            let ((start, k), since) = (g.counter(), g.scope.bindings.len());
            let condition = g.scoped(|g| {
                g.scope.forbid_exits();
                g.one_of(&[&format!("{k} < $p"), &format!("{k} < 3 && $B")], &UNIT)
            });
            g.scope.context.is_conditional = true;
            let (label, body) = (g.target(true, None), g.body(since));
            Some(format!("{{ {start} {label} while {condition} {{ {k} += 1; {body} }} }}"))
        })
    }

    pub fn loop_value(&mut self, ty: &Type) -> Option<String> {
        (self.scope.context.loops < MAX_LOOPS).then_some(())?;
        self.scoped(|g| {
            let (start, k) = g.counter();
            let value = g.pure(|g| g.atom(ty));
            g.scope.context.is_conditional = true;
            let (label, body) = (g.target(true, Some(ty)), g.body(g.scope.bindings.len()));
            let head = format!("{k} += 1; if {k} > {} {{ break {value}; }}", g.rng.u32(1..=3));
            Some(format!("{{ {start} {label} loop {{ {head} {body} }} }}"))
        })
    }
}
