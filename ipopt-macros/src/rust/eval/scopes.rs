//! The bindings in scope: locals, and the items and imports of the body.

use std::iter::repeat;

use syn::{Block, Ident, Item, Path, Stmt, UseTree};

use super::context::{Binding, Meaning};
use super::value::Scope;
use super::{Interpreter, Outcome, Stop, Value, constants};
use crate::rust::syntax::spelled;

impl<'a> Interpreter<'a> {
    /// Adds a local binding, or a nameless one for the interpreter's own use.
    pub fn declare(&mut self, name: Option<&'a Ident>, value: Value<'a>, mutable: bool) -> usize {
        let binding =
            self.push(name.map(Ident::to_string).unwrap_or_default(), Meaning::Local(name));
        self.bindings[binding].value = value;
        if mutable {
            self.live.push(binding);
        }
        binding
    }

    /// Adds a binding that has no name and is in no scope.
    pub(super) fn hold(&mut self, value: Value<'a>) -> usize {
        self.scoped(|this| this.declare(None, value, false))
    }

    /// Declares a type of the body, or a type parameter.
    pub(super) fn declare_type(&mut self, name: &Ident, is_parameter: bool) {
        self.push(type_key(&name.to_string()), Meaning::Type { is_parameter });
    }

    /// Whether a type of this name is a parameter of the function that is being read.
    pub(super) fn is_type_parameter(&self, name: &str) -> bool {
        let meaning = self.find(&type_key(name)).map(|found| &self.bindings[found].meaning);
        matches!(meaning, Some(Meaning::Type { is_parameter: true }))
    }

    fn push(&mut self, name: String, meaning: Meaning<'a>) -> usize {
        let previous = self.scope.head.replace(self.bindings.len());
        self.bindings.push(Binding { name, previous, meaning, value: Value::Unset });
        self.bindings.len() - 1
    }

    /// Runs `work`, then forgets the names that it declared.
    pub(super) fn scoped<T>(&mut self, work: impl FnOnce(&mut Self) -> T) -> T {
        self.within(self.scope, work)
    }

    /// Runs `work` with the names of `scope`.
    pub(super) fn within<T>(&mut self, scope: Scope, work: impl FnOnce(&mut Self) -> T) -> T {
        let (outer, live) = (std::mem::replace(&mut self.scope, scope), self.live.len());
        let outcome = work(self);
        self.scope = outer;
        self.live.truncate(live);
        outcome
    }

    /// `scope` as the body of an item sees it.
    pub(super) fn item_scope(&self, scope: Scope) -> Scope {
        Scope { floor: self.bindings.len(), ..scope }
    }

    /// The current scope with a copy of each mutable binding, as a `move` closure takes it.
    pub(super) fn moved_scope(&mut self) -> Scope {
        self.scoped(|this| {
            for binding in this.live.clone() {
                let Binding { name, meaning, value, .. } = this.bindings[binding].clone();
                if this.find(&name) == Some(binding) {
                    let copy = this.push(name, meaning);
                    this.bindings[copy].value = value;
                }
            }
            this.scope
        })
    }

    /// Declares the items of a block, which are visible all through it.
    pub(super) fn declare_items(&mut self, block: &'a Block) -> Outcome<()> {
        let first = self.bindings.len();
        // Any other item hides one that a glob brings in, so the globs come first.
        let passes = [true, false].into_iter().flat_map(|it| block.stmts.iter().zip(repeat(it)));
        for (statement, globs) in passes {
            let Stmt::Item(item) = statement else { continue };
            if let Item::Use(import) = item {
                let root = Path { leading_colon: import.leading_colon, segments: <_>::default() };
                self.import(root, &import.tree, globs)?;
            } else if globs {
                continue;
            } else if let Some(name) = type_name(item) {
                self.declare_type(name, false);
            } else if let Some(name) = item_name(item) {
                self.push(name.to_string(), Meaning::Item(item, self.scope));
            } else if let Item::Mod(module) = item {
                return Err(Stop::error(&module.ident, "move this module out of the function"));
            }
        }
        for binding in &mut self.bindings[first..] {
            if let Meaning::Item(_, scope) = &mut binding.meaning {
                *scope = self.scope;
            }
        }
        Ok(())
    }

    /// Declares what `tree` brings in by `globs`, or else by name.
    fn import(&mut self, mut path: Path, tree: &UseTree, globs: bool) -> Outcome<()> {
        let (name, alias) = match tree {
            UseTree::Path(step) => {
                path.segments.push(step.ident.clone().into());
                return self.import(path, &step.tree, globs);
            }
            UseTree::Group(group) => {
                return group
                    .items
                    .iter()
                    .try_for_each(|tree| self.import(path.clone(), tree, globs));
            }
            _ if globs != matches!(tree, UseTree::Glob(_)) => return Ok(()),
            UseTree::Glob(_) if spelled(&path).ends_with("f64::consts") => {
                for name in constants::NAMES {
                    let ident = Ident::new(name, proc_macro2::Span::call_site());
                    self.import(path.clone(), &UseTree::Name(syn::UseName { ident }), false)?;
                }
                return Ok(());
            }
            UseTree::Glob(glob) => {
                let message = "name what this imports, or move the `use` out of the function";
                return Err(Stop::error(glob, message));
            }
            UseTree::Name(leaf) => (&leaf.ident, None),
            UseTree::Rename(leaf) => (&leaf.ident, Some(&leaf.rename)),
        };
        if name != "self" {
            path.segments.push(name.clone().into());
        }
        if let Some(alias) = alias.or(path.segments.last().map(|last| &last.ident)) {
            self.push(alias.to_string(), Meaning::Alias(path.clone()));
        }
        Ok(())
    }

    pub(super) fn find(&self, name: &str) -> Option<usize> {
        self.spelled_as(name, self.scope.head).next()
    }

    /// The bindings in sight that have this name, from `newest` on.
    pub(super) fn spelled_as(
        &self,
        name: &str,
        newest: Option<usize>,
    ) -> impl Iterator<Item = usize> {
        std::iter::successors(newest, |&k| self.bindings[k].previous).filter(move |&k| {
            let binding = &self.bindings[k];
            binding.name == name
                && (k >= self.scope.floor || !matches!(binding.meaning, Meaning::Local(_)))
        })
    }

    /// The binding that the token `name` means.
    ///
    /// rustc keeps the locals of a `macro_rules!` apart from those of its caller, by rules that a
    /// macro cannot ask for. So a name that may mean either is refused.
    pub(super) fn look_up(&mut self, name: &'a Ident) -> Outcome<Option<usize>> {
        let spelling = name.to_string();
        let Some(found) = self.find(&spelling) else { return Ok(None) };
        if let Binding { meaning: Meaning::Local(Some(declared)), previous, .. } =
            self.bindings[found]
            && !self.expansions.is_same(declared, name)
            && (self.captures || self.spelled_as(&spelling, previous).next().is_some())
        {
            return Err(Stop::error(
                name,
                format!("a macro and its caller may each have their own `{name}` here; rename one"),
            ));
        }
        Ok(Some(found))
    }

    /// The local binding that `path` names.
    pub(super) fn find_local(&mut self, path: &'a Path) -> Outcome<Option<usize>> {
        let Some(name) = path.get_ident() else { return Ok(None) };
        Ok(self.look_up(name)?.filter(|&k| matches!(self.bindings[k].meaning, Meaning::Local(_))))
    }
}

/// The spelling under which a type is bound, apart from the values.
pub fn type_key(name: &str) -> String {
    format!("type {name}")
}

/// The name of an item that is a type, or that may have items of its own.
fn type_name(item: &Item) -> Option<&Ident> {
    match item {
        Item::Struct(item) => Some(&item.ident),
        Item::Enum(item) => Some(&item.ident),
        Item::Union(item) => Some(&item.ident),
        Item::Type(item) => Some(&item.ident),
        Item::Trait(item) => Some(&item.ident),
        _ => None,
    }
}

/// The name of an item that has a value.
fn item_name(item: &Item) -> Option<&Ident> {
    match item {
        Item::Fn(item) => Some(&item.sig.ident),
        Item::Const(item) => Some(&item.ident),
        Item::Static(item) => Some(&item.ident),
        _ => None,
    }
}
