//! The module `ipsolve._native`. Its Python types are in `python/ipsolve/_native.pyi`.
//!
//! `node` has the traced number, `problem` the trace and the search, and `outcome` its result.

mod node;
mod outcome;
mod problem;

use std::ffi::OsString;

use pyo3::prelude::*;

/// Runs the command `ipsolve`, and gives its exit code.
#[pyfunction]
fn run_command(py: Python<'_>, arguments: Vec<OsString>) -> u8 {
    py.detach(|| ipopt_cli::run(arguments))
}

#[pymodule]
fn _native(module: &Bound<'_, PyModule>) -> PyResult<()> {
    module.add("VERSION", env!("CARGO_PKG_VERSION"))?;
    module.add("TraceError", module.py().get_type::<node::TraceError>())?;
    module.add_class::<node::Node>()?;
    module.add_class::<problem::Traced>()?;
    module.add_function(wrap_pyfunction!(run_command, module)?)
}
