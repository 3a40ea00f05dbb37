"""Write a table of arcs as text that reads back as the same graph.

The reader decides by the start of a file. So that much is held back and read, under one way to
open the table after another, until the reader takes it for just what it is.
"""

from __future__ import annotations

from collections.abc import Sequence

from ...core.run import Run
from ...graph.labels import Labels, encode
from ...support.errors import OutputError, ReachError
from ..detect import detect
from ..dialect import MAX_ROW, TAB
from ..files.compression import compression_of
from ..files.source import Source
from ..files.target import Target
from ..options import Options
from ..printing.table_writer import ARC_COLUMNS, Preview
from ..tables import survey
from ..tables.guess.literal import has_quoted_first_label, needs_quotes, quoted
from ..tables.review import may_be_amended
from ..tables.sample import SAMPLE_BYTES, Sample


class HeldStart:
    """Stands between a writer and its target. `names` are those of the header, if there is one."""

    def __init__(
        self, target: Target, labels: Labels, separator: bytes, names: Sequence[str] = ()
    ) -> None:
        self._target, self._labels, self._separator, self._names = target, labels, separator, names
        self._held: bytearray | None = bytearray()
        self.may_stay_unread = False  # it is enough that the reader does not misread it
        self.preview: Preview | None = None

    def write(self, rows: bytes | memoryview) -> None:
        if self._held is None:
            self._target.write(rows)
            return
        self._held += rows
        if len(self._held) > SAMPLE_BYTES:
            self.let_go(is_all=False)

    def let_go(self, is_all: bool = True) -> None:
        if self._held is None:
            return
        rows, self._held = bytes(self._held), None
        end = len(rows) if is_all else rows.find(b"\n", SAMPLE_BYTES) + 1 or len(rows)
        plain, *literal = self._openings(rows[:end])
        literal_needed = bool(rows)
        if is_all or not self._may_mislead_later(rows[:end]):
            # Only all the rows tell what a label such as NULL means, and those have been looked at.
            reads_back = self._reads_back(plain, null=None if is_all else b"")
            if reads_back or (reads_back is None and self.may_stay_unread):
                literal, literal_needed = [plain], False
        for start in literal:
            if (
                (start is plain and not literal_needed)
                or self._is_sure(start)
                or self._reads_back(start, is_all)
            ):
                self._target.write(start)
                self._target.write(memoryview(rows)[end:])
                return
        raise OutputError(
            f"{self._target.name}: with these columns, the table "
            "would read back as another graph; keep fewer columns, or write Parquet"
        )

    def _openings(self, rows: bytes) -> list[bytes]:
        """The plain way, and then those with the quotes that switch guessing off."""
        if not self._names:
            label, _, rest = rows.partition(TAB)
            return [rows, quoted(label) + TAB + rest if rows[:1] not in b'"' else rows]
        clash = any(self._labels.find(name) is not None for name in self._names[:2])
        ways = [(self._names, clash), (self._names, True)]
        if not {*ARC_COLUMNS} & {name.lower() for name in self._names[2:]}:
            ways += [([*ARC_COLUMNS, *self._names[2:]], insist) for insist in (False, True)]
        if clash and not {*ARC_COLUMNS} <= {*self._names[:2]}:  # the labels may come further down
            ways = [ways[0], *ways[3:]]
        return [header_line(names, self._separator, insist) + rows for names, insist in ways]

    def _may_mislead_later(self, rows: bytes) -> bool:
        """Whether rows that are still to come could change the reading. Gephi's column Type can."""
        has_types = "type" in map(str.lower, self._names) and b"irected" in rows.lower()
        names = self._names[:2] if self._names[:2] != [*ARC_COLUMNS] else ()
        clash = any(self._labels.find(name) is not None for name in names)
        return has_types or clash or may_be_amended(self._labels, bool(self._names), self._is_plain)

    def _is_plain(self, label: int) -> bool:
        """Whether a label such as NULL is sure to be at both ends of the arcs, or in no row."""
        if self.preview is None:
            return False
        is_tail = is_head = False
        for batch in self.preview():
            tails, heads = (end.part(0, len(end)) for end in batch[:2])
            as_tail, as_head, alone = survey.uses(tails, heads, label)
            is_tail, is_head = is_tail or as_tail + alone > 0, is_head or as_head > 0
        return is_tail == is_head

    def _is_sure(self, start: bytes) -> bool:
        """Whether the quotes settle it, as they do for a table of just the two ends."""
        if self._names:
            return start.startswith(b'source,"target"\n')
        return has_quoted_first_label(Sample(Source("", iter([start]))), Options()) or (
            start.partition(b"\n")[0].count(TAB) < 2
        )

    def _reads_back(
        self, start: bytes, may_be_plain: bool = True, null: bytes | None = None
    ) -> bool | None:
        """Tell whether the start of a file reads back as we meant it, or None if it is refused."""
        source, options = Source("", iter([start[:MAX_ROW]])), Options(raw_cells=True, null=null)
        try:
            format, sample = detect(source, options)
            if compression_of(start) or format.name != "edges":
                return False
            guesses = source.guesses | format.module.read(Run(1), sample, options).origin.guesses
        except ReachError:
            return None
        expected = {"header": "line 1", "columns": "1,2"} if self._names else {}
        expected["separator"] = "tab" if self._separator == TAB else "comma"
        is_literal = "quotes" in guesses.pop("why")
        guesses.pop("ignored_columns", None)
        return guesses == expected and not source.offset and (is_literal or may_be_plain)


def header_line(names: Sequence[str], separator: bytes, insist: bool = False) -> bytes:
    cells = [encode(name) for name in names]
    for index, cell in enumerate(cells):
        if needs_quotes(cell) or cell != cell.translate(None, b'",;|{') or (insist and index == 1):
            cells[index] = quoted(cell)
    return separator.join(cells) + b"\n"
