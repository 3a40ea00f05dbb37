/* Spell a label so that it is read back from a table as the same bytes. */
#include <string.h>

#include "print.h"

static int holds_any(const uint8_t *label, int64_t size, const char *bytes) {
    for (; *bytes; bytes++)
        if (memchr(label, *bytes, size))
            return 1;
    return 0;
}

static int needs_quotes(const uint8_t *label, int64_t size, reach_style style) {
    if (label[0] == '"' || label[0] == ' ' || label[size - 1] == ' ' || memchr(label, 0, size))
        return 1;
    if (size > 2 && !memcmp(label, "\xEF\xBB\xBF", 3)) /* it would pass for a byte-order mark */
        return 1;
    if (style != REACH_TSV && (label[0] == '#' || label[0] == '%'))
        return 1;
    return holds_any(label, size, style == REACH_CSV ? "\t\r\n\",;|{" : "\t\r\n");
}

static uint8_t *put_quoted(uint8_t *out, const uint8_t *label, int64_t size, int guarded) {
    *out++ = '"';
    if (guarded)
        *out++ = '\'';
    for (int64_t i = 0; i < size; i++) {
        if (label[i] == '"')
            *out++ = '"';
        *out++ = label[i];
    }
    *out++ = '"';
    return out;
}

uint8_t *reach_spell(uint8_t *out, const uint8_t *label, int64_t size, reach_style style) {
    if (style >= REACH_VERBATIM)
        return reach_mark_up(out, label, size, style);
    if (size == 0 || (style == REACH_RAW && holds_any(label, size, "\r\n")))
        return NULL;
    if (style != REACH_RAW && needs_quotes(label, size, style))
        return put_quoted(out, label, size, 0);
    return (uint8_t *)memcpy(out, label, size) + size;
}

uint8_t *reach_spell_guarded(uint8_t *out, const uint8_t *label, int64_t size) {
    if (needs_quotes(label, size, REACH_CSV))
        return put_quoted(out, label, size, 1);
    *out++ = '\'';
    return (uint8_t *)memcpy(out, label, size) + size;
}
