"""The array of traced numbers, through which NumPy's functions reach them.

A plain array of objects would do most of this, but it takes the `bool` of every comparison. Each
element of `np.maximum` or `np.where` would then double the paths.
"""

from __future__ import annotations

import functools
from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._native import TraceError
from ._number import NOT_A_FLOAT, Number, Truth, as_truth, lift
from ._ufuncs import IDENTITIES, on_scalars


def objects(value: Any) -> NDArray[np.object_]:
    """A plain array of objects, with the same memory if `value` is one."""
    if isinstance(value, np.ma.MaskedArray):
        raise TraceError("a masked array cannot be traced; write data.compressed()")
    return np.asarray(value, dtype=object)


def wrap(value: Any) -> Any:
    """The same result of NumPy's, with each array of objects as an `Array`."""
    if isinstance(value, np.ndarray) and value.dtype == object:
        return value.view(Array)
    return type(value)(map(wrap, value)) if type(value) in (list, tuple) else value


@functools.cache
def _vectorized(name: str, arity: int) -> np.ufunc:
    return np.frompyfunc(on_scalars(name), arity, 1, identity=IDENTITIES.get(name))


def _apply_ufunc(_: object, ufunc: np.ufunc, method: str, *inputs: Any, **options: Any) -> Any:
    if method in ("at", "reduceat") or options.pop("dtype", None) not in (None, *_KEPT_TYPES):
        raise TraceError(f"this use of {ufunc.__name__} cannot be traced; {NOT_A_FLOAT}")
    (out,) = options.pop("out", (None,))[:1]
    if out is not None:
        if out.dtype != object:
            raise TraceError(
                "an array of floats cannot take a value that depends on x; "
                "write a = a + b for a += b, or make it with np.zeros_like(x)"
            )
        options["out"] = (objects(out),)
    if "where" in options:
        options["where"] = _decided(options["where"])
    arrays = [objects(value) for value in inputs]
    if method != "__call__" and ufunc is np.add:
        # Here NumPy counts truth values.
        arrays = [objects(_vectorized("_as_number", 1)(array)) for array in arrays]
    if ufunc.signature is None:
        ufunc = _vectorized(ufunc.__name__, ufunc.nin)
    return wrap(getattr(ufunc, method)(*arrays, **options))


_KEPT_TYPES = (np.dtype(float), np.dtype(object), np.dtype(bool))


def _decided(key: Any) -> Any:
    """An index or a mask, with each truth value decided."""
    if isinstance(key, tuple):
        return tuple(map(_decided, key))
    if isinstance(key, Array) and all(isinstance(it, Truth) for it in key.flat):
        return objects(key).astype(bool)
    return key


def _where(condition: Any, *sides: Any) -> Any:
    if not sides:
        return np.nonzero(objects(condition).astype(bool))
    choose = np.frompyfunc(lambda truth, yes, no: as_truth(truth).select(yes, no), 3, 1)
    return choose(*map(objects, (condition, *sides)))


def _select(condlist: Any, choicelist: Any, default: Any = 0) -> Any:
    for condition, choice in reversed(list(zip(condlist, choicelist, strict=True))):
        default = _where(condition, choice, default)
    return default


def _interp(x: Any, xp: Any, fp: Any) -> Any:
    """The first value, plus each piece's slope times the part of it that lies left of `x`."""
    knots, x = np.asarray(xp, dtype=float), objects(x).view(Array)
    if not np.all(np.diff(knots) > 0):
        raise TraceError("the knots of np.interp must increase")
    pieces = zip(knots, knots[1:], np.diff(objects(fp)) / np.diff(knots), strict=False)
    return sum((slope * (np.clip(x, a, b) - a) for a, b, slope in pieces), 0 * x + objects(fp)[0])


def _round(a: Any, decimals: int = 0) -> Any:
    return np.frompyfunc(lambda x: round(lift(x), decimals), 1, 1)(objects(a))


def _sinc(x: Any) -> Any:
    angle = np.pi * x
    return _where(x == 0, 1.0, np.sin(angle) / angle)


_FUNCTIONS: dict[Callable[..., Any], Callable[..., Any]] = {
    np.where: _where,
    np.select: _select,
    np.interp: _interp,
    np.round: _round,
    np.around: _round,
    np.sinc: _sinc,
}


def _apply_function(_: object, func: Any, types: object, args: Any, kwargs: Any) -> Any:
    if func.__name__.startswith("nan"):
        raise TraceError(
            f"np.{func.__name__} cannot be traced, as a point where a value is NaN does not count; "
            "drop missing data first"
        )
    if func in _FUNCTIONS:
        return wrap(_FUNCTIONS[func](*args, **kwargs))
    args = tuple(objects(it).view(Array) if isinstance(it, Number) else it for it in args)
    return wrap(np.empty(0).__array_function__(func, (np.ndarray,), args, kwargs))


class Array(np.ndarray[Any, np.dtype[np.object_]]):
    """Stands for an array of floats while a function is traced."""

    __array_ufunc__ = _apply_ufunc
    __array_function__ = _apply_function
    round = _round  # type: ignore[assignment]

    def __getitem__(self, key: Any) -> Any:
        return super().__getitem__(_decided(key))

    def __setitem__(self, key: Any, value: Any) -> None:
        super().__setitem__(_decided(key), value)

    def astype(self, dtype: Any, *args: Any, **kwargs: Any) -> Any:
        if np.dtype(dtype) == float:
            return wrap(_vectorized("_as_number", 1)(objects(self)))
        return super().astype(dtype, *args, **kwargs)


Number.__array_ufunc__ = _apply_ufunc
Number.__array_function__ = _apply_function
