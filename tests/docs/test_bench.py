"""The benchmarks' graphs, and the way from a marker to a table. Nothing here judges a time."""

import os
import subprocess
import sys

import networkx as nx
import pytest

import reachcli
from bench import families, graphs, page
from bench.context import Bench, UnavailableError
from tests.docs.sessions import ROOT

SKELETON = """\
<!-- bench: a.new -->
Prose.
<!-- bench: a.old -->
| 1 |
<!-- end -->
"""


@pytest.mark.parametrize("family", families.SECOND)
def test_a_family_has_about_its_size_and_vertex_0_reaches_much(family):
    n, tails, heads = families.make(family, 3000)
    graph = nx.DiGraph(zip(tails.tolist(), heads.tolist(), strict=True))
    assert 2500 < n < 3500
    assert set(graph) <= set(range(n))
    assert nx.is_directed_acyclic_graph(graph) == (family != "knn")
    assert len(nx.descendants(graph, 0)) > n / 20


@pytest.mark.parametrize("kind", ["names", "hashes", "keys", "numbers"])
def test_labels_leave_the_graph_and_its_source_as_they_are(kind, tmp_path, monkeypatch):
    monkeypatch.setattr(graphs, "CACHE", tmp_path)

    def shape(name):
        case = graphs.generated(name, 500)
        graph = reachcli.read(case.file)
        return graph.n, graph.m, sorted(reachcli.distances(graph, graph.vertex(case.source))[1])

    assert shape(f"git-{kind}") == shape("git")


def test_tables_are_chosen_by_name_or_module():
    assert page.chosen(SKELETON, []) == ["a.new", "a.old"]
    assert page.chosen(SKELETON, ["spark.speed", "pairs.closure"]) == [
        "pairs.closure",
        "spark.speed",
    ]
    assert {"spark.speed", "spark.memory"} < set(page.chosen(SKELETON, ["spark"]))
    assert page.chosen(SKELETON, ["all"]) == page.known()
    with pytest.raises(LookupError, match="no table is called c"):
        page.chosen(SKELETON, ["pairs", "c"])


def test_only_the_named_table_is_rewritten():
    assert page.replaced(SKELETON, "a.old", "| 2 |") == SKELETON.replace("| 1 |", "| 2 |")
    filled = SKELETON.replace("Prose", "| 2 |\n<!-- end -->\nProse")
    assert page.replaced(SKELETON, "a.new", "| 2 |") == filled


def test_every_marker_has_its_function():
    names = page.shown(page.PAGE.read_text())
    assert len(set(names)) == len(names) == page.PAGE.read_text().count("<!-- bench")
    assert set(names) <= set(page.known())


def test_a_missing_peer_is_left_out_and_named(tmp_path):
    bench = Bench(1, 1, 1, None, ("/nowhere/python", sys.executable), tmp_path, tmp_path)
    assert bench.peers("SciPy", "Absent") == ["SciPy"]
    assert "Absent is left out" in bench.caption()
    with pytest.raises(UnavailableError):
        bench.peer("Absent", "pipeline")


def test_a_run_writes_its_table_with_its_size(tmp_path):
    words = "-m", "bench", "paper.rounds", "--size", "tiny", "--out", tmp_path / "copy"
    variables = os.environ | {"REACH_BENCH_CACHE": str(tmp_path)}
    subprocess.run([sys.executable, *words], cwd=ROOT, env=variables, check=True)
    old, new = (
        {block["name"]: block[0] for block in page.BLOCK.finditer(file.read_text())}
        for file in (page.PAGE, tmp_path / "copy" / page.PAGE.name)
    )
    assert [name for name in old if old[name] != new[name]] == ["paper.rounds"]
    assert "*250 vertices. " in new["paper.rounds"]


def test_every_picture_is_on_a_page():
    pages = "".join(file.read_text() for file in (ROOT / "README.md", *ROOT.glob("docs/**/*.md")))
    pictures = [*ROOT.glob("docs/*.svg"), *ROOT.glob("docs/*.png")]
    assert [file.name for file in pictures if f"{file.name})" not in pages] == []
