//! The methods of `Option` and `Result`. Unlike an iterator's, they run their closures at once.

use super::{Interpreter, Outcome, Value};

impl<'a> Interpreter<'a> {
    /// A method of `Some(item)` or of `None`, or nothing if there is none of that name.
    pub(super) fn option_method(
        &mut self,
        name: &str,
        item: Option<Value<'a>>,
        args: &[Value<'a>],
    ) -> Outcome<Option<Value<'a>>> {
        let (none, error) = (Value::Maybe(None), || vec![Self::error_value()]);
        Ok(Some(match (name, args, item) {
            ("unwrap" | "expect" | "unwrap_or" | "unwrap_or_else" | "flatten", _, Some(item)) => {
                item
            }
            ("unwrap" | "expect", _, None) => self.panic("an `Option` is `None`")?,
            ("unwrap_or" | "or", [default], None) | ("map_or", [default, _], None) => {
                default.clone()
            }
            ("unwrap_or_else" | "or_else", [f], None) | ("map_or_else", [f, _], None) => {
                self.call(f, error())?
            }
            ("map_or" | "map_or_else", [_, f], Some(item))
            | ("and_then" | "is_some_and" | "is_ok_and", [f], Some(item)) => {
                self.call(f, vec![item])?
            }
            ("map", [f], Some(item)) => Value::maybe(Some(self.call(f, vec![item])?)),
            ("filter", [f], Some(item)) => {
                let keep = self.call(f, vec![item.clone()])?;
                let keep = self.condition(keep)?;
                self.merge(&keep, Value::maybe(Some(item)), none)?
            }
            ("zip", [other], Some(item)) => {
                let (holds, other, _) = self.load(other.clone())?.cases();
                let pair = match other {
                    Some(Value::Maybe(Some(other))) => Value::tuple(vec![item, (*other).clone()]),
                    Some(_) => return Ok(None),
                    None => return Ok(Some(none)),
                };
                self.merge(&holds, Value::maybe(Some(pair)), none)?
            }
            ("map" | "and_then" | "filter" | "zip" | "flatten", _, None) => none,
            ("is_some_and" | "is_ok_and", [_], None) => Value::Bool(false),
            ("is_some" | "is_ok", [], item) => Value::Bool(item.is_some()),
            ("is_none" | "is_err", [], item) => Value::Bool(item.is_none()),
            ("copied" | "cloned" | "as_ref", [], Some(item)) => {
                Value::maybe(Some(self.load(item)?))
            }
            ("copied" | "cloned" | "as_ref" | "ok" | "or" | "or_else", _, item) => {
                Value::maybe(item)
            }
            (name, _, item) if super::UNREAD_ARGUMENTS.contains(&name) => Value::maybe(item),
            _ => return Ok(None),
        }))
    }

    /// `then` and `then_some`, by which a condition makes an `Option`.
    pub(super) fn condition_method(
        &mut self,
        name: &str,
        condition: Value<'a>,
        argument: &Value<'a>,
    ) -> Outcome<Value<'a>> {
        let some = |this: &mut Self| {
            let item =
                if name == "then" { this.call(argument, Vec::new())? } else { argument.clone() };
            Ok(Value::maybe(Some(item)))
        };
        self.branch(condition, some, |_| Ok(Value::Maybe(None)))
    }

    /// What an `Err` holds.
    pub(super) fn error_value() -> Value<'a> {
        Value::Unusable("the macro does not read errors, so no number can come from one".into())
    }
}
