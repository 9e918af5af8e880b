//! A tape without the order of its sums and products.

use std::collections::{BTreeMap, HashMap};
use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};

use ipopt_interval::program::{Binary, Node, Op, Shape, Tape, Unary};

use crate::instance::Instance;
use crate::terms::constant;

/// Rounds of refinement. Each tells variables apart by neighbours one step farther away.
const ROUNDS: usize = 3;

/// Two constants with one enclosure may differ, unless it is a point.
#[derive(Clone, Copy, Debug, Hash, PartialEq, Eq)]
enum Kind {
    Number(u64),
    Operation(Op),
}

struct Item {
    slot: usize,
    kind: Kind,
    /// Each operand with its coefficient in a sum, its count in a product, or else its position.
    operands: Vec<(usize, i64)>,
}

/// A vertex's kind, and its labelled links to the numbers of its operands.
type Signature = (Kind, Vec<(i64, i64)>);

pub struct Graph {
    /// Operands come first, and the variables are left out.
    items: Vec<Item>,
    /// Each with what it is for: 0 is the objective, ±1 an inequality, 2 an equality, and 3 a node that must
    /// only be defined.
    roots: Vec<(usize, i64)>,
    slots: usize,
    domains: Vec<u64>,
}

fn mix(a: u64, b: u64) -> u64 {
    let product = u128::from(a ^ 0x9e37_79b9_7f4a_7c15) * u128::from(b ^ 0xd1b5_4a32_d192_ed03);
    (product >> 64) as u64 ^ product as u64
}

/// The operation whose chain a node continues, with the weights of its operands.
fn chain(node: &Node) -> Option<(Binary, [i64; 2])> {
    match node.op {
        Op::Unary(Unary::Neg) => Some((Binary::Add, [-1, 0])),
        Op::Binary(Binary::Sub) => Some((Binary::Add, [1, -1])),
        Op::Binary(op @ (Binary::Add | Binary::Mul | Binary::Min | Binary::Max)) => {
            Some((op, [1, 1]))
        }
        _ => None,
    }
}

/// A chain is followed only through nodes that nothing else reads, so the graph is no larger than the tape.
fn item(tape: &Tape, slot: usize, readers: &[u32]) -> Item {
    let node = &tape.nodes()[slot];
    let Some((op, _)) = chain(node) else {
        let number = constant(tape, slot)
            .filter(|it| it.is_point())
            .map(|it| Kind::Number((it.lo() + 0.0).to_bits()));
        let operands = node.operands().iter().map(|&it| it as usize).zip(1..).collect();
        return Item { slot, kind: number.unwrap_or(Kind::Operation(node.op)), operands };
    };
    let (mut open, mut operands) = (vec![(slot, 1)], Vec::new());
    while let Some((next, weight)) = open.pop() {
        let node = &tape.nodes()[next];
        match chain(node).filter(|it| it.0 == op && (next == slot || readers[next] == 1)) {
            Some((_, weights)) => open.extend(
                node.operands().iter().zip(weights).map(|(&it, own)| (it as usize, weight * own)),
            ),
            None => operands.push((next, weight)),
        }
    }
    Item { slot, kind: Kind::Operation(Op::Binary(op)), operands }
}

impl Graph {
    pub fn new(instance: &Instance) -> Self {
        let (tape, slots) = (&instance.tape, instance.tape.nodes().len());
        let role = |row: &crate::instance::Row| {
            if row.is_equality() {
                2
            } else if row.allowed.hi().is_finite() {
                1
            } else {
                -1
            }
        };
        let mut roots = Vec::from_iter(
            instance.rows.iter().map(|row| (row.slot, role(row))).chain([(tape.objective(), 0)]),
        );
        let mut readers = vec![0; slots];
        let read = tape.nodes().iter().flat_map(Node::operands).map(|&it| it as usize);
        read.chain(roots.iter().map(|it| it.0)).for_each(|slot| readers[slot] += 1);
        roots.extend(
            (0..slots)
                .filter(|&slot| readers[slot] == 0 && tape.nodes()[slot].varying != 0)
                .map(|slot| (slot, 3)),
        );
        let (mut items, mut is_needed) = (Vec::new(), vec![false; slots]);
        roots.iter().for_each(|root| is_needed[root.0] = true);
        for slot in (tape.variables()..slots).rev() {
            if is_needed[slot] {
                let item = item(tape, slot, &readers);
                item.operands.iter().for_each(|operand| is_needed[operand.0] = true);
                items.push(item);
            }
        }
        items.reverse();
        let domain = |it: &crate::instance::Domain| {
            mix(mix(it.outer.lo().to_bits(), it.integer.into()), it.outer.hi().to_bits())
        };
        Self { items, roots, slots, domains: instance.domains.iter().map(domain).collect() }
    }

    /// About the work of one proposal.
    pub fn size(&self) -> usize {
        4 * ROUNDS * self.slots
    }

    /// A colour for each variable that any symmetry keeps, once the `marked` ones have colours of their own.
    pub fn refined(&self, marked: &[usize]) -> Vec<u64> {
        let hasher = BuildHasherDefault::<DefaultHasher>::default();
        let kinds = Vec::from_iter(self.items.iter().map(|item| hasher.hash_one(item.kind)));
        let (n, mut colours) = (self.domains.len(), self.domains.clone());
        marked.iter().zip(1..).for_each(|(&i, mark)| colours[i] = mix(colours[i], mark));
        colours.resize(self.slots, 0);
        for _ in 0..ROUNDS {
            for (item, &kind) in self.items.iter().zip(&kinds) {
                let parts = item
                    .operands
                    .iter()
                    .map(|&(slot, weight)| mix(colours[slot], weight.unsigned_abs()));
                colours[item.slot] = mix(kind, parts.fold(0, u64::wrapping_add));
            }
            let mut contexts = vec![0u64; self.slots];
            let add = |context: &mut u64, part| *context = context.wrapping_add(part);
            self.roots
                .iter()
                .for_each(|&(slot, role)| add(&mut contexts[slot], mix(role.unsigned_abs(), 1)));
            for item in self.items.iter().rev() {
                let own = mix(contexts[item.slot], colours[item.slot]);
                item.operands.iter().for_each(|&(slot, weight)| {
                    add(&mut contexts[slot], mix(own, weight.unsigned_abs()))
                });
            }
            (0..n).for_each(|i| colours[i] = mix(colours[i], contexts[i]));
        }
        colours.truncate(n);
        colours
    }

    /// Whether putting variable `image[i]` in the place of each `i` gives the same problem.
    pub fn is_symmetry(&self, instance: &Instance, image: &[usize]) -> bool {
        let bounds = |i: usize| {
            (instance.domains[i].outer, instance.domains[i].inner, instance.domains[i].integer)
        };
        let mut known = HashMap::new();
        (0..image.len()).all(|i| bounds(i) == bounds(image[i]))
            && self.canonical(0..image.len(), &mut known)
                == self.canonical(image.iter().copied(), &mut known)
    }

    /// The roots, each as a number that only equal functions share. A negative one stands for the opposite.
    fn canonical(
        &self,
        variables: impl Iterator<Item = usize>,
        known: &mut HashMap<Signature, i64>,
    ) -> Vec<(i64, i64)> {
        let mut names = Vec::from_iter(variables.map(|i| i as i64 + 1));
        let first_free = names.len() as i64 + 1;
        names.resize(self.slots, 0);
        for Item { slot, kind, operands } in &self.items {
            let (mut sign, mut parts) = (1, BTreeMap::new());
            for &(operand, weight) in operands {
                let (name, weight) = match (kind, names[operand]) {
                    (Kind::Operation(Op::Binary(Binary::Add)), name) => {
                        (name.abs(), weight * name.signum())
                    }
                    (Kind::Operation(Op::Binary(Binary::Mul)), name) => {
                        sign *= name.signum();
                        (name.abs(), weight)
                    }
                    (&Kind::Operation(Op::Unary(op)), name) if is_even(op) => (name.abs(), weight),
                    (_, name) => (name, weight),
                };
                // Positions are 1, 2 and 3, and as bits they stay apart where one operand has several.
                let is_chain = matches!(
                    kind,
                    Kind::Operation(Op::Binary(
                        Binary::Add | Binary::Mul | Binary::Min | Binary::Max
                    ))
                );
                *parts.entry(name).or_insert(0) += if is_chain { weight } else { 1 << weight };
            }
            let mut parts = Vec::from_iter(parts);
            if *kind == Kind::Operation(Op::Binary(Binary::Add)) && parts[0].1 < 0 {
                parts.iter_mut().for_each(|part| part.1 = -part.1);
                sign = -1;
            }
            let next = first_free + known.len() as i64;
            names[*slot] = sign * *known.entry((*kind, parts)).or_insert(next);
        }
        let root = |&(slot, role): &(usize, i64)| match role {
            -1 | 1 => (role * names[slot], 1),
            0 => (names[slot], 0),
            _ => (names[slot].abs(), role),
        };
        let mut roots = Vec::from_iter(self.roots.iter().map(root));
        roots.sort_unstable();
        roots
    }
}

fn is_even(op: Unary) -> bool {
    matches!(op.shape(), Shape::Even)
        || matches!(op, Unary::Powi(n) if n % 2 == 0)
        || op == Unary::Cos
}
