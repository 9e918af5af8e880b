//! Arithmetic, casts and conditions.
//!
//! Zero has no sign in the language, so zero is added before any function that shows the sign.

use super::Rule::{self, Code, Text};
use super::expression::atom;
use super::scope::Access;
use super::{Generator, Risk, Type};

pub const REAL: &[Rule] = &[
    Text(14, "$R + $r"),
    Text(10, "$r - $R"),
    Text(8, "$R * $r"),
    Text(3, "$R - $L * $R + $r"),
    Text(3, "$R / $h"),
    Text(2, "-$R"),
    Text(3, "$R.min($e)"),
    Text(3, "$R.max($e)"),
    Code(14, |g, ty| Some(g.one_of(EXACT_FUNCTIONS, ty))),
    Code(12, Generator::widened),
    Code(16, |g, ty| g.total(ty, true)),
    Code(3, Generator::through_reference),
    Code(2, Generator::generic_call),
    Code(2, Generator::lookalike),
    Code(2, |g, ty| {
        g.risk(Risk::Infinity)?;
        Some(g.one_of(&["$X.min($e)", "f64::min($e, $X)", "(-$X).max($e)"], ty))
    }),
    Code(1, |g, ty| g.restrict().map(|()| g.fill("$R.clamp(-1.0, $e)", ty))),
];

const EXACT_FUNCTIONS: &[&str] = &[
    "$R.abs()",
    "f64::abs($e)",
    "f64::max($e, $e)",
    "$R.floor()",
    "$R.ceil()",
    "$R.round()",
    "$R.trunc()",
    "$R.fract()",
    "$R % $h",
    "$R.rem_euclid($h)",
    "$R.div_euclid($h)",
    "($R + 0.0).signum()",
    "$R.copysign($R + 0.0)",
    "$R.clamp(-1.0, 1.5)",
    "$R.powi(2)",
    "$R.mul_add($L, $e)",
    "$R.midpoint($e)",
    "dbg!($R)",
    "f64::from($b)",
    "$B as u8 as f64",
];

pub const ROUNDED: &[Rule] = &[
    Text(10, "$Z + $Z"),
    Text(5, "$Z.sin() * $R"),
    Text(5, "0.1 * $Z - $Z / 3.0"),
    Text(5, "$Z.max($Z)"),
    Code(60, |g, ty| Some(g.one_of(SMOOTH_FUNCTIONS, ty))),
    Code(8, |g, ty| {
        g.is_total = false;
        Some(g.one_of(&["$R.sqrt()", "$R.ln()", "$Z / $R", "$R.acos()", "$R.recip()"], ty))
    }),
];

/// Each is total, and so well conditioned that rounding stays within the slack.
const SMOOTH_FUNCTIONS: &[&str] = &[
    "$Z.cos()",
    "$Z.atan().tan().atan()",
    "$Z.tanh().exp()",
    "$Z.sin().exp2()",
    "$Z.sin().exp_m1()",
    "$Z.sin().sinh()",
    "$Z.sin().cosh()",
    "$Z.asinh()",
    "$R.cbrt()",
    "$R.abs().sqrt()",
    "$Z.abs().ln_1p()",
    "($Z.abs() + 1.0).log2()",
    "($Z.abs() + 1.0).log10()",
    "($Z.abs() + 1.0).log(3.0)",
    "($Z.abs() + 2.0).acosh()",
    "($Z.abs() + 0.5).powf($Z.sin())",
    "($Z.abs() + 0.5).powi(-$p)",
    "($Z.abs() + 0.5).recip()",
    "($Z.sin() / 2.0).asin()",
    "($Z.sin() / 2.0).acos()",
    "($Z.sin() / 2.0).atanh()",
    "$Z.hypot($Z)",
    "$Z.atan2($Z.abs() + 1.0)",
    "$Z.sin_cos().1",
    "$Z.to_radians()",
    "$Z.to_degrees()",
    "$Z * std::f64::consts::PI",
    "{ let w = $R; if w > 0.0 { w.ln() } else { w } }",
    "{ let w = $R; if w == 0.0 { w } else { 1.0 / w } }",
    "{ let w = $R; if w >= 0.0 && w.sqrt() < 1.125 { w.sqrt() } else { -w } }",
];

pub const EXTENDED: &[Rule] = &[
    Text(40, "if $b { f64::INFINITY } else { $R }"),
    Text(8, "f64::INFINITY"),
    Text(15, "$X.min($X)"),
    Text(5, "$X.max($R)"),
    Text(4, "$X + $R"),
    Text(20, "$R"),
    Code(30, Generator::least),
];

/// The forms for both known and varying integers.
pub const INTEGER: &[Rule] = &[
    Text(10, "$T + $t"),
    Text(5, "$T * $t"),
    Text(6, "$T / $p"),
    Text(6, "$T % $p"),
    Text(2, "$T / $T.max(1)"),
    Code(3, |g, ty| {
        let forms = [
            "$T / (1..$K % 4).product::<$N>()",
            "(1..$K % 4).product::<$N>() / $p",
            "(0..$K % 4).sum::<$N>() / (1..$K % 4).product::<$N>()",
        ];
        Some(g.one_of(&forms, ty))
    }),
    Code(14, |g, ty| {
        let forms = [
            "$T.min($t)",
            "$T.max($t)",
            "std::cmp::max($E, $e)",
            "$T.clamp(1, 4)",
            "$T.pow(2)",
            "$T.rem_euclid($p)",
            "$T.div_euclid($p)",
            "$T.abs_diff($t) as $N",
        ];
        Some(g.one_of(&forms, ty))
    }),
    Code(12, |g, ty| match ty.is_signed() {
        true => Some(g.one_of(
            &["$T - $t", "$t - $T", "-$T", "$T.abs()", "$T.signum()", "$T / -$p", "$T % -$p"],
            ty,
        )),
        false => Some(g.one_of(&["$K.saturating_sub($t)", "$T.max(4) - $p"], ty)),
    }),
    Code(14, |g, ty| {
        let from = g.integer_type();
        let value = g.atom(&from);
        Some(g.cast(value, &from, ty))
    }),
];

pub const BITS: &[Rule] = &[
    Text(6, "$T << $p"),
    Text(6, "$T >> $p"),
    Text(6, "$T & $t"),
    Text(6, "$T | $t"),
    Text(6, "$T ^ $t"),
    Code(1, |g, ty| g.chance(30).then(|| g.fill("!$T & 15", ty))),
    Code(4, |g, ty| (!ty.is_wide()).then(|| g.one_of(&["$N::MAX / 64", "$T << 6 >> 5"], ty))),
];

pub const VARYING_INTEGER: &[Rule] = &[
    Code(12, |g, ty| Some(g.known(ty))),
    Text(5, "$R as $N"),
    Text(2, "($R * 64.0) as $N"),
    Text(2, "$R.round() as $N"),
    Text(4, "$B as $N"),
    Code(10, |g, ty| g.total(ty, true)),
    Code(6, Generator::counted),
    Code(2, Generator::through_reference),
    Code(1, |g, ty| {
        g.risk(Risk::Unchecked)?;
        g.restrict().map(|()| g.one_of(&["$t / $T", "$t % $T"], ty))
    }),
];

pub const BOOL: &[Rule] = &[
    Text(45, "$R $c $r"),
    Code(25, |g, _| {
        let ty = g.integer_type();
        Some(g.fill("$T $c $t", &ty))
    }),
    Text(12, "$B && $B"),
    Text(12, "$B || $B"),
    Text(5, "!$B"),
    Code(3, |g, ty| Some(g.one_of(&["$B == $B", "$B != $B", "$B & $B", "$B | $B", "$B ^ $B"], ty))),
    Code(10, |g, _| {
        let forms = [
            "($R + 0.0).is_sign_negative()",
            "($R + 0.0).is_sign_positive()",
            "(-1f64..=1.5).contains(&$R)",
            "(0f64..2.0).contains(&$R)",
            "$U.is_multiple_of($p)",
            "[$R, $r].contains(&$R)",
        ];
        Some(g.one_of(&forms, &Type::Real))
    }),
    Code(5, Generator::matches),
    Code(12, Generator::quantified),
    Code(4, Generator::is_present),
    Code(3, |g, ty| {
        g.risk(Risk::Infinity)?;
        Some(g.one_of(&["$X $c $r", "$X < f64::INFINITY", "$X $c $X"], ty))
    }),
];

impl Generator {
    /// A cast between integers. One that could give a number near 2⁶⁴ is rare, as no double can
    /// follow what comes of it.
    fn cast(&mut self, value: String, from: &Type, to: &Type) -> String {
        if !(from.is_signed() && to.is_wide() && !to.is_signed()) {
            format!("{value} as {to}")
        } else if self.dares(15, Risk::WideCast) {
            let between = self.pick(&["i64", "isize", "i8", "u8", "i32"]);
            format!("({value} as {to} as {between}).rem_euclid(5) as {to}")
        } else {
            format!("{value}.{} as {to}", self.pick(&["abs()", "rem_euclid(4)", "max(0)"]))
        }
    }

    /// An integer from whatever number is in scope.
    pub fn cast_place(&mut self, ty: &Type) -> String {
        if let Some(place) = self.place(Access::Read, &|it| matches!(it, Type::Int(_))) {
            return self.cast(atom(place.text), &place.ty, ty);
        }
        match self.place(Access::Read, &|it| *it == Type::Real) {
            Some(place) => format!("{} as {ty}", place.text),
            None => ty.simplest(),
        }
    }

    /// An integer as a real number.
    fn widened(&mut self, _: &Type) -> Option<String> {
        let ty = self.integer_type();
        let form = match ty.is_wide() {
            _ if self.dares(8, Risk::WideCast) => {
                self.pick(&["($T as u64 as i64) as f64", "($T as usize as isize) as f64"])
            }
            false if self.chance(30) => "f64::from($E)",
            _ => "$T as f64",
        };
        Some(self.fill(form, &ty))
    }

    /// Arithmetic on a shared reference, without `*`.
    fn through_reference(&mut self, ty: &Type) -> Option<String> {
        let mut found = self.scope.usable(Access::Read);
        found.retain(|&k| {
            let binding = &self.scope.bindings[k];
            binding.ty == *ty && binding.stars == 1 && !binding.is_writable
        });
        let binding = self.rng.choice(found)?;
        self.scope.uses.push((binding, Access::Read));
        let name = self.scope.bindings[binding].name.clone();
        Some(self.one_of(&[&format!("{name} + $T"), &format!("$T * {name}")], ty))
    }
}
