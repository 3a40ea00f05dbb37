"""Pajek's networks. Vertices are numbered from 1, and go by their labels where they have some."""

from __future__ import annotations

import re

from ...core.run import Run
from ...graph.graph import Graph
from ...support.errors import InputError
from ..documents import fields
from ..documents.reading import Reading
from ..options import Options
from ..tables.sample import Opening, Sample

# A count alone must not take minutes or gigabytes: this many vertices, and one for each byte.
MAX_UNLISTED = 1 << 22
_WORD = re.compile(r'"[^"]*"|\S+')
_OF_ARCS = "arcs", "edges", "arcslist", "edgeslist", "matrix"
# These give a value to each vertex, under a *Vertices of their own.
_OF_VALUES = "partition", "vector", "permutation", "cluster", "hierarchy"


def recognise(opening: Opening) -> bool:
    start = rb"(?i)(?:\*(?:network|partition|vector)\b.*\s+(?:%.*\s+)*+)?\*vertices[ \t]+\d"
    return bool(re.match(start, opening.data.replace(b"\r", b"\n")))


def read(run: Run, sample: Sample, options: Options) -> Graph:
    reading = Reading(run, sample, options, "pajek", default_names="label")
    with reading.located():
        _Parser(reading).parse()
    return reading.graph()


class _Parser:
    def __init__(self, reading: Reading) -> None:
        self.reading, self.document = reading, reading.is_kind("pajek", "layout")
        self.section, self.relation = "", dict[str, object]()
        self.n = self.first_mode = 0  # the vertices, and those that a matrix has as its rows
        self.cells = 0  # of the current matrix

    def parse(self) -> None:
        for line in self.reading.lines():
            if not (words := _WORD.findall(line)) or words[0].startswith(("%", "#")):
                continue
            if words[0].startswith("*"):
                if not self._open(words[0][1:].lower(), words[1:]):
                    return
            elif self.section not in _OF_VALUES:
                self._row(words)
        self._open("network", [])
        if not self.document.graphs:
            raise fields.damaged("`*Vertices` is missing")

    def _open(self, section: str, words: list[str]) -> bool:
        """Returns False at a network that comes after the chosen one."""
        if self.section == "matrix" and self.cells != self._rows * self._columns:
            raise fields.damaged("the matrix above has too few or too many cells")
        if section == "vertices" and self.section in _OF_VALUES:
            return True
        if section not in ("network", "vertices", *_OF_ARCS, *_OF_VALUES):
            raise fields.damaged(f"Pajek has no section *{section[:60]}")
        self.section, self.cells = section, 0
        is_relation = words[:1] and words[0].startswith(":")  # as in *Arcs :1 "likes"
        self.relation = {"type": words[-1].strip('":')} if is_relation else {}
        if section == "vertices":
            if not self.document.begin_graph():
                return False
            self.n = self._count(words[0] if words else "")
            self.first_mode = self._count(words[1]) if words[1:] and words[1].isdecimal() else 0
            for vertex in range(1, self.n + 1):
                self.document.mention(vertex)
        return True

    def _row(self, words: list[str]) -> None:
        document, both_ways = self.document, self.section.startswith("edges")
        if self.section == "vertices":
            if words[1:] and words[1].startswith('"') and not words[1][1:].endswith('"'):
                raise fields.damaged("this label's quote never ends")
            label = {"label": words[1].strip('"')} if words[1:] else None
            document.add_vertex(self._vertex(words[0]), label)
        elif self.section == "matrix":
            for word in words:
                row, column = divmod(self.cells, max(self._columns, 1))
                self.cells += 1
                if weight := _number(word):
                    tail, head = self._vertex(str(row + 1)), self.first_mode + column + 1
                    document.add_arc(
                        tail, self._vertex(str(head)), self.relation | {"weight": weight}
                    )
        elif self.section.endswith("list"):
            tail, *heads = (self._vertex(word.removeprefix("-")) for word in words)
            for head in heads:
                document.add_arc(tail, head, self.relation, (), both_ways)
        elif self.section in _OF_ARCS:
            values = dict(self.relation)
            if words[0].endswith(":"):
                values["type"] = words.pop(0)[:-1]
            if len(words) < 2:
                raise fields.damaged("this arc has no head")
            if words[2:] and words[2][0] in "+-.0123456789":
                values["weight"] = _number(words[2])
            document.add_arc(self._vertex(words[0]), self._vertex(words[1]), values, (), both_ways)
        else:
            raise fields.damaged("this line is in no section, such as *Vertices or *Arcs")

    @property
    def _rows(self) -> int:
        return self.first_mode or self.n

    @property
    def _columns(self) -> int:
        return self.n - self.first_mode

    def _count(self, word: str) -> int:
        if not word.isdecimal():
            raise fields.damaged("`*Vertices` lacks their number")
        if len(word) > 10 or int(word) > MAX_UNLISTED + len(self.reading.source.data):
            raise InputError(
                f"over {MAX_UNLISTED:,} vertices have no line, which is the limit; list them"
            )
        return int(word)

    def _vertex(self, word: str) -> int:
        if not (word.isdecimal() and len(word) < 12 and 1 <= int(word) <= self.n):
            raise fields.damaged(f"{word[:60]!r} is no number of a vertex, from 1 to {self.n:,}")
        return int(word)


def _number(word: str) -> float:
    try:
        return int(word) if word.lstrip("-").isdecimal() else float(word)
    except ValueError:
        raise fields.damaged(f"{word[:60]!r} is no number") from None
