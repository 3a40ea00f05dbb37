"""Parse DOT by Graphviz's grammar, and give it Graphviz's meaning.

A statement is operands between edge operators, and then attributes. An operand is a list of nodes
or a subgraph. Only subgraphs nest, so a stack of open scopes stands in for recursion: a statement
leaves its operands on a shared stack while one of them is parsed.

Each node that a subgraph names goes on one log. A subgraph's body is then a span of that log, and
a subgraph that is opened again is a chain of spans. Work O(bytes + arcs), or else refused.
"""

import re

from libc.stdint cimport INT32_MAX, int32_t, int64_t
from libc.stdlib cimport qsort
from libc.string cimport memchr

from .dot_lexer cimport (
    ARROW, DASHES, DIGRAPH, EDGE, END, GRAPH, ID, NODE, STRICT, SUBGRAPH, Lexer,
)
from .store cimport (
    MAX_DEPTH, Attribute, Attributes, Document, Interner, Stack, Text, bytes_from, text_of,
    too_deep,
)

from ...support.errors import InputError, shown

# The attribute of a graph by which formats/dot.py says that it has escaped the ids.
cdef bytes ESCAPED = b"reach_escapes"
# The label of the node whose id is empty, which is how automata mark their start.
cdef bytes NAMELESS = b'""'
# Bazel draws the targets that have the same neighbours as one node, with a line for each.
cdef bytes BAZEL_TARGET = rb"(?:@[^/]*)?//.+"
cdef bytes BAZEL_CUT = rb"\.\.\.and \d+ more items"
cdef bytes CMAKE_LEGEND = rb'\s*\{[^{}]*\blegendNode0\b[^{}]*\}'

cdef enum:
    NONE = -1
    # An operand is a vertex and one of the first two, or a subgraph's number and the third.
    FIRST_IN_LIST = 0
    LATER_IN_LIST = 1
    GROUP = 2


cdef struct Operand:
    int32_t kind, number


cdef struct Setting:
    int32_t of_arcs, index, value


cdef struct Body:
    int32_t first, last  # in the log
    int32_t first_default, last_default  # what this body itself set, in `settled`
    int32_t before  # the same subgraph's earlier body


cdef struct Scope:
    int32_t subgraph
    int64_t log, operands, undo  # the heights of those stacks when it was opened


def parse(bytearray data, Document document):
    """The document's layout gets `name`, `strict`, `charset` and `escaped`, where they apply."""
    Parser(data, document).parse_graphs()


cdef class Parser:
    cdef Lexer lexer
    cdef Document document
    cdef bint directed, strict
    cdef int depth
    cdef Scope scopes[MAX_DEPTH + 1]
    cdef Stack operands, settings, key  # of the statements under way
    cdef Stack log, bodies, last_bodies  # the last body of each subgraph
    cdef Interner subgraph_names
    cdef Stack named_subgraphs
    cdef Stack arc_defaults, vertex_defaults  # the value in force for each kept attribute
    cdef Stack undo, settled  # the defaults that open scopes replaced; those that bodies left
    cdef Interner arc_names  # in a strict graph or under a key, an arc may be named again
    cdef Stack named_arcs
    cdef Stack tails, heads, name
    cdef bytes graph_name
    cdef int32_t label_index  # of the vertices' attribute `label`, once a value has an escape

    def __init__(self, bytearray data, Document document):
        self.lexer, self.document = Lexer(data, document), document
        self.operands, self.settings, self.key = Stack(), Stack(), Stack()
        self.log, self.bodies, self.last_bodies = Stack(), Stack(), Stack()
        self.subgraph_names, self.named_subgraphs = Interner(), Stack()
        self.arc_defaults, self.vertex_defaults = Stack(), Stack()
        self.undo, self.settled = Stack(), Stack()
        self.arc_names, self.named_arcs = Interner(), Stack()
        self.tails, self.heads, self.name = Stack(), Stack(), Stack()

    def parse_graphs(self):
        self.lexer.advance()
        while self.document.begin_graph():
            self.graph()
            if self.lexer.token == END:
                break
            if self.lexer.token not in (STRICT, DIGRAPH, GRAPH):
                raise self.unexpected("`digraph` or `graph`")
        if self.lexer.has_comments:
            self.document.passed_over.add("comments")
        if self.lexer.has_html:
            self.document.passed_over.add("HTML strings")

    cdef int graph(self) except -1:
        self.strict = self.accept(STRICT)
        self.directed = self.lexer.token == DIGRAPH
        self.expect(DIGRAPH if self.directed else GRAPH, "`digraph` or `graph`")
        self.graph_name = bytes_from(self.lexer.text) if self.lexer.token == ID else b""
        self.accept(ID)
        self.document.layout["name"] = self.graph_name.decode("utf-8", "surrogateescape")
        self.document.layout["strict"] = "strict" if self.strict else ""
        self.lexer.unescapes, self.label_index = False, NONE
        self.expect(c'{', "{")
        self.scopes[0] = Scope(self.new_subgraph(), 0, 0, 0)
        while self.depth or self.lexer.token != c'}':
            if self.lexer.token == c'}':
                self.close_subgraph()
                self.go_on()
            else:
                self.statement()
        self.restore_defaults(0)
        self.lexer.advance()
        return self.accept(c';')

    cdef int statement(self) except -1:
        """Parse it, or as much as comes before a subgraph's body."""
        cdef int token = self.lexer.token
        cdef Text name = self.lexer.text
        if token == c'{' or token == SUBGRAPH:
            return self.open_subgraph()
        if token == GRAPH or token == NODE or token == EDGE:
            self.lexer.advance()
            if self.lexer.token != c'[':
                raise self.unexpected(f"[ after the keyword {shown(bytes_from(name))}")
            self.attributes(token)
            self.set_defaults(<Setting*>self.settings.data, self.settings.size // sizeof(Setting))
            return self.accept(c';')
        self.expect(ID, "a statement or }")
        if self.accept(c'='):
            self.graph_attribute(bytes_from(name))
            return self.accept(c';')
        self.nodes(name)
        return self.go_on()

    cdef int go_on(self) except -1:
        """The rest of a statement after an operand, or as much as comes before a body."""
        cdef Text name
        while self.lexer.token == ARROW or self.lexer.token == DASHES:
            if (self.lexer.token == ARROW) != self.directed:
                raise InputError("arcs are -> in a digraph, and -- in a graph; use the other here")
            self.lexer.advance()
            if self.lexer.token == c'{' or self.lexer.token == SUBGRAPH:
                return self.open_subgraph()
            name = self.lexer.text
            self.expect(ID, "the head of an arc")
            self.nodes(name)

        cdef int64_t bottom = self.scopes[self.depth].operands
        cdef const Operand* first = <Operand*>(self.operands.data + bottom)
        cdef const Operand* end = <Operand*>(self.operands.data + self.operands.size)
        cdef const Operand* second = _next_operand(first, end)
        self.attributes(NODE if second == end else EDGE)
        if second == end and first.kind != GROUP:
            while first < end:
                self.apply(self.document.of_vertices, first.number)
                first += 1
        while second < end:
            self.join(first, second, _next_operand(second, end))
            first, second = second, _next_operand(second, end)
        self.operands.size = bottom
        return self.accept(c';')

    cdef int nodes(self, Text name) except -1:
        """A list of nodes, of which the first name has been passed. Ports do not count."""
        cdef int32_t kind = FIRST_IN_LIST
        while True:
            if not name.size:
                self.document.passed_over.add("node without a name")
                self.node(text_of(NAMELESS), kind)
            elif name.at[0] in b"/@" and self.has_escape(name):
                for target in _bazel_targets(bytes_from(name), self.document):
                    self.node(text_of(target), kind)
                    kind = LATER_IN_LIST
            else:
                self.node(name, kind)
            if self.accept(c':'):
                self.document.passed_over.add("ports")
                self.expect(ID, "a port")
                if self.accept(c':'):
                    self.expect(ID, "a compass point")
            if not self.accept(c','):
                return 0
            name, kind = self.lexer.text, LATER_IN_LIST
            self.expect(ID, "a node after the comma")

    cdef inline int node(self, Text name, int32_t kind) except -1:
        cdef int32_t known = self.document.labels.count, vertex = self.document.vertex(name)
        if vertex == known:
            self.apply_defaults(self.document.of_vertices, self.vertex_defaults, vertex)
        (<Operand*>self.operands.claim(sizeof(Operand)))[0] = Operand(kind, vertex)
        return self.log.push(vertex) if self.depth else 0

    # Attributes

    cdef int attributes(self, int owner) except -1:
        """Parse any lists of them. Those that are kept go in `settings`, and an arc's in `key`."""
        self.settings.size = self.key.size = 0
        cdef Attributes table
        cdef Text name
        cdef int32_t index
        cdef bint is_key
        while self.accept(c'['):
            table = self.document.of_arcs if owner == EDGE else self.document.of_vertices
            while not self.accept(c']'):
                name = self.lexer.text
                self.expect(ID, "an attribute or ]")
                is_key = owner == EDGE and name.size == 3 and bytes_from(name) == b"key"
                index = table.index(name) if owner == NODE or owner == EDGE and table.active else -1
                spelled = bytes_from(name) if owner == GRAPH or index >= 0 else None
                self.expect(c'=', "= and a value")
                if owner == GRAPH:
                    self.graph_attribute(spelled)
                else:
                    name = self.lexer.text
                    self.expect(ID, "a value")
                    if index >= 0:
                        if owner == NODE and spelled == b"label" and self.has_escape(name):
                            self.label_index = index
                        self.keep(self.settings, owner == EDGE, index, table.value(index, name))
                    if is_key:
                        self.key.size = 0
                        self.key.push(0)  # an empty key is one too
                        self.key.append(name.at, name.size)
                if not self.accept(c','):
                    self.accept(c';')
        return 0

    cdef int graph_attribute(self, bytes name) except -1:
        value = bytes_from(self.lexer.text) if self.lexer.token == ID and not self.depth else None
        if name == ESCAPED and value is not None:
            self.lexer.unescapes = value == b"true"
            self.document.layout["escaped"] = "true"
        elif name == b"charset" and value is not None:
            self.document.layout["charset"] = value.decode("latin-1").lower()
        else:
            self.document.passed_over.add("attributes of the graph")
        return self.expect(ID, "a value")

    cdef inline bint has_escape(self, Text text) noexcept:
        return not self.lexer.unescapes and memchr(text.at, c'\\', text.size) != NULL

    cdef int keep(self, Stack stack, bint of_arcs, int32_t index, int32_t value) except -1:
        (<Setting*>stack.claim(sizeof(Setting)))[0] = Setting(of_arcs, index, value)
        return 0

    cdef int32_t* default(self, const Setting* setting) except NULL:
        cdef Stack defaults = self.arc_defaults if setting.of_arcs else self.vertex_defaults
        defaults.pad(setting.index + 1, NONE)
        return defaults.ints() + setting.index

    cdef int set_defaults(self, const Setting* settings, int64_t count) except -1:
        cdef const Setting* setting
        for setting in settings[:count]:
            self.keep(self.undo, setting.of_arcs, setting.index, self.default(setting)[0])
            self.default(setting)[0] = setting.value
        return 0

    cdef int restore_defaults(self, int64_t height) except -1:
        """Undo what a scope set, and move it to `settled`, the newest first."""
        cdef Setting* old
        while self.undo.size > height:
            self.undo.size -= sizeof(Setting)
            old = <Setting*>(self.undo.data + self.undo.size)
            self.keep(self.settled, old.of_arcs, old.index, self.default(old)[0])
            self.default(old)[0] = old.value
        return 0

    cdef int apply_defaults(self, Attributes table, Stack defaults, int64_t row) except -1:
        cdef int32_t index
        for index in range(defaults.count()):
            if defaults.ints()[index] != NONE:
                self.put(table, index, row, defaults.ints()[index])
        return 0

    cdef int apply(self, Attributes table, int64_t row) except -1:
        cdef const Setting* setting
        for setting in (<Setting*>self.settings.data)[:self.settings.size // sizeof(Setting)]:
            self.put(table, setting.index, row, setting.value)
        return 0

    cdef int put(self, Attributes table, int32_t index, int64_t row, int32_t value) except -1:
        r"""In a node's label, \N stands for its name and \G for the graph's."""
        if index == self.label_index and value != NONE and table is self.document.of_vertices:
            label = (<Attribute>table.kept[index]).values.spelling(value // 2)
            if b"\\N" in label or b"\\G" in label:
                label = _expanded(label, self.document.labels.spelling(row), self.graph_name)
                value = table.value(index, text_of(label))
        return table.put(index, row, value)

    # Subgraphs

    cdef int32_t new_subgraph(self) except -1:
        self.last_bodies.push(NONE)
        return self.last_bodies.count() - 1

    cdef int open_subgraph(self) except -1:
        """A name means the same subgraph only within the same parent."""
        if self.depth == MAX_DEPTH:
            raise too_deep("subgraphs")
        cdef int32_t subgraph, id
        if self.accept(SUBGRAPH) and self.lexer.token == ID:
            self.document.passed_over.add("subgraphs")
            if bytes_from(self.lexer.text) == b"clusterLegend" and self.skip_legend():
                return 0
            self.name.size = 0
            self.name.push(self.scopes[self.depth].subgraph)
            self.name.append(self.lexer.text.at, self.lexer.text.size)
            id = self.subgraph_names.id(Text(self.name.data, self.name.size))
            if id == self.named_subgraphs.count():
                self.named_subgraphs.push(self.new_subgraph())
            subgraph = self.named_subgraphs.ints()[id]
            self.lexer.advance()
        else:
            subgraph = self.new_subgraph()
        self.expect(c'{', "{")
        self.depth += 1
        self.scopes[self.depth] = Scope(
            subgraph, self.log.count(), self.operands.size, self.undo.size
        )
        cdef int32_t i, last = self.last_bodies.ints()[subgraph]
        cdef Body body
        if last != NONE:  # its own defaults hold again
            body = (<Body*>self.bodies.data)[last]
            self.document.charge(body.last_default - body.first_default)
            for i in range(body.last_default - 1, body.first_default - 1, -1):
                self.set_defaults(<Setting*>self.settled.data + i, 1)
        return 0

    cdef bint skip_legend(self) except -1:
        """CMake explains its shapes with a little graph, which is no part of the project's."""
        cdef int64_t start = self.lexer.at - self.lexer.first
        if self.operands.size or not re.compile(CMAKE_LEGEND).match(self.lexer.data, start):
            return False
        while self.lexer.token != c'}' and self.lexer.token != END:
            self.lexer.advance()
        self.expect(c'}', "}")
        self.accept(c';')
        return True

    cdef int close_subgraph(self) except -1:
        cdef Scope scope = self.scopes[self.depth]
        cdef int64_t first_default = self.settled.size // sizeof(Setting)
        self.restore_defaults(scope.undo)
        if max(self.log.count(), self.settled.count(), self.bodies.count()) > INT32_MAX // 2:
            raise InputError("the subgraphs are too large; give the arcs as an edge list")
        cdef int32_t* last = self.last_bodies.ints() + scope.subgraph
        (<Body*>self.bodies.claim(sizeof(Body)))[0] = Body(
            scope.log, self.log.count(),
            first_default, self.settled.size // sizeof(Setting), last[0],
        )
        last[0] = self.bodies.size // sizeof(Body) - 1
        self.depth -= 1
        (<Operand*>self.operands.claim(sizeof(Operand)))[0] = Operand(GROUP, scope.subgraph)
        return self.lexer.advance()

    cdef int members(self, const Operand* first, const Operand* end, Stack found) except -1:
        """The vertices of an operand. Those of a subgraph come once each, the oldest first."""
        found.size = 0
        if first.kind != GROUP:
            while first < end:
                found.push(first.number)
                first += 1
            return 0
        cdef const Body* body
        cdef int32_t number = self.last_bodies.ints()[first.number]
        while number != NONE:
            body = <Body*>self.bodies.data + number
            self.document.charge(1 + body.last - body.first)
            found.append(self.log.data + 4 * <int64_t>body.first, 4LL * (body.last - body.first))
            number = body.before
        cdef int32_t* vertices = found.ints()
        cdef int64_t i, count = 0
        qsort(vertices, found.count(), 4, _compare)
        for i in range(found.count()):
            if not count or vertices[i] != vertices[count - 1]:
                vertices[count] = vertices[i]
                count += 1
        found.size = 4 * count
        return 0

    # Arcs

    cdef int join(self, const Operand* first, const Operand* second, const Operand* end) except -1:
        if end - first == 2 and first.kind != GROUP and second.kind != GROUP:
            return self.arc(first.number, second.number)
        self.members(first, second, self.tails)
        self.members(second, end, self.heads)
        self.document.charge(self.tails.count() * self.heads.count())
        cdef int32_t tail, head
        for tail in self.tails.ints()[:self.tails.count()]:
            for head in self.heads.ints()[:self.heads.count()]:
                self.arc(tail, head)
        return 0

    cdef int arc(self, int32_t tail, int32_t head) except -1:
        cdef int64_t row = self.document.tails.count()
        cdef int32_t id
        if self.strict or self.key.size:
            self.name.size = 0
            self.name.push(self.scopes[0].subgraph)
            self.name.push(tail if self.directed else min(tail, head))
            self.name.push(head if self.directed else max(tail, head))
            self.name.append(self.key.data, 0 if self.strict else self.key.size)
            id = self.arc_names.id(Text(self.name.data, self.name.size))
            if id < self.named_arcs.count():
                return self.apply(self.document.of_arcs, self.named_arcs.ints()[id])
            self.named_arcs.push(row)
        self.document.arc(tail, head)
        if not self.directed:
            self.document.undirected.push(row)
        self.apply_defaults(self.document.of_arcs, self.arc_defaults, row)
        return self.apply(self.document.of_arcs, row)

    # Tokens

    cdef inline bint accept(self, int token) except -1:
        if self.lexer.token != token:
            return False
        self.lexer.advance()
        return True

    cdef inline int expect(self, int token, str what) except -1:
        if not self.accept(token):
            raise self.unexpected(what)
        return 0

    cdef object unexpected(self, str what):
        if self.lexer.token == END:
            return InputError(f"the DOT text ends where {what} should follow; get a complete copy")
        return InputError(
            f"DOT needs {what} here, not {shown(bytes_from(self.lexer.text))}; correct the line "
            "(a name needs quotes if it is a keyword, or more than letters, digits and _)"
        )


cdef list _bazel_targets(bytes name, Document document):
    """The targets that a node stands for, or just its name if it is no such node."""
    lines = name.split(b"\\n")
    is_cut = re.fullmatch(BAZEL_CUT, lines[len(lines) - 1]) is not None
    for line in lines[:len(lines) - is_cut]:
        if not re.fullmatch(BAZEL_TARGET, line):
            return [name]
    if is_cut:
        raise InputError(
            "Bazel has left targets out of this node; run `bazel query` with --nograph:factored"
        )
    if len(lines) > 1:
        document.passed_over.add("factored nodes")
    return lines


def _expanded(bytes label, bytes node, bytes graph):
    meanings = {b"\\N": node, b"\\G": graph}
    return re.sub(rb"\\.", lambda escape: meanings.get(escape[0], escape[0]), label)


cdef inline const Operand* _next_operand(const Operand* at, const Operand* end) noexcept nogil:
    at += 1
    while at < end and at.kind == LATER_IN_LIST:
        at += 1
    return at


cdef int _compare(const void* left, const void* right) noexcept nogil:
    return (<const int32_t*>left)[0] - (<const int32_t*>right)[0]
