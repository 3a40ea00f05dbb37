import io
import random
from itertools import pairwise

import pytest

import reachcli
from reachcli.core.run import Run
from reachcli.io.drawing.graphviz import Graphviz
from reachcli.io.drawing.marks import Marks
from reachcli.io.drawing.pictures import picture
from tests.io.drawing.svg import SVG, Drawn
from tests.view.serving import AWKWARD


def written(graph, format):
    file = io.BytesIO()
    reachcli.write(graph, file, format=format)
    return file.getvalue()


def test_labels_and_cells_stay_text():
    labels = [*AWKWARD, "<b>bold</b>", "%a", "&foo;"]
    graph = reachcli.Graph.from_arrays(labels[:-1], labels[1:])
    drawn = Drawn(written(graph, "svg"))
    assert set(drawn.vertices) == set(labels) and len(drawn.arcs) == len(labels) - 1
    table = b"source,target,URL,image\na,b,javascript:x,<i>y</i>\n"
    linked = Drawn(written(reachcli.read(io.BytesIO(table), keep="all"), "svg"))
    assert linked.notes == {"a->b": "javascript:x, <i>y</i>"}
    tags = {each.tag.removeprefix(SVG) for svg in (drawn, linked) for each in svg.root.iter()}
    assert tags <= {"svg", "g", "title", "text", "path", "polygon"}


def test_labels_that_xml_cannot_hold_or_that_are_huge_still_get_a_vertex_each(monkeypatch):
    monkeypatch.delenv("LD_PRELOAD", raising=False)  # Graphviz is too slow under our sanitizers
    labels = [b"a\x01", b"a\x02", b"caf\xe9", "\ufffe", "\uffff", "x" * 60_000, "x" * 60_001]
    root = Drawn(written(reachcli.Graph.from_arrays(labels[:-1], labels[1:]), "svg")).root
    assert sum(each.get("class") == "node" for each in root.iter()) == len(labels)
    assert float(root.get("width").removesuffix("pt")) < 3000


@pytest.mark.parametrize("seed", [68, 456])
def test_no_arc_is_lost_where_graphviz_first_fails_to_route_it(seed):
    """With our hints, Graphviz 14 drops an arc of the first graph, and aborts on the second."""
    draw = random.Random(seed)
    n = draw.randint(3, 24)
    rows = [
        f"g{draw.randrange(n)}.0,g{draw.randrange(n)}.0,lab{row}\n"
        for row in range(draw.randint(n, 3 * n))
    ]
    graph = reachcli.read(io.BytesIO("".join(["source,target,k\n", *rows]).encode()), keep="k")
    boxes = {v: f"b{draw.randrange(4)}" for v in range(graph.n) if seed % 3 and draw.random() < 0.7}
    root = Drawn(picture(Run(), graph, "svg", Marks(boxes=boxes))).root
    assert sum(each.get("class", "").startswith("edge") for each in root.iter()) == len(rows)


def test_png_and_pdf_are_what_they_say_and_hold_no_date():
    graph = reachcli.Graph.from_arrays([0, 1], [1, 0])
    assert written(graph, "png").startswith(b"\x89PNG")
    pdf = written(graph, "pdf")
    assert pdf.startswith(b"%PDF") and b"CreationDate" not in pdf
    index = int(pdf.rpartition(b"startxref")[2].split()[0])
    assert pdf[index:].startswith(b"xref")


def test_too_large_a_graph_is_refused_with_advice():
    graph = reachcli.Graph.from_arrays(*zip(*pairwise(range(1001)), strict=True))
    with pytest.raises(reachcli.LimitError, match=r"1,001 vertices.*group.*reduce"):
        written(graph, "svg")


def test_a_slow_layout_is_stopped_and_the_next_one_works():
    draw = random.Random(0).randrange
    tangle = "digraph {" + " ".join(f"{draw(500)}->{draw(500)}" for _ in range(3000)) + "}"
    with Graphviz() as graphviz:
        with pytest.raises(reachcli.LimitError, match=r"more than 0\.1 s; advice"):
            graphviz.render(tangle.encode(), "svg", 0.1, "advice")
        with pytest.raises(reachcli.OutputError, match="cannot draw"):
            graphviz.render(b"digraph {", "svg", 60, "advice")
        assert Drawn(graphviz.render(b"digraph { a }", "svg", 60, "")).vertices == {"a": set()}
