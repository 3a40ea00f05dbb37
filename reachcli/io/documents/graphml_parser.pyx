"""Take a graph from the events of expat, which reads GraphML piece by piece.

Elements go by their local names, so the namespace may be missing or have any prefix. All that is
inside `data` and other foreign elements is passed over, but for yEd's labels. Work O(bytes).
"""

from libc.stdint cimport int32_t, int64_t

from .store cimport (
    BOOLEAN, MAX_DEPTH, NUMBER, TEXT, Attributes, Document, Text, text_of_str, too_deep,
)

from ...support.errors import InputError

cdef enum:
    FILE, ROOT, KEY, DEFAULT, GRAPH, NODE, EDGE, DATA, DRAWN_LABEL, REALIZERS, UNREAD, OTHER

cdef dict KINDS = {
    "graphml": ROOT, "key": KEY, "default": DEFAULT, "graph": GRAPH, "node": NODE, "edge": EDGE,
    "data": DATA, "NodeLabel": DRAWN_LABEL, "EdgeLabel": DRAWN_LABEL, "Realizers": REALIZERS,
    "hyperedge": UNREAD, "locator": UNREAD,
}
cdef dict TYPES = {
    "boolean": BOOLEAN, "int": NUMBER, "integer": NUMBER, "long": NUMBER, "float": NUMBER,
    "double": NUMBER, "string": TEXT,
}
cdef dict TRUTHS = {"true": True, "1": True, "false": False, "0": False}
cdef dict DIRECTIONS = {"directed": True, "undirected": False}


cdef struct Open:
    int kind
    bint directed  # whether edges in it are, by default
    int64_t row  # of the node or the edge that it is, or is in
    bint of_arc
    bint hidden  # it is in a look of a yEd group that is not the one on show
    int32_t until_active  # among the looks in it


cdef class Parser:
    """A handler for xml_stream.py. The document's layout gets the graph's `name`, `ids of edges`
    if there are any, and the declared type of each attribute, under `node NAME` or `edge NAME`."""

    cdef public int64_t unbroken
    cdef public bint finished
    cdef object reader, keep_text
    cdef Document document
    cdef Open elements[MAX_DEPTH + 1]
    cdef int depth
    cdef dict kinds, keys, arc_defaults, vertex_defaults  # `keys` has (name, kind) for each id
    cdef list declared  # (attributes, name, kind) of each key
    cdef dict key  # the attributes of the open `key`
    cdef bint labelled  # the last node or edge has its drawn label
    cdef bint preserves  # the blanks around the open `data` are part of it
    cdef list pieces  # of the text that is being kept, ...
    cdef tuple kept_as  # ... under this (name, kind), ...
    cdef int text_depth  # ... in the element at this depth

    def __init__(self, Document document):
        self.document, self.kinds, self.keys, self.declared = document, {}, {}, []
        self.arc_defaults, self.vertex_defaults = {}, {}
        self.elements[0] = Open(FILE, True, -1, False, False, 0)
        self.keep_text = self._characters

    def listen(self, reader):
        self.reader = reader
        reader.StartElementHandler, reader.EndElementHandler = self._start, self._end
        reader.CommentHandler = reader.ProcessingInstructionHandler = self._comment

    def _start(self, str tag, dict attributes):
        if self.finished:
            return
        if self.depth == MAX_DEPTH:
            raise too_deep("elements")
        found = self.kinds.get(tag)
        if found is None:
            found = self.kinds[tag] = KINDS.get(tag.rpartition(":")[2], OTHER)
        cdef int kind = found, outer = self.elements[self.depth].kind
        self.depth += 1
        self.unbroken *= self.pieces is not None
        cdef Open* element = &self.elements[self.depth]
        element[0] = self.elements[self.depth - 1]
        element.kind = OTHER
        if outer == FILE:
            if kind != ROOT and kind != GRAPH:
                raise InputError(f"this XML is <{tag[:60]}>, not GraphML; export it as GraphML")
            element.kind = outer = ROOT
        if outer == DATA or outer == OTHER or outer == DEFAULT or outer == REALIZERS:
            self._foreign(element, kind, outer, attributes)
        elif kind == EDGE:
            self._edge(element, attributes)
        elif kind == NODE:
            self._node(element, attributes)
        elif kind == DATA and (outer == NODE or outer == EDGE):
            element.kind, key = DATA, attributes.get("key", "")
            self.preserves = attributes.get("xml:space") == "preserve"
            self._start_keeping(self.keys.get(key) or (key, 0))
        elif kind == GRAPH:
            self._graph(element, attributes, outer == ROOT)
        elif kind == KEY:
            self._key(element, attributes)
        elif kind == DEFAULT and outer == KEY:
            element.kind = DEFAULT
            self._start_keeping(self.keys[self.key.get("id")])
        elif kind == UNREAD:
            raise InputError(f"reach does not read a <{tag[:60]}>; replace it by nodes and edges")
        elif kind != ROOT:
            self.document.passed_over.add("data of the graph" if kind == DATA else f"<{tag[:60]}>")

    def _end(self, tag):
        if self.finished:
            return
        cdef Open* element = &self.elements[self.depth]
        if self.pieces is not None and self.text_depth == self.depth:
            value = "".join(self.pieces)
            if element.kind == OTHER or self.kept_as[1] > TEXT:
                value = value.strip()
            elif not self.preserves and value.startswith("\n") and value.endswith((" ", "\t")):
                self.document.passed_over.add("indentation of data")
                value = value.strip()
            self._stop_keeping()
            if element.kind == DEFAULT:
                self._set_default(value)
            elif value or element.kind == DATA:
                self.labelled |= element.kind == OTHER
                self._set(element, self.kept_as, value)
        self.depth -= 1
        self.unbroken *= self.pieces is not None

    def _comment(self, *parts):
        self.document.passed_over.add("comments")

    cdef int _foreign(self, Open* element, int kind, int outer, dict attributes) except -1:
        """yEd keeps a group's look when open and when closed, and says which is `active`."""
        if outer == DATA or outer == DEFAULT:  # markup is no value
            self.document.passed_over.add("markup in data")
            self._stop_keeping()
        elif outer == REALIZERS:
            element.hidden |= element.until_active != 0
            self.elements[self.depth - 1].until_active -= 1
        if kind == REALIZERS:
            active = attributes.get("active", "0")
            element.kind = REALIZERS
            element.until_active = int(active) if active.isdecimal() and len(active) < 9 else 0
        elif kind == DRAWN_LABEL and element.row >= 0 and not element.hidden and not self.labelled:
            self._start_keeping(("label", TEXT))
        return 0

    cdef int _key(self, Open* element, dict attributes) except -1:
        element.kind, self.key = KEY, attributes
        id, owner = attributes.get("id"), attributes.get("for", "all")
        # yEd's keys for drawings have no name, and no value that is text.
        name = attributes.get("attr.name") or ("" if "yfiles.type" in attributes else id or "")
        declared = attributes.get("attr.type", "")
        self.keys[id] = name, TYPES.get(declared.lower(), 0)
        if not name or owner not in ("node", "edge", "all"):
            self.document.passed_over.add(name or "drawing")
            return 0
        for each, table in ("node", self.document.of_vertices), ("edge", self.document.of_arcs):
            if owner == each or owner == "all":
                if self.document.layout.setdefault(f"{each} {name}", declared) != declared:
                    self.document.layout[f"{each} {name}"] = ""
                self.declared.append((table, *self.keys[id]))
                table.declare(*self.keys[id])
        return 0

    cdef int _set_default(self, str value) except -1:
        cdef Text name = text_of_str(self.kept_as[0])
        owner = self.key.get("for", "all")
        if owner in ("edge", "all") and self.document.of_arcs.index(name) >= 0:
            self.arc_defaults[self.kept_as] = value
        if owner in ("node", "all") and self.document.of_vertices.index(name) >= 0:
            self.vertex_defaults[self.kept_as] = value
        return 0

    cdef int _graph(self, Open* element, dict attributes, bint outermost) except -1:
        element.kind, element.row = GRAPH, -1
        if "edgedefault" in attributes:
            element.directed = _choice(attributes, "edgedefault", DIRECTIONS)
        if not outermost:
            self.document.passed_over.add("nested graphs")
        elif self.document.begin_graph():
            self.document.layout["name"] = attributes.get("id", "")
            for table, name, kind in self.declared:  # keys hold for every graph of the file
                table.declare(name, kind)
        else:
            self.finished = True
        return 0

    cdef int _node(self, Open* element, dict attributes) except -1:
        id = attributes.pop("id", None)
        if id is None:
            raise InputError("this node has no id; give it one")
        element.kind, element.of_arc = NODE, False
        element.row = self.document.declare(text_of_str(id))
        return self._set_all(element, self.vertex_defaults, attributes)

    cdef int _edge(self, Open* element, dict attributes) except -1:
        source, target = attributes.get("source"), attributes.get("target")
        if source is None or target is None:
            raise InputError("this edge lacks its source or its target; give it both")
        cdef int32_t tail = self.document.vertex(text_of_str(source))
        element.kind, element.of_arc = EDGE, True
        element.row = self.document.arc(tail, self.document.vertex(text_of_str(target)))
        cdef bint says = len(attributes) > 2 and "directed" in attributes
        if not (_choice(attributes, "directed", TRUTHS) if says else element.directed):
            self.document.undirected.push(element.row)
        if not self.document.of_arcs.active:
            return 0
        for name in ("source", "target", "directed"):
            attributes.pop(name, None)
        return self._set_all(element, self.arc_defaults, attributes)

    cdef int _set_all(self, const Open* element, dict defaults, dict attributes) except -1:
        """What the tag itself says, such as an edge's `id`, counts as data too."""
        self.labelled = False
        for key, value in defaults.items():
            self._set(element, key, value)
        for name, value in attributes.items():
            self._set(element, (name, 0), value)
            if name == "id" and "edge id" not in self.document.layout:
                self.document.layout["ids of edges"] = "true"
            else:
                self.document.passed_over.add(f"{name}=")
        return 0

    cdef inline int _set(self, const Open* element, tuple key, str value) except -1:
        cdef Attributes table = self._table(element)
        cdef int32_t index = table.index(text_of_str(key[0]))
        if index >= 0:
            table.put(index, element.row, table.value(index, text_of_str(value), key[1]))
        return 0

    cdef inline Attributes _table(self, const Open* element):
        return self.document.of_arcs if element.of_arc else self.document.of_vertices

    cdef int _start_keeping(self, tuple key) except -1:
        """expat reports text only while it is wanted, since most is the layout between tags."""
        cdef Open* element = &self.elements[self.depth]
        if not key[0] or element.kind != DEFAULT and (
            element.of_arc and not self.document.of_arcs.active
            or self._table(element).index(text_of_str(key[0])) < 0
        ):
            return 0
        self.kept_as, self.pieces, self.text_depth = key, [], self.depth
        self.reader.CharacterDataHandler = self.keep_text
        return 0

    cdef int _stop_keeping(self) except -1:
        self.pieces = self.reader.CharacterDataHandler = None
        return 0

    def _characters(self, str piece):
        self.pieces.append(piece)


cdef bint _choice(dict attributes, str name, dict meanings) except -1:
    meaning = meanings.get(attributes[name].strip().lower())
    if meaning is None:
        raise InputError(f"{name} is {attributes[name][:60]!r}; make it {' or '.join(meanings)}")
    return meaning
