"""Print rows within markup: fixed text of any length around labels, which are escaped."""

from __future__ import annotations

from ...core.arrays import Flags
from ...core.buffers import array_of
from ...core.run import Run
from ...graph.labels import TextLabels, encode
from ...support import lazy_numpy as np
from ...support.errors import OutputError, shown, spelled
from . import printer
from .blocks import RefusedRowError, Write, print_rows
from .columns import Column

# Fixed text, or a column and the style to spell it in.
Part = bytes | tuple[Column, int]


class Markup:
    """Prints columns of values with fixed text between them, as formats like GraphML need.

    `language` is the format's name, for the error about a label that it cannot hold.
    """

    def __init__(self, run: Run, write: Write, language: str) -> None:
        self.run, self.write, self.language = run, write, language

    def print(self, *parts: Part) -> None:
        rows = next(len(part[0]) for part in parts if isinstance(part, tuple))
        columns: list[Column] = []
        styles: list[int] = []
        joints = [b""]
        for part in parts:
            if isinstance(part, bytes) and len(joints[-1] + part) <= printer.MAX_JOINT:
                joints[-1] += part
                continue
            column, style = _constant(part, rows) if isinstance(part, bytes) else part
            columns.append(column)
            styles.append(style)
            joints.append(b"")
        try:
            print_rows(self.run, self.write, columns, styles, joints)
        except RefusedRowError as error:
            for column, style in zip(columns, styles, strict=True):
                [id] = column.part(error.row, error.row + 1).tolist()
                if id >= 0 and isinstance(column.labels, TextLabels):
                    label = column.labels.raw(id)
                    if label or not column.labels.may_be_empty:
                        self.spelled(label, style)
            raise

    def spelled(self, text: str | bytes, style: int) -> bytes:
        """One text by itself, such as the name of a column."""
        column, spelling = Column(labels=TextLabels.of([text])), bytearray()
        try:
            print_rows(self.run, spelling.extend, [column], [style], [b"", b""])
        except RefusedRowError:
            raise self._refusal(encode(text)) from None
        return bytes(spelling)

    def _refusal(self, text: bytes) -> OutputError:
        if not text:
            return OutputError(
                f"a name is empty, which {self.language} cannot hold; use {spelled('to', 'reach')}"
            )
        hint = f"use {spelled('to', 'csv')}"
        if text.decode(errors="replace").encode() != text:
            hint = f"it is not UTF-8, so name the input's encoding with {spelled('encoding')}"
        return OutputError(f"{self.language} cannot hold the text {shown(text)}; {hint}")


def filled(column: Column) -> Flags:
    """Which rows have a cell that is not empty."""
    ids, labels = np.asarray(column.part(0, len(column))), column.labels
    present: Flags = ids >= 0
    if isinstance(labels, TextLabels) and labels.may_be_empty:
        present &= labels.offsets[ids + 1] > labels.offsets[ids]
    return present


def only_where(rows: Flags, text: bytes) -> Part:
    """Fixed text that the other rows go without."""
    return Column(rows.astype(np.int32) - 1, TextLabels.of([text])), printer.VERBATIM


def _constant(text: bytes, rows: int) -> tuple[Column, int]:
    runs = array_of([0, rows], "int64")
    return Column(labels=TextLabels.of([text]), runs=runs), printer.VERBATIM
