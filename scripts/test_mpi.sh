#!/bin/sh
# Tests the `mpi` feature with ranks on this machine.
# On Debian it needs: libopenmpi-dev openmpi-bin libclang-dev
set -eu
cd "$(dirname "$0")/.."
# Optimizing the library would take longer than it saves.
cargo test --features mpi --test long_runs --config profile.dev.package.ipopt-core.opt-level=0 \
    -- --test-threads 1 cluster::
