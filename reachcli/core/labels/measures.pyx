"""Read the cells of a column as numbers. They lie end to end, as labels do."""

import numpy as np

from cython.parallel cimport prange
from libc.math cimport INFINITY, NAN
from libc.stdint cimport int64_t, uint8_t
from libc.stdio cimport snprintf
from libc.stdlib cimport strtod
from libc.string cimport memcpy

from ..base cimport address, bytes_of, offsets_of
from ..run cimport Run


cdef extern from "strings.h" nogil:
    int strncasecmp(const char*, const char*, size_t)


cdef enum:
    # Digits past these cannot change a double by more than its last bit.
    MOST_DIGITS = 40
    # A double holds this many digits and this power of ten exactly, so one rounding gives it.
    EXACT_DIGITS = 15
    EXACT_POWER = 22
    # No program prints more digits of a double than NumPy's savetxt does.
    PRINTED_DIGITS = 19

cdef double POWERS[EXACT_POWER + 1]
POWERS[:] = [float(10**power) for power in range(EXACT_POWER + 1)]


cdef struct Number:
    bint minus
    const uint8_t* whole  # the digits before the point, without leading zeros
    const uint8_t* fraction
    const uint8_t* exponent  # after its letter, with its sign
    int64_t whole_size, fraction_size, exponent_size


cdef inline const uint8_t* _past_digits(const uint8_t* at, const uint8_t* end) noexcept nogil:
    while at < end and c"0" <= at[0] <= c"9":
        at += 1
    return at


cdef inline const uint8_t* _past_sign(const uint8_t* at, const uint8_t* end) noexcept nogil:
    return at + (at < end and (at[0] == c"-" or at[0] == c"+"))


cdef bint _split(const uint8_t* at, const uint8_t* end, Number* number) noexcept nogil:
    """Whether the text is a finite number as C or Fortran print one."""
    number.minus = at < end and at[0] == c"-"
    number.whole = _past_sign(at, end)
    at = _past_digits(number.whole, end)
    number.whole_size = at - number.whole
    number.fraction = at + (at < end and at[0] == c".")
    at = _past_digits(number.fraction, end)
    number.fraction_size, number.exponent, number.exponent_size = at - number.fraction, end, 0
    if not number.whole_size + number.fraction_size:
        return False
    while number.whole_size and number.whole[0] == c"0":
        number.whole += 1
        number.whole_size -= 1
    if at == end:
        return True
    if at[0] | 32 != c"e" and at[0] | 32 != c"d":
        return False
    number.exponent, number.exponent_size = at + 1, end - at - 1
    at = _past_sign(at + 1, end)
    return at < end and _past_digits(at, end) == end


cdef double _value(const Number* number) noexcept nogil:
    cdef char digits[MOST_DIGITS + 24]
    cdef int64_t i, count = 0, power = 0, integer = 0
    cdef uint8_t digit
    for i in range(number.exponent_size):
        if number.exponent[i] >= c"0":
            power = min(10 * power + number.exponent[i] - c"0", 1 << 30)
    if number.exponent_size and number.exponent[0] == c"-":
        power = -power
    power -= number.fraction_size
    for i in range(number.whole_size + number.fraction_size):
        digit = number.whole[i] if i < number.whole_size else number.fraction[i - number.whole_size]
        if count == MOST_DIGITS:
            power += 1
        elif count or digit != c"0":
            digits[count] = digit
            count += 1
    if count > EXACT_DIGITS or not -EXACT_POWER <= power <= EXACT_POWER:
        snprintf(digits + count, 24, "e%lld", <long long>power)  # no point, so no locale
        return strtod(digits, NULL)
    for i in range(count):
        integer = 10 * integer + digits[i] - c"0"
    return integer * POWERS[power] if power >= 0 else integer / POWERS[-power]


cdef double _number(const uint8_t* at, const uint8_t* end) noexcept nogil:
    cdef Number number
    cdef double value = NAN
    cdef const uint8_t* word = _past_sign(at, end)
    if _split(at, end, &number):
        value = _value(&number)
    elif end - word in (3, 8) and not strncasecmp(<const char*>word, "infinity", end - word):
        value = INFINITY
    return -value if number.minus else value


def numbers(Run run, text, offsets):
    """The value of each cell, or NaN."""
    cdef int64_t i, count = len(offsets) - 1
    values = np.empty(count, np.float64)
    cdef const uint8_t* byte = bytes_of(text)
    cdef const int64_t* offset = offsets_of(offsets)
    cdef double* value = <double*>address(values, 8)
    cdef int _team = run.team(count * 4)
    for i in prange(count, nogil=True, num_threads=_team, schedule="static"):
        value[i] = _number(byte + offset[i], byte + offset[i + 1])
    return values


def respelled(text, offsets, bint negated=False):
    """(text, offsets) with each number as JSON spells it: +.5D0 is 0.5e0. Other cells stay."""
    cdef int64_t i, count = len(offsets) - 1
    new_text = np.empty(offsets[count] + 2 * count, np.uint8)
    new_offsets = np.zeros(count + 1, np.int64)
    cdef const uint8_t* byte = bytes_of(text)
    cdef const int64_t* offset = offsets_of(offsets)
    cdef uint8_t* first = bytes_of(new_text)
    cdef int64_t* start = offsets_of(new_offsets)
    with nogil:
        for i in range(count):
            start[i + 1] = (
                _respell(first + start[i], byte + offset[i], byte + offset[i + 1], negated) - first
            )
    return new_text[:start[count]], new_offsets


cdef uint8_t* _respell(
    uint8_t* to, const uint8_t* at, const uint8_t* end, bint negated
) noexcept nogil:
    cdef Number number
    cdef uint8_t letter
    cdef const uint8_t* word = _past_sign(at, end)
    if not _split(at, end, &number):
        if not negated or word == end:
            return _put(to, 0, at, end - at)
        return _put(to, 0 if number.minus else c"-", word, end - word)
    if number.minus != negated:
        to = _put(to, c"-", at, 0)
    to = _put(to, 0 if number.whole_size else c"0", number.whole, number.whole_size)
    if number.fraction_size:
        to = _put(to, c".", number.fraction, number.fraction_size)
    if number.exponent_size:
        letter = c"E" if (number.exponent - 1)[0] == c"E" else c"e"
        to = _put(to, letter, number.exponent, number.exponent_size)
    return to


cdef inline uint8_t* _put(
    uint8_t* to, uint8_t mark, const uint8_t* text, int64_t size
) noexcept nogil:
    """The mark, unless it is 0, and then the text."""
    if mark:
        to[0] = mark
        to += 1
    memcpy(to, text, size)
    return to + size


def are_printed_numbers(text, offsets):
    """Whether all cells that are not empty are numbers as a program prints them.

    Such a number has no plus sign and no leading zero. A program prints either the fewest
    decimals, or the same number of them each time. So 007 is a code, and 1.10 beside 1.9 a version.
    """
    cdef const uint8_t* byte = bytes_of(text)
    cdef const int64_t* offset = offsets_of(offsets)
    cdef const uint8_t* start
    cdef Number number
    cdef int64_t i, decimals = -1
    cdef bint padded = False, uneven = False
    for i in range(len(offsets) - 1):
        start = byte + offset[i]
        if offset[i] == offset[i + 1]:
            continue
        if not _split(start, byte + offset[i + 1], &number) or not _is_printed(start, &number):
            return False
        if number.fraction_size > 1 and number.fraction[number.fraction_size - 1] == c"0":
            padded = True
        if number.fraction_size:
            uneven |= decimals >= 0 and decimals != number.fraction_size
            decimals = number.fraction_size
    return not (padded and uneven)


cdef bint _is_printed(const uint8_t* start, const Number* number) noexcept nogil:
    cdef const uint8_t* point = number.whole + number.whole_size
    cdef int64_t zeros = 0
    while not number.whole_size and zeros < number.fraction_size and number.fraction[zeros] == c"0":
        zeros += 1
    return (
        point - (start + number.minus) == max(number.whole_size, 1)
        and start[0] != c"+"
        and (number.fraction_size > 0) == (number.fraction > point)
        and number.whole_size + number.fraction_size - zeros <= PRINTED_DIGITS
        and (not number.exponent_size or (number.exponent - 1)[0] | 32 == c"e")
    )
