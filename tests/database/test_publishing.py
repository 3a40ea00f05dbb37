"""The view against NetworkX's closure, in real databases."""

import itertools
import json
import os
import random
from contextlib import closing
from pathlib import Path

import networkx as nx
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from bench.families import make
from data import history
from reachcli import ArgumentError, Graph, LimitError, OutputError, Stats, publish, unpublish
from reachcli.database import numbering
from tests.cli.shell import failure, output
from tests.database.databases import closure_of, on_postgresql, on_sqlite, ours
from tests.graphs import digraphs, twin

SMALL = nx.DiGraph([(1, 2), (2, 1), (2, 3), (3, 3), (-(2**63), 3), (2**63 - 1, 2**63 - 1)])


def family(name, n):
    n, tails, heads = make(name, n)
    return nx.DiGraph(zip(tails.tolist(), heads.tolist(), strict=True))


def stored_rows(db):
    tables = [name for name in db.names() if name != "reach_closure"]
    return {(name, *row) for name in tables for row in db.run(f"SELECT * FROM {name}")}


def test_the_view_follows_insertions_and_deletions(db, threads, monkeypatch):
    names = (f"g{number}" for number in itertools.count())

    @settings(max_examples={"sqlite": 25, "duckdb": 2, "postgresql": 8}[db.kind])
    @given(digraphs(most=30), st.integers(0, 2**32), st.sampled_from([1, 3, numbering.GAP]))
    def check(start, seed, gap):
        monkeypatch.setattr(numbering, "GAP", gap)  # so that gaps run out too
        rng, name = random.Random(seed), next(names)
        label = rng.choice([int, "v{}".format])
        graph = nx.relabel_nodes(twin(start), label)
        for _ in range(4):
            publish(ours(graph), db.location, name=name, threads=threads)
            assert db.closure(name) == closure_of(graph)
            graph.remove_edges_from(rng.sample(list(graph.edges), len(graph.edges) // 8))
            graph.remove_nodes_from(rng.sample(list(graph), len(graph) // 10))
            for _ in range(rng.randrange(6)):
                graph.add_edge(label(rng.randrange(40)), label(rng.randrange(40)))
        unpublish(db.location, name=name)

    check()


def test_the_three_queries_give_each_pair_once(db):
    graph = family("window", 200)
    publish(ours(graph), db.location)
    with closing(db.connect()) as connection:
        for v in list(graph)[::40]:
            view, reached = "FROM reach_closure WHERE", {v, *nx.descendants(graph, v)}
            heads = connection.execute(f"SELECT head {view} tail = {v}").fetchall()
            tails = connection.execute(f"SELECT tail {view} head = {v}").fetchall()
            assert sorted(heads) == sorted(zip(reached))
            assert sorted(tails) == sorted(zip({v, *nx.ancestors(graph, v)}))
            for w in list(graph)[::50]:
                found = connection.execute(f"SELECT 1 {view} tail = {v} AND head = {w}")
                assert len(found.fetchall()) == (w in reached)


@on_sqlite
@pytest.mark.parametrize("analyzed", [False, True])
@pytest.mark.parametrize(
    "query",
    [
        "SELECT head FROM reach_closure WHERE tail = 5",
        "SELECT tail FROM reach_closure WHERE head = 5",
        "SELECT 1 FROM reach_closure WHERE tail = 5 AND head = 6",
        "SELECT DISTINCT head FROM reach_closure WHERE tail IN (SELECT v FROM mine)",
        "SELECT head FROM mine JOIN reach_closure ON tail = v",
    ],
)
def test_sqlite_scans_nothing_but_the_spans(db, query, analyzed):
    publish(ours(family("git", 2000)), db.location)
    db.run("CREATE TABLE mine AS SELECT 5 AS v", "ANALYZE" if analyzed else "ANALYZE mine")
    plan = [row[3] for row in db.run(f"EXPLAIN QUERY PLAN {query}")]
    assert not [
        step for step in plan if "SCAN" in step and not {"ts", "hs", "mine"} & {*step.split()}
    ]
    assert any("_span=? AND " in step for step in plan), plan


def test_the_figures_are_those_of_the_tables(db):
    graph = family("git", 300)
    first = publish(ours(graph), db.location)
    before = stored_rows(db)
    assert first == (len(before), len(before), 0)
    graph.remove_node(7)
    graph.add_edges_from([(1000, 3), (5, 1001)])
    second = publish(ours(graph), db.location)
    after = stored_rows(db)
    assert second == (len(after), len(after - before), len(before - after))
    assert unpublish(db.location) == (0, 0, len(after))
    assert db.names() == []


@on_sqlite
def test_the_order_of_the_rows_changes_nothing(db, threads):
    arcs = [(f"v{u}", f"v{v}") for u, v in family("deps", 500).edges]
    publish(ours(nx.DiGraph(arcs)), db.location, threads=1)
    random.Random(0).shuffle(arcs)
    assert publish(ours(nx.DiGraph(arcs)), db.location, threads=threads)[1:] == (0, 0)


@on_sqlite
def test_new_commits_change_few_rows(db):
    commits = [tuple(map(history.name, arc)) for arc in reversed(history.history(5000))]
    publish(ours(nx.DiGraph(commits[70:])), db.location)
    rows, inserted, deleted = publish(ours(nx.DiGraph(commits)), db.location)
    assert 100 <= inserted + deleted <= 0.03 * rows


@on_sqlite
def test_the_direction_with_fewer_rows_is_taken_and_kept(db):
    graph, found = nx.DiGraph(itertools.product(range(100), range(100, 105))), {}
    for name, each in ("a", graph), ("b", graph.reverse()):
        stats = Stats()
        publish(ours(each), db.location, name=name, stats=stats)
        found[stats.details["direction"]] = stats.details["rows"]
        assert db.closure(name) == closure_of(each)
        assert publish(ours(each), db.location, name=name)[1:] == (0, 0)
    assert found["forward"] == found["reverse"]


def test_labels_and_names_stay_text(db):
    labels = ["'); DROP TABLE x; --", '"', "%s", "?", "\\N", "a\tb\n", "007", "7", "É😀", "a", "A "]
    graph, name = nx.path_graph(labels, nx.DiGraph), "My \"x\"; %s {} 'é'"
    for _ in range(2):
        publish(ours(graph), db.location, name=name)
        assert db.closure(name) == closure_of(graph)
        graph = nx.path_graph(labels[:0:-1], nx.DiGraph)
    unpublish(db.location, name=name)
    assert db.names() == []


def test_the_kind_of_label_may_change(db):
    long = random.Random(0).randbytes(5000).hex()
    for graph in SMALL, nx.DiGraph([("a", "b")]), nx.DiGraph([("a", long)]), nx.DiGraph(), SMALL:
        publish(ours(graph), db.location)
        assert db.closure() == closure_of(graph)


@on_sqlite
def test_a_label_that_is_not_text_is_refused(db):
    with pytest.raises(OutputError, match=r"'caf\\xe9' is not UTF-8"):
        publish(Graph.from_arrays([b"a"], [b"caf\xe9"]), db.location)


@on_postgresql
def test_postgresql_refuses_a_nul(db):
    with pytest.raises(OutputError, match="NUL"):
        publish(Graph.from_arrays(["a"], ["b\0c"]), db.location)


@pytest.mark.parametrize("taken", ["reach_closure", "reach_format", "reach_vertices"])
def test_a_taken_name_is_refused(db, taken):
    db.run(f"CREATE TABLE {taken} (x INTEGER)", f"INSERT INTO {taken} VALUES (7)")
    for call in lambda: publish(ours(SMALL), db.location), lambda: unpublish(db.location):
        with pytest.raises(OutputError, match=f"'{taken}' is taken"):
            call()
    assert (db.names(), db.run(f"SELECT x FROM {taken}")) == ([taken], [(7,)])


@on_sqlite
def test_a_name_in_another_case_is_taken(db):
    publish(ours(SMALL), db.location, name="g")
    with pytest.raises(OutputError, match="taken"):
        publish(Graph.from_arrays([], []), db.location, name="G")


def test_a_missing_part_is_made_again_and_a_later_version_is_left_alone(db):
    publish(ours(SMALL), db.location)
    db.run("DROP VIEW reach_closure")
    publish(ours(SMALL), db.location)
    db.run("UPDATE reach_format SET version = 2")
    with pytest.raises(OutputError, match="version 2"):
        publish(Graph.from_arrays([], []), db.location)
    assert db.closure() == closure_of(SMALL)


@on_postgresql
def test_what_the_user_built_on_top_stays(db):
    graph = nx.path_graph(9, nx.DiGraph)
    publish(ours(graph), db.location)
    db.run(
        "CREATE VIEW mine AS SELECT * FROM reach_closure",
        "CREATE TABLE notes (v BIGINT REFERENCES reach_vertices (label) ON DELETE CASCADE)",
        "INSERT INTO notes SELECT label FROM reach_vertices",
    )
    publish(ours(graph.reverse()), db.location)
    with pytest.raises(OutputError, match="view mine depends"):
        unpublish(db.location)
    assert sorted(db.run("SELECT * FROM mine")) == closure_of(graph.reverse())
    assert db.run("SELECT count(*) FROM notes") == [(9,)]


@on_sqlite
def test_past_the_budget_nothing_is_made_or_changed(db):
    wide = ours(family("window", 3000))
    with pytest.raises(LimitError, match=r"rows and .* steps .* budget is 9,000 rows"):
        publish(wide, db.location, budget="3n")
    assert not os.path.exists(db.location)
    rows = publish(ours(SMALL), db.location).rows
    with pytest.raises(LimitError):
        publish(wide, db.location, budget="3n")
    with pytest.raises(LimitError, match=f"takes {rows} rows"):
        publish(ours(SMALL), db.location, budget=rows - 1)
    assert publish(ours(SMALL), db.location, budget=rows) == (rows, 0, 0)


@pytest.mark.parametrize("name", ["", "a\0", "x" * 45, None, "\udc80"])
def test_a_bad_name_is_refused(name, tmp_path):
    with pytest.raises(ArgumentError, match="name"):
        publish(ours(SMALL), tmp_path / "app.sqlite", name=name)


@on_sqlite
def test_the_command(db):
    Path("g").write_text("a b\nb c\n")
    assert output("reach publish g app.sqlite --name n --stats figures") == ""
    figures = json.loads(Path("figures").read_text())
    assert figures["rows"] == figures["inserted"] > figures["deleted"] == 0
    assert len(db.closure("n")) == 6
    assert "no database" in failure("reach publish app.sqlite g")
    assert "DATABASE is missing" in failure("reach publish g")
    assert "--stats" in failure("reach publish g app.sqlite --stats app.sqlite")
    assert "nothing is published" in failure("reach publish g app.sqlite --drop")
    output("reach publish app.sqlite --name n --drop")
    assert (db.names(), Path("g").read_text()) == ([], "a b\nb c\n")


@on_sqlite
def test_sqlite_needs_nothing_installed(db):
    for name in "duckdb", "psycopg", "pyarrow":  # `python -m` looks in this folder first
        Path(f"{name}.py").write_text(f"raise ModuleNotFoundError(name={name!r})")
    db.run("CREATE TABLE deps (a, b)", "INSERT INTO deps VALUES ('x', 'y')")
    output("reach publish app.sqlite app.sqlite --table deps")
    assert db.closure() == [("x", "x"), ("x", "y"), ("y", "y")]
    assert "reachcli[database]" in failure("reach publish - app.duckdb", "a b\n")
