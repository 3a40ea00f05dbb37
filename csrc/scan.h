/* The text scanner: rows of a window of bytes become a flat list of cells.
 *
 * A cell is a small integer label or, with `as_text`, the length of a label whose bytes follow the
 * earlier ones in `text`. A scan stops at its first fault, and keeps the rows before it. */
#ifndef REACH_SCAN_H
#define REACH_SCAN_H

#include <stdint.h>

enum {
    SCAN_PADDING = 64,      /* spare bytes that a window needs on both sides */
    SCAN_MAX_LABEL = 65536, /* bytes */
    SCAN_MAX_NULL = 64,     /* bytes */
    SCAN_BLANKS = ' ',      /* the delimiter that stands for runs of spaces and tabs */
    SCAN_NO_LABEL = -1,     /* an integer cell without a label; as text, its length is 0 */
};

typedef enum {
    LAYOUT_ARCS,    /* tail and head; either alone declares a vertex */
    LAYOUT_ROWS,    /* every field that is not empty, and no label for each line end */
    LAYOUT_LINES,   /* each line as it is; no label for an empty one */
    LAYOUT_ENTRIES, /* two indices, less one; a dropped zero has no second */
    LAYOUT_VALUES,  /* 1 for a value that is not zero, else 0 */
} Layout;

typedef enum {
    FAULT_NONE,
    FAULT_UNFINISHED, /* the row goes on past the window; never reported */
    FAULT_NEEDS_TEXT, /* a label is no small integer: scan again with `as_text` */
    FAULT_OPEN_QUOTE,
    FAULT_AFTER_QUOTE,
    FAULT_NUL,
    FAULT_LONG_LABEL,
    FAULT_NO_TAIL,
    FAULT_NO_HEAD,
    FAULT_TEXT_COLUMN,
    FAULT_WIDTH,
    FAULT_SEPARATOR,
    FAULT_LETTER,
    FAULT_INDEX,
    FAULT_VALUE,
    FAULT_SHORT_ENTRY,
    FAULT_NO_ROOM,
} Fault;

typedef struct {
    Layout layout;
    uint8_t delimiter;
    uint8_t comments[256]; /* the bytes that start a comment line */
    int quotes, as_text;
    int tail_column, head_column;
    int named;      /* this many columns may hold anything */
    int width;      /* the columns of an arc row or an entry */
    int padded;     /* further columns may be empty */
    int guessed;    /* the delimiter is a guess, so rows that hold another are suspect */
    int spaced;     /* but labels hold blanks or marks, so a row of words is one label */
    int breaks;     /* the line ends that a quoted field may hold */
    int needs_head; /* pairs: no row may declare a vertex, nor `#a b` be a comment */
    int drop_zeros;
    int brackets;  /* nothing inside (...) splits a field */
    int framed;    /* rules and counts of rows are no rows */
    int guarded;   /* a formula loses its leading ' */
    int null_size; /* if not 0, a field that is `null` is empty */
    uint8_t null[SCAN_MAX_NULL];
    uint8_t letter; /* DIMACS: what starts an entry */
    int64_t n;      /* the highest index */
} Dialect;

/* What the cells do not show, but the review of a whole table needs. */
typedef struct {
    int64_t comments,
        comment_line;       /* comments that would pass for rows, and the first one's line */
    int64_t tagged;         /* those whose second field starts like a comment too */
    int64_t quoted_markers; /* ends such as "NULL" */
    int64_t failed_cells;   /* comments that start with a spreadsheet's #REF! or the like */
} Remarks;

typedef struct {
    int32_t *cells; /* room for the window's size + SCAN_PADDING cells */
    uint8_t *text;  /* and as many bytes */
    int64_t room;   /* more cells than this are a fault */
    int64_t count, bytes, lines;
    int64_t begin, end; /* the first row, and the first that was not taken */
    int64_t headless;   /* rows without a second cell */
    Fault fault;
    int column; /* of the fault */
    Remarks remarks;
} Chunk;

/* Scan the rows that start before `stop`. With `seek`, they start after the first line end. If the
 * window is not the `last`, a row that it cuts is left. */
void scan_window(const Dialect *dialect, uint8_t *window, int64_t size, int64_t stop, int seek,
                 int last, Chunk *chunk);

#endif
