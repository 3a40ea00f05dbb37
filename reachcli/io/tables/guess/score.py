"""The one score by which the readings of a table are compared.

A reading collects reasons, each worth some points. The points are rough log-odds, set so that the
plainest reading wins where nothing else speaks. Some reasons count only if a fact holds that needs
the whole file, such as that the words of a header occur in no other row. The sample gives a first
estimate of those facts, and the review after reading gives the last.
"""

from collections import Counter
from collections.abc import Iterable, Iterator

from ...dialect import BLANKS, Dialect
from ..plan import Candidate, Fact, Reason
from ..scan import is_measure
from .body import Body, Cells, Pair, cell_of, filled
from .roles import is_attribute_name, is_column_name, named_pair

# A winner is clear if it leads by this much.
CLEAR = 2


def score(candidate: Candidate) -> float:
    return sum(map(candidate.weight, candidate.reasons))


def contenders(candidates: Iterable[Candidate]) -> list[Candidate]:
    """The best, and then those that it does not beat clearly."""
    ranked = sorted(candidates, key=score, reverse=True)
    return [each for each in ranked if score(each) > score(ranked[0]) - CLEAR]


LINKED = Reason(5, "heads recur as tails", Fact.LINKED)
USUAL_COLUMNS = Reason(4, "")
MISFIT = Reason(-3, "further columns may be more heads")
COUNTS = Reason(-3, ""), Reason(6, "the numbers on top count the vertices and arcs", Fact.COUNTED)


def of_separator(
    unsplit: float, broken: float, beaten_by: bytes | None, integers: bool
) -> Iterator[Reason]:
    """Yield the reasons for and against a separator.

    `unsplit` is the share of the rows that only another separator splits. `broken` is the share
    that this one cuts within quotes, brackets or a number. `beaten_by` is a more usual separator
    that splits the rows too.
    """
    if unsplit:
        yield Reason(-3 - 12 * unsplit, "some rows lack the separator")
    if broken:
        yield Reason(-3 - 6 * broken, "the separator cuts through quotes or brackets")
    if beaten_by:
        yield Reason(-6 if beaten_by == b"\t" else -3, "labels hold a more usual separator")
    if integers:
        yield Reason(3, "the labels are integers")


def of_columns(
    pair: Pair, usual: Pair, hinted: bool, header: Cells, body: Body
) -> Iterator[Reason]:
    """Yield the reasons to take this pair of columns for the tails and the heads.

    Another pair ties with the usual one if it is the only one whose heads recur as tails.
    """
    if pair == usual and not (body.counts_rows(pair[0]) and body.is_linked(pair)):
        yield USUAL_COLUMNS  # a running number recurs among any integers, which says nothing
    if hinted:
        yield Reason(4, "the names point to these columns")
    elif all(is_column_name(cell_of(header, column)) for column in pair):
        yield Reason(3, "the columns have usual names", Fact.LINKED)


def of_header(header: Cells, pair: Pair, body: Body, dialect: Dialect) -> Iterator[Reason]:
    """Yield the reasons for and against taking a row for the header.

    This is asked only if no option, frame or quote has marked the row as one.
    """
    names = [cell_of(header, column) for column in pair]
    is_csv = dialect.delimiter in b",;"
    yield Reason(-3, "")
    yield Reason(-6, "a word of the header is also a label", Fact.EARLY)
    if dialect.delimiter == BLANKS and len(header) > body.width > 0:
        yield Reason(-4, "the header is wider than the rows, as a title would be")
    has_roles = bool(named_pair(header))
    yield Reason(-2.5 if has_roles else -6, "a word of the header is also a label", Fact.LATE)
    if has_roles:
        yield Reason(14 if is_csv else 10, "the header names tails and heads")
    elif len(header) > 2 and not header[0] and all(header[1:3]) and _has_index(body):
        yield Reason(7, "the first column is an index without a name")
    elif not all(names) or any(map(is_measure, names)):
        return
    elif names[0] != names[1] and all(map(is_column_name, names)) and not _numbered(names, body):
        yield Reason(7, "the header has usual names of columns")
    if any(map(is_measure, names)):
        return
    further = [column for column in body.further(pair) if is_name(cell_of(header, column))]
    numeric = [column for column in pair if body.are_numbers(column)]
    if len(numeric) == 2:
        yield Reason(9, "text stands above numbers")
    elif any(map(body.are_numbers, further)) or any(
        is_column_name(cell_of(header, column)) for column in numeric
    ):
        yield Reason(7, "text stands above numbers")
    elif not has_roles and all(map(is_name, names)) and not _numbered(names, body):
        yield from _of_unknown_words(header, pair, body, further, dialect.delimiter == BLANKS)


def _of_unknown_words(
    header: Cells, pair: Pair, body: Body, further: list[int], by_blanks: bool
) -> Iterator[Reason]:
    names = [header[column] for column in pair]
    known = any(map(is_column_name, header[:64])) or any(map(is_attribute_name, header[:64]))
    if texts := [column for column in further if body.has_text(column)]:
        if any(header[column] in body.labels(column) for column in texts):
            yield Reason(-6, "a word of the header is also a value")
        if any(map(body.are_numbers, pair)):
            yield Reason(3, "text stands above numbers")
        if known:
            yield Reason(3, "the header has a usual name of a column")
        if body.is_linked(pair) or any(2 * len(body.labels(c)) <= len(body.rows) for c in texts):
            yield Reason(3, "the rows below share their words, and the header shares none")
    elif known:
        yield Reason(1, "the header has a usual name of a column", Fact.UNIQUE)
    if _look_different(names, body.ends(pair)):
        yield Reason(3, "the header's words do not look like the labels", Fact.UNIQUE)
    are_words = min(map(len, names)) > 2 and b"".join(names).replace(b"_", b"").isalpha()
    if len(body.rows) >= 20 and are_words:
        arcs = body.arcs(pair)
        uses = Counter(label for arc in arcs for label in arc)
        if all(uses[tail] + uses[head] > 2 for tail, head in arcs):
            yield Reason(0.5 if by_blanks else 3, "only the header shares no label", Fact.UNIQUE)


def of_title(
    title: Cells, spaced_off: bool, header: Cells, pair: Pair, body: Body, dialect: Dialect
) -> Iterator[Reason]:
    """Yield the reasons for and against skipping a row as a title above the header or the data.

    `spaced_off` says that an empty line follows it.
    """
    cells = [cell for cell in title if cell] or [b""]  # a fault may have left none
    may_be_arc = len(cells) > 1 and len(cells) == filled(header or (body.rows or [()])[0])
    if len(cells) > 1 and all(map(is_measure, cells[:2])):
        yield Reason(-20, "an arc is skipped")
    elif may_be_arc and (header or dialect.delimiter == BLANKS):
        yield Reason(-8, "what may be an arc is skipped")
    elif header:
        yield Reason(-0.5, "")
    else:
        yield Reason(-3, "")
        yield Reason(-6, "a word of the title is also a label", Fact.EARLY)
        labels, words = body.ends(pair), b" ".join(cells).split()
        longest = max((label.count(b" ") + 1 for label in labels), default=1)
        capital = cells[0][:1].isupper() and any(map(bytes.islower, words))
        if (len(cells) > 1 and dialect.delimiter != BLANKS) or b"\t" in cells[0]:
            return
        if b"".join(labels).isdigit() and not any(map(is_measure, words[:1])):
            yield Reason(6, "a title stands above numbers")
        elif len(words) > longest and (capital or len(words) > max(len(cells), longest + 1)):
            yield Reason(6, "the title is a phrase, and the labels are not")
        elif len(cells) == 1 and len(cells[0]) > 3 and is_name(cells[0]):
            unlike = spaced_off + _look_different(cells, labels)
            yield Reason(3 * unlike, "the title stands apart from the labels", Fact.UNIQUE)


def is_name(cell: bytes) -> bool:
    """Whether it could name a column, as a hash or a path could not."""
    letters = cell.translate(None, b" _-()[]#?/%").rstrip(b"012")
    return letters.isalpha() or (not letters.isascii() and b"." not in letters)


def _has_index(body: Body) -> bool:
    return bool(body.rows) and all(body.column(0))


def _numbered(names: list[bytes], body: Body) -> bool:
    """task1 and task2 are no header above task3, nor alone."""
    stems = {name.rstrip(b"0123456789") for name in names if name[-1:].isdigit()}
    labels = (cell.rstrip(b"0123456789") for row in body.rows for cell in row[:3])
    return bool(stems) and not (body.rows and stems.isdisjoint(labels))


def _look_different(names: list[bytes], labels: set[bytes]) -> bool:
    """Whether all labels have a digit or a mark that the names lack, or only the names capitals."""
    if len(labels) < 5:
        return False
    if all(name[:1].isupper() for name in names) and not any(x[:1].isupper() for x in labels):
        return True
    marks = b"0123456789./:@"
    return all(name.translate(None, marks) == name for name in names) and all(
        label.translate(None, marks) != label for label in labels
    )
