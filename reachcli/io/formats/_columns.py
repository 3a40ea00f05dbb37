"""The sections of a .reach file that hold kept columns. Older releases pass over them."""

from __future__ import annotations

from functools import cache, partial
from typing import TYPE_CHECKING, Any

import numpy as np

from ...core.array_checks import are_ids, are_offsets, is_list_of
from ...core.arrays import Bytes, Ids
from ...core.run import Run
from ...graph.arc_columns import ArcColumns, Cells
from ...graph.graph import Graph
from ...support.errors import InputError
from ._sections import damaged

if TYPE_CHECKING:
    from numpy.typing import NDArray

    Arrays = dict[str, NDArray[Any]]


def column_arrays(columns: ArcColumns) -> Arrays:
    """Only rows that are still in use are stored, so what was filtered out is gone."""
    import json

    vertices, lone_rows = columns.lone
    used = np.unique(np.concatenate([columns.rows[columns.rows >= 0], lone_rows]))
    about = {
        "ends": columns.ends,
        "names": list(columns.cells),
        "numeric": [cells.numeric for cells in columns.cells.values()],
        "real": columns.real,
    }
    arrays: Arrays = {
        "columns1.about": np.frombuffer(json.dumps(about).encode(), np.uint8),
        "columns1.rows": _renumbered(columns.rows, used),
        "columns1.lone.vertices": vertices,
        "columns1.lone.rows": _renumbered(lone_rows, used),
    }
    for place, cells in enumerate(columns.cells.values()):
        part = cells.picked(Run(), used)
        arrays[f"columns1.{place}.offsets"] = part.offsets
        arrays[f"columns1.{place}.text"] = part.text
        if cells.typed:
            arrays[f"columns1.{place}.arrow"] = _as_stream(cells.typed().take(used))
    return arrays


def _renumbered(rows: Ids, used: Ids) -> Ids:
    return np.where(rows < 0, -1, np.searchsorted(used, rows)).astype(np.int32)


def columns_of(arrays: Arrays, graph: Graph) -> ArcColumns:
    import json

    file = graph.origin.file
    try:
        about = json.loads(arrays["columns1.about"].tobytes())
        tail, head = about["ends"]
        cells = {
            str(name): _cells(arrays, place, bool(numeric), file)
            for place, (name, numeric) in enumerate(
                zip(about["names"], about["numeric"], strict=True)
            )
        }
        rows, vertices, lone_rows = (
            arrays[f"columns1.{part}"] for part in ("rows", "lone.vertices", "lone.rows")
        )
        count = min(map(len, cells.values()), default=graph.m + len(vertices))
        if (
            is_list_of(rows, np.int32, graph.m)
            and are_ids(rows[rows != -1], count)
            and are_ids(vertices, graph.n)
            and are_ids(lone_rows, count)
            and len(lone_rows) == len(vertices)
        ):
            ends, lone = (str(tail), str(head)), (vertices, lone_rows)
            return ArcColumns(cells).but(rows=rows, ends=ends, lone=lone, real=bool(about["real"]))
    except (KeyError, ValueError, TypeError, RecursionError):
        pass
    raise damaged("its columns do not fit its arcs", file)


def _cells(arrays: Arrays, place: int, numeric: bool, file: str | None) -> Cells:
    text, offsets = arrays[f"columns1.{place}.text"], arrays[f"columns1.{place}.offsets"]
    count = len(offsets) - 1
    if not is_list_of(text, np.uint8) or count < 0 or not are_offsets(offsets, count, len(text)):
        raise ValueError
    stream = arrays.get(f"columns1.{place}.arrow")
    typed = None if stream is None else cache(partial(_from_stream, stream, count, file))
    return Cells(text, offsets, numeric, typed)


def _as_stream(values: Any) -> Bytes:
    import pyarrow as pa

    table, sink = pa.Table.from_arrays([values], ["values"]), pa.BufferOutputStream()
    with pa.ipc.new_stream(sink, table.schema) as stream:
        stream.write_table(table)
    return np.frombuffer(sink.getvalue(), np.uint8)


def _from_stream(stream: Bytes, count: int, file: str | None) -> Any:
    try:
        import pyarrow as pa
    except ModuleNotFoundError:
        raise InputError(
            "its columns' types need pyarrow; run `pip install pyarrow`", file
        ) from None
    try:
        values = pa.ipc.open_stream(pa.py_buffer(stream)).read_all().column(0)
        values.validate(full=True)
        if len(values) == count:
            return values
    except (pa.ArrowException, OSError, IndexError):
        pass
    raise damaged("a column's Arrow data is not sound", file)
