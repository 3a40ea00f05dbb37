"""`--labels`: name the vertices of a document by one of their attributes."""

from collections.abc import Iterable

import numpy as np

from ..core import csr
from ..core.run import Run
from ..graph.graph import Graph
from ..graph.labels import TextLabels, as_text, encode
from ..graph.values import Values
from ..support.errors import ArgumentError, LimitError, shown
from ..support.memory import in_units
from .collect import ArcBuffer, Names
from .notes import Note, counted
from .tables.scan import MAX_LABEL


def named_by(
    run: Run,
    graph: Graph,
    attribute: str,
    ids: TextLabels,
    values: TextLabels,
    known: Iterable[str],
) -> Graph:
    """The graph with each of `ids` named by its value. `known` are the vertices' attributes."""
    file, n = graph.origin.file or "", graph.n
    vertices, sizes = graph.labels.find_all(run, ids), np.diff(values.offsets)
    places = np.flatnonzero((vertices >= 0) & (sizes > 0))
    if n and not len(places):
        there = ", ".join(shown(encode(name), 30) for name in list(known)[:20])
        cure = f"choose from {there}" if there else "leave out --labels"
        raise ArgumentError(f"{file}: no vertex has the attribute {attribute!r}; {cure}")
    if sizes.max(initial=0) > MAX_LABEL:
        raise LimitError(
            f"{file}: a value of {attribute!r} is longer than {in_units(MAX_LABEL)}; "
            "pick another attribute for --labels"
        )
    both = Values.joined([as_text(graph.labels), values], "text")
    words = Names(run, file).add(both.text, both.offsets)  # the word of vertex v's id is v
    chosen = np.arange(n, dtype=np.int32)
    chosen[vertices[places]] = n + places
    _settle_clashes(chosen, words)
    graph.origin.guesses["labels"] = attribute
    if left := int(np.count_nonzero(chosen < n)):
        kept = (
            f"{attribute!r} is missing or shared at {counted(left, 'vertex', 'vertices')}, such as "
            f"{shown(both.raw(int(np.argmax(chosen < n))))}, where the id stays the label"
        )
        graph.origin.notes.append(Note("labels", None, kept).about(file))
    return _with_labels(run, graph, both.take(chosen))


def _settle_clashes(chosen: np.ndarray, words: np.ndarray) -> None:
    """Give the id back to vertices that share a value, or whose value is an id that stays."""
    n, wanted = len(chosen), words[chosen]
    valued = chosen >= n
    shared = np.bincount(wanted[valued], minlength=len(words))[wanted] > 1
    keeps_id = ~valued | shared
    claimant = np.full(len(words), -1, np.int32)
    claimant[wanted[~keeps_id]] = np.flatnonzero(~keeps_id)
    for vertex in claimant[:n][keeps_id & (claimant[:n] >= 0)].tolist():
        while vertex >= 0 and not keeps_id[vertex]:  # its id now displaces another's value
            keeps_id[vertex] = True
            vertex = claimant[vertex]
    chosen[keeps_id] = np.flatnonzero(keeps_id)


def _with_labels(run: Run, graph: Graph, names: TextLabels) -> Graph:
    """Labels that are all integers put the vertices in another order."""
    arcs = ArcBuffer(run, graph.origin.file or "")
    arcs.named().add(names.text, names.offsets)
    arcs.extend(csr.tails(run, graph.forward), graph.forward.heads)
    arcs.table = graph.arc_table
    return arcs.graph(arcs.number(), graph.origin)
