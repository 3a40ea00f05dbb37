"""One version of the graph, with what makes questions about single vertices quick."""

from __future__ import annotations

import re
from collections.abc import Callable
from contextlib import ExitStack
from functools import cached_property
from itertools import islice

import numpy as np

from ..algorithms.pairs.streaming_index import streaming_index
from ..core.arrays import Flags, Ids, Offsets
from ..core.run import Run
from ..graph.graph import Graph
from ..graph.labels import TextLabels, as_text, encode

# A search ranks this many labels that start with the text, and as many that hold it.
MOST_RANKED = 5000


class Snapshot:
    """One version of the graph that is being viewed.

    Any thread may make it, but only one uses it.
    """

    def __init__(self, graph: Graph, version: int, threads: int | None) -> None:
        self.graph, self.version, self.threads = graph, version, threads
        self.run = Run(threads)
        self.backward = graph.directed(self.run, True)
        self.degrees: Offsets = np.diff(graph.forward.offsets) + np.diff(self.backward.offsets)
        graph.labels.find_all(self.run, TextLabels.of(["?"]))  # which hashes text labels, once
        self._reaches: Callable[[Ids, Ids], Flags] | None = None
        self._open = ExitStack()

    def labels(self, ids: Ids) -> list[str]:
        """Always text, since JavaScript would round an integer of more than 53 bits."""
        return [str(label) for label in self.graph.labels[np.asarray(ids, np.int32)].tolist()]

    def vertex(self, label: str) -> int:
        return int(self.graph.vertices(TextLabels.of([label]), threads=1)[0])

    def neighbours(self, vertex: int, reverse: bool) -> Ids:
        """The heads of its arcs, or the tails of those that lead to it, each once."""
        arcs = self.backward if reverse else self.graph.forward
        return np.unique(np.asarray(arcs.heads)[arcs.offsets[vertex] : arcs.offsets[vertex + 1]])

    def best_connected(self, ids: Ids, most: int) -> Ids:
        """Return the `most` of these vertices that have the most arcs, in falling order."""
        return ids[np.argsort(-self.degrees[ids], kind="stable")[:most]]

    def reaches(self, tails: Ids, heads: Ids) -> Flags:
        """Tell for each pair whether it has a path, by the pair index, which grows as it is used.

        A time limit may leave the index half built, so it is only kept once it has answered.
        """
        index, self._reaches = self._reaches, None
        if index is None:
            self._open.close()
            index = self._open.enter_context(streaming_index(self.graph, threads=self.threads))
        answers = index(tails, heads)
        self._reaches = index
        return answers

    def search(self, text: str, most: int) -> Ids:
        """The vertex of that name, then labels that start with the text, then others that hold it.
        Case does not count, and better connected vertices come first."""
        exact = self.graph.labels.find(text)
        found = [] if exact is None else [exact]
        lines, starts = self._lines
        letters = b"".join(map(_in_any_case, text))
        for pattern in b"\0" + letters, letters:
            if len(found) < most and "\0" not in text:
                hits = [hit.start() for hit in islice(re.finditer(pattern, lines), MOST_RANKED)]
                ids = np.unique(np.searchsorted(starts, hits, "right") - 1).astype(np.int32)
                found += self.best_connected(ids[~np.isin(ids, found)], most).tolist()
        return np.array(found[:most], np.int32)

    @cached_property
    def _lines(self) -> tuple[bytes, Offsets]:
        """(All labels with ASCII in lower case and a NUL before each, where those NULs are)."""
        labels = as_text(self.graph.labels)
        starts = np.asarray(labels.offsets)[:-1]
        text = np.insert(np.asarray(labels.text)[: labels.offsets[-1]], starts, 0)
        return text.tobytes().lower(), starts + np.arange(len(starts))


def _in_any_case(letter: str) -> bytes:
    cases = sorted({re.escape(encode(each).lower()) for each in (letter.lower(), letter.upper())})
    return cases[0] if len(cases) == 1 else b"(?:%s)" % b"|".join(cases)
