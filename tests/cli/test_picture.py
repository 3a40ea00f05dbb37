"""What the commands draw, and what they mark."""

import io

import pytest

import reachcli
from tests.cli.shell import failure, output, path_graph
from tests.io.drawing.svg import Drawn
from tests.view.serving import AWKWARD, csv_of

# app.a, app.b and db.c form a cycle.
GRAPH = "main app.a\napp.a app.b\napp.b db.c\ndb.c app.a\ndb.c db.d\nmain db.d\nother db.d\n"
CYCLE = {"app.a", "app.b", "db.c", "app.a->app.b", "app.b->db.c", "db.c->app.a"}


def drawn(options, text=GRAPH, status=0):
    return Drawn(output(f"reach {options} --to svg", text, status))


def test_sources_targets_cycles_and_boxes():
    found = drawn(r"between -s main -t db.d --cluster '^(\w+)\.'")
    assert len(found.vertices) == 5 and len(found.arcs) == 6
    assert (found.marked("source"), found.marked("target")) == ({"main"}, {"db.d"})
    assert found.marked("cyclic") == CYCLE and found.boxes == {"app", "db"}


def test_paths_and_cycles():
    found = drawn("path -s main -t app.b")
    assert set(found.arcs) == {"main->app.a", "app.a->app.b"}
    assert (found.marked("source"), found.marked("target")) == ({"main"}, {"app.b"})
    assert len(drawn("path -s main -t db.d --all").arcs) == 5
    assert set(drawn("path -s main -t db.c --show 'not app.a'").arcs) == {"app.b->db.c"}
    found = drawn("acyclic", status=1)
    assert {*found.vertices, *found.arcs} == found.marked("cyclic") == CYCLE


def test_a_cut_is_drawn_among_the_cycles_that_it_breaks():
    found = drawn("cut")
    assert {*found.vertices, *found.arcs} == CYCLE
    assert found.marked("cut") == {output("reach cut", GRAPH).strip().replace("\t", "->")}


def test_merged_vertices_show_their_size():
    assert drawn("scc --condense").marked("cyclic") == {"app.a\n3 vertices"}
    found = drawn(r"convert --group '^(\w+)\.'")
    assert found.marked("merged") == {"app\n2 vertices", "db\n2 vertices"}
    assert found.notes["main->db"] == "1"


def test_a_tree_with_boxes_by_an_attribute(tmp_path):
    (tmp_path / "teams.csv").write_text("name,team\napp.a,<red>\ndb.d,<red>\nother,blue\n")
    found = drawn(f"tree -s main --vertices {tmp_path}/teams.csv --cluster team")
    assert found.boxes == {"<red>"} and found.marked("source") == {"main"}


def test_highlight_and_around():
    found = drawn("convert --highlight 'db*'")
    assert found.marked("highlighted") == {"db.c", "db.d"} and len(found.arcs) == 7
    found = drawn("convert --around db.d")
    assert set(found.arcs) == {"db.c->db.d", "main->db.d", "other->db.d"}
    assert len(found.vertices) == 4 and found.marked("highlighted") == {"db.d"}


def test_dot_has_marks_only_on_request_and_reads_back_with_them():
    assert "color" not in output("reach between -s main -t db.d --to dot", GRAPH)
    arcs = [(tail, head, tail) for tail, head in zip(AWKWARD, AWKWARD[::-1], strict=True)]
    table = csv_of(arcs).replace("target", "target,color", 1)
    text = output("reach convert --raw-cells --keep color --to dot --cluster '^(.)'", table)
    assert "subgraph cluster_0" in text and "cyclic" in text
    graph = reachcli.read(io.BytesIO(text.encode()), keep="color")
    cells = [graph.arc_table.cell("color", arc) for arc in range(graph.m)]
    found = zip(*(graph.labels[ids] for ids in graph.arcs()), cells, strict=True)
    assert sorted(found) == sorted(arcs)


@pytest.mark.parametrize(
    "options, message",
    [
        ("closure --to svg", "at most 1,000 vertices and 3,000 arcs"),
        ("set -s 1 --to svg", "add --arcs"),
        ("convert --marks", "--to svg"),
        ("convert --within 1 --cluster '(x)' --to dot", "captures nothing"),
        ("convert --within 1 --cluster team --to dot", "attribute"),
    ],
)
def test_refusals(options, message):
    assert message in failure(f"reach {options}", path_graph(200))
