"""A trace means what NumPy computes, or is refused."""

import functools
import math
import random

import ipsolve
import numpy as np
import pytest
from ipsolve._ufuncs import RULES
from scipy import special

MATRIX = np.array([[2.0, 1.0, 0.0], [1.0, 3.0, -1.0]])


def assert_same_at(function, point):
    """A box that is one point has the function's value there as its minimum."""
    expected = float(np.asarray(function(np.array(point))).item())
    result = ipsolve.minimize(function, [(x, x) for x in point])
    assert (result.lower, result.upper) == pytest.approx((expected, expected), rel=1e-9, abs=1e-6)


@pytest.mark.parametrize("name", [name for name in RULES if not name.startswith("_")])
def test_each_universal_function(name):
    ufunc = getattr(np, name, None) or getattr(special, name)
    arity, compared = getattr(ufunc, "nin", 3), 0
    for point in [
        (0.25, 0.5, 2.0),
        (-2.5, 0.75, 1.0),
        (1.5, -2.0, 0.0),
        (0.0, 0.5, 1.0),
        (2.0,) * 3,
    ]:

        def function(x):
            operands = [x[k : k + 1] for k in range(arity)]
            if name in ("bitwise_and", "bitwise_or", "invert"):
                operands = [it > 0.3 for it in operands]
            return 1.0 * (ufunc(0.7, operands[1]) if name == "huber" else ufunc(*operands))

        with np.errstate(all="ignore"):
            is_defined = np.isfinite(function(np.array(point))).all()
        if is_defined:
            assert_same_at(function, point)
            compared += 1
    assert compared > 0


def filled(x):
    y = np.zeros_like(x)
    y[0], y[1:] = 1.0, x[:-1] * 2
    y += x
    y[y > 0.5] = 0.25
    return np.exp(y).sum()


@pytest.mark.parametrize(
    "function",
    [
        filled,
        lambda x: np.linalg.norm(MATRIX @ x - [1, 2]) + x.dot(x) + np.linalg.norm(x, 1),
        lambda x: np.mean(x) + np.std(x) + x.var() + np.prod(x) + np.cumsum(x)[1],
        lambda x: np.max(x) - x.min() + np.ptp(x) + np.abs(np.diff(x)).sum(),
        lambda x: max(x) - min(x[0], 0) + sorted(x)[1] + np.sort(x)[0] + np.median(x),
        lambda x: np.sum(x > 0) + np.any(x > 1) + 2 * np.all(x > -9) + sum(v < 0 for v in x),
        lambda x: np.polyval([1, 2, 3], x[0]) + np.polyval(x, 0.5),
        lambda x: np.interp(x, [-1, 0, 1], [3, 5, 4]).sum() + np.interp(0.5, [0, 1, 2], x),
        lambda x: np.select([x < -1, x < 1], [x, 2 * x], 7).sum() + np.clip(x[0], None, 0.1),
        lambda x: np.sin(np.hstack([x, 1.0, x[0]])).sum() + np.cos(np.array([x[0], x[1]])).sum(),
        lambda x: np.outer(x, x).sum(axis=0).max() + np.trace(np.outer(x, x)),
        lambda x: np.einsum("i,i", x, x) + np.cross(x, [1, 2, 3])[0] + np.sinc(x).sum(),
        lambda x: round(x[1]) + np.round(x[0], 1) + math.floor(x[2]) + x[1] % 2 + x[1] // 2,
        lambda x: np.asarray(x)[0] + x.astype(float)[1] + (x[2] * np.ones(2)).sum() + 2 ** x[0],
        lambda x: x[:1] * 2,
        lambda x: 4,
    ],
)
def test_array_code(function):
    assert_same_at(function, (0.375, -2.5, 1.5))
    assert_same_at(function, (-0.5, 0.0, 0.0))


def test_a_branch_is_followed_both_ways():
    def function(x):
        if x[0] > 1:
            return np.log(x[0] - 1) ** 2 + 1
        return np.inf if x[0] < -2 else x[0] + 2.5

    result = ipsolve.minimize(function, [(-5, 5)])
    assert result.success and result.lower <= 0.5 <= result.upper


def test_the_side_that_where_drops_need_not_be_defined():
    result = ipsolve.minimize(lambda x: np.where(x > 0, np.sqrt(x), x).sum(), [(-1, 1)] * 30)
    assert result.success and result.lower <= -30 <= result.upper


def stored(x):
    y = np.zeros(2)
    y[0] = x[0]
    return y.sum()


def added_in_place(x):
    y = np.zeros(2)
    y += x
    return y.sum()


def forgiving(x):
    try:
        return math.exp(x[0])
    except TypeError:
        return 0.0


def endless(x):
    while np.sin(x[0]) < 0.5:
        x = x + 1
    return x[0]


@pytest.mark.parametrize(
    ("function", "words"),
    [
        (lambda x: math.sin(x[0]), r"np\.sin"),
        (lambda x: float(x[0]), r"float\(\)"),
        (lambda x: np.asarray(x, dtype=float).sum(), "dtype=float"),
        (stored, "zeros_like"),
        (added_in_place, r"a = a \+ b"),
        (lambda x: [1, 2][round(x[0])], "index"),
        (lambda x: functools.cache(abs)(x[0]), "cache"),
        (lambda x: special.j0(x[0]), "j0"),
        (lambda x: np.linalg.det(np.outer(x, x)), "elementary"),
        (lambda x: np.exp(np.array([x[0], 1.0])).sum(), "hstack"),
        (lambda x: (x[0] > 0) + (x[1] > 0), "truth values"),
        (lambda x: np.nan_to_num(np.log(x)).sum(), "NaN"),
        (lambda x: np.nansum(np.log(x)), "NaN"),
        (lambda x: x[0] * np.nan, "NaN"),
        (lambda x: x[0] * 1j, "complex"),
        (lambda x: x, "one number"),
        (lambda x: None, "NoneType"),
        (lambda x: x[0] + random.random(), "random"),
        (lambda x: x[0] if isinstance(x[0], float) else -x[0], "tests of types"),
        (forgiving, "`try`"),
        (endless, "comparisons"),
        (lambda x: sum(1 if np.sin(k * x[0]) > 0 else 0 for k in range(1, 20)), "paths"),
    ],
)
def test_what_cannot_be_traced_says_what_to_write(function, words):
    with pytest.raises(ipsolve.TraceError, match=words):
        ipsolve.minimize(function, [(-9, 9)] * 2)


def test_an_exception_of_the_function_is_passed_on():
    with pytest.raises(KeyError):
        ipsolve.minimize(lambda x: x[0] if x[0] > 0 else {}["missing"], [(-1, 1)])
