//! What a path means: a binding in scope, a helper, a constant, or run-time data.

use quote::ToTokens;
use syn::{Expr, ExprPath, Item, Path, Type};

use super::context::Meaning;
use super::scopes::type_key;
use super::value::{Function, Scope};
use super::{Interpreter, Kind, Outcome, Shape, Stop, Value, constants, refuse};
use crate::rust::syntax::{is_capital, is_special_path, segment, spelled};

/// The functions that `call_expr` knows by their paths. A `use` outside the body hides the path.
pub const STANDARD_FUNCTIONS: [(&str, &str); 6] = [
    ("array", "from_fn"),
    ("cmp", "max"),
    ("cmp", "min"),
    ("iter", "once"),
    ("iter", "zip"),
    ("mem", "swap"),
];

impl<'a> Interpreter<'a> {
    pub(super) fn path_value(&mut self, expr: &'a ExprPath) -> Outcome<Value<'a>> {
        if expr.qself.is_some() {
            return refuse("a qualified path is not supported; write the plain name");
        }
        self.resolve(&expr.path, false)
    }

    /// The value of a path. `called` tells that it must be a function.
    pub(super) fn resolve(&mut self, written: &'a Path, called: bool) -> Outcome<Value<'a>> {
        let local = written
            .segments
            .first()
            .filter(|_| written.segments.len() == 1 && written.leading_colon.is_none());
        if let Some(found) = local.map_or(Ok(None), |name| self.look_up(&name.ident))? {
            match self.bindings[found].meaning {
                Meaning::Local(_) => return Ok(self.bindings[found].value.clone()),
                Meaning::Item(item, scope) => return self.item(item, scope),
                Meaning::Alias(_) | Meaning::Type { .. } => {}
            }
        }
        let first = &written.segments[0].ident;
        if local.is_none() && self.find(&type_key(&first.to_string())).is_some() {
            return refuse(format!(
                "the macro cannot see the items of `{first}`, a type parameter or a type of this \
                 function; pass the value as an argument, or make it a plain `const`"
            ));
        }
        let imported = self.imported(written);
        let is_imported = imported.is_some();
        let mut path = imported.unwrap_or_else(|| written.clone());
        let last = &written.segments[written.segments.len() - 1].ident;
        let (name, owner) = (segment(&path, 0), segment(&path, 1));
        if owner == "f64" || Kind::named(&owner).is_some() {
            let conversion = Kind::named(&owner).filter(|_| name == "from");
            let function = conversion.map_or(Function::Method(last), Function::From);
            return Ok(self
                .associated_constant(&owner, &name)?
                .unwrap_or(Value::Function(function)));
        }
        let surely_standard = owner == "consts" && segment(&path, 2) == "f64";
        if constants::NAMES.contains(&&*name) && (surely_standard || constants::is_reserved(&name))
        {
            // A helper checks its own names where they are in scope, but not those that it imports.
            let is_doubtful =
                !surely_standard || !["", "std", "core"].contains(&&*segment(&path, 3));
            if is_doubtful && (self.scope.home.is_none() || is_imported) {
                self.assume(self.rehome(path)?);
            }
            return Ok(self.standard_constant(&name));
        }
        if name == "None" {
            return Ok(Value::Maybe(None));
        }
        if called {
            path.segments.last_mut().into_iter().for_each(|it| it.arguments = <_>::default());
        }
        self.foreign(self.rehome(path)?, written, called)
    }

    /// The full form of a path whose first name a `use` in the body brings in.
    pub(super) fn imported(&self, written: &Path) -> Option<Path> {
        let first = written.segments.first().filter(|_| written.leading_colon.is_none())?;
        let Meaning::Alias(target) = &self.bindings[self.find(&first.ident.to_string())?].meaning
        else {
            return None;
        };
        let mut path = target.clone();
        path.segments.extend(written.segments.iter().skip(1).cloned());
        Some(path)
    }

    fn assume(&mut self, path: Path) {
        if !self.assumed.iter().any(|known| spelled(known) == spelled(&path)) {
            self.assumed.push(path);
        }
    }

    /// A path in a helper's text, as the objective must spell it. Each helper comes with a module
    /// of its own name that shows the names around it.
    fn rehome(&self, path: Path) -> Outcome<Path> {
        let Some(home) = self.scope.home else { return Ok(path) };
        let first = path.segments[0].ident.to_string();
        if path.leading_colon.is_some() || ["crate", "$crate", "std", "core"].contains(&&*first) {
            return Ok(path);
        }
        if is_special_path(&path) {
            return Ok(Path { leading_colon: Some(<_>::default()), ..path });
        }
        if first == "super" {
            return refuse("a helper cannot reach through `super`; start the path with `crate`");
        }
        let mut whole = self.answers[home].path.clone();
        whole.segments.extend(path.segments.into_iter().skip(usize::from(first == "self")));
        Ok(whole)
    }

    /// Text that tells outside items apart. `$crate` is spelled alike in every crate's helpers.
    fn key(&self, path: &Path) -> String {
        match self.scope.home {
            Some(home) if path.segments[0].ident == "$crate" => format!("{home} {}", spelled(path)),
            _ => spelled(path),
        }
    }

    /// Whether a path in the objective's own text names a helper. In a helper's text, what the path
    /// starts with may be a private import, so only the twin can tell.
    pub(super) fn is_helper(&self, path: &Path) -> Outcome<bool> {
        let key = self.key(path);
        match self.answers.iter().find(|answer| answer.key == key) {
            _ if self.scope.home.is_some() || self.imported(path).is_some() => Ok(false),
            Some(answer) => Ok(answer.helper.is_some()),
            None => {
                let mut path = path.clone();
                path.segments.iter_mut().for_each(|segment| segment.arguments = <_>::default());
                Err(Stop::Ask(key, Box::new(path)))
            }
        }
    }

    /// Something outside the function: a helper if it is marked as one, else run-time data.
    fn foreign(&mut self, path: Path, written: &Path, called: bool) -> Outcome<Value<'a>> {
        let (name, shown, key) = (segment(&path, 0), spelled(written), self.key(&path));
        // Asking imports the name, which cannot be done to a type's member or a captured variable.
        let is_member =
            written.segments.len() > 1 && segment(&path, 1).starts_with(char::is_uppercase);
        let is_captured =
            !called && self.captures && path.get_ident().is_some() && !is_capital(&name);
        if !is_member && !is_captured {
            let Some(answer) = self.answers.iter().find(|answer| answer.key == key) else {
                return Err(Stop::Ask(key, Box::new(path)));
            };
            if let Some((id, _)) = &answer.helper {
                // One helper may go by several paths. The first serves for all.
                let mut all = self.answers.iter().enumerate();
                let first =
                    all.find_map(|(k, it)| Some((k, it.helper.as_ref().filter(|it| it.0 == *id)?)));
                if let Some((home, (_, item))) = first {
                    return self.item(item, Scope { home: Some(home), ..Scope::default() });
                }
            }
        }
        if called && (is_member || is_capital(&name) || key.starts_with("std::")) {
            return refuse(format!(
                "`{shown}` is not supported; use arrays, tuples, structs with named fields, and \
                 free functions marked `#[ipopt_core::helper]`"
            ));
        }
        if called || !is_capital(&name) && !is_captured {
            let standard = STANDARD_FUNCTIONS.iter().find(|(_, function)| *function == name);
            let hint = standard.map_or(String::new(), |(module, _)| {
                format!("; for the standard one, write `std::{module}::{name}`")
            });
            return refuse(format!(
                "the macro cannot see the body of `{shown}`; put `#[ipopt_core::helper]` on that \
                 function, or define it inside this one{hint}"
            ));
        }
        let standard = constants::NAMES.contains(&&*name);
        match (self.bare, standard) {
            (true, true) => {
                self.assume(path);
                Ok(self.standard_constant(&name))
            }
            (true, false) => refuse(format!(
                "a `bare` objective has no run-time data, so it must see the value of `{shown}`; \
                 put `#[ipopt_core::helper]` on that constant"
            )),
            (false, _) => {
                let shape = if standard { Shape::Named } else { Shape::Unknown };
                Ok(Value::Outside(self.plan.root(key, shown, path.into_token_stream()), shape))
            }
        }
    }

    fn item(&mut self, item: &'a Item, scope: Scope) -> Outcome<Value<'a>> {
        match item {
            Item::Fn(function) => Ok(Value::Function(Function::Item(function, scope))),
            Item::Const(item) => self.constant(&item.expr, &item.ty, scope),
            Item::Static(item) if matches!(item.mutability, syn::StaticMutability::None) => {
                self.constant(&item.expr, &item.ty, scope)
            }
            _ => refuse("this item has no value that the macro can read; make it a `const`"),
        }
    }

    fn constant(&mut self, expr: &'a Expr, ty: &'a Type, scope: Scope) -> Outcome<Value<'a>> {
        if let Some(value) = self.constants.get(&std::ptr::from_ref(expr)) {
            return Ok(value.clone());
        }
        let value = self.within(self.item_scope(scope), |this| {
            this.unconditionally(|this| this.read(expr).and_then(|value| this.ascribe(value, ty)))
        })?;
        self.constants.insert(expr, value.clone());
        Ok(value)
    }
}
