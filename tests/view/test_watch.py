"""A file that changes under the server."""

import sys
from concurrent.futures import ThreadPoolExecutor

import pytest

import reachcli
from tests.view.serving import replace, serving


def reached(server):
    answer = server.ask("set", expression="from(a)")
    return "".join(answer["vertices"]), answer["version"], answer["stale"]


def test_the_next_answer_comes_from_the_new_file_if_that_can_be_read(tmp_path):
    file = tmp_path / "graph.dot"
    file.write_text("digraph { a -> b }")
    with serving(file) as server:
        assert reached(server) == ("ab", 1, None)
        replace(file, "digraph { a -> c }")
        with ThreadPoolExecutor(4) as pool:
            assert list(pool.map(reached, [server] * 4)) == [("ac", 2, None)] * 4
        file.write_text("digraph { a -> d; d ->")
        vertices, version, stale = reached(server)
        assert (vertices, version) == ("ac", 2) and "graph.dot" in stale
        file.unlink()
        assert "no such file" in reached(server)[2]
        file.write_text("digraph { a -> e }")
        assert reached(server) == ("ae", 3, None)


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux tells whether a file has a writer")
def test_half_of_an_edge_list_is_not_taken_for_the_graph(tmp_path):
    file, teams = tmp_path / "graph.tsv", tmp_path / "teams.csv"
    file.write_text("a\tb\n")
    teams.write_text("name,team\na,red\n")
    with serving(file, "--vertices", teams) as server:
        with open(file, "w") as writer:
            print("a\tc", file=writer, flush=True)
            assert reached(server) == ("ab", 1, "the file is being written")
            print("c\td", file=writer)
        assert reached(server) == ("acd", 2, None)
        replace(teams, "name,team\na,blue\n")
        assert server.ask("vertex", label="a")["attributes"] == {"team": "blue"}


def test_a_reach_file_may_be_cut_short_in_place(tmp_path):
    """A command maps such a file into memory, and would not survive this."""
    file = tmp_path / "graph.reach"
    reachcli.write(reachcli.Graph.from_arrays(["a"] * 5000, ["b"] * 5000), file)
    with serving(file) as server:
        file.write_bytes(file.read_bytes()[:100])
        vertices, version, stale = reached(server)
        assert (vertices, version) == ("ab", 1) and "graph.reach" in stale
