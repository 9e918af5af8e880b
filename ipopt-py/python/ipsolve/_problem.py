"""Traces the user's functions, checks the trace against them, and runs a search."""

import math
import os
import warnings
from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING, Any, TypedDict

import numpy as np
from numpy.typing import ArrayLike

from ._array import Array, objects
from ._forms import read_bounds, read_constraints
from ._native import Node, Traced, TraceError
from ._number import Number, lift
from ._result import MESSAGES, Constraint, Enclosure, Result

if TYPE_CHECKING:
    from ._native import _Outcome

NUMPY_ADVICE = (
    "NumPy or SciPy cannot do this with traced numbers. Write it with operators and elementary "
    "functions, and make an array that mixes constants and variables with np.hstack"
)


class Options(TypedDict, total=False):
    """The keywords that every question takes. `minimize` describes them."""

    args: Sequence[Any]
    integrality: ArrayLike | None
    x0: ArrayLike | None
    time_limit: float | None
    box_limit: int | None
    threads: int | None
    abs_tol: float
    rel_tol: float
    eq_tol: float
    ineq_tol: float
    box_width: float | None
    checkpoint: str | os.PathLike[str] | None
    resume: str | os.PathLike[str] | None


DEFAULTS: dict[str, Any] = {
    **dict.fromkeys(Options.__annotations__),
    "args": (),
    "abs_tol": 1e-6,
    "rel_tol": 1e-6,
    "eq_tol": 1e-8,
    "ineq_tol": 0.0,
}


class Problem:
    def __init__(
        self, fun: Callable[..., Any], bounds: Any, constraints: Any, options: Options
    ) -> None:
        if unknown := sorted(options.keys() - DEFAULTS.keys()):
            raise TypeError(f"no option is named {unknown[0]!r}; there are {', '.join(DEFAULTS)}")
        self.options = {**DEFAULTS, **options}
        for name in ("box_limit", "threads"):
            if (self.options[name] or 0) < 0:
                raise ValueError(f"{name} is {self.options[name]}; it must be 0 or more")
        args, x0, integrality = (self.options[name] for name in ("args", "x0", "integrality"))
        self.fun, self.args = fun, tuple(args) if isinstance(args, (tuple, list)) else (args,)
        self.start = None if x0 is None else np.ravel(np.asarray(x0, dtype=float)).tolist()
        self.flags = np.ravel(False if integrality is None else integrality)
        self.ranges = read_bounds(bounds, len(self.start or self.flags))
        if self.flags.size not in (1, len(self.ranges)) or not np.isin(self.flags, (0, 1)).all():
            count = len(self.ranges)
            raise ValueError(f"integrality must be a 0 or a 1 for each of {count} variables")
        self.rows = read_constraints(constraints)

    def ask(self, question: str, limit: float = 0.0) -> list[Result]:
        with np.errstate(all="ignore"):
            traced = Traced(self.ranges, self._on_nodes)
            traced.compare(self._on_floats, None)
            outcomes = traced.ask(question, limit, self.options, self.start)
            for outcome in outcomes:
                if outcome["point"] is not None:
                    traced.compare(self._on_floats, outcome["point"])
                if outcome["checkpoint_error"]:
                    warnings.warn(outcome["checkpoint_error"], stacklevel=3)
            return [self._result(outcome) for outcome in outcomes]

    def _evaluate(self, x: Any) -> tuple[Any, list[tuple[str, Any, str, Any]]]:
        """The objective, and each constraint's name, value, comparison and limit."""
        # A function may change its argument, so each gets a copy.
        value = np.asarray(self.fun(x.copy(), *self.args), dtype=object)
        if value.size != 1:
            raise TraceError(f"the function must return one number, but returns {value.size}")
        rows = enumerate(self.rows)
        return value.item(), [
            (f"constraints[{k}]", *sides) for k, row in rows for sides in row.sides(x.copy())
        ]

    def _on_nodes(self, nodes: list[Node]) -> Node:
        for index in np.flatnonzero(np.broadcast_to(self.flags, len(nodes))):
            nodes[index].require_integer()
        x = objects([Number(node) for node in nodes]).view(Array)
        value, sides = _with_advice(self._evaluate, x)
        for name, left, test, right in sides:
            lift(left).node.require(test, lift(right).node, name)
        return lift(value).node

    def _on_floats(self, point: list[float]) -> tuple[float, list[float]] | None:
        try:
            value, sides = self._evaluate(np.array(point))
        except ArithmeticError:
            return None
        return float(value), [float(left - right) for _, left, _, right in sides]

    def _result(self, outcome: "_Outcome") -> Result:
        point, status, shape = outcome["point"], outcome["status"], (-1, len(self.ranges), 2)
        return Result(
            x=None if point is None else np.array(point),
            fun=None if point is None else (self._on_floats(point) or (math.nan,))[0],
            lower=outcome["lower"],
            upper=outcome["upper"],
            status=status,
            success=status in ("optimal", "proved", "complete") or bool(outcome["conflict"]),
            message=MESSAGES.get(status, "A limit stopped the search. The result so far holds."),
            boxes=outcome["boxes"],
            seconds=outcome["seconds"],
            constraints=[Constraint(*fields) for fields in outcome["constraints"]],
            solutions=[Enclosure(np.array(box), unique) for box, unique in outcome["solutions"]],
            inner=np.reshape(outcome["inner"], shape),
            boundary=np.reshape(outcome["boundary"], shape),
            conflict=outcome["conflict"],
            notes=outcome["notes"],
        )


def _with_advice(evaluate: Callable[[Any], Any], x: Array) -> Any:
    """Turns NumPy's complaints about arrays of objects into ones that say what to write."""
    try:
        return evaluate(x)
    except TraceError:
        raise
    except (TypeError, ValueError, IndexError) as error:
        if isinstance(error.__cause__, TraceError):
            raise TraceError(*error.__cause__.args) from error
        if any(
            word in str(error) for word in ("ufunc", "dtype('O')", "object arrays", "or boolean")
        ):
            raise TraceError(f"{NUMPY_ADVICE} ({error})") from error
        raise
