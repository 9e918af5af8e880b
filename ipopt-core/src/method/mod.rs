//! The methods that a search is made of, and the published algorithms as presets.
//!
//! Every method composes with every other, and the bounds are proved whichever you choose. The
//! defaults are the fastest on most problems. SIR, the symbolic inference rule, picks variables to
//! split by tracing a bound of the range back through the expression.
//!
//! ```
//! use ipopt_core::Settings;
//! use ipopt_core::method::{Device, Preset, Split};
//!
//! // The default search, but splitting by SIR, and with an interval Newton step.
//! let mixed = Settings::default().split(Split::SirWidths).enable(Device::Newton);
//! // The model algorithm of Csendes and Ratz (1997), with Rule B.
//! let published = Settings::default().preset(Preset::CsendesRatz1997).split("rule-b".parse()?);
//! # Ok::<(), ipopt_core::Error>(())
//! ```

mod ambiguity;
mod choices;
mod counts;
mod in_force;

pub use ambiguity::Ambiguity;
pub use choices::{
    Device, Directions, LocalSearch, Preconditioner, Preset, Ranking, Select, Split,
};
pub use counts::Counts;
pub(crate) use in_force::Methods;
pub use ipopt_interval::lanes::{Side, Sir};
pub use ipopt_interval::program::AmbiguityKind;

/// Declares an enum whose variants have names, for `FromStr`, `Display` and the command line.
macro_rules! named {
    (
        $(#[$doc:meta])*
        $type:ident, $setting:literal {
            $(#[$first_doc:meta])* $first:ident = $first_name:literal,
            $($(#[$variant_doc:meta])* $variant:ident = $name:literal,)*
        }
    ) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub enum $type {
            $(#[$first_doc])*
            #[doc = concat!("\n\nIts name is `", $first_name, "`.")]
            $first,
            $(
                $(#[$variant_doc])*
                #[doc = concat!("\n\nIts name is `", $name, "`.")]
                $variant,
            )*
        }

        impl $type {
            /// Every choice.
            pub const ALL: &[Self] = &[Self::$first, $(Self::$variant),*];
            /// Their names, in the same order.
            pub const NAMES: &[&str] = &[$first_name, $($name),*];
        }

        impl std::fmt::Display for $type {
            fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                f.pad(Self::NAMES[*self as usize])
            }
        }

        impl std::str::FromStr for $type {
            type Err = crate::Error;

            fn from_str(name: &str) -> Result<Self, crate::Error> {
                let found = Self::NAMES.iter().position(|&known| known == name);
                found.map(|k| Self::ALL[k]).ok_or_else(|| crate::Error::Setting {
                    name: $setting,
                    value: format!("{name:?}"),
                    expected: concat!("one of ", $first_name, $(", ", $name),*),
                })
            }
        }
    };
}
use named;
