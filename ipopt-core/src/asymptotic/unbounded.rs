//! Proves that the objective has no lower bound, along a ray or toward a pole near a feasible point.

use ipopt_interval::Interval;
use ipopt_interval::program::{Node, Op, Regularity, Unary};

use super::elimination::Elimination;
use super::growth::FIRST;
use super::sweep::{Sweep, vanishing};
use super::value::Value;
use crate::instance::Instance;
use crate::terms::{constant, read_by};

/// The most single variables that are tried as a ray or moved across a pole.
const MOST_TRIED: usize = 64;

/// A ray's direction is rounded to whole numbers up to these, so that equalities can hold exactly.
const RESOLUTIONS: [f64; 4] = [1.0, 12.0, 840.0, 1048576.0];

/// A faster ray starts farther out, where its leading terms have won.
const SPEEDS: [f64; 3] = [1.0, (1u64 << 20) as f64, (1u64 << 60) as f64];
/// How far from the point a pole is looked for, on its variables' scales.
const REACHES: [f64; 2] = [1e-12, 1e-6];

/// `point` is the best that a search has found, which has followed the objective down.
#[cold]
pub fn is_unbounded(instance: &Instance, point: &[f64]) -> bool {
    let falls_at_pole = || REACHES.iter().any(|&reach| has_pole(instance, point, reach));
    instance.tape.streams().is_empty() && (has_ray(instance, point) || falls_at_pole())
}

/// Whether the points of a sweep are feasible for every `t`, and the objective tends to −∞. The
/// `solved` rows are known to hold.
fn proves(instance: &Instance, sweep: &Sweep, solved: &[usize]) -> bool {
    let mut rows = instance.rows.iter().enumerate();
    sweep.is_defined
        && rows.all(|(k, row)| solved.contains(&k) || row.holds_on(sweep.ranges[row.slot]))
        && sweep.values[instance.tape.objective()].falls_forever()
}

/// What is known of each node, given that of the variables.
fn unknown_but(instance: &Instance, variables: impl Iterator<Item = Interval>) -> Vec<Interval> {
    let others = instance.dimension()..instance.tape.nodes().len();
    variables
        .chain(others.map(|slot| constant(&instance.tape, slot).unwrap_or(Interval::ENTIRE)))
        .collect()
}

fn has_ray(instance: &Instance, point: &[f64]) -> bool {
    let domains = &instance.domains;
    let is_open = |i: usize, sign: f64| {
        sign != 0.0 && domains[i].inner[usize::from(sign > 0.0)].is_infinite()
    };
    let outward =
        Vec::from_iter(point.iter().enumerate().map(|(i, &x)| if is_open(i, x) { x } else { 0.0 }));
    let farthest = outward.iter().fold(0.0, |most: f64, x| most.max(x.abs()));
    if farthest == 0.0 {
        return false;
    }
    let rounded = RESOLUTIONS
        .map(|steps| Vec::from_iter(outward.iter().map(|x| (x / farthest * steps).round())));
    let alone = (0..point.len()).filter(|&i| outward[i] != 0.0).take(MOST_TRIED);
    let alone = alone
        .map(|i| Vec::from_iter((0..point.len()).map(|j| f64::from(i == j) * point[i].signum())));
    let equalities = Elimination::of(instance, point);
    rounded.into_iter().chain(alone).take_while(|_| !instance.out_of_time()).any(|direction| {
        // The point itself may be so far out that its values overflow, so the ray is tried from nearer too.
        let nearer = (0..point.len())
            .map(|i| if direction[i] == 0.0 { point[i] } else { domains[i].nearest(0.0) });
        [point.to_vec(), nearer.collect()].iter().any(|base| {
            SPEEDS.iter().any(|speed| {
                let line = |i: usize| [domains[i].witness(base[i]), (speed * direction[i]).into()];
                let mut ray = Vec::from_iter((0..base.len()).map(line));
                follows(instance, &ray, &[])
                    || equalities.solve(instance, &mut ray)
                        && follows(instance, &ray, &equalities.rows)
            })
        })
    })
}

/// Whether the objective falls for ever along a feasible ray, given each variable's start and its rate.
fn follows(instance: &Instance, ray: &[[Interval; 2]], solved: &[usize]) -> bool {
    let moving = ray.iter().enumerate().filter(|(_, line)| line[1] != Interval::ZERO);
    let given =
        Vec::from_iter(moving.map(|(i, &[start, rate])| (i, Value::along(start, 1.0, rate))));
    let sides = ray
        .iter()
        .map(|&[start, rate]| if rate == Interval::ZERO { start } else { Interval::ENTIRE });
    let mut sweep = Sweep::default();
    sweep.run(&instance.tape, &unknown_but(instance, sides), &given);
    proves(instance, &sweep, solved)
}

/// A node that is continuous on a box, has one sign at the point and not at another, takes every small
/// value of that sign on the way between them.
fn has_pole(instance: &Instance, point: &[f64], reach: f64) -> bool {
    let (tape, domains) = (&instance.tape, &instance.domains);
    let around = |i: usize| {
        let (domain, x) = (&domains[i], point[i]);
        let radius = reach * domain.scale(x.into());
        let inner = Interval::new(domain.inner[0], domain.inner[1]);
        if domain.is_unknown() {
            Interval::new(x - radius, x + radius).intersect(inner)
        } else {
            domain.witness(x)
        }
    };
    let mut sweep = Sweep::default();
    sweep.run(tape, &unknown_but(instance, (0..point.len()).map(around)), &[]);
    if sweep.is_empty() {
        return false;
    }
    let ranges = sweep.ranges.clone();
    let value_at = |slot: usize, moved: Option<(usize, f64)>| {
        let mut sides =
            Vec::from_iter(domains.iter().zip(point).map(|(domain, &x)| domain.witness(x)));
        moved.into_iter().for_each(|(i, x)| sides[i] = x.into());
        let mut at = Sweep::default();
        at.run(tape, &unknown_but(instance, sides.into_iter()), &[]);
        at.ranges[slot]
    };
    let own_poles = tape.nodes().iter().enumerate().filter(|(_, node)| node.varies());
    let own_poles = own_poles.filter_map(|(slot, node)| Pole::of(slot, node, &ranges));
    let poles = vanishing(tape, &ranges).into_iter().map(Pole::at_zero).chain(own_poles);
    poles.take(MOST_TRIED).any(|pole| {
        let read = read_by(tape, [pole.operand]);
        let is_continuous = tape.nodes().iter().zip(&read).all(|(node, &is_read)| {
            let operands = node.args.map(|operand| ranges[operand as usize]);
            !is_read
                || node.op.arity() == 0
                || node.op.regularity(operands) >= Regularity::Continuous
        });
        let here = (pole.distance)(value_at(pole.operand, None));
        let sign = if here.lo() > 0.0 { Interval::ONE } else { -Interval::ONE };
        let movable =
            (0..point.len()).filter(|&i| read[i] && domains[i].is_unknown()).take(MOST_TRIED);
        let mut others =
            movable.flat_map(|i| [ranges[i].lo(), ranges[i].hi(), 0.0].map(|x| (i, x)));
        let crosses = others.any(|(i, x)| {
            let there = sign * (pole.distance)(value_at(pole.operand, Some((i, x))));
            ranges[i].contains(x) && !there.is_empty() && there.hi() <= 0.0
        });
        is_continuous && !here.is_empty() && !here.contains(0.0) && crosses && {
            let given = match pole.node {
                None => {
                    let reach = sign * ranges[pole.operand].mag().into() * FIRST.into();
                    (pole.operand, Value::along(Interval::ZERO, -1.0, reach))
                }
                Some(slot) => (slot, Value::along(Interval::ZERO, 1.0, value_at(slot, None))),
            };
            sweep.run(tape, &ranges, &[given]);
            proves(instance, &sweep, &[])
        }
    })
}

/// A place where a continuous function of one node, its `distance`, is 0.
struct Pole {
    operand: usize,
    distance: fn(Interval) -> Interval,
    /// The node that grows without bound on the way there, and keeps its sign. Without one, it is the operand
    /// that tends to 0.
    node: Option<usize>,
}

impl Pole {
    fn at_zero(operand: usize) -> Self {
        Self { operand, distance: |x| x, node: None }
    }

    /// The pole of a function that has one away from 0. Its operand must stay nearer to it than to a root.
    fn of(slot: usize, node: &Node, ranges: &[Interval]) -> Option<Self> {
        let (operand, Op::Unary(op)) = (node.args[0] as usize, node.op) else { return None };
        let distance: fn(Interval) -> Interval = match op {
            Unary::Tan => |x| Unary::Cos.range(x),
            Unary::Ln1p => |x| x + Interval::ONE,
            Unary::Atanh => |x| Interval::ONE - x.sqr(),
            Unary::Gamma | Unary::LnGamma if ranges[operand].hi() < 0.5 => {
                |x| Unary::Sin.range(x * Interval::PI)
            }
            _ => return None,
        };
        let is_near = ranges[operand].width() < 1e-3 && distance(ranges[operand]).contains(0.0);
        is_near.then_some(Self { operand, distance, node: Some(slot) })
    }
}
