from collections.abc import Callable, Mapping, Sequence
from typing import TypedDict, final

__all__ = ["VERSION", "Node", "TraceError", "Traced", "run_command"]

VERSION: str

class TraceError(TypeError): ...

class _Outcome(TypedDict):
    status: str
    lower: float
    upper: float
    point: list[float] | None
    boxes: int
    seconds: float
    constraints: list[tuple[str, float, float, bool, float | None]]
    solutions: list[tuple[list[list[float]], bool]]
    inner: list[list[list[float]]]
    boundary: list[list[list[float]]]
    conflict: list[str]
    notes: list[str]
    checkpoint_error: str | None

@final
class Node:
    def __new__(cls, value: float) -> Node: ...
    def plain(self) -> float | None: ...
    def unary(self, name: str) -> Node: ...
    def binary(self, name: str, other: Node) -> Node: ...
    def decide(self, test: str, other: Node) -> bool: ...
    def truth(self, test: str, other: Node) -> Node: ...
    def select(self, yes: Node, no: Node) -> Node: ...
    def is_real(self) -> bool: ...
    def require(self, test: str, limit: Node, name: str) -> None: ...
    def require_integer(self) -> None: ...

@final
class Traced:
    def __new__(
        cls, bounds: Sequence[tuple[float, float]], function: Callable[[list[Node]], Node]
    ) -> Traced: ...
    def compare(
        self,
        function: Callable[[list[float]], tuple[float, list[float]] | None],
        point: Sequence[float] | None,
    ) -> None: ...
    def ask(
        self,
        question: str,
        limit: float,
        options: Mapping[str, object],
        start: Sequence[float] | None,
    ) -> list[_Outcome]: ...

def run_command(arguments: Sequence[str]) -> int: ...
