//! Writes a random, well-typed program from a seed.
//!
//! A [`Generator`] makes an expression of a given [`Type`], or a statement, by drawing a [`Rule`]
//! whose parts it then makes in the same way. `scope` keeps the borrow checker content.
//!
//! Rounding must not decide a jump, since the language means real numbers. So only values of
//! [`Type::Real`], which come from exact operations on binary fractions, are ever compared.

mod borrows;
mod consumers;
mod control;
mod expression;
mod functions;
mod iterators;
mod lists;
mod lookalikes;
mod numbers;
mod options;
mod patterns;
mod places;
mod program;
mod scope;
mod statements;
mod types;

use std::collections::BTreeSet;

use clap::ValueEnum;

pub use program::Program;
use scope::Scope;
use types::Type;

/// Constructs that are easy to misread. A run can leave some out, to see what they hide.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, ValueEnum)]
pub enum Risk {
    /// The user's own items under standard names, and other traps of name resolution.
    Lookalike,
    /// Side effects in the arguments of `subject_to!`, prints and `debug_assert!`.
    MacroEffect,
    /// Side effects in the closures of iterators.
    IteratorEffect,
    /// Casts that wrap a negative number to 64 bits.
    WideCast,
    /// References that are swapped or pointed elsewhere.
    Reseating,
    /// Indexes and integer divisions that may panic.
    Unchecked,
    /// Infinite values.
    Infinity,
    /// Slices whose length is known only at run time.
    Data,
    /// `Result`, `?`, and options that a variable decides.
    Fallible,
}

/// A way to make an expression or a statement, with its weight.
#[derive(Clone, Copy)]
enum Rule {
    /// Text with holes, which [`Generator::fill`] describes.
    Text(u32, &'static str),
    /// Code, which declines if the scope lacks something that it needs.
    Code(u32, fn(&mut Generator, &Type) -> Option<String>),
}

struct Generator {
    rng: fastrand::Rng,
    /// The seed of this program's weights for the rules.
    tastes: u64,
    /// The risk that this program takes far more often than others do.
    favourite: Risk,
    scope: Scope,
    /// How many more compound forms the current statement of the body may have.
    fuel: u32,
    /// The items that stand beside the objective.
    items: Vec<String>,
    /// How many unique names have been made.
    names: usize,
    /// How many panics and constraints have been written.
    restrictions: usize,
    is_total: bool,
    banned: Vec<Risk>,
    risks: BTreeSet<Risk>,
}

impl Generator {
    fn chance(&mut self, percent: u32) -> bool {
        self.rng.u32(..100) < percent
    }

    fn pick<T: Clone>(&mut self, options: &[T]) -> T {
        options[self.rng.usize(..options.len())].clone()
    }

    /// Takes a risk, unless it is banned.
    fn risk(&mut self, risk: Risk) -> Option<()> {
        (!self.banned.contains(&risk)).then(|| _ = self.risks.insert(risk))
    }

    /// Takes a risk with this chance, or a greater one if it is the favourite.
    fn dares(&mut self, percent: u32, risk: Risk) -> bool {
        let percent = if risk == self.favourite { 5 * percent } else { percent };
        self.chance(percent) && self.risk(risk).is_some()
    }

    /// Takes one unit of fuel, if there is any.
    fn spend(&mut self) -> bool {
        let has_fuel = self.fuel > 0;
        self.fuel -= u32::from(has_fuel);
        has_fuel
    }

    fn unique(&mut self, stem: &str) -> String {
        self.names += 1;
        format!("{stem}{}", self.names)
    }

    /// How strongly this program favours a rule. Rare constructs then meet in some programs, which
    /// with fixed weights they would hardly ever do.
    fn taste(&self, table: &[Rule], position: usize) -> u32 {
        let rule = (table.len() << 8 | position) as u64;
        [1, 1, 1, 3, 3, 3, 3, 20][fastrand::Rng::with_seed(self.tastes ^ rule).usize(..8)]
    }

    /// Draws rules from the tables until one applies. Some rule must always do so.
    fn apply(&mut self, tables: &[&[Rule]], ty: &Type) -> String {
        let (mut total, mut rules) = (0, Vec::new());
        for table in tables {
            for (k, &rule) in table.iter().enumerate() {
                let (Rule::Text(weight, _) | Rule::Code(weight, _)) = rule;
                total += weight * self.taste(table, k);
                rules.push((total, rule));
            }
        }
        loop {
            let drawn = self.rng.u32(..total);
            let made = match rules[rules.partition_point(|&(end, _)| end <= drawn)].1 {
                Rule::Text(_, text) => Some(self.fill(text, ty)),
                Rule::Code(_, make) => make(self, ty),
            };
            if let Some(text) = made {
                return text;
            }
        }
    }

    /// Fills one of the texts.
    fn one_of(&mut self, texts: &[&str], ty: &Type) -> String {
        let text = self.pick(texts);
        self.fill(text, ty)
    }
}
