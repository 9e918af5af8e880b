//! Turns the table of unary operations into an enum, and each column into a method.

/// The first line names what the formulas of an entry may read: the operand, the value and the
/// first derivative, which are of the arithmetic `A`, and the operand as a double.
macro_rules! unary_operations {
    (|$x:ident, $y:ident, $d:ident, $v:ident| $(
        $(#[doc = $doc:literal])+
        $op:ident $(($n:ident: $type:ty))? {
            names: $name:literal, $stored:literal, $rust:expr, $minibex:expr, $nl:expr;
            is: $defined_on:expr, $breaks:expr, $shape:expr, $bend:expr;
            $(in_f64: $in_f64:expr;)?
            range: $range:expr;
            slope: $slope:expr;
            curvature: $curvature:expr;
            preimage: $preimage:expr;
        }
    )*) => {
        /// A function of one number.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
        pub enum Unary {
            $($(#[doc = $doc])+ $op $(($type))?,)*
        }

        #[allow(unused_variables, reason = "most columns ignore the exponent of a power")]
        impl Unary {
            /// One of each kind. The power is the zeroth.
            pub const ALL: &[Self] = &[$(Self::$op $((0 as $type))?),*];

            /// Its name in formulas, and in Rust if it has one there.
            pub fn name(self) -> &'static str {
                match self { $(Self::$op $(($n))? => $name,)* }
            }

            /// What it computes, as the lines of a doc comment.
            pub fn description(self) -> &'static [&'static str] {
                match self { $(Self::$op $(($n))? => &[$($doc),+],)* }
            }

            /// Its name in a fingerprint.
            pub(crate) fn stored_name(self) -> String {
                let (name, exponent): (&str, Option<i32>) = match self {
                    $(Self::$op $(($n))? => ($stored, None $(.or(Some($n)))?),)*
                };
                exponent.map_or_else(|| name.into(), |n| format!("{name}({n})"))
            }

            /// How Rust code calls it.
            pub fn in_rust(self) -> InRust {
                match self { $(Self::$op $(($n))? => $rust,)* }
            }

            /// Its names in a Minibex file.
            pub fn in_minibex(self) -> &'static [&'static str] {
                match self { $(Self::$op $(($n))? => &$minibex,)* }
            }

            /// How an `.nl` file calls it.
            pub fn in_nl(self) -> InNl {
                match self { $(Self::$op $(($n))? => $nl,)* }
            }

            /// Its domain.
            #[inline]
            pub fn defined_on(self) -> DefinedOn {
                match self { $(Self::$op $(($n))? => $defined_on,)* }
            }

            /// Its kinks and jumps.
            #[inline]
            pub fn breaks(self) -> Breaks {
                match self { $(Self::$op $(($n))? => $breaks,)* }
            }

            /// Where it rises and falls.
            #[inline]
            pub fn shape(self) -> Shape {
                match self { $(Self::$op $(($n))? => $shape,)* }
            }

            /// Where it is convex or concave.
            #[inline]
            pub fn bend(self) -> Bend {
                match self { $(Self::$op $(($n))? => $bend,)* }
            }

            /// The double that Rust gives for it, unless that comes from the system's `libm`.
            #[inline]
            pub fn in_f64(self, $v: f64) -> Option<f64> {
                match self { $(Self::$op $(($n))? => None $(.or(Some($in_f64)))?,)* }
            }

            /// Its values on the part of the operand where it is defined.
            #[inline(always)]
            pub(crate) fn range_in<A: Arithmetic>(self, $x: A) -> A {
                match self { $(Self::$op $(($n))? => $range,)* }
            }

            /// Its derivative. Where it is continuous on the operand this holds every difference
            /// quotient, so it is never empty: at a vertical tangent it is unbounded.
            #[inline(always)]
            pub(crate) fn slope_in<A: Arithmetic>(self, $x: A, $y: A) -> A {
                match self { $(Self::$op $(($n))? => $slope,)* }
            }

            /// Its second derivative.
            #[inline(always)]
            pub(crate) fn curvature_in<A: Arithmetic>(self, $x: A, $y: A, $d: A) -> A {
                match self { $(Self::$op $(($n))? => $curvature,)* }
            }

            /// Narrows the operand to its members that can give this value, which must lie within
            /// the range. The result may be empty.
            #[inline(always)]
            pub(crate) fn narrow<A: Arithmetic>(self, $x: A, $y: A) -> A {
                $x.intersect(match self { $(Self::$op $(($n))? => $preimage,)* })
            }
        }
    };
}
pub(super) use unary_operations;
