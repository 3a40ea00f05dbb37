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
    ARCS,
    BLANKS,
    COMMENTS,
    LINES,
    MAX_ROW,
    ROWS,
    SEPARATORS,
    TAB,
    UNLIMITED,
    Dialect,
)
from .files.source import Readable, Source, folder_of, opened
from .labelled import as_text, starts_a_label
from .options import Options
from .registry import BY_NAME
from .tables import survey
from .tables.batches import Batches
from .tables.guess.body import filled
from .tables.guess.decision import decide
from .tables.guess.roles import listed_columns, names_columns
from .tables.plan import ScanPlan
from .tables.sample import Sample
from .tables.scan import split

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


def _batches(source: Source, plan: ScanPlan, graph: Graph, eager: bool = False) -> Batches:
    return Batches(Run(), source, plan, not isinstance(graph.labels, NumberLabels), eager)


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
        as_text(content)
        plan, width = _listing_plan(content, graph, pairs)
        breaks = _most_breaks(graph.labels)
        plan.dialect = plan.dialect.but(needs_head=pairs, breaks=breaks)
        batches = _batches(content, plan, graph, eager=pairs)
        for _ in batches:
            cells = _Cells(content.name, batches)
            cells.empty[1::2] |= width == 1
            yield cells


def _most_breaks(labels: Labels) -> int:
    """A quoted field with more line ends than any label has is a quote that was never closed.
    Knowing that at once keeps it from taking later lines, or waiting for them."""
    if not isinstance(labels, TextLabels):
        return 0
    text, offsets = labels.text, labels.offsets
    if all(survey.holding(text, offsets, mark) is None for mark in (b"\n", b"\r")):
        return 0
    breaks = np.flatnonzero(np.isin(text, (10, 13)))
    return int(np.diff(np.searchsorted(breaks, offsets)).max())


def _parquet_labels(source: Source | str, pairs: bool) -> Iterator[TextLabels]:
    from .formats._parquet_lists import parquet_labels

    return parquet_labels(source, pairs)


def _listing_plan(source: Source, graph: Graph, pairs: bool) -> tuple[ScanPlan, int]:
    """How to read a list, and how many of each row's two cells count.

    A list that starts with a label is read line by line, and so is a pipe of pairs, unless it
    starts as our CSV does. Any other may be a table with a header.
    """
    while not source.ended and len(source.data) < 1 << 16 and not set(b"\r\n") & set(source.data):
        source.read_more()
    labels, text = graph.labels, bytes(source.data[: 1 << 16])
    line = b"".join(text.splitlines(keepends=True)[:1])
    dialect = _pair_dialect(source, graph) if pairs else Dialect(LINES)
    plain = ScanPlan(source.name, "list", dialect), 2
    first = [cell for row in split(line, dialect, True, 1) for cell in row.cells[:2] if pairs]
    is_data = all(labels.find(label) is not None for label in first or [line.rstrip(b"\r\n")])
    is_ours = (line.rstrip(b"\r\n") + b",").replace(b'"', b"").startswith(_HEADERS[:2])
    if is_data and not (is_ours and ".csv" in source.name.lower()):
        return plain
    table = source
    if pairs and source.descriptor is None:
        if not is_ours:
            return plain
        table = Source(source.name, iter([line]))
    options = Options(header=True, delimiter="," if is_ours else None)
    plan = decide(Sample(table), options.but(comments=b""), known=labels)[0]
    names = [name for name in plan.header if name] or [b""]
    is_header = b"vertex" in names or names_columns(names)
    if not is_ours and not (
        is_header and len(names) > 1 and all(labels.find(x) is None for x in names[:2])
    ):
        return plain
    columns = listed_columns(plan.header, pairs)
    ends = columns[0], columns[1] if len(columns) > 1 else columns[0] + 1
    plan.dialect = plan.dialect.but(columns=ends, named=UNLIMITED, guessed=False)
    return plan, len(columns)


def _dealt(cells: Ids) -> tuple[Ids, Ids]:
    return cells[::2].copy(), cells[1::2].copy()


def _pair_dialect(source: Source, graph: Graph) -> Dialect:
    """The first row decides, for there may be no second yet: the separator that makes two known
    labels of it, or else the first that splits it."""
    labels, breaks = graph.labels, _most_breaks(graph.labels)
    comments = bytes(mark for mark in COMMENTS if not starts_a_label(labels, mark))
    while True:
        sample = bytes(source.data)
        last = source.ended or len(sample) > MAX_ROW
        start = _past_comments(sample, comments)
        rows = {
            mark: split(start, Dialect(ARCS, mark, breaks=breaks), last, 1) for mark in SEPARATORS
        }
        whole = {
            mark: found[0].cells for mark, found in rows.items() if found and not found[0].fault
        }
        is_settled = len(whole) == len(rows) or start.count(b"\n") > breaks
        if last or is_settled or any(len(cells) > 1 for cells in whole.values()):
            break
        source.fill(len(sample) + 1 + len(sample) // 2 * (len(sample) > 1 << 20))
    splitting = [mark for mark, cells in whole.items() if len(cells) > 1]
    if len(splitting) > 1 and splitting[0] != TAB:
        splitting.sort(key=lambda mark: -sum(labels.find(x) is not None for x in whole[mark][:2]))
    mark = splitting[0] if splitting else BLANKS
    width = max(2, filled(whole.get(mark, ())))  # such as the answers of an earlier run
    return Dialect(ARCS, mark, comments, width=width, padded=True, guessed=True)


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
        as_text(content)
        dialect, skip = _result_dialect(content, graph, raw)
        plan = ScanPlan(content.name, "list", dialect)
        plan.start, plan.line = skip, 1 + (skip > 0)
        batches, size = _batches(content, plan, graph), 0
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
        return Dialect(ROWS, b",", guarded=True), len(first)
    if raw:
        return Dialect(LINES), 0
    spaced = TAB not in start and isinstance(graph.labels, NumberLabels)
    return Dialect(ROWS, BLANKS if spaced else TAB), 0
