//! Writes a plan as Rust.

use proc_macro2::{Ident, Span, TokenStream};
use quote::{quote, quote_spanned};
use syn::spanned::Spanned;

use super::{Action, Cell, Plan, Reading, Step};

impl Plan {
    /// An expression of type `Result<Data, Error>`. `core` is the path of `ipopt_core`.
    pub fn emit(&self, core: &TokenStream) -> TokenStream {
        let live = self.live();
        let outer = self.body(&live, None, &self.parameters);
        let tables = self.tables.iter().enumerate().map(|(k, table)| {
            let (rows, body) = (name(table.rows), self.body(&live, Some(k), &table.columns));
            let source = self.source(table.rows).unwrap_or_default();
            quote!(__tables.push(__data::table(#rows, #source, |__row, __cells| { #body })?);)
        });
        quote! {{
            use #core::__private::data as __data;
            __data::bind(|__cells, __tables| {
                #outer
                #(#tables)*
                __data::DONE
            })
        }}
    }

    /// Which steps are needed. The rest may not even have a type.
    fn live(&self) -> Vec<bool> {
        let mut live = vec![false; self.steps.len()];
        let cells = self.tables.iter().flat_map(|table| &table.columns).chain(&self.parameters);
        let needed = cells
            .flat_map(|cell| cell.test.into_iter().chain([cell.step]))
            .chain(self.tables.iter().map(|table| table.rows))
            .chain(self.failures.iter().map(|&(test, _)| test));
        needed.for_each(|step| live[step.0] = true);
        for (k, (action, _)) in self.steps.iter().enumerate().rev() {
            if live[k] {
                action.inputs().iter().for_each(|input| live[input.0] = true);
            }
        }
        live
    }

    /// The statements for one row of a table, or for what is in no table.
    fn body(&self, live: &[bool], table: Option<usize>, cells: &[Cell]) -> TokenStream {
        let steps = (0..self.steps.len()).map(Step);
        let steps = steps.filter(|&step| live[step.0] && self.table_of(step) == table);
        let steps = steps.map(|step| self.statement(step));
        let failures = self.failures.iter().filter(|&&(test, _)| self.table_of(test) == table);
        let failures = failures.map(|(test, message)| {
            let (source, test) = (self.source(*test).unwrap_or_default(), name(*test));
            let row = if table.is_some() { quote!(__data::known(__row)) } else { no_row() };
            quote!(__data::forbid(#test, #source, #row, #message)?;)
        });
        let cells = cells.iter().map(|cell| self.cell(cell));
        let end = table.map(|_| quote!(__data::DONE));
        quote!(#(#steps)* #(#failures)* #(#cells)* #end)
    }

    fn statement(&self, step: Step) -> TokenStream {
        let value = match self.action(step) {
            Action::Root(index) => {
                let (root, step) = (&self.roots[*index].1, name(step));
                return quote!(let #step = &#root; let #step = __data::root(#step););
            }
            Action::Field(base, member) => {
                let base = name(*base);
                quote!(#base.map(|__value| &__value.#member))
            }
            Action::Slice(base) => {
                let base = name(*base);
                quote!(#base.map(|__value| &__value[..]))
            }
            Action::Length(base) => {
                let base = name(*base);
                quote!(__data::length(#base))
            }
            Action::Element(base, index) => {
                let source = self.source(*base).unwrap_or_default();
                let (base, index) = (name(*base), name(*index));
                quote!(__data::element(#base, #index, #source))
            }
            Action::Whole(base) => self.at_root(*base, "whole", &TokenStream::new()),
            Action::Flag(base) => {
                let base = name(*base);
                quote!(__data::flag(#base.map(|__value| -> &::core::primitive::bool { __value })))
            }
            Action::Known(value) => quote!(__data::known(#value)),
            Action::Row(_) => quote!(__data::known(__row)),
            Action::Call(function, inputs) => {
                let function = Ident::new(function, Span::call_site());
                let inputs = inputs.iter().map(|&input| name(input));
                quote!(__data::#function(#(#inputs),*))
            }
        };
        let step = name(step);
        quote!(let #step = #value;)
    }

    fn cell(&self, cell: &Cell) -> TokenStream {
        let function = match cell.reading {
            Reading::Real => "real",
            Reading::Any => "number",
            Reading::Named => "named",
        };
        let source = self.source(cell.step).unwrap_or_default();
        let row = self.chain(cell.step).filter_map(|step| match self.action(step) {
            Action::Element(_, index) => Some(name(*index)),
            _ => None,
        });
        let row = row.last().map_or_else(no_row, |row| quote!(#row));
        let value = self.at_root(cell.step, function, &quote!(, #source, #row));
        match cell.test.map(name) {
            Some(test) => quote!(__cells.push(__data::only_if(#test, #source, || #value)?);),
            None => quote!(__cells.push(#value?);),
        }
    }

    /// A call on `step`, placed so that a wrong type is reported at the user's own name for it.
    fn at_root(&self, step: Step, function: &str, rest: &TokenStream) -> TokenStream {
        let span = match self.chain(step).last().map(|root| self.action(root)) {
            Some(Action::Root(index)) => Span::call_site().located_at(self.roots[*index].1.span()),
            _ => Span::call_site(),
        };
        let (function, mut step) = (Ident::new(function, span), name(step));
        step.set_span(span);
        quote_spanned!(span=> __data::#function(#step #rest))
    }

    /// `step`, then what it is a part of, and so on.
    fn chain(&self, step: Step) -> impl Iterator<Item = Step> {
        std::iter::successors(Some(step), |&step| match self.action(step) {
            Action::Field(base, _) | Action::Slice(base) | Action::Element(base, _) => Some(*base),
            _ => None,
        })
    }
}

fn name(step: Step) -> Ident {
    Ident::new(&format!("__step{}", step.0), Span::call_site())
}

fn no_row() -> TokenStream {
    quote!(__data::known(-1))
}
