//! Holds the tests and examples of the workspace. The library is `ipopt-core`.

/// Runs the code in the manual.
#[cfg(doctest)]
#[doc = include_str!("../README.md")]
#[doc = include_str!("../docs/tutorial.md")]
#[doc = include_str!("../docs/guarantees.md")]
#[doc = include_str!("../docs/troubleshooting.md")]
#[doc = include_str!("../docs/language.md")]
#[doc = include_str!("../docs/model-files.md")]
#[doc = include_str!("../docs/tracing.md")]
#[doc = include_str!("../docs/settings.md")]
#[doc = include_str!("../docs/questions.md")]
#[doc = include_str!("../docs/long-runs.md")]
#[doc = include_str!("../docs/contributing/macro.md")]
#[doc = include_str!("../docs/contributing/papers.md")]
struct Manual;
