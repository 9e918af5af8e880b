"""Global optimization with proved bounds. See `minimize`."""

from typing import TYPE_CHECKING

from ._native import VERSION, TraceError

if TYPE_CHECKING:
    from ._questions import (
        conflict,
        minimize,
        prove_at_least,
        prove_at_most,
        solutions,
        value_range,
    )
    from ._result import Result
else:

    def __getattr__(name: str) -> object:
        # The command needs no NumPy, which takes far longer to load than most models to solve.
        if name not in __all__:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        from . import _questions

        return getattr(_questions, name)

    def __dir__() -> list[str]:
        return [*__all__, "__version__"]


__all__ = [
    "Result",
    "TraceError",
    "conflict",
    "minimize",
    "prove_at_least",
    "prove_at_most",
    "solutions",
    "value_range",
]
__version__ = VERSION
