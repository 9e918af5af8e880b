//! The names in scope, and what the borrow checker allows to be done with each.
//!
//! Every use of a name is logged. Whatever borrows, be it a reference, a closure or an iterator,
//! then [holds](Scope::hold) the names that it used until it is last used itself.

use super::{Generator, Type};

#[derive(Clone, Copy, PartialEq)]
pub enum Origin {
    Local,
    /// A constant or a function, which nested functions see too.
    Item,
    /// A list whose length is known only at run time.
    Data,
}

#[derive(Clone)]
pub struct Binding {
    pub name: String,
    /// The type behind the references.
    pub ty: Type,
    /// How many references lead to the value.
    pub stars: usize,
    pub is_writable: bool,
    /// Whether it is an integer that is known at build time.
    pub is_known: bool,
    pub origin: Origin,
    /// Whether its borrow has ended. It still shadows older names.
    pub is_retired: bool,
}

impl Binding {
    pub fn new(name: &str, ty: &Type) -> Self {
        Self {
            name: name.to_owned(),
            ty: ty.clone(),
            stars: 0,
            is_writable: false,
            is_known: false,
            origin: Origin::Local,
            is_retired: false,
        }
    }

    pub fn behind(self, stars: usize) -> Self {
        Self { stars, ..self }
    }

    pub fn writable(self, is_writable: bool) -> Self {
        Self { is_writable, ..self }
    }

    pub fn known(self, is_known: bool) -> Self {
        Self { is_known, ..self }
    }

    pub fn of(self, origin: Origin) -> Self {
        Self { origin, ..self }
    }
}

#[derive(Clone, Copy, PartialEq)]
pub enum Access {
    Read,
    Write,
}

/// A loop or a labelled block that may be left.
#[derive(Clone)]
pub struct Target {
    pub label: String,
    pub is_loop: bool,
    /// The type of the value that `break` must give.
    pub value: Option<Type>,
}

/// What the surroundings allow.
#[derive(Clone, Default)]
pub struct Context {
    /// The type that `return` takes, where it may stand.
    pub returns: Option<Type>,
    pub targets: Vec<Target>,
    /// Whether a panic or a constraint may stand here. The language does not run the closures of
    /// elements that are passed over, so none may stand in those.
    pub may_restrict: bool,
    /// Whether a variable may decide if this is reached.
    pub is_conditional: bool,
    /// Whether only integers that are known at build time may be used.
    pub is_known: bool,
    /// Whether this is inside a function or a closure that the objective declares.
    pub is_nested: bool,
    /// How many loops are around this.
    pub loops: u32,
}

#[derive(Default)]
pub struct Scope {
    pub bindings: Vec<Binding>,
    pub context: Context,
    /// The live borrows. One that writes hides its binding, and one that reads freezes it.
    pub borrows: Vec<(usize, Access)>,
    pub uses: Vec<(usize, Access)>,
}

impl Scope {
    pub fn declare(&mut self, binding: Binding) -> usize {
        self.bindings.push(binding);
        self.bindings.len() - 1
    }

    /// The bindings that can be named and accessed in this way, oldest first.
    pub fn usable(&self, access: Access) -> Vec<usize> {
        let allows = |&k: &usize| {
            let binding = &self.bindings[k];
            let is_borrowed = |how| self.borrows.contains(&(k, how));
            !binding.is_retired
                && self.bindings[k + 1..].iter().all(|later| later.name != binding.name)
                && !is_borrowed(Access::Write)
                && (access == Access::Read || binding.is_writable && !is_borrowed(Access::Read))
                && (binding.is_known || !self.context.is_known)
        };
        (0..self.bindings.len()).filter(allows).collect()
    }

    /// Borrows everything that was used since the log had this length.
    pub fn hold(&mut self, since: usize) {
        self.borrows.extend(&self.uses[since..]);
    }

    /// Borrows every binding that `test` accepts.
    pub fn borrow_all(&mut self, access: Access, test: impl Fn(&Binding) -> bool) {
        let found = self.bindings.iter().enumerate().filter(|(_, binding)| test(binding));
        self.borrows.extend(found.map(|(k, _)| (k, access)));
    }

    /// Forbids side effects on anything declared so far, and early exits.
    pub fn forbid_effects(&mut self) {
        self.borrow_all(Access::Read, |_| true);
        self.forbid_exits();
    }

    pub fn forbid_exits(&mut self) {
        self.context.returns = None;
        self.context.targets.clear();
    }
}

impl Generator {
    /// Runs `make`, and then forgets its names, its borrows and its changes to the context.
    pub fn scoped<T>(&mut self, make: impl FnOnce(&mut Self) -> T) -> T {
        let Scope { bindings, context, borrows, uses } = &self.scope;
        let (bindings, context, borrows, uses) =
            (bindings.len(), context.clone(), borrows.len(), uses.len());
        let made = make(self);
        let inner = self.scope.uses.split_off(uses);
        self.scope.uses.extend(inner.into_iter().filter(|&(k, _)| k < bindings));
        self.scope.bindings.truncate(bindings);
        self.scope.borrows.truncate(borrows);
        self.scope.context = context;
        made
    }

    /// Runs `make` for a branch that a variable may decide.
    pub fn branch<T>(&mut self, make: impl FnOnce(&mut Self) -> T) -> T {
        self.scoped(|g| {
            g.scope.context.is_conditional = true;
            make(g)
        })
    }

    /// Runs `make` without side effects.
    pub fn pure<T>(&mut self, make: impl FnOnce(&mut Self) -> T) -> T {
        self.scoped(|g| {
            g.scope.forbid_effects();
            make(g)
        })
    }

    /// A name for a local, which often shadows another. It differs from those declared since there
    /// were `since` bindings.
    pub fn local_name(&mut self, since: usize) -> String {
        let name = self.pick(&["a", "b", "c", "e", "p", "q", "t", "u", "z", "x"]);
        let is_taken = self.scope.bindings[since..].iter().any(|it| it.name == name);
        if is_taken { self.unique(name) } else { name.to_owned() }
    }

    /// Says that a panic or a constraint is about to be written, if one may be.
    pub fn restrict(&mut self) -> Option<()> {
        self.scope.context.may_restrict.then(|| self.restrictions += 1)
    }
}
