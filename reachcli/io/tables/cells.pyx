"""Cut further columns out of rows that the scanner has taken, and so has found sound.

Work O(bytes), on one thread. Workspace: a copy of the cells.
"""

import numpy as np

from libc.stdint cimport int32_t, int64_t, uint8_t

from ...core.base cimport bytes_of, ids_of, offsets_of
from .scan cimport (
    FAULT_NONE,
    SCAN_PADDING,
    Cursor,
    Field,
    Rules,
    begin_row,
    close_window,
    copy_field,
    end_row,
    find_line_end,
    is_line_end,
    is_no_row,
    next_field,
    rules_of,
)


cdef struct Cutter:
    const int32_t* places  # the wanted columns, ascending
    int64_t wanted
    uint8_t* text
    int64_t* offset  # of the next cell


def cut(rows, dialect, places, heads):
    """(text, offsets, width): the cells at `places`, row by row, and the widest row's width.

    `heads` has what the scanner made of each row: a negative number where it found no head.
    """
    cdef Rules rules = rules_of(dialect), blanks = rules
    blanks.delimiter = c" "
    cdef bytearray padded = bytearray(rows)
    padded += bytes(2 * SCAN_PADDING)
    cdef int64_t row = 0, count = len(heads), width, widest = 0
    text, offsets = np.empty(len(padded), np.uint8), np.zeros(count * len(places) + 1, np.int64)
    cdef Cutter cutter = Cutter(ids_of(places), len(places), bytes_of(text), offsets_of(offsets))
    cdef const int32_t* head = ids_of(heads)
    cdef Cursor cursor, start
    cursor.at, cursor.lines = bytes_of(padded), 0
    cursor.limit = close_window(bytes_of(padded), len(rows), True)
    cdef const uint8_t* first
    with nogil:
        while cursor.at < cursor.limit and row < count:
            first = begin_row(&cursor, &rules)
            if is_line_end(first[0]) or is_no_row(first, &rules):
                end_row(&cursor, find_line_end(first))
                continue
            start = cursor
            width = _cut_row(&cursor, &rules, &cutter)
            if width == 1 and head[row] >= 0 and rules.delimiter == c"\t":  # blanks stood in
                cursor = start
                width = _cut_row(&cursor, &blanks, &cutter)
            if width:
                widest = max(widest, width)
                cutter.offset += cutter.wanted
                row += 1
    if row != count:
        raise EOFError  # the file has changed
    return text[:cutter.offset[0]], offsets, widest


cdef int64_t _cut_row(Cursor* cursor, const Rules* rules, Cutter* cutter) noexcept nogil:
    """Returns the columns up to the last filled one, or 0 if the scanner passed over the row."""
    cdef Field field
    cdef int64_t column = 0, taken = 0, width = 0, end = cutter.offset[0]
    cdef bint counts = False
    while cursor.more:
        if next_field(cursor, rules, &field) != FAULT_NONE:
            end_row(cursor, find_line_end(cursor.at))
            return 0
        if taken < cutter.wanted and column == cutter.places[taken]:
            end += copy_field(&field, cutter.text + end)
            taken += 1
            cutter.offset[taken] = end
        if field.length:
            width = column + 1
            counts = counts or column == rules.tail_column or column == rules.head_column
        column += 1
    for column in range(taken, cutter.wanted):
        cutter.offset[column + 1] = end
    return width if counts or rules.n else 0
