//! The integer types.

/// An integer type.
#[derive(Clone, Copy, PartialEq)]
pub struct Kind {
    pub signed: bool,
    pub bits: u32,
}

impl Kind {
    pub const USIZE: Self = Self { signed: false, bits: 64 };
    pub const I32: Self = Self { signed: true, bits: 32 };

    /// Whole numbers are held as `i128`, so `u128` is left out.
    pub fn named(name: &str) -> Option<Self> {
        let bits = match name.strip_prefix(['i', 'u'])? {
            _ if name == "u128" => return None,
            "size" => 64,
            bits => bits.parse().ok().filter(|bits| [8, 16, 32, 64, 128].contains(bits))?,
        };
        Some(Self { signed: name.starts_with('i'), bits })
    }

    pub fn min(self) -> i128 {
        if self.signed { i128::MIN >> (128 - self.bits) } else { 0 }
    }

    pub fn max(self) -> i128 {
        i128::MAX >> (128 - self.bits - u32::from(!self.signed))
    }

    /// `value as Self`.
    pub fn wrap(self, value: i128) -> i128 {
        let spare = 128 - self.bits;
        if self.signed { value << spare >> spare } else { value & self.max() }
    }
}

/// A whole number, and its type if the text shows it.
#[derive(Clone, Copy)]
pub struct Whole {
    pub value: i128,
    pub kind: Option<Kind>,
    /// The largest size that a left shift gave on the way to it. A shift drops bits without a panic, so a
    /// type that is learned later must have room for that too. A helper's twin cannot check this.
    pub shifted: i128,
}

impl Whole {
    pub fn new(value: i128, kind: Option<Kind>) -> Self {
        Self { value, kind, shifted: 0 }
    }

    /// The number whose bits it needs, besides the sign.
    pub fn size(self) -> i128 {
        self.value.max(!self.value)
    }
}
