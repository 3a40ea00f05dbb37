"""Cut DOT into tokens, by the rules of https://graphviz.org/doc/info/lang.html.

`token` is the current one, and `text` its spelling or an id's value. That stays valid for one more
token, so a parser can look past an id. The NUL that ends every bytearray stops each loop.
"""

import re

from cpython.bytearray cimport PyByteArray_AS_STRING
from libc.stdint cimport int64_t, uint8_t
from libc.string cimport memchr

from .store cimport (
    MAX_TOKEN, Document, Stack, Text, byte_before, bytes_from, is_blank, is_digit, is_line_end,
    is_word, too_long,
)

from ...support.errors import InputError, shown

# What `put_dot` of csrc/markup.c writes: a control byte is its picture, and any other its number.
cdef bytes _ESCAPE = rb"\\([\\n])|&#(\d{1,4});"
cdef int _CONTROL_PICTURES = 0x2400


cdef class Lexer:
    def __init__(self, bytearray data, Document document):
        self.data, self.document, self.spelled, self.spare = data, document, Stack(), Stack()
        self.first = self.at = <uint8_t*>PyByteArray_AS_STRING(data)
        self.end = self.at + len(data)

    cdef int advance(self) except -1:
        self._skip()
        cdef const uint8_t* start = self.at
        cdef const uint8_t* at = start + 1
        if start == self.end:
            self.token = END
            return 0
        self.document.position = start - self.first
        if _is_letter(start[0]):
            while _is_letter(at[0]) or is_digit(at[0]):
                at += 1
            self.token = _keyword(Text(start, at - start))
        elif start[0] == c'"' or start[0] == c'<':
            return self._strings()
        elif start[0] == c'-' and (at[0] == c'>' or at[0] == c'-'):
            self.token = ARROW if at[0] == c'>' else DASHES
            at += 1
        elif _starts_number(start + (start[0] == c'-')):
            return self._number()
        else:
            self.token = start[0]
        self.text, self.at = Text(start, at - start), at
        return 0

    cdef int _skip(self) except -1:
        """Pass over blanks and comments."""
        cdef const uint8_t* at = self.at
        while True:
            if is_blank(at[0]):
                at += 1
            elif at[0] == c'#' or (at[0] == c'/' and at[1] == c'/'):
                self.has_comments = True
                while at < self.end and not is_line_end(at[0]):
                    at += 1
            elif at[0] == c'/' and at[1] == c'*':
                self.has_comments, self.document.position = True, at - self.first
                at += 2
                while at < self.end and not (at[0] == c'*' and at[1] == c'/'):
                    at += 1
                if at == self.end:
                    raise InputError("this comment never ends; close it, or get a complete copy")
                at += 2
            elif at[0] == 0xEF and at[1] == 0xBB and at[2] == 0xBF:  # a byte-order mark
                at += 3
            else:
                self.at = at
                return 0

    cdef int _number(self) except -1:
        cdef const uint8_t* start = self.at
        cdef const uint8_t* at = start + (start[0] == c'-')
        while is_digit(at[0]):
            at += 1
        at += at[0] == c'.'
        while is_digit(at[0]):
            at += 1
        self.token, self.text, self.at = ID, Text(start, at - start), at
        cdef bint after_word = start > self.first and _is_letter(byte_before(start))
        if _is_letter(at[0]) or at[0] == c'.' or (after_word and start[0] == c'-'):
            raise InputError(
                f"DOT would cut the number {shown(bytes_from(self.text))} off the text beside it; "
                "put the name in quotes, or a blank between two names"
            )
        return 0

    cdef int _strings(self) except -1:
        """One string, or several that + joins."""
        self.spelled, self.spare = self.spare, self.spelled
        self.spelled.size = 0
        cdef int64_t position = self.document.position
        while True:
            if self.at[0] == c'"':
                self._quoted()
            elif self.at[0] == c'<':
                self._html()
            else:
                raise InputError("a + must stand between strings in quotes; quote both sides")
            self._skip()
            if self.at[0] != c'+':
                break
            self.at += 1
            self._skip()
        self.document.position = position
        if self.unescapes:
            self._unescape()
        self.token, self.text = ID, Text(self.spelled.data, self.spelled.size)
        return 0

    cdef int _quoted(self) except -1:
        """A backslash goes only before a quote or a line end. Two backslashes both stay."""
        cdef const uint8_t* at = self.at + 1
        cdef const uint8_t* piece = at
        while at[0] != c'"':
            if at[0] == c'\\' and (at[1] == c'"' or is_line_end(at[1])):
                self.spelled.append(piece, at - piece)
                piece = at + (1 if at[1] == c'"' else 2 + (at[1] == c'\r' and at[2] == c'\n'))
                at = max(piece, at + 2)
            elif at[0]:
                at += 1 + (at[0] == c'\\' and at[1] == c'\\')
            else:
                raise InputError("this string never ends; close its quote, or get a complete copy")
        if self.spelled.size + (at - piece) > MAX_TOKEN:
            raise too_long("this string")
        self.spelled.append(piece, at - piece)
        self.at = at + 1
        return 0

    cdef int _html(self) except -1:
        cdef const uint8_t* at = self.at + 1
        cdef int64_t depth = 1
        self.has_html = True
        while depth:
            if not at[0]:
                raise InputError("this <...> never ends; close it, or get a complete copy")
            depth += (at[0] == c'<') - (at[0] == c'>')
            at += 1
        if self.spelled.size + (at - self.at) > MAX_TOKEN:
            raise too_long("this string")
        self.spelled.append(self.at + 1, at - self.at - 2)
        self.at = at
        return 0

    cdef int _unescape(self) except -1:
        cdef Stack text = self.spelled
        if memchr(text.data, c'\\', text.size) or memchr(text.data, c'&', text.size):
            plain = re.sub(_ESCAPE, _unescaped, bytes_from(Text(text.data, text.size)))
            text.size = 0
            text.append(plain, len(plain))
        return 0


def _unescaped(match):
    if match[1]:
        return b"\n" if match[1] == b"n" else b"\\"
    code = int(match[2])
    if _CONTROL_PICTURES <= code < _CONTROL_PICTURES + 32:
        code -= _CONTROL_PICTURES
    return bytes([code]) if code < 256 else match[0]


cdef inline bint _is_letter(uint8_t byte) noexcept nogil:
    return c'a' <= byte | 0x20 <= c'z' or byte == c'_' or byte >= 0x80


cdef inline bint _starts_number(const uint8_t* at) noexcept nogil:
    return is_digit(at[0]) or (at[0] == c'.' and is_digit(at[1]))


cdef inline int _keyword(Text word) noexcept nogil:
    if word.size == 4:
        return NODE if is_word(word, "node") else EDGE if is_word(word, "edge") else ID
    if is_word(word, "graph"):
        return GRAPH
    if is_word(word, "strict"):
        return STRICT
    if is_word(word, "digraph"):
        return DIGRAPH
    return SUBGRAPH if is_word(word, "subgraph") else ID
