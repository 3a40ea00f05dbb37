"""Make rules, as `gcc -MM` and other compilers write them."""

from __future__ import annotations

import re

from ...core.run import Run
from ...graph.graph import Graph
from ..documents import make_parser
from ..documents.reading import Reading
from ..options import Options
from ..tables.sample import Opening, Sample

_RULE = rb'([^\t,;|"]+?) *:(?: +([^\t]*))?'
_ASSIGNMENT = rb"\w+ *[:+?]?="
_FILE = rb"/|\.[a-zA-Z][\w+]*$"
_OTHER_SUFFIXES = ".adj", ".adjlist", ".csv", ".tsv", ".yaml", ".yml"


def recognise(opening: Opening) -> bool:
    """Tell whether a file holds Make rules.

    A line `name: words` could be many things. So the file must continue a line with a backslash, or
    else hold only rules, of which the first names a file or whose targets recur as prerequisites.
    """
    if opening.table_options or opening.name.endswith(_OTHER_SUFFIXES):
        return False
    text, continued = re.subn(rb"(?: \\(?:\r\n?|\n)|\\(?:\r\n?|\n)[ \t])[ \t]*", b" ", opening.data)
    lines = [line.rstrip() for line in text.splitlines()]
    if not opening.sample.whole and len(lines) > 1:
        del lines[-1]
    lines = [line for line in lines if line[:1] not in b"\t#" and not re.match(_ASSIGNMENT, line)]
    rules = [re.fullmatch(_RULE, line) for line in lines]
    if continued or not rules or not all(rules):
        return bool(continued and rules and rules[0])
    words = [(rule[1].split(), (rule[2] or b"").split()) for rule in rules if rule]
    targets = [word for left, _ in words for word in left]
    needed = {word for _, right in words for word in right}
    if not targets or any(word.endswith((b":", b",")) for word in needed):
        return False  # such as `a: b, c`, whose commas Make would take for parts of names
    first = [word for word in [targets[0], *words[0][1]] if b"," not in word]
    names_file = any(re.search(_FILE, word) for word in first)
    return names_file or bool(needed.intersection(targets))


def read(run: Run, sample: Sample, options: Options) -> Graph:
    reading = Reading(run, sample, options, "make").parsed(make_parser.parse)
    reading.is_kind("make", "rules")
    return reading.graph()
