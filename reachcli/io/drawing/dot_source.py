"""Spell a graph and its marks in DOT, with the colours and shapes that all drawings share.

A user's text only ever becomes a name or a label. Graphviz would act on other attributes: `image`
reads a file, and `URL` makes a link.
"""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence

import numpy as np

from ...core.run import Run
from ...core.search.tarjan import Tarjan
from ...graph.graph import Graph
from ...graph.labels import TextLabels
from ...graph.table import Table
from ..printing.columns import Column, spelled_columns
from ..printing.markup import Markup
from ..printing.printer import DOT
from . import layout
from .marks import COUNT, Marks, arc_counts, members

# (fill, outline). They differ in lightness too, for readers who cannot tell hues apart.
PLAIN = "#f6f8fa", "#8c959f"
COLOURS = {
    "source": ("#b6d7ff", "#0550ae"),
    "target": ("#aceebb", "#116329"),
    "highlighted": ("#b6d7ff", "#0550ae"),
    "cyclic": ("#fff1c9", "#b57200"),
}
INK, ARC, CUT, BOX = "#1f2328", "#57606a", "#cf222e", "#afb8c1"
KEY = {"source": "source", "target": "target", "cyclic": "on a cycle", "cut": "arc to cut"}

# A label is broken into lines of this many characters, and ends in dots after so many lines.
LINE, MOST_LINES = 48, 4
# With more arcs than this, their counts would cover each other, so only thickness shows them.
MOST_COUNTED = 30

Attributes = dict[str, str]


class DotSource:
    """Vertex i gets the SVG id `v{i}`, and arc i, in the order of `graph.arcs()`, gets `a{i}`."""

    def __init__(self, run: Run, graph: Graph, marks: Marks, prefix: str = "") -> None:
        """If all labels share a `prefix`, an ellipsis stands for it and its separator."""
        self._run, self._graph, self._marks = run, graph, marks
        self.arcs = _arcs_of(graph)
        self._component = _components(run, graph)
        self._kinds = {
            "source": set(marks.sources),
            "target": set(marks.targets),
            "highlighted": set(marks.highlighted),
            "cyclic": {tail for tail, head in self.arcs if self._on_cycle(tail, head)}.union(
                marks.cyclic
            ),
        }
        self._sizes = marks.sizes or dict(enumerate(members(graph)))
        self._counts = arc_counts(graph) if self._sizes else []
        self._labels = [str(label) for label in graph.labels]
        self._texts = [
            _wrapped(f"…{label[len(prefix) + 1 :]}" if prefix and label != prefix else label)
            for label in self._labels
        ]

    def for_picture(self, key: bool = True, **settings: str) -> bytes:
        """Return the DOT from which Graphviz draws the picture.

        The arcs' columns are written beside them. `settings` are attributes of the graph.
        """
        vertices, arcs = list(self._vertices()), list(self._arcs())
        for prefix, items in ("v", vertices), ("a", arcs):
            for index, attributes in enumerate(items):
                attributes["id"] = f"{prefix}{index}"
        for attributes, text in zip(arcs, self._arc_texts(), strict=True):
            attributes.update({"label": _wrapped(text)} if text else {})
        if self._counts:
            deciding = layout.backbone(self.arcs, self._counts, self._graph.n)
        else:
            deciding = layout.untangled(self.arcs, self._component)
        for arc, attributes in enumerate(arcs):
            attributes.update({} if arc in deciding else {"constraint": "false"})
        chosen = np.isin(np.arange(self._graph.m), [*deciding])
        settings |= self._layout(self._graph.with_only_arcs(self._run, chosen))
        if self._graph.m > layout.MOST_POLISHED:
            settings |= layout.ROUGH
        # XML has no way to spell these two characters.
        text = self._document(vertices, arcs, settings, self._key() if key else "")
        return text.replace("\ufffe", "\ufffd\u2060").replace("\uffff", "\u2060\ufffd").encode()

    def for_file(self) -> bytes:
        """Return DOT that reads back as the same graph.

        A column that is named like one of our attributes takes its place.
        """
        vertices, arcs = list(self._vertices()), list(self._arcs())
        for items, table in (vertices, self._graph.vertex_table), (arcs, self._graph.arc_table):
            for name, cells in _cells(table).items():
                for attributes, cell in zip(items, cells, strict=True):
                    attributes.update({name: cell} if cell else {})
        escapes = "  reach_escapes=true;\n"
        return self._document(vertices, arcs, self._layout(self._graph), escapes).encode()

    def _layout(self, deciding: Graph) -> Attributes:
        """Return the settings for Graphviz. `deciding` has the arcs that decide the layers."""
        letters = sum(min(len(text), LINE) for text in self._texts) / max(len(self._texts), 1)
        return layout.settings(
            self.arcs, _arcs_of(deciding), _components(self._run, deciding), letters
        )

    def _on_cycle(self, tail: int, head: int) -> bool:
        return bool(self._component[tail] == self._component[head])

    def _vertices(self) -> Iterator[Attributes]:
        for vertex, label in enumerate(self._labels):
            kinds = [kind for kind, marked in self._kinds.items() if vertex in marked]
            attributes, text = {}, self._texts[vertex]
            if kinds:
                attributes["fillcolor"] = COLOURS[kinds[0]][0]
                attributes["color"] = COLOURS[kinds[-1]][1]
            if kinds not in ([], ["cyclic"]):
                attributes["penwidth"] = "2"
            size = self._sizes.get(vertex, 1)
            if size > 1:
                kinds.append("merged")
                text += f"\n{size:,} vertices"
                attributes |= {"shape": "box3d", "style": "filled", "margin": "0.14,0.08"}
            if text != label:
                attributes["label"] = text
            yield attributes | ({"class": " ".join(kinds)} if kinds else {})

    def _arcs(self) -> Iterator[Attributes]:
        counts, cut = self._counts, set(self._marks.cut)
        highlighted, heaviest = self._kinds["highlighted"], max(counts, default=1)
        fades = highlighted and self._graph.m > self._graph.n  # a tree is clear enough as it is
        for arc, (tail, head) in enumerate(self.arcs):
            attributes, colour, opacity = {}, ARC, 1.0
            if self._on_cycle(tail, head) and not cut:  # else red would be lost among amber
                attributes["class"], colour = "cyclic", COLOURS["cyclic"][1]
            if heaviest > 1:
                share = math.sqrt(counts[arc] / heaviest)
                attributes["penwidth"] = f"{0.7 + 3.3 * share:.1f}"
                attributes["weight"] = str(1 + round(9 * share))
                if len(counts) > MOST_COUNTED:
                    opacity = min(0.2 + 1.3 * share, 1)
            if fades and tail not in highlighted and head not in highlighted:
                opacity = min(opacity, 0.35)
            if (tail, head) in cut:
                attributes |= {"class": "cut", "style": "dashed", "penwidth": "2"}
                colour, opacity = CUT, 1
            if colour != ARC or opacity < 1:
                attributes["color"] = colour + (f"{round(255 * opacity):02x}" * (opacity < 1))
            yield attributes

    def _arc_texts(self) -> list[str]:
        columns = _cells(self._graph.arc_table)
        if len(self._counts) > MOST_COUNTED:
            del columns[COUNT]
        rows = zip(*columns.values(), strict=True)
        return [", ".join(filter(None, row)) for row in rows] or [""] * len(self.arcs)

    def _key(self) -> str:
        """A line below the picture that says what its colours mean."""
        swatch = '<td bgcolor="{}" color="{}" border="1" fixedsize="true" width="11" height="11">'
        cells = [
            f"{swatch.format(*colours)}</td><td>{KEY[kind]}  </td>"
            for kind, colours in COLOURS.items()
            if kind in KEY and self._kinds[kind]
        ]
        if self._marks.cut:
            cells.append(f'<td><font color="{CUT}">- -</font></td><td>{KEY["cut"]}</td>')
        table = f'<table border="0" cellspacing="3" cellpadding="0"><tr>{"".join(cells)}</tr>'
        return f"  label=<{table}</table>>;\n" if cells else ""

    def _document(
        self, vertices: list[Attributes], arcs: list[Attributes], settings: Attributes, more: str
    ) -> str:
        boxes: dict[str, list[int]] = defaultdict(list)
        for vertex, name in sorted(self._marks.boxes.items()):
            boxes[name].append(vertex)
        font = {"fontname": "Helvetica", "fontcolor": INK}
        settings = settings | font | {"fontsize": "10", "pad": "0.15"}
        node = font | {"fontsize": "12", "shape": "box", "style": "rounded,filled"}
        node |= {"fillcolor": PLAIN[0], "color": PLAIN[1], "height": "0.32", "width": "0.4"}
        edge = font | {"fontsize": "10", "color": ARC, "arrowsize": "0.65"}
        box = {"style": "rounded,dashed", "color": BOX, "fontsize": "12", "labeljust": "l"}
        titles = [box | {"label": _wrapped(name)} for name in boxes]

        lists = [settings, node, edge, *titles, *vertices, *arcs]
        texts = {*self._labels, *(text for each in lists for pair in each.items() for text in pair)}
        quoted = dict(zip(texts, self._quoted([*texts]), strict=True))
        names = [quoted[label] for label in self._labels]

        def listed(attributes: Attributes) -> str:
            pairs = ", ".join(f"{quoted[name]}={quoted[text]}" for name, text in attributes.items())
            return f" [{pairs}];\n" if pairs else ";\n"

        lines = ["digraph {\n", more]
        lines += [f"  graph{listed(settings)}", f"  node{listed(node)}", f"  edge{listed(edge)}"]
        lines += [f"  {name}{listed(each)}" for name, each in zip(names, vertices, strict=True)]
        for number, (inside, title) in enumerate(zip(boxes.values(), titles, strict=True)):
            lines.append(f"  subgraph cluster_{number} {{\n    graph{listed(title)}")
            lines += [*(f"    {names[vertex]};\n" for vertex in inside), "  }\n"]
        for (tail, head), attributes in zip(self.arcs, arcs, strict=True):
            lines.append(f"  {names[tail]} -> {names[head]}{listed(attributes)}")
        return "".join([*lines, "}\n"])

    def _quoted(self, texts: Sequence[str]) -> list[str]:
        """Quote texts for DOT. The printer escapes their tabs, so a tab can separate them here."""
        spelled = bytearray()
        Markup(self._run, spelled.extend, "DOT").print(
            (Column(labels=TextLabels.of(texts)), DOT), b"\t"
        )
        return [f'"{text}"' for text in spelled.decode().split("\t")[:-1]]


def _arcs_of(graph: Graph) -> list[tuple[int, int]]:
    tails, heads = (np.asarray(ends).tolist() for ends in graph.arcs())
    return list(zip(tails, heads, strict=True))


def _components(run: Run, graph: Graph) -> list[int]:
    return list(np.asarray(Tarjan(run, graph.forward).finish()[0]).tolist())


def _cells(table: Table | None) -> dict[str, list[str]]:
    return {
        name: [
            str(column.labels[code]) if code >= 0 else ""
            for code in np.asarray(column.ids).tolist()
        ]
        for name, column in spelled_columns(table).items()
    }


def _wrapped(text: str) -> str:
    r"""
    >>> _wrapped("short"), _wrapped("x" * 50)[-4:], len(_wrapped("x" * 5000))
    ('short', 'x\nxx', 196)
    """
    lines = [
        line[start : start + LINE]
        for line in text[: LINE * MOST_LINES + MOST_LINES + 1].split("\n")
        for start in range(0, len(line) or 1, LINE)
    ]
    return "\n".join(lines[:MOST_LINES]) + "…" * (len(lines) > MOST_LINES)
