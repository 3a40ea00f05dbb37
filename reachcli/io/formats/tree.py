"""A tree drawn in text, as Cargo, Maven, Gradle and npm print it. An arc runs to each branch.

The column of its mark tells a line's parent. _tree_dialects.py tells what its text means. Lines
that name the same package are one vertex. If the format is named, indents alone make a tree too.
"""

from __future__ import annotations

import re
from typing import NamedTuple

from ...core.run import Run
from ...graph.graph import Graph
from ...support.errors import InputError
from ..documents.reading import Reading
from ..options import Options
from ..tables.sample import Opening, Sample
from ._tree_dialects import MAVEN_LOG, PLAIN, Dialect, Entry, dialect_of

_MARK = r"[├└╰][─┬]++ ?|[+\\`|]-[-+]*+ "
_LINE = re.compile(rf"([│| \t]*?)(?:({_MARK})|(?![│| \t]))(.*)")
_LAST = "└", "╰", "\\", "`"  # the marks of a last branch


class _Line(NamedTuple):
    number: int
    indent: int  # 0 for a root
    mark: str
    text: str


def recognise(opening: Opening) -> bool:
    """Some branch must hang right under a root, or the text must start with two branches."""
    if opening.table_options or opening.name.endswith((".csv", ".tsv")):
        return False
    text = _plain(opening.data.decode(errors="replace").replace("\r", "\n"))
    if text.startswith(MAVEN_LOG):
        return True
    branch = rf"(?:{_MARK})(?![-+|]|\s*$).*+"
    found = re.search(
        rf"(?m)^[^\s│|+].*+\n++(?:\[.*\n++)? *{branch}|\A{branch}\n++[│| ]*{branch}", text
    )
    # A row of a table may start with such marks too.
    return found is not None and not re.match(r"(?s)[^\n]*([\t,;])[^\n]*+\n.*\1", found[0])


def read(run: Run, sample: Sample, options: Options) -> Graph:
    reading = Reading(run, sample, options, "tree")
    reading.is_kind("tree", "drawing")
    with reading.located():
        lines = []
        for text in reading.lines():
            parts = _LINE.match(_plain(text))
            if parts and parts[3].strip():
                indent = len(parts[1].expandtabs()) + bool(parts[2])
                lines.append(
                    _Line(reading.document.position, indent, parts[2] or "", parts[3].strip())
                )
        reading.document.position = -1
        dialect = dialect_of([(line.mark, line.text) for line in lines])
        reading.origin.guesses["drawn by"] = dialect.name
        _add(reading, dialect, _branches(reading, lines, dialect))
    return reading.graph()


def _plain(text: str) -> str:
    """Remove colours, and what Maven and a CI server put before each line."""
    text = re.sub(r"\x1b\[[\d;]*m", "", text).replace("\xa0", " ")
    return re.sub(r"(?m)^.{0,80}?\[INFO\] ?", "", text) if "[INFO]" in text else text


def _branches(
    reading: Reading, lines: list[_Line], dialect: Dialect
) -> list[tuple[Entry | None, Entry]]:
    """Each entry with its parent. A tool's other lines, such as its log, are passed over."""
    found: list[tuple[Entry | None, Entry]] = []
    above: list[tuple[_Line, Entry | None]] = []  # the ancestors, and the last line
    sections: dict[int, str] = {}  # by the indent of their branches
    for line, following in zip(lines, [*lines[1:], None], strict=False):
        reading.document.position = line.number
        if kind := dialect.sections.get(line.text):
            sections[line.indent + 1] = kind
            continue
        if not line.mark and dialect is not PLAIN:
            has_branches = bool(
                following and following.mark and following.indent <= line.indent + 1
            )
            if re.search(r"[├└]─|[+\\`]-{1,3} \S", line.text):
                raise InputError("other text stands before this branch; remove it")
            if not dialect.is_root(line.text, has_branches):
                continue
            line = line._replace(indent=0)
            _check_closed(above)
        while above and above[-1][0].indent >= line.indent:
            above.pop()
        if line.indent > 1 and line.mark and not above:
            raise InputError("this branch has no line to hang from; get a complete copy")
        sections = {indent: kind for indent, kind in sections.items() if indent <= line.indent}
        if entry := dialect.entry(line.text, not line.mark):
            entry = entry._replace(type=sections.get(line.indent, entry.type))
            found.append((above[-1][1] if above and not entry.is_loose else None, entry))
        above.append((line, entry))
    if dialect is not PLAIN:
        _check_closed(above)
    if lines and not found:
        raise InputError("this log holds no tree; give that of `mvn dependency:tree -Dverbose`")
    return found


def _check_closed(above: list[tuple[_Line, Entry | None]]) -> None:
    """Check that the tree is not cut short. A last branch has a special mark, which shows that."""
    for line, _ in above:
        if line.mark and not line.mark.startswith(_LAST):
            raise InputError(
                f"the branch on line {line.number} is not drawn as the last, but none follows; "
                "get a complete copy of the tree, with no other lines in it"
            )


def _add(reading: Reading, dialect: Dialect, branches: list[tuple[Entry | None, Entry]]) -> None:
    document, labels = reading.document, dialect.labels([entry for _, entry in branches])
    if any(entry.type for _, entry in branches):
        document.of_arcs.declare("type")
    for parent, entry in branches:
        attributes = {"name": entry.name, "version": entry.version or None} if entry.name else None
        document.add_vertex(labels[entry.key], attributes)
        if parent:
            document.add_dependency(labels[parent.key], labels[entry.key], entry.type or None)
