"""What must hold for any bytes: a graph or a ReachError, and the same however they are read."""

import io
from unittest import mock

from reachcli import OutputError, ReachError, read
from reachcli.core import run
from reachcli.io import lists
from reachcli.io.dialect import ARCS
from reachcli.io.tables import batches
from reachcli.io.tables.scan import Scanner
from reachcli.io.writer import write
from tests.io.reading import Dribble, content_of


def _outcome(source, **options):
    try:
        graph = read(source, **options)
    except ReachError as error:
        assert "\n" not in str(error)
        # Which comes first, a damaged stream or a bad row in it, depends on the size of a read.
        return None, None if "gzip" in str(error) or "valid" in str(error) else str(error)
    heads = graph.forward.heads
    assert len(graph.labels) == graph.n
    assert heads.min(initial=0) >= 0 and heads.max(initial=-1) < graph.n
    return graph, (content_of(graph), graph.origin.notes, graph.origin.guesses)


def _without_quick_rows(run, dialect, *arguments):
    """The clean path stands aside for these rules, which change nothing else in our inputs."""
    change = (
        {"drop_zeros": True} if dialect.layout == ARCS else {"comments": dialect.comments + b"\0"}
    )
    return Scanner(run, dialect.but(**change), *arguments)


def _listed(function, data, graph):
    try:
        found = function(data, graph)
        if function is lists.read_pairs:
            return [pair for batch in found for pair in zip(batch.tails, batch.heads, strict=True)]
        return [list(part) for part in found[:3]] if function is lists.read_rows else list(found)
    except ReachError:
        return None


def check(data, options, rng):
    """Returns whether the bytes were a graph."""
    graph, expected = _outcome(io.BytesIO(data), threads=1, **options)
    with mock.patch.object(batches, "Scanner", _without_quick_rows):
        assert b"\0" in data or _outcome(io.BytesIO(data), threads=1, **options)[1] == expected
    reading = rng.choice([lists.read_vertices, lists.read_pairs, lists.read_rows])
    listed = graph and _listed(reading, io.BytesIO(data), graph)
    with (
        mock.patch.object(batches, "CHUNK", rng.choice([1, 7, 33, 150, 700])),
        mock.patch.object(run, "GRAIN", 1),
    ):
        other, found = _outcome(Dribble(data, rng.choice([1, 70, 1000])), threads=2, **options)
        assert (other is None) == (graph is None)
        assert found == expected or None in (found, expected)
        assert listed == (graph and _listed(reading, io.BytesIO(data), graph))
    if graph is not None and graph.n < 1000:
        assert all(graph.labels.find(x) is not None for x in graph.labels.suggest(data[:3]))
        copy, format = io.BytesIO(), rng.choice(["tsv", "csv", "dot", "graphml", "gml", "json"])
        if format in ("tsv", "csv"):
            graph = graph.but(arc_table=None)  # the reader may not tell them from further heads
        try:
            write(graph, copy, format=format, threads=1)
        except OutputError:
            assert format not in ("tsv", "csv")  # the others do not hold every byte or column
            return True
        labels, arcs = content_of(read(io.BytesIO(copy.getvalue()), threads=1))
        assert (sorted(labels), sorted(arcs)) == tuple(map(sorted, expected[0]))
    return graph is not None
