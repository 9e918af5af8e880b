"""What each of NumPy's and SciPy's universal functions does to traced numbers."""

import math
import operator
from collections.abc import Callable
from typing import Any

from ._native import TraceError
from ._number import Number, Truth, as_truth, lift

Rule = Callable[..., Any]


def _unary(name: str) -> Rule:
    return lambda x: x.unary(name)


def _binary(name: str) -> Rule:
    return lambda a, b: a.binary(name, b)


def _extreme(name: str) -> Rule:
    def rule(a: Number, b: Number) -> Number:
        # The native minimum passes over a NaN, and NumPy's passes it on.
        is_nan = any(math.isnan(it.node.plain() or 0.0) for it in (a, b))
        return lift(math.nan) if is_nan else a.binary(name, b)

    return rule


def _classify(test: Callable[[float], bool]) -> Rule:
    def rule(x: Number) -> Truth:
        x.node.is_real()
        return as_truth(test(x.node.plain() or 0.0))

    return rule


def _log_sum_exp(a: Number, b: Number) -> Any:
    """The larger one is taken out, so that no exponential overflows."""
    return a.binary("max", b) + (-abs(a - b)).unary("exp").unary("ln_1p")


def _huber(delta: Number, r: Number) -> Any:
    if not (delta.node.plain() or 0.0) > 0:
        raise TraceError("the first argument of huber must be a positive constant")
    inner = abs(r).binary("min", delta)
    return 0.5 * inner**2 + delta * (abs(r) - inner)


_SAME_NAME = (
    "sqrt cbrt exp exp2 log2 log10 sin cos tan sinh cosh tanh floor ceil trunc erf erfc gamma"
)

RULES: dict[str, Rule] = {
    "_as_number": lambda x: Number(x.node),
    **{name: _unary(name) for name in _SAME_NAME.split()},
    **{f"arc{name}": _unary(f"a{name}") for name in ("sin", "cos", "tan", "sinh", "cosh", "tanh")},
    "absolute": abs,
    "fabs": abs,
    "negative": operator.neg,
    "positive": operator.pos,
    "conjugate": operator.pos,
    "expm1": _unary("exp_m1"),
    "log": _unary("ln"),
    "log1p": _unary("ln_1p"),
    "gammaln": _unary("ln_gamma"),
    "square": lambda x: x**2,
    "reciprocal": lambda x: 1 / x,
    "rint": round,
    "sign": lambda x: 1.0 * (x > 0) - (x < 0),
    "deg2rad": lambda x: x * (math.pi / 180),
    "radians": lambda x: x * (math.pi / 180),
    "rad2deg": lambda x: x * (180 / math.pi),
    "degrees": lambda x: x * (180 / math.pi),
    "expit": lambda x: 1 / (1 + (-x).unary("exp")),
    "logit": lambda x: (x / (1 - x)).unary("ln"),
    "ndtr": lambda x: 0.5 * (-x / math.sqrt(2)).unary("erfc"),
    "add": operator.add,
    "subtract": operator.sub,
    "multiply": operator.mul,
    "divide": operator.truediv,
    "floor_divide": operator.floordiv,
    "remainder": operator.mod,
    "power": operator.pow,
    "float_power": operator.pow,
    "fmod": _binary("rem"),
    "arctan2": _binary("atan2"),
    "hypot": _binary("hypot"),
    "copysign": _binary("copysign"),
    "minimum": _extreme("min"),
    "maximum": _extreme("max"),
    "clip": lambda x, least, most: _extreme("min")(_extreme("max")(x, least), most),
    "heaviside": lambda x, at_zero: (x == 0).select(at_zero, x > 0),
    "logaddexp": _log_sum_exp,
    "xlogy": lambda x, y: (x == 0).select(0.0, x * y.unary("ln")),
    "huber": _huber,
    "less": operator.lt,
    "less_equal": operator.le,
    "greater": operator.gt,
    "greater_equal": operator.ge,
    "equal": operator.eq,
    "not_equal": operator.ne,
    "logical_and": lambda a, b: as_truth(a) & as_truth(b),
    "logical_or": lambda a, b: as_truth(a) | as_truth(b),
    "logical_not": lambda x: ~as_truth(x),
    "bitwise_and": operator.and_,
    "bitwise_or": operator.or_,
    "invert": operator.invert,
    "isnan": _classify(math.isnan),
    "isinf": _classify(math.isinf),
    "isfinite": _classify(math.isfinite),
}
"""By the name of the function. Each rule takes traced numbers."""

IDENTITIES: dict[str, float] = {"add": 0.0, "multiply": 1.0, "logical_and": 1.0, "logical_or": 0.0}


def on_scalars(name: str) -> Rule:
    """The rule of a function, for any real scalars."""
    if name not in RULES:
        raise TraceError(f"{name} cannot be traced; write it with NumPy's elementary functions")
    rule = RULES[name]
    return lambda *arguments: rule(*map(lift, arguments))


# A plain array of objects calls the method that has the function's name.
for _name in RULES:
    if not hasattr(Number, _name):
        setattr(Number, _name, on_scalars(_name))
