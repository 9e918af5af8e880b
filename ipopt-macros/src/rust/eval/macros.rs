//! Macro calls in the body: `subject_to!`, `vec!`, assertions and printing.

use ipopt_interval::program::{Binary, Relation};
use ipopt_model::constraint_name;
use quote::quote;
use syn::parse::ParseStream;
use syn::{BinOp, Expr, Macro, Pat, Token};

use super::operator::Comparison;
use super::stop::reached;
use super::{Interpreter, Outcome, Stop, Value, refuse};
use crate::rust::syntax::segment;

/// The macros that have no part in a function's value.
#[rustfmt::skip]
pub const IGNORED_MACROS: [&str; 7] = [
    "print", "println", "eprint", "eprintln", "debug_assert", "debug_assert_eq", "debug_assert_ne",
];

impl<'a> Interpreter<'a> {
    pub(super) fn macro_call(&mut self, call: &'a Macro) -> Outcome<Value<'a>> {
        let name = segment(&call.path, 0);
        match name.as_str() {
            name if IGNORED_MACROS.contains(&name) => {
                return self.ignore_arguments(call).map(|()| Value::unit());
            }
            "panic" | "unreachable" | "todo" | "unimplemented" => {
                return self.panic(&format!("the function reaches `{name}!`"));
            }
            "subject_to" | "vec" | "dbg" | "matches" | "assert" | "assert_eq" | "assert_ne" => {}
            _ => {
                return refuse(format!(
                    "the macro cannot see what `{name}!` expands to; write it out, or make it a \
                     function marked `#[ipopt_core::helper]`"
                ));
            }
        }
        let is_repeat = || call.tokens.clone().into_iter().any(|it| it.to_string() == ";");
        let holds = match (name.as_str(), self.arguments(call)?) {
            ("subject_to", all @ [_, ..]) => {
                let constrain = |this: &mut Self| all.iter().try_for_each(|it| this.constrain(it));
                let stated = self.without_effects(IN_CONSTRAINT, constrain);
                self.constraint_names.resize(self.constraints.len(), name_of(call));
                return stated.map(|()| Value::unit());
            }
            ("vec", [item, length]) if is_repeat() => return self.repeat(item, length),
            ("vec", items) => return self.eval_all(items).map(Value::list),
            ("dbg" | "matches", [value]) => return self.eval(value),
            ("assert", [condition, ..]) => self.read(condition)?,
            ("assert_eq" | "assert_ne", [a, b, ..]) => {
                let (a, b) = (self.read(a)?, self.read(b)?);
                let equal = self.compare(Comparison::Equal, a, b)?;
                if name == "assert_eq" { equal } else { self.not(equal)? }
            }
            ("subject_to", _) => {
                return refuse("write a constraint, as in `subject_to!(x + y <= 1.0)`");
            }
            _ => return refuse(format!("`{name}!` takes other arguments")),
        };
        self.assert(holds, &format!("`{name}!({})` fails", call.tokens)).map(|()| Value::unit())
    }

    fn ignore_arguments(&mut self, call: &'a Macro) -> Outcome<()> {
        self.arguments(call).unwrap_or_default().iter().try_for_each(|argument| match argument {
            // This names an argument of the format.
            Expr::Assign(named) => self.ignore(&named.right),
            _ => self.ignore(argument),
        })
    }

    fn arguments(&mut self, call: &'a Macro) -> Outcome<&'a [Expr]> {
        if let Some(known) = self.macro_arguments.get(&std::ptr::from_ref(call)) {
            return Ok(known);
        }
        let parsed = macro_arguments(call);
        let parsed = parsed.map_err(|error| match error.to_string().contains("chained") {
            true => syn::Error::new(error.span(), "write `a <= x && x <= b` for two bounds"),
            false => error,
        })?;
        let all = &*self.arena.alloc_extend(parsed);
        self.macro_arguments.insert(call, all);
        Ok(all)
    }

    fn constrain(&mut self, expr: &'a Expr) -> Outcome<()> {
        self.at(expr, |this| match expr {
            Expr::Paren(inner) => this.constrain(&inner.expr),
            Expr::Group(inner) => this.constrain(&inner.expr),
            Expr::Binary(both) if matches!(both.op, BinOp::And(_)) => {
                this.constrain(&both.left).and_then(|()| this.constrain(&both.right))
            }
            Expr::Binary(sides) => {
                let (relation, strict) = match sides.op {
                    BinOp::Le(_) => (Relation::AtMost, false),
                    BinOp::Lt(_) => (Relation::AtMost, true),
                    BinOp::Ge(_) => (Relation::AtLeast, false),
                    BinOp::Gt(_) => (Relation::AtLeast, true),
                    BinOp::Eq(_) => (Relation::Equal, false),
                    _ => return Err(Stop::error(sides.op, NOT_A_CONSTRAINT)),
                };
                let (a, b) = (this.read(&sides.left)?, this.read(&sides.right)?);
                let b = match strict {
                    true => this.tighten(&a, b, relation).map_err(|stop| stop.at(sides.op))?,
                    false => b,
                };
                this.relate(a, relation, b)
            }
            Expr::MethodCall(call) if call.method == "contains" && call.args.len() == 1 => {
                let Value::Range(range) = this.read(&call.receiver)? else {
                    return refuse(NOT_A_CONSTRAINT);
                };
                let value = this.read(&call.args[0])?;
                if let Some(start) = range.start.clone() {
                    this.relate(value.clone(), Relation::AtLeast, start)?;
                }
                let Some(mut end) = range.end.clone() else { return Ok(()) };
                if !range.inclusive {
                    end = this.tighten(&value, end, Relation::AtMost)?;
                }
                this.relate(value, Relation::AtMost, end)
            }
            Expr::Assign(sides) => Err(Stop::error(sides.eq_token, "write `==` for an equality")),
            _ => refuse(NOT_A_CONSTRAINT),
        })
    }

    /// The bound that says of whole numbers what a strict inequality with `bound` says.
    fn tighten(
        &mut self,
        value: &Value<'a>,
        bound: Value<'a>,
        relation: Relation,
    ) -> Outcome<Value<'a>> {
        if !self.scalar(value.clone())?.is_whole() && !self.scalar(bound.clone())?.is_whole() {
            return refuse(
                "a strict inequality may have no optimum; include the bound with `<=`, `>=` or \
                 `..=`, and add a margin if you need one",
            );
        }
        self.offset(bound, if relation == Relation::AtMost { -1 } else { 1 })
    }

    fn relate(&mut self, a: Value<'a>, relation: Relation, b: Value<'a>) -> Outcome<()> {
        let (lesser, greater) = if relation == Relation::AtMost { (&a, &b) } else { (&b, &a) };
        let is_open = matches!(lesser, Value::Infinite { negative: true })
            || matches!(greater, Value::Infinite { negative: false });
        if is_open && relation != Relation::Equal {
            return Ok(());
        }
        let mut difference = self.difference(a, b)?;
        self.graph.note_drift(difference);
        if let Some(path) = self.path.node {
            let zero = self.graph.whole(0);
            difference = self.graph.select(path, difference, zero);
        }
        self.constraints.push((difference, relation));
        self.spend(1)
    }

    /// Panics where `holds` is false.
    pub(super) fn assert(&mut self, holds: Value<'a>, message: &str) -> Outcome<()> {
        if matches!(holds, Value::Bool(_)) {
            return self.branch(holds, |_| Ok(Value::unit()), |it| it.panic(message)).map(drop);
        }
        let (entry, fails) = (self.path.clone(), self.not(holds)?);
        self.narrow_path(&fails)?;
        let outcome = reached(self.panic(message));
        self.set_path(entry);
        outcome.map(drop)
    }

    /// Needs the data to be such that `holds`, where Rust would go on without. A branch on a
    /// variable is no excuse: a hole in the domain there would change the problem.
    pub(super) fn demand(&mut self, holds: Value<'a>, message: &str) -> Outcome<()> {
        let fails = self.not(holds)?;
        match (&fails, self.narrowed_test(&fails)) {
            (Value::Bool(false), _) => {}
            (Value::Test(_), Some(test)) => self.plan.forbid(test, message.to_owned()),
            _ => return refuse(message),
        }
        Ok(())
    }

    /// A panic: a compile error if it is certain, an error of the data if that decides, and else a
    /// hole in the function's domain.
    pub(super) fn panic(&mut self, message: &str) -> Outcome<Value<'a>> {
        match (&self.path.truth, self.path.node) {
            (&Value::Test(test), _) => self.plan.forbid(test, message.to_owned()),
            (_, Some(path)) => self.unconditionally(|this| {
                let zero = this.graph.whole(0);
                let negative = this.graph.binary(Binary::Sub, zero, path);
                this.require_natural(negative);
            }),
            (_, None) => return refuse(format!("this always panics: {message}")),
        }
        Err(Stop::Left)
    }
}

/// The text of a call of `subject_to!`, and its line.
fn name_of(call: &Macro) -> String {
    let brackets = call.delimiter.span().join();
    let written =
        brackets.source_text().and_then(|it| Some(it.get(1..it.len().checked_sub(1)?)?.to_owned()));
    let line = if proc_macro::is_available() { brackets.unwrap().line() } else { 0 };
    constraint_name(&written.unwrap_or_else(|| call.tokens.to_string()), line)
}

/// The expressions between the brackets of a macro call.
pub fn macro_arguments(call: &Macro) -> syn::Result<Vec<Expr>> {
    call.parse_body_with(|input: ParseStream| {
        if segment(&call.path, 0) == "matches" {
            return as_match(input).map(|expr| vec![expr]);
        }
        let mut all = Vec::new();
        while !input.is_empty() {
            all.push(input.parse()?);
            if !input.is_empty() && input.parse::<Option<Token![;]>>()?.is_none() {
                input.parse::<Token![,]>()?;
            }
        }
        Ok(all)
    })
}

/// The `match` that the arguments of `matches!` stand for.
fn as_match(input: ParseStream) -> syn::Result<Expr> {
    let (value, _): (Expr, Token![,]) = (input.parse()?, input.parse()?);
    let pattern = Pat::parse_multi_with_leading_vert(input)?;
    let guard = input
        .parse::<Option<Token![if]>>()?
        .map(|_| input.parse::<Expr>())
        .transpose()?
        .into_iter();
    input.parse::<Option<Token![,]>>()?;
    syn::parse2(quote!(match (#value) { #pattern #(if #guard)* => true, _ => false }))
}

const IN_CONSTRAINT: &str = "this constraint changes a variable, which a direct call of the function \
                             would not; compute its sides with `let` first";

const NOT_A_CONSTRAINT: &str = "a constraint compares two numbers with `<=`, `>=` or `==`; put it \
                                under `if` to make it conditional";
