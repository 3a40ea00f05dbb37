# distutils: sources = csrc/print.c csrc/quote.c csrc/markup.c
"""The door to csrc/print.c, which turns columns of ids into lines of labels."""

from cpython.mem cimport PyMem_Calloc, PyMem_Free
from libc.stdint cimport int32_t, int64_t, uint8_t
from libc.string cimport memcpy

from ...core.base cimport bytes_of, ids_of, offsets_of
from ...core.run cimport Run

from ...graph.labels import IntegerLabels, TextLabels


cdef extern from "print.h" nogil:
    enum:
        REACH_MAX_JOINT

    ctypedef enum reach_style:
        REACH_RAW, REACH_TSV, REACH_TSV_TAIL, REACH_CSV
        REACH_VERBATIM, REACH_DOT, REACH_XML, REACH_JSON, REACH_JSON_NUMBER, REACH_MERMAID

    ctypedef struct reach_column:
        const int32_t* ids
        const int64_t* runs
        int64_t run_count
        const uint8_t* text
        const int64_t* starts
        int64_t text_size
        const int64_t* numbers
        int64_t first
        int* guarded
        bint may_be_empty
        reach_style style
        char suffix[8]
        int suffix_size

    ctypedef struct reach_table:
        const reach_column* columns
        int width
        char prefix[8]
        int prefix_size
        const int64_t* lines
        int64_t line_count

    ctypedef struct reach_printed:
        int64_t row, size
        int refused

    reach_printed reach_print(const reach_table*, int64_t, int64_t, uint8_t*, int64_t)


RAW, TSV, TSV_TAIL, CSV = REACH_RAW, REACH_TSV, REACH_TSV_TAIL, REACH_CSV
VERBATIM, DOT, XML, MERMAID = REACH_VERBATIM, REACH_DOT, REACH_XML, REACH_MERMAID
JSON, JSON_NUMBER = REACH_JSON, REACH_JSON_NUMBER
MAX_JOINT = REACH_MAX_JOINT


cdef class Printer:
    """Prints any range of rows, on any thread. `joints` stand before, between and after cells."""

    cdef reach_table table
    cdef reach_column* columns
    cdef readonly int guarded  # whether a formula got its apostrophe
    cdef object arrays  # keeps the table's pointers alive

    def __init__(self, columns, styles, joints, lines=None, bint guard=False):
        if not columns:
            raise ValueError("there are no columns to print")
        self.columns = <reach_column*>PyMem_Calloc(len(columns), sizeof(reach_column))
        if self.columns == NULL:
            raise MemoryError
        self.table.columns = self.columns
        self.arrays = tuple(columns), lines
        self.table.width = len(columns)
        self.table.prefix_size = _set_joint(self.table.prefix, joints[0])
        cdef reach_column* column
        cdef int index
        for index in range(self.table.width):
            column = &self.columns[index]
            column.style = styles[index]
            column.guarded = &self.guarded if guard else NULL
            column.suffix_size = _set_joint(column.suffix, joints[index + 1])
            _point_at(column, columns[index])
        if lines is not None:
            self.table.lines, self.table.line_count = offsets_of(lines), len(lines) - 1

    def __dealloc__(self):
        PyMem_Free(self.columns)

    def team(self, Run run, int64_t rows):
        """How many threads are worth starting for this many rows."""
        return run.team(rows * self.table.width)

    def fill(self, buffer, int64_t first, int64_t last):
        """Print the rows that fit: (the next row, the bytes used, whether that row is refused)."""
        cdef uint8_t* out = bytes_of(buffer)
        cdef int64_t capacity = len(buffer)
        cdef reach_printed printed
        with nogil:
            printed = reach_print(&self.table, first, last, out, capacity)
        if printed.refused < 0:
            raise MemoryError
        return printed.row, printed.size, printed.refused > 0


cdef int _set_joint(char* to, bytes joint) except -1:
    if len(joint) > REACH_MAX_JOINT:
        raise ValueError(f"{joint!r} is too long for a joint")
    memcpy(to, <const char*>joint, len(joint))
    return len(joint)


cdef int _point_at(reach_column* column, source) except -1:
    if source.ids is not None:
        column.ids = ids_of(source.ids)
    elif source.runs is not None:
        column.runs, column.run_count = offsets_of(source.runs), len(source.runs) - 1
    labels = source.labels
    if isinstance(labels, TextLabels):
        column.text, column.text_size = bytes_of(labels.text), len(labels.text)
        column.starts, column.may_be_empty = offsets_of(labels.offsets), labels.may_be_empty
    elif isinstance(labels, IntegerLabels):
        column.numbers = offsets_of(labels.values)
    else:
        column.first = labels.first
    return 0
