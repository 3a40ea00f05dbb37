"""List the readings of a table: a separator, the rows to skip, a header and a pair of columns."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import combinations

from ....graph.labels import Labels
from ...dialect import ARCS, BLANKS, TAB, UNLIMITED, Dialect
from ...options import Options, has_names
from ..faults import row_error
from ..plan import Candidate, Fact, Reason, ScanPlan
from ..sample import Sample
from ..scan import Row, is_measure, split
from . import literal, score
from .body import MANY, MOST_COLUMNS, Body, Cells, Pair, cell_of, filled
from .roles import chosen_pair, is_attribute_name, named_pair, names_columns, twins
from .splits import MOST_TITLES, Split

# Columns with like names are tried on this much, so that labels can recur in a large graph too.
WIDE_SAMPLE = 1 << 20


class Candidates:
    """The ways to read a table with one separator.

    `known` are labels that the first column is likely to hold.
    """

    def __init__(
        self, sample: Sample, options: Options, own: Split, all: list[Split], known: Labels | None
    ) -> None:
        self.sample, self.options, self.known = sample, options, known
        self.own, self.all, self.rows = own, all, own.rows

    def __iter__(self) -> Iterator[Candidate]:
        if not self.rows:
            yield Candidate(dialect=self.own.dialect, facts={})
        found = [each for top, header in self._tops() for each in self._from(top, header)]
        yield from found
        if counts := self._counts():
            top, numbers = len(counts), tuple(n for row in counts for n in row)
            if len(counts[0]) != len(self.rows[1].cells) or top > 1:
                found = list(self._from(top, False, numbers))
            else:  # the rows keep their shape, and every large list of integers comes here
                last = self.rows[0]
                plain = found[0].but(start=last.end, line=last.next_line + 1, titles=1)
                reasons, top = plain.reasons + score.COUNTS, self.rows[1].line + 1
                found = [plain.but(reasons=reasons, counts=numbers, top=top)]
            yield from found

    def _tops(self) -> Iterator[tuple[int, bool]]:
        """The rows at which the table may start, and whether with a header."""
        rows, options, ruled = self.rows[: MOST_TITLES + 1], self.options, self.own.ruled
        if options.header is False or self.own.dialect.layout != ARCS:
            yield from [(0, bool(options.header))][: len(rows)]
        elif options.columns and has_names(options.columns):
            named = [i for i, row in enumerate(rows) if chosen_pair(options.columns, row.cells)]
            yield from ((index, True) for index in named[:1])
        elif framed := [index for index, row in enumerate(rows) if row.line == ruled]:
            yield framed[0], True
        else:
            # Titles end at the first row that is as full as the last, unless a header follows it.
            full = max(2, min(filled(row.cells) for row in self.rows[-3:])) if rows else 0
            usual, among_titles = {filled(row.cells) for row in self.rows[-3:]}, True
            for index, row in enumerate(rows):
                cells = row.cells
                is_text = filled(cells) > 1 and not all(map(is_measure, cells[:2]))
                is_named = is_text and not among_titles and names_columns(cells)
                if among_titles and not options.header:
                    yield index, False
                if is_named or (among_titles and (is_text or options.header or not cells[:1])):
                    yield index, True
                among_titles &= filled(cells) < full or (filled(cells) not in usual and is_text)

    def _counts(self) -> list[list[int]]:
        """The first rows, if they may hold the numbers of vertices and arcs."""
        if self.options.header is not None or self.options.columns or self.own.ruled is not None:
            return []
        rows = [[cell for cell in row.cells if cell] for row in self.rows[:20]]
        top = rows[: 1 + (len(rows) > 2 and len(rows[0]) == len(rows[1]) == 1)]
        cells, rest = [cell for row in top for cell in row], rows[len(top) :]
        if not 0 < len(cells) < 4 or not all(x.isdigit() and len(x) < 19 for x in cells):
            return []
        arcs, sampled = int(cells[-1]), len(self.rows) - len(top)
        possible = arcs == sampled if self.own.whole else arcs >= sampled
        possible |= len(cells) == len(self.rows[0].cells) == 1  # it may count the vertices
        if self.own.dialect.layout != ARCS or not possible or min(map(len, rest), default=0) < 2:
            return []
        # `9 8` above `8 7` starts a path down, however well it counts the rest.
        tails = [(len(row[0]), row[0]) for row in rows]
        if len(top[0]) > 1 and len(rest[0]) == len(top[0]) and tails == sorted(tails, reverse=True):
            return []
        return [[int(cell) for cell in row] for row in top]

    def _from(self, top: int, has_header: bool, counts: Sequence[int] = ()) -> Iterator[Candidate]:
        dialect, options, first = self.own.dialect, self.options, self.rows[top]
        rows, above = self.rows[top + has_header :], self.rows[: top + has_header]
        if (
            has_header
            and rows
            and dialect.delimiter in (b"|", BLANKS)
            and _is_rule(rows[0], dialect)
        ):
            above.append(rows.pop(0))
        body = self._body(rows, first if has_header else None)
        header = (*[b""] * _lacks_corner(first, rows), *first.cells) if has_header else ()
        insists = has_header and dialect.delimiter in (b",", TAB) and literal.insists(first, rows)
        usual = self._usual_pair(header, body)
        reasons = self._of_top(first, header, usual, body, insists)
        if counts:
            reasons += score.COUNTS
        for title, below in zip(self.rows[: 0 if counts else top], self.rows[1:], strict=False):
            apart = below.line > title.next_line
            reasons += score.of_title(title.cells, apart, header, usual, body, dialect)
        at_best = sum(r.points for r in reasons if r.points > 0 or r.fact == Fact.ALWAYS)
        if above and not self._is_forced(first) and at_best < -3 + 1.5 * (body.width < 3):
            return  # it loses to the same reading from the first row, whatever the file holds
        if has_header and first.fault:  # its names may choose the columns, so none may be lost
            plan, text = ScanPlan(self.sample.name, "", dialect), self.sample.text[first.start :]
            if len(self.all) == 1 or dialect.delimiter == b",":
                raise row_error(first.fault, len(first.cells), text, plan, first.line + 1)
        if len(self.all) > 1:
            reasons += self.own.reasons(rows or [first], body, self.all)
        if self.known is not None:
            tails = body.column(usual[0])[:20]
            share = sum(self.known.find(tail) is not None for tail in tails) / max(len(tails), 1)
            reasons.append(Reason(12 * share, "the first column holds the graph's labels"))
        start, line = (above[-1].end, above[-1].next_line + 1) if above else (0, 1)
        if not above and not dialect.guessed and self.sample.text[:4].lower() == b"sep=":
            start, line = first.start, first.line + 1
        words = self._skipped_words(() if counts else self.rows[:top], header, usual)
        early = len(words & body.ends(usual))
        facts = {Fact.EARLY: early, Fact.UNIQUE: self.own.whole and not early}
        plain = Candidate(dialect=dialect, facts=facts, header=header, top=first.line + 1)
        plain = plain.but(titles=top, start=start, line=line, words=words)
        plain = plain.but(counts=tuple(counts), literal=insists)
        shaped = self._shaped(plain, usual, body)
        if not shaped.fits:
            reasons.append(score.MISFIT)
        is_named = options.columns or insists or named_pair(first.cells)
        is_open = not is_named and dialect.layout == ARCS and self.known is None
        if is_open and body.width > 2 and (header or not shaped.fits or _may_have_key(body, usual)):
            pairs = column_choices(usual, header, body, self._wider(plain, usual, body))
        else:
            pairs = [(usual, body.is_linked(usual), [score.USUAL_COLUMNS])]
        for pair, linked, more in pairs:
            each = shaped if pair == usual else self._shaped(plain, pair, body)
            each = each.but(reasons=(*reasons, score.LINKED, *more))
            yield each.knowing({Fact.LINKED: linked})

    def _body(self, rows: list[Row], header: Row | None) -> Body:
        """The rows that hold arcs. Files that were joined repeat their header."""
        cells = [row.cells for row in rows + self.own.later if not row.fault]
        names = header and header.cells
        arcs = [row for row in cells if len(row) - row.count(b"") > 1 and row != names]
        if len(arcs) > 1 and arcs[-1][0].lower().startswith((b"total", b"sum")) and not arcs[-1][1]:
            arcs.pop()
        return Body(arcs or cells or [[b""]][: header is None])

    def _is_forced(self, first: Row) -> bool:
        options = self.options
        return bool(options.header) or has_names(options.columns) or first.line == self.own.ruled

    def _of_top(
        self, first: Row, header: Cells, pair: Pair, body: Body, insists: bool
    ) -> list[Reason]:
        if not header:
            return []
        reasons = list(score.of_header(header, pair, body, self.own.dialect))
        if self._is_forced(first):  # the reasons can only tell the header from the titles
            favour = [reason for reason in reasons if reason.points > 0 and filled(header) > 1]
            return [*favour, Reason(5 * (filled(header) > 1), "")]
        if insists:
            points = 30 if names_columns(header) else 7
            reasons.append(Reason(points, "quotes on just the second name mark a header"))
        if self.known is not None and not any(map(is_measure, header)):
            is_label = self.known.find(header[pair[0]]) is not None
            reasons.append(Reason(-20 if is_label else 7, "the header names no vertex"))
        return reasons

    def _usual_pair(self, header: Cells, body: Body) -> Pair:
        if self.options.columns:
            return chosen_pair(self.options.columns, header) or (0, 1)
        if self.known is None and (named := named_pair(header)):
            return named
        if len(header) > 2 and not header[0] and any(body.column(0)) and self.known is None:
            return 1, 2  # after the index of pandas or R
        framed = self.own.dialect.framed and filled(header) > 1
        return (Body([header]) if framed else body).first_used(header)

    def _skipped_words(self, titles: Sequence[Row], header: Cells, pair: Pair) -> frozenset[bytes]:
        cells = [cell_of(header, column) for column in pair]
        cells += [cell for row in titles if not header for cell in row.cells]
        return frozenset(cell for cell in cells if cell and not is_measure(cell))

    def _shaped(self, candidate: Candidate, pair: Pair, body: Body) -> Candidate:
        """Give a candidate its columns and a width of rows, which the scanner then enforces."""
        header, dialect = candidate.header, candidate.dialect
        named = max((column + 1 for column, name in enumerate(header) if name), default=0)
        named = UNLIMITED if self.options.columns else named
        # Rows of integers that trail off into empty cells may be an adjacency list.
        widths, padded = body.widths(pair) or [max(pair) + 1], not body.is_integral
        padding = padded and all(len(row) >= max(widths) for row in body.rows)
        width = max(widths) if padding else widths[0]
        has_text = any(body.has_text(column) for column in body.further(pair) if column >= named)
        fits = not has_text and (padding or min(widths) == max(widths) or max(widths) <= named)
        if body.width > (limit := max(width, named)):  # a row without a head may be too wide too
            fits &= not any(any(row[limit:]) for row in body.rows if not cell_of(row, pair[1]))
        if has_text and not header and dialect.delimiter == TAB and _has_attributes(body, pair):
            named = max(named, body.width)
        labels = b"".join(body.ends(pair)) if body.width > 1 else b""
        dialect = dialect.but(
            columns=pair,
            named=named,
            width=width,
            padded=padded,
            spaced=labels.translate(None, b" ,;|") != labels,
            guarded=bool(header) and dialect.delimiter == b"," and not self.options.raw_cells,
        )
        return candidate.but(dialect=dialect, fits=fits or dialect.layout != ARCS)

    def _wider(self, candidate: Candidate, usual: Pair, body: Body) -> Body:
        """More rows, if the usual columns are in doubt, since few labels recur in a few rows."""
        if self.own.whole or (body.is_linked(usual) and not body.counts_rows(usual[0])):
            return body
        text, whole = self.sample.text, self.sample.whole
        if any(twins(candidate.header)):
            text, whole = self.sample.source.head(WIDE_SAMPLE)
        rows = split(text[candidate.start :], candidate.dialect, whole, len(text))
        return Body([row.cells for row in rows if filled(row.cells) > 1])


def column_choices(
    usual: Pair, header: Cells, start: Body, body: Body, others: Sequence[Pair] = ()
) -> list[tuple[Pair, bool, list[Reason]]]:
    """(pair, whether its heads recur, its reasons) for the usual columns and, if those are in
    doubt, for the best of the others. `start` is the first part of `body`, and `others` are
    pairs that deserve a try."""
    pairs, hinted = [usual], [*twins(header), *others]
    if not body.is_linked(usual):
        every = list(combinations(range(min(body.width, MOST_COLUMNS)), 2))
        choices = [hinted, every]
    elif len(body.rows) + bool(header) > 3 and start.counts_rows(usual[0]):
        after = combinations(range(usual[0] + 1, min(body.width, MOST_COLUMNS)), 2)
        choices = [[pair for pair in each if body.are_alike(pair)] for each in (hinted, after)]
    else:
        choices = []
    values = {column for column, name in enumerate(header[:64]) if is_attribute_name(name)}
    for choice in choices:
        likely = (pair for pair in choice if {*pair} != {*usual} and values.isdisjoint(pair))
        shares = {pair: body.recurrence(pair) for pair in likely}
        if any(shares.values()) and len(pairs) == 1:
            pairs.append(max(shares, key=shares.__getitem__))
    if len(pairs) == 1:
        return [(usual, body.is_linked(usual), [score.USUAL_COLUMNS])]
    return [
        (
            pair,
            body.is_linked(pair),
            list(score.of_columns(pair, usual, pair in hinted, header, start)),
        )
        for pair in pairs
    ]


def _may_have_key(body: Body, usual: Pair) -> bool:
    """Whether rows of bare numbers may be `key tail head`, rather than arcs with weights."""
    key, tail = usual
    if not all(map(body.are_integers, (key, tail, tail + 1))) or body.counts_rows(tail):
        return False
    if not body.are_alike((tail, tail + 1)) or len(body.labels(key)) < len(body.rows):
        return False
    if not body.counts_rows(key):
        return len(body.labels(tail) & body.labels(tail + 1)) >= MANY and not body.are_alike(usual)
    # A tree is often listed vertex by vertex, each with an earlier or a later one as its parent.
    rises = {float(row) < float(other) for row, other in body.arcs(usual) if other.isdigit()}
    return len(rises) > 1 or (True in rises and len(body.rows) < MANY)


def _has_attributes(body: Body, pair: Pair) -> bool:
    """Whether the further columns surely hold no heads, as in the TSV that --keep prints."""
    ends, is_even = body.ends(pair), all(len(row) == body.width for row in body.rows)
    further = (body.labels(column) for column in body.further(pair))
    return is_even and body.is_linked(pair) and all(map(ends.isdisjoint, further))


def _is_rule(row: Row, dialect: Dialect) -> bool:
    """The ---|--- under the header of a Markdown or SQL table."""
    line = b"".join(row.cells)
    return (b"--" in line or dialect.framed) and not line.strip(b"-+:=")


def _lacks_corner(header: Row, below: list[Row]) -> bool:
    """R leaves out the cell above its row names, which are the numbers that the rows once had."""
    if {len(row.cells) for row in below} != {len(header.cells) + 1}:
        return False
    body = Body([row.cells for row in below])
    if not body.are_integers(0) or len(body.labels(0)) < len(below):
        return False
    counts = body.counts_rows(0) and below[0].cells[0] == b"1"
    if all(header.quoted):
        return counts or all(row.quoted[0] for row in below)
    return counts and not any(map(is_measure, body.labels(1)))
