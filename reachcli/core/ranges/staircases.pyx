"""Cut rectangles anew, so that few of them cross any one row or column.

Along a heavy path of donors, the ranges of tails all start at one position. Where their ranges of
heads touch, they stand like the bars of a histogram. On a path of k vertices that is a staircase,
whose first tail lies in all k bars: a query would pay for a row at each step, as recursion does.

So take a slab off the bottom of the histogram, as high as its lowest bar, and go on with each half
of what is left. Every slab uses up a bar, so there are no more rectangles than before, and in a
staircase each row and each column crosses O(log k) of them.

    #            a
    ##           bb
    ###    ->    bbc
    ####         dddd

Halves part at the roundest of the stored numbers, as in a binary trie. That does not depend on
how many bars there are, so a new bar changes only the slabs around it.

Work O(k log k), serial.
"""

from libc.stdint cimport int64_t, uint64_t

from ..buffers import empty

from ..base cimport ids_of, leading_zeros, offsets_of, vertex_t
from ..run cimport POLL_STEPS, Run

cdef enum:
    # A piece leaves three behind, and each of those has one bit less to part by.
    MOST_PIECES = 3 * 64 + 1


cdef struct Rectangles:
    vertex_t* tail_low
    vertex_t* tail_high
    vertex_t* head_low
    vertex_t* head_high


cdef struct Piece:
    int64_t first, last  # bars
    vertex_t floor  # the first tail that no slab has taken


cdef Rectangles _rectangles(columns) except *:
    tail_lows, tail_highs, head_lows, head_highs = columns
    return Rectangles(ids_of(tail_lows), ids_of(tail_highs), ids_of(head_lows), ids_of(head_highs))


def balanced(Run run, columns, numbers):
    """The same area in other rectangles, as columns (tail low, tail high, head low, head high).

    Those that are given ascend by tail low, then by head low. `numbers` ascends, and has the
    stored number of each position of a head.
    """
    cdef int64_t count = len(columns[0]), first = 0, last, made = 0
    result = [empty(count, "int32") for _ in range(4)]
    cdef Rectangles bars = _rectangles(columns), slabs = _rectangles(result)
    cdef const int64_t* number = offsets_of(numbers)
    with nogil:
        for last in range(1, count + 1):
            if (
                last == count
                or bars.tail_low[last] != bars.tail_low[first]
                or bars.head_low[last] != bars.head_high[last - 1] + 1
            ):
                made = _slice(bars, Piece(first, last, bars.tail_low[first]), number, slabs, made)
                first = last
            if last % POLL_STEPS == 0:
                run.poll()
    return [column[:made] for column in result]


cdef int64_t _slice(
    Rectangles bars, Piece piece, const int64_t* number, Rectangles slabs, int64_t made
) noexcept nogil:
    """Add the slabs of one histogram to the `made` so far, and return how many there are then."""
    cdef Piece[MOST_PIECES] pieces
    cdef int64_t i, lowest, middle, waiting = 1
    cdef vertex_t top
    pieces[0] = piece
    while waiting:
        waiting -= 1
        piece = pieces[waiting]
        if piece.first == piece.last:
            continue
        lowest = piece.first
        for i in range(piece.first + 1, piece.last):
            if bars.tail_high[i] < bars.tail_high[lowest]:
                lowest = i
        top = bars.tail_high[lowest]
        if top >= piece.floor:
            slabs.tail_low[made], slabs.tail_high[made] = piece.floor, top
            slabs.head_low[made] = bars.head_low[piece.first]
            slabs.head_high[made] = bars.head_high[piece.last - 1]
            made += 1
        if piece.last - piece.first > 1:
            middle = _middle(bars, piece, number)
            pieces[waiting] = Piece(piece.first, min(lowest, middle), top + 1)
            if lowest < middle:
                pieces[waiting + 1] = Piece(lowest + 1, middle, top + 1)
            else:
                pieces[waiting + 1] = Piece(middle, lowest, top + 1)
            pieces[waiting + 2] = Piece(max(lowest + 1, middle), piece.last, top + 1)
            waiting += 3
    return made


cdef inline int64_t _middle(Rectangles bars, Piece piece, const int64_t* number) noexcept nogil:
    """The first bar whose number differs from the first bar's in the highest bit that any does."""
    cdef uint64_t start = number[bars.head_low[piece.first]]
    cdef int bit = 63 - leading_zeros(start ^ <uint64_t>number[bars.head_low[piece.last - 1]])
    cdef int64_t middle = piece.first + 1
    while not (start ^ <uint64_t>number[bars.head_low[middle]]) >> bit:
        middle += 1
    return middle
