//! Multiplies out products that tie more variables together than their summands do.
//!
//! `y·(x + z)` has a tighter range than `y·x + y·z`, so tuned tapes favour it. But it is one term
//! of three variables, where the other form is two links of a chain.

use ipopt_interval::Interval;
use ipopt_interval::program::{Binary, Op, Tape};

use super::scope::Scope;
use crate::terms::{Draft, Role, Sum, Term, shares};

/// How many operations may be opened in all, for each node of the tape. Shared sums would
/// otherwise make the work exponential.
const STEPS_PER_NODE: usize = 4;

/// A weight times a product of nodes, of which the last may still be a sum.
type Product = (Interval, Vec<usize>);

/// The same sum over a longer tape, if that makes some term narrower.
pub fn narrower(tape: &Tape, sum: &Sum, scopes: &[Scope]) -> Option<(Tape, Sum)> {
    let (mut draft, mut terms) = (None, Vec::with_capacity(sum.terms.len()));
    let mut steps = STEPS_PER_NODE * tape.nodes().len();
    for &term in &sum.terms {
        let width = scopes[term.slot].width();
        let products = match term.role {
            Role::Summand(weight) if width > 2 => {
                open(tape, scopes, (weight, vec![term.slot]), &mut steps)
            }
            _ => None,
        };
        let joint = |factors: &[usize]| {
            factors.iter().fold(Scope::default(), |all, &k| all.join(&scopes[k]))
        };
        let Some(products) =
            products.filter(|all| all.iter().all(|it| joint(&it.1).width() < width))
        else {
            terms.push(term);
            continue;
        };
        let draft = draft.get_or_insert_with(|| Draft::of(tape));
        for (weight, factors) in products {
            let factors = factors.into_iter().map(|slot| slot as u32);
            let slot = factors.reduce(|a, b| draft.push(Op::Binary(Binary::Mul), [a, b]))? as usize;
            terms.push(Term { slot, role: Role::Summand(weight) });
        }
    }
    let tape = draft?.finish(tape.objective() as u32, tape.constraints().to_vec());
    Some((tape, Sum { terms, constant: sum.constant }))
}

/// The products that add up to `whole`, unless the steps run out.
fn open(tape: &Tape, scopes: &[Scope], whole: Product, steps: &mut usize) -> Option<Vec<Product>> {
    let (mut pending, mut products) = (vec![whole], Vec::new());
    while let Some((weight, mut factors)) = pending.pop() {
        *steps = steps.checked_sub(factors.len())?;
        let last = factors.pop()?;
        let node = &tape.nodes()[last];
        let [a, b] = [0, 1].map(|k| node.args[k] as usize);
        if scopes[last].width() < 2 {
            factors.push(last);
            products.push((weight, factors));
        } else if let Some(shares) = shares(tape, node, weight) {
            for (&operand, share) in node.operands().iter().zip(shares) {
                // A constant factor is in the other operand's share.
                if share != Interval::ZERO || tape.nodes()[operand as usize].varies() {
                    pending.push((share, [&factors[..], &[operand as usize]].concat()));
                }
            }
        } else if node.op == Op::Binary(Binary::Mul) {
            factors.extend(if scopes[a].width() <= scopes[b].width() { [a, b] } else { [b, a] });
            pending.push((weight, factors));
        } else {
            factors.push(last);
            products.push((weight, factors));
        }
    }
    Some(products)
}
