"""A graph with any labels, names of columns and typed cells reads back the same, or is refused."""

import datetime
import io
import pickle
from collections import Counter

import pyarrow as pa
import pytest
from hypothesis import event, given, settings
from hypothesis import strategies as st

from reachcli import Graph, OutputError, read, write

AWKWARD = [
    *("a", "b", "source", "target", "from", "to", "id", "key", "label", "name", "type", "Weight"),
    *("1", "007", "2.0", "1e5", "-1", "true", "NULL", "NA", "\\N", "2024-01-31", "x y", " x", "x "),
    *("a,b", "a;b", "a\tb", "a\nb", "a\\nb", '"', "'", "\\", "#", "%", "=1+1", "<b>", "&amp;", "é"),
    *("[1]", "{}", "->", "node", "graph", "\ufeffa"),
]
texts = st.sampled_from(AWKWARD) | st.text("ab1 ,\"'\\<&\n", min_size=1, max_size=3)
KINDS = {
    "text": (pa.string(), texts),
    "boolean": (pa.bool_(), st.booleans()),
    "integer": (pa.int64(), st.integers(-(2**63), 2**63 - 1)),
    "real": (pa.float64(), st.floats(allow_nan=False, allow_infinity=False)),
    "time": (pa.date32(), st.dates(datetime.date(1, 1, 1))),
}
# The types that each format can declare. Other cells must come back as they were spelled.
DECLARED = {
    "tsv": (),
    "csv": (),
    "dot": (),
    "json": ("text", "boolean", "integer", "real"),
    "graphml": ("text", "boolean", "integer", "real"),
    "parquet": tuple(KINDS),
    "reach": tuple(KINDS),
}


@st.composite
def frames(draw):
    rows = draw(st.integers(1, 5))
    names = draw(st.lists(texts, min_size=1, max_size=3, unique_by=str.lower))
    columns = {end: draw(st.lists(texts, min_size=rows, max_size=rows)) for end in ("tail", "head")}
    for name in names:
        kind, values = KINDS[draw(st.sampled_from(list(KINDS)))]
        cells = draw(st.lists(st.none() | values, min_size=rows, max_size=rows))
        columns[name] = pa.array(cells, kind)
    return pa.table(columns)


def arcs_with_cells(graph, declared, original):
    """Each arc with those of its cells that are not null."""
    arcs = [[str(graph.labels[int(v)]) for v in ends] for ends in zip(*graph.arcs(), strict=True)]
    for name in sorted(graph.arc_table.columns if graph.arc_table else ()):
        codes, values = graph.arc_table.column(name)
        kind = original.arc_table.columns[name].values.type
        for arc, code in zip(arcs, codes.tolist(), strict=True):
            if code >= 0:
                cell = float(values[code]) if kind == "real" else values[code]
                # JSON has one type of number, so reals that are all whole come back as integers.
                is_whole = declared is DECLARED["json"] and (kind, values.type) == (
                    "real",
                    "integer",
                )
                found = kind if is_whole else values.type
                arc.append((name, cell, found if kind in declared else None))
    return Counter(map(tuple, arcs))


@pytest.mark.parametrize("format", DECLARED)
@settings(max_examples=50)
@given(frames())
def test_any_cells(format, frame):
    graph, file = Graph.from_frame(frame, "tail", "head", keep="all"), io.BytesIO()
    try:
        write(graph, file, format=format)
    except OutputError:
        assert format not in ("parquet", "reach")
        event("refused")
        return
    copy = read(io.BytesIO(file.getvalue()), keep="all")
    if format == "tsv" and copy.arc_table:  # it has no header, so columns go by their position
        columns = dict(zip(graph.arc_table.columns, copy.arc_table.columns.values(), strict=False))
        copy = copy.but(arc_table=copy.arc_table.but(columns=columns))
    assert sorted(map(str, copy.labels)) == sorted(map(str, graph.labels))
    assert arcs_with_cells(copy, DECLARED[format], graph) == arcs_with_cells(
        graph, DECLARED[format], graph
    )


@settings(max_examples=20)
@given(frames(), st.sampled_from([pa.uint16(), pa.string(), pa.decimal128(9, 0)]))
def test_a_pickle_keeps_the_types_of_labels_and_cells(frame, kind):
    for index, end in enumerate(["tail", "head"]):
        frame = frame.set_column(index, end, pa.array(range(len(frame)), pa.int16()).cast(kind))
    copy = pickle.loads(pickle.dumps(Graph.from_frame(frame, "tail", "head", keep="all")))
    assert copy.to_arrow().equals(frame)
