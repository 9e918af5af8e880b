"""What can be asked of a function and its constraints."""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING, Any

from ._problem import Options, Problem
from ._result import Result

if TYPE_CHECKING:
    from typing_extensions import Unpack

Function = Callable[..., Any]


def minimize(
    fun: Function, bounds: Any, *, constraints: Any = (), **options: Unpack[Options]
) -> Result:
    """Proves bounds on the global minimum of `fun(x, *args)`.

    The function is called with an array of traced numbers, once for each path through its `if`
    statements, and then with floats at a few points, to check the trace. The search calls no Python.

    Args:
        fun: Ordinary NumPy code that returns one number.
        bounds: A `(low, high)` pair for each variable, with `None` for no bound, or a `Bounds`.
        args: Further arguments of `fun`.
        constraints: One or several of SciPy's: a dict with `type` and `fun`, a `LinearConstraint`,
            a `NonlinearConstraint` or a `Bounds`.
        integrality: For each variable or for all, whether it takes whole values only.
        x0: A good point to start from.
        time_limit: Seconds after which the search stops, with the bounds so far.
        box_limit: The same for the number of boxes.
        threads: How many threads may search. The default is one for each core.
        abs_tol: A gap of at most this is optimal. The default is 1e-6.
        rel_tol: So is one of at most this times the larger bound's magnitude.
        eq_tol: An equality holds where its sides differ by at most this.
        ineq_tol: An inequality holds where it is missed by at most this.
        box_width: Boxes are not split below this width.
        checkpoint: A file to save the search to, once a minute and when it stops.
        resume: A checkpoint to go on from.

    Raises:
        TraceError: If a function cannot be traced, or gives other values on floats.
        ValueError: If the bounds, a constraint or a setting is invalid.
    """
    return Problem(fun, bounds, constraints, options).ask("minimum")[0]


def value_range(
    fun: Function, bounds: Any, *, constraints: Any = (), **options: Unpack[Options]
) -> tuple[Result, Result]:
    """The minimum and the maximum of `fun`. The arguments are those of `minimize`."""
    minimum, maximum = Problem(fun, bounds, constraints, options).ask("range")
    return minimum, maximum


def prove_at_least(
    fun: Function, limit: float, bounds: Any, *, constraints: Any = (), **options: Unpack[Options]
) -> Result:
    """Decides whether `fun` is defined and at least `limit` at every feasible point.

    The status is `proved`, `refuted` with the counterexample in `x`, or a limit.
    """
    return Problem(fun, bounds, constraints, options).ask("at_least", limit)[0]


def prove_at_most(
    fun: Function, limit: float, bounds: Any, *, constraints: Any = (), **options: Unpack[Options]
) -> Result:
    """As `prove_at_least`, for the claim that `fun` is at most `limit`."""
    return Problem(fun, bounds, constraints, options).ask("at_most", limit)[0]


def solutions(constraints: Any, bounds: Any, **options: Unpack[Options]) -> Result:
    """Encloses every point that meets the constraints. Equalities are exact here.

    `constraints` are as for `minimize`, or a function whose values must all be 0. A square system
    gets a box for each solution in `solutions`. Any other is paved with `inner` and `boundary` boxes.
    """
    return _without_objective(constraints, bounds, options).ask("solutions")[0]


def conflict(constraints: Any, bounds: Any, **options: Unpack[Options]) -> Result:
    """If no point is feasible, `conflict` names a few constraints and bounds that are to blame."""
    return _without_objective(constraints, bounds, options).ask("conflict")[0]


def _without_objective(constraints: Any, bounds: Any, options: Options) -> Problem:
    if callable(constraints):
        constraints = {"type": "eq", "fun": constraints, "args": options.get("args", ())}
    return Problem(lambda *_: 0.0, bounds, constraints, options)
