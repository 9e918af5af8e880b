"""Builds and calls our own programs: `ipsolve`, and `ipopt-bench` with models compiled in."""

import argparse
import json
import os
import subprocess
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from .results import OURS, Limits, Result

WORKSPACE = Path(__file__).resolve().parents[2]

GRACE_SECONDS = 15.0
"""How long past its limit a solver may run before it is stopped."""


@dataclass(frozen=True)
class Model:
    """A problem as `ipopt-bench --export` gives it. Node k has slot `len(variables) + k`."""

    name: str
    maximize: bool
    variables: list[tuple[float | None, float | None, bool]]
    nodes: list[tuple[str, list[int], float | None]]
    objective: int
    constraints: list[tuple[int, str]]


def build(program: str, compiled: list[Path], profile: str = "release") -> Path:
    """Builds a program of the workspace, with the model files under `compiled` in the runner."""
    command = ["cargo", "build", "--profile", profile, "--workspace", "--bin", program]
    paths = os.pathsep.join(str(folder.resolve()) for folder in compiled)
    cargo = subprocess.run(
        [*command, "--message-format=json-render-diagnostics"],
        cwd=WORKSPACE,
        env={**os.environ, "IPOPT_MODELS": paths},
        stdout=subprocess.PIPE,
        text=True,
        check=False,
    )
    if cargo.returncode != 0:
        raise SystemExit(f"{program} did not build")
    messages = map(json.loads, cargo.stdout.splitlines())
    return Path(next(message["executable"] for message in messages if message.get("executable")))


def model_files(folders: list[Path], only: list[str], skip: list[str]) -> dict[str, Path]:
    """The files under `folders`, named `folder/stem`. In a filter, `^` and `$` anchor."""
    paths = [path for top in map(Path.resolve, folders) for path in [top, *sorted(top.rglob("*"))]]
    models = (path for path in paths if path.suffix.lower() in (".bch", ".nl"))
    files = {f"{path.parent.name}/{path.stem}": path for path in models}

    def matches(name: str, filters: list[str]) -> bool:
        return any(word in f"^{name}$" for word in filters)

    chosen = {n: p for n, p in files.items() if matches(n, only or [""]) and not matches(n, skip)}
    if not chosen:
        raise SystemExit("no model file in these folders matches")
    return chosen


def export(runner: Path, name: str, path: Path) -> Model:
    return Model(name=name, **json.loads(subprocess.check_output([runner, "--export", path])))


def own_flags(path: Path) -> list[str]:
    """A file `flags` beside a model holds further flags for its set."""
    own = path.with_name("flags")
    return own.read_text().split() if own.is_file() else []


def gaps(path: Path, limits: Limits) -> tuple[float, float]:
    """The absolute and the relative gap at which every solver stops: the set's own, if it has them."""
    parser = argparse.ArgumentParser(allow_abbrev=False)
    for flag in ("--abs-tol", "--rel-tol"):
        parser.add_argument(flag, type=float, default=limits.gap)
    chosen, _ = parser.parse_known_args(own_flags(path))
    return chosen.abs_tol, chosen.rel_tol


def run(program: Path, name: str, path: Path, seconds: float, flags: list[str]) -> dict[str, Any]:
    """Solves one problem on one thread, in a process of its own, and gives its line of JSON."""
    flags = [*flags, *own_flags(path), f"--time-limit={seconds}"]
    problem = [str(path), "--json"] if "ipsolve" in program.name else [f"^{name}$"]
    try:
        command = [str(program), *problem, "--threads=1", *flags]
        output = subprocess.check_output(command, timeout=seconds + GRACE_SECONDS)
    except subprocess.SubprocessError as error:
        missing = dict.fromkeys(["seconds", "boxes", "lower", "upper", "point"])
        return {"name": name, "status": "error", "error": str(error), **missing}
    return {"name": name, **json.loads(output.splitlines()[0])}


def is_settled(line: dict[str, Any]) -> bool:
    return line["status"] in ("optimal", "infeasible")


def solve(program: Path, model: Model, path: Path, limits: Limits) -> Result:
    flags = [f"--abs-tol={limits.gap}", f"--rel-tol={limits.gap}"]
    line = run(program, model.name, path, limits.seconds, flags)
    value = line["lower"] if model.maximize else line["upper"]
    if value is not None and model.maximize:
        value = -value
    return Result(
        OURS, model.name, limits, line["status"], line["seconds"], value, line.get("error")
    )
