# distutils: sources = csrc/scan.c
"""Scan a batch of text in parallel chunks, with the result of scanning it from start to end.

Each thread copies a chunk into a window that stays in its cache, and takes the rows that start
there. It guesses that the first starts after a line end, which is wrong only inside a quoted field.
A serial pass then checks that each chunk began where the one before it ended, scans it again if
not, and stops at the first fault. So line numbers and faults do not depend on the chunks.

Work O(bytes). Workspace: one window per thread, and the cells of one batch.
"""

import os

from cpython.mem cimport PyMem_Free, PyMem_Malloc
from cython.parallel cimport prange
from libc.errno cimport EINTR, errno
from libc.stdint cimport int32_t, int64_t, uint8_t
from libc.string cimport memcpy, memset
from posix.unistd cimport pread

from ...core.buffers import empty, room_for

from ...core.base cimport bytes_of, ids_of, offsets_of, thread_number
from ...core.run cimport Run

MAX_LABEL = SCAN_MAX_LABEL

cdef enum:
    SHRUNK = -1  # in place of an errno: the file ended early
    MOST_CELLS = 1 << 18  # of a sampled row; the rest are left out


cdef struct Piece:
    Chunk chunk
    int error
    int64_t cells_before, bytes_before


cdef Rules rules_of(dialect) except *:
    cdef Rules rules
    memset(&rules, 0, sizeof(rules))
    rules.layout, rules.delimiter = <Layout><int>dialect.layout, ord(dialect.delimiter)
    for byte in dialect.comments:
        rules.comments[<uint8_t>byte] = True
    rules.quotes, rules.guessed, rules.padded = dialect.quotes, dialect.guessed, dialect.padded
    rules.tail_column, rules.head_column = dialect.columns
    rules.named, rules.width, rules.needs_head = dialect.named, dialect.width, dialect.needs_head
    rules.n, rules.drop_zeros = dialect.n, dialect.drop_zeros
    rules.letter = ord(dialect.letter or b"\0")
    rules.framed, rules.guarded = dialect.framed, dialect.guarded
    rules.brackets, rules.spaced, rules.breaks = dialect.brackets, dialect.spaced, dialect.breaks
    rules.null_size = min(len(dialect.null), <Py_ssize_t>sizeof(rules.null))
    memcpy(rules.null, <const char*>dialect.null, rules.null_size)
    return rules


cdef class Scanner:
    """Scans up to `chunks` chunks of `chunk_size` bytes a call, and holds the last call's cells."""

    cdef Run run
    cdef Rules rules
    cdef Piece* pieces
    cdef list buffers
    cdef uint8_t* windows
    cdef int taken, threads
    cdef int64_t window_size
    # The input: bytes in memory, or else an open file.
    cdef const uint8_t* memory
    cdef int descriptor
    cdef int64_t size
    cdef bint last

    cdef readonly int chunks, fault, column
    cdef readonly int64_t chunk_size, count, text_size, lines, headless, end
    cdef readonly Remarks remarks

    def __init__(self, Run run, dialect, bint as_text, int64_t chunk_size, int chunks):
        self.run, self.chunk_size, self.chunks = run, chunk_size, chunks
        self.rules = rules_of(dialect)
        self.rules.as_text = as_text
        self.threads = min(run.threads, chunks)
        self.window_size = chunk_size + chunk_size // 32 + 2  # for the row that crosses the border
        self.pieces = <Piece*>PyMem_Malloc(chunks * sizeof(Piece))
        if self.pieces == NULL:
            raise MemoryError
        room = self.window_size + SCAN_PADDING
        self.buffers = [empty(self.threads * (room + SCAN_PADDING), "uint8")]
        self.windows = bytes_of(self.buffers[0]) + SCAN_PADDING
        for i in range(chunks):
            cells, text = room_for(room, "int32"), empty(room if as_text else 1, "uint8")
            self.buffers += cells, text
            self.pieces[i].chunk.cells, self.pieces[i].chunk.text = ids_of(cells), bytes_of(text)

    def __dealloc__(self):
        PyMem_Free(self.pieces)

    def scan(self, source, int64_t start, int64_t stop, int64_t size, bint last, int64_t room):
        """Take rows that start in start..stop of a buffer or a file descriptor of `size` bytes.

        A row starts at `start`, and `last` says that the input ends at `size`. More cells than
        `room` are a fault. Afterwards `end` is the first row that was not taken.
        """
        self.memory, self.size, self.last = NULL, size, last
        if isinstance(source, int):
            self.descriptor = source
        else:
            self.memory = bytes_of(source)
        cdef int64_t step = self.chunk_size
        cdef int i, chunks = <int>max(1, min(self.chunks, (stop - start + step - 1) // step))
        cdef int _team = min(self.run.team((stop - start) // 16), self.threads, chunks)
        for i in prange(chunks, nogil=True, num_threads=_team, schedule="dynamic"):
            self._scan_piece(
                &self.pieces[i], start + i * step, min(start + (i + 1) * step, stop), i > 0,
                room, thread_number(),
            )
        with nogil:
            self._join(chunks, start, stop, room)
        for i in range(min(self.taken + 1, chunks)):
            if self.pieces[i].error == SHRUNK:
                raise EOFError
            if self.pieces[i].error:
                raise OSError(self.pieces[i].error, os.strerror(self.pieces[i].error))

    cdef void _scan_piece(
        self, Piece* piece, int64_t start, int64_t stop, bint seek, int64_t room, int thread
    ) noexcept nogil:
        cdef uint8_t* window = self.windows + thread * (self.window_size + 2 * SCAN_PADDING)
        cdef int64_t first = start - seek  # a row at `start` shows by the line end before it
        cdef int64_t size = min(self.window_size, self.size - first)
        piece.error = self._fill(window, first, size)
        piece.chunk.room = room
        scan_window(
            &self.rules, window, 0 if piece.error else size, stop - first, seek,
            self.last and first + size == self.size, &piece.chunk,
        )
        piece.chunk.begin += first
        piece.chunk.end += first

    cdef int _fill(self, uint8_t* window, int64_t first, int64_t size) noexcept nogil:
        """A mapped file would count as our memory, and kill the process if it shrank."""
        cdef int64_t done = 0, got
        if self.memory != NULL:
            memcpy(window, self.memory + first, size)
            return 0
        while done < size:
            got = pread(self.descriptor, window + done, size - done, first + done)
            if got == 0:
                return SHRUNK
            if got < 0 and errno != EINTR:
                return errno
            done += max(got, 0)
        return 0

    cdef void _join(self, int chunks, int64_t start, int64_t stop, int64_t room) noexcept nogil:
        cdef Piece* piece
        cdef int64_t border
        self.count = self.text_size = self.lines = self.headless = self.taken = self.fault = 0
        memset(&self.remarks, 0, sizeof(Remarks))
        self.end = start
        while self.taken < chunks and not self.fault:
            piece = &self.pieces[self.taken]
            border = min(start + (self.taken + 1) * self.chunk_size, stop)
            if self.taken and (
                piece.chunk.begin != self.end or self.count + piece.chunk.count >= room
            ):
                self._scan_piece(
                    piece, self.end, min(border, self.end + self.chunk_size), False,
                    room - self.count, 0,
                )
            if piece.error or (piece.chunk.end == self.end < border and not piece.chunk.fault):
                return  # or a row is longer than a window
            piece.cells_before, piece.bytes_before = self.count, self.text_size
            _add_remarks(&self.remarks, piece.chunk.remarks, self.lines)
            self.count += piece.chunk.count
            self.text_size += piece.chunk.bytes
            self.lines += piece.chunk.lines
            self.headless += piece.chunk.headless
            self.fault, self.column = piece.chunk.fault, piece.chunk.column
            self.end = piece.chunk.end
            self.taken += 1

    def store_pairs(self, tails, heads):
        """Deal the integer cells out to two arrays."""
        if min(len(tails), len(heads)) < self.count // 2:
            raise ValueError("the arrays are too short")
        cdef int32_t* tail = ids_of(tails)
        cdef int32_t* head = ids_of(heads)
        cdef int i, _team = self.run.team(self.count // 4)
        for i in prange(self.taken, nogil=True, num_threads=_team, schedule="static"):
            _deal(&self.pieces[i], tail, head)

    def integers(self):
        """The integer cells."""
        result = empty(self.count, "int32")
        cdef int32_t* cells = ids_of(result)
        cdef Piece* piece
        for i in range(self.taken):
            piece = &self.pieces[i]
            memcpy(cells + piece.cells_before, piece.chunk.cells, piece.chunk.count * 4)
        return result

    def store_text(self, text, offsets):
        """Lay the text cells end to end."""
        if len(text) < self.text_size or len(offsets) <= self.count:
            raise ValueError("the arrays are too short")
        cdef uint8_t* byte = bytes_of(text)
        cdef int64_t* offset = offsets_of(offsets)
        cdef int i, _team = self.run.team(self.count)
        for i in prange(self.taken, nogil=True, num_threads=_team, schedule="static"):
            _lay_out(&self.pieces[i], byte, offset)
        offset[self.count] = self.text_size


cdef void _add_remarks(Remarks* total, Remarks part, int64_t lines_before) noexcept nogil:
    if not total.comments:
        total.comment_line = lines_before + part.comment_line
    total.comments += part.comments
    total.tagged += part.tagged
    total.failed_cells += part.failed_cells
    total.quoted_markers += part.quoted_markers


cdef void _deal(const Piece* piece, int32_t* tails, int32_t* heads) noexcept nogil:
    cdef const int32_t* cells = piece.chunk.cells
    cdef int64_t i, first = piece.cells_before // 2
    for i in range(piece.chunk.count // 2):
        tails[first + i] = cells[2 * i]
        heads[first + i] = cells[2 * i + 1]


cdef void _lay_out(const Piece* piece, uint8_t* text, int64_t* offsets) noexcept nogil:
    cdef int64_t i, offset = piece.bytes_before
    memcpy(text + offset, piece.chunk.text, piece.chunk.bytes)
    offsets += piece.cells_before
    for i in range(piece.chunk.count):
        offsets[i] = offset
        offset += piece.chunk.cells[i]


cdef class Row:
    """A row of a sample: where it lies, the line ends before and after it, and its fields."""

    cdef readonly int64_t start, end, line, next_line
    cdef readonly list cells, quoted
    cdef readonly int fault  # what broke the row after these cells, or 0


def split(bytes sample, dialect, bint last, int64_t most_rows):
    """The first rows of a sample, by the scanner's rules, without comments and empty rows."""
    cdef Rules rules = rules_of(dialect)
    cdef bytearray padded = bytearray(sample) + bytes(SCAN_PADDING)
    cdef uint8_t* window = bytes_of(padded)
    cdef Cursor cursor
    cursor.at, cursor.limit, cursor.lines = window, close_window(window, len(sample), last), 0
    cdef const uint8_t* first
    cdef Field field
    cdef Row row
    cdef int fault
    cdef list rows = []
    while cursor.at < cursor.limit and len(rows) < most_rows:
        first = begin_row(&cursor, &rules)
        if is_line_end(first[0]) or is_no_row(first, &rules):
            end_row(&cursor, find_line_end(first))
            continue
        row = Row()
        row.start, row.line, row.cells, row.quoted = cursor.at - window, cursor.lines, [], []
        while cursor.more:
            if (fault := next_field(&cursor, &rules, &field)) != FAULT_NONE:
                row.fault = FAULT_OPEN_QUOTE if fault == FAULT_UNFINISHED else fault
                end_row(&cursor, find_line_end(cursor.at))
            elif len(row.cells) < MOST_CELLS:
                cell = (<const char*>field.at)[:field.length]
                row.cells.append(cell.replace(b'""', b'"') if field.doubled else cell)
                row.quoted.append(field.quoted)
        row.end, row.next_line = min(cursor.at - window, len(sample)), cursor.lines
        if row.fault or any(row.cells):
            rows.append(row)
    return rows


def is_marker(bytes cell):
    """Whether a cell may stand for a missing value, as NULL does."""
    return c_is_marker(<const uint8_t*><const char*>cell, len(cell))


def is_measure(bytes cell):
    """Whether a cell is a number or a date, or stands for a missing one."""
    cdef bytes padded = cell + bytes(SCAN_PADDING)
    return c_is_measure(<const uint8_t*><const char*>padded, len(cell))
