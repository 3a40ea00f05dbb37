"""Read text as truths, numbers or times, in the spellings of programs and of spreadsheets.

Each function takes a whole column, since one cell often cannot tell how it is meant: 03/04/2024 is
in April if 25/04/2024 stands below it. An empty cell has no value.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Mapping
from contextlib import suppress
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from ..core.arrays import Flags, Ids, Reals
from ..core.labels import measures, texts
from ..core.run import Run
from .labels import TextLabels

if TYPE_CHECKING:
    from numpy.typing import NDArray

# Spreadsheets in most of Europe write 1.234,5 or 1 234,5, and elsewhere 1,234.5.
_GROUPED = r"[-+]?(?:[1-9]\d{{0,2}}(?:[{} '\xa0\u202f]\d{{3}})+|\d+)(?:{}\d+)?(?:[eE][-+]?\d+)?"
_DECIMAL_MARKS = {".": ",", ",": "."}  # each with its mark for thousands
_DATE_FORMATS = (
    *("%d.%m.%Y", "%d/%m/%Y", "%m/%d/%Y", "%d-%m-%Y", "%m-%d-%Y", "%Y/%m/%d", "%Y-%m-%d"),
    *("%d %b %Y", "%d %B %Y", "%d-%b-%Y", "%b %d, %Y", "%B %d, %Y"),
)
_TIME_FORMATS = "", " %H:%M", " %H:%M:%S", " %I:%M %p", " %I:%M:%S %p"
_DAY = len("2024-01-31")
_MICROSECONDS = len("2024-01-31T09:30:15.123456")
_LONGEST_TIME = len("2024-01-31T09:30:15.123456789 +01:00")
_ZONE = re.compile(rb" ?(?:z|utc|([-+])([01]\d|2[0-3]):?([0-5]\d)?)|", re.IGNORECASE)


class SpellingError(ValueError):
    """The cell at `index` does not spell what was asked for. `hint` says what would."""

    def __init__(self, index: int, hint: str) -> None:
        super().__init__(index, hint)
        self.index, self.hint = index, hint


class Times(NamedTuple):
    """A column of dates or times, as numbers.

    `days` and `instants` count from 1970, and are NaN for an empty cell. A time without a zone is
    in UTC.
    """

    days: Reals  # the date as it is written
    # Seconds, and nanoseconds as the imaginary part. A float would round their sum, and NumPy
    # orders complex numbers by one part after the other.
    instants: NDArray[np.complex128]
    zoned: Flags


def truths(cells: TextLabels, true: str = "true", false: str = "false") -> Flags:
    """Which cells are true. `true` and `false` list the words, which count in any case."""
    words = [*true.split(), *false.split()]
    cases = TextLabels.of(list(dict.fromkeys(_cases(true))))
    are_true = np.asarray(cases.find_all(Run(), cells)) >= 0
    known = TextLabels.of(list(dict.fromkeys(_cases(" ".join(words)))))
    _refuse_any((np.asarray(known.find_all(Run(), cells)) < 0) & _filled(cells), "true or false")
    return are_true


def _cases(words: str) -> list[str]:
    return [*words.split(), *words.title().split(), *words.upper().split()]


def numbers(cells: TextLabels) -> Reals:
    """The value of each cell, or NaN for an empty one.

    >>> numbers(TextLabels.of(["1.234,5", "2", ""])).tolist()
    [1234.5, 2.0, nan]
    """
    values = measures.numbers(Run(), cells.text, cells.offsets)
    unread = np.isnan(values) & _filled(cells)
    if not unread.any():
        return values
    readers = {mark: _number_reader(mark) for mark in _DECIMAL_MARKS}
    return _by_one_convention(cells, readers, int(unread.argmax()), "a number as 1234.5", np.nan)


def _number_reader(point: str) -> Callable[[str], float]:
    grouped = re.compile(_GROUPED.format(_DECIMAL_MARKS[point], re.escape(point)), re.ASCII)

    def read(cell: str) -> float:
        if not grouped.fullmatch(cell):
            raise ValueError(cell)
        return float(re.sub(rf"[^-+\deE{point}]", "", cell).replace(",", "."))

    return read


def times(cells: TextLabels) -> Times:
    """
    >>> times(TextLabels.of(["2/1/1970", "13/1/1970"])).days.tolist()
    [1.0, 12.0]
    """
    try:
        return iso_times(cells)
    except SpellingError as error:
        from datetime import datetime

        def reader(format: str) -> Callable[[str], str]:
            return lambda cell: datetime.strptime(cell, format).isoformat()

        readers = {
            day + time: reader(day + time) for day in _DATE_FORMATS for time in _TIME_FORMATS
        }
        spelled = _by_one_convention(cells, readers, error.index, error.hint, "")
        return iso_times(TextLabels.of(spelled.tolist()))


def iso_times(cells: TextLabels) -> Times:
    """Dates as in ISO 8601, each perhaps with a time of day and a zone."""
    hint, sizes = "a date as 2024-01-31", np.diff(cells.offsets)
    _refuse_any((sizes > _LONGEST_TIME) | ((sizes > 0) & (sizes < _DAY)), hint)
    width = max(int(sizes.max(initial=0)), _MICROSECONDS + 3) + 1
    letters = np.zeros((len(sizes), width), np.uint8)
    columns = np.arange(width, dtype=np.uint8)
    letters[columns < sizes[:, None]] = cells.text[cells.offsets[0] : cells.offsets[-1]]
    letters[letters[:, _DAY] == ord("t"), _DAY] = ord("T")
    # NumPy also takes "today" and years of any length, but no zones, so those are split off.
    plain = (letters - np.uint8(ord("0")) < 10) | (letters == ord(":")) | (letters == ord("."))
    _refuse_any((sizes > 0) & ~(plain[:, 0] & (letters[:, 4] == ord("-"))), hint)
    local = np.minimum(_DAY + 1 + plain[:, _DAY + 1 :].argmin(axis=1), sizes)
    zoned = local < sizes
    shifts = _zone_shifts(cells, np.flatnonzero(zoned).astype(np.int32), local, hint)
    letters[columns >= local[:, None]] = 0
    stamps = _datetimes(letters.view(f"S{width}")[:, 0], hint)
    seconds, micros = np.divmod(stamps.view(np.int64), 1_000_000)
    nanos = (letters[:, _MICROSECONDS : _MICROSECONDS + 3] & 15) @ np.array([100, 10, 1])
    blank = np.where(sizes > 0, 0, np.nan)
    instants = blank + (seconds - shifts) + 1j * (1000 * micros + nanos)
    return Times(blank + seconds // 86400, instants, zoned)


def _zone_shifts(cells: TextLabels, zoned: Ids, local: Any, hint: str) -> NDArray[np.int64]:
    """The seconds by which each cell is ahead of UTC. Its zone starts after `local` letters."""
    bounds = np.stack([cells.offsets[zoned] + local[zoned], cells.offsets[zoned + 1]], 1).ravel()
    evens = np.arange(0, len(bounds), 2, dtype=np.int32)
    zones, shifts = TextLabels(*texts.take(Run(), cells.text, bounds, evens)), local * 0
    distinct, codes = zones.distinct()
    seconds = []
    for code in range(len(distinct)):
        if not (zone := _ZONE.fullmatch(distinct.raw(code))):
            raise SpellingError(int(zoned[np.argmax(codes == code)]), hint)
        sign = -1 if zone[1] == b"-" else 1
        seconds.append(sign * (3600 * int(zone[2] or 0) + 60 * int(zone[3] or 0)))
    shifts[zoned] = np.array(seconds, np.int64)[codes]
    return np.asarray(shifts, np.int64)


def _datetimes(spelled: NDArray[np.bytes_], hint: str, first: int = 0) -> NDArray[np.datetime64]:
    """NumPy does not say which cell it refused, so halving finds that."""
    with suppress(ValueError):
        # NumPy's direct cast from bytes crashes on an impossible date in a long column.
        return np.array(spelled.tolist(), "datetime64[us]")
    if len(spelled) == 1:
        raise SpellingError(first, hint)
    half = len(spelled) // 2
    _datetimes(spelled[:half], hint, first)
    return _datetimes(spelled[half:], hint, first + half)


def _by_one_convention(
    cells: TextLabels, readers: Mapping[str, Callable[[str], Any]], odd: int, hint: str, empty: Any
) -> NDArray[Any]:
    """The values by the readers that take every cell, which must agree. `odd` is a cell that the
    usual spelling does not cover, and is blamed if no reader takes it either."""
    distinct, codes = cells.distinct()
    readings, blamed = [], odd
    for read in readers.values():
        values: list[Any] = []
        try:
            read(cells[odd])
            for code in range(len(distinct)):
                blamed = -1 - code
                values.append(read(distinct[code]))
            readings.append(np.array([*values, empty])[codes])
        except ValueError:
            continue
    if not readings:
        raise SpellingError(blamed if blamed >= 0 else int(np.argmax(codes == -1 - blamed)), hint)
    for other in readings[1:]:
        _refuse_any((other != readings[0]) & (codes >= 0), f"{hint}, since this reads in two ways")
    return readings[0]


def _filled(cells: TextLabels) -> Flags:
    return np.diff(cells.offsets) > 0


def _refuse_any(unfit: Flags, hint: str) -> None:
    if unfit.any():
        raise SpellingError(int(unfit.argmax()), hint)
