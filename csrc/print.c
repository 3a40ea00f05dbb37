/* Rows go through in batches. A first pass looks up the labels of each column, in a loop so short
 * that its cache misses overlap. A second pass prints them a word at a time. */
#include "print.h"

#include <stdlib.h>
#include <string.h>

#include "formula.h"
#include "shim.h"

#define ALWAYS_INLINE static inline __attribute__((always_inline))

enum {
    /* Rows in a batch: its cells stay in the first-level cache. */
    BATCH = 256,
    /* Text is fetched this many rows before it is printed. */
    AHEAD = 12,
    /* Room for the longest integer, the joints, and whole words stored past the end of a cell. */
    CELL_ROOM = 64,
    /* Integers below this have at most eight digits, so they print as one word. */
    SMALL = 100000000,
    /* Sizes that mark the cells without text. */
    NUMBER = -1,
    EMPTY = -2,
};

typedef struct {
    int64_t values[BATCH]; /* the number, or where the text starts */
    int64_t sizes[BATCH];
    int64_t run; /* of the last row, in a column that has runs */
} cells;

/* The four digits of 0..9999, one in each byte, the first in the lowest. Looking them up is
 * quicker than dividing. */
static uint32_t four_digits[10000];

__attribute__((constructor)) static void fill_four_digits(void) {
    for (uint32_t i = 0; i < 10000; i++)
        four_digits[i] = i / 1000 | i / 100 % 10 << 8 | i / 10 % 10 << 16 | i % 10 << 24;
}

ALWAYS_INLINE uint64_t eight_digits(uint32_t value) {
    return four_digits[value / 10000] | (uint64_t)four_digits[value % 10000] << 32;
}

ALWAYS_INLINE uint8_t *put_digits(uint8_t *out, uint64_t digits, unsigned count) {
    digits |= 0x3030303030303030;
#if __BYTE_ORDER__ == __ORDER_BIG_ENDIAN__
    digits = __builtin_bswap64(digits);
#endif
    memcpy(out, &digits, 8);
    return out + count;
}

ALWAYS_INLINE uint8_t *put_small(uint8_t *out, uint32_t value) {
    uint64_t digits = eight_digits(value);
    unsigned zeros = (unsigned)__builtin_ctzll(digits | (uint64_t)1 << 56) / 8;
    return put_digits(out, digits >> 8 * zeros, 8 - zeros);
}

static inline uint8_t *put_number(uint8_t *out, int64_t number) {
    uint64_t value = (uint64_t)number;
    if (number < 0) {
        *out++ = '-';
        value = -value;
    }
    if (value < SMALL)
        return put_small(out, value);
    uint64_t high = value / SMALL;
    if (high < SMALL)
        out = put_small(out, high);
    else
        out = put_digits(put_small(out, high / SMALL), eight_digits(high % SMALL), 8);
    return put_digits(out, eight_digits(value % SMALL), 8);
}

typedef uint8_t lanes __attribute__((vector_size(16)));

/* Copy a label, and tell whether it surely needs no quotes or escapes. Up to 15 bytes after it are
 * copied and checked too, which at worst sends a plain label down the slow path. */
ALWAYS_INLINE int copy_plain(uint8_t *out, const uint8_t *label, int64_t size, reach_style style) {
    lanes odd = {0};
    for (int64_t i = 0; i < size; i += sizeof(lanes)) {
        lanes bytes;
        memcpy(&bytes, label + i, sizeof bytes);
        memcpy(out + i, &bytes, sizeof bytes);
        odd |= (lanes)(bytes < ' ');
        if (style == REACH_CSV)
            odd |= (lanes)((bytes == '"') | (bytes == ',') | (bytes == ';') | (bytes >= '{'));
    }
    uint64_t halves[2];
    memcpy(halves, &odd, sizeof halves);
    /* 0xEF starts a byte-order mark. */
    return !(halves[0] | halves[1]) && label[0] > '%' && label[0] != 0xEF && label[size - 1] != ' ';
}

ALWAYS_INLINE uint8_t *put_text(uint8_t *out, const reach_column *column, int64_t start,
                                int64_t size) {
    const uint8_t *label = column->text + start;
    if (column->guarded && reach_unlikely(is_formula(label, size))) {
        __atomic_store_n(column->guarded, 1, __ATOMIC_RELAXED);
        return reach_spell_guarded(out, label, size);
    }
    int padded = start + size + (int64_t)sizeof(lanes) <= column->text_size;
    if (reach_likely(padded && size > 0 && column->style < REACH_VERBATIM &&
                     copy_plain(out, label, size, column->style)))
        return out + size;
    return size == 0 && column->may_be_empty ? out : reach_spell(out, label, size, column->style);
}

ALWAYS_INLINE void fetch_text(const reach_column *column, const cells *batch, int i) {
    if (batch->sizes[i] > 0) {
        reach_prefetch(column->text + batch->values[i]);
        reach_prefetch(column->text + batch->values[i] + (batch->sizes[i] | (sizeof(lanes) - 1)));
    }
}

/* The last run that starts at or before a row. */
static int64_t run_of(const int64_t *runs, int64_t count, int64_t row) {
    int64_t low = 0, high = count;
    while (high - low > 1) {
        int64_t middle = low + (high - low) / 2;
        *(runs[middle] <= row ? &low : &high) = middle;
    }
    return low;
}

/* The ids of a column's next rows. `run` follows the rows along. */
static const int32_t *ids_of(const reach_column *column, int64_t row, int count, int64_t *run,
                             int32_t *restrict made) {
    if (column->ids)
        return column->ids + row;
    if (!column->runs) {
        for (int i = 0; i < count; i++)
            made[i] = (int32_t)row + i;
        return made;
    }
    /* Mark where runs start and carry the marks on, so that no branch depends on their lengths. */
    int64_t next = *run + 1;
    memset(made, 0, count * sizeof *made);
    made[0] = (int32_t)*run;
    for (; column->runs[next] < row + count; next++)
        made[column->runs[next] - row] = (int32_t)next;
    for (int32_t i = 0, id = 0; i < count; i++)
        made[i] = id = made[i] > id ? made[i] : id;
    *run = next - 1;
    return made;
}

/* Fill the cells of these ids, and tell whether they all hold small integers. */
static int look_up(const reach_column *column, const int32_t *ids, int count,
                   cells *restrict batch) {
    const int64_t *starts = column->starts, *numbers = column->numbers, first = column->first;
    int32_t signs = 0;
    for (int i = 0; i < count; i++)
        signs |= ids[i];
    if (starts || signs < 0) {
        for (int i = 0; i < count; i++) {
            int64_t id = ids[i];
            batch->values[i] = id < 0    ? 0
                               : starts  ? starts[id]
                               : numbers ? numbers[id]
                                         : first + id;
            batch->sizes[i] = id < 0 ? EMPTY : starts ? starts[id + 1] - starts[id] : NUMBER;
        }
        return 0;
    }
    uint64_t bits = 0;
    for (int i = 0; i < count; i++) {
        bits |= batch->values[i] = numbers ? numbers[ids[i]] : first + ids[i];
        batch->sizes[i] = NUMBER;
    }
    return bits < SMALL;
}

ALWAYS_INLINE uint8_t *put_joint(uint8_t *out, const char *joint, int size) {
    memcpy(out, joint, REACH_MAX_JOINT);
    return out + size;
}

/* The most common batch needs no checks: small integers, with one byte after each. */
ALWAYS_INLINE uint8_t *put_small_rows(uint8_t *restrict out, const reach_table *table,
                                      const int width, const cells *batch, int count) {
    for (int i = 0; i < count; i++)
        for (int c = 0; c < width; c++) {
            out = put_small(out, batch[c].values[i]);
            *out++ = table->columns[c].suffix[0];
        }
    return out;
}

/* `width` is a constant in the common calls, so that the loops over columns unroll. */
ALWAYS_INLINE reach_printed print_rows(const reach_table *table, const int width, cells *batch,
                                       int64_t row, int64_t last, uint8_t *buffer,
                                       int64_t capacity) {
    const reach_column *columns = table->columns;
    int64_t line = run_of(table->lines, table->line_count, row);
    int bare = !table->lines && table->prefix_size == 0;
    for (int c = 0; c < width; c++) {
        batch[c].run = run_of(columns[c].runs, columns[c].run_count, row);
        bare &= columns[c].suffix_size == 1;
    }
    uint8_t *out = buffer, *const end = buffer + capacity;

    while (row < last) {
        int count = last - row < BATCH ? (int)(last - row) : BATCH, small = 1;
        for (int c = 0; c < width; c++) {
            int32_t made[BATCH];
            const int32_t *ids = ids_of(&columns[c], row, count, &batch[c].run, made);
            small &= look_up(&columns[c], ids, count, &batch[c]);
            for (int i = 0; i < AHEAD && i < count; i++)
                fetch_text(&columns[c], &batch[c], i);
        }
        if (small && bare && end - out >= (int64_t)count * width * CELL_ROOM) {
            out = put_small_rows(out, table, width, batch, count);
            row += count;
            continue;
        }
        for (int i = 0; i < count; i++, row++) {
            reach_printed before = {row, out - buffer, 0};
            if (reach_unlikely(end - out < width * CELL_ROOM))
                return before;
            out = put_joint(out, table->prefix, table->prefix_size);
            for (int c = 0; c < width; c++) {
                int64_t value = batch[c].values[i], size = batch[c].sizes[i];
                if (size == NUMBER) {
                    out = put_number(out, value);
                } else if (size != EMPTY) {
                    if (i + AHEAD < count)
                        fetch_text(&columns[c], &batch[c], i + AHEAD);
                    if (reach_unlikely(end - out < size * REACH_MAX_GROWTH + width * CELL_ROOM))
                        return before;
                    if (reach_unlikely(!(out = put_text(out, &columns[c], value, size))))
                        return (reach_printed){row, before.size, 1};
                }
                out = put_joint(out, columns[c].suffix, columns[c].suffix_size);
            }
            if (table->lines) {
                while (table->lines[line + 1] <= row)
                    line++;
                out[-1] = table->lines[line + 1] == row + 1 ? '\n' : out[-1];
            }
        }
    }
    return (reach_printed){row, out - buffer, 0};
}

reach_printed reach_print(const reach_table *table, int64_t first, int64_t last, uint8_t *buffer,
                          int64_t capacity) {
    cells few[2];
    if (table->width == 1)
        return print_rows(table, 1, few, first, last, buffer, capacity);
    if (table->width == 2)
        return print_rows(table, 2, few, first, last, buffer, capacity);
    cells *many = malloc(table->width * sizeof *many);
    reach_printed printed = {first, 0, -1};
    if (many)
        printed = print_rows(table, table->width, many, first, last, buffer, capacity);
    free(many);
    return printed;
}
