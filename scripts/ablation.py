#!/usr/bin/env python3
"""Solves folders of model files with one default method changed at a time, and prints a table."""

import argparse
from collections import defaultdict
from pathlib import Path
from statistics import geometric_mean

from comparison import runner

DEVICES = ["rewriting", "structure", "monotonicity", "mean-value", "curvature", "shaving"]
DEVICES += ["relaxation", "affine", "leading-terms", "convexity", "least-squares"]
DEVICES += ["taylor-series", "symmetry", "cutting-planes"]
CHANGES = [f"--disable={device}" for device in DEVICES] + [
    f"--split={rule}" for rule in ["rule-a", "rule-b", "rule-c", "sir-bounds", "sir-widths"]
]


def seconds(ipsolve: Path, name: str, path: Path, limit: float, flags: list[str]) -> float:
    """A problem that is not settled counts as the whole limit."""
    line = runner.run(ipsolve, name, path, limit, flags)
    return min(float(line["seconds"]), limit) if runner.is_settled(line) else limit


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folders", nargs="+", type=Path, help="each is one set")
    parser.add_argument("--only", nargs="+", default=[], help="parts of `folder/stem` to run")
    parser.add_argument("--time-limit", type=float, default=0.1, metavar="SECONDS")
    args = parser.parse_args()
    limit: float = args.time_limit
    files, ipsolve = runner.model_files(args.folders, args.only, []), runner.build("ipsolve", [])
    sets = list(dict.fromkeys(name.split("/")[0] for name in files))
    print("| Change | Lost | Gained | " + " | ".join(f"`{title}`" for title in sets) + " |")
    print("|---" + "|--:" * (2 + len(sets)) + "|")
    for change in CHANGES:
        ratios, lost, gained = defaultdict(list), 0, 0
        for name, path in files.items():
            # The defaults run again beside each solve, so that a drift in the machine hits both.
            default, time = (seconds(ipsolve, name, path, limit, it) for it in ([], [change]))
            ratios[name.split("/")[0]].append(time / default)
            lost += default < limit <= time
            gained += time < limit <= default
        cells = " | ".join(f"{geometric_mean(ratios[title]):.1f}" for title in sets)
        print(f"| `{change}` | {lost} | {gained} | {cells} |", flush=True)


if __name__ == "__main__":
    main()
