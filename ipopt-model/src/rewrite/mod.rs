//! Rewrites a model into one with the same values on the same domain, and tighter intervals.
//!
//! Each node becomes a [`Sum`] of monomials over nodes of a new graph. The first pass collects
//! powers and like terms. The second factors and completes squares, and leaves alone what the first
//! found to be shared. Where a rewrite could hide a restriction of the domain, as in `x / x` or
//! `sqrt(x)^2`, the new graph gets a node with that restriction, which nothing need read.

mod build;
mod perfect;
mod rotation;
mod shape;
mod sum;

use std::ops::Range;

use hashbrown::HashMap;
use ipopt_interval::program::{Binary, Op, Relation, Unary};

use crate::graph::{Fraction, Graph, Id, Number};
use crate::model::{Model, Variable};
use sum::{Monomial, Sum, combine, whole};

/// The most factors that a monomial takes, and the largest exponent that it gives an atom.
const MOST_FACTORS: usize = 64;

/// The most terms that are multiplied by a constant one by one. A longer sum is multiplied whole,
/// which keeps nested sums linear in time.
const MOST_SCALED: usize = 256;

/// From so many integer variables, a relaxation does more than intervals do even without constraints.
const MANY_INTEGERS: usize = 30;

/// The sizes to which a coefficient may be raised apart from its monomial: like terms found against
/// the risk that it overflows where their product does not.
const SCALES: Range<f64> = 1e-100..1e100;

/// A model with the same values on the same domain, whose interval evaluation is tighter, and the
/// whole number by which each of its constraints was multiplied.
pub fn tune(model: &Model) -> (Model, Vec<u32>) {
    let mut scales = vec![1; model.constraints.len()];
    (pass(&pass(model, false, &mut scales), true, &mut scales), scales)
}

fn pass(model: &Model, shaping: bool, scales: &mut [u32]) -> Model {
    let old = &model.graph;
    let live = old.live(model.roots());
    let mut uses = vec![0u32; old.len()];
    for id in old.ids().filter(|id| live[id.index()]) {
        old.entry(id).operands().iter().for_each(|operand| uses[operand.index()] += 1);
    }
    model.roots().for_each(|root| uses[root.index()] += 1);
    let mut rewriter = Rewriter {
        old,
        variables: &model.variables,
        graph: Graph::default(),
        forms: vec![Sum::default(); old.len()],
        uses,
        sums: HashMap::new(),
        shaping,
        relaxed: !model.constraints.is_empty()
            || model.variables.iter().filter(|it| it.integer).count() >= MANY_INTEGERS,
    };
    for &rows in old.loops() {
        rewriter.graph.open_loop(rows);
    }
    // Variables come first, so that their order is that of the atoms.
    for index in 0..model.variables.len() {
        rewriter.graph.variable(index);
    }
    old.ids().filter(|id| live[id.index()]).for_each(|id| rewriter.visit(id));
    let objective = rewriter.take(model.objective);
    let objective = rewriter.node(objective, true);
    let constraints = model
        .constraints
        .iter()
        .zip(scales)
        .map(|(&(id, relation), scale)| (rewriter.constraint(id, relation, scale), relation))
        .collect();
    Model {
        graph: rewriter.graph,
        objective,
        constraints,
        constraint_names: Vec::new(),
        name: model.name.clone(),
        variables: model.variables.clone(),
        ..*model
    }
}

struct Rewriter<'m> {
    old: &'m Graph,
    variables: &'m [Variable],
    graph: Graph,
    /// The form of each old node that has readers left.
    forms: Vec<Sum>,
    /// How many readers each old node has left.
    uses: Vec<u32>,
    /// The sum that a new node stands for.
    sums: HashMap<Id, Sum>,
    /// Whether this is the second pass.
    shaping: bool,
    /// Whether the model has constraints or many integers, and so will be bounded by linear relaxations.
    relaxed: bool,
}

impl Rewriter<'_> {
    fn visit(&mut self, id: Id) {
        let mut form = self.form(id);
        if self.uses[id.index()] > 1 {
            form = form.collected();
            let is_compound = form.0.len() > 1
                || self.shaping
                    && self.relaxed
                    && form
                        .0
                        .iter()
                        .flat_map(|term| &term.0.0)
                        .any(|factor| !self.is_free(factor.0));
            if is_compound {
                form = Sum::of(self.node(form, false));
            }
        }
        self.forms[id.index()] = form;
    }

    fn take(&mut self, id: Id) -> Sum {
        self.uses[id.index()] -= 1;
        let form = &mut self.forms[id.index()];
        if self.uses[id.index()] == 0 { std::mem::take(form) } else { form.clone() }
    }

    fn form(&mut self, id: Id) -> Sum {
        let entry = self.old.entry(id);
        if let Some(number) = self.old.value(id) {
            if number.range().is_empty() {
                return Sum::of(self.graph.number(number.clone()));
            }
            return Sum::constant(number.clone());
        }
        let mut operands: Vec<_> =
            entry.operands().iter().map(|&operand| self.take(operand)).collect();
        let mut next = || operands.remove(0);
        let minus = Number::whole(-1);
        match entry.op {
            Op::Binary(Binary::Add) => next().plus(next()),
            Op::Binary(Binary::Sub) => next().plus(self.product(next(), Sum::constant(minus))),
            Op::Unary(Unary::Neg) => self.product(next(), Sum::constant(minus)),
            Op::Binary(Binary::Mul) => self.product(next(), next()),
            Op::Binary(Binary::Div) => {
                let (above, below) = (next(), self.whole_power(next(), -1));
                self.product(above, below)
            }
            Op::Unary(Unary::Sqr) => self.whole_power(next(), 2),
            Op::Unary(Unary::Powi(n)) => self.whole_power(next(), n),
            Op::Unary(Unary::Sqrt) => self.root(next(), &whole(1) / &whole(2)),
            Op::Binary(Binary::Pow) => {
                match self.old.value(entry.operands()[1]).and_then(Number::exact) {
                    Some(exponent) if !exponent.is_integer() => self.root(next(), exponent.clone()),
                    _ => self.opaque(id, operands),
                }
            }
            Op::Unary(Unary::Exp) => {
                let exponent = next().collected();
                self.power_of_logarithm(&exponent)
                    .unwrap_or_else(|| self.opaque(id, vec![exponent]))
            }
            _ => self.opaque(id, operands),
        }
    }

    /// The old operation on new operands, as an atom.
    fn opaque(&mut self, id: Id, operands: Vec<Sum>) -> Sum {
        let entry = self.old.entry(id);
        let operands: Vec<_> =
            operands.into_iter().map(|operand| self.node(operand, false)).collect();
        Sum::of(match (entry.op, entry.variable(), entry.within) {
            (_, Some(index), _) => self.graph.variable(index),
            (Op::Parameter(index), ..) => self.graph.parameter(index as usize),
            (Op::Column(column), _, Some(rows)) => self.graph.column(rows, column as usize),
            (Op::Fold(op), _, Some(rows)) => self.graph.fold(rows, op, operands[0], operands[1]),
            (Op::Carried(k), _, Some(rows)) => self.graph.carried(rows, k, operands[0]),
            (Op::Carry, ..) => self.graph.carry(operands[0], operands[1]),
            (op, ..) => self.graph.apply(op, &operands),
        })
    }

    fn product(&mut self, a: Sum, b: Sum) -> Sum {
        let (long, short) = if a.0.len() >= b.0.len() { (a, b) } else { (b, a) };
        let (short, factor) = self.single_term(short);
        if short.0.is_empty() && long.0.len() <= MOST_SCALED {
            // `c·(x − 1)` is exact at 1 and `c·x − c` is not, unless `c` is a power of two.
            let exact = factor.range().lo() == factor.range().hi()
                && factor.range().lo().to_bits() << 12 == 0;
            if exact || long.coefficient(&Monomial::default()).is_none() {
                return long.scaled(&factor);
            }
        }
        let mut rest = long.collected();
        // Far out `x·(c − x)` has a bound only as a square, which needs its terms apart.
        if short.as_atom().is_some_and(|atom| self.is_free(atom))
            && rest.0.len() <= 2
            && rest.coefficient(&short).is_some()
        {
            return rest.times(&short, &factor);
        }
        let logarithm =
            short.as_atom().and_then(|atom| self.graph.find(Op::Unary(Unary::Ln), atom));
        let entropy = rest.extract(|term| logarithm.is_some() && term.as_atom() == logarithm);
        let (mut long, coefficient) = self.single_term(rest);
        if long.0.len() + short.0.len() > MOST_FACTORS {
            long = Monomial::of(build::monomial(&mut self.graph, &long));
        }
        Sum::term(long, coefficient).plus(entropy).times(&short, &factor).collected()
    }

    fn whole_power(&mut self, base: Sum, n: i32) -> Sum {
        let (mut monomial, mut coefficient) = self.single_term(base);
        let small = monomial
            .0
            .iter()
            .all(|factor| (&factor.1 * &whole(n)).abs() <= whole(MOST_FACTORS as i32));
        let scale = coefficient.range().powi(n);
        if !small || coefficient.range().contains(0.0) || !SCALES.contains(&scale.mag()) {
            monomial = Monomial::of(self.plain_node(Sum::term(monomial, coefficient)));
            coefficient = Number::whole(1);
        }
        if n < 0 {
            for &(atom, _) in &monomial.0 {
                self.graph.unary(Unary::Powi(-1), atom);
            }
        }
        let coefficient =
            Number::fold(Op::Unary(Unary::Powi(n)), &[&coefficient]).expect("the base is not zero");
        Sum::term(monomial.raised(n), coefficient)
    }

    /// A power whose exponent is not whole.
    fn root(&mut self, base: Sum, exponent: Fraction) -> Sum {
        let atom = self.node(base, false);
        self.graph.unary(Unary::Sqrt, atom);
        if exponent.is_negative() {
            self.graph.unary(Unary::Powi(-1), atom);
        }
        Sum::term(Monomial::power(atom, exponent), Number::whole(1))
    }

    /// `exp(c·ln(u))` as `u^c`. The logarithm stays in the graph, and keeps `u` positive.
    fn power_of_logarithm(&self, exponent: &Sum) -> Option<Sum> {
        let [(term, coefficient)] = &exponent.0[..] else { return None };
        let entry = self.graph.entry(term.as_atom()?);
        let exponent = coefficient.exact().filter(|_| entry.op == Op::Unary(Unary::Ln))?;
        Some(Sum::term(Monomial::power(entry.operands()[0], exponent.clone()), Number::whole(1)))
    }

    /// The sum as one term, through a new atom if it has several.
    fn single_term(&mut self, sum: Sum) -> (Monomial, Number) {
        let mut sum = sum.collected();
        match sum.0.len() {
            0 | 1 => sum.0.pop().unwrap_or((Monomial::default(), Number::whole(0))),
            _ => (Monomial::of(self.node(sum, false)), Number::whole(1)),
        }
    }

    fn node(&mut self, sum: Sum, loose: bool) -> Id {
        let sum = sum.collected();
        let sum = match (self.shaping, self.relaxed) {
            (true, _) => self.shape(sum, loose, 0),
            (false, true) => self.with_perfect_squares(sum),
            (false, false) => sum,
        };
        self.plain_node(sum)
    }

    fn plain_node(&mut self, sum: Sum) -> Id {
        // A group that two sums share would hide a free variable's term from the square that needs it.
        let has_free =
            || sum.0.iter().any(|term| term.0.as_atom().is_some_and(|atom| self.is_free(atom)));
        let groups_terms = self.shaping || !has_free();
        let node = build::sum(&mut self.graph, &sum, groups_terms);
        if sum.0.len() > 1 {
            self.sums.insert(node, sum);
        }
        node
    }

    /// An inequality among integers is multiplied until its coefficients are whole, so that a point
    /// on its edge is proved feasible. `scale` is multiplied alike.
    fn constraint(&mut self, id: Id, relation: Relation, scale: &mut u32) -> Id {
        let mut sum = self.take(id).collected();
        let is_integer =
            |atom: Id| self.graph.entry(atom).variable().is_some_and(|k| self.variables[k].integer);
        let discrete = sum.0.iter().flat_map(|term| &term.0.0).all(|factor| is_integer(factor.0));
        if discrete && relation != Relation::Equal {
            let mut multiple = whole(1);
            for exact in sum.0.iter().filter_map(|term| term.1.exact()) {
                multiple = &multiple * &(exact * &multiple).denominator();
            }
            let total = (&multiple * &Fraction::whole(*scale)).as_whole();
            if let Some(total) = total.and_then(|total| i32::try_from(total).ok()) {
                *scale = total as u32;
                let multiple = Number::fraction(multiple);
                sum.0.iter_mut().for_each(|term| term.1 = combine(Binary::Mul, &term.1, &multiple));
            }
        }
        let loose = !discrete && sum.coefficient(&Monomial::default()).is_some();
        self.node(sum, loose)
    }
}
