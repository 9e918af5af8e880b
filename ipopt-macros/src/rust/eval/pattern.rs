//! Patterns.

use syn::{Pat, PatIdent, PatStruct, PatTupleStruct};

use super::operator::{Comparison, Operator};
use super::{Interpreter, Outcome, Shape, Value, outside, refuse};
use crate::rust::syntax::{is_capital, segment};

type Patterns = syn::punctuated::Punctuated<Pat, syn::Token![,]>;

/// The variants with a field that can be matched.
const VARIANTS: [&str; 3] = ["Some", "Ok", "Err"];

impl<'a> Interpreter<'a> {
    /// Declares the names in `pattern`, and returns whether `value` matches it.
    pub fn bind(&mut self, pattern: &'a Pat, value: Value<'a>) -> Outcome<Value<'a>> {
        match pattern {
            Pat::Wild(_) | Pat::Rest(_) => Ok(Value::Bool(true)),
            Pat::Ident(name) => self.bind_name(name, value),
            Pat::Paren(inner) => self.bind(&inner.pat, value),
            Pat::Reference(inner) => self.load(value).and_then(|it| self.bind(&inner.pat, it)),
            Pat::Type(typed) => {
                self.ascribe(value, &typed.ty).and_then(|value| self.bind(&typed.pat, value))
            }
            Pat::Tuple(tuple) => self.bind_tuple(&tuple.elems, &value),
            Pat::Slice(slice) => self.bind_slice(&slice.elems, &value),
            Pat::Struct(record) => {
                record.fields.iter().try_fold(Value::Bool(true), |all, field| {
                    let part = self.member(&value, &field.member)?;
                    self.bind(&field.pat, part).and_then(|matched| self.and(&all, matched))
                })
            }
            Pat::TupleStruct(tuple) => self.bind_variant(tuple, value),
            Pat::Lit(literal) => {
                let wanted = self.literal(&literal.lit)?;
                self.compare(Comparison::Equal, value, wanted)
            }
            Pat::Path(path) => {
                let wanted = self.path_value(path)?;
                self.compare(Comparison::Equal, value, wanted)
            }
            Pat::Range(range) => self.range(range).and_then(|range| self.in_range(&range, &value)),
            Pat::Or(cases) => cases.cases.iter().try_fold(Value::Bool(false), |any, case| {
                let (scope, matched) = (self.scope, self.bind(case, value.clone())?);
                if scope != self.scope {
                    return refuse("alternatives cannot bind names; write one arm for each");
                }
                self.merge(&any, Value::Bool(true), matched)
            }),
            _ => refuse("this pattern is not supported; use names, tuples, arrays and literals"),
        }
    }

    /// A variant of an `Option` or a `Result`, or else a tuple struct.
    fn bind_variant(
        &mut self,
        pattern: &'a PatTupleStruct,
        value: Value<'a>,
    ) -> Outcome<Value<'a>> {
        let (name, loaded) = (segment(&pattern.path, 0), self.load(value.clone())?);
        let (holds, inner) = match (name.as_str(), loaded.cases()) {
            ("Some" | "Ok", (holds, Some(Value::Maybe(Some(inner))), _)) => {
                (holds, self.borrowed_like(&value, (*inner).clone()))
            }
            ("Some" | "Ok", (_, None, _)) | ("Err", (_, Some(Value::Maybe(_)), None)) => {
                return Ok(Value::Bool(false));
            }
            ("Err", (holds, _, Some(_))) => {
                if !pattern
                    .elems
                    .iter()
                    .all(|it| matches!(it, Pat::Ident(_) | Pat::Wild(_) | Pat::Rest(_)))
                {
                    return refuse("the macro does not tell errors apart; write `Err(_)`");
                }
                (self.not(holds)?, Self::error_value())
            }
            (name, (_, Some(data @ Value::Outside(..)), _)) if !VARIANTS.contains(&name) => {
                return self.bind_tuple(&pattern.elems, &data);
            }
            _ => {
                return refuse("an enum from outside cannot be matched; pass a `bool` or a number");
            }
        };
        let matched = self.bind_tuple(&pattern.elems, &Value::tuple(vec![inner]))?;
        self.and(&holds, matched)
    }

    fn bind_name(&mut self, pattern: &'a PatIdent, value: Value<'a>) -> Outcome<Value<'a>> {
        if pattern.ident == "None" {
            return match self.load(value)? {
                option @ (Value::Maybe(_) | Value::Partly(_)) => self.not(option.cases().0),
                _ => refuse("an `Option` from outside cannot be matched; pass a `bool` beside it"),
            };
        }
        if pattern.by_ref.is_some() && pattern.mutability.is_some() {
            return refuse("`ref mut` is not supported; borrow the value with `&mut`");
        }
        // `from_fn` must run now, while the variables that it reads are as they are.
        let value = if matches!(value, Value::Unsized(_)) { self.load(value)? } else { value };
        self.declare(Some(&pattern.ident), value.clone(), pattern.mutability.is_some());
        match &pattern.subpat {
            Some((_, inner)) => self.bind(inner, value),
            None => Ok(Value::Bool(true)),
        }
    }

    /// Like `bind`, for a pattern that may fail. There the macro cannot tell a new name from a
    /// constant, nor a struct from a variant of an enum.
    pub(super) fn test_pattern(
        &mut self,
        pattern: &'a Pat,
        value: Value<'a>,
    ) -> Outcome<Value<'a>> {
        let mut open = vec![pattern];
        while let Some(pattern) = open.pop() {
            match pattern {
                Pat::Ident(PatIdent { ident, .. })
                    if ident != "None" && is_capital(&ident.to_string()) =>
                {
                    let message =
                        format!("compare with this in a guard, as in `k if k == {ident}`");
                    return Err(super::Stop::error(ident, message));
                }
                Pat::Ident(name) => open.extend(name.subpat.iter().map(|(_, inner)| &**inner)),
                Pat::Paren(syn::PatParen { pat, .. })
                | Pat::Reference(syn::PatReference { pat, .. })
                | Pat::Type(syn::PatType { pat, .. }) => open.push(pat),
                Pat::Tuple(syn::PatTuple { elems, .. })
                | Pat::Slice(syn::PatSlice { elems, .. }) => open.extend(elems),
                Pat::TupleStruct(PatTupleStruct { path, elems, .. })
                    if VARIANTS.contains(&&*segment(path, 0)) =>
                {
                    open.extend(elems)
                }
                Pat::TupleStruct(PatTupleStruct { path, .. })
                | Pat::Struct(PatStruct { path, .. }) => {
                    let message = "enums are not supported, so pass a `bool` or a number; if this is a struct, take it apart with a plain `let`";
                    return Err(super::Stop::error(path, message));
                }
                Pat::Or(cases) => open.extend(&cases.cases),
                _ => {}
            }
        }
        self.bind(pattern, value)
    }

    /// A field, borrowed as `base` is.
    fn member(&mut self, base: &Value<'a>, member: &syn::Member) -> Outcome<Value<'a>> {
        match (base, outside::position(&self.load(base.clone())?, member)) {
            (Value::Mutable(place), Some(position)) => {
                Ok(Value::Mutable(self.pointee(place.clone())?.part(position)))
            }
            _ => self.field(base.clone(), member),
        }
    }

    fn bind_tuple(&mut self, patterns: &'a Patterns, value: &Value<'a>) -> Outcome<Value<'a>> {
        let rest = patterns.iter().position(is_rest).unwrap_or(patterns.len());
        let length = match self.load(value.clone())? {
            Value::Tuple(parts) => parts.len(),
            Value::Outside(_, Shape::Tuple(shapes)) => shapes.len(),
            _ if rest + 1 >= patterns.len() => patterns.len(),
            _ => return refuse("the length of this tuple is not known; write `_` for each field"),
        };
        let mut all = Value::Bool(true);
        for (k, pattern) in patterns.iter().enumerate().filter(|&(k, _)| k != rest) {
            let position = if k < rest { k } else { (length + k).saturating_sub(patterns.len()) };
            let part = self.member(value, &position.into())?;
            all = self.bind(pattern, part).and_then(|matched| self.and(&all, matched))?;
        }
        Ok(all)
    }

    fn bind_slice(&mut self, patterns: &'a Patterns, value: &Value<'a>) -> Outcome<Value<'a>> {
        let (rest, length) = (patterns.iter().position(is_rest), self.finite_length(value)?);
        let fixed = Value::size(patterns.len() - usize::from(rest.is_some()));
        let how = if rest.is_some() { Comparison::AtMost } else { Comparison::Equal };
        let mut all = self.compare(how, fixed.clone(), length.clone())?;
        if matches!(all, Value::Bool(false)) {
            return Ok(all);
        }
        for (k, pattern) in patterns.iter().enumerate() {
            let part = match rest {
                Some(rest) if k == rest => {
                    let spare = self.arithmetic(Operator::Sub, length.clone(), fixed.clone())?;
                    let rest = self.view(self.load(value.clone())?, Value::size(k), 1, Some(spare));
                    let rest = self.owned(rest)?;
                    self.borrowed_like(value, rest)
                }
                Some(rest) if k > rest => {
                    let back = Value::size(patterns.len() - k);
                    let index = self.arithmetic(Operator::Sub, length.clone(), back)?;
                    self.element(value, index)?
                }
                _ => self.element(value, Value::size(k))?,
            };
            all = self.bind(pattern, part).and_then(|matched| self.and(&all, matched))?;
        }
        Ok(all)
    }
}

fn is_rest(pattern: &Pat) -> bool {
    match pattern {
        Pat::Ident(PatIdent { subpat: Some((_, inner)), .. }) => is_rest(inner),
        _ => matches!(pattern, Pat::Rest(_)),
    }
}
