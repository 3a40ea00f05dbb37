/* Cutting a row into fields: delimiters, blanks, quotes, {...}, (...) and trailing comments. */
#ifndef REACH_SCAN_FIELDS_H
#define REACH_SCAN_FIELDS_H

#include "formula.h"
#include "scan.h"
#include "scan_bytes.h"

typedef struct {
    const uint8_t *at;
    const uint8_t *limit; /* the byte before it ends a line */
    int64_t lines;        /* line ends passed */
    int more;             /* the row has another field */
    int groups;           /* no { or ( of this row has failed to close, so looking stays linear */
} Cursor;

typedef struct {
    const uint8_t *at;
    int64_t length;  /* between the quotes, if it has them */
    int64_t doubled; /* how many "" stand for one quote */
    int quoted;
} Field;

/* Cut a window after its last whole line, or end the input's last line. Returns the new end. */
static inline const uint8_t *close_window(uint8_t *window, int64_t size, int last) {
    if (last && size && !is_line_end(window[size - 1]))
        window[size++] = '\n';
    if (!last && size && window[size - 1] == '\r') /* its LF may follow */
        size--;
    while (size && !is_line_end(window[size - 1]))
        size--;
    memset(window + size, 0, SCAN_PADDING - 1);
    return window + size;
}

SCAN_INLINE const uint8_t *past_blanks(const uint8_t *at, uint8_t delimiter) {
    while (*at == ' ' || (*at == '\t' && delimiter != '\t'))
        at++;
    return at;
}

SCAN_INLINE int ends_field(uint8_t byte, uint8_t delimiter) {
    return byte == delimiter || is_line_end(byte) || (byte == '\t' && delimiter == SCAN_BLANKS);
}

SCAN_INLINE void end_row(Cursor *cursor, const uint8_t *line_end) {
    cursor->at = past_line_end(line_end);
    cursor->lines++;
    cursor->more = 0;
}

/* Start a row. Returns its first byte that is no blank. */
SCAN_INLINE const uint8_t *begin_row(Cursor *cursor, const Dialect *dialect) {
    cursor->more = cursor->groups = 1;
    /* Files that were joined have their byte-order marks at the starts of lines. */
    if (reach_unlikely(*cursor->at == 0xEF) && dialect->guessed &&
        !memcmp(cursor->at, "\xEF\xBB\xBF", 3))
        cursor->at += 3;
    return past_blanks(cursor->at, dialect->delimiter);
}

/* The } that closes the { at `open` on the same line, or `open` itself. */
static inline const uint8_t *group_end(Cursor *cursor, const uint8_t *open) {
    int64_t depth = 0;
    uint8_t quote = 0;
    for (const uint8_t *at = open; *at && !is_line_end(*at); at++) {
        if (quote && *at == '\\' && (at[1] == quote || at[1] == '\\'))
            at++;
        else if (quote)
            quote = *at == quote ? 0 : quote;
        else if (*at == '"' || *at == '\'')
            quote = *at;
        else if ((depth += (*at == '{') - (*at == '}')) == 0)
            return at;
    }
    cursor->groups = 0;
    return open;
}

/* The end of an unquoted field in which (...) may hold delimiters, or null if a ( stays open. */
static inline const uint8_t *past_brackets(const uint8_t *at, uint8_t delimiter) {
    for (int64_t depth = 0; depth || !ends_field(*at, delimiter); at++) {
        if (!*at || is_line_end(*at))
            return depth ? NULL : at;
        depth += (*at == '(') - (*at == ')' && depth);
    }
    return at;
}

/* Take the field whose opening quote is at *place, and move *place to the byte that ends it. Text
 * that merely starts with a quotation, like `"Weird Al" Yankovic`, is left unquoted. */
static inline Fault take_quoted(Cursor *cursor, const Dialect *dialect, const uint8_t **place,
                                Field *field) {
    const uint8_t delimiter = dialect->delimiter;
    const uint8_t *first = *place + 1, *at = first;
    int64_t doubled = 0, lines = 0;
    for (;; at++) {
        if (lines > dialect->breaks)
            return FAULT_OPEN_QUOTE;
        if (at == cursor->limit)
            return FAULT_UNFINISHED;
        at = find_or_control(at, '"');
        if (*at != '"')
            lines += *at == '\n' || (*at == '\r' && at[1] != '\n');
        else if (at[1] == '"')
            at++, doubled++;
        else
            break;
    }
    const uint8_t *end = delimiter == SCAN_BLANKS ? at + 1 : past_blanks(at + 1, delimiter);
    if (!ends_field(*end, delimiter)) {
        while (first < at && !ends_field(*first, delimiter))
            first++;
        return first < at ? FAULT_AFTER_QUOTE : FAULT_NONE;
    }
    *field = (Field){first, at - first, doubled, 1};
    *place = end;
    cursor->lines += lines;
    return FAULT_NONE;
}

/* Take the row's next field. After its last, the cursor stands at the start of the next row. */
SCAN_INLINE Fault next_field(Cursor *cursor, const Dialect *dialect, Field *field) {
    const uint8_t delimiter = dialect->delimiter;
    const uint8_t *first = past_blanks(cursor->at, delimiter), *at = first;
    field->quoted = 0;
    if (reach_unlikely(*at == '"') && dialect->quotes) {
        Fault fault = take_quoted(cursor, dialect, &at, field);
        if (fault)
            return fault;
    } else if (reach_unlikely(*at == '{') && dialect->quotes && delimiter != '\t' &&
               cursor->groups) {
        at = group_end(cursor, at);
    } else if (reach_unlikely(dialect->brackets) && cursor->groups) {
        const uint8_t *end = past_brackets(at, delimiter);
        cursor->groups = end != NULL;
        at = end ? end : at;
    }
    if (!field->quoted) {
        while (!ends_field(*(at = find_or_control(at, delimiter)), delimiter))
            if (!*at++)
                return FAULT_NUL;
        const uint8_t *end = at;
        while (end > first && is_blank(end[-1]))
            end--;
        *field = (Field){first, end - first, 0, 0};
    }
    if (reach_unlikely(*field->at == '\'') && dialect->guarded &&
        is_formula(field->at, field->length))
        field->at++, field->length--;
    if (reach_unlikely(dialect->null_size) && field->length == dialect->null_size &&
        !memcmp(field->at, dialect->null, field->length))
        field->length = field->doubled = 0;
    if (delimiter == SCAN_BLANKS) {
        at = past_blanks(at, delimiter);
        if (*at == '#' && dialect->comments['#'] && ends_field(at[1], delimiter))
            at = find_line_end(at);
    }
    if (is_line_end(*at))
        end_row(cursor, at);
    else
        cursor->at = at + (delimiter != SCAN_BLANKS);
    return FAULT_NONE;
}

/* Whether a line is a rule such as +----+, or counts the rows: (2 rows), 2 rows in set. */
static inline int is_frame(const uint8_t *first) {
    const char *line = (const char *)first;
    const char *after = line + strspn(line, "-+|:= \t"), *number = line + (*line == '(');
    if (is_line_end(*after)) {
        for (; line + 1 < after; line++)
            if (line[0] == line[1] && (*line == '-' || *line == '='))
                return 1;
        return 0;
    }
    after = number + strspn(number, "0123456789");
    return after > number && !strncmp(after, " row", 4) && after[strcspn(after, "|\r\n")] != '|';
}

/* Whether the row that starts here is a comment or a frame. */
SCAN_INLINE int is_no_row(const uint8_t *first, const Dialect *dialect) {
    return dialect->comments[*first] || (reach_unlikely(dialect->framed) && is_frame(first));
}

/* Copy a field's label, and return its length. It may touch 15 bytes beyond, on either side. */
SCAN_INLINE int64_t copy_field(const Field *field, uint8_t *to) {
    if (reach_likely(!field->doubled)) {
        for (int64_t i = 0; i < field->length; i += 16)
            memcpy(to + i, field->at + i, 16);
    } else {
        for (int64_t i = 0; i < field->length; i += 1 + (field->at[i] == '"'))
            *to++ = field->at[i];
    }
    return field->length - field->doubled;
}

#endif
