//! Writes a template's operations as straight-line calls, from which its sweeps are compiled.

use ipopt_interval::lanes::{self, Site, Visitor};
use ipopt_interval::program::{Loop, Node, Op};
use ipopt_model::Layout;
use proc_macro2::{Ident, Span, TokenStream};
use quote::quote;

/// What a template is swept for.
#[derive(Clone, Copy)]
pub enum Purpose {
    /// Ranges, gradients, backward propagation and Hessian products.
    Bounding,
    /// Ranges and the source variables of SIR.
    Splitting,
}

/// A number that multiplies every limit below. With 0, no sweep is generated.
const BUDGET_VARIABLE: &str = "IPOPT_SWEEP_BUDGET";

impl Purpose {
    /// Each method of `Code` that serves it, and the most operations for which it is called.
    ///
    /// Straight-line code is up to twice as fast as the precompiled loop, but compiles at 7 to 30 ms
    /// an operation for each sweep. These limits keep a model of any size within about two seconds.
    fn limits(self) -> &'static [(&'static str, f64)] {
        match self {
            Self::Bounding => {
                &[("range", 100.0), ("gradient", 50.0), ("backward", 32.0), ("hessian", 16.0)]
            }
            Self::Splitting => &[("range", 16.0), ("sources", 16.0)],
        }
    }
}

/// An expression of type `Code`, with `ipopt_interval::lanes` in scope as `l`.
pub fn code(layout: &Layout, purpose: Purpose) -> TokenStream {
    let budget = std::env::var(BUDGET_VARIABLE).map_or(Some(1.0), |text| text.parse::<f64>().ok());
    let Some(budget) = budget.filter(|budget| *budget >= 0.0) else {
        let message =
            format!("the environment variable {BUDGET_VARIABLE} must be a number, 0 or more");
        return quote!(::core::compile_error!(#message));
    };
    let code = affordable(layout, purpose, budget);
    quote! {{
        // Naming the variable makes Cargo rebuild when it changes.
        const _: ::core::option::Option<&::core::primitive::str> = ::core::option_env!(#BUDGET_VARIABLE);
        #code
    }}
}

fn affordable(layout: &Layout, purpose: Purpose, budget: f64) -> TokenStream {
    let operations = layout.nodes.iter().filter(|node| node.varying != 0).count() as f64;
    let sweeps: Vec<_> = (purpose.limits().iter())
        .filter(|(_, limit)| operations > 0.0 && operations <= limit * budget)
        .map(|(method, _)| Ident::new(method, Span::call_site()))
        .collect();
    if sweeps.is_empty() || !Loop::are_regular(&layout.loops, &layout.nodes) {
        return quote!(l::Code::NONE);
    }
    let (up, down) = (walk(layout, false), walk(layout, true));
    let slots = place(&layout.loops, layout.nodes.len(), None);
    quote! {{
        enum __Sweeps {}
        #[allow(unused_variables, clippy::all, clippy::pedantic)]
        impl l::Generated for __Sweeps {
            #[inline(always)]
            fn slots(__rows: &[usize]) -> usize { #slots }
            #[inline(always)]
            fn up<V: l::Visitor>(__visitor: &mut V, __rows: &[usize]) { #up }
            #[inline(always)]
            fn down<V: l::Visitor>(__visitor: &mut V, __rows: &[usize]) { #down }
        }
        // Without optimization the precompiled loop is faster, and costs nothing to compile.
        if ::core::cfg!(debug_assertions) { l::Code::NONE } else { l::Code::NONE #(.#sweeps::<__Sweeps>())* }
    }}
}

/// The statements that visit every operation.
fn walk(layout: &Layout, reverse: bool) -> TokenStream {
    let in_order = |mut statements: Vec<TokenStream>| -> TokenStream {
        if reverse {
            statements.reverse();
        }
        statements.into_iter().collect()
    };
    let (mut statements, mut next) = (Vec::new(), 0);
    for (index, &Loop { start, end, .. }) in layout.loops.iter().enumerate() {
        statements.extend((next..start as usize).map(|slot| statement(layout, slot, None)));
        next = end as usize;
        let body = (start as usize..next).map(|slot| statement(layout, slot, Some(index)));
        let (body, backward) = (in_order(body.collect()), reverse.then(|| quote!(.rev())));
        statements.push(quote!(for __row in (0..__rows[#index]) #backward { #body }));
    }
    statements.extend((next..layout.nodes.len()).map(|slot| statement(layout, slot, None)));
    in_order(statements)
}

/// The visit of one node, inside the loop `within` or outside all of them.
fn statement(layout: &Layout, slot: usize, within: Option<usize>) -> TokenStream {
    let call = |node: Node| {
        let mut writer = Writer { loops: &layout.loops, within, call: TokenStream::new() };
        lanes::visit(slot, &node, &mut writer);
        writer.call
    };
    let node = layout.nodes[slot];
    let Node { op: Op::Fold(op), args: [term, start, _], .. } = node else { return call(node) };
    let step = |total: u32, total_varies: bool| {
        let varying = u8::from(total_varies) | u8::from(node.operand_varies(0)) << 1;
        call(Node { op: Op::Binary(op), args: [total, term, 0], varying })
    };
    let (first, later) = (step(start, node.operand_varies(1)), step(slot as u32, node.varies()));
    quote!(if __row == 0 { #first } else { #later })
}

/// Where a template's slot is in the bound tape: in the current row of the loop `within`, and in
/// the last row of any other.
fn place(loops: &[Loop], slot: usize, within: Option<usize>) -> TokenStream {
    let begun = loops.iter().enumerate().filter(|(_, repeat)| repeat.start as usize <= slot);
    let shifts = begun.map(|(index, repeat)| {
        let length = (repeat.end - repeat.start) as usize;
        if within == Some(index) {
            quote!(__row * #length)
        } else {
            quote!((__rows[#index] - 1) * #length)
        }
    });
    quote!(#slot #(+ #shifts)*)
}

/// A visitor that writes down the call that it gets.
struct Writer<'a> {
    loops: &'a [Loop],
    within: Option<usize>,
    call: TokenStream,
}

impl Writer<'_> {
    fn write(&mut self, method: &str, at: Site, exponent: Option<i32>) {
        let operand = |slot: usize| {
            let place = place(self.loops, slot, self.within);
            match self.within.map(|index| self.loops[index]) {
                // A fold reads itself, in the row before.
                Some(Loop { start, end, .. }) if slot == at.slot => {
                    let length = (end - start) as usize;
                    quote!(#place - #length)
                }
                _ => place,
            }
        };
        let (slot, a) = (place(self.loops, at.slot, self.within), operand(at.a));
        let b = if exponent.is_some() { quote!(0) } else { operand(at.b) };
        let (method, varies) = (Ident::new(method, Span::call_site()), at.varies);
        let site = quote!(l::Site { slot: #slot, a: #a, b: #b, varies: [#(#varies),*] });
        self.call = quote!(__visitor.#method(#site, #exponent););
    }
}

macro_rules! written_as_named {
    ($($method:ident)*) => {$(
        fn $method(&mut self, at: Site) {
            self.write(stringify!($method), at, None);
        }
    )*};
}

impl Visitor for Writer<'_> {
    written_as_named!(add sub mul div neg sqr unary binary);

    fn powi(&mut self, at: Site, n: i32) {
        self.write("powi", at, Some(n));
    }
}
