"""Spell a graph and its marks in DOT, with the colours and shapes that all drawings share.

A user's text only ever becomes a name or a label. Graphviz would act on other attributes: `image`
reads a file, and `URL` makes a link.
"""

from __future__ import annotations

import math
from collections import Counter, defaultdict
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
# Past this many arcs, Graphviz is told to settle for a rougher layout, which is far quicker.
MOST_POLISHED = 400

Attributes = dict[str, str]


class DotSource:
    """Vertex i gets the SVG id `v{i}`, and arc i, in the order of `graph.arcs()`, gets `a{i}`."""

    def __init__(self, run: Run, graph: Graph, marks: Marks) -> None:
        self._run, self._graph, self._marks = run, graph, marks
        tails, heads = (np.asarray(ends).tolist() for ends in graph.arcs())
        self.arcs: list[tuple[int, int]] = list(zip(tails, heads, strict=True))
        self._component = np.asarray(Tarjan(run, graph.forward).finish()[0]).tolist()
        self._kinds = {
            "source": set(marks.sources),
            "target": set(marks.targets),
            "highlighted": set(marks.highlighted),
            "cyclic": {tail for tail, head in self.arcs if self._on_cycle(tail, head)}.union(
                marks.cyclic
            ),
        }
        self._labels = [str(label) for label in graph.labels]

    def for_picture(self, key: bool = True, **settings: str) -> bytes:
        """The arcs' columns are written beside them. `settings` are attributes of the graph."""
        vertices, arcs = list(self._vertices()), list(self._arcs())
        for prefix, items in ("v", vertices), ("a", arcs):
            for index, attributes in enumerate(items):
                attributes["id"] = f"{prefix}{index}"
        for attributes, text in zip(arcs, self._arc_texts(), strict=True):
            attributes.update({"label": _wrapped(text)} if text else {})
        if self._graph.m > MOST_POLISHED:
            settings |= {"nslimit": "2", "nslimit1": "2", "mclimit": "0.3", "splines": "line"}
        # XML has no way to spell these two characters.
        text = self._document(vertices, arcs, settings, self._key() if key else "")
        return text.replace("\ufffe", "\ufffd\u2060").replace("\uffff", "\u2060\ufffd").encode()

    def for_file(self) -> bytes:
        """It reads back as the graph. A column named like one of our attributes takes its place."""
        vertices, arcs = list(self._vertices()), list(self._arcs())
        for items, table in (vertices, self._graph.vertex_table), (arcs, self._graph.arc_table):
            for name, cells in _cells(table).items():
                for attributes, cell in zip(items, cells, strict=True):
                    attributes.update({name: cell} if cell else {})
        return self._document(vertices, arcs, {"reach_escapes": "true"}, "").encode()

    def _on_cycle(self, tail: int, head: int) -> bool:
        return bool(self._component[tail] == self._component[head])

    def _vertices(self) -> Iterator[Attributes]:
        sizes, components = members(self._graph), self._marks.sizes
        for vertex, label in enumerate(self._labels):
            kinds = [kind for kind, marked in self._kinds.items() if vertex in marked]
            attributes, text = {}, _wrapped(label)
            if kinds:
                attributes["fillcolor"] = COLOURS[kinds[0]][0]
                attributes["color"] = COLOURS[kinds[-1]][1]
            if kinds not in ([], ["cyclic"]):
                attributes["penwidth"] = "2"
            size = components.get(vertex, sizes[vertex] if sizes else 1)
            if size > 1:
                kinds.append("merged")
                text += f"\n{size:,} vertices"
                attributes |= {"shape": "box3d", "style": "filled", "margin": "0.14,0.08"}
            if text != label:
                attributes["label"] = text
            yield attributes | ({"class": " ".join(kinds)} if kinds else {})

    def _arcs(self) -> Iterator[Attributes]:
        counts, cut = arc_counts(self._graph), set(self._marks.cut)
        highlighted, heaviest = self._kinds["highlighted"], max(counts, default=1)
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
            if highlighted and tail not in highlighted and head not in highlighted:
                opacity = min(opacity, 0.35)
            if (tail, head) in cut:
                attributes |= {"class": "cut", "style": "dashed", "penwidth": "2"}
                colour, opacity = CUT, 1
            if colour != ARC or opacity < 1:
                attributes["color"] = colour + (f"{round(255 * opacity):02x}" * (opacity < 1))
            yield attributes

    def _arc_texts(self) -> list[str]:
        columns = _cells(self._graph.arc_table)
        if len(arc_counts(self._graph)) > MOST_COUNTED:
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

    def _direction(self) -> str:
        """Left to right or top to bottom: whichever is likely to fit a screen at a larger scale."""
        component, sizes = self._component, Counter(self._component)
        # A tangle is taken to spread over a square. No arc leads to a lower component.
        spans = {part: math.isqrt(size - 1) + 1 for part, size in sizes.items()}
        level = dict.fromkeys(sizes, 0)
        for tail, head in sorted((component[tail], component[head]) for tail, head in self.arcs):
            if tail != head:
                level[head] = max(level[head], level[tail] + spans[tail])
        widths: Counter[int] = Counter()
        for part, size in sizes.items():
            widths[level[part]] += size // spans[part]
        depth = max((level[part] + spans[part] for part in sizes), default=1)
        width = max(widths.values(), default=1)
        letters = sum(min(len(label), LINE) for label in self._labels) / max(len(self._labels), 1)
        box = 30 + 6.5 * letters  # in points, as are the gaps and heights below
        across = max(depth * (box + 35) / 1.5, width * 36)
        down = max(width * (box + 14) / 1.5, depth * 58)
        return "LR" if across <= max(down, 600) else "TB"

    def _document(
        self, vertices: list[Attributes], arcs: list[Attributes], settings: Attributes, key: str
    ) -> str:
        boxes: dict[str, list[int]] = defaultdict(list)
        for vertex, name in sorted(self._marks.boxes.items()):
            boxes[name].append(vertex)
        font = {"fontname": "Helvetica", "fontcolor": INK}
        settings = settings | font | {"fontsize": "10", "rankdir": self._direction(), "pad": "0.15"}
        settings |= {"nodesep": "0.18", "ranksep": "0.45", "newrank": "true"}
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

        lines = ["digraph {\n", "  reach_escapes=true;\n" * bool(settings.pop("reach_escapes", ""))]
        lines += [f"  graph{listed(settings)}  node{listed(node)}  edge{listed(edge)}", key]
        lines += [f"  {name}{listed(each)}" for name, each in zip(names, vertices, strict=True)]
        for number, (inside, title) in enumerate(zip(boxes.values(), titles, strict=True)):
            lines.append(f"  subgraph cluster_{number} {{\n    graph{listed(title)}")
            lines += [*(f"    {names[vertex]};\n" for vertex in inside), "  }\n"]
        for (tail, head), attributes in zip(self.arcs, arcs, strict=True):
            lines.append(f"  {names[tail]} -> {names[head]}{listed(attributes)}")
        return "".join([*lines, "}\n"])

    def _quoted(self, texts: Sequence[str]) -> list[str]:
        """In the printer's escapes, which leave no tab of the text's own."""
        spelled = bytearray()
        Markup(self._run, spelled.extend, "DOT").print(
            (Column(labels=TextLabels.of(texts)), DOT), b"\t"
        )
        return [f'"{text}"' for text in spelled.decode().split("\t")[:-1]]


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
