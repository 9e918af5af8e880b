//! Tests of the arithmetic and the sweeps, in every form that the processor runs.
//!
//! `INTERVAL_TEST_SCALE=100` multiplies the number of seeded cases.

#[cfg(feature = "inari")]
mod angles;
mod backward;
mod bind;
mod exact;
mod expressions;
mod grid;
mod harness;
#[cfg(feature = "inari")]
mod kernels;
#[cfg(feature = "inari")]
mod reference;
mod samples;
mod sir;
#[cfg(feature = "inari")]
mod special;
