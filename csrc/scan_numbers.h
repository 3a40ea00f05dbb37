/* What counts as an integer, a number, a date and a missing value. */
#ifndef REACH_SCAN_NUMBERS_H
#define REACH_SCAN_NUMBERS_H

#include "scan_bytes.h"

/* Digits, leading zeros allowed, as a value below 2^31; -1 for anything else. */
SCAN_INLINE int64_t small_value(const uint8_t *at, int64_t length) {
    int64_t value = 0;
    for (int64_t i = 0; i < length; i++)
        if (!is_digit(at[i]) || (value = value * 10 + (at[i] - '0')) > INT32_MAX)
            return -1;
    return length ? value : -1;
}

SCAN_INLINE int is_sign(uint8_t byte) { return byte == '-' || byte == '+'; }

/* The end of a number as C or Fortran print it, or NULL. It must lie in a padded window. */
SCAN_INLINE const uint8_t *past_number(const uint8_t *at) {
    const uint8_t *first = at + is_sign(*at), *end = past_digits(first);
    int point = *end == '.';
    if (point)
        end = past_digits(end + 1);
    if (end - first == point)
        return NULL;
    if (((*end | 32) == 'e' || (*end | 32) == 'd') && is_digit(end[1 + is_sign(end[1])]))
        end = past_digits(end + 1 + is_sign(end[1]));
    return end;
}

/* Whether the text is, in any case, one of the lower-case `words`, each followed by a space. */
static inline int is_among(const uint8_t *at, int64_t length, const char *words) {
    for (const char *end; (end = strchr(words, ' ')); words = end + 1) {
        int64_t i = 0;
        while (i < length && words + i < end && (at[i] | 32) == words[i])
            i++;
        if (i == length && words + i == end)
            return 1;
    }
    return 0;
}

static inline int is_number(const uint8_t *at, int64_t length) {
    int sign = length && is_sign(*at);
    return past_number(at) == at + length ||
           is_among(at + sign, length - sign, "nan inf infinity ");
}

/* Whether databases, spreadsheets, R or pandas print this for a missing value. */
static inline int is_marker(const uint8_t *at, int64_t length) {
    static const char markers[][7] = {
        "NULL",   "\\N",  "NA",   "NaN",          "None",        "null", "Null", "nan",
        "NAN",    "none", "NONE", "N/A",          "n/a",         "#N/A", "<NA>", "(null)",
        "[NULL]", "-1",   "-",    "\xE2\x80\x93", "\xE2\x80\x94" /* an en dash and an em dash */};
    for (size_t i = 0; length && length < 7 && i < sizeof markers / sizeof *markers; i++)
        if (*at == (uint8_t)markers[i][0] && !markers[i][length] &&
            !memcmp(at, markers[i], length) && at[length - 1])
            return 1;
    return 0;
}

/* For a text that is_number(). */
static inline int is_zero(const uint8_t *at, int64_t length) {
    int64_t i = 0;
    while (i < length && (at[i] == '0' || at[i] == '.' || is_sign(at[i])))
        i++;
    return i == length || (at[i] | 32) == 'e' || (at[i] | 32) == 'd';
}

SCAN_INLINE int is_letter(uint8_t byte) { return (uint8_t)((byte | 32) - 'a') < 26; }

/* A number or a date, however a spreadsheet spells it: 1.234,5 or 15% or 5-Jan-2024 10:30 PM. */
static inline int is_measure(const uint8_t *at, int64_t length) {
    static const char words[] =
        "t z am pm utc gmt jan feb mar apr may jun jul aug sep sept oct nov dec january february "
        "march april june july august september october november december mon tue wed thu fri sat "
        "sun ";
    /* No-break spaces, the minus sign, and euro and pound signs, in UTF-8. */
    static const char *const marks[] = {"\xC2\xA0",     "\xE2\x80\xAF", "\xE2\x88\x92",
                                        "\xE2\x82\xAC", "\xC2\xA3",     NULL};
    if (is_number(at, length) || is_among(at, length, "na n/a null ") || is_marker(at, length))
        return 1;
    int numbers = 0, named = 0, exponent = 0;
    for (int64_t i = 0, next; i < length; i = next) {
        next = i + 1;
        if (is_digit(at[i])) {
            numbers += i == 0 || !is_digit(at[i - 1]);
        } else if ((at[i] | 32) == 'e' && numbers && next < length && is_sign(at[next])) {
            exponent++;
        } else if (is_letter(at[i])) {
            while (next < length && is_letter(at[next]))
                next++;
            if (!is_among(at + i, next - i, words))
                return 0;
            named = 1;
        } else if (!at[i] || !strchr(" +-.,:/%$'()", at[i])) {
            const char *const *mark = marks;
            while (*mark && strncmp((const char *)at + i, *mark, strlen(*mark)))
                mark++;
            if (!*mark)
                return 0;
            next = i + (int64_t)strlen(*mark);
        }
    }
    return exponent < 2 && numbers > named; /* "t1" and "mar2" are names */
}

#endif
