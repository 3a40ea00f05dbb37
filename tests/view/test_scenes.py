"""What the API draws for a question, and that the command it gives draws the same."""

import random
from itertools import pairwise

import pytest

from tests.cli.shell import shell
from tests.io.drawing.svg import Drawn
from tests.view.serving import AWKWARD, csv_of, serving

RANDOM = random.Random(0)
MODULES = [f"app.{package}.m{i}" for package in ("db", "web", "c++") for i in range(40)]
IMPORTS = [tuple(RANDOM.sample(MODULES, 2)) for _ in range(200)]
HUB = [(module, "app.db.base") for module in MODULES]
CHAIN = list(pairwise(f"c{i}" for i in range(120)))
ARCS = [*IMPORTS, *HUB, *CHAIN, *pairwise(AWKWARD), ("c0", "c2")]


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("scenes")
    (folder / "my graph.csv").write_text(csv_of(ARCS))
    return folder


@pytest.fixture(scope="module")
def server(folder):
    with serving("my graph.csv", "--header", "--raw-cells", cwd=folder) as served:
        yield served


def drawing(server, folder=None, **question):
    """(The answer, its labels, its arcs). With a folder, its command is run there and compared."""
    answer = server.ask("drawing", **question)
    labels = [vertex["label"] for vertex in answer["vertices"]]
    if folder:
        shell(f"cd {folder} && {answer['command']}")
        ours, theirs = Drawn(answer["svg"]), Drawn((folder / "view.svg").read_text())
        assert (ours.vertices, ours.arcs) == (theirs.vertices, theirs.arcs)
        assert ours.boxes == theirs.boxes
    return answer, labels, {(labels[tail], labels[head]) for tail, head in answer["arcs"]}


def test_a_large_graph_starts_with_its_groups_which_open_into_their_members(server, folder):
    answer, labels, _ = drawing(server, folder)
    assert sorted(labels) == ["app.c++", "app.db", "app.web"]
    assert "121 of them" in answer["note"]
    for group in answer["vertices"]:
        inside = server.ask("set", expression=group["expression"])["vertices"]
        assert len(inside) == group["members"] == 40 + (group["label"] == "app.db")
        assert all(label.startswith(group["label"]) for label in inside)


def test_a_small_set_is_drawn_whole(server, folder):
    answer, labels, arcs = drawing(server, folder, show="app.web*", cluster=r"\.(m\d)")
    assert len(labels) == 40 and not answer["note"]
    assert arcs == {arc for arc in ARCS if set(arc) <= set(labels)}
    assert len(Drawn(answer["svg"]).boxes) == 10
    assert drawing(server, show="c0 or c1 or c2", reduce=True)[2] == set(CHAIN[:2])


def test_a_large_set_without_groups_shows_its_start_and_says_so(server):
    answer, labels, _ = drawing(server, show="from(c0)")
    assert set(labels) == {f"c{i}" for i in range(30)} and "30 of 120" in answer["note"]
    assert answer["fits_whole"] and len(drawing(server, show="from(c0)", whole=True)[1]) == 120


def test_neighbours(server, folder):
    answer, labels, _ = drawing(server, folder, open=["app.db.base"])
    assert len(labels) == 19 and "18 of the 120 predecessors" in answer["note"]
    assert set(drawing(server, open=["c50"])[1]) == {f"c{i}" for i in range(44, 57)}
    labels = drawing(server, folder, open=[AWKWARD[2], AWKWARD[7]])[1]
    assert labels == AWKWARD


def test_paths(server, folder):
    _, labels, arcs = drawing(server, folder, source=AWKWARD[0], target=AWKWARD[7])
    assert arcs == set(pairwise(AWKWARD[:8]))
    assert drawing(server, source="c0", target="c2")[2] == {("c0", "c2")}
    assert len(drawing(server, source="c0", target="c2", every=True)[2]) == 3
    assert "No path" in drawing(server, source="c2", target="c0")[0]["note"]
    answer, labels, _ = drawing(server, source="c0", target="c119")
    assert "119 vertices" in answer["note"] and len(labels) == 30


def test_groups_by_an_attribute_of_a_graph_that_was_cut_down(folder):
    rows = "".join(f"c{i},{['red', 'green', 'blue'][i // 40]}\n" for i in range(120))
    (folder / "teams.csv").write_text("name,team\n" + rows)
    options = "--vertices", "teams.csv", "--within", "c*"
    with serving("my graph.csv", *options, cwd=folder) as server:
        assert drawing(server, folder)[2] == {("red", "green"), ("green", "blue")}
