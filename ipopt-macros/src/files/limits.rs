//! How large a model file may be. Each limit trades room for real models against how long a
//! hopeless one takes to refuse.

use super::fault::{Result, refuse};
use crate::graph::{Graph, Id};

/// The size of a file, in bytes.
pub const FILE_BYTES: u64 = 8 << 20;

/// The number of scalar variables.
pub const VARIABLES: usize = 100_000;

/// How deep brackets, signs, loops and calls nest in a Minibex file.
pub const DEPTH: usize = 1_000;

/// How many indices and transpositions may follow one operand. Each deepens the tree.
pub const SUFFIXES: usize = 8;

/// The length of a name or a number in a Minibex file. A loop reads it again on each pass.
pub const TOKEN_BYTES: usize = 256;

/// How many bytes of a variable's name count as one step. Each entry of a vector gets a copy.
pub const NAME_BYTES_PER_STEP: usize = 16;

/// The reader's stack: room for [`DEPTH`] levels when the macro is built without optimization.
pub const STACK_BYTES: usize = 32 << 20;

/// The numbers, names and operations of a model, once its loops, sums and calls are unrolled.
pub const STEPS: usize = 1_000_000;

/// What is spent of [`STEPS`].
#[derive(Default)]
pub struct Budget {
    spent: usize,
    /// The effort of the graph that is paid for.
    folding: usize,
}

impl Budget {
    pub fn spend(&mut self, at: usize, steps: usize) -> Result<()> {
        self.spent = self.spent.saturating_add(steps);
        if self.spent > STEPS {
            let cause =
                format!("the model is too large: it unrolls to more than {STEPS} operations");
            return refuse(at, cause);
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

/// Refuses more than [`VARIABLES`].
pub fn check_variables(at: usize, count: usize) -> Result<()> {
    if count > VARIABLES {
        return refuse(at, format!("the model has more than {VARIABLES} variables"));
    }
    Ok(())
}
