"""Arrow arrays as labels and as cells, and labels as Arrow arrays again.

pyarrow is optional and slow to load, so each function imports it.
"""

from __future__ import annotations

import json
from collections.abc import Sequence
from functools import cache
from typing import Any

import numpy as np

from ...core.arrays import Flags, Ids, Offsets, Reals
from ...core.labels import texts
from ...core.run import Run
from ...graph.arc_columns import Cells
from ...graph.labels import Labels, TextLabels
from ...support.errors import InputError
from ..conditions import EXACT_FLOATS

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
    """Without a dictionary or an extension, and with UUIDs as their usual text."""
    import pyarrow as pa

    if pa.types.is_dictionary(column.type):
        column = _without_views(column.dictionary).take(column.indices)
    if is_uuid(column.type):
        return _uuid_text(column.storage)
    return column.storage if isinstance(column, pa.ExtensionArray) else column


def _without_views(column: Any) -> Any:
    """Arrow cannot take rows from the views in which polars holds text."""
    is_view = str(column.type) in ("string_view", "binary_view")
    return column.cast(_large(column.type)) if is_view else column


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
    if not column.null_count:
        return np.ones(len(column), np.bool_)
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
    if pa.types.is_decimal(kind) and kind.scale == 0:
        return column.cast(pa.string())
    if pa.types.is_floating(kind):  # pandas makes floats of integers that have gaps
        values = column.to_numpy(zero_copy_only=False).astype(np.float64)
        missing = np.isnan(values)
        values[missing] = 0
        if np.all((values == np.round(values)) & (np.abs(values) < EXACT_FLOATS)):
            return number_array(values.astype(np.int64), ~missing)
    raise InputError(
        f"a column of labels holds {kind} values; pick columns of integers or text with --columns",
        file,
    )


def text_of(column: Any) -> Cells:
    """Any column as text, in which a null or a NaN is empty. Plain text is not copied."""
    import pyarrow as pa

    column = _plain(column)
    kind = column.type
    if not is_text(kind):
        try:
            column = column.cast(pa.large_string())
        except (pa.ArrowNotImplementedError, pa.ArrowInvalid):  # such as lists and structs
            values = column.to_pylist()
            return Cells.of(["" if v is None else json.dumps(v, default=str) for v in values])
    if column.type not in (pa.string(), pa.binary(), pa.large_string(), pa.large_binary()):
        column = column.cast(_large(column.type))
    if column.null_count:  # the bytes under a null may be anything
        column = column.cast(pa.large_binary()).fill_null(b"")
    _, starts, text = column.buffers()
    width = np.dtype(np.int64 if "large" in str(column.type) else np.int32)
    offsets = np.frombuffer(starts or bytes(8), width)[column.offset :][: len(column) + 1]
    numeric = pa.types.is_integer(kind) or pa.types.is_floating(kind) or pa.types.is_decimal(kind)
    cells = Cells(np.frombuffer(text or b"", np.uint8), np.require(offsets, np.int64, "A"), numeric)
    return cells.blanked(b"nan") if pa.types.is_floating(kind) else cells


def cells_of(parts: Sequence[Any]) -> Cells:
    """A column from its arrays. It remembers them, if they have a type in common."""
    import pyarrow as pa

    pieces = [text_of(part) for part in parts]
    known = [text for text, part in zip(pieces, parts, strict=True) if part.type != pa.null()]
    cells = Cells.joined(pieces, bool(known) and all(text.numeric for text in known))
    parts = [_without_views(_plain(part)) if "_view" in str(part.type) else part for part in parts]
    try:
        tables = [pa.Table.from_arrays([part], ["cells"]) for part in parts]
        whole = pa.concat_tables(tables, promote_options="permissive").column(0)
    except (pa.ArrowInvalid, pa.ArrowTypeError, pa.ArrowNotImplementedError):
        return cells
    cells.typed = lambda: whole
    return cells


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
    """Makes arrays of the labels of ids, where the id -1 is a null."""

    def __init__(self, labels: Labels) -> None:
        self.labels = labels
        self._all = cache(self._convert)

    def take(self, ids: Ids) -> Any:
        import pyarrow as pa

        labels, valid = self.labels, ids >= 0
        if isinstance(labels, Cells) and labels.typed:
            return self._all().take(number_array(ids, valid))
        if not isinstance(labels, TextLabels):
            values = labels[ids.clip(0)] if len(labels) else ids.astype(np.int64)
            return _retyped(number_array(values, valid), labels.arrow_type)
        if isinstance(labels, Cells) and len(labels):
            valid &= labels.offsets[ids + 1] > labels.offsets[ids]
        cells = self._all().take(number_array(ids, valid))
        usual = {pa.large_string(): pa.string(), pa.large_binary(): pa.binary()}.get(cells.type)
        return _retyped(cells, labels.arrow_type or usual)

    def _convert(self) -> Any:
        labels = self.labels
        assert isinstance(labels, TextLabels)
        if isinstance(labels, Cells) and labels.typed:
            return labels.typed()
        if isinstance(labels, Cells) and labels.numeric:
            whole, kinds = texts.integers(Run(), labels.text, labels.offsets)
            fits = np.all((kinds == texts.FITS) | ~labels.filled())
            return number_array(whole if fits else labels.numbers(Run()), labels.filled())
        return _uuids(labels) if is_uuid(labels.arrow_type) else _text_array(labels)


def _retyped(values: Any, kind: Any) -> Any:
    import pyarrow as pa

    if kind is None or values.type == kind:
        return values
    if pa.types.is_integer(values.type) and not pa.types.is_integer(kind):
        values = values.cast(pa.string())
    return values.cast(kind)


def _uuids(labels: TextLabels) -> Any:
    import pyarrow as pa

    text = labels.text[labels.offsets[0] : labels.offsets[-1]].tobytes()
    raw = pa.py_buffer(bytes.fromhex(text.replace(b"-", b"").decode()))
    storage = pa.Array.from_buffers(pa.binary(16), len(labels), [None, raw])
    return pa.ExtensionArray.from_storage(labels.arrow_type, storage)


def _bits(valid: Flags) -> Any:
    import pyarrow as pa

    return None if valid.all() else pa.py_buffer(np.packbits(valid, bitorder="little"))


def number_array(values: Ids | Offsets | Reals, valid: Flags) -> Any:
    """`pyarrow.array` would do, but it imports pandas, which takes longer than most jobs."""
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
