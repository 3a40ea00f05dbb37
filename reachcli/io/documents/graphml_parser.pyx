"""Take a graph from the events of expat, which reads GraphML piece by piece.

Elements go by their local names, so the namespace may be missing or have any prefix. All that is
inside `data` and other foreign elements is passed over, but for yEd's labels. Work O(bytes).
"""

from xml.parsers import expat

from cpython.unicode cimport PyUnicode_AsUTF8AndSize
from libc.stdint cimport int32_t, int64_t, uint8_t

from .store cimport MAX_DEPTH, MAX_TOKEN, Attributes, Document, Text, too_deep, too_long

from ...support.errors import InputError

cdef enum:
    FILE, ROOT, KEY, DEFAULT, GRAPH, NODE, EDGE, DATA, DRAWN_LABEL, UNREAD, OTHER
cdef enum:
    # A stream has no size to check, so this many bytes may pass without a node or an edge.
    MAX_IDLE = 256 << 20
    MAX_NAMES = 1 << 16  # of elements and their attributes, which expat keeps to the end

cdef dict KINDS = {
    "graphml": ROOT, "key": KEY, "default": DEFAULT, "graph": GRAPH, "node": NODE, "edge": EDGE,
    "data": DATA, "NodeLabel": DRAWN_LABEL, "EdgeLabel": DRAWN_LABEL,
    "hyperedge": UNREAD, "locator": UNREAD,
}
cdef dict TRUTHS = {"true": True, "1": True, "false": False, "0": False}
cdef dict DIRECTIONS = {"directed": True, "undirected": False}


cdef struct Open:
    int kind
    bint directed  # whether edges in it are, by default
    int64_t row  # of the node or the edge that it is, or is in
    bint of_arc


cdef class Parser:
    """`types` has the `attr.type` of arcs' attributes. The document's positions are lines."""

    cdef readonly object reader
    cdef readonly dict types
    cdef Document document
    cdef Open elements[MAX_DEPTH + 1]
    cdef int depth, graphs
    cdef dict kinds, names, arc_defaults, vertex_defaults
    cdef dict key  # the attributes of the open `key`
    cdef object keep_text
    cdef list pieces  # of the text that is being kept, ...
    cdef str name  # ... as this attribute, ...
    cdef int text_depth  # ... in the element at this depth
    cdef int64_t quiet, idle

    def __init__(self, Document document, encoding):
        self.document, self.types, self.kinds, self.names = document, {}, {}, {}
        self.arc_defaults, self.vertex_defaults = {}, {}
        self.elements[0] = Open(FILE, True, -1, False)
        self.reader = expat.ParserCreate(encoding)
        self.reader.StartDoctypeDeclHandler = _refuse_definitions
        self.reader.StartElementHandler, self.reader.EndElementHandler = self._start, self._end
        self.keep_text = self._characters

    def feed(self, data, bint last):
        """Small pieces keep the limits close. expat raises its own errors."""
        self.quiet += len(data)
        self.idle += len(data)
        self.reader.Parse(data, last)
        if self.quiet > MAX_TOKEN:
            raise too_long("this tag, text or comment")
        if self.idle > MAX_IDLE:
            raise InputError(
                f"{MAX_IDLE >> 20} MiB have passed without a node or an edge, which is the limit; "
                "check the file"
            )
        if len(self.reader.intern) > MAX_NAMES:
            raise InputError(
                f"elements and attributes have more than {MAX_NAMES:,} names, which is the limit; "
                "check the file"
            )

    def _start(self, str tag, dict attributes):
        if self.depth == MAX_DEPTH:
            raise too_deep("elements")
        found = self.kinds.get(tag)
        if found is None:
            found = self.kinds[tag] = KINDS.get(tag.rpartition(":")[2], OTHER)
        cdef int kind = found, outer = self.elements[self.depth].kind
        self.depth += 1
        self.quiet *= self.pieces is not None
        cdef Open* element = &self.elements[self.depth]
        element[0] = self.elements[self.depth - 1]
        element.kind = OTHER
        if outer == FILE:
            if kind != ROOT and kind != GRAPH:
                raise InputError(f"this XML is <{tag[:60]}>, not GraphML; export it as GraphML")
            element.kind = outer = ROOT
        if outer == DATA or outer == OTHER or outer == DEFAULT:
            if self.pieces is not None and outer != OTHER:  # markup is no value
                self._stop_keeping()
            if kind == DRAWN_LABEL and element.row >= 0:
                self._start_keeping("label")
        elif kind == EDGE:
            self._edge(element, attributes)
        elif kind == NODE:
            self._node(element, attributes)
        elif kind == DATA and (outer == NODE or outer == EDGE):
            element.kind, key = DATA, attributes.get("key", "")
            self._start_keeping(self.names.get(key, key))
        elif kind == GRAPH:
            self._graph(element, attributes, outer == ROOT)
        elif kind == KEY:
            self._key(element, attributes)
        elif kind == DEFAULT and outer == KEY:
            element.kind = DEFAULT
            self._start_keeping(self.names[self.key.get("id")])
        elif kind == UNREAD:
            raise InputError(f"reach does not read a <{tag[:60]}>; replace it by nodes and edges")

    def _end(self, tag):
        cdef Open* element = &self.elements[self.depth]
        if self.pieces is not None and self.text_depth == self.depth:
            value = "".join(self.pieces)
            if element.kind == OTHER or value.startswith("\n") and value.endswith((" ", "\t")):
                value = value.strip()  # it was indented with the markup
            self._stop_keeping()
            if element.kind == DEFAULT:
                self._set_default(value)
            elif value or element.kind == DATA:
                self._table(element).set(element.row, _text(self.name), _text(value))
        self.depth -= 1
        self.quiet *= self.pieces is not None

    cdef int _key(self, Open* element, dict attributes) except -1:
        element.kind, self.key = KEY, attributes
        id = attributes.get("id")
        # yEd's keys for drawings have no name, and no value that is text.
        name = attributes.get("attr.name") or ("" if "yfiles.type" in attributes else id or "")
        self.names[id] = name
        if not name or attributes.get("for") in ("graph", "graphml"):
            self.document.passed_over.add(name or "drawing")
        if attributes.get("for", "all") in ("edge", "all") and name:
            self.types[name] = attributes.get("attr.type")
            self.document.of_arcs.place(_text(name))
        return 0

    cdef int _set_default(self, str value) except -1:
        owner = self.key.get("for", "all")
        if owner in ("edge", "all") and self.document.of_arcs.place(_text(self.name)) >= 0:
            self.arc_defaults[self.name] = value
        if owner in ("node", "all") and self.document.of_vertices.place(_text(self.name)) >= 0:
            self.vertex_defaults[self.name] = value
        return 0

    cdef int _graph(self, Open* element, dict attributes, bint outermost) except -1:
        element.kind, element.row = GRAPH, -1
        if "edgedefault" in attributes:
            element.directed = _choice(attributes, "edgedefault", DIRECTIONS)
        if outermost:
            if self.graphs:
                self.document.position = self.reader.CurrentLineNumber
                self.document.another_graph()
            self.graphs = 1
        else:
            self.document.passed_over.add("nested graphs")
        return 0

    cdef int _node(self, Open* element, dict attributes) except -1:
        id = attributes.pop("id", None)
        if id is None:
            raise InputError("this node has no id; give it one")
        self.document.position = self.reader.CurrentLineNumber
        element.kind, element.of_arc, element.row = NODE, False, self.document.declare(_text(id))
        self.idle = 0
        return self._set_all(element, self.vertex_defaults, attributes)

    cdef int _edge(self, Open* element, dict attributes) except -1:
        source, target = attributes.get("source"), attributes.get("target")
        if source is None or target is None:
            raise InputError("this edge lacks its source or its target; give it both")
        cdef int32_t tail = self.document.vertex(_text(source))
        element.kind, element.of_arc = EDGE, True
        element.row = self.document.arc(tail, self.document.vertex(_text(target)))
        self.idle = 0
        cdef bint says = len(attributes) > 2 and "directed" in attributes
        if not (_choice(attributes, "directed", TRUTHS) if says else element.directed):
            self.document.undirected.push(element.row)
        if not self.document.of_arcs.active:
            return 0
        for name in ("source", "target", "directed"):
            attributes.pop(name, None)
        return self._set_all(element, self.arc_defaults, attributes)

    cdef int _set_all(self, const Open* element, dict defaults, dict attributes) except -1:
        for values in (defaults, attributes):
            for name, value in (<dict>values).items():
                self._table(element).set(element.row, _text(name), _text(value))
        return 0

    cdef inline Attributes _table(self, const Open* element):
        return self.document.of_arcs if element.of_arc else self.document.of_vertices

    cdef int _start_keeping(self, str name) except -1:
        """expat reports text only while it is wanted, since most is the layout between tags."""
        cdef Open* element = &self.elements[self.depth]
        if not name or element.kind != DEFAULT and (
            element.of_arc and not self.document.of_arcs.active
            or self._table(element).place(_text(name)) < 0
        ):
            return 0
        self.name, self.pieces, self.text_depth = name, [], self.depth
        self.reader.CharacterDataHandler = self.keep_text
        return 0

    cdef int _stop_keeping(self) except -1:
        self.pieces = self.reader.CharacterDataHandler = None
        return 0

    def _characters(self, str piece):
        self.pieces.append(piece)


def _refuse_definitions(name, system_id, public_id, has_subset):
    if system_id or public_id or has_subset:
        raise InputError("reach reads no DTD and expands no entities; remove this <!DOCTYPE>")


cdef bint _choice(dict attributes, str name, dict meanings) except -1:
    meaning = meanings.get(attributes[name].strip().lower())
    if meaning is None:
        raise InputError(f"{name} is {attributes[name][:60]!r}; make it {' or '.join(meanings)}")
    return meaning


cdef inline Text _text(str given) except *:
    cdef Py_ssize_t size
    cdef const char* at = PyUnicode_AsUTF8AndSize(given, &size)
    return Text(<const uint8_t*>at, size)
