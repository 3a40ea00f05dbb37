/* The clean path for text: rows of two bare labels, one separator apart. Like the one for integers
 * in scan_quick.h, it gives up at any other row, and never decides that one is wrong. */
#ifndef REACH_SCAN_TEXT_H
#define REACH_SCAN_TEXT_H

#include "scan_fields.h"

/* Whether the rules for fields would take this one just as it stands. */
SCAN_INLINE int is_bare(const Field *field, const Dialect *dialect) {
    const uint8_t first = *field->at;
    if ((uint64_t)(field->length - 1) >= SCAN_MAX_LABEL)
        return 0;
    if (reach_unlikely(field->length == dialect->null_size) &&
        !memcmp(field->at, dialect->null, field->length))
        return 0;
    /* Blanks, both quotes and # are no higher than an apostrophe. 0xEF starts a byte-order mark. */
    return (first > '\'') & (first != '{') & (first != 0xEF) & !dialect->comments[first] &
           (field->at[field->length - 1] != ' ');
}

/* Take clean rows that start before `stop`. */
static void text_rows(Cursor *cursor, const uint8_t *stop, const Dialect *dialect, Chunk *chunk) {
    const uint8_t delimiter = dialect->delimiter, *row = cursor->at;
    const uint8_t other = delimiter == SCAN_BLANKS ? '\t' : delimiter;
    int32_t *const cells = chunk->cells;
    uint8_t *text = chunk->text + chunk->bytes;
    const int64_t room = chunk->room;
    int64_t count = chunk->count;
    while (row < stop && count + 2 <= room) {
        const uint8_t *middle = find_or_control(row, delimiter);
        if (*middle != delimiter && *middle != other)
            break;
        const uint8_t *end = find_or_control(middle + 1, delimiter);
        const Field tail = {row, middle - row, 0, 0}, head = {middle + 1, end - middle - 1, 0, 0};
        if (!is_line_end(*end) || !is_bare(&tail, dialect) || !is_bare(&head, dialect))
            break;
        text += cells[count++] = (int32_t)copy_field(&tail, text);
        text += cells[count++] = (int32_t)copy_field(&head, text);
        row = past_line_end(end);
    }
    cursor->at = row;
    cursor->lines += (count - chunk->count) / 2;
    chunk->count = count, chunk->bytes = text - chunk->text;
}

static inline int has_text_rows(const Dialect *dialect) {
    return dialect->as_text && dialect->layout == LAYOUT_ARCS && dialect->width == 2 &&
           dialect->tail_column == 0 && dialect->head_column == 1 && !dialect->brackets &&
           !dialect->framed;
}

#endif
