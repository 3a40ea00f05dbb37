"""A kind of file that is refused is named, and the way in that it offers gives the right graph."""

import re
import shutil

import pytest

from tests.cli.shell import output
from tests.io.reading import refusal_of

WAYS_IN = [
    ("GFA", "H\tVN:Z:1.0\nS\t1\t*\nS\t2\t*\nL\t1\t+\t2\t-\t0M\n", "1+ 2-,2+ 1-"),
    ("BLIF", ".model m\n.inputs a b\n.names a \\\n b c\n11 1\n.latch c q 0\n.end\n", "a c,b c,c q"),
    ("AIGER", "aag 4 2 1 1 1\n2\n4\n6 8\n7\n8 2 5\nc\n1 2 3\n", "1 4,2 4,4 3"),
    ("N-Triples", '<a> <p> <b> .\n<a> <p> "x y" .\n<b> <p> _:c.\n', "<a> <b>,<b> _:c"),
    ("JSON array", '[{"from": "a", "to": "b"}]', "a b"),
    ("JSON array", '[["a", "b", {}]]', "a b"),
    ("JSON Lines", '{"source": 1, "target": 2}\n{"source": 2, "target": 3}\n', "1 2,2 3"),
    ("columns", '{"source": ["a", "b"], "target": ["b", "c"]}', "a b,b c"),
]


@pytest.mark.parametrize(("kind", "text", "arcs"), WAYS_IN, ids=[kind for kind, *_ in WAYS_IN])
def test_the_advice_gives_the_graph(kind, text, arcs, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    message = refusal_of(text)
    [line] = re.findall(r"`(.*reach \.\.\..*)`", message)
    if not shutil.which(line.split()[0]):
        pytest.skip(f"needs {line.split()[0]}")
    printed = output(f"cat > FILE; {line.replace('...', 'convert')}", text)
    assert kind in message and sorted(printed.replace("\t", " ").splitlines()) == arcs.split(",")


@pytest.mark.parametrize(
    ("kind", "text"),
    [
        ("Harwell-Boeing", "Title\n 3 1 1 1\nRUA  2 2 2 0\n(8I3) (8I3) (5E16.8)\n"),
        ("binary AIGER", "aig 3 2 0 1 1\n6\n\2\2"),
        ("Poetry", '[[package]]\nname = "a"\nversion = "1"\npython-versions = "*"\n'),
        ("SPDX as YAML", "SPDXID: SPDXRef-DOCUMENT\nspdxVersion: SPDX-2.3\n"),
    ],
)
def test_other_kinds_are_named(kind, text):
    assert kind in refusal_of(text)
