//! Statements: bindings, assignments, constraints and assertions.

use super::Rule::{self, Code};
use super::expression::atom;
use super::scope::{Access, Binding};
use super::types::UNIT;
use super::{Generator, Risk, Type};
use crate::marks::{mark, unmarked};

const STATEMENT: &[Rule] = &[
    Code(20, |g, _| Some(g.declaration())),
    Code(3, Generator::inferred_declaration),
    Code(1, Generator::late_declaration),
    Code(4, Generator::known_declaration),
    Code(16, |g, _| Some(g.assignment())),
    Code(2, Generator::parallel_assignment),
    Code(8, Generator::if_else),
    Code(3, Generator::match_value),
    Code(2, |g, _| Some(g.on_wrapped(|g| g.block(&UNIT)))),
    Code(1, |g, ty| Some(g.block(ty))),
    Code(1, |g, ty| Some(g.labelled_block(ty)? + ";")),
    Code(14, Generator::for_loop),
    Code(3, Generator::while_loop),
    Code(2, Generator::delayed),
    Code(2, Generator::option_statement),
    Code(2, Generator::let_else),
    Code(2, Generator::slice_match),
    Code(2, Generator::refilled),
    Code(4, Generator::exit),
    Code(14, |g, ty| (!g.scope.context.targets.is_empty()).then(|| g.exit(ty))?),
    Code(11, Generator::borrow),
    Code(3, Generator::reseated),
    Code(3, Generator::swap),
    Code(8, Generator::list_statement),
    Code(7, Generator::closure),
    Code(5, Generator::function),
    Code(2, Generator::constant),
    Code(1, Generator::shadowed_function),
    Code(8, Generator::call_statement),
    Code(3, Generator::constraint),
    Code(2, Generator::assertion),
    Code(2, Generator::print),
];

impl Generator {
    pub fn statements(&mut self, count: usize) -> String {
        let statement = |_| {
            let text =
                if self.spend() { self.apply(&[STATEMENT], &UNIT) } else { self.assignment() };
            mark("", &text) + " "
        };
        (0..count).map(statement).collect()
    }

    /// A statement that adds the names declared since `since` to an older variable.
    pub fn observe(&mut self, since: usize) -> String {
        let Some(digest) = self.digest_since(since, |ty| *ty != Type::Rounded) else {
            return String::new();
        };
        let mut sinks = self.scope.usable(Access::Write);
        sinks.retain(|&k| k < since && self.scope.bindings[k].ty == Type::Real);
        match self.rng.choice(sinks) {
            Some(k) => mark("", &format!("{} += {digest};", self.whole(k, Access::Write).text)),
            None => String::new(),
        }
    }

    fn declaration(&mut self) -> String {
        let ty = self.any_type();
        let (annotation, value) = match self.chance(40) {
            true => (format!(": {ty}"), self.loose(&ty)),
            false => (String::new(), self.expr(&ty)),
        };
        let pattern = self.destructure(&ty, None, self.scope.bindings.len());
        format!("let {pattern}{annotation} = {value};")
    }

    /// A variable that gets its value in the branches of an `if`.
    fn late_declaration(&mut self, _: &Type) -> Option<String> {
        let (ty, name) = (self.plain_type(), self.unique("m"));
        let form = format!("let {name}: $N; if $b {{ {name} = $e; }} else {{ {name} = $e; }}");
        let text = self.branch(|g| g.fill(&form, &ty));
        self.scope.declare(Binding::new(&name, &ty));
        Some(text)
    }

    /// A variable whose type only a later statement shows.
    fn inferred_declaration(&mut self, _: &Type) -> Option<String> {
        let (ty, name) = (self.number_type(), self.unique("m"));
        let start = self.literal(&ty);
        let update = self.one_of(&["+= $T", "*= $T", "= $T"], &ty);
        self.scope.declare(Binding::new(&name, &ty).writable(true));
        Some(format!("let mut {name} = {start}; {name} {update}; let _: {ty} = {name};"))
    }

    fn known_declaration(&mut self, _: &Type) -> Option<String> {
        let (ty, name) = (self.integer_type(), self.local_name(self.scope.bindings.len()));
        let forms = [
            format!("let {name} = $K;"),
            format!("let {name}: $N = $L;"),
            format!(
                "let mut {name} = $K; {name} {} $p;",
                self.pick(&["<<=", ">>=", "|=", "^=", "&="])
            ),
            format!("let {name} = $L; let _ = $K.min({name});"),
        ];
        // The last form must not read an older variable of the same name.
        let text = self.scoped(|g| {
            g.scope.borrow_all(Access::Write, |it| it.name == name);
            g.one_of(&forms.each_ref().map(String::as_str), &ty)
        });
        self.scope.declare(Binding::new(&name, &ty).known(true));
        Some(text)
    }

    /// An assignment, or a declaration if nothing can be assigned.
    pub fn assignment(&mut self) -> String {
        let is_conditional = self.scope.context.is_conditional;
        let test = |ty: &Type| match ty {
            Type::List(_) => !is_conditional,
            _ => !matches!(ty, Type::Slice(_) | Type::Function(_)),
        };
        let Some(place) = self.place(Access::Write, &test) else {
            return self.scoped(|g| g.fill("let _ = $E;", &Type::Real));
        };
        // A place with an index is not repeated, as the index may have effects.
        let own = if place.text.contains('[') { "$T".to_owned() } else { atom(place.text.clone()) };
        let (least, most) = (format!("= {own}.min($R)"), format!("= {own}.max($R)"));
        let forms: &[_] = match place.ty {
            Type::Real => &[
                "= $e", "= $e", "+= $t", "+= $T", "+= $T", "-= $t", "*= $t", "/= $h", &least, &most,
            ],
            Type::Int(_) => &["= $e", "+= $t", "+= $t", "*= $t", "/= $p", "%= $p"],
            Type::Rounded => &["= $E", "+= $E"],
            Type::Extended => &["= $E", &least, &least],
            _ => &["= $e"],
        };
        format!("{} {};", place.text, self.one_of(forms, &place.ty))
    }

    fn parallel_assignment(&mut self, _: &Type) -> Option<String> {
        let first = self.place(Access::Write, &Type::is_plain)?;
        let second = self.place(Access::Write, &Type::is_plain)?;
        let (a, b) = (self.loose(&first.ty), self.loose(&second.ty));
        Some(format!("({}, {}) = ({a}, {b});", first.text, second.text))
    }

    /// Makes the arguments of a macro that one of the two readings ignores.
    fn ignored(&mut self, has_effects: bool, forms: &[&str], ty: &Type) -> String {
        self.scoped(|g| {
            g.scope.context.may_restrict = false;
            match has_effects {
                true => g.scope.forbid_exits(),
                false => g.scope.forbid_effects(),
            }
            g.one_of(forms, ty)
        })
    }

    fn constraint(&mut self, _: &Type) -> Option<String> {
        self.restrict()?;
        let ty = self.number_type();
        let forms = [
            "$T <= $t",
            "$T >= $t",
            "$T <= $t && $R >= -2.0",
            "$T == $t",
            "(-1.0..=2.0).contains(&$R)",
            "$T < $t",
            "$T > $t",
        ];
        let has_effects = self.dares(10, Risk::MacroEffect);
        let holds = self.ignored(has_effects, &forms[..if ty == Type::Real { 5 } else { 7 }], &ty);
        // With effects, the note's copy would change what Rust computes.
        if has_effects {
            return Some(format!("subject_to!({{ let _ = {holds}; 0.0 }} <= 1.0);"));
        }
        // The two copies must stay the same when the program is shrunk.
        let holds = unmarked(&holds);
        Some(format!("subject_to!({holds}); debug_assert!(ipopt_differential::note({holds}));"))
    }

    fn assertion(&mut self, _: &Type) -> Option<String> {
        self.restrict()?;
        let forms = [
            "assert!($R > -2.0);",
            "assert!($B || $B, \"out of range\");",
            "assert_ne!($R, $L);",
            "if $R > 2.0 { panic!(\"too large\") }",
            "if $B && $B { unreachable!() }",
        ];
        Some(self.one_of(&forms, &UNIT))
    }

    fn print(&mut self, _: &Type) -> Option<String> {
        let forms =
            ["println!(\"{}\", $R);", "eprint!(\"{:?}\", $B);", "debug_assert!($B || true);"];
        let has_effects = self.dares(20, Risk::MacroEffect);
        Some(self.ignored(has_effects, &forms, &UNIT))
    }
}
