"""Arrow arrays as labels and as cells, and labels as Arrow arrays again.

pyarrow is optional and slow to load, so each function imports it.
"""

from __future__ import annotations

import json
from collections.abc import Sequence
from contextlib import suppress
from functools import cache
from typing import Any

import numpy as np

from ...core.arrays import Bytes, Flags, Ids, Offsets, Reals
from ...graph.labels import Labels, TextLabels
from ...graph.table import Cells
from ...graph.values import EXACT_FLOATS, NUMBERS, Type, Values
from ...support.errors import InputError, spelled

_HEX = np.frombuffer(b"0123456789abcdef", np.uint8)
_UUID_DIGITS = np.flatnonzero(
    np.frombuffer(b"xxxxxxxx-xxxx-xxxx-xxxx-xxxxxxxxxxxx", np.uint8) != 45
)


def is_uuid(kind: Any) -> bool:
    return getattr(kind, "extension_name", None) == "arrow.uuid"


def is_text(kind: Any) -> bool:
    import pyarrow as pa

    return not pa.types.is_nested(kind) and ("string" in str(kind) or "binary" in str(kind))


def _plain(column: Any) -> Any:
    """Unwrap a column of a dictionary or extension type. UUIDs become their usual text."""
    import pyarrow as pa

    if pa.types.is_dictionary(column.type):
        column = _without_views(column.dictionary).take(column.indices)
    if is_uuid(column.type):
        return _uuid_text(column.storage)
    return column.storage if isinstance(column, pa.ExtensionArray) else column


def _without_views(column: Any) -> Any:
    """Arrow cannot take rows from the views in which polars holds text."""
    return column.cast(_solid(column.type)) if "_view" in str(column.type) else column


def _solid(kind: Any) -> Any:
    import pyarrow as pa

    inner = [kind.field(i).with_type(_solid(kind.field(i).type)) for i in range(kind.num_fields)]
    if pa.types.is_dictionary(kind):
        return pa.dictionary(kind.index_type, _solid(kind.value_type), kind.ordered)
    if pa.types.is_struct(kind):
        return pa.struct(inner)
    if pa.types.is_map(kind):
        return pa.map_(*inner[0].type)
    if pa.types.is_fixed_size_list(kind):
        return pa.list_(inner[0], kind.list_size)
    if inner:
        return pa.large_list(inner[0])
    return _large(kind) if "_view" in str(kind) else kind


def _large(kind: Any) -> Any:
    import pyarrow as pa

    return pa.large_string() if "string" in str(kind) else pa.large_binary()


def _uuid_text(column: Any) -> Any:
    import pyarrow as pa

    count = len(column)
    raw = np.frombuffer(column.buffers()[1], np.uint8, 16 * count, 16 * column.offset)
    text = np.full((count, 36), ord("-"), np.uint8)
    text[:, _UUID_DIGITS] = _HEX[np.stack([raw >> 4, raw & 15], axis=1).reshape(count, 32)]
    buffers = [_bits(_valid(column)), pa.py_buffer(np.arange(count + 1) * 36), pa.py_buffer(text)]
    return pa.Array.from_buffers(pa.large_string(), count, buffers)


def _valid(column: Any) -> Flags:
    if column.null_count in (0, len(column)):
        return np.full(len(column), not column.null_count)
    bits = np.unpackbits(np.frombuffer(column.buffers()[0], np.uint8), bitorder="little")
    return bits[column.offset : column.offset + len(column)].view(np.bool_)


def as_labels(column: Any, file: str) -> Any:
    """The column as integers or as text."""
    import pyarrow as pa

    column = _plain(column)
    kind = column.type
    if is_text(kind) or pa.types.is_integer(kind):
        return column
    if pa.types.is_null(kind):
        return column.cast(pa.int32())
    if pa.types.is_decimal(kind):  # as a database exports integers
        with suppress(pa.ArrowInvalid):
            return column.cast(pa.decimal256(76, 0)).cast(pa.string())
    if pa.types.is_floating(kind):  # pandas makes floats of integers that have gaps
        values = column.to_numpy(zero_copy_only=False).astype(np.float64)
        missing = np.isnan(values)
        values[missing] = 0
        if np.all((values == np.round(values)) & (np.abs(values) < EXACT_FLOATS)):
            return number_array(values.astype(np.int64), ~missing)
    raise InputError(
        f"a column of labels holds {kind} values; pick columns of integers or text with "
        f"{spelled('columns')}",
        file,
    )


def text_of(column: Any) -> Values:
    """Any column as text, in which a null or a NaN is empty. Plain text is not copied."""
    import pyarrow as pa

    column = _plain(column)
    kind, declared = column.type, _type_of(column.type)
    if declared == "json":
        rows = ("" if v is None else json.dumps(v, default=str) for v in column.to_pylist())
        return Values.joined([TextLabels.of(list(rows))], declared)
    if not is_text(kind):
        try:
            column = column.cast(pa.large_string())
        except (pa.ArrowNotImplementedError, pa.ArrowInvalid):  # such as intervals
            rows = ("" if v is None else str(v) for v in column.to_pylist())
            return Values.joined([TextLabels.of(list(rows))], "text")
    if column.type not in (pa.string(), pa.binary(), pa.large_string(), pa.large_binary()):
        column = column.cast(_large(column.type))
    if column.null_count:  # the bytes under a null may be anything
        column = column.cast(pa.large_binary()).fill_null(b"")
    _, starts, text = column.buffers()
    width = np.dtype(np.int64 if "large" in str(column.type) else np.int32)
    offsets = np.frombuffer(starts or bytes(8), width)[column.offset :][: len(column) + 1]
    values = Values(
        np.frombuffer(text or b"", np.uint8), np.require(offsets, np.int64, "A"), declared
    )
    return values.without(b"nan") if pa.types.is_floating(kind) else values


def _type_of(kind: Any) -> Type:
    from pyarrow import types

    if types.is_integer(kind) or (types.is_decimal(kind) and not kind.scale):
        return "integer"
    if types.is_floating(kind) or types.is_decimal(kind):
        return "real"
    if types.is_date(kind) or types.is_timestamp(kind):
        return "time"
    return "boolean" if types.is_boolean(kind) else "json" if types.is_nested(kind) else "text"


def cells_of(parts: Sequence[Any]) -> Cells:
    """A column from its arrays. It remembers them, if they have a type in common."""
    import pyarrow as pa

    pieces = [text_of(part) for part in parts]
    types = {text.type for text, part in zip(pieces, parts, strict=True) if part.type != pa.null()}
    declared = types.pop() if len(types) == 1 else "real" if types == {*NUMBERS} else "text"
    values, original = Values.joined(pieces), None
    with suppress(pa.ArrowInvalid, pa.ArrowTypeError, pa.ArrowNotImplementedError):
        tables = [pa.Table.from_arrays([_without_views(part)], ["cells"]) for part in parts]
        original = ArrowOriginal(pa.concat_tables(tables, promote_options="permissive").column(0))
    literals = values.filled if declared == "json" else None
    values = Values(values.text, values.offsets, declared, literals, original)
    valid = np.concatenate([_valid(_plain(part)) for part in parts])
    if declared != "text" or np.array_equal(valid, values.filled):
        return Cells(values)
    rows = np.flatnonzero(valid).astype(np.int32)  # empty text that is no null
    return Cells(values, rows, rows)


class ArrowOriginal:
    """An Arrow array, or a function that loads one, of which perhaps only some `indices` count."""

    def __init__(self, source: Any, indices: Ids | None = None) -> None:
        self._source, self._indices = source, indices

    def take(self, indices: Ids) -> ArrowOriginal:
        return ArrowOriginal(
            self._source, indices if self._indices is None else self._indices[indices]
        )

    def array(self) -> Any:
        whole = self._source() if callable(self._source) else self._source
        if self._indices is None:
            return whole
        return whole.take(number_array(self._indices, np.ones(len(self._indices), np.bool_)))


def as_stream(array: Any) -> Bytes:
    import pyarrow as pa

    table, sink = pa.Table.from_arrays([array], ["values"]), pa.BufferOutputStream()
    with pa.ipc.new_stream(sink, table.schema) as stream:
        stream.write_table(table)
    return np.frombuffer(sink.getvalue(), np.uint8)


def serialized(kind: Any) -> bytes | None:
    import pyarrow as pa

    return None if kind is None else bytes(pa.schema([("label", kind)]).serialize())


def _arrow_type(labels: Labels) -> Any:
    import pyarrow as pa

    return labels.arrow_type and pa.ipc.read_schema(pa.py_buffer(labels.arrow_type)).types[0]


def label_type(kinds: Sequence[Any]) -> Any:
    """The type in which labels go out again that came in these, or None to go by their values."""
    import pyarrow as pa

    plain = {kind.value_type if pa.types.is_dictionary(kind) else kind for kind in kinds}
    plain = {kind for kind in plain if not pa.types.is_null(kind)}
    if plain and all("string" in str(kind) for kind in plain):
        return plain.pop() if plain == {pa.large_string()} else pa.string()
    if len(plain) != 1:
        return None
    kind = plain.pop()
    if is_text(kind) and not pa.types.is_fixed_size_binary(kind) and not is_uuid(kind):
        return pa.binary()
    exact = pa.types.is_integer(kind) or pa.types.is_decimal(kind)
    return kind if exact or is_uuid(kind) or pa.types.is_fixed_size_binary(kind) else None


class ArrowLabels:
    """Makes arrays of the labels or values of ids, where the id -1 is a null."""

    def __init__(self, labels: Labels) -> None:
        self.labels, self._type = labels, _arrow_type(labels)
        self._all = cache(self._convert)

    def take(self, ids: Ids) -> Any:
        import pyarrow as pa

        labels, valid = self.labels, ids >= 0
        if not isinstance(labels, TextLabels):
            values = labels[ids.clip(0)] if len(labels) else ids.astype(np.int64)
            return _retyped(number_array(values, valid), self._type)
        cells = self._all().take(number_array(ids, valid))
        if isinstance(labels, Values) and labels.original:
            return cells
        usual = {pa.large_string(): pa.string(), pa.large_binary(): pa.binary()}.get(cells.type)
        return _retyped(cells, self._type or usual)

    def _convert(self) -> Any:
        labels = self.labels
        assert isinstance(labels, TextLabels)
        if isinstance(labels, Values):
            return labels.original.array() if labels.original else _typed_array(labels)
        return _uuids(labels, self._type) if is_uuid(self._type) else _text_array(labels)


def _typed_array(values: Values) -> Any:
    import pyarrow as pa

    if values.type in NUMBERS:
        exact = values.integers if values.type == "integer" else values.numbers
        return _text_array(values) if exact is None else number_array(exact, values.filled)
    if values.type == "boolean":
        return number_array(values.truths.astype(np.int32), values.filled).cast(pa.bool_())
    if values.type != "time":
        return _text_array(values)
    days, instants, zoned = (np.nan_to_num(part) for part in values.times)
    if np.diff(values.offsets).max(initial=0) <= len("2024-01-31"):
        return number_array(days.astype(np.int32), values.filled).cast(pa.date32())
    if np.any(instants.imag % 1000) or len(set(zoned[values.filled].tolist())) > 1:
        return _text_array(values)  # no one type of timestamp holds them all
    micros = instants.real.astype(np.int64) * 1_000_000 + instants.imag.astype(np.int64) // 1000
    return number_array(micros, values.filled).cast(
        pa.timestamp("us", "UTC" if zoned.any() else None)
    )


def _retyped(values: Any, kind: Any) -> Any:
    import pyarrow as pa

    if kind is None or values.type == kind:
        return values
    if pa.types.is_integer(values.type) and not pa.types.is_integer(kind):
        values = values.cast(pa.string())
    return values.cast(kind)


def _uuids(labels: TextLabels, kind: Any) -> Any:
    import pyarrow as pa

    text = labels.text[labels.offsets[0] : labels.offsets[-1]].tobytes()
    raw = pa.py_buffer(bytes.fromhex(text.replace(b"-", b"").decode()))
    storage = pa.Array.from_buffers(pa.binary(16), len(labels), [None, raw])
    return pa.ExtensionArray.from_storage(kind, storage)


def _bits(valid: Flags) -> Any:
    import pyarrow as pa

    return None if valid.all() else pa.py_buffer(np.packbits(valid, bitorder="little"))


def number_array(values: Ids | Offsets | Reals, valid: Flags) -> Any:
    """Wrap numbers as an Arrow array.

    `pyarrow.array` would do, but it imports pandas, which takes longer than most jobs.
    """
    import pyarrow as pa

    kind = pa.from_numpy_dtype(values.dtype)
    return pa.Array.from_buffers(kind, len(values), [_bits(valid), pa.py_buffer(values)])


def _text_array(labels: TextLabels) -> Any:
    """The labels as strings without a copy, or as bytes if some are not UTF-8."""
    import pyarrow as pa

    buffers = [None, pa.py_buffer(labels.offsets), pa.py_buffer(labels.text)]
    array = pa.Array.from_buffers(pa.large_binary(), len(labels), buffers)
    try:
        return array.cast(pa.large_string())
    except pa.ArrowInvalid:
        return array
