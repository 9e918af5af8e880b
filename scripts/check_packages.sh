#!/usr/bin/env bash
# Installs the library, the command and the wheel outside the checkout, and solves a problem with
# each: from packages, and from the repository as a git URL. Both use what is committed.
set -euo pipefail
cd "$(dirname "$0")/.."
root=$PWD
target=${CARGO_TARGET_DIR:-$root/target}
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
revision=$(git rev-parse HEAD)

# Building the program below verifies the packages.
cargo package --workspace --exclude ipopt-py --no-verify --quiet
version=$(cargo pkgid -p ipopt-core | sed 's/.*[#@]//')
for crate in ipopt-interval ipopt-model ipopt-macros ipopt-lp ipopt-core ipopt-cli; do
    tar -xzf "$target/package/$crate-$version.crate" -C "$scratch"
done

patches="[patch.crates-io]"
for crate in ipopt-interval ipopt-model ipopt-macros ipopt-lp ipopt-core; do
    patches+=$'\n'"$crate = { path = \"$scratch/$crate-$version\" }"
done

# Unoptimized builds in one folder share their dependencies, and take a fraction of the time.
export CARGO_TARGET_DIR=$target/outside CARGO_PROFILE_DEV_DEBUG=false
# `cargo install --git` would take what an earlier revision left there for its own.
rm -rf "$CARGO_TARGET_DIR"/debug/.fingerprint/ipopt-*
cd "$scratch"
mkdir .cargo
printf '[profile.dev.package.%s]\nopt-level = 0\n' ipopt-interval ipopt-lp ipopt-core >.cargo/config.toml
# pip then builds below that file.
export TMPDIR=$scratch

is_optimal() { tee -a /dev/stderr | grep '^status *optimal' >/dev/null; }

first_example() {
    awk -v fence="\`\`\`$1" '$0 == fence { inside = 1; next } inside && /^```/ { exit } inside' "$root/README.md"
}

# Builds and runs the README's first program, given the manifest's lines from `[dependencies]` on.
run_library() {
    mkdir -p user/src
    printf '[package]\nname = "user"\nedition = "2024"\n\n[dependencies]\n%s\n' "$1" >user/Cargo.toml
    first_example rust >user/src/main.rs
    cp "$root/Cargo.lock" user/
    (cd user && cargo run --quiet) | is_optimal
}

run_command() {
    cargo install --quiet --debug --force --config .cargo/config.toml --root installed "$@"
    installed/bin/ipsolve "$root/examples/pyomo/tank.nl" | is_optimal
}

run_wheel() {
    python3 -m venv --clear fresh
    MATURIN_PEP517_ARGS=--profile=dev fresh/bin/pip install --quiet --disable-pip-version-check "$1"
    first_example python | fresh/bin/python -
    fresh/bin/ipsolve "$root/examples/pyomo/tank.nl" | is_optimal
}

run_library "ipopt-core = \"$version\"
$patches"
run_library "ipopt-core = { git = \"file://$root\", rev = \"$revision\" }"

echo "$patches" >>"ipopt-cli-$version/Cargo.toml"
run_command --path "ipopt-cli-$version"
run_command --locked --git "file://$root" --rev "$revision" ipopt-cli

# In the checkout, this reuses what `maturin develop` has built.
(cd "$root" && maturin build --quiet --manifest-path ipopt-py/Cargo.toml --target-dir "$target" --out "$scratch/wheels")
run_wheel wheels/*.whl
run_wheel "git+file://$root@$revision#subdirectory=ipopt-py"
