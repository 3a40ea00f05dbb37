"""The sections of a .reach file that hold the tables of its arcs and its vertices.

All columns of a table lie end to end in the same few sections, so a file has room for any number
of them. docs/reference/reach-file.md has the layout.
"""

from __future__ import annotations

import json
from collections.abc import Iterator, Mapping
from functools import partial
from importlib.util import find_spec
from typing import TYPE_CHECKING, Any

import numpy as np

from ...core.array_checks import are_ids, are_offsets, is_list_of
from ...core.arrays import Bytes, Ids
from ...core.csr import Csr
from ...graph.graph import Graph
from ...graph.table import NO_IDS, ArcTable, Cells, Table, in_use
from ...graph.values import TYPES, Values
from ...support.errors import InputError
from ..arrow.cells import ArrowOriginal, as_stream, cells_of
from ._sections import damaged

if TYPE_CHECKING:
    from numpy.typing import NDArray

    Arrays = dict[str, NDArray[Any]]

# The last is how the first release stored the arcs' columns.
PREFIXES = ARCS, VERTICES, FIRST_RELEASE = "arctable1.", "vertextable1.", "columns1."
# What each column has a stretch of, which may be empty.
_PARTS = {
    "offsets": np.int64,
    "text": np.uint8,
    "literals": np.uint8,
    "cell.rows": np.int32,
    "cell.codes": np.int32,
    "arrow": np.uint8,
}


def table_arrays(graph: Graph) -> Arrays:
    arrays: Arrays = {}
    if table := graph.arc_table:
        vertices, lone_rows = table.lone
        about = {"ends": table.ends, "header": table.has_header}
        arrays |= _sections(ARCS, table.but(rows=np.append(table.rows, lone_rows)), about)
        arrays[f"{ARCS}lone"] = vertices
    if graph.vertex_table:
        arrays |= _sections(VERTICES, graph.vertex_table, {})
    return arrays


def _sections(prefix: str, table: Table, about: dict[str, Any]) -> Arrays:
    """Turn a table into the arrays of a .reach file, and describe them in `about`.

    Only rows that are still in use are stored, so what was filtered out is gone.
    """
    used = np.unique(table.rows[table.rows >= 0])
    rows = np.where(table.rows < 0, -1, np.searchsorted(used, table.rows)).astype(np.int32)
    compact, about["rows"], about["columns"] = table.but(rows=used), len(used), []
    pieces: dict[str, list[NDArray[Any]]] = {part: [] for part in _PARTS}
    for name, cells in table.columns.items():
        parts = _parts_of(compact, name)
        sizes = {part: len(array) for part, array in parts.items()}
        about["columns"].append({"name": name, "type": cells.values.type, "sizes": sizes})
        for part, array in parts.items():
            pieces[part].append(array)
    arrays = {part: np.concatenate([np.empty(0, _PARTS[part]), *pieces[part]]) for part in _PARTS}
    arrays |= {"about": np.frombuffer(json.dumps(about).encode(), np.uint8), "rows": rows}
    return {prefix + part: array for part, array in arrays.items()}


def _parts_of(table: Table, name: str) -> Arrays:
    cells = table.columns[name]
    parts: Arrays = {}
    if cells.rows is None:
        values = cells.values.take(table.rows)
    else:
        parts["cell.rows"], codes = table.filled(name)
        parts["cell.codes"], values = in_use(codes, cells.values)
    parts["offsets"] = values.offsets - values.offsets[0]
    parts["text"] = values.text[values.offsets[0] : values.offsets[-1]]
    if values.literals is not None:
        parts["literals"] = values.literals.view(np.uint8)
    if values.original:
        parts["arrow"] = as_stream(values.original.array())
    return parts


def tables_of(arrays: Arrays, arcs: Csr, file: str | None) -> tuple[ArcTable | None, Table | None]:
    def of(prefix: str) -> Arrays:
        return {k.removeprefix(prefix): v for k, v in arrays.items() if k.startswith(prefix)}

    arc_table = vertex_table = None
    try:
        if sections := of(ARCS) or _migrated(of(FIRST_RELEASE)):
            lone = sections["lone"]
            table, about = _table(sections, arcs.m + len(lone), file)
            rows, lone_rows = np.split(table.rows, [arcs.m])
            tail, head = map(str, about["ends"])
            _require(are_ids(lone, arcs.n))
            header = bool(about["header"])
            arc_table = ArcTable(
                table.columns, rows, (), False, (tail, head), header, (lone, lone_rows)
            )
        if sections := of(VERTICES):
            vertex_table = _table(sections, arcs.n, file)[0]
    except (KeyError, ValueError, TypeError, AttributeError, RecursionError):
        raise damaged("its columns do not fit its arcs", file) from None
    return arc_table, vertex_table


def _table(sections: Arrays, items: int, file: str | None) -> tuple[Table, Any]:
    about, rows = json.loads(sections["about"].tobytes()), sections["rows"]
    _require(is_list_of(rows, np.int32, items) and are_ids(rows[rows != -1], about["rows"]))
    columns = {
        str(column["name"]): _cells(column["type"], parts, about["rows"], file)
        for column, parts in zip(about["columns"], _stretches(sections, about), strict=True)
    }
    return Table(columns, rows), about


def _stretches(sections: Arrays, about: Any) -> Iterator[Arrays]:
    starts = dict.fromkeys(_PARTS, 0)
    for column in about["columns"]:
        parts = {}
        for part, size in column["sizes"].items():
            parts[part] = sections[part][starts[part] : starts[part] + size]
            _require(is_list_of(parts[part], _PARTS[part], size))
            starts[part] += size
        yield parts


def _cells(type: Any, parts: Mapping[str, Any], row_count: int, file: str | None) -> Cells:
    text, offsets, literals = parts["text"], parts["offsets"], parts.get("literals")
    count = len(offsets) - 1
    _require(type in (*TYPES, "number", None) and are_offsets(offsets, count, len(text)))
    _require(literals is None or len(literals) == count)
    stream = parts.get("arrow")
    original = None if stream is None else ArrowOriginal(partial(_from_stream, stream, count, file))
    if original and type is None:  # the first release left its type, and its nulls, to Arrow
        if count >= row_count and find_spec("pyarrow"):
            return cells_of([original.array().combine_chunks()])
        type = "text"
    values = Values(text, offsets, type, None if literals is None else literals != 0, original)
    if "cell.rows" not in parts:
        _require(count >= row_count)
        return Cells(values)
    rows: Ids = parts["cell.rows"]
    codes: Ids = parts["cell.codes"]
    _require(are_ids(rows, row_count) and are_ids(codes, count) and len(rows) == len(codes))
    _require(bool(np.all(rows[1:] > rows[:-1])))
    return Cells(values, rows, codes)


def _migrated(old: Arrays) -> Arrays:
    """The first release gave each column sections of its own, and knew only whether it held
    numbers. The other types follow from the cells."""
    if not old:
        return {}
    said, columns = json.loads(old["about"].tobytes()), []
    pieces: dict[str, list[NDArray[Any]]] = {"offsets": [], "text": [], "arrow": []}
    for index, (name, numeric) in enumerate(zip(said["names"], said["numeric"], strict=True)):
        parts = {part: old[f"{index}.{part}"] for part in pieces if f"{index}.{part}" in old}
        type = ("real" if said["real"] else "number") if numeric else None
        columns.append({"name": name, "type": type, "sizes": {k: len(v) for k, v in parts.items()}})
        for part, array in parts.items():
            pieces[part].append(array)
    rows = np.concatenate([old["rows"], old["lone.rows"]])
    count = int(rows.max(initial=-1)) + 1
    about = {"ends": said["ends"], "header": True, "rows": count, "columns": columns}
    new = {part: np.concatenate(arrays or [NO_IDS]) for part, arrays in pieces.items()}
    new["about"] = np.frombuffer(json.dumps(about).encode(), np.uint8)
    return new | {"rows": rows, "lone": old["lone.vertices"]}


def _require(sound: bool) -> None:
    if not sound:
        raise ValueError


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
