#!/usr/bin/env python3
"""Solves folders of model files with one default method changed at a time, and prints a table.

Only the problems that the defaults settle within the time limit take part. A changed solve is
stopped once it has taken `CAP` times as long as the defaults, and then counts as that long.
"""

import argparse
import sys
from collections import defaultdict
from pathlib import Path
from statistics import geometric_mean

from comparison import runner

DEVICES = ["rewriting", "structure", "monotonicity", "mean-value", "curvature", "shaving"]
DEVICES += ["relaxation", "affine", "leading-terms", "convexity", "least-squares"]
DEVICES += ["taylor-series", "symmetry", "cutting-planes"]
SPLITS = ["rule-a", "rule-b", "rule-c", "sir-bounds", "sir-widths"]

CLEAR = 2.0
"""The factor from which a problem counts as slower or faster."""
CAP = 3.0
SHORTEST = 0.003
"""Shorter solves count as this many seconds, since starting a process dominates them."""


def seconds(ipsolve: Path, name: str, path: Path, limit: float, flags: list[str]) -> float:
    """A problem that is not settled counts as the whole limit."""
    line = runner.run(ipsolve, name, path, limit, flags)
    return min(max(float(line["seconds"]), SHORTEST), limit) if runner.is_settled(line) else limit


def row(change: str, ratios: dict[str, float]) -> str:
    sets = defaultdict(list)
    for name, ratio in ratios.items():
        sets[name.split("/")[0]].append(ratio)
    means = sorted((geometric_mean(each), title) for title, each in sets.items())
    cells = [
        f"`{change}`",
        str(sum(ratio >= CLEAR for ratio in ratios.values())),
        str(sum(ratio <= 1 / CLEAR for ratio in ratios.values())),
        f"{geometric_mean(ratios.values()):.2f}",
        *(f"`{title}` {mean:.2f}" for mean, title in (means[-1], means[0])),
    ]
    return f"| {' | '.join(cells)} |"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folders", nargs="+", type=Path, help="each is one set")
    parser.add_argument("--only", nargs="+", default=[], help="parts of `folder/stem` to run")
    parser.add_argument("--time-limit", type=float, default=1.0, metavar="SECONDS")
    parser.add_argument("--devices", nargs="+", choices=DEVICES, help="switch off only these")
    args = parser.parse_args()
    changes = [f"--disable={device}" for device in args.devices or DEVICES]
    changes += [] if args.devices else [f"--split={rule}" for rule in SPLITS]
    files, ipsolve = runner.model_files(args.folders, args.only, []), runner.build("ipsolve", [])
    ratios: dict[str, dict[str, float]] = {change: {} for change in changes}
    # All solves of a problem run together, so that a drift in the machine hits them alike.
    for name, path in files.items():
        default = seconds(ipsolve, name, path, args.time_limit, [])
        for change in changes if default < args.time_limit else []:
            ratio = seconds(ipsolve, name, path, CAP * default, [change]) / default
            ratios[change][name] = ratio
            if not 1 / CLEAR < ratio < CLEAR:
                print(f"{name} {change} {ratio:.2f}", file=sys.stderr)
    if not (count := len(ratios[changes[0]])):
        raise SystemExit("the defaults settle no problem within the time limit")
    print(f"{count} of {len(files)} problems\n")
    print("| Change | Slower | Faster | Time | Worst set | Best set |\n|---|--:|--:|--:|---|---|")
    print(*(row(change, each) for change, each in ratios.items()), sep="\n")


if __name__ == "__main__":
    main()
