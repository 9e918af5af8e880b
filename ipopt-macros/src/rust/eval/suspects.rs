//! Judges by its spelling whether an expression that cannot be run might change a variable.

use syn::visit_mut::{self, VisitMut};
use syn::{BinOp, Expr, Ident, Macro, PatIdent};

use super::macros::macro_arguments;
use super::mutation::MUTATING;
use super::{Interpreter, Value};

/// The standard methods that change their receiver, beside those that the interpreter knows and those
/// whose names end in `_mut` or `_assign`.
#[rustfmt::skip]
const ALSO_MUTATING: [&str; 27] = [
    "append", "by_ref", "clear", "clone_from", "clone_from_slice", "copy_within", "dedup", "drain",
    "extend_from_slice", "fill_with", "get_or_insert", "get_or_insert_with", "insert", "next", "nth",
    "pop", "remove", "replace", "resize", "retain", "rotate_left", "rotate_right", "sort_by_key",
    "split_off", "swap_remove", "take", "truncate",
];

impl Interpreter<'_> {
    pub(super) fn might_change(&self, expr: &Expr) -> bool {
        let mut search = Search { interpreter: self, is_found: false };
        search.visit_expr_mut(&mut expr.clone());
        search.is_found
    }
}

struct Search<'i, 'a> {
    interpreter: &'i Interpreter<'a>,
    is_found: bool,
}

impl Search<'_, '_> {
    fn binding(&self, name: &Ident) -> Option<(bool, &Value<'_>)> {
        let binding = self.interpreter.find(&name.to_string())?;
        Some((self.interpreter.live.contains(&binding), &self.interpreter.bindings[binding].value))
    }

    /// Whether a place is a mutable binding from outside the expression, or a part of one.
    fn is_state(&self, place: &Expr) -> bool {
        match place {
            Expr::Path(it) => {
                it.path.get_ident().and_then(|name| self.binding(name)).is_some_and(|it| it.0)
            }
            Expr::Field(it) => self.is_state(&it.base),
            Expr::Index(it) => self.is_state(&it.expr),
            Expr::Paren(it) => self.is_state(&it.expr),
            Expr::Group(it) => self.is_state(&it.expr),
            Expr::Unary(it) => self.is_state(&it.expr),
            Expr::Tuple(it) => it.elems.iter().any(|part| self.is_state(part)),
            Expr::Array(it) => it.elems.iter().any(|part| self.is_state(part)),
            Expr::Struct(it) => it.fields.iter().any(|part| self.is_state(&part.expr)),
            _ => false,
        }
    }
}

impl VisitMut for Search<'_, '_> {
    fn visit_expr_mut(&mut self, expr: &mut Expr) {
        use BinOp::*;
        self.is_found |= match &*expr {
            Expr::Assign(it) => self.is_state(&it.left),
            Expr::Binary(it) => {
                let is_arithmetic = matches!(
                    it.op,
                    AddAssign(_) | SubAssign(_) | MulAssign(_) | DivAssign(_) | RemAssign(_)
                );
                let is_bitwise = matches!(
                    it.op,
                    BitAndAssign(_)
                        | BitOrAssign(_)
                        | BitXorAssign(_)
                        | ShlAssign(_)
                        | ShrAssign(_)
                );
                (is_arithmetic || is_bitwise) && self.is_state(&it.left)
            }
            Expr::Reference(it) => it.mutability.is_some() && self.is_state(&it.expr),
            Expr::MethodCall(it) => {
                let name = it.method.to_string();
                let is_listed = MUTATING.iter().chain(&ALSO_MUTATING).any(|known| *known == name);
                (is_listed || name.ends_with("_mut") || name.ends_with("_assign"))
                    && self.is_state(&it.receiver)
            }
            // A `&mut` reference, or a closure that is declared `mut`, may change what it holds.
            Expr::Path(it) => {
                let found = it.path.get_ident().and_then(|name| self.binding(name));
                matches!(found, Some((_, Value::Mutable(_)) | (true, Value::Function(_))))
            }
            _ => false,
        };
        visit_mut::visit_expr_mut(self, expr);
    }

    fn visit_pat_ident_mut(&mut self, pattern: &mut PatIdent) {
        self.is_found |= pattern.by_ref.is_some() && pattern.mutability.is_some();
        visit_mut::visit_pat_ident_mut(self, pattern);
    }

    fn visit_macro_mut(&mut self, call: &mut Macro) {
        macro_arguments(call).unwrap_or_default().iter_mut().for_each(|it| self.visit_expr_mut(it));
    }
}
