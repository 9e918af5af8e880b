#!/usr/bin/env python3
"""Solves Pyomo models through `SolverFactory("asl:ipsolve")`, and checks what comes back.

Needs `pip install pyomo`, and `ipsolve` on PATH. Exits with 1 if a result is wrong.
"""

import logging
import math
import sys
from collections.abc import Callable, Iterator

import pyomo.environ as pyo  # type: ignore[import-untyped]

SLACK = 1e-6
"""How far a known optimum may lie past the proved bound, since a constraint may be off by 1e-8."""


def linear_program(m: pyo.ConcreteModel) -> float:
    """Maximization, a constant term, and a range that binds from above."""
    m.x = pyo.Var([1, 2], domain=pyo.NonNegativeReals)
    m.profit = pyo.Objective(expr=3 * m.x[1] + 5 * m.x[2] + 1, sense=pyo.maximize)
    m.first = pyo.Constraint(expr=m.x[1] <= 4)
    m.second = pyo.Constraint(expr=2 * m.x[2] <= 12)
    m.both = pyo.Constraint(expr=(6, 3 * m.x[1] + 2 * m.x[2], 18))
    return 37


def hs071(m: pyo.ConcreteModel) -> float:
    """Hock and Schittkowski's problem 71: an equality and an inequality."""
    m.x = x = pyo.Var(range(4), bounds=(1, 5), initialize=2)
    m.cost = pyo.Objective(expr=x[0] * x[3] * (x[0] + x[1] + x[2]) + x[2])
    m.volume = pyo.Constraint(expr=pyo.prod(x.values()) >= 25)
    m.sphere = pyo.Constraint(expr=sum(v**2 for v in x.values()) == 40)
    return 17.014017289


def integers_everywhere(m: pyo.ConcreteModel) -> float:
    """An integer and a real variable in each of the format's blocks, and a binary one."""
    blocks = ["both", "constraints", "objective", "linear"]
    m.n = n = pyo.Var(blocks, domain=pyo.Integers, bounds=(0, 9))
    m.x = x = pyo.Var(blocks, bounds=(0, 9))
    m.on = pyo.Var(domain=pyo.Binary)
    m.rows = pyo.ConstraintList()
    cost = m.on
    m.rows.add(m.on >= 0.25)
    for v in (n, x):
        cost += v["both"] ** 2 + v["constraints"] + (v["objective"] - 2.25) ** 2 + v["linear"]
        m.rows.add(v["both"] ** 2 >= 2.25)
        m.rows.add(v["constraints"] ** 2 >= 6.25)
        m.rows.add(v["linear"] >= 3.5)
    m.cost = pyo.Objective(expr=cost)
    return 1 + (4 + 3 + 0.0625 + 4) + (2.25 + 2.5 + 0 + 3.5)


def named_expressions(m: pyo.ConcreteModel) -> float:
    """Expressions that share one another, which Pyomo writes as defined variables."""
    m.x, m.y = pyo.Var(bounds=(-3, 3)), pyo.Var(bounds=(-3, 3))
    m.squares = pyo.Expression(expr=m.x**2 + m.y**2 + 2 * m.x + 1)
    m.growth = pyo.Expression(expr=pyo.exp(m.squares) + m.squares)
    m.cost = pyo.Objective(expr=m.growth**2)
    m.ring = pyo.Constraint(expr=(1, m.squares, 4))
    return (math.e + 1) ** 2


def branches(m: pyo.ConcreteModel) -> float:
    """The optimum lies where the logarithm of the other branch is undefined."""
    m.x = pyo.Var(bounds=(-3, 3))
    m.logarithm = pyo.Expression(expr=pyo.log(m.x))
    m.cost = pyo.Objective(expr=pyo.Expr_if(m.x >= 1, m.logarithm, abs(m.x + 2) - 1))
    return -1


def functions(m: pyo.ConcreteModel) -> float:
    """Each function at a point of its own, with a weight of its own, so that no mix-up cancels."""
    names = "sin cos tan asin acos atan sinh cosh tanh asinh atanh exp log log10 sqrt floor ceil"
    points = {name: 0.125 + k / 32 for k, name in enumerate(names.split())} | {"acosh": 1.5}
    m.x = pyo.Var(list(points), bounds=lambda _, name: (points[name], points[name]))
    weighted = list(enumerate(points, start=1))
    m.cost = pyo.Objective(expr=sum(k * getattr(pyo, name)(m.x[name]) for k, name in weighted))
    return math.fsum(k * getattr(math, name)(points[name]) for k, name in weighted)


MODELS: list[Callable[[pyo.ConcreteModel], float]] = [
    linear_program,
    hs071,
    integers_everywhere,
    named_expressions,
    branches,
    functions,
]


def solve(model: pyo.ConcreteModel, labels: bool = False, **options: float) -> str:
    """Solves the model, loads its point if there is one, and gives the termination condition."""
    model.del_component("bestbound")
    model.bestbound = pyo.Suffix(direction=pyo.Suffix.IMPORT)
    results = pyo.SolverFactory("asl:ipsolve").solve(
        model, options={"time_limit": 60, **options}, symbolic_solver_labels=labels
    )
    return str(results.solver.termination_condition)


def is_feasible(model: pyo.ConcreteModel) -> bool:
    rows, variables = (model.component_data_objects(kind) for kind in (pyo.Constraint, pyo.Var))
    are_whole = all(v.value == round(v.value) for v in variables if v.is_integer())
    return are_whole and all(min(row.lslack(), row.uslack()) >= -2e-8 for row in rows)


def optima() -> Iterator[tuple[str, bool]]:
    for build in MODELS:
        for labels in (False, True):
            model = pyo.ConcreteModel()
            optimum, condition = build(model), solve(model, labels)
            goal = next(model.component_data_objects(pyo.Objective))
            # Pyomo evaluates the branch that is not taken too, and may then have no value.
            bound, value = model.bestbound[goal], pyo.value(goal, exception=False)
            holds = int(goal.sense) * (optimum - bound) >= -SLACK
            reached = bound if value is None else value
            is_reached = math.isclose(reached, optimum, rel_tol=2e-6, abs_tol=2e-6)
            yield (
                build.__name__,
                condition == "optimal" and holds and is_reached and is_feasible(model),
            )


def other_endings() -> Iterator[tuple[str, bool]]:
    m = pyo.ConcreteModel()
    m.x = pyo.Var(bounds=(0, 1))
    m.cost, m.row = pyo.Objective(expr=m.x), pyo.Constraint(expr=m.x**2 >= 1 + 1e-12)
    yield "infeasible", solve(m, ineq_tol=0) == "infeasible"
    yield "infeasible by a rounding error", solve(m) == "optimal"

    m = pyo.ConcreteModel()
    linear_program(m)
    m.dual = pyo.Suffix(direction=pyo.Suffix.IMPORT)
    solve(m)
    duals = [(m.first, 0.0), (m.second, 1.5), (m.both, 1.0)]
    yield "duals", all(math.isclose(m.dual[row], dual, abs_tol=1e-6) for row, dual in duals)

    m = pyo.ConcreteModel()
    m.x, m.y = pyo.Var(bounds=(0, None)), pyo.Var(bounds=(1, 2))
    m.cost = pyo.Objective(expr=m.y - m.x * m.y)
    yield "unbounded", solve(m) == "unbounded"

    m = pyo.ConcreteModel()
    m.x = x = pyo.Var(range(12), bounds=(-9, 9))
    m.cost = pyo.Objective(expr=sum(pyo.sin(x[i] * (x[j] + j)) for i in x for j in x))
    condition = solve(m, time_limit=0.5)
    yield "time limit", condition == "maxIterations" and m.bestbound[m.cost] < pyo.value(m.cost) < 0


def main() -> int:
    logging.getLogger("pyomo").setLevel(logging.ERROR)
    checks = [*optima(), *other_endings()]
    for name, passes in checks:
        print(f"{name}: {'ok' if passes else 'FAILED'}")
    return 0 if all(passes for _, passes in checks) else 1


if __name__ == "__main__":
    sys.exit(main())
