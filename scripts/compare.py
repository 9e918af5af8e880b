#!/usr/bin/env python3
"""Runs ipopt beside SCIP, MAiNGO and Ibex on folders of model files, and prints a report.

Every solver gets one thread, the same gap, the same time limit and a process of its own. A file
`flags` in a folder holds further flags for that set, and its gaps hold for the peers too. A speed-up
is the geometric mean over the problems that both solve. The peers come from `pip install pyscipopt
maingopy` and from `ibexopt` on PATH; the profile needs matplotlib.
"""

import argparse
import math
import sys
from pathlib import Path

from comparison import peers, report, results, runner
from comparison.results import OURS, Limits, Result


def positive(text: str) -> float:
    if not 0 < float(text) < math.inf:
        raise argparse.ArgumentTypeError(f"{text} is not a positive number")
    return float(text)


def arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    add = parser.add_argument
    add("folders", nargs="+", type=Path, help="folders of .bch or .nl files; each is one set")
    add("--only", nargs="+", default=[], metavar="FILTER", help="parts of `folder/stem` to run")
    add("--skip", nargs="+", default=[], metavar="FILTER", help="parts of names to leave out")
    add("--peers", nargs="*", choices=peers.SOLVERS, help="default: those installed or saved")
    add("--gap", type=positive, default=1e-6, help="absolute or relative; default: %(default)s")
    add("--time-limit", type=positive, default=10.0, metavar="SECONDS", help="default: %(default)s")
    add("--results", type=Path, metavar="JSONL", help="reuse the results here, and add new ones")
    add(
        "--rerun",
        nargs="*",
        default=[OURS],
        choices=[OURS, *peers.SOLVERS],
        help=("solvers to run even where results are saved; default: ipopt"),
    )
    add("--profile", type=Path, metavar="SVG", help="draw the performance profile here")
    add("--compiled", action="store_true", help="compile the models, and do not use ipsolve")
    return parser.parse_args()


def main() -> None:
    args = arguments()
    limits = Limits(args.gap, args.time_limit)
    known = results.load(args.results, limits) if args.results else {}
    saved = {solver for solver, _ in known}
    rivals = args.peers
    if rivals is None:
        rivals = [peer for peer in peers.SOLVERS if peers.installed(peer) or peer in saved]
    files = runner.model_files(args.folders, args.only, args.skip)
    bench = runner.build("ipopt-bench", args.folders if args.compiled else [])
    binary = bench if args.compiled else runner.build("ipsolve", [])
    models = [runner.export(bench, name, path) for name, path in files.items()]

    def solve(solver: str, model: runner.Model) -> Result:
        if solver == OURS:
            return runner.solve(binary, model, files[model.name], limits)
        if not peers.installed(solver):
            raise SystemExit(f"{solver} is not installed, and has no saved result for {model.name}")
        return peers.solve(solver, peers.Job(model, files[model.name], limits))

    # The solvers take turns on each problem, so a change in the machine's load hits them alike.
    for model in models:
        for solver in [OURS, *rivals]:
            if solver in args.rerun or (solver, model.name) not in known:
                result = known[solver, model.name] = solve(solver, model)
                print(model.name, report.outcome(result), result.error or "", file=sys.stderr)
                if args.results:
                    results.append(args.results, result)

    names = [model.name for model in models]
    print("\n".join(report.table(known, names, rivals)))
    for title, find in [("Lost", report.losses), ("Different answers", report.disagreements)]:
        print(f"\n{title}:\n", *(list(find(known, names, rivals)) or ["none"]), sep="\n")
    if args.profile:
        report.draw_profile(known, names, rivals, args.profile)


if __name__ == "__main__":
    main()
