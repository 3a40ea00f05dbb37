"""Tables that a release has published stay usable. Never rewrite a fixture."""

import gzip
from pathlib import Path

import networkx as nx

from reachcli import publish, unpublish
from tests.database.databases import closure_of, ours

FIXTURES = Path(__file__).with_name("fixtures")
# Published under the names "words" and, with each letter's code for a label, "numbers".
WORDS = nx.DiGraph(["ab", "bc", "cb", "cd", "ae", "ed", "ef", "gf", "hh"])


def test_version_1_is_queried_updated_and_dropped(db):
    if db.kind == "postgresql":
        db.run((FIXTURES / "v1.postgresql.sql").read_text())
    else:
        Path(db.location).write_bytes(gzip.decompress((FIXTURES / f"v1.{db.kind}.gz").read_bytes()))
    for name, label in ("words", str), ("numbers", ord):
        graph = nx.relabel_nodes(WORDS, label)
        assert db.closure(name) == closure_of(graph)
        graph.add_edge(label("z"), label("a"))
        rows, _, deleted = publish(ours(graph), db.location, name=name)
        assert deleted < rows / 4
        assert db.closure(name) == closure_of(graph)
        unpublish(db.location, name=name)
    assert db.names() == []
