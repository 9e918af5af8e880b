#!/usr/bin/env python3
"""Breaks the library in one place at a time, and checks that the generated problems notice.

It works on a copy under target/mutations, and needs what `tests/generated` needs: a C compiler
and m4. Each mutation rebuilds the solver, so a run takes several minutes.
"""

import argparse
import json
import shutil
import subprocess
import sys
from pathlib import Path

from mutation_list import MUTATIONS, Mutation

ROOT = Path(__file__).resolve().parent.parent
SCRATCH = ROOT / "target" / "mutations"
TREE = SCRATCH / "tree"


def copy_tree() -> None:
    shutil.rmtree(TREE, ignore_errors=True)
    # Fresh times make cargo rebuild whatever an interrupted run left broken.
    ignore = shutil.ignore_patterns("target", ".git")
    shutil.copytree(ROOT, TREE, ignore=ignore, copy_function=shutil.copy)


def build() -> str:
    """The path of the test binary. A mutation that does not compile proves nothing."""
    command = ["cargo", "test", "-p", "ipopt-generated", "--features", "mpfr", "--no-run"]
    command += ["--target-dir", str(SCRATCH / "build"), "--message-format=json-render-diagnostics"]
    built = subprocess.run(command, cwd=TREE, capture_output=True, text=True, check=False)
    if built.returncode != 0:
        sys.exit(f"{built.stderr}\nthe copy does not build")
    messages = [json.loads(line) for line in built.stdout.splitlines()]
    return str(next(message["executable"] for message in messages if message.get("executable")))


def first_fault() -> str | None:
    """What the tests say first about a problem, or None if they pass."""
    with subprocess.Popen(
        [build(), "--nocapture", "--test-threads=2"],
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        text=True,
    ) as tests:
        for line in tests.stdout or []:
            if line.startswith("seed "):
                tests.kill()
                return line.strip()
    return None if tests.returncode == 0 else "a test fails"


def fault_under(mutation: Mutation) -> str | None:
    path = TREE / mutation.file
    text = path.read_text()
    path.write_text(text.replace(mutation.right, mutation.wrong))
    try:
        return first_fault()
    finally:
        path.write_text(text)


def main() -> int:
    names = [mutation.name for mutation in MUTATIONS]
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--only", nargs="+", choices=names, default=names, help="default: all")
    only = parser.parse_args().only
    chosen = [mutation for mutation in MUTATIONS if mutation.name in only]
    for mutation in chosen:
        if (ROOT / mutation.file).read_text().count(mutation.right) != 1:
            sys.exit(f"{mutation.name}: `{mutation.right}` must occur once in {mutation.file}")
    copy_tree()
    if fault := first_fault():
        sys.exit(f"the tests fail without a mutation: {fault}")
    missed = 0
    for mutation in chosen:
        fault = fault_under(mutation)
        missed += fault is None
        print(f"{mutation.name:20}{f'caught: {fault[:150]}' if fault else 'MISSED'}", flush=True)
    return 1 if missed else 0


if __name__ == "__main__":
    sys.exit(main())
