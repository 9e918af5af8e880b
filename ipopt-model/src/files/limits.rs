//! How large a model file may be. Each limit trades room for real models against how long a
//! hopeless one takes to refuse.

use super::fault::{Result, refuse};
use crate::graph::{Graph, Id};

/// What a model is read for. The compiler takes far less than the solver does.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Purpose {
    /// To write it as Rust code.
    Compiling,
    /// To solve it at once.
    Solving,
}

impl Purpose {
    /// The largest file.
    pub(super) fn file_bytes(self) -> u64 {
        match self {
            Self::Compiling => 8 << 20,
            Self::Solving => 512 << 20,
        }
    }

    /// The most scalar variables.
    fn variables(self) -> usize {
        match self {
            Self::Compiling => 100_000,
            Self::Solving => 10_000_000,
        }
    }

    /// What to add to the message that a model is too large.
    pub(super) fn advice(self) -> &'static str {
        match self {
            Self::Compiling => "; `Problem::read` and `ipsolve` take larger ones",
            Self::Solving => "",
        }
    }
}

/// How deep brackets, signs, loops and calls nest in a Minibex file.
pub const DEPTH: usize = 1_000;

/// How many indices and transpositions may follow one operand. Each deepens the tree.
pub const SUFFIXES: usize = 8;

/// The length of a name or a number in a Minibex file. A loop reads it again on each pass.
pub const TOKEN_BYTES: usize = 256;

/// How many bytes of a variable's name count as one step. Each entry of a vector gets a copy.
pub const NAME_BYTES_PER_STEP: usize = 16;

/// The reader's stack: room for [`DEPTH`] levels when this crate is built without optimization.
pub const STACK_BYTES: usize = 32 << 20;

/// The numbers, names and operations of a compiled model, once its loops, sums and calls are
/// unrolled.
pub const STEPS: usize = 1_000_000;

/// The steps of a model that is solved at once, and how many more each byte of its file allows. So
/// the time to read a file, or to refuse it, is linear in its size.
const SOLVING_STEPS: [usize; 2] = [4_000_000, 2];

/// The [`cost`](crate::graph::Number::cost) of a double of moderate size in 17 digits. In an `.nl`
/// file such a number is one step, and only a longer one pays more.
pub const ORDINARY_NUMBER_COST: usize = 20;

/// How many steps a stage of a reader may take, and how many it has taken.
#[derive(Clone, Copy)]
pub struct Budget {
    purpose: Purpose,
    steps: usize,
    spent: usize,
    /// The effort of the graph that is paid for.
    folding: usize,
}

impl Default for Budget {
    fn default() -> Self {
        Self::new(Purpose::Compiling, 0)
    }
}

impl Budget {
    pub fn new(purpose: Purpose, file_bytes: usize) -> Self {
        let steps = match purpose {
            Purpose::Compiling => STEPS,
            Purpose::Solving => SOLVING_STEPS[0] + SOLVING_STEPS[1] * file_bytes,
        };
        Self { purpose, steps, spent: 0, folding: 0 }
    }

    pub fn spend(&mut self, at: usize, steps: usize) -> Result<()> {
        self.spent = self.spent.saturating_add(steps);
        if self.spent > self.steps {
            let (most, advice) = (self.steps, self.purpose.advice());
            let cause = format!("it unrolls to more than {most} operations{advice}");
            return refuse(at, format!("the model is too large: {cause}"));
        }
        Ok(())
    }

    /// Refuses too many scalar variables.
    pub fn check_variables(&self, at: usize, count: usize) -> Result<()> {
        let (most, advice) = (self.purpose.variables(), self.purpose.advice());
        if count > most {
            return refuse(at, format!("the model has more than {most} variables{advice}"));
        }
        Ok(())
    }

    /// Pays for the new node `id` and for the folding since the last one, and gives it back.
    pub fn spend_on(&mut self, at: usize, graph: &Graph, id: Id) -> Result<Id> {
        let paid = std::mem::replace(&mut self.folding, graph.effort());
        self.spend(at, 1 + graph.effort() - paid).map(|()| id)
    }
}

/// Refuses nesting past [`DEPTH`].
pub fn check_depth(at: usize, depth: usize) -> Result<()> {
    if depth > DEPTH {
        return refuse(at, format!("the model nests more than {DEPTH} levels deep"));
    }
    Ok(())
}
