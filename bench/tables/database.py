"""The published view against recursion and a closure table, and what it costs to keep."""

import sqlite3
import time
from collections.abc import Sequence
from contextlib import ExitStack
from pathlib import Path

import duckdb
import numpy as np

import reachcli
from reachcli import Graph
from reachcli.io.databases.address import address_of
from reachcli.io.databases.connection import Connection, connected

from ..context import Bench
from ..harness import REACH, measure, require
from ..page import Row, Table, times
from ..postgres import find_programs, scratch_server

QUESTIONS = 6
MOST_PAIRS = 1_000_000  # in a closure table that is still worth loading
WALK = (
    "WITH RECURSIVE r(v) AS "
    "(SELECT CAST({0} AS BIGINT) UNION SELECT {1} FROM r JOIN arcs ON {2} = v) "
)
# Each by recursion, and from a table or a view of all pairs.
QUERIES = {
    "Forward": (
        WALK.format("{u}", "head", "tail") + "SELECT count(*), sum(v) FROM r",
        "SELECT count(*), sum(head) FROM {pairs} WHERE tail = {u}",
    ),
    "Backward": (
        WALK.format("{u}", "tail", "head") + "SELECT count(*), sum(v) FROM r",
        "SELECT count(*), sum(tail) FROM {pairs} WHERE head = {u}",
    ),
    "Pair": (
        WALK.format("{u}", "head", "tail") + "SELECT 1 FROM r WHERE v = {v} LIMIT 1",
        "SELECT 1 FROM {pairs} WHERE tail = {u} AND head = {v}",
    ),
}


def unlabelled(file: Path) -> Graph:
    graph = reachcli.read(file)
    return Graph.from_arrays(*graph.arcs(), graph.n)


def load(db: Connection, table: str, ends: Sequence[np.ndarray], indexed: bool) -> None:
    db.execute(f"DROP TABLE IF EXISTS {table}")
    db.execute("BEGIN")
    db.execute(f"CREATE TABLE {table} (tail BIGINT, head BIGINT)")
    db.load(table, [column.astype(np.int64) for column in ends], is_new=True)
    for first, second in (("tail", "head"), ("head", "tail")) if indexed else ():
        db.execute(f"CREATE INDEX {table}_by_{first} ON {table} ({first}, {second})")
    db.execute(f"ANALYZE {table}")
    db.execute("COMMIT")


def gains(db: Connection, pairs: list[tuple[int, int]], tables: list[str]) -> list[str]:
    """For each query, the total time of recursion over that of the view, and of a closure table."""
    cells = []
    for name, (recursive, plain) in QUERIES.items():
        seconds = np.zeros(1 + len(tables))
        for u, v in pairs:
            queries = [
                recursive.format(u=u, v=v),
                *(plain.format(u=u, v=v, pairs=t) for t in tables),
            ]
            answers = [db.rows(query) for query in queries]  # which also warms the caches
            require(all(each == answers[0] for each in answers), f"{name} is wrong for {u}, {v}")
            for side, query in enumerate(queries):
                start = time.perf_counter()
                db.rows(query)
                seconds[side] += time.perf_counter() - start
        view, *closure = (times(seconds[0] / each) for each in seconds[1:])
        cells.append(view + "".join(f" ({each})" for each in closure))
    return cells


def compare(name: str, graph: Graph, databases: dict[str, str]) -> list[Row]:
    rng, ids = np.random.default_rng(0), np.arange(graph.n)
    pairs = [
        (u, int(rng.choice(reachcli.reachable(graph, u) if turn % 2 else ids)))
        for turn, u in enumerate(rng.integers(graph.n, size=QUESTIONS).tolist())
    ]
    size = reachcli.transitive_closure(graph, count=True) + graph.n
    closure = size <= MOST_PAIRS and [np.r_[x, ids] for x in reachcli.transitive_closure(graph)]
    rows = []
    for engine, location in databases.items():
        made = reachcli.publish(graph, location)
        with connected(address_of(location), writable=True) as db:
            load(db, "arcs", graph.arcs(), engine != "DuckDB")
            if closure:
                load(db, "closure", closure, engine != "DuckDB")
            cells = gains(db, pairs, ["reach_closure", "closure"][: 1 + bool(closure)])
        reachcli.unpublish(location)
        rows.append([name, engine, f"{made.rows / graph.n:.1f} ({size / graph.n:,.0f})", *cells])
    return rows


def view(bench: Bench) -> Table:
    """How many times as fast as recursion the view is, and in brackets a closure table."""
    cases = bench.real("-commits", "epfl-div", "mhc", "wordnet")
    cases += bench.cases(
        ["git", "deeptree"] if cases else ["git", "grid", "deeptree", "deps"], 30_000
    )
    databases = {name: f"{bench.scratch}/app.{name.lower()}" for name in ("SQLite", "DuckDB")}
    bench.notes += [
        f"the view's gain over recursion, in the total time of {QUESTIONS} warm queries",
        f"in brackets, a table of all pairs, which is loaded if it has up to {MOST_PAIRS:,} rows",
        f"SQLite {sqlite3.sqlite_version}, DuckDB {duckdb.__version__}",
    ]
    with ExitStack() as server:
        if find_programs():
            databases["PostgreSQL"] = server.enter_context(scratch_server())
            with connected(address_of(databases["PostgreSQL"]), writable=False) as db:
                bench.notes.append(f"PostgreSQL {db.rows('SHOW server_version')[0][0].split()[0]}")
        else:
            bench.notes.append("PostgreSQL is left out, since it is not installed")
        rows = [row for x in cases for row in compare(x.name, unlabelled(x.file), databases)]
    return Table(["Graph", "Database", "Rows a vertex", *QUERIES], rows)


def updates(bench: Bench) -> Table:
    """The rows that are inserted and deleted, as a share of all."""
    rng, rows = np.random.default_rng(0), []

    def changed(old: Graph, new: Graph) -> float:
        database = bench.scratch / "app.sqlite"
        database.unlink(missing_ok=True)
        reachcli.publish(old, database)
        done = reachcli.publish(new, database)
        return (done.inserted + done.deleted) / done.rows

    for case in bench.real("-commits", "wordnet") + bench.cases(["git"], 100_000):
        graph = unlabelled(case.file)
        tails, heads = graph.arcs()
        if "wordnet" in case.name:
            what, new = "leaves", rng.permutation(np.setdiff1d(tails, heads))[:100]
        else:
            what, new = "commits", reachcli.topological_sort(graph, stable=True)[:100]
        grown = changed(graph.subgraph(np.setdiff1d(np.arange(graph.n), new)), graph)
        cut = [
            changed(graph, Graph.from_arrays(np.delete(tails, arc), np.delete(heads, arc), graph.n))
            for arc in rng.integers(graph.m, size=3)
        ]
        rows.append([case.name, f"{grown:.2%} ({what})", f"{min(cut):.2%} to {max(cut):.2%}"])
    bench.notes.append("three random arcs, each deleted alone")
    return Table(["Graph", "100 new vertices", "A deleted arc"], rows)


def cost(bench: Bench) -> Table:
    sizes, seconds = (100_000, 1_000_000), {}
    bench.note_sizes(*sizes)
    for n in sizes:
        case = bench.case("git", n)
        runs = bench.race({job: bench.reach(job, case) for job in ("scc", "ranges")})
        for kind in "sqlite", "duckdb":
            command = [*REACH, "publish", case.file, bench.scratch / f"{n}.{kind}"]
            runs[f"publish app.{kind}"] = measure(command)
        for job, run in runs.items():
            seconds.setdefault(job, []).append(run.seconds)
    rows: list[Row] = [
        [f"`{job}` on git", f"{small:.2f}", f"{large:.2f}", times(large / small)]
        for job, (small, large) in seconds.items()
    ]
    for name in "randdag", "window":
        command = [*REACH, "publish", bench.case(name, sizes[1]).file, bench.scratch / "no.sqlite"]
        budget = [] if bench.scale == 1 else ["--budget", "2n"]  # a small graph would fit
        refusal = measure([*command, *budget], statuses=[2])
        rows.append([f"Refusing {name}", "", f"{refusal.seconds:.2f}", ""])
    bench.notes.append("`publish` runs once")
    return Table(["Job", "Small, s", "Large, s", "Growth"], rows)
