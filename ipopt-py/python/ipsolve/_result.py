"""What a search returns."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

MESSAGES = {
    "optimal": "The gap between the proved bounds is within the tolerance.",
    "infeasible": "It is proved that no point is feasible.",
    "unbounded": "The function has no least value.",
    "proved": "The claim holds at every feasible point.",
    "refuted": "The claim is false at x.",
    "complete": "The whole domain was searched.",
    "feasible": "There is no conflict: x is feasible.",
    "precision_limit": "Doubles are too coarse to decide. The bounds still hold.",
}


class Constraint(NamedTuple):
    """A constraint at the point. These numbers are not proved."""

    name: str
    value: float
    """Its function less its limit."""
    slack: float
    active: bool
    multiplier: float | None
    """An estimate of how fast the optimum grows with its limit."""


class Enclosure(NamedTuple):
    """A box, with a row `(low, high)` for each variable."""

    bounds: NDArray[np.float64]
    unique: bool
    """Whether it is proved to hold exactly one solution. If not, it may hold any number."""


@dataclass(frozen=True, eq=False)
class Result:
    """What a search proved. `lower <= optimum <= upper` holds whatever the status."""

    x: NDArray[np.float64] | None
    """The best point that was proved feasible, if there is one."""
    fun: float | None
    """What the function returns at `x`."""
    lower: float
    upper: float
    status: str
    """Such as `optimal`, `infeasible`, `proved`, `refuted`, `complete` or `time_limit`."""
    success: bool
    """Whether the status is `optimal`, `proved` or `complete`, or a conflict was found."""
    message: str
    boxes: int
    """How many boxes were bounded."""
    seconds: float
    """The time of the search, without the trace."""
    constraints: list[Constraint]
    solutions: list[Enclosure]
    """From `solutions`: boxes that together hold every solution."""
    inner: NDArray[np.float64]
    """From `solutions`, unless the system is square: boxes that hold only solutions."""
    boundary: NDArray[np.float64]
    """The boxes that hold all other solutions."""
    conflict: list[str]
    """From `conflict`: constraints and bounds that no point meets together."""
    notes: list[str]
    """Why the gap is open, what was left out, or that a tolerance decided the answer."""
