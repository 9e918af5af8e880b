#!/usr/bin/env python3
"""Runs builds of the solver in turn on folders of model files, and compares each with the first.

A program is an `ipsolve`, or an `ipopt-bench` with these folders compiled in. Every solve has one
thread and a process of its own. A ratio is the geometric mean of the times, over the problems that
both solve.
"""

import argparse
import json
from collections import defaultdict
from pathlib import Path
from statistics import geometric_mean
from typing import Any

from comparison import runner

REPEATS, REPEATED_SECONDS = 9, 1.0
"""A solve is repeated this often, or until it has taken this long, and the median counts."""

Line = dict[str, Any]


def measure(programs: list[Path], name: str, path: Path, limit: float) -> list[Line]:
    runs: list[list[Line]] = [[] for _ in programs]
    for _ in range(REPEATS):
        for program, lines in zip(programs, runs, strict=True):
            if sum(line["seconds"] or limit for line in lines) < min(REPEATED_SECONDS, limit):
                lines.append(runner.run(program, name, path, limit, []))
    return [sorted(lines, key=lambda it: it["seconds"] or limit)[len(lines) // 2] for lines in runs]


def cell(problems: list[list[Line]], k: int) -> str:
    solved = [lines for lines in problems if runner.is_settled(lines[k])]
    ratios = [it[k]["seconds"] / it[0]["seconds"] for it in solved if runner.is_settled(it[0])]
    return f"{len(solved)}, {geometric_mean(ratios):.2f}×" if k and ratios else str(len(solved))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    add = parser.add_argument
    add("folders", nargs="+", type=Path, help="each is one set")
    add("--programs", nargs="+", type=Path, required=True)
    add("--only", nargs="+", default=[], metavar="FILTER", help="parts of `folder/stem` to run")
    add("--skip", nargs="+", default=[], metavar="FILTER", help="parts of names to leave out")
    add("--time-limit", type=float, default=10.0, metavar="SECONDS", help="default: %(default)s")
    add("--results", metavar="STEM", help="write each program's results to STEM0.jsonl and so on")
    args = parser.parse_args()
    sets: dict[str, list[list[Line]]] = defaultdict(list)
    for name, path in runner.model_files(args.folders, args.only, args.skip).items():
        sets[name.split("/")[0]].append(measure(args.programs, name, path, args.time_limit))
    columns = range(len(args.programs))
    print("| Set | Problems | " + " | ".join(program.name for program in args.programs) + " |")
    print("|---" + "|--:" * (1 + len(columns)) + "|")
    for title, problems in sets.items():
        print(f"| `{title}` | {len(problems)} | {' | '.join(cell(problems, k) for k in columns)} |")
    for k in columns if args.results else []:
        lines = [json.dumps(it[k]) + "\n" for problems in sets.values() for it in problems]
        Path(f"{args.results}{k}.jsonl").write_text("".join(lines))


if __name__ == "__main__":
    main()
