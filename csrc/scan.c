/* The rules for a row of each layout. See scan.h. */
#include "scan.h"

#include "scan_fields.h"
#include "scan_numbers.h"
#include "scan_quick.h"
#include "scan_text.h"

/* After this many rows in vain, the clean path is tried no more rarely. */
enum { LONGEST_PAUSE = 255 };

static const Field NO_FIELD;

SCAN_INLINE Fault emit(const Dialect *dialect, const Field *field, Chunk *chunk) {
    int64_t cell = SCAN_NO_LABEL;
    if (field->length - field->doubled > SCAN_MAX_LABEL)
        return FAULT_LONG_LABEL;
    if (dialect->as_text) {
        chunk->bytes += cell = copy_field(field, chunk->text + chunk->bytes);
    } else if (field->length) {
        cell = small_value(field->at, field->length);
        if (cell < 0 || (*field->at == '0' && field->length > 1))
            return FAULT_NEEDS_TEXT;
    }
    chunk->cells[chunk->count++] = (int32_t)cell;
    return FAULT_NONE;
}

/* How a line of one field looks under the other separators. */
typedef enum { ONE_LABEL, SEVERAL_WORDS, BLANKS_BETWEEN_NUMBERS, MARKS_BETWEEN_INTEGERS } Look;

static Look look_of(const Field *field) {
    int blanks = 0, marks = 0, points = 0, letters = 0, digits = 0;
    for (int64_t i = 0; i < field->length; i++) {
        uint8_t byte = field->at[i];
        if (is_blank(byte))
            blanks = 1;
        else if (byte == ',' || byte == ';' || byte == '|')
            marks = 1;
        else if (byte == '.' || is_sign(byte) || (i && (byte | 32) == 'e'))
            points = 1;
        else if (is_digit(byte))
            digits++;
        else
            letters = 1;
    }
    if (!blanks && !marks)
        return ONE_LABEL;
    if (letters || digits < 2 || (marks && points))
        return SEVERAL_WORDS;
    return marks ? MARKS_BETWEEN_INTEGERS : BLANKS_BETWEEN_NUMBERS;
}

static Fault arc_row(Cursor *cursor, const Dialect *dialect, Chunk *chunk);

/* A line without the guessed delimiter declares a vertex, unless it is plainly an arc. */
static Fault lone_row(Cursor *cursor, const Cursor *start, const Field *field,
                      const Dialect *dialect, Chunk *chunk) {
    Look look = dialect->guessed && !field->quoted ? look_of(field) : ONE_LABEL;
    if (look == BLANKS_BETWEEN_NUMBERS && dialect->delimiter == '\t') {
        Dialect blanks = *dialect;
        blanks.delimiter = SCAN_BLANKS;
        *cursor = *start;
        return arc_row(cursor, &blanks, chunk);
    }
    if (dialect->needs_head)
        return FAULT_NO_HEAD;
    if (look > SEVERAL_WORDS || (look == SEVERAL_WORDS && !dialect->spaced))
        return FAULT_SEPARATOR;
    Fault fault = emit(dialect, field, chunk);
    if (fault)
        return fault;
    chunk->headless++;
    return emit(dialect, &NO_FIELD, chunk);
}

static Fault arc_row(Cursor *cursor, const Dialect *dialect, Chunk *chunk) {
    const Cursor start = *cursor;
    Field field, tail = NO_FIELD, head = NO_FIELD;
    Fault fault;
    int64_t columns = 0, filled = 0, text_column = -1;
    for (; cursor->more; columns++) {
        if ((fault = next_field(cursor, dialect, &field)))
            return fault;
        if (!field.length)
            continue;
        if (columns == dialect->tail_column)
            tail = field;
        else if (columns == dialect->head_column)
            head = field;
        else if (field.at[0] == '{' && field.at[field.length - 1] == '}')
            continue;
        else if (columns >= dialect->named && text_column < 0 &&
                 !is_measure(field.at, field.length) &&
                 !is_among(field.at, field.length, "true false "))
            text_column = columns;
        filled = columns + 1;
    }
    if (!filled)
        return FAULT_NONE;
    if (columns == 1 && (tail.length || head.length))
        return lone_row(cursor, &start, &field, dialect, chunk);
    if (text_column >= 0)
        return chunk->column = (int)text_column, FAULT_TEXT_COLUMN;
    if (!tail.length)
        tail = head, head = NO_FIELD;
    if (!tail.length) /* a row of totals has all its columns */
        return dialect->needs_head || columns < dialect->width ? FAULT_NO_TAIL : FAULT_NONE;
    if (!head.length) {
        if (dialect->needs_head ||
            (filled > dialect->tail_column + 1 && columns <= dialect->head_column))
            return FAULT_NO_HEAD;
        if (filled > dialect->named && filled > dialect->width)
            return chunk->column = (int)filled, FAULT_WIDTH;
    } else if (filled != dialect->width) {
        int all_named = filled <= dialect->named && dialect->width <= dialect->named;
        int gaps = dialect->padded && filled < dialect->width && columns >= dialect->width;
        if (!all_named && !gaps)
            return chunk->column = (int)filled, FAULT_WIDTH;
    }
    if ((fault = emit(dialect, &tail, chunk)))
        return fault;
    chunk->headless += !head.length;
    if (reach_unlikely(tail.quoted | head.quoted))
        chunk->remarks.quoted_markers += (tail.quoted && is_marker(tail.at, tail.length)) +
                                         (head.quoted && is_marker(head.at, head.length));
    return emit(dialect, &head, chunk);
}

static Fault ragged_row(Cursor *cursor, const Dialect *dialect, Chunk *chunk) {
    Field field;
    Fault fault;
    for (int64_t column = 0, no_tail = 0; cursor->more; column++) {
        if ((fault = next_field(cursor, dialect, &field)))
            return fault;
        if (!field.length)
            no_tail |= column == 0;
        else if (no_tail)
            return FAULT_NO_TAIL;
        else if ((fault = emit(dialect, &field, chunk)))
            return fault;
        if (dialect->guessed && !dialect->spaced && !column && !cursor->more && !field.quoted &&
            look_of(&field))
            return FAULT_SEPARATOR;
    }
    return FAULT_NONE;
}

static Fault raw_line(Cursor *cursor, const Dialect *dialect, Chunk *chunk) {
    const uint8_t *end = find_line_end(cursor->at);
    Field field = {cursor->at, end - cursor->at, 0, 0};
    end_row(cursor, end);
    return emit(dialect, &field, chunk);
}

/* An entry of a matrix: two indices unless the layout is dense, and then values. */
static Fault entry_row(Cursor *cursor, const Dialect *dialect, Chunk *chunk) {
    Field field;
    Fault fault;
    const int indices = dialect->layout == LAYOUT_ENTRIES ? 2 : 0;
    int zero = 1;
    if (dialect->letter) {
        if ((fault = next_field(cursor, dialect, &field)))
            return fault;
        if (field.length != 1 || *field.at != dialect->letter)
            return FAULT_LETTER;
    }
    for (chunk->column = 0; cursor->more; chunk->column++) {
        if ((fault = next_field(cursor, dialect, &field)))
            return fault;
        if (chunk->column < indices) {
            int plus = *field.at == '+';
            int64_t index = small_value(field.at + plus, field.length - plus);
            if (index < 1 || index > dialect->n)
                return FAULT_INDEX;
            chunk->cells[chunk->count++] = (int32_t)(index - 1);
        } else if (!is_number(field.at, field.length)) {
            return FAULT_VALUE;
        } else if (chunk->column < dialect->width) {
            zero &= is_zero(field.at, field.length);
        } else if (!indices) {
            return FAULT_WIDTH;
        }
    }
    if (chunk->column < (dialect->letter ? 2 : dialect->width))
        return FAULT_SHORT_ENTRY;
    if (!indices) {
        chunk->cells[chunk->count++] = !zero;
    } else if (zero && dialect->drop_zeros) {
        /* Any negative head is none, and from this one the column can be had back. */
        chunk->cells[chunk->count - 1] = ~chunk->cells[chunk->count - 1];
        chunk->headless++;
    }
    return FAULT_NONE;
}

/* Whether a comment, such as `%.o %.c`, would pass for a row. `# Some words` would not. */
static int looks_like_row(Cursor cursor, const uint8_t *first, const Dialect *dialect,
                          int *tagged) {
    if (dialect->layout > LAYOUT_ROWS || first[1] == ' ')
        return 0;
    Field field;
    int64_t columns = 0;
    cursor.limit = past_line_end(find_line_end(first));
    for (; cursor.more; columns++) {
        if (next_field(&cursor, dialect, &field))
            return 0;
        if (columns == 1)
            *tagged = field.length > 1 && dialect->comments[*field.at];
    }
    return dialect->layout == LAYOUT_ROWS ? columns > 1 : columns == dialect->width;
}

/* Every pair must get its answer, so among pairs such a comment is a row. */
static int is_pair(Cursor cursor, const uint8_t *first, const Dialect *dialect) {
    int tagged;
    return dialect->needs_head && looks_like_row(cursor, first, dialect, &tagged);
}

/* Whether a row's first cell is what a spreadsheet shows for a formula that failed. */
static int is_failed_cell(const uint8_t *first, int delimiter) {
    static const char *const errors[] = {"#N/A",   "#REF!", "#DIV/0!", "#VALUE!",
                                         "#NAME?", "#NUM!", "#NULL!"};
    for (size_t i = 0; i < sizeof errors / sizeof *errors; i++)
        if (!strncmp((const char *)first, errors[i], strlen(errors[i])))
            return first[strlen(errors[i])] == delimiter;
    return 0;
}

SCAN_INLINE Fault any_row(Cursor *cursor, const Dialect *dialect, Chunk *chunk) {
    if (dialect->layout == LAYOUT_LINES)
        return raw_line(cursor, dialect, chunk);
    const uint8_t *first = begin_row(cursor, dialect);
    const int64_t line = cursor->lines;
    Fault fault = FAULT_NONE;
    if (is_line_end(*first) || (is_no_row(first, dialect) && !is_pair(*cursor, first, dialect))) {
        int tagged = 0;
        if (dialect->comments[*first] && looks_like_row(*cursor, first, dialect, &tagged)) {
            if (!chunk->remarks.comments++)
                chunk->remarks.comment_line = line;
            chunk->remarks.tagged += tagged;
        }
        chunk->remarks.failed_cells += *first == '#' && is_failed_cell(first, dialect->delimiter);
        end_row(cursor, find_line_end(first));
    } else if (dialect->layout == LAYOUT_ARCS) {
        return arc_row(cursor, dialect, chunk);
    } else if (dialect->layout == LAYOUT_ROWS) {
        fault = ragged_row(cursor, dialect, chunk);
    } else {
        return entry_row(cursor, dialect, chunk);
    }
    if (dialect->layout == LAYOUT_ROWS && !fault)
        for (int64_t i = line; i < cursor->lines; i++)
            emit(dialect, &NO_FIELD, chunk);
    return fault;
}

void scan_window(const Dialect *dialect, uint8_t *window, int64_t size, int64_t stop, int seek,
                 int last, Chunk *chunk) {
    Cursor cursor = {.at = window, .limit = close_window(window, size, last)};
    const uint8_t *end = window + stop < cursor.limit ? window + stop : cursor.limit;
    if (seek && cursor.limit > window)
        cursor.at = past_line_end(find_line_end(window));
    *chunk = (Chunk){.cells = chunk->cells, .text = chunk->text, .room = chunk->room};
    chunk->begin = cursor.at - window;

    const int quick = (has_quick_rows(dialect) && !dialect->null_size) || has_text_rows(dialect);
    int pause = 0, wait = 0;
    while (cursor.at < end) {
        if (quick && !wait--) {
            const int64_t before = chunk->count;
            (dialect->as_text ? text_rows : quick_rows)(&cursor, end, dialect, chunk);
            wait = pause = chunk->count > before + 16 ? 0 : (2 * pause + 1) & LONGEST_PAUSE;
            if (cursor.at >= end)
                break;
        }
        const Cursor start = cursor;
        const int64_t count = chunk->count, bytes = chunk->bytes, headless = chunk->headless;
        Fault fault = any_row(&cursor, dialect, chunk);
        if (!fault && chunk->count > chunk->room)
            fault = FAULT_NO_ROOM;
        if (reach_unlikely(fault)) {
            cursor = start;
            chunk->count = count, chunk->bytes = bytes, chunk->headless = headless;
            chunk->fault = fault != FAULT_UNFINISHED ? fault : last ? FAULT_OPEN_QUOTE : FAULT_NONE;
            break;
        }
    }
    chunk->lines = cursor.lines;
    chunk->end = cursor.at - window < size ? cursor.at - window : size;
    chunk->begin = chunk->begin < size ? chunk->begin : size;
}
