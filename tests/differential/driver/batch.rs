//! Finds out what becomes of each of many programs.

use std::collections::BTreeMap;
use std::fmt;
use std::process::{Command, Stdio};

use ipopt_differential::Verdict;

use crate::Result;
use crate::compiler::Compiler;
use crate::generate::Program;

pub enum Fate {
    /// The macro gave this error.
    Refused(String),
    /// The program is not valid Rust, which is a fault of the generator.
    Invalid(String),
    /// The macro panicked, or rustc died.
    MacroPanic(String),
    Ran(Verdict),
}

impl Fate {
    /// The name of the failure, if it is one, and what there is to say.
    pub fn failure(&self) -> Option<(&'static str, &str)> {
        Some(match self {
            Self::Invalid(message) => ("invalid Rust", message),
            Self::MacroPanic(message) => ("panic of the macro", message),
            Self::Ran(Verdict { crash: Some(message), .. }) => ("crash", message),
            Self::Ran(Verdict { misread: Some(message), alarm: None, .. }) => ("misread", message),
            Self::Ran(Verdict { misread: Some(message), .. }) => ("misread, and caught", message),
            Self::Ran(Verdict { alarm: Some(message), .. }) => ("false alarm", message),
            Self::Refused(_) | Self::Ran(_) => return None,
        })
    }

    pub fn is_failure(&self) -> bool {
        self.failure().is_some()
    }

    pub fn is_refused(&self) -> bool {
        matches!(self, Self::Refused(_))
    }

    /// Whether the program was misread, but `solve` noticed.
    pub fn is_caught(&self) -> bool {
        matches!(self, Self::Ran(Verdict { misread: Some(_), alarm: Some(_), crash: None, .. }))
    }
}

impl fmt::Display for Fate {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (self.failure(), self) {
            (Some((name, message)), _) => write!(f, "{name}: {message}"),
            (None, Self::Refused(message)) => write!(f, "refused: {message}"),
            (None, _) => write!(f, "read rightly"),
        }
    }
}

/// The fate of each program, in order.
pub fn run(compiler: &Compiler, programs: &[Program]) -> Result<Vec<Fate>> {
    let mut batch = Batch { compiler, programs, fates: BTreeMap::new() };
    batch.build_and_run((0..programs.len()).collect())?;
    batch.check_refused()?;
    Ok(batch.fates.into_values().collect())
}

struct Batch<'a> {
    compiler: &'a Compiler,
    programs: &'a [Program],
    fates: BTreeMap<usize, Fate>,
}

impl Batch<'_> {
    /// Drops the programs that have errors until the rest compile, and runs those.
    fn build_and_run(&mut self, mut open: Vec<usize>) -> Result<()> {
        while !open.is_empty() {
            let modules: Vec<_> = open.iter().map(|&k| (k, self.programs[k].module())).collect();
            let cases: String = open.iter().map(|k| format!("p{k}::CASE,")).collect();
            let root = format!("fn main() {{ ipopt_differential::run(&[{cases}]).unwrap() }}");
            let Some(errors) = self.compiler.compile(&modules, &root, true)? else {
                return self.execute(&open);
            };
            if errors.by_module.is_empty() {
                return self.bisect(open, errors.rest);
            }
            for (k, mut messages) in errors.by_module {
                let is_panic = |it: &&String| it.lines().take(1).any(|it| it.ends_with("panicked"));
                let fate = match messages.iter().find(is_panic) {
                    Some(message) => Fate::MacroPanic(message.clone()),
                    None => Fate::Refused(messages.swap_remove(0)),
                };
                self.fates.insert(k, fate);
            }
            open.retain(|k| !self.fates.contains_key(k));
        }
        Ok(())
    }

    /// Looks for the program on which rustc fails without naming it.
    fn bisect(&mut self, mut open: Vec<usize>, message: String) -> Result<()> {
        if let Some(errors) = self.compiler.compile(&[], "fn main() {}", true)? {
            return Err(format!("rustc cannot build an empty program: {}", errors.rest).into());
        }
        if let [k] = open[..] {
            self.fates.insert(k, Fate::MacroPanic(message));
            return Ok(());
        }
        let half = open.split_off(open.len() / 2);
        self.build_and_run(open)?;
        self.build_and_run(half)
    }

    /// Runs the built batch, and starts it again after a program that kills it.
    fn execute(&mut self, open: &[usize]) -> Result<()> {
        let (path, mut verdicts) = (self.compiler.path("verdicts"), Vec::new());
        while verdicts.len() < open.len() {
            std::fs::write(&path, "")?;
            let status = Command::new(self.compiler.path("batch"))
                .arg(&path)
                .arg(verdicts.len().to_string())
                .stdout(Stdio::null())
                .stderr(Stdio::null())
                .status()?;
            for line in std::fs::read_to_string(&path)?.lines() {
                verdicts.push(Verdict::from_json(line)?);
            }
            if verdicts.len() < open.len() {
                verdicts.push(Verdict { crash: Some(status.to_string()), ..Verdict::default() });
            }
        }
        self.fates.extend(open.iter().copied().zip(verdicts.into_iter().map(Fate::Ran)));
        Ok(())
    }

    /// Compiles the refused programs without the macro. The others have compiled with it, and it
    /// leaves the function as it is.
    fn check_refused(&mut self) -> Result<()> {
        loop {
            let refused = self.fates.iter().filter(|(_, fate)| fate.is_refused());
            let modules: Vec<_> = refused.map(|(&k, _)| (k, self.programs[k].plain())).collect();
            let root = "macro_rules! subject_to { ($($it:expr),+) => { $(let _: bool = $it;)+ } }
                fn main() {}";
            let Some(errors) = self.compiler.compile(&modules, root, false)? else { return Ok(()) };
            if errors.by_module.is_empty() {
                return Err(format!("rustc failed without the macro: {}", errors.rest).into());
            }
            let invalid = errors.by_module.into_iter();
            self.fates.extend(invalid.map(|(k, mut all)| (k, Fate::Invalid(all.swap_remove(0)))));
        }
    }
}
