"""`--labels`: name the vertices of a document by one of their attributes. Work O(bytes).

A vertex without the attribute keeps its id. Where several would get the same name, each that has
the attribute becomes `name (id)`, so that no two vertices ever merge.
"""

from libc.stdint cimport int32_t, int64_t

from .store cimport (
    MAX_LABEL, Attribute, Document, Interner, Stack, Text, bytes_from, is_digit, text_of,
)

from ...support.errors import InputError, shown

cdef enum:
    NONE = -1


def are_distinct_integers(Document document, Attribute attribute):
    """Whether each vertex has a value of its own that is an integer."""
    cdef Stack values = _values(document, attribute, None)
    cdef int32_t value
    if attribute.values.count != document.labels.count:
        return False
    for value in values.ints()[:values.count()]:
        if value == NONE or not _is_integer(attribute.values.text_of(value)):
            return False
    return True


def rename(Document document, Attribute attribute, bytes null):
    """Returns the labels that the vertices got, for each name that several share."""
    cdef Stack values = _values(document, attribute, null), words = Stack(), uses = Stack()
    cdef Interner ids = document.labels, taken = Interner(), labels = Interner()
    cdef int32_t vertex, value, word, known
    cdef Text name
    for vertex in range(ids.count):
        value = values.ints()[vertex]
        name = ids.text_of(vertex) if value == NONE else attribute.values.text_of(value)
        word = taken.id(name)
        words.push(word)
        uses.pad(word + 1, 0)
        uses.ints()[word] += 1

    shared = {}
    for vertex in range(ids.count):
        word = words.ints()[vertex]
        name = taken.text_of(word)
        if uses.ints()[word] > 1:
            label = bytes_from(name)
            namesakes = shared.setdefault(label, [])
            known = taken.count
            while values.ints()[vertex] != NONE and taken.count == known:  # until it is new
                label += b" (" + ids.spelling(vertex) + b")"
                taken.id(text_of(label))
            namesakes.append(label)
            name = text_of(label)
        if name.size > MAX_LABEL:
            raise InputError(
                f"a value of {attribute.name!r} is longer than {MAX_LABEL >> 10} KiB, which is the "
                "limit of a label; name the vertices by another attribute"
            )
        labels.id(name)
    document.labels = labels
    return shared


cdef Stack _values(Document document, Attribute attribute, bytes null):
    """Which of the attribute's texts each vertex has in the end."""
    cdef Stack values = Stack()
    cdef int64_t entry
    cdef int32_t vertex, value, earlier
    values.pad(document.labels.count, NONE)
    for entry in range(attribute.rows.count()):
        vertex, value = attribute.rows.ints()[entry], attribute.choices.ints()[entry] >> 1
        if value != NONE and (
            not attribute.values.text_of(value).size
            or null and attribute.values.spelling(value) == null
        ):
            value = NONE
        earlier = values.ints()[vertex]
        if earlier != NONE and earlier != value and vertex in document.repeated:
            raise InputError(
                f"the id {shown(document.labels.spelling(vertex))} is given twice, with different "
                f"values of {attribute.name!r}; give each vertex an id of its own"
            )
        values.ints()[vertex] = value
    return values


cdef bint _is_integer(Text text) noexcept:
    cdef int64_t i, first = text.at[0] == c'-'
    for i in range(first, text.size):
        if not is_digit(text.at[i]):
            return False
    return text.size > first
