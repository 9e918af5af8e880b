"""Reads bounds and constraints in the forms that SciPy takes, without importing it."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike


@dataclass(frozen=True)
class Constraint:
    """`lower <= function(x) <= upper`, for a number or for each entry of a vector."""

    function: Callable[[Any], Any]
    lower: ArrayLike
    upper: ArrayLike

    def sides(self, x: Any) -> Iterator[tuple[Any, str, Any]]:
        """Each value at `x`, with its comparison and its limit."""
        values = np.asarray(self.function(x), dtype=x.dtype).ravel()
        lower, upper = (np.asarray(it, dtype=float).ravel() for it in (self.lower, self.upper))
        if not {lower.size, upper.size} <= {1, values.size}:
            count = max(lower.size, upper.size)
            raise ValueError(f"a constraint has {values.size} values, but {count} limits")
        for value, least, most in zip(*np.broadcast_arrays(values, lower, upper), strict=True):
            if not least <= most or least == np.inf or most == -np.inf:
                raise ValueError(f"the limits {least} and {most} of a constraint hold no number")
            if least == most:
                yield value, "==", most
            if -np.inf < least < most:
                yield value, ">=", least
            if least < most < np.inf:
                yield value, "<=", most


def read_bounds(bounds: Any, size: int | None) -> list[tuple[float, float]]:
    """A `Bounds` of two numbers serves for `size` variables."""
    if hasattr(bounds, "lb"):
        lower, upper = np.broadcast_arrays(np.ravel(bounds.lb), np.ravel(bounds.ub))
        bounds = list(zip(lower, upper, strict=True)) * (size if size and lower.size == 1 else 1)
    try:
        return [
            (-np.inf if low is None else float(low), np.inf if high is None else float(high))
            for low, high in bounds
        ]
    except (TypeError, ValueError) as error:
        message = "bounds must be a (low, high) pair for each variable, or a scipy.optimize.Bounds"
        raise ValueError(message) from error


def read_constraints(constraints: Any) -> list[Constraint]:
    if isinstance(constraints, Mapping) or hasattr(constraints, "lb") or callable(constraints):
        constraints = [constraints]
    return [_read_constraint(it) for it in (() if constraints is None else constraints)]


def _read_constraint(given: Any) -> Constraint:
    if isinstance(given, Mapping):
        kind, function, args = (
            str(given.get("type")).lower(),
            given.get("fun"),
            given.get("args", ()),
        )
        if kind not in ("eq", "ineq") or not callable(function):
            raise ValueError("a constraint needs a 'type' of 'eq' or 'ineq', and a function 'fun'")
        return Constraint(lambda x: function(x, *args), 0.0, 0.0 if kind == "eq" else np.inf)
    if hasattr(given, "A"):
        return Constraint(_product_with(given.A), given.lb, given.ub)
    if hasattr(given, "lb"):
        return Constraint(getattr(given, "fun", lambda x: x), given.lb, given.ub)
    raise TypeError(
        "a constraint must be a dict, a LinearConstraint, a NonlinearConstraint or a Bounds, "
        f"but this is {type(given).__name__}"
    )


def _product_with(matrix: Any) -> Callable[[Any], list[Any]]:
    """The product with a dense or a sparse matrix, which skips its zeros."""
    if hasattr(matrix, "tocoo"):
        sparse = matrix.tocoo()
        entries = list(zip(sparse.row, sparse.col, sparse.data, strict=True))
    else:
        matrix = np.atleast_2d(np.asarray(matrix, dtype=float))
        entries = [(i, j, matrix[i, j]) for i, j in zip(*np.nonzero(matrix), strict=True)]

    def product(x: Any) -> list[Any]:
        rows, columns = matrix.shape
        if columns != len(x):
            raise ValueError(f"a constraint's matrix has {columns} columns for {len(x)} variables")
        totals = [0.0] * rows
        for i, j, entry in entries:
            totals[i] += float(entry) * x[j]
        return totals

    return product
