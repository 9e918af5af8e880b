//! Which expansion of a macro wrote a name.

use std::collections::HashMap;

use proc_macro2::Span;
use syn::Ident;

/// Numbers the expansions, and remembers that of each token.
#[derive(Clone, Default)]
pub struct Expansions {
    numbers: HashMap<String, usize>,
    tokens: HashMap<*const Ident, usize>,
}

impl Expansions {
    /// Whether one expansion wrote both tokens, or none wrote either. They must outlive `self`.
    pub fn is_same(&mut self, a: &Ident, b: &Ident) -> bool {
        self.number(a) == self.number(b)
    }

    fn number(&mut self, token: &Ident) -> usize {
        *self.tokens.entry(token).or_insert_with(|| {
            // Spans cannot be compared, but two at one place print alike if they resolve alike.
            let printed = format!("{:?}", Span::call_site().resolved_at(token.span()));
            let next = self.numbers.len();
            *self.numbers.entry(printed).or_insert(next)
        })
    }
}
