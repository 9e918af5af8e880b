//! The runner's command line.

use std::num::NonZeroUsize;
use std::path::PathBuf;
use std::time::Duration;

use clap::Parser;
use ipopt_core::Settings;
use ipopt_core::method::{Device, Split};

/// Solves benchmark problems, and prints one line of JSON for each.
///
/// The problems are the .bch and .nl files under the folders that IPOPT_MODELS names when this
/// program is built (separated as in PATH), or the papers' problems if it names none.
#[derive(Parser)]
pub struct Options {
    /// Solve only the problems whose `folder/stem` holds one of these; `^` and `$` anchor
    filters: Vec<String>,
    /// Leave out the problems that match this
    #[arg(long, value_name = "FILTER")]
    skip: Vec<String>,
    /// Take the papers' problems, written in Rust, even if model files are compiled in
    #[arg(long)]
    pub papers: bool,
    /// Print the names and solve nothing
    #[arg(long)]
    pub list: bool,
    /// Print this model file as JSON, for other solvers, and solve nothing
    #[arg(long, value_name = "FILE", conflicts_with = "list")]
    pub export: Option<PathBuf>,
    /// The limit for each solve
    #[arg(long, value_name = "SECONDS", default_value = "10", value_parser = seconds)]
    time_limit: Duration,
    /// The absolute gap to stop at
    #[arg(long, default_value_t = 1e-6)]
    abs_tol: f64,
    /// The relative gap to stop at
    #[arg(long, default_value_t = 1e-6)]
    rel_tol: f64,
    /// How far an equality may be off
    #[arg(long, default_value_t = 1e-8)]
    eq_tol: f64,
    /// The threads for each solve
    #[arg(long, default_value_t = 1)]
    threads: usize,
    /// Enclose every global minimizer
    #[arg(long)]
    all_minimizers: bool,
    /// How to choose the variables to split
    #[arg(long, value_name = "RULE", default_value = "auto")]
    split: Split,
    /// Turn these devices off
    #[arg(long, value_name = "DEVICE", value_delimiter = ',')]
    disable: Vec<Device>,
    /// Solve each problem this often, and report the run of median time
    #[arg(long, value_name = "N", default_value = "1")]
    pub repeat: NonZeroUsize,
}

impl Options {
    pub fn selects(&self, name: &str) -> bool {
        let anchored = format!("^{name}$");
        let any = |filters: &[String]| filters.iter().any(|filter| anchored.contains(filter));
        (self.filters.is_empty() || any(&self.filters)) && !any(&self.skip)
    }

    pub fn settings(&self) -> Settings {
        self.disable
            .iter()
            .copied()
            .fold(Settings::default(), Settings::disable)
            .split(self.split)
            .abs_tol(self.abs_tol)
            .rel_tol(self.rel_tol)
            .eq_tol(self.eq_tol)
            .time_limit(self.time_limit)
            .threads(self.threads)
            .all_minimizers(self.all_minimizers)
    }
}

fn seconds(text: &str) -> Result<Duration, Box<dyn std::error::Error + Send + Sync>> {
    Ok(Duration::try_from_secs_f64(text.parse()?)?)
}
