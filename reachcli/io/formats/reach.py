"""The .reach file: a graph's own arrays on disk, so that opening it parses and copies nothing.

Checksums catch damage. They say nothing about the writer, so the arrays are checked as well.
"""

from __future__ import annotations

import json
import mmap
from collections.abc import Mapping
from typing import IO, TYPE_CHECKING, Any, cast

import numpy as np

from ...core.array_checks import are_ids, are_offsets, is_list_of
from ...core.arrays import MAX_VERTICES
from ...core.csr import Csr
from ...core.run import Run
from ...graph.graph import Graph, Origin
from ...graph.labels import IntegerLabels, Labels, RangeLabels, TextLabels
from ...support.errors import ArgumentError, LimitError
from ..files.target import Target
from ..notes import Note
from ..options import Options
from ..tables.sample import Sample
from ._sections import damaged, read_sections, write_sections
from ._tables import PREFIXES, VERTICES, table_arrays, tables_of
from ._values import marked, zero_entries

if TYPE_CHECKING:
    from numpy.typing import NDArray

    Arrays = dict[str, NDArray[Any]]

_ARC_SECTIONS = ("arcs.offsets", "arcs.heads")
_LABEL_SECTIONS = ("labels.first", "labels.integers", "labels.offsets", "labels.text")
_GRAPH_SECTIONS = _ARC_SECTIONS + _LABEL_SECTIONS
_NAMESAKES = "labels.namesakes"
_MAX_LABEL_BYTES = 1 << 16


def read(run: Run, sample: Sample, options: Options) -> Graph:
    source = sample.source
    options.refuse(".reach", "delimiter", "columns")
    with_columns = bool(options.wanted or options.nonzeros or options.marks_zeros)
    if source.descriptor is None or source.offset or not options.may_map:
        graph = load(source.whole(), source.name, with_columns)
    else:
        mapped = mmap.mmap(source.descriptor, 0, access=mmap.ACCESS_READ)
        graph = load(mapped, source.name, with_columns)
    table = graph.arc_table
    if not table or not (options.nonzeros or options.marks_zeros):
        return graph
    if (zeros := zero_entries(table)) is None or not zeros.any():
        return graph
    if options.nonzeros:
        return graph.with_only_arcs(run, ~zeros)
    return graph.but(arc_table=marked(table, np.unique(table.rows[zeros])))


def write(run: Run, graph: Graph, target: Target, extra: Mapping[str, Any]) -> list[Note]:
    dump(graph, cast("IO[bytes]", target), extra)
    return []


def dump(
    graph: Graph, file: IO[bytes], extra_arrays: Mapping[str, NDArray[Any]] | None = None
) -> None:
    """Write a graph to a binary file. `extra_arrays` come back as `graph.stored`.

    >>> import io
    >>> file = io.BytesIO()
    >>> dump(Graph.from_arrays([0, 1], [1, 2]), file)
    >>> load(file.getvalue())
    <Graph: 3 vertices, 2 arcs>
    """
    arrays: Arrays = {"arcs.offsets": graph.forward.offsets, "arcs.heads": graph.forward.heads}
    arrays |= _label_arrays(graph.labels)
    if graph.labels.arrow_type:
        arrays["labels.arrow"] = np.frombuffer(graph.labels.arrow_type, np.uint8)
    arrays |= _namesake_arrays(graph) | table_arrays(graph)
    for key, array in (extra_arrays or {}).items():
        if key in _GRAPH_SECTIONS:
            raise ArgumentError(f"the section {key} belongs to the graph; pick another name")
        arrays[key] = array
    write_sections(file, arrays, essential=_GRAPH_SECTIONS)


def _label_arrays(labels: Labels) -> Arrays:
    if isinstance(labels, RangeLabels):
        return {"labels.first": np.array([labels.first], np.int64)}
    if isinstance(labels, IntegerLabels):
        return {"labels.integers": labels.values}
    assert isinstance(labels, TextLabels)
    if (longest := _longest(labels)) > _MAX_LABEL_BYTES:
        raise LimitError(
            f"a label has {longest:,} bytes, past the limit of {_MAX_LABEL_BYTES:,}; shorten it"
        )
    return {"labels.offsets": labels.offsets, "labels.text": labels.text[: labels.offsets[-1]]}


def _namesake_arrays(graph: Graph) -> Arrays:
    """Only vertices that are still there are named, so what was filtered out is gone."""
    lists = [
        [each.decode("utf-8", "surrogateescape") for each in (name, *present)]
        for name, labels in graph.origin.namesakes.items()
        if (present := [label for label in labels if graph.labels.find(label) is not None])
    ]
    return {_NAMESAKES: np.frombuffer(json.dumps(lists).encode(), np.uint8)} if lists else {}


def load(
    source: bytes | bytearray | memoryview | mmap.mmap,
    name: str | None = None,
    with_columns: bool = False,
) -> Graph:
    """The graph in a buffer, which must not change afterwards. `name` is for errors."""
    arrays = read_sections(memoryview(source).cast("B").toreadonly(), name, _GRAPH_SECTIONS)
    arcs = _take_arcs(arrays, name)
    labels = _take_labels(arrays, arcs.n)
    if labels is None:
        raise damaged("its labels do not fit its vertices", name)
    if "labels.arrow" in arrays:
        labels.arrow_type = arrays.pop("labels.arrow").tobytes()
    origin = Origin(name, "reach")
    origin.namesakes = _take_namesakes(arrays, name)
    stored = {key: array for key, array in arrays.items() if not key.startswith(PREFIXES)}
    if not with_columns:  # the attributes of the vertices always come along
        arrays = {key: array for key, array in arrays.items() if key.startswith(VERTICES)}
    tables = tables_of(arrays, arcs, name)
    return Graph(arcs, labels, *tables, origin=origin, stored=stored)


def _take_namesakes(arrays: Arrays, name: str | None) -> dict[bytes, list[bytes]]:
    if _NAMESAKES not in arrays:
        return {}
    try:
        lists = json.loads(arrays.pop(_NAMESAKES).tobytes())
        spelled = [[text.encode("utf-8", "surrogateescape") for text in each] for each in lists]
        return {shared: labels for shared, *labels in spelled}
    except (ValueError, TypeError, AttributeError, RecursionError):
        raise damaged("its list of shared names is not sound", name) from None


def _take_arcs(arrays: Arrays, name: str | None) -> Csr:
    offsets, heads = (arrays.pop(key, None) for key in _ARC_SECTIONS)
    if offsets is None or heads is None:
        raise damaged("its arcs are missing", name)
    n = len(offsets) - 1
    if n > MAX_VERTICES or not are_offsets(offsets, n, len(heads)):
        raise damaged("its offsets do not fit its arcs", name)
    if not are_ids(heads, n):
        raise damaged("an arc leads to no vertex", name)
    return Csr(offsets, heads)


def _take_labels(arrays: Arrays, n: int) -> Labels | None:
    """The labels, if the file holds exactly one kind of them and that is sound."""
    found = {key: arrays.pop(key) for key in _LABEL_SECTIONS if key in arrays}
    if found.keys() == {"labels.first"}:
        first = found["labels.first"]
        if is_list_of(first, np.int64, 1) and int(first[0]) + n <= 2**63:
            return RangeLabels(int(first[0]), n)
    elif found.keys() == {"labels.integers"}:
        values = found["labels.integers"]
        if is_list_of(values, np.int64, n) and (values[1:] > values[:-1]).all():
            return IntegerLabels(values)
    elif found.keys() == {"labels.offsets", "labels.text"}:
        offsets, text = found["labels.offsets"], found["labels.text"]
        if is_list_of(text, np.uint8) and are_offsets(offsets, n, len(text)):
            labels = TextLabels(text, offsets)
            return labels if _longest(labels) <= _MAX_LABEL_BYTES else None
    return None


def _longest(labels: TextLabels) -> int:
    return int(np.diff(labels.offsets).max(initial=0))
