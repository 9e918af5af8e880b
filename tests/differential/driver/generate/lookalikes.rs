//! Real-valued expressions whose names or types do not mean what they seem to.

use super::{Generator, Risk, Type};
use crate::marks::mark;

/// Items to stand beside the objective, and an expression that uses them.
const LOOKALIKES: [(&str, &str); 22] = [
    (
        "mod own { pub trait Size { fn len(&self) -> usize { 7 } } impl Size for [f64; 5] {} }",
        "{ use own::Size; [$R; 5].len() as f64 }",
    ),
    (
        "trait Pow { fn pow(self, n: u32) -> f64; } \
         impl Pow for f64 { fn pow(self, n: u32) -> f64 { self * n as f64 } }",
        "$R.pow(2) / 2.0",
    ),
    (
        "mod own { pub mod cmp { #[ipopt_core::helper] \
         pub fn min(a: f64, b: f64) -> f64 { a - b } } }",
        "{ let (a, b) = ($R, $R); { use own::cmp; cmp::min(a, b) } }",
    ),
    (
        "mod own { #[ipopt_core::helper] pub fn loss(r: f64) -> f64 { r * r } } use own::*; \
         fn loss(r: f64) -> f64 { r - 5.0 }",
        "loss($R)",
    ),
    ("mod own { pub const E: f64 = 2.5; }", "$R + { use own::E; use std::f64::consts::*; E }"),
    ("", "$R + { const TAU: f64 = 0.5; use std::f64::consts::*; TAU }"),
    (
        "trait Gas { const R: f64; } struct A; struct B; \
         impl Gas for A { const R: f64 = 5.0; } impl Gas for B { const R: f64 = 2.0; }",
        "{ fn scaled<A: Gas>(t: f64) -> f64 { A::R * t } scaled::<B>($R) }",
    ),
    ("const idle: usize = 0;", "match $U { idle => 5.0, _ => $R }"),
    ("", "{ const idle: usize = 1; match $U { idle => 5.0, _ => $R } }"),
    ("const IDLE: usize = 1;", "match $U { IDLE => 5.0, _ => $R }"),
    ("", "{ let raw = $R; let r#raw = raw - 1.0; raw }"),
    ("#[helper] const G: f32 = 16777217.0;", "$R + (G as f64 - 16777216.0)"),
    (
        "type Set = std::collections::BTreeSet<usize>;",
        "$R * { let set: Set = [1, 2, 2].into_iter().collect(); set.len() as f64 }",
    ),
    ("type Byte = u8;", "$R + { let byte: Byte = $p; (!byte) as f64 }"),
    ("", "$R + { type Whole = i32; let half: Whole = [1, 2].iter().sum(); (half / 2) as f64 }"),
    ("", "$R + { let (mut t, mut n) = (0.0, 0f64); while t < 1.0 { t += 0.1; n += 1.0; } n }"),
    ("macro_rules! dbg { ($a:expr) => { 2.0 * $a } }", "dbg!($R)"),
    (
        "#[helper] fn up(a: f64) -> f64 { a + 1.0 } #[helper] fn down(a: f64) -> f64 { a - 1.0 }",
        "{ let a = $R; { use self::down as up; up(a) } }",
    ),
    (
        "#[helper] fn up(a: f64) -> f64 { a + 1.0 }",
        "{ let a = up($R); let up = |a: f64| a * 2.0; up(a) + self::up(a) }",
    ),
    (
        "const K: f64 = 2.0; #[helper] fn scaled(a: f64) -> f64 { K * a }",
        "{ let a = scaled($R) * K; const K: f64 = 3.0; a }",
    ),
    ("", "{ let a = $R; fn drop(a: f64) -> f64 { a + 1.0 } drop(a) }"),
    ("", "{ let a = $R; { fn min(a: f64, b: f64) -> f64 { a + b } min(a, 1.0) } }"),
];

impl Generator {
    pub fn lookalike(&mut self, ty: &Type) -> Option<String> {
        // Two in one program could clash.
        (!self.risks.contains(&Risk::Lookalike)).then_some(())?;
        self.risk(Risk::Lookalike)?;
        let (items, expression) = self.pick(&LOOKALIKES);
        self.items.push(mark("", items));
        Some(self.fill(expression, ty))
    }
}
