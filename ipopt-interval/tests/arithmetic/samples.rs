//! Seeded numbers and intervals, many of them awkward.

use std::f64::consts::{E, FRAC_PI_2, FRAC_PI_4, LN_2, SQRT_2};

use ipopt_interval::Interval;
use ipopt_interval::program::Binary::{self, *};
use ipopt_interval::program::Unary::{self, *};

#[rustfmt::skip]
pub const UNARY: [Unary; 44] = [
    Neg, Abs, Sqr, Sqrt, Cbrt, Exp, ExpM1, Ln, Ln1p, Log2, Log10, XLnX, Sin, Cos, Tan, Asin, Acos,
    Atan, Sinh, Cosh, Tanh, Asinh, Acosh, Atanh, Floor, Ceil, IsNegative, IsNonPositive,
    Powi(0), Powi(1), Powi(2), Powi(3), Powi(4), Powi(6), Powi(7), Powi(-1), Powi(-2), Powi(-3),
    Powi(i32::MAX), Powi(i32::MIN), Erf, Erfc, LnGamma, Gamma,
];
pub const BINARY: [Binary; 8] = [Add, Sub, Mul, Div, Pow, Min, Max, Atan2];

#[rustfmt::skip]
const LANDMARKS: [f64; 24] = [
    0.0, 0.0, 1.0, 1.0, 2.0, 3.0, 0.5, 8.0, 1000.0, E, 1.0 / E, SQRT_2, 5e-324, f64::MIN_POSITIVE,
    f64::MAX, f64::INFINITY, 709.782_712_893_384, 745.133_219_101_941_1, 1e22, 1e140, 1e-140,
    1_073_741_824.0,
    // Very close to multiples of π/2: the closest double of all, and one that the kernel reduces.
    5.319_372_648_326_541e255, 45.553_093_477_052,
];

/// The usual number of cases, times `INTERVAL_TEST_SCALE`.
pub fn cases(usual: usize) -> usize {
    usual * std::env::var("INTERVAL_TEST_SCALE").map_or(1, |scale| scale.parse().unwrap())
}

/// The SplitMix64 generator.
pub struct Random(pub u64);

impl Random {
    fn bits(&mut self) -> u64 {
        self.0 = self.0.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let z = (self.0 ^ self.0 >> 30).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let z = (z ^ z >> 27).wrapping_mul(0x94d0_49bb_1331_11eb);
        z ^ z >> 31
    }

    pub fn below(&mut self, n: usize) -> usize {
        (self.bits() % n as u64) as usize
    }

    pub fn pick<T: Copy>(&mut self, from: &[T]) -> T {
        from[self.below(from.len())]
    }

    pub fn uniform(&mut self, lo: f64, hi: f64) -> f64 {
        lo + (hi - lo) * ((self.bits() >> 11) as f64 / (1_u64 << 53) as f64)
    }

    /// Any double but NaN.
    pub fn awkward_number(&mut self) -> f64 {
        let size = match self.below(10) {
            0..=2 => self.pick(&LANDMARKS),
            3 => f64::from_bits(self.bits() % f64::INFINITY.to_bits()),
            4 => self.uniform(0.0, 34.0).exp2().floor() * self.pick(&[FRAC_PI_2, FRAC_PI_4]),
            5 => self.below(40) as f64 * self.pick(&[FRAC_PI_2, 0.5 * LN_2, 1.0]),
            6 => self.uniform(-60.0, 40.0).exp2(),
            7 => 1.0 + self.uniform(-1.0, 1.0) * self.uniform(-50.0, 0.0).exp2(),
            8 => self.uniform(0.0, 760.0),
            _ => self.uniform(0.0, 4.0),
        };
        let size = self.pick(&[size, size, size, size.next_up(), size.next_down()]);
        self.pick(&[size, -size])
    }

    /// Any interval but the empty one.
    pub fn awkward(&mut self) -> Interval {
        loop {
            let a = self.awkward_number();
            let b = match self.below(5) {
                0 => a,
                1 => a + self.uniform(0.0, 8.0),
                2 => a * (1.0 + self.uniform(-52.0, 0.0).exp2()),
                _ => self.awkward_number(),
            };
            let x = Interval::new(a.min(b), a.max(b));
            if !x.is_empty() {
                return x;
            }
        }
    }

    /// An interval of ordinary size, often narrow or with a whole bound.
    pub fn ordinary(&mut self) -> Interval {
        let a = self.uniform(-3.0, 3.0);
        let a = self.pick(&[a, a, a / 3.0, a.round()]);
        let reach = self.uniform(-1.0, 1.0) * self.pick(&[1e-5, 1e-2, 1.0, 8.0]);
        Interval::point(a).hull((a + reach).into())
    }

    pub fn interval(&mut self) -> Interval {
        if self.below(2) == 0 { self.awkward() } else { self.ordinary() }
    }

    /// A member, often a bound or a whole number.
    pub fn member(&mut self, x: Interval) -> f64 {
        let inside = self.uniform(x.lo().max(-1e300), x.hi().min(1e300));
        let awkward = self.awkward_number();
        let member = self.pick(&[x.lo(), x.hi(), inside, inside, inside.round(), 0.0, awkward]);
        if x.contains(member) { member } else { x.mid() }
    }
}

#[test]
fn every_operation_of_the_table_is_sampled() {
    assert!(Unary::ALL.iter().all(|op| UNARY.contains(op)));
}
