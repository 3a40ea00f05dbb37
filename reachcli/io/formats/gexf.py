"""GEXF, the format of Gephi. Edges are undirected unless the file says otherwise.

Nested nodes are flattened. A graph that changes over time is read as all that it ever holds.
"""

from __future__ import annotations

from ...core.run import Run
from ...graph.graph import Graph
from ...support.errors import InputError
from ..documents import fields, xml_stream
from ..documents.reading import Reading
from ..options import Options
from ..tables.sample import Opening, Sample

_VERSIONS = "1.0", "1.1", "1.2", "1.3"
_BOTH_WAYS = {"directed": False, "undirected": True, "mutual": True}
_ENDS = "source", "target", "type"


def recognise(opening: Opening) -> bool:
    return xml_stream.has_root(opening, b"gexf")


def read(run: Run, sample: Sample, options: Options) -> Graph:
    reading = Reading(run, sample, options, "gexf")
    events = _Events(reading)
    xml_stream.parse(reading, xml_stream.Elements(events.start, events.end))
    reading.check_declared("nodes")
    return reading.graph()


class _Events:
    def __init__(self, reading: Reading) -> None:
        self.document = reading.is_kind("gexf", "layout")
        self.direction, self.owner, self.title = "undirected", "node", ""
        self.titles: dict[tuple[str, str], str] = {}  # of the attributes, by owner and id
        self.defaults: dict[str, dict[str, str]] = {"node": {}, "edge": {}}
        self.open: list[tuple[dict[str, str], dict[str, str]]] = []  # each tag, and its values

    def start(self, path: list[str], tag: dict[str, str]) -> None:
        element, document = path[-1], self.document
        if len(path) == 1:
            if element != "gexf":
                raise InputError(f"this XML is <{element[:60]}>, not GEXF; check the format")
            if not (version := tag.get("version", "1.0")).startswith(_VERSIONS):
                raise fields.unknown_version("GEXF", version, "1.0 to 1.3", "export one of those")
        elif element in self.defaults:
            if element == "node":
                document.mention(fields.text(tag, "id"))  # before those that are nested in it
            self.open.append((tag, {}))
        elif element == "attvalue" and self.open:
            id = fields.text(tag, "for" if "for" in tag else "id")
            owner = "edge" if "edge" in path else "node"
            self.open[-1][1][self.titles.get((owner, id), id)] = tag.get("value", "")
        elif element == "graph":
            self.direction = tag.get("defaultedgetype", self.direction)
        elif element == "attributes":
            self.owner = "edge" if tag.get("class") == "edge" else "node"
        elif element == "attribute":
            id = fields.text(tag, "id")
            self.title = self.titles[self.owner, id] = tag.get("title") or id
            kind = tag.get("type", "").lower()
            document.layout[f"{self.owner} {self.title}"] = kind
            table = document.of_arcs if self.owner == "edge" else document.of_vertices
            table.declare(self.title)

    def end(self, path: list[str], text: str) -> None:
        if path[-2:] == ["attribute", "default"]:
            self.defaults[self.owner][self.title] = text
        elif path[-1] in self.defaults:
            tag, values = self.open.pop()
            own = {key: value for key, value in tag.items() if key not in _ENDS}
            if path[-1] == "node":
                del own["id"]
                self.document.add_vertex(tag["id"], self.defaults["node"] | own | values)
                return
            both_ways = _BOTH_WAYS.get(tag.get("type", self.direction).lower())
            if both_ways is None:
                raise fields.damaged("this edge is not directed, undirected or mutual")
            ends = fields.text(tag, "source"), fields.text(tag, "target")
            self.document.add_arc(*ends, self.defaults["edge"] | own | values, (), both_ways)
