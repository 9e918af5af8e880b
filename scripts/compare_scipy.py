#!/usr/bin/env python3
"""Runs `ipsolve.minimize` beside SciPy's global optimizers on SciPy's own benchmark functions.

The functions are in SciPy's source archive, not in its wheel, and they import `asv_runner`. A seeded
sample is drawn from all of them, whether or not they can be traced. A solver finds the minimum if its
value is within 1e-4, absolute or relative, of the least one that any solver finds or the benchmark
states.
"""

import argparse
import importlib
import math
import random
import sys
import time
import warnings
from collections.abc import Callable
from pathlib import Path
from statistics import geometric_mean
from typing import Any

import ipsolve
from scipy import optimize  # type: ignore[import-untyped]

SOLVERS: dict[str, Callable[[Any, Any], Any]] = {
    "ipsolve": lambda fun, bounds: ipsolve.minimize(fun, bounds, time_limit=10, threads=1),
    "shgo": lambda fun, bounds: optimize.shgo(fun, bounds),
    "dual_annealing": lambda fun, bounds: optimize.dual_annealing(fun, bounds, rng=0),
    "differential_evolution": lambda fun, bounds: optimize.differential_evolution(
        fun, bounds, rng=0
    ),
}


def benchmarks(source: Path) -> dict[str, Any]:
    sys.path.insert(0, str(source / "benchmarks"))
    module = importlib.import_module("benchmarks.go_benchmark_functions")
    return {kind.__name__: kind() for kind in module.Benchmark.__subclasses__()}


def attempt(solver: str, problem: Any) -> tuple[float, float, str]:
    """The value, the seconds of the whole call, and the status."""
    started = time.perf_counter()
    try:
        result = SOLVERS[solver](problem.fun, problem.bounds)
        value, status = result.fun, str(getattr(result, "status", ""))
    except (TypeError, ValueError, AttributeError) as error:
        value, status = None, f"{type(error).__name__}: {error}"
    return math.inf if value is None else float(value), time.perf_counter() - started, status


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("source", type=Path, help="the unpacked source archive of SciPy")
    parser.add_argument("--count", type=int, default=20, help="default: %(default)s")
    args = parser.parse_args()
    warnings.simplefilter("ignore")
    problems = benchmarks(args.source)
    names = sorted(random.Random(0).sample(sorted(problems), min(args.count, len(problems))))
    for solver in SOLVERS:
        attempt(solver, problems["Sphere"])
    found: dict[str, dict[str, float]] = {solver: {} for solver in SOLVERS}
    proved = 0
    for name in names:
        runs = {solver: attempt(solver, problems[name]) for solver in SOLVERS}
        least = min(*(run[0] for run in runs.values()), problems[name].fglob)
        for solver, (value, seconds, _) in runs.items():
            if value <= least + 1e-4 * max(1.0, abs(least)):
                found[solver][name] = seconds
        proved += runs["ipsolve"][2] == "optimal"
        cells = (f"{value:.6g} in {1e3 * seconds:.1f} ms" for value, seconds, _ in runs.values())
        print(name, problems[name].fglob, *cells, runs["ipsolve"][2], sep=" | ", file=sys.stderr)
    print(f"ipsolve proves {proved} of {len(names)}: {', '.join(names)}.\n")
    print("| Solver | Finds the minimum | Its time there | Against ipsolve, where both find it |")
    print("|---|--:|--:|--:|")
    for solver, times in found.items():
        ratio = geometric_mean(
            t / found["ipsolve"][n] for n, t in times.items() if n in found["ipsolve"]
        )
        print(
            f"| `{solver}` | {len(times)} | {1e3 * geometric_mean(times.values()):.1f} ms | {ratio:.1f}× |"
        )


if __name__ == "__main__":
    main()
