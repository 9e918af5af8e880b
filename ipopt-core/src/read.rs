//! Problems from model files, read at run time.

use std::path::Path;

use ipopt_interval::program::Shared;
use ipopt_model::{Loaded, Lowered, NlFacts, Purpose, load};

use crate::{Error, Problem, float_mode};

/// A problem, with what else its file says.
#[doc(hidden)]
pub struct ModelFile {
    pub problem: Problem,
    /// What the user should know, each with its place.
    pub warnings: Vec<String>,
    pub nl: Option<NlFacts>,
}

impl ModelFile {
    pub fn read(path: &Path) -> Result<Self, Error> {
        float_mode::check()?;
        let Loaded { mut model, warnings, nl, .. } = load(path, Purpose::Solving)
            .map_err(|message| Error::File { path: path.to_owned(), message })?;
        model.name = path.file_stem().unwrap_or_default().to_string_lossy().into_owned();
        let problem = Problem::new(Shared::new(Lowered::new(model).into_program()));
        Ok(Self { problem, warnings, nl })
    }
}

impl Problem {
    /// Reads a Minibex file, or an AMPL `.nl` file in either form. It needs the feature `files`.
    ///
    /// The problem is the one that [`include_model!`](crate::include_model) compiles from the same
    /// file, and a checkpoint passes between the two. Its name is the file's stem.
    ///
    /// ```no_run
    /// use ipopt_core::{Problem, Settings};
    ///
    /// println!("{}", Problem::read("plant.nl")?.solve(&Settings::default())?);
    /// # Ok::<(), ipopt_core::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// [`Error::File`] if the file cannot be read, is too large, or holds a mistake or something that
    /// is not supported.
    pub fn read(path: impl AsRef<Path>) -> Result<Self, Error> {
        ModelFile::read(path.as_ref()).map(|file| file.problem)
    }
}
