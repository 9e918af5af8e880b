//! Writes the static tables of a model.

use ipopt_interval::program::{Constraint, Loop, Node, Op};
use ipopt_model::{Layout, Variable};
use proc_macro2::{Ident, Literal, Span, TokenStream};
use quote::quote;

use super::sweeps::{self, Purpose};

/// An expression of type `Template`, with `ipopt_interval::program` in scope as `p` and
/// `ipopt_interval::lanes` as `l`.
pub fn template(layout: &Layout, purpose: Purpose) -> TokenStream {
    let Layout { variables, objective, .. } = layout;
    let nodes = layout.nodes.iter().map(node);
    let constants = layout.constants.iter().map(|range| {
        let [lo, hi] = [range.lo(), range.hi()].map(double);
        quote!(Interval::new(#lo, #hi))
    });
    let loops = layout.loops.iter().map(
        |Loop { start, end, table }| quote!(p::Loop { start: #start, end: #end, table: #table }),
    );
    let constraints = layout.constraints.iter().map(|Constraint { slot, relation, scale, origin }| {
        let relation = variant(relation);
        quote!(p::Constraint { slot: #slot, relation: p::Relation::#relation, scale: #scale, origin: #origin })
    });
    let tails = layout.tails.iter().copied().map(double);
    let code = sweeps::code(layout, purpose);
    quote! {
        p::Template {
            variables: #variables,
            nodes: p::Cow::Borrowed(&[#(#nodes),*]),
            constants: p::Cow::Borrowed(&[#(#constants),*]),
            tails: p::Cow::Borrowed(&[#(#tails),*]),
            loops: p::Cow::Borrowed(&[#(#loops),*]),
            objective: #objective,
            constraints: p::Cow::Borrowed(&[#(#constraints),*]),
            code: &#code,
        }
    }
}

/// An expression of type `Variable`.
pub fn variable(variable: &Variable) -> TokenStream {
    let Variable { name, integer, .. } = variable;
    let (lower, upper) = (variable.lower.map(double), variable.upper.map(double));
    quote!(p::Variable { name: #name, lower: [#(#lower),*], upper: [#(#upper),*], integer: #integer })
}

/// An entry of `Model::type_ranges`.
pub fn type_range((index, range): (usize, [f64; 2])) -> TokenStream {
    let [least, most] = range.map(double);
    quote!((#index, [#least, #most]))
}

fn node(node: &Node) -> TokenStream {
    let Node { args: [a, b, c], varying, .. } = node;
    let op = op(node.op);
    quote!(p::Node { op: #op, args: [#a, #b, #c], varying: #varying })
}

/// An expression of type `Op`.
fn op(op: Op) -> TokenStream {
    use ipopt_interval::program::Unary::Powi;
    let (kind, name) = match op {
        Op::Variable => return quote!(p::Op::Variable),
        Op::Select => return quote!(p::Op::Select),
        Op::Carry => return quote!(p::Op::Carry),
        Op::Carried(k) => return quote!(p::Op::Carried(#k)),
        Op::Constant(k) => return quote!(p::Op::Constant(#k)),
        Op::Parameter(k) => return quote!(p::Op::Parameter(#k)),
        Op::Column(k) => return quote!(p::Op::Column(#k)),
        Op::Unary(Powi(n)) => return quote!(p::Op::Unary(p::Unary::Powi(#n))),
        Op::Unary(op) => (quote!(Unary), quote_variant("Unary", &op)),
        Op::Binary(op) => (quote!(Binary), quote_variant("Binary", &op)),
        Op::Fold(op) => (quote!(Fold), quote_variant("Binary", &op)),
        Op::Guard(domain) => (quote!(Guard), quote_variant("GuardRegion", &domain)),
    };
    quote!(p::Op::#kind(#name))
}

fn quote_variant(kind: &str, value: &impl std::fmt::Debug) -> TokenStream {
    let (kind, name) = (Ident::new(kind, Span::call_site()), variant(value));
    quote!(p::#kind::#name)
}

/// The name of a variant without fields.
pub fn variant(value: &impl std::fmt::Debug) -> Ident {
    Ident::new(&format!("{value:?}"), Span::call_site())
}

/// An expression for exactly this double.
pub fn double(value: f64) -> TokenStream {
    let bits = Literal::u64_suffixed(value.to_bits());
    quote!(f64::from_bits(#bits))
}
