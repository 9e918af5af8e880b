//! Expressions and statements.

use std::rc::Rc;

use ipopt_model::Number;
use syn::{BinOp, Block, Expr, ExprStruct, Lit, Local, Pat, RangeLimits, Stmt, UnOp};

use super::context::Target;
use super::kind::{Kind, Whole};
use super::value::Range;
use super::vector_methods::coordinate;
use super::{Interpreter, Outcome, Stop, Value, refuse};
use crate::rust::facts::Fact;

impl<'a> Interpreter<'a> {
    pub(super) fn dispatch(&mut self, expr: &'a Expr) -> Outcome<Value<'a>> {
        match expr {
            Expr::Lit(e) => self.literal(&e.lit),
            Expr::Path(e) => self.path_value(e),
            Expr::Paren(e) => self.eval(&e.expr),
            Expr::Group(e) => self.eval(&e.expr),
            Expr::Binary(e) if is_assignment(&e.op) => self.update(e),
            Expr::Binary(_) => self.chain(expr),
            Expr::Unary(e) => self.prefix(e),
            Expr::Cast(e) => self.read(&e.expr).and_then(|value| self.cast(value, &e.ty)),
            Expr::MethodCall(e) => self.method_call(e),
            Expr::Call(e) => self.call_expr(e),
            Expr::Closure(e) => Ok(self.closure(e)),
            Expr::Index(e) => self.index_expr(e),
            Expr::Field(e) => match (self.read(&e.base)?, coordinate(&e.member)) {
                (vector @ Value::List(_), Some(k)) => {
                    self.facts.note(expr, Fact::Coordinate);
                    self.element(&vector, Value::size(k))
                }
                (base, _) => self.field(base, &e.member),
            },
            Expr::Reference(e) if e.mutability.is_some() => self.borrow(&e.expr),
            Expr::Reference(e) => self.read(&e.expr),
            Expr::Assign(e) => self.assign(e),
            Expr::Array(e) => self.eval_all(&e.elems).map(Value::list),
            Expr::Tuple(e) => self.eval_all(&e.elems).map(Value::tuple),
            Expr::Repeat(e) => self.repeat(&e.expr, &e.len),
            Expr::Struct(e) => self.record(e),
            Expr::Range(e) => self.range(e),
            Expr::Block(e) if e.label.is_some() => {
                self.frame(Target::Block, e.label.as_ref(), |this| this.block(&e.block))
            }
            Expr::Block(e) => self.block(&e.block),
            Expr::Const(e) => self.block(&e.block),
            Expr::If(e) => self.scoped(|this| this.if_expr(e)),
            Expr::Let(e) => self.eval(&e.expr).and_then(|value| self.test_pattern(&e.pat, value)),
            Expr::Match(e) => self.eval(&e.expr).and_then(|value| self.arms(&value, &e.arms)),
            Expr::ForLoop(e) => self.for_loop(e),
            Expr::While(e) => self.while_loop(e.label.as_ref(), Some(&e.cond), &e.body),
            Expr::Loop(e) => self.while_loop(e.label.as_ref(), None, &e.body),
            Expr::Return(e) => self.leave(Target::Function, None, e.expr.as_deref()),
            Expr::Break(e) => self.leave(Target::Loop, e.label.as_ref(), e.expr.as_deref()),
            Expr::Continue(e) => self.leave(Target::Round, e.label.as_ref(), None),
            Expr::Macro(e) => self.macro_call(&e.mac),
            Expr::Unsafe(_) => refuse("`unsafe` code cannot be bounded; write it in safe Rust"),
            Expr::Try(e) => self.eval(&e.expr).and_then(|value| self.propagate(value)),
            _ => refuse("this kind of expression is not supported; write it with plain arithmetic"),
        }
    }

    pub(super) fn eval_all(
        &mut self,
        exprs: impl IntoIterator<Item = &'a Expr>,
    ) -> Outcome<Vec<Value<'a>>> {
        exprs.into_iter().map(|expr| self.eval(expr)).collect()
    }

    pub(super) fn literal(&mut self, lit: &'a Lit) -> Outcome<Value<'a>> {
        if let Some(&id) = self.literals.get(&std::ptr::from_ref(lit)) {
            return Ok(Value::Real(id));
        }
        let digits = match lit {
            Lit::Bool(lit) => return Ok(Value::Bool(lit.value)),
            _ if lit.suffix() == "f32" => return refuse("`f32` is not supported; write `f64`"),
            Lit::Float(lit) => lit.base10_digits(),
            Lit::Int(lit) if lit.suffix() == "f64" => lit.base10_digits(),
            Lit::Int(lit) => {
                let (value, kind) = (lit.base10_parse()?, Kind::named(lit.suffix()));
                return Ok(Value::Whole(Whole::new(value, kind)));
            }
            _ => return Ok(Value::Unusable("text has no place in an objective's value".into())),
        };
        let Some(number) = Number::decimal(digits) else { return refuse("this is not a number") };
        let id = self.graph.number(number);
        self.literals.insert(lit, id);
        Ok(Value::Real(id))
    }

    /// Binary operators. A long sum nests to the left, so that side is walked without recursion.
    fn chain(&mut self, expr: &'a Expr) -> Outcome<Value<'a>> {
        let (mut first, mut links) = (expr, Vec::new());
        while let Expr::Binary(link) = first {
            links.push((first, link));
            first = &link.left;
        }
        let mut value = self.read(first)?;
        for (site, link) in links.into_iter().rev() {
            value = self.at(site, |this| match link.op {
                BinOp::And(_) => {
                    this.branch(value, |this| this.read(&link.right), |_| Ok(Value::Bool(false)))
                }
                BinOp::Or(_) => {
                    this.branch(value, |_| Ok(Value::Bool(true)), |this| this.read(&link.right))
                }
                _ => this.read(&link.right).and_then(|right| this.operate(&link.op, value, right)),
            })?;
            self.note(site, &value);
        }
        Ok(value)
    }

    fn prefix(&mut self, expr: &'a syn::ExprUnary) -> Outcome<Value<'a>> {
        let value = self.read(&expr.expr)?;
        match expr.op {
            UnOp::Neg(_) => self.negate(value),
            UnOp::Not(_) => self.not(value),
            _ => Ok(value),
        }
    }

    pub(super) fn repeat(&mut self, item: &'a Expr, length: &'a Expr) -> Outcome<Value<'a>> {
        let (item, length) = (self.eval(item)?, self.known_size(length)?);
        self.spend(length)?;
        Ok(Value::list(vec![item; length]))
    }

    fn record(&mut self, expr: &'a ExprStruct) -> Outcome<Value<'a>> {
        if let Some(rest) = &expr.rest {
            return Err(Stop::error(rest, "`..` is not supported here; list every field"));
        }
        let values = self.eval_all(expr.fields.iter().map(|field| &field.expr))?;
        let mut fields: Vec<_> =
            expr.fields.iter().map(|field| &field.member).zip(values).collect();
        // Two structs of one type must keep their fields in one order to be merged.
        fields.sort_by_cached_key(|(member, _)| quote::quote!(#member).to_string());
        let (names, values) = fields.into_iter().unzip();
        Ok(Value::Record(Rc::new(names), Rc::new(values)))
    }

    pub(super) fn range(&mut self, expr: &'a syn::ExprRange) -> Outcome<Value<'a>> {
        let start = expr.start.as_ref().map(|start| self.read(start)).transpose()?;
        let end = expr.end.as_ref().map(|end| self.read(end)).transpose()?;
        let inclusive = matches!(expr.limits, RangeLimits::Closed(_));
        Ok(Value::Range(Rc::new(Range { start, end, inclusive })))
    }

    pub fn block(&mut self, block: &'a Block) -> Outcome<Value<'a>> {
        self.scoped(|this| {
            this.declare_items(block)?;
            let mut value = Value::unit();
            for statement in &block.stmts {
                value = match statement {
                    Stmt::Expr(expr, None) => this.eval(expr)?,
                    Stmt::Expr(expr, Some(_)) => this.eval(expr).map(|_| Value::unit())?,
                    Stmt::Local(local) => this.local(local).map_err(|stop| stop.at(&local.pat))?,
                    Stmt::Macro(call) => {
                        let value =
                            this.macro_call(&call.mac).map_err(|stop| stop.at(&call.mac))?;
                        if call.semi_token.is_some() { Value::unit() } else { value }
                    }
                    Stmt::Item(_) => value,
                };
            }
            Ok(value)
        })
    }

    fn local(&mut self, local: &'a Local) -> Outcome<Value<'a>> {
        let Some(init) = &local.init else {
            self.declare_unset(&local.pat)?;
            return Ok(Value::unit());
        };
        let (value, outer) = (self.eval(&init.expr)?, self.scope);
        let Some((_, otherwise)) = &init.diverge else {
            return self.bind(&local.pat, value).map(|_| Value::unit());
        };
        let matched = self.test_pattern(&local.pat, value)?;
        self.branch(
            matched,
            |_| Ok(Value::unit()),
            |this| this.within(outer, |it| it.eval(otherwise)),
        )
    }

    fn declare_unset(&mut self, pattern: &'a Pat) -> Outcome<()> {
        match pattern {
            Pat::Ident(name) => self.declare(Some(&name.ident), Value::Unset, true),
            Pat::Type(typed) => return self.declare_unset(&typed.pat),
            Pat::Tuple(all) => return all.elems.iter().try_for_each(|one| self.declare_unset(one)),
            _ => return refuse("give this `let` its value at once"),
        };
        Ok(())
    }
}

fn is_assignment(op: &BinOp) -> bool {
    use BinOp::*;
    matches!(op, AddAssign(_) | SubAssign(_) | MulAssign(_) | DivAssign(_) | RemAssign(_))
        || matches!(op, BitAndAssign(_) | BitOrAssign(_) | BitXorAssign(_))
        || matches!(op, ShlAssign(_) | ShrAssign(_))
}
