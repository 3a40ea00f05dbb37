from libc.stdint cimport int32_t, int64_t, uint8_t


cdef extern from "scan.h" nogil:
    enum:
        SCAN_PADDING
        SCAN_MAX_LABEL

    ctypedef enum Layout:
        pass

    ctypedef enum Fault:
        FAULT_NONE
        FAULT_UNFINISHED
        FAULT_OPEN_QUOTE

    ctypedef struct Rules "Dialect":
        Layout layout
        uint8_t delimiter, letter
        uint8_t comments[256]
        int quotes, as_text, tail_column, head_column, named, width, padded, guessed, needs_head
        int spaced, breaks, drop_zeros, brackets, framed, guarded, null_size
        uint8_t null[64]
        int64_t n

    ctypedef struct Remarks:
        int64_t comments, comment_line, tagged, quoted_markers, failed_cells

    ctypedef struct Chunk:
        int32_t* cells
        uint8_t* text
        int64_t room, count, bytes, lines, begin, end, headless
        Fault fault
        int column
        Remarks remarks

    void scan_window(
        const Rules* rules, uint8_t* window, int64_t size, int64_t stop, bint seek, bint last,
        Chunk* chunk,
    )


cdef extern from "scan_fields.h" nogil:
    ctypedef struct Cursor:
        const uint8_t* at
        const uint8_t* limit
        int64_t lines
        bint more

    ctypedef struct Field:
        const uint8_t* at
        int64_t length, doubled
        bint quoted

    bint is_line_end(uint8_t byte)
    bint is_no_row(const uint8_t* first, const Rules* rules)
    const uint8_t* close_window(uint8_t* window, int64_t size, bint last)
    const uint8_t* find_line_end(const uint8_t* at)
    const uint8_t* begin_row(Cursor* cursor, const Rules* rules)
    void end_row(Cursor* cursor, const uint8_t* line_end)
    Fault next_field(Cursor* cursor, const Rules* rules, Field* field)
    int64_t copy_field(const Field* field, uint8_t* to)


cdef extern from "scan_numbers.h" nogil:
    bint c_is_measure "is_measure"(const uint8_t* at, int64_t length)
    bint c_is_marker "is_marker"(const uint8_t* at, int64_t length)
    bint is_among(const uint8_t* at, int64_t length, const char* words)


cdef Rules rules_of(dialect) except *
