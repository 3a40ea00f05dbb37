"""Spell the attributes of arcs or of vertices for a document, in work that follows the cells.

Each distinct value of a column is spelled once, with the markup around it. The cells of an item
are then joined into one text, which prints like a label.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable

import numpy as np

from ...core import csr
from ...core.arrays import Ids
from ...core.labels import texts
from ...core.run import Run
from ...graph.graph import Graph
from ...graph.labels import TextLabels, encode
from ...graph.table import Table, arc_keys, in_use
from ...graph.values import Values
from ...support import memory
from ...support.errors import OutputError, shown
from ..printing.columns import Column
from ..printing.markup import Markup, Part
from ..printing.printer import VERBATIM

# No escaped text holds this byte, so it can end each of many while they are edited as one.
END = b"\0"


def escaped(run: Run, language: str, values: TextLabels, style: int) -> bytes:
    """The values in a style of the printer, each followed by `END`."""
    spelled = bytearray()
    Markup(run, spelled.extend, language).print((Column(labels=values), style), END)
    return bytes(spelled)


def listed(run: Run, column: Column) -> bytes:
    """The same for a column that needs no escapes."""
    spelled = bytearray()
    Markup(run, spelled.extend, "").print((column, VERBATIM), END)
    return bytes(spelled)


def wrapped(spelled: bytes, before: bytes, after: bytes = b"") -> bytes:
    """
    >>> wrapped(b"a" + END + END, b"<", b">").split(END)
    [b'<a>', b'<>', b'']
    """
    memory.require(spelled.count(END) * len(before + after), "the attributes to write")
    text = before + spelled.replace(END, after + END + before)
    return text[: len(text) - len(before)]


def apart(spelled: bytes) -> Values:
    text = np.frombuffer(spelled, np.uint8)
    ends = np.flatnonzero(text == 0)
    return Values(text[text != 0], np.append(0, ends - np.arange(len(ends))), "text")


def either(run: Run, chosen: np.ndarray, first: bytes, second: bytes) -> bytes:
    """Merge two spellings of the same values: `first` where `chosen` is true, and else `second`."""
    ids = np.arange(len(chosen)) + np.where(chosen, 0, len(chosen))
    both = Values.joined([apart(first), apart(second)], "text")
    return listed(run, Column(ids, both))


def attributes(run: Run, table: Table | None, spell: Callable[[str, Values], bytes]) -> list[Part]:
    """What to print for each item of the table, if anything. `spell` gets the name and the values
    of each column, and gives their markup as `escaped` does."""
    if not table or not table.columns:
        return []
    pieces, all_items, all_codes, count = [], [], [], 0
    for name, cells in table.columns.items():
        if cells.rows is None:  # a full column needs no search for its cells
            codes = cells.at(table.rows)
            items = np.flatnonzero(codes >= 0).astype(np.int32)
            codes = codes[items]
        else:
            items, codes = table.filled(name)
        codes, values = in_use(codes, cells.values)
        pieces.append(apart(spell(name, values)))
        all_items.append(items)
        all_codes.append(codes + np.int32(count))
        count += len(values)
    items, spelled = np.concatenate(all_items), Values.joined(pieces)
    order = np.argsort(items, kind="stable")
    codes = np.concatenate(all_codes)[order]
    memory.require(int(np.diff(spelled.offsets)[codes].sum()), "the attributes to write")
    text, offsets = texts.take(run, spelled.text, spelled.offsets, codes)
    firsts = np.searchsorted(items[order], np.arange(len(table.rows) + 1))
    return [(Column(labels=Values(text, np.asarray(offsets)[firsts], "text")), VERBATIM)]


def names_of(table: Table | None) -> list[str]:
    return list(table.columns) if table else []


def refuse_columns(names: Iterable[str], language: str, why: str) -> None:
    for name in names:
        raise OutputError(
            f"{language} cannot hold the column {shown(encode(name))}, {why}; leave it out, or "
            "write a .reach file"
        )


def has_repeats(run: Run, graph: Graph) -> bool:
    return csr.distinct(run, graph.forward).m < graph.m


def repeats_with(run: Run, graph: Graph, name: str) -> bool:
    """Whether two arcs have the same ends, and the same text in a column."""
    assert graph.arc_table
    arcs, codes = graph.arc_table.filled(name)
    texts_of: Ids = graph.arc_table.columns[name].values.distinct()[1]
    ends = arc_keys(csr.tails(run, graph.forward), graph.forward.heads)[arcs]
    return len(np.unique(np.stack([ends, texts_of[codes]], 1), axis=0)) < len(arcs)
