"""Runs SCIP, MAiNGO and Ibex on one thread, each problem in a process of its own.

A peer's time is its own clock's, which leaves out start-up and building the model. Where that
clock shows zero, the time is that of the call that solved it.
"""

import importlib.util
import math
import multiprocessing
import os
import re
import shutil
import subprocess
import tempfile
import time
from collections.abc import Callable
from multiprocessing.connection import Connection
from pathlib import Path
from typing import Any, NamedTuple

from . import translate
from .results import Limits, Result
from .runner import GRACE_SECONDS, Model, gaps


class Job(NamedTuple):
    model: Model
    file: Path
    limits: Limits


class Answer(NamedTuple):
    status: str
    seconds: float | None = None
    value: float | None = None
    error: str | None = None


def scip(job: Job) -> Answer:
    api = importlib.import_module("pyscipopt")

    def power(base: Any, exponent: Any) -> Any:
        if isinstance(exponent, int | float):
            return base**exponent
        return api.exp(exponent * (math.log(base) if isinstance(base, float) else api.log(base)))

    operations: translate.Operations = {
        **{name: getattr(api, name.lower()) for name in ("Sqrt", "Exp", "Sin", "Cos")},
        "Ln": api.log,
        "Abs": abs,
        "Pow": power,
        "Tan": lambda angle: api.sin(angle) / api.cos(angle),
        "Min": lambda a, b: 0.5 * (a + b - abs(a - b)),
        "Max": lambda a, b: 0.5 * (a + b + abs(a - b)),
    }
    solver = api.Model()
    variables = [
        # A general expression keeps its shape; plain variables would multiply powers out.
        api.scip.buildGenExprObj(solver.addVar(vtype="I" if integer else "C", lb=lower, ub=upper))
        for lower, upper, integer in job.model.variables
    ]
    objective, inequalities, equalities = translate.expressions(job.model, variables, operations)
    # SCIP takes only a linear objective, so it minimizes a variable that lies above ours.
    ceiling = solver.addVar(lb=None)
    solver.setObjective(ceiling, "minimize")
    solver.addConss([row <= 0 for row in inequalities] + [row == 0 for row in equalities])
    solver.addCons(objective - ceiling <= 0)
    absolute, relative = gaps(job.file, job.limits)
    solver.setParam("limits/gap", relative)
    solver.setParam("limits/absgap", absolute)
    solver.setParam("limits/time", job.limits.seconds)
    _, elapsed = timed(solver.optimize)
    status = solver.getStatus()
    status = {"gaplimit": "optimal", "timelimit": "time_limit"}.get(status, status)
    value = solver.getObjVal() if solver.getNSols() else None
    return Answer(status, solver.getSolvingTime() or elapsed, value)


def maingo(job: Job) -> Answer:
    api = importlib.import_module("maingopy")
    names = [
        "Sqrt",
        "Exp",
        "Sin",
        "Cos",
        "Tan",
        "Asin",
        "Acos",
        "Atan",
        "Sinh",
        "Cosh",
        "Tanh",
        "Pow",
        "Min",
        "Max",
    ]
    operations = {name: getattr(api, name.lower()) for name in names}
    operations |= {"Ln": api.log, "Abs": api.fabs}

    def get_variables(_: Any) -> list[Any]:
        kinds = {False: api.VT_CONTINUOUS, True: api.VT_INTEGER}
        return [
            api.OptimizationVariable(api.Bounds(lower, upper), kinds[integer])
            for lower, upper, integer in translate.bounds(job.model)
        ]

    def evaluate(_: Any, variables: list[Any]) -> Any:
        rows = api.EvaluationContainer()
        objective, rows.ineq, rows.eq = translate.expressions(job.model, variables, operations)
        rows.objective = api.FFVar(objective) if isinstance(objective, float) else objective
        return rows

    methods = {"get_variables": get_variables, "evaluate": evaluate}
    model = type("Translated", (api.MAiNGOmodel,), methods)()
    solver = api.MAiNGO(model)
    absolute, relative = gaps(job.file, job.limits)
    solver.set_option("epsilonA", absolute)
    solver.set_option("epsilonR", relative)
    solver.set_option("maxTime", job.limits.seconds)
    solver.set_option("loggingDestination", 0)
    outcome, elapsed = timed(solver.solve)
    seconds = solver.get_cpu_solution_time() or elapsed
    if outcome == api.GLOBALLY_OPTIMAL:
        return Answer("optimal", seconds, solver.get_objective_value())
    return Answer("infeasible" if outcome == api.INFEASIBLE else "time_limit", seconds)


def ibex(job: Job) -> Answer:
    (absolute, relative), limit = gaps(job.file, job.limits), job.limits.seconds
    options = [f"--abs-eps-f={absolute}", f"--rel-eps-f={relative}", f"--timeout={limit}"]
    command = ["ibexopt", *options, "--output=o.cov", str(job.file)]
    # It stops before its parent is stopped, so that it is never left running.
    report, elapsed = timed(
        lambda: subprocess.check_output(command, text=True, timeout=limit + GRACE_SECONDS / 2)
    )
    if "optimization successful" in report:
        status = "optimal"
    else:
        status = "infeasible" if "infeasible problem" in report else "time_limit"
    clock = re.search(r"cpu time used:\s*([-+.e\d]+)", report)
    bracket = re.search(r"f\* in\s*\[[^,]*,\s*([-+.e\d]+)\]", report)
    seconds = float(clock[1]) if clock else 0.0
    return Answer(status, seconds or elapsed, float(bracket[1]) if bracket else None)


def timed(call: Callable[[], Any]) -> tuple[Any, float]:
    start = time.perf_counter()
    return call(), time.perf_counter() - start


SOLVERS: dict[str, Callable[[Job], Answer]] = {"scip": scip, "maingo": maingo, "ibex": ibex}


def installed(peer: str) -> bool:
    if peer == "ibex":
        return shutil.which("ibexopt") is not None
    return importlib.util.find_spec({"scip": "pyscipopt", "maingo": "maingopy"}[peer]) is not None


def child(peer: str, job: Job, scratch: str, answers: Connection) -> None:
    """The peers write logs and files unasked, so they get a scratch folder and no terminal."""
    os.chdir(scratch)
    os.environ.update(OMP_NUM_THREADS="1", OPENBLAS_NUM_THREADS="1")
    with open("log", "wb") as log:
        os.dup2(log.fileno(), 1)
        os.dup2(log.fileno(), 2)
    try:
        answers.send(SOLVERS[peer](job))
    except Exception as error:  # noqa: BLE001 - whatever a peer raises is its result
        cause = " ".join(str(error).split())[:200]
        answers.send(Answer("error", error=f"{type(error).__name__}: {cause}"))


def solve(peer: str, job: Job) -> Result:
    context = multiprocessing.get_context("spawn")
    receiver, sender = context.Pipe(duplex=False)
    answer = Answer("time_limit", error="it ran far past its limit")
    with tempfile.TemporaryDirectory() as scratch, receiver:
        process = context.Process(target=child, args=(peer, job, scratch, sender))
        process.start()
        sender.close()
        try:
            if receiver.poll(job.limits.seconds + GRACE_SECONDS):
                answer = receiver.recv()
        except EOFError:
            answer = Answer("error", error="it crashed")
        finally:
            process.kill()
            process.join()
    return Result(peer, job.model.name, job.limits, *answer)
