//! The random problems, compiled by the real macro.
//! `docs/contributing/testing.md` describes the method.

#![allow(unused, clippy::all, reason = "the functions are random")]

use ipopt_interval::program::Model;
use ipopt_macros::objective;

/// The functions of `ipopt_core::special`, without that crate.
mod special {
    ipopt_macros::__special_functions!();
}

include!(concat!(env!("OUT_DIR"), "/bare.rs"));
