//! Writes a plan as Rust.

use std::collections::HashMap;

use proc_macro2::{Ident, Span, TokenStream};
use quote::{ToTokens, quote, quote_spanned};
use syn::spanned::Spanned;

use super::route::Route;
use super::{Action, Cell, Plan, Reading, Step};

impl Plan {
    /// An expression of type `Result<Data, Error>`. `core` is the path of `ipopt_core`. It sets
    /// the `Cell<bool>` called `__underflows` if the function must not be called with this data.
    pub fn emit(&self, core: &TokenStream) -> TokenStream {
        let live = self.live();
        let (count, body) = (self.tables.len(), self.body(&live, None, &self.parameters));
        quote! {{
            use #core::__private::data as __data;
            __data::bind(#count, |__cells, __tables| { #body })
        }}
    }

    /// Which steps are needed. The rest may not even have a type.
    fn live(&self) -> Vec<bool> {
        let mut live = vec![false; self.steps.len()];
        let cells = self.tables.iter().flat_map(|table| &table.columns).chain(&self.parameters);
        let needed = cells
            .flat_map(|cell| cell.test.into_iter().chain([self.route(cell).0.base]))
            .chain(self.tables.iter().map(|table| table.rows))
            .chain(self.needs.values().chain(&self.underflows).copied())
            .chain(self.failures.keys().copied());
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
        let steps = steps.map(|step| self.statement(step, None));
        let failures = self.failures.iter().filter(|&(&test, _)| self.table_of(test) == table);
        let failures = failures.map(|(test, message)| {
            let (source, test) = (self.source(*test).unwrap_or_default(), name(*test));
            let row = if table.is_some() { quote!(__data::known(__row)) } else { no_row() };
            quote!(__data::forbid(#test, #source, #row, #message)?;)
        });
        let underflows = self.underflows.iter().filter(|&&test| self.table_of(test) == table);
        let (underflows, cells) = (underflows.map(|&test| name(test)), self.cells(cells));
        let cells = quote!(#(__data::raise_if(#underflows, &__underflows);)* #cells);
        let inner = self.tables.iter().enumerate().filter(|(_, inner)| inner.outer == table);
        let inner = inner.map(|(k, inner)| {
            let (rows, body) = (name(inner.rows), self.body(live, Some(k), &inner.columns));
            let (source, is_nested) = (self.source(inner.rows).unwrap_or_default(), table.is_some());
            quote! {
                __data::table(__tables, #k, #is_nested, #rows, #source, |__row, __cells, __tables| { #body })?;
            }
        });
        quote!(#(#steps)* #(#failures)* #cells #(#inner)* __data::DONE)
    }

    /// The `let` of a step. `index` replaces that of an element.
    fn statement(&self, step: Step, index: Option<TokenStream>) -> TokenStream {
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
                let (span, base) = (self.root_span(*base), name(*base));
                let indexed = quote_spanned!(span=> __value.as_something_that_usize_indexes());
                quote!(#base.map(|__value| {
                    use __data::{AsItself as _, AsSlice as _, Indexed as _};
                    (&__data::Items(#indexed)).items()
                }))
            }
            Action::Length(base) => {
                let base = name(*base);
                quote!(__data::length(#base.map(|__value| __value.len())))
            }
            Action::Extent { matrix, is_rows } => {
                let method = if *is_rows { quote!(nrows) } else { quote!(ncols) };
                let matrix = name(*matrix);
                quote!(__data::length(#matrix.map(|__value| __value.#method())))
            }
            Action::Entry { matrix, position, by_tuple } => {
                let source = self.source(*matrix).unwrap_or_default();
                let (matrix, [row, column]) = (name(*matrix), position.map(name));
                let index = if *by_tuple { quote!((__i, __j)) } else { quote!([__i, __j]) };
                quote!(#matrix.and_then(|__value| {
                    let __i = __data::position(#row, __value.nrows(), #source)?;
                    let __j = __data::position(#column, __value.ncols(), #source)?;
                    __data::root(&__value[#index])
                }))
            }
            Action::Element(base, own) => {
                let source = self.source(*base).unwrap_or_default();
                let (base, index) =
                    (name(*base), index.unwrap_or_else(|| name(*own).into_token_stream()));
                quote!(__data::element(#base, #index, #source, |__value| {
                    use __data::Unmeasured as _;
                    __data::Length::limit(__value.len())
                }))
            }
            Action::Whole(base) => self.at_root(*base, "whole", &TokenStream::new()),
            Action::Flag(base) => {
                let span = self.root_span(*base);
                let mut base = name(*base);
                base.set_span(span);
                quote_spanned!(span=> __data::flag(#base.map(|__value| -> &bool { __value })))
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

    /// A loop that fills the cells. Those on one route share their code, since rustc takes seconds
    /// and gigabytes over a statement for each entry of a matrix.
    fn cells(&self, cells: &[Cell]) -> TokenStream {
        let (mut numbers, mut arms, mut entries) = (HashMap::new(), Vec::new(), Vec::new());
        for cell in cells {
            let (route, indices) = self.route(cell);
            let number = *numbers.entry(route).or_insert_with_key(|route| {
                let (number, value) = (arms.len(), self.cell(cell, route));
                arms.push(quote!(#number => { #value }));
                number
            });
            entries.push(quote!((#number, &[#(#indices),*])));
        }
        if cells.is_empty() {
            return TokenStream::new();
        }
        quote! {
            let __entries: &[(usize, &[i128])] = &[#(#entries),*];
            for &(__route, __indices) in __entries {
                __cells.push(match __route { #(#arms)* _ => continue }?);
            }
        }
    }

    /// The value of any cell on the route of `cell`, with its known indices in `__indices`.
    fn cell(&self, cell: &Cell, route: &Route) -> TokenStream {
        let function = match cell.reading {
            Reading::Real => "real",
            Reading::Any => "number",
            Reading::Named => "named",
        };
        let (mut statements, mut row, mut used) = (Vec::new(), None, 0_usize);
        let steps: Vec<_> = self.chain(cell.step).collect();
        for (depth, &step) in steps.iter().enumerate().rev() {
            let is_on_route = depth < route.turns.len();
            let index = match self.action(step) {
                Action::Element(..) if is_on_route => {
                    let position = used;
                    used += 1;
                    Some(quote!(__data::known(__indices[#position])))
                }
                Action::Element(_, index) => Some(name(*index).into_token_stream()),
                _ => None,
            };
            row = row.or(index.clone());
            statements.extend(is_on_route.then(|| self.statement(step, index)));
        }
        let (source, row) =
            (self.source(cell.step).unwrap_or_default(), row.unwrap_or_else(no_row));
        let value = self.at_root(cell.step, function, &quote!(, #source, #row));
        let value = match route.need.map(name) {
            Some(need) => quote!(__data::needed_if(#need, #value)),
            None => value,
        };
        match cell.test.map(name) {
            Some(test) => quote!(#(#statements)* __data::only_if(#test, #source, || #value)),
            None => quote!(#(#statements)* #value),
        }
    }

    /// A call on `step`, placed so that a wrong type is reported at the user's own name for it.
    fn at_root(&self, step: Step, function: &str, rest: &TokenStream) -> TokenStream {
        let span = self.root_span(step);
        let (function, mut step) = (Ident::new(function, span), name(step));
        step.set_span(span);
        quote_spanned!(span=> __data::#function(#step #rest))
    }

    /// Where the user names the argument or constant that `step` is a part of.
    fn root_span(&self, step: Step) -> Span {
        match self.chain(step).last().map(|root| self.action(root)) {
            Some(Action::Root(index)) => Span::call_site().located_at(self.roots[*index].1.span()),
            _ => Span::call_site(),
        }
    }
}

fn name(step: Step) -> Ident {
    Ident::new(&format!("__step{}", step.0), Span::call_site())
}

fn no_row() -> TokenStream {
    quote!(__data::known(-1))
}
