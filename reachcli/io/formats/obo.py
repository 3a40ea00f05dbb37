"""An ontology in OBO format. Arcs run from a term to what it `is_a`, or has a `relationship` to."""

from __future__ import annotations

import re

from ...core.run import Run
from ...graph.graph import Graph
from ..documents import fields
from ..documents.reading import Reading
from ..options import Options
from ..tables.sample import Opening, Sample

_TAGS = {"id", "name", "namespace", "is_obsolete", "is_a", "relationship", "format-version"}
_ESCAPES = {"n": "\n", "t": "\t", "W": " "}
# A value ends before its comment, and before the modifiers in braces at its end.
_VALUE = re.compile(r"(?:[^\\!{]|\\.?|(?<=\S)!|\{(?![^{}=]*+=))*+")

Stanza = dict[str, list[str]]


def recognise(opening: Opening) -> bool:
    start = rb"(?:![^\r\n]*\s+)*+(?:format-version: *\d+\.\d|\[(?:Term|Typedef)\])"
    return bool(re.match(start, opening.data) or re.search(rb"(?m)^\[Term\]\s+id:", opening.data))


def read(run: Run, sample: Sample, options: Options) -> Graph:
    reading = Reading(run, sample, options, "obo")
    document = reading.is_kind("obo", "ontology")
    document.of_arcs.declare("type")
    terms: dict[str, Stanza] = {}
    with reading.located():
        for document.position, stanza in _stanzas(reading):
            if len(stanza.get("id", ())) != 1:
                raise fields.damaged("this term has no `id`, or several")
            term = terms.setdefault(stanza["id"][0], {})  # several stanzas may describe it
            for tag, values in stanza.items():
                term.setdefault(tag, []).extend(values)
        document.position = -1
        if not terms:
            raise fields.damaged("this ontology has no [Term]")
        current = {
            id: term for id, term in terms.items() if "true" not in term.get("is_obsolete", ())
        }
        for id, term in current.items():
            document.add_vertex(
                id, {tag: term[tag][0] for tag in ("name", "namespace") if tag in term}
            )
        for id, term in current.items():
            arcs = [["is_a", each.split()[0]] for each in term.get("is_a", ())]
            for kind, head, *_ in arcs + [each.split() for each in term.get("relationship", ())]:
                if head in current or head not in terms:  # which another ontology defines
                    document.add_dependency(id, head, kind)
    return reading.graph()


def _stanzas(reading: Reading) -> list[tuple[int, Stanza]]:
    """Each [Term], with its line."""
    terms, stanza = [], Stanza()
    for line in reading.lines():
        tag, colon, value = line.lstrip().partition(":")
        if tag in _TAGS and colon:
            stanza.setdefault(tag, []).append(value := _plain(value))
            if tag == "format-version" and not re.search(r"^1\.[0-4]$|^GO_1", value):
                raise fields.unknown_version("OBO", value, "1.0 to 1.4", "export one of those")
            if len(value.split()) < {"id": 1, "is_a": 1, "relationship": 2}.get(tag, 0):
                raise fields.damaged(f"this `{tag}` names no term")
        elif tag.startswith("[") and "]" in tag:
            stanza = {}
            if tag.lower().startswith("[term]"):
                terms.append((reading.document.position, stanza))
        elif tag and not colon and not tag.startswith("!"):
            raise fields.damaged("this line is no `tag: value`")
    return terms


def _plain(value: str) -> str:
    if found := _VALUE.match(value):
        value = found[0]
    if "\\" in value:
        value = re.sub(r"\\(.)", lambda escape: _ESCAPES.get(escape[1], escape[1]), value)
    return value.strip()
