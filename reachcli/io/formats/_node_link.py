"""Read JSON that lists nodes and links, as NetworkX, D3, Graphology and Cytoscape have it."""

from __future__ import annotations

from typing import Any

from ..documents import fields
from ..documents.json_outline import Objects, Outline

_ENDS = "source", "target"


def gather(outline: Outline) -> None:
    document = outline.reading.document
    says = outline.value("directed")
    if says not in (None, True, False):
        problem = "`directed` is neither true nor false; make it one of them"
        raise outline.fault(outline.spans["directed"][0], problem)
    options = outline.value("options")  # Graphology says it there
    is_undirected = isinstance(options, dict) and options.get("type") == "undirected"
    outline.reading.undirected = is_undirected if says is None else not says
    if outline.has("nodes"):
        _NodeLink(outline, says is not None).gather()
    elif outline.starts("elements", b"{"):
        _NodeLink(outline.inner("elements"), says is not None).gather()
    else:
        _gather_elements(outline)
    outline.reading.check_declared("nodes")
    others = outline.spans.keys() - {"nodes", "links", "edges", "directed", "multigraph"}
    document.passed_over.update(name for name in others if not outline.is_empty(name))
    document.layout["multigraph"] = "true" if outline.value("multigraph") else ""


def _gather_elements(outline: Outline) -> None:
    """Cytoscape's one array of both kinds."""
    document = outline.reading.document
    for element in outline.items("elements"):
        data = fields.table(element, "data")
        is_edge = element.get("group", "edges" if data.keys() >= {*_ENDS} else "") == "edges"
        if is_edge:
            document.add_arc(data.get("source"), data.get("target"), data, _ENDS)
        else:
            document.add_vertex(data.get("id"), data, ("id",))


class _NodeLink:
    """The reader of JSON that has one array of nodes and one of links.

    `is_plain` says that the document gives one direction for all links, so that a link's members
    are only attributes.
    """

    def __init__(self, outline: Outline, is_plain: bool) -> None:
        self.outline, self.document, self.is_plain = outline, outline.reading.document, is_plain
        self.links = self.document.layout["links"] = "links" if outline.has("links") else "edges"
        self.ids: list[bytes] = []  # of all nodes, while links may name them by position
        self.types: set[type] = set()  # of the ids
        nodes, links = (next(outline.objects(name), None) for name in ("nodes", self.links))
        first = nodes.items[0] if nodes and nodes.items else {}
        self.wrapper = self._wrapper(first, links.items[0] if links and links.items else {})
        ends = [end for key in _ENDS for end in self._opened(links).values(key)] if links else []
        self.by_position = all(type(end) is int for end in ends)
        self.key = self._key_of_ids(self._opened(nodes).items if nodes else [], ends)

    def gather(self) -> None:
        outline, document = self.outline, self.document
        if outline.has("links", "edges"):
            problem = "there are both `links` and `edges`; remove one"
            raise outline.fault(outline.spans["edges"][0], problem)
        count = 0
        for nodes in outline.objects("nodes"):
            self._add_nodes(self._opened(nodes), count)
            count += len(nodes.items)
        self.by_position = self.by_position and bool(count)
        for links in outline.objects(self.links):
            self._add_links(self._opened(links))
        self._refuse_positions_as_ids(count)
        document.layout["ids"] = "text" if self.types == {str} else ""
        if len(self.types) > 1 or self.types - {str, int}:
            document.passed_over.add("types of ids")

    def _wrapper(self, node: fields.Item, link: fields.Item) -> str | None:
        """The member in which Cytoscape or Graphology keeps the attributes."""
        if "id" not in node and "source" not in link and type((node or link).get("data")) is dict:
            return "data"
        is_graphology = not self.is_plain and "id" not in node and "key" in node
        return "attributes" if is_graphology else None

    def _opened(self, objects: Objects) -> Objects:
        if not self.wrapper:
            return objects
        if any(self.wrapper in item for item in objects.items):
            self.document.passed_over.add(self.wrapper)
        return objects.unwrapped(self.wrapper)

    def _key_of_ids(self, nodes: list[fields.Item], ends: list[Any]) -> str | None:
        """Guess which member holds a node's id, from the first nodes and links.

        None means that a node's position is its id.
        """
        if not nodes or any("id" in node for node in nodes):
            return "id"
        if "key" in nodes[0] and (
            not self.by_position or not ends or _is_number(str(nodes[0]["key"]).encode())
        ):
            return "key"
        has_names = "name" in nodes[0] and not self.by_position
        return "name" if has_names else None

    def _add_nodes(self, nodes: Objects, first: int) -> None:
        ids = nodes.values(self.key) if self.key else [*range(first, first + len(nodes.items))]
        labels = nodes.labels(self.key or "id", ids)
        self.types.update(map(type, ids))
        rows = self.document.add_vertices(labels)
        nodes.fill(self.document.of_vertices, rows, but=("id",))
        # Integers as ends are positions if no id is a number, as NetworkX 1 wrote them.
        if self.key and self.by_position and any(map(_is_number, labels)):
            self.by_position = False
        if self.by_position or not self.key:
            self.ids += labels

    def _add_links(self, links: Objects) -> None:
        rows = self.document.add_arcs(*(self._ends(links, key) for key in _ENDS))
        if not self.is_plain:
            self.document.go_both_ways(
                row
                for row, link in zip(rows, links.items, strict=True)
                if link.get("undirected") is True or link.get("directed") is False
            )
        if self.document.of_arcs.active:
            links.fill(self.document.of_arcs, rows, but=_ENDS)

    def _ends(self, links: Objects, key: str) -> list[bytes]:
        ends = links.values(key)
        if dict in set(map(type, ends)):  # D3's layouts put the nodes themselves there
            self.document.passed_over.add("nodes as the ends of links")
            name = self.key or "index"
            ends = [end.get(name) if type(end) is dict else end for end in ends]
        if self.key and not self.by_position:
            return links.labels(key, ends)
        for index, end in enumerate(ends):
            if type(end) is not int or not 0 <= end < len(self.ids):
                raise links.fault(
                    index,
                    f"this `{key}` is no position among the {len(self.ids):,} nodes; count them "
                    "from 0, or give each node the `id` by which links name it",
                )
        return [self.ids[end] for end in ends]

    def _refuse_positions_as_ids(self, count: int) -> None:
        """Where ids are numbers too, only an end that is no id shows that ends are positions."""
        missing = self.document.undeclared()
        if missing and all(end.isdigit() and len(end) < 11 and int(end) < count for end in missing):
            raise self.outline.fault(
                self.outline.spans[self.links][0],
                f"links name {missing[0].decode()}, which is the position of a node but no id; "
                "list that node, or if the ends are positions, pipe the file through "
                f"`jq '.nodes as $n | .{self.links}[] |= (.source = $n[.source].id | "
                ".target = $n[.target].id)'`",
            )


def _is_number(label: bytes) -> bool:
    return label.lstrip(b"-").isdigit()
