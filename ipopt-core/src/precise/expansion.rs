//! Every node of a tape as a Taylor series in its first variable.
//!
//! By Taylor's theorem, `f(c + h)` lies in `Σ f⁽ᵏ⁾(c)·hᵏ/k!` over `k < m`, plus `hᵐ` times the `m`th
//! coefficient somewhere in the box. Terms that cancel do so in the coefficients at `c`, which are balls.
//! Where both sides of a quotient are exactly 0 at `c`, both are divided by `h`.

use ipopt_interval::Interval;
use ipopt_interval::program::{Binary, Node, Op, Regularity, Tape, Unary};

use super::ball::Ball;
use super::series::{LONGEST, Series};

/// A node's series at the centre and on the whole box, and its range there.
#[derive(Clone, Copy)]
struct Value {
    series: [Series; 2],
    range: Interval,
}

#[derive(Default)]
pub struct Expansion {
    values: Vec<Value>,
    /// The powers of the distance from the centre.
    powers: Vec<Interval>,
    /// Whether every node is proved to be defined at the centre.
    pub is_defined: bool,
    /// Whether some node is proved to be defined nowhere in the box. The nodes after it have no values.
    pub is_empty: bool,
}

impl Expansion {
    /// Evaluates one point, without derivatives.
    pub fn at_point(&mut self, tape: &Tape, point: &[f64]) {
        let value =
            |&x: &f64| Value { series: [Series::constant(Ball::exact(x), 1); 2], range: x.into() };
        self.values = point.iter().map(value).collect();
        self.powers = vec![Interval::ONE];
        self.sweep(tape);
    }

    /// Expands a function of one variable on a bounded `side`, which holds `centre`.
    pub fn around(&mut self, tape: &Tape, side: Interval, centre: f64) {
        let mut series = [Ball::exact(centre), side.into()].map(|it| Series::constant(it, LONGEST));
        series.iter_mut().for_each(|series| series.terms[1] = Ball::ONE);
        self.values = vec![Value { series, range: side }];
        self.powers = (0..LONGEST).map(|k| (side - centre.into()).powi(k as i32)).collect();
        self.sweep(tape);
    }

    pub fn range(&self, slot: usize) -> Interval {
        self.values[slot].range
    }

    pub fn at_centre(&self, slot: usize) -> Ball {
        self.values[slot].series[0].terms[0]
    }

    fn sweep(&mut self, tape: &Tape) {
        (self.is_defined, self.is_empty) = (tape.defined(), false);
        for node in &tape.nodes()[self.values.len()..] {
            let value = match node.op {
                Op::Constant(k) => {
                    let range = tape.constants()[k as usize];
                    let precise = tape.tail(k).filter(|_| !range.is_point());
                    let ball =
                        precise.map_or(range.into(), |tail| Ball::exact(range.lo()) + tail.into());
                    Value { series: [Series::constant(ball, self.powers.len()); 2], range }
                }
                _ => self.operation(node),
            };
            if value.range.is_empty() {
                (self.is_defined, self.is_empty) = (false, true);
                return;
            }
            self.values.push(value);
        }
    }

    fn operation(&mut self, node: &Node) -> Value {
        let operands = node.args.map(|slot| self.values[slot as usize]);
        let (ranges, centres) =
            (operands.map(|it| it.range), operands.map(|it| it.series[0].terms[0].range()));
        let range = node.op.range(ranges);
        self.is_defined &= node.op.regularity(centres) >= Regularity::Defined;
        let plain = || {
            let centre = node.op.range(centres).intersect(range);
            [if centre.is_empty() { range } else { centre }, range]
                .map(|it| Series::constant(it.into(), 1))
        };
        self.tightened(self.series(node, operands).unwrap_or_else(plain), range)
    }

    /// The series of an operation, if it agrees on the whole box with a function that is smooth there.
    fn series(&self, node: &Node, [mut a, mut b, c]: [Value; 3]) -> Option<[Series; 2]> {
        let is_removable = |it: &Value| it.series[0].terms[0] == Ball::ZERO && it.series[0].len > 1;
        while node.op == Op::Binary(Binary::Div) && is_removable(&a) && is_removable(&b) {
            [a, b] =
                [a, b].map(|it| self.tightened(it.series.map(Series::shifted), Interval::ENTIRE));
        }
        let both = |op: &dyn Fn(Series, Series) -> Series| {
            Some([0, 1].map(|k| op(a.series[k], b.series[k])))
        };
        let (x, y) = (a.range, b.range);
        match node.op {
            Op::Unary(Unary::Abs) if x.lo() >= 0.0 => Some(a.series),
            Op::Unary(Unary::Abs) if x.hi() <= 0.0 => both(&|a, _| -a),
            Op::Binary(op @ (Binary::Min | Binary::Max))
                if x.hi() <= y.lo() || y.hi() <= x.lo() =>
            {
                Some(if (x.hi() <= y.lo()) == (op == Binary::Min) { a.series } else { b.series })
            }
            Op::Select if c.range.lo() > 0.0 => Some(a.series),
            Op::Select if c.range.hi() < 1.0 => Some(b.series),
            Op::Guard(_) if y.lo() > 0.0 => Some(a.series),
            op if op.regularity([x, y, c.range]) != Regularity::Smooth => None,
            Op::Unary(op) => Some([a.series[0].under(op)?, a.series[1].under(op)?]),
            Op::Binary(Binary::Add) => both(&|a, b| a + b),
            Op::Binary(Binary::Sub) => both(&|a, b| a - b),
            Op::Binary(Binary::Mul) => both(&|a, b| a * b),
            Op::Binary(Binary::Div) => both(&|a, b| a / b),
            Op::Binary(Binary::Pow) => both(&|a, b| (b * a.ln()).exp()),
            _ => None,
        }
    }

    /// Narrows `range` by Taylor's theorem at each order.
    fn tightened(&self, mut series: [Series; 2], mut range: Interval) -> Value {
        let mut polynomial = Interval::ZERO;
        for (k, &power) in self.powers[..series[0].len].iter().enumerate() {
            range = range.intersect(polynomial + series[1].terms[k].range() * power);
            polynomial += series[0].terms[k].range() * power;
        }
        series[1].terms[0] = series[1].terms[0].or_narrower(range.into());
        Value { series, range }
    }
}
