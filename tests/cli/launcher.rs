//! A solver that cannot work with the other ranks of its job says so.

use crate::CAMEL;
use crate::launch::{Ran, solver};

#[test]
fn a_rank_without_mpi_warns_unless_it_is_the_only_one() {
    for (ranks, warns) in [("4", true), ("1", false)] {
        let folder = tempfile::tempdir().unwrap();
        let mut command = solver("camel", "--json --checkpoint saved", folder.path());
        command.env("OMPI_COMM_WORLD_SIZE", ranks);
        let ran = Ran::of(command);
        ran.proves("optimal", CAMEL);
        for part in ["without the feature `mpi`", "its own checkpoint"] {
            assert_eq!(ran.err.contains(part), warns, "{ran:?}");
        }
    }
}
