"""Read files that name vertices of a graph: lists of labels, pairs to ask about, and results."""

from collections.abc import Callable, Iterator
from typing import NamedTuple

import numpy as np

from ..core.arrays import Ids, Offsets
from ..core.labels import texts
from ..core.run import Run
from ..graph.graph import Graph
from ..graph.labels import Labels, NumberLabels, TextLabels
from ..support import memory
from ..support.errors import ArgumentError, InputError, UnknownVertexError, no_such_vertex
from .dialect import (
    ALL_COLUMNS,
    ARCS,
    BLANKS,
    COMMENTS,
    LINES,
    MAX_ROW,
    ROWS,
    SEPARATORS,
    TAB,
    Dialect,
)
from .files.source import Readable, Source, folder_of, opened
from .registry import BY_NAME
from .tables.batches import Batches
from .tables.guess.roles import is_column_name, listed_columns
from .tables.plan import Plan
from .tables.scan import split
from .unsupported import refuse_signature

# The header lines of results in CSV.
_HEADERS = b"source,", b"vertex,", b"parent,", b"child,", b"ear,vertex,", b"row,column,"


class Pairs(NamedTuple):
    tails: Ids  # -1 for an unknown label
    heads: Ids
    echo: tuple[Labels, Ids, Ids] | None  # if a label is unknown: (labels, tails, heads) as given


class ResultRows(NamedTuple):
    values: Ids  # row i is values[offsets[i]:offsets[i + 1]]
    offsets: Offsets
    line_numbers: Offsets
    unknown: str | None  # the text behind the first -1


class _Cells:
    """The cells of the current batch, as labels of a graph or as numbers."""

    def __init__(self, file: str, given: Batches | TextLabels) -> None:
        self.file, self._batches = file, given if isinstance(given, Batches) else None
        self.text: TextLabels | None
        if isinstance(given, Batches):
            self.run, self.text = given.run, TextLabels(*given.text()) if given.as_text else None
            self.integers = given.scanner.integers()  # or the lengths of the texts
        else:
            self.run, self.text, self.integers = Run(), given, np.diff(given.offsets).astype("i4")
        self.empty = self.integers < 0 if self.text is None else self.integers == 0

    def unknown(self, place: int, graph: Graph) -> UnknownVertexError:
        """The error for a cell. It ends the batch."""
        label = self.labels().raw(place)
        line = f":{self._batches.line_of(place)}" if self._batches else ""
        problem = no_such_vertex(label, graph.labels.suggest(label), graph.origin.naming)
        error = UnknownVertexError(f"{self.file}{line}: {problem}")
        error.listed = f"{self.file}{line}", label
        return error

    def ids(self, labels: Labels) -> Ids:
        if self.text is None and isinstance(labels, NumberLabels):
            ids = labels.find_values(self.integers.astype(np.int64))
            ids[self.empty] = -1
            return ids
        return labels.find_all(self.run, self.labels())

    def numbers(self) -> Ids:
        if self.text is None:
            return self.integers
        values, kinds = texts.integers(self.run, self.text.text, self.text.offsets)
        fits = (kinds == texts.FITS) & (values >= 0) & (values < 2**31)
        return np.where(fits, values, -1).astype(np.int32)

    def labels(self) -> TextLabels:
        if self.text is None:
            return TextLabels(*texts.decimals(self.integers.astype(np.int64)))
        return self.text


def _batches(source: Source, dialect: Dialect, graph: Graph, eager: bool = False) -> Batches:
    as_text = not isinstance(graph.labels, NumberLabels)
    return Batches(Run(), source, Plan(source.name, "list", dialect), as_text, eager)


def _decode(source: Source) -> None:
    """A list is text. Its first block must do, since no more may come until we answer."""
    if source.data.startswith(BY_NAME["parquet"].magic):
        raise InputError("this is a Parquet file; give the labels as text", source.name)
    refuse_signature(bytes(source.data[:1024]), source.name)
    source.decode(None)


def read_vertices(
    source: Readable, graph: Graph, skipped: Callable[[int, str], None] | None = None
) -> Ids:
    r"""The ids of the labels in a file, in its order. Each line that is not empty is one label,
    unless the file is a result in CSV or Parquet.

    An unknown label is an error, unless `skipped` is there to be told their number and the first.

    >>> import io
    >>> read_vertices(io.BytesIO(b"2\n0\n"), Graph.from_arrays([0, 1], [1, 2])).tolist()
    [2, 0]
    """
    parts, unknown, first, size = [np.empty(0, np.int32)], 0, "", 0
    for cells in _listed(source, graph, pairs=False):
        ids = cells.ids(graph.labels)
        missing = np.flatnonzero((ids < 0) & ~cells.empty)
        for place in missing[:1].tolist():
            if not skipped:
                raise cells.unknown(place, graph)
            unknown, first = unknown + len(missing), first or cells.labels()[place]
        parts.append(ids[(ids >= 0) & ~cells.empty])
        size += parts[-1].nbytes
        memory.require(size, f"the labels in {cells.file}")
    if skipped and unknown:
        skipped(unknown, first)
    return np.concatenate(parts)


def read_pairs(source: Readable, graph: Graph, *, unknown: str = "error") -> Iterator[Pairs]:
    """Batches of the pairs in a file. A batch ends whenever input runs dry.

    An unknown label is an error, after the pairs before it, or with `unknown="0"` has the id -1.
    """
    if str(unknown) not in ("error", "0"):
        raise ArgumentError(f"unknown is {unknown!r}; choose from error, 0")
    for cells in _listed(source, graph, pairs=True):
        if cells.empty.any():  # only Parquet comes this far with one
            raise InputError("a pair lacks a label; fill it in, or drop its row", cells.file)
        ids, echo = cells.ids(graph.labels), None
        missing = np.flatnonzero(ids < 0)
        if len(missing) and unknown == "error":
            place = int(missing[0])
            if place > 1:
                yield Pairs(*_dealt(ids[: place // 2 * 2]), None)
            raise cells.unknown(place, graph)
        if len(missing):
            given = cells.labels()
            places = np.arange(len(ids), dtype=np.int32)
            echo = (TextLabels(given.text.copy(), given.offsets.copy()), *_dealt(places))
        yield Pairs(*_dealt(ids), echo)


def _listed(source: Readable, graph: Graph, pairs: bool) -> Iterator[_Cells]:
    if folder := folder_of(source):
        yield from (_Cells(folder, text) for text in _parquet_labels(folder, pairs))
        return
    with opened(source) as content:
        if content.data.startswith(BY_NAME["parquet"].magic):
            yield from (_Cells(content.name, text) for text in _parquet_labels(content, pairs))
            return
        _decode(content)
        table = _csv_dialect(content, graph.labels, pairs)
        dialect, width = table or (_pair_dialect(content, graph) if pairs else Dialect(LINES), 2)
        dialect.needs_head = pairs
        batches = _batches(content, dialect, graph, eager=pairs)
        batches.line += bool(table)
        for _ in batches:
            cells = _Cells(content.name, batches)
            cells.empty[1::2] |= width == 1
            yield cells


def _parquet_labels(source: Source | str, pairs: bool) -> Iterator[TextLabels]:
    from .formats._parquet_lists import parquet_labels

    return parquet_labels(source, pairs)


def _csv_dialect(source: Source, labels: Labels, pairs: bool) -> tuple[Dialect, int] | None:
    """If the list starts with a header: drops that, and returns the rules for the rows and how
    many of each row's two cells count."""
    while not source.ended and len(source.data) < 1 << 16 and not set(b"\r\n") & set(source.data):
        source.read_more()
    line = b"".join(bytes(source.data[: 1 << 16]).splitlines(keepends=True)[:1])
    rows = split(line, dialect := Dialect(ARCS, b","), True, 1)
    if not rows or rows[0].fault or TAB in line:
        return None
    names, in_csv = rows[0].cells, ".csv" in source.name.lower()
    ours = names[:2] == [b"source", b"target"] or (b"vertex" in names[:2] and not pairs)
    kept = len(names) > 1 and (
        rows[0].quoted[:2] == [False, True] or all(map(is_column_name, names[:2]))
    )
    spelled = names[:2] if pairs else [line.rstrip(b"\r\n")]
    is_data = all(labels.find(label) is not None for label in spelled)
    if not ((ours and (in_csv or not is_data)) or (kept and in_csv and not is_data)):
        return None
    del source.data[: len(line)]
    source.offset += len(line)
    places = listed_columns(names, pairs)
    dialect.columns = places[0], places[1] if len(places) > 1 else places[0] + 1
    dialect.named, dialect.guarded = ALL_COLUMNS, True
    return dialect, len(places)


def label_pairs(source: Source, graph: Graph) -> Iterator[tuple[TextLabels, Batches]]:
    """Batches of the cells of rows that have two, of which the first is mostly a label."""
    _decode(source)
    plan = Plan(source.name, "list", _pair_dialect(source, graph))
    plan.dialect.width, plan.row = 2, "a label and a number; give these two a line"
    batches = Batches(Run(), source, plan, as_text=True)
    for _ in batches:
        yield TextLabels(*batches.text()), batches


def _dealt(cells: Ids) -> tuple[Ids, Ids]:
    return cells[::2].copy(), cells[1::2].copy()


def _pair_dialect(source: Source, graph: Graph) -> Dialect:
    """The first row decides, for there may be no second yet: the separator that makes two known
    labels of it, or else the first that splits it."""
    labels, comments = graph.labels, COMMENTS
    if isinstance(labels, TextLabels) and len(labels.text):  # every pair must get its answer
        starts = labels.text[np.minimum(labels.offsets[:-1], len(labels.text) - 1)]
        comments = bytes(mark for mark in COMMENTS if not np.any(starts == mark))
    while True:
        sample = bytes(source.data)
        last = source.ended or len(sample) > MAX_ROW
        start = _past_comments(sample, comments)
        rows = {mark: split(start, Dialect(ARCS, mark), last, 1) for mark in SEPARATORS}
        whole = {
            mark: found[0].cells for mark, found in rows.items() if found and not found[0].fault
        }
        if last or any(len(cells) > 1 for cells in whole.values()) or len(whole) == len(rows):
            break
        source.fill(len(sample) + 1 + len(sample) // 2 * (len(sample) > 1 << 20))
    splitting = [mark for mark, cells in whole.items() if len(cells) > 1]
    if len(splitting) > 1 and splitting[0] != TAB:
        splitting.sort(key=lambda mark: -sum(labels.find(x) is not None for x in whole[mark][:2]))
    dialect = Dialect(ARCS, splitting[0] if splitting else BLANKS, comments)
    dialect.needs_head = dialect.guessed = dialect.padded = True
    if splitting:  # such as the answers of an earlier run
        dialect.width = max(2, len(cells := whole[splitting[0]]) - cells.count(b""))
    return dialect


def _past_comments(text: bytes, comments: bytes) -> bytes:
    """The text from its first row on. `#a b` is a row, and so is its answer; `# a` is none."""
    start = 0
    for line in text.splitlines(keepends=True):
        if words := line.lstrip():
            if words[0] not in comments:
                break
            rows = (row for mark in SEPARATORS for row in split(line, Dialect(ARCS, mark), True, 1))
            if words[1:2] != b" " and any(_is_pair(row.cells) for row in rows):
                break
        start += len(line)
    return text[start:]


def _is_pair(cells: list[bytes]) -> bool:
    return len(cells) > 1 and cells[2:] in ([], [b"0"], [b"1"])


def read_rows(
    source: Readable, graph: Graph, *, numbers_from: int | None = None, raw: bool = False
) -> ResultRows:
    """The rows of a result that `reach` wrote, as TSV or CSV, without their empty fields.

    Labels become ids, and the columns from `numbers_from` on are whole numbers; -1 is a row's
    last. Whatever is neither becomes -1. With `raw`, each line of TSV is one label, as in a list.
    """
    values, lengths, lines, unknown = [], [], [], None
    with opened(source) as content:
        _decode(content)
        dialect, skip = _result_dialect(content, graph, raw)
        del content.data[:skip]
        content.offset += skip
        batches, size = _batches(content, dialect, graph), 0
        batches.line += skip > 0
        for _ in batches:
            cells = _Cells(content.name, batches)
            places = np.flatnonzero(~cells.empty)
            # Each empty cell is a line end; in a list, so is each other cell.
            line = places if dialect.layout == LINES else places - np.arange(len(places))
            starts = np.flatnonzero(np.diff(line, prepend=-1))
            lengths.append(np.diff(starts, append=len(places)))
            lines.append(batches.line + line[starts])
            found = cells.ids(graph.labels)[places]
            if numbers_from is not None:
                origins = starts if numbers_from >= 0 else starts + lengths[-1]
                numeric = np.arange(len(places)) - np.repeat(origins, lengths[-1]) >= numbers_from
                found[numeric] = cells.numbers()[places[numeric]]
            if unknown is None and found.min(initial=0) < 0:
                unknown = cells.labels()[int(places[np.argmin(found)])]
            values.append(found)
            size += found.nbytes + 16 * len(starts)
            memory.require(size, f"the rows of {content.name}")
        offsets = np.cumsum(np.concatenate([[0], *lengths]), dtype=np.int64)
        none = np.empty(0, np.int32)
        numbers = np.concatenate([none, *lines], dtype=np.int64)
        return ResultRows(np.concatenate([none, *values]), offsets, numbers, unknown)


def _result_dialect(source: Source, graph: Graph, raw: bool) -> tuple[Dialect, int]:
    """The dialect, and the length of the header that only CSV has."""
    start = source.head(1 << 16)[0]
    first = b"".join(start.splitlines(keepends=True)[:1])
    names = first.rstrip(b"\r\n")
    is_header = TAB not in first and (names + b",").startswith(_HEADERS)
    if is_header and (graph.labels.find(names) is None or ".csv" in source.name.lower()):
        dialect = Dialect(ROWS, b",")
        dialect.guarded = True
        return dialect, len(first)
    if raw:
        return Dialect(LINES), 0
    spaced = TAB not in start and isinstance(graph.labels, NumberLabels)
    return Dialect(ROWS, BLANKS if spaced else TAB), 0
