"""The questions that both engines answer. The runners of all others get the local one."""

from abc import ABC, abstractmethod
from typing import Any

from ...core.arrays import Ids
from ...core.run import Run
from ...graph.graph import Graph
from ..answers import Answer


class Added:
    """Shortcuts that this process holds, and can therefore measure."""

    def __init__(self, run: Run, graph: Graph, tails: Ids, heads: Ids) -> None:
        self.run = run  # with the command's seed, but not the one whose counts are reported
        self.graph, self.tails, self.heads = graph, tails, heads


class Engine(ABC):
    """Each method reads the command's inputs, so a runner calls one of them, once.

    `choices` are keywords of the API's function for that question, and `parameters` those of the
    paper, which only the local engine is ever given.
    """

    @abstractmethod
    def reached(self, hops: bool, **choices: Any) -> Answer:
        """Each `vertex` in vertex order, with its `hops` if they are wanted."""

    @abstractmethod
    def count_reached(self, **choices: Any) -> int: ...

    @abstractmethod
    def tree(self, reverse: bool, method: str, **parameters: Any) -> Answer:
        """Arcs of the input, in their own direction, parents first."""

    @abstractmethod
    def components(self, method: str, min_size: int, as_groups: bool, **parameters: Any) -> Answer:
        """Each `vertex` with its `component`, or else `Groups` of their members."""

    @abstractmethod
    def count_components(self, method: str, min_size: int, **parameters: Any) -> int: ...

    @abstractmethod
    def condensed(self, method: str, min_size: int, by_number: bool, **parameters: Any) -> Answer:
        """The graph of the components."""

    @abstractmethod
    def shortcuts(self, merged: bool, **choices: Any) -> tuple[Answer, Added | None]:
        """The new arcs, or the whole graph with them."""
