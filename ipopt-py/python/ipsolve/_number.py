"""The traced number, and the truth value that comparing two of them gives."""

from __future__ import annotations

import decimal
import numbers
from collections.abc import Callable
from typing import Any, ClassVar, NoReturn

import numpy as np

from ._native import Node, TraceError

NOT_A_FLOAT = (
    "a value that depends on x cannot become a plain number. Write np.sin(x) for math.sin(x), "
    "leave out float(), int() and dtype=float, and make an array to fill with np.zeros_like(x) "
    "or np.empty(n, dtype=x.dtype)"
)

Operator = Callable[["Number", Any], Any]


def is_scalar(value: object) -> bool:
    return isinstance(value, (Number, float, int, numbers.Real, np.bool_, decimal.Decimal))


def lift(value: Any) -> Number:
    """A scalar as a traced number."""
    if isinstance(value, Number):
        return value
    if isinstance(value, np.ndarray) and value.ndim == 0:
        return lift(value.item())
    if not is_scalar(value):
        raise TraceError(f"only real numbers can be traced, but this is {type(value).__name__}")
    return Number(Node(float(value)))


def _operator(name: str, work: Callable[[Number, Number], Number]) -> tuple[Operator, Operator]:
    """An operator and its reflected form. With a list or an array, each is NumPy's function."""
    ufunc = getattr(np, name)

    def forward(self: Number, other: Any) -> Any:
        return work(self, lift(other)) if is_scalar(other) else ufunc(self, other)

    def reflected(self: Number, other: Any) -> Any:
        return work(lift(other), self) if is_scalar(other) else ufunc(other, self)

    return forward, reflected


def _arithmetic(name: str) -> Callable[[Number, Number], Number]:
    def work(a: Number, b: Number) -> Number:
        if name in ("add", "sub") and isinstance(a, Truth) and isinstance(b, Truth):
            raise TraceError(
                "NumPy and Python disagree on the sum of two truth values; "
                "write a | b, or 1.0 * a + b"
            )
        return a.binary(name, b)

    return work


def _comparison(name: str, test: str) -> Operator:
    return _operator(name, lambda a, b: Truth(a.node, test, b.node))[0]


def _floor_quotient(a: Number, b: Number) -> Number:
    return a.binary("div", b).unary("floor")


class Number:
    """Stands for a `numpy.float64` while a function is traced."""

    __slots__ = ("_node",)
    __array_ufunc__: ClassVar[Callable[..., Any]]
    __array_function__: ClassVar[Callable[..., Any]]
    shape: ClassVar[tuple[()]] = ()
    ndim, size, imag = 0, 1, 0.0

    def __init__(self, node: Node) -> None:
        self._node = node

    @property
    def node(self) -> Node:
        return self._node

    def unary(self, name: str) -> Number:
        return Number(self.node.unary(name))

    def binary(self, name: str, other: Number) -> Number:
        return Number(self.node.binary(name, other.node))

    __add__, __radd__ = _operator("add", _arithmetic("add"))
    __sub__, __rsub__ = _operator("subtract", _arithmetic("sub"))
    __mul__, __rmul__ = _operator("multiply", _arithmetic("mul"))
    __truediv__, __rtruediv__ = _operator("true_divide", _arithmetic("div"))
    __pow__, __rpow__ = _operator("power", _arithmetic("powf"))
    __floordiv__, __rfloordiv__ = _operator("floor_divide", _floor_quotient)
    __mod__, __rmod__ = _operator("mod", lambda a, b: a - b * _floor_quotient(a, b))
    __lt__, __le__ = _comparison("less", "<"), _comparison("less_equal", "<=")
    __gt__, __ge__ = _comparison("greater", ">"), _comparison("greater_equal", ">=")

    def __eq__(self, other: object) -> Any:
        if is_scalar(other):
            return Truth(self.node, "==", lift(other).node)
        return np.equal(np.array(self), other) if np.ndim(np.array(other)) else NotImplemented  # type: ignore[call-overload]

    def __ne__(self, other: object) -> Any:
        equal = self.__eq__(other)
        return equal if equal is NotImplemented else ~equal

    def __hash__(self) -> NoReturn:
        raise TraceError("a value that depends on x cannot be a key; leave out any cache")

    def __bool__(self) -> bool:
        return bool(self != 0)

    def __float__(self) -> float:
        plain = self.node.plain()
        if plain is None:
            raise TraceError(NOT_A_FLOAT)
        return plain

    def __int__(self) -> int:
        return int(float(self))

    def __index__(self) -> NoReturn:
        raise TraceError("a value that depends on x cannot be an index or a count; use np.where")

    def __neg__(self) -> Number:
        return self.unary("neg")

    def __pos__(self) -> Number:
        return self

    def __abs__(self) -> Number:
        return self.unary("abs")

    def __floor__(self) -> Number:
        return self.unary("floor")

    def __ceil__(self) -> Number:
        return self.unary("ceil")

    def __trunc__(self) -> Number:
        return self.unary("trunc")

    def __round__(self, digits: int | None = None) -> Number:
        """A tie goes to the even neighbour."""
        if digits:
            return lift(round(self * 10.0**digits) / 10.0**digits)
        return lift(((self - 0.5) / 2).unary("ceil") + ((self + 0.5) / 2).unary("floor"))

    def __format__(self, spec: str) -> str:
        plain = self.node.plain()
        return "<varies>" if plain is None else format(plain, spec)

    def __repr__(self) -> str:
        return format(self)

    def item(self) -> Number:
        return self

    def __deepcopy__(self, memo: object) -> Number:
        return self

    real = property(item)
    conjugate = conj = copy = __copy__ = item


def as_truth(value: Any) -> Truth:
    """A number is true unless it is 0."""
    return value if isinstance(value, Truth) else ~Truth(lift(value).node, "==", Node(0.0))


def _connective(name: str, operation: str) -> tuple[Operator, Operator]:
    def work(a: Number, b: Number) -> Number:
        if not all(isinstance(it, Truth) or it.node.plain() in (0.0, 1.0) for it in (a, b)):
            raise TraceError("& and | take truth values; write (x > 0) & (x < 1), with brackets")
        return Truth.of(a.node.binary(operation, b.node))

    return _operator(name, work)


class Truth(Number):
    """A comparison. As a number it is 0 or 1. Only asking for its `bool` makes the trace branch."""

    __slots__ = ("_left", "_right", "_test", "_wanted")

    def __init__(self, left: Node, test: str, right: Node, wanted: bool = True) -> None:
        self._left, self._test, self._right, self._wanted = left, test, right, wanted

    @staticmethod
    def of(indicator: Node) -> Truth:
        """The truth value of a node that is 0 or 1."""
        return Truth(indicator, "", Node(0.5))

    @property
    def node(self) -> Node:
        holds = self._left.truth(self._test, self._right) if self._test else self._left
        return holds if self._wanted else Node(1.0).binary("sub", holds)

    def __bool__(self) -> bool:
        return self._left.decide(self._test or ">", self._right) == self._wanted

    def __invert__(self) -> Truth:
        return Truth(self._left, self._test, self._right, not self._wanted)

    __and__, __rand__ = _connective("bitwise_and", "min")
    __or__, __ror__ = _connective("bitwise_or", "max")

    def select(self, yes: Any, no: Any) -> Number:
        return Number(self.node.select(lift(yes).node, lift(no).node))
