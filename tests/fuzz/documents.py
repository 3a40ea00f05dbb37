"""Make small, sound documents of every format, with all the constructs that each one has."""

import json

from . import tools

NAMES = ["a", "b", "c", "d", "é", "n1", "7", "-2.5"]
DOT_IDS = [
    *NAMES,
    '"a"',
    '"x y"',
    '"q\\"r"',
    '"s" + "t"',
    "<b>",
    "<<i>h</i>>",
    '"u\\\nv"',
    '"w\\\\"',
]


def _dot_attributes(rng, names=("color", "kind")):
    def pair():
        return f"{rng.choice(names)}={rng.choice(DOT_IDS)}{rng.choice(['', ',', ';'])}"

    return "".join(f"[{pair()} {rng.choice(['', pair()])}]" for _ in range(rng.choice([1, 1, 2])))


def _dot_operand(rng, arrow, depth):
    if depth < 3 and rng.random() < 0.2:
        opening = rng.choice(["", "subgraph", "SubGraph s", "subgraph cluster_t"])
        return f"{opening} {{ {_dot_statements(rng, arrow, depth + 1)} }}"
    nodes = rng.choices(DOT_IDS, k=rng.choice([1, 1, 1, 2]))
    return ", ".join(node + rng.choice(["", "", "", ":p", ':"p q":ne']) for node in nodes)


def _dot_statement(rng, arrow, depth):
    if rng.random() < 0.2:
        return rng.choice(["node", "edge", "EDGE", "graph"]) + _dot_attributes(rng)
    if rng.random() < 0.1:
        return rng.choice(["rank = same", "/* x -> y */ z", "z // x -> y\n", "z\n# 1 x\n"])
    operands = [_dot_operand(rng, arrow, depth) for _ in range(rng.choice([1, 2, 2, 3]))]
    return f" {arrow} ".join(operands) + rng.choice(["", _dot_attributes(rng)])


def _dot_statements(rng, arrow, depth):
    count = rng.randrange(4 if depth else 8)
    return "".join(_dot_statement(rng, arrow, depth) + rng.choice(";\n") for _ in range(count))


def dot(rng):
    kind, arrow = rng.choice([("digraph", "->"), ("digraph", "->"), ("graph", "--")])
    start = f"{rng.choice(['', '', 'strict '])}{kind} {rng.choice(['', 'G', '<g>'])}"
    return f"{start} {{\n{_dot_statements(rng, arrow, 0)}}}\n"


def _arcs(rng):
    return [rng.choices(NAMES, k=3) for _ in range(rng.choice([0, 2, 12]))]


def graphml(rng):
    key = '<key id="k" for="all" attr.name="kind"><default>d</default></key>'
    inner = '<graph edgedefault="undirected"><edge source="a" target="x"/></graph>'
    drawn = '<data key="y"><y:Shape><y:NodeLabel>l &amp; m</y:NodeLabel></y:Shape></data>'
    lines = [f'<node id="{name}">{rng.choice(["", inner, drawn])}</node>' for name in NAMES]
    lines += [
        f'<edge source="{a}" target="{b}"{rng.choice(["", "", _UNDIRECTED])}>'
        f'<data key="k">{kind}</data></edge>'
        for a, b, kind in _arcs(rng)
    ]
    start = rng.choice(["", '<?xml version="1.0" encoding="UTF-8"?>', "<!-- x -->"])
    return "\n".join([start, "<graphml>", key, "<graph>", *lines, "</graph></graphml>"])


def gml(rng):
    lines = [f'node [ id "{name}" kind "&#233;&amp;{name}" graphics [ x +1.5 ] ]' for name in NAMES]
    lines += [f'edge [ kind {kind} source "{a}" target "{b}" ] # c' for a, b, kind in _arcs(rng)]
    lines += rng.sample(["directed 1", "node [ id 9 graph [ edge [ source 9 target 7 ] ] ]"], 1)
    return "\n".join(['Creator "x"', "graph [", *lines, "]"])


def node_link(rng):
    end = rng.choice([str, NAMES.index])
    document = {
        "directed": rng.random() < 0.8,
        "graph": {"a": [1, {"b": None}]},
        "nodes": [{"id" if end is str else "name": name, "kind": [name]} for name in NAMES],
        "links": [{"source": end(a), "target": end(b), "kind": kind} for a, b, kind in _arcs(rng)],
    }
    return json.dumps(document, indent=rng.choice([None, 1]), sort_keys=rng.random() < 0.5)


def sbom(rng):
    keys = "spdxElementId", "relatedSpdxElement", "relationshipType"
    document = {
        "metadata": {"component": {"bom-ref": "top"}},
        "components": [{"bom-ref": name, "components": [{"kind": name}]} for name in NAMES],
        "dependencies": [{"ref": tail, "dependsOn": heads} for tail, *heads in _arcs(rng)],
        "packages": [{"SPDXID": name, "kind": name} for name in NAMES],
        "relationships": [
            dict(zip(keys, [*arc[:2], "CONTAINS"], strict=True)) for arc in _arcs(rng)
        ],
    }
    document |= rng.choice([{"bomFormat": "CycloneDX"}, {"spdxVersion": "SPDX-2.3"}])
    return json.dumps(document, indent=1)


def make(rng):
    odd = ["a\\ b.h", "C:\\x.h", "$$y", "\\#z", "\\\n", "|", "; cc", "\n\tcc", "\n.PHONY: x"]
    rules = [f"{a}.o {b}.d: {c} {rng.choice(odd)} h" for a, b, c in _arcs(rng)]
    return "\n".join(["x.o: x.c \\", " x.h", *rules, "x.h:"])


def matrix(rng):
    names, separator = NAMES[: rng.choice([2, 5])], rng.choice(",;\t ")
    rows = [[name, *rng.choices(["0", "0", "1", "2.5", "NA"], k=len(names))] for name in names]
    return "\n".join(map(separator.join, [rng.choice([[], ['""'], ["id"]]) + names, *rows]))


_UNDIRECTED = ' directed="false"'
MAKERS = [dot, dot, graphml, gml, node_link, sbom, make, matrix, tools.any_file, tools.any_file]
FORMATS = ["dot", "graphml", "gml", "json", "cyclonedx", "spdx", "make", "matrix", *tools.FORMATS]
