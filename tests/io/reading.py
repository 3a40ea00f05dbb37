"""Helpers for the tests of the reader."""

import io

import pytest

from reachcli import InputError, ReachError, read
from reachcli.graph.labels import encode


class Dribble:
    """A stream that gives a few bytes at a time, like a slow pipe."""

    def __init__(self, data, step):
        self.stream, self.step = io.BytesIO(data), step

    def read(self, size):
        return self.stream.read(min(size, self.step))


def graph_of(text, **options):
    return read(io.BytesIO(encode(text)), **options)


def content_of(graph):
    """The labels and the arcs, as text."""
    tails, heads = (map(str, graph.labels[ends].tolist()) for ends in graph.arcs())
    return [str(label) for label in graph.labels], list(zip(tails, heads, strict=True))


def arcs_of(text, **options):
    """The arcs as `a>b`, sorted, and then the isolated vertices."""
    labels, arcs = content_of(graph_of(text, **options))
    isolated = set(labels).difference(*arcs)
    return sorted(map(">".join, arcs)) + sorted(isolated)


def notes_of(text, **options):
    return "\n".join(graph_of(text, **options).origin.notes)


def refusal_of(text, **options):
    with pytest.raises(ReachError) as caught:
        graph_of(text, **options)
    return str(caught.value)


def cells_of(table, name):
    codes, values = table.column(name)
    return [values[code] if code >= 0 else "" for code in codes.tolist()]


def rows_of(text, *columns, **options):
    """The arcs as `tail>head`, each with its cells of these columns, sorted."""
    graph = graph_of(text, keep=list(columns), **options)
    cells = [cells_of(graph.arc_table, name) for name in graph.arc_table.columns]
    return sorted(zip(map(">".join, content_of(graph)[1]), *cells, strict=True))


def check_cut_off(text, format, start=1):
    """However much is missing at its end, a document is an error that names one of its lines."""
    text = encode(text).rstrip()
    for size in range(start, len(text)):
        with pytest.raises(InputError) as caught:
            graph_of(text[:size], format=format)
        assert 1 <= caught.value.line <= text.count(b"\n", 0, size) + 1
