r"""Parse Make rules as compilers write them: an arc runs from each target to each prerequisite.

A backslash joins lines, and keeps a blank, # or colon in a name. `$$` is a dollar. Recipes and the
rules of special targets such as .PHONY are passed over, and so are assignments. What only Make
could expand is refused. Paths are normalised, since a compiler spells a header as it found it.
Work O(bytes + arcs).
"""

import ntpath
import posixpath
import re

from cpython.bytearray cimport PyByteArray_AS_STRING
from libc.stdint cimport int32_t, int64_t, uint8_t
from libc.string cimport memchr

from .store cimport Document, Stack, Text, byte_before, bytes_from, is_blank, is_line_end, text_of

from ...support.errors import InputError

cdef frozenset SPECIAL_TARGETS = frozenset(
    b".DEFAULT .DELETE_ON_ERROR .EXPORT_ALL_VARIABLES .IGNORE .INTERMEDIATE .LOW_RESOLUTION_TIME "
    b".NOTINTERMEDIATE .NOTPARALLEL .ONESHELL .PHONY .POSIX .PRECIOUS .SECONDARY .SECONDEXPANSION "
    b".SILENT .SUFFIXES".split()
)
cdef bytes ASSIGNMENT = (
    rb"[ \t]*(?:(?:export|override|private)[ \t]+)*[\w.-]+[ \t]*(?::{1,3}|[+?!])?="
)
cdef bytes DIRECTIVE = (
    rb"(?:[-s]?include|ifn?eq|ifn?def|else|endif|define|undefine|vpath|(?:un)?export)(?:[ \t(]|$)"
)
# The old way to write a pattern rule, between the suffixes that Make knows by itself.
cdef bytes SUFFIX_RULE = rb"(?:\.(?:[acCfFlopsSy]|cc|cpp|cxx)){1,2}"


def parse(bytearray data, Document document):
    Parser(data, document).parse_rules()


cdef class Parser:
    cdef Document document
    cdef bytearray data
    cdef const uint8_t* first
    cdef const uint8_t* at
    cdef const uint8_t* end
    cdef Stack name, targets

    def __init__(self, bytearray data, Document document):
        self.data, self.document, self.name, self.targets = data, document, Stack(), Stack()
        self.first = self.at = <uint8_t*>PyByteArray_AS_STRING(data)
        self.end = self.at + len(data)

    def parse_rules(self):
        cdef bint after_rule = False
        while self.at < self.end:
            if not (after_rule and self.at[0] == c'\t') and self.skip() and not self.assigns():
                self.rule()
                after_rule = True
            while self.at < self.end and not is_line_end(self.at[0]):  # a recipe or a comment
                self.at += max(1, _continuation(self.at))
            self.at += self.at < self.end

    cdef bytes rest_of_line(self):
        cdef const uint8_t* at = self.at
        while at < self.end and not is_line_end(at[0]):
            at += 1
        return bytes_from(Text(self.at, at - self.at))

    cdef bint assigns(self) except -1:
        """Whether the text from here on sets a variable."""
        cdef const uint8_t* at = self.at
        while at < self.end and at[0] not in b"=/\r\n":
            at += 1
        if at[0] != c'=' or not (found := re.match(ASSIGNMENT, line := self.rest_of_line())):
            return False
        if re.match(rb"[^\s:=]+=\S*:(?:\s|$)", line):
            raise InputError(
                "this line may set a variable or be a rule; put ./ before the name of a file"
            )
        return found is not None

    cdef int32_t vertex(self) except -1:
        """That of the last name."""
        cdef Text name = self.text()
        cdef int64_t i
        cdef bint is_plain = name.at[name.size - 1] != c'/'
        for i in range(name.size):
            if name.at[i] in b"*?" or name.at[i] == c'%' and not (i and name.at[i - 1] == c'\\'):
                raise _needs_make("a pattern")
            if name.at[i] in b"./" and (not i or name.at[i - 1] in b"/\\"):
                is_plain &= not i and name.at[0] == c'/'
        if is_plain:
            return self.document.vertex(name)
        path = bytes_from(name)
        is_windows = memchr(name.at, c'\\', name.size) != NULL and b"/" not in path
        path = (ntpath if is_windows else posixpath).normpath(path)
        return self.document.vertex(text_of(path))

    cdef int rule(self) except -1:
        cdef const uint8_t* colon = self.find_colon()
        cdef const uint8_t* stop = colon - (byte_before(colon) == c'&')  # grouped targets
        cdef bint special = False
        self.targets.size = 0
        while self.skip() and self.at < stop:
            self.word(stop)
            if self.name.data[0] == c'.' and bytes_from(self.text()) in SPECIAL_TARGETS:
                special = True
            elif self.name.data[0] == c'.' and re.fullmatch(SUFFIX_RULE, bytes_from(self.text())):
                raise _needs_make("a pattern of suffixes")
            else:
                self.targets.push(self.vertex())
        if special and not self.targets.size:
            return 0
        if not self.targets.size:
            raise InputError("this rule has no target; put one before the colon")
        self.at = colon + 1 + (colon[1] == c':')
        if self.skip() and self.assigns():
            raise _needs_make("a variable")
        cdef int32_t target, head
        while self.skip() and self.at[0] != c';':
            if self.at[0] == c'|':  # those after it are needed too, if only to exist
                self.at += 1
                continue
            self.word(self.end)
            if _is_assignment(self.text()):
                raise _needs_make("a variable")
            if byte_before(self.at) == c':' and byte_before(self.at - 1) != c'\\':
                if b"%" in self.rest_of_line() or b"%" in bytes_from(self.text()):
                    raise _needs_make("a pattern")
                raise InputError("this rule has a second colon; start each rule on a new line")
            if self.name.size == 5 and bytes_from(self.text()) == b".WAIT":
                continue
            head = self.vertex()
            self.document.charge(self.targets.count())
            for target in self.targets.ints()[:self.targets.count()]:
                self.document.arc(target, head)
        return 0

    cdef const uint8_t* find_colon(self) except NULL:
        """The first one before a blank, since names such as C:/src hold others, or else the first
        that follows no drive letter."""
        cdef const uint8_t* at = self.at
        cdef const uint8_t* start = at  # of the current name
        cdef const uint8_t* first = NULL
        while at < self.end and not is_line_end(at[0]) and at[0] != c'#':
            if at[0] == c'\\' and (at[1] == c':' or at[1] == c'#' or is_blank(at[1])):
                at += max(2, _continuation(at))
                continue
            if at[0] == c':':
                if at[1] == c':' and _ends_name(at + 2) or _ends_name(at + 1):
                    first = at
                    break
                if first == NULL and not (at - start == 1 and at[1] in b"/\\"):
                    first = at
            elif is_blank(at[0]):
                start = at + 1
            elif at[0] == c'=' and at > self.at and (
                is_blank(at[1]) or byte_before(at) in b" \t:+?"
            ):
                raise _needs_make("a variable")
            at += 1
        if first == NULL:
            if re.match(DIRECTIVE, self.rest_of_line()):
                raise _needs_make("a directive")
            if b"$" in self.rest_of_line():
                raise _needs_make("a variable")
            raise InputError(
                "this line is no `target: prerequisites` rule; if it goes on from the line above, "
                "end that with a backslash"
            )
        if first == self.at:
            raise InputError("this rule has no target; put one before the colon")
        return first

    cdef bint skip(self) except -1:
        """Pass over blanks and joined line ends, and tell whether the line has more names."""
        while self.at[0] == c' ' or self.at[0] == c'\t' or _continuation(self.at):
            self.document.position = self.at - self.first
            if self.at[0] == c'\\' and self.at + _continuation(self.at) == self.end:
                raise InputError("the text ends within this rule; get a complete copy")
            self.at += max(1, _continuation(self.at))
        if self.at == self.end:
            return False
        self.document.position = self.at - self.first
        if not self.at[0]:
            raise InputError("this line has a NUL byte; get an undamaged copy")
        return not is_line_end(self.at[0]) and self.at[0] != c'#'

    cdef int word(self, const uint8_t* stop) except -1:
        """Spell the next name in `name`. It is never empty."""
        cdef const uint8_t* at = self.at
        cdef const uint8_t* start
        cdef int64_t slashes
        self.name.size = 0
        while at < stop and (at == self.at or not _ends_name(at)):
            start = at
            at += 1
            if start[0] == c'\\':
                while at[0] == c'\\' and not _continuation(at):
                    at += 1
                slashes = at - start
                if at[0] in b" \t#:":  # each two stand for one, and an odd one escapes
                    self.name.append(start, slashes // 2)
                    start, at = at, at + slashes % 2
            elif start[0] == c'$':
                if at[0] != c'$':
                    raise _needs_make("a variable")
                start, at = at, at + 1
            else:
                while at < stop and at[0] > c'$' and at[0] not in b"\\;|":
                    at += 1
            self.name.append(start, at - start)
        self.at = at
        return 0

    cdef inline Text text(self) noexcept:
        return Text(self.name.data, self.name.size)


cdef inline int _continuation(const uint8_t* at) noexcept nogil:
    """The bytes of a backslash and the line end after it, or 0."""
    if at[0] != c'\\':
        return 0
    if is_line_end(at[1]):
        return 2 + (at[1] == c'\r' and at[2] == c'\n')
    return not at[1]


cdef inline bint _ends_name(const uint8_t* at) noexcept nogil:
    return not at[0] or at[0] in b" \t\r\n#;|" or _continuation(at)


cdef inline bint _is_assignment(Text word) noexcept nogil:
    return word.at[word.size - 1] == c'=' and (
        word.size == 1 or word.size == 2 and word.at[0] in b":+?!"
    )


cdef object _needs_make(str what):
    return InputError(
        f"this line has {what}, which only Make can expand; give plain rules, as `gcc -MM` writes"
    )
