"""Graphs from a database's tables and queries."""

import os

import pytest

from reachcli import ArgumentError, InputError, read
from tests.cli.shell import failure, output
from tests.database.databases import on_sqlite


def arcs(graph):
    return sorted(zip(*(graph.labels[ends].tolist() for ends in graph.arcs()), strict=True))


@pytest.fixture
def deps(db):
    db.run(
        'CREATE TABLE "My ""deps""" (id INTEGER, target TEXT, source TEXT, km INTEGER)',
        """INSERT INTO "My ""deps\""" VALUES
        (1, 'b', 'a', 5), (2, NULL, NULL, 6), (3, 'NULL', 'b', 7),
        (4, NULL, 'x', 8), (5, 'y', '', 9)""",
        "CREATE TABLE tree (id INTEGER, size REAL, up BIGINT)",
        "INSERT INTO tree VALUES (10, 0.5, -3), (9, 1, 10), (-3, 2, NULL)",
    )
    return db.location


def test_a_table(deps):
    graph = read(deps, table='my "DEPS"', keep="km")
    assert list(graph.labels) == ["a", "b", "NULL", "x", "y"]
    assert (arcs(graph), graph.column("km").tolist()) == ([("a", "b"), ("b", "NULL")], [5, 7])
    assert arcs(read(deps, table='My "deps"', where="km>5")) == [("b", "NULL")]
    assert arcs(read(deps, table='My "deps"', null="NULL")) == [("a", "b")]
    assert arcs(read(deps, table="tree", columns="id,up")) == [(9, 10), (10, -3)]


def test_a_query(deps):
    assert arcs(read(deps, sql="SELECT up, id, size FROM tree WHERE id % 2 = 0;")) == [(-3, 10)]
    assert arcs(read(deps, sql="SELECT 2 AS a, 1 AS b")) == [(2, 1)]
    assert read(deps, sql="SELECT id, up FROM tree WHERE id = 0").n == 0


@pytest.mark.parametrize(
    ("options", "says"),
    [
        ({}, "name a table with table .*'tree'"),
        ({"table": "tree; DROP TABLE tree"}, "there is no table"),
        ({"table": "tree"}, "any two of 'id', 'size', 'up'"),
        ({"table": "tree", "columns": "id,size"}, "'size' holds 0.5"),
        ({"table": "tree", "columns": "id,nothing"}, "nothing"),
        ({"sql": "SELECT id AS target, up AS source FROM tree"}, "backward"),
        ({"sql": "SELECT id FROM tree"}, "column"),
        ({"sql": "SELECT a, b FROM nothing"}, "nothing"),
        ({"sql": "DELETE FROM tree RETURNING id, up"}, "(?i)read.?only|syntax"),
        ({"sql": "SELECT 1, 2; COMMIT; DELETE FROM tree"}, None),
    ],
)
def test_what_cannot_be_read_is_refused_and_nothing_changes(db, deps, options, says):
    with pytest.raises(InputError, match=says):
        read(deps, **options)
    assert db.run("SELECT count(*) FROM tree") == [(3,)]


@pytest.mark.parametrize("db", ["sqlite", "duckdb"], indirect=True)
def test_a_file_goes_by_its_content_and_is_never_made(db, deps):
    os.rename(deps, "app.db")
    assert read("app.db", table='My "deps"').m == 2
    with pytest.raises(InputError, match="database; name its file"):
        read("app.db")
    with pytest.raises(InputError, match="no such file"):
        read(deps, table="tree")
    assert not os.path.exists(deps)
    with pytest.raises(ArgumentError, match="do not go together"):
        read("app.db", table="tree", sql="SELECT 1, 2")


@on_sqlite
def test_the_commands_read_a_database_and_never_replace_it(deps):
    assert output("reach sort app.sqlite --table tree --columns id,up") == "9\n10\n-3\n"
    assert "would lose" in failure(
        "reach reduce app.sqlite --sql 'select 1, 2' -o app.sqlite --to tsv"
    )
    assert "no database" in failure("reach sort --table tree", "a b\n")
