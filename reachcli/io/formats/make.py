"""Make rules, as `gcc -MM` and other compilers write them."""

from __future__ import annotations

import re

from ...core.run import Run
from ...graph.graph import Graph
from ..documents import make_parser
from ..documents.reading import Reading
from ..options import Options
from ..tables.sample import Opening, Sample

_RULE = rb'([^\t,;|"]+?) *:(?: +([^\t,]*))?'
_OTHER_SUFFIXES = ".adj", ".adjlist", ".csv", ".tsv"


def recognise(opening: Opening) -> bool:
    """`name: words` may be many things. So lines must be continued, or else all be rules, whose
    targets look like files or recur as prerequisites."""
    if opening.table_options or opening.name.endswith(_OTHER_SUFFIXES):
        return False
    text, continued = re.subn(rb" \\(?:\r\n?|\n)[ \t]*", b" ", opening.data)
    lines = [line.rstrip() for line in text.splitlines()]
    if not opening.sample.whole and len(lines) > 1:
        del lines[-1]
    rules = [re.fullmatch(_RULE, line) for line in lines if line[:1] not in b"\t#"]
    if continued or not rules or not all(rules):
        return bool(continued and rules and rules[0])
    targets = [word for rule in rules if rule for word in rule[1].split()]
    needed = {word for rule in rules if rule for word in (rule[2] or b"").split()}
    if not targets or any(word.endswith(b":") for word in needed):
        return False
    return bool(re.search(rb"/|\.[a-zA-Z]+$", targets[0]) or needed.intersection(targets))


def read(run: Run, sample: Sample, options: Options) -> Graph:
    reading = Reading(run, sample, options, "make").parsed(make_parser.parse)
    reading.document.passed_over.add("rules")
    text = sample.source.data
    if text and text[-1] not in b"\r\n":
        problem = "the last rule has no line end; check that the file is complete"
        reading.note("unended", problem, reading.line_of(len(text)))
    return reading.graph()
