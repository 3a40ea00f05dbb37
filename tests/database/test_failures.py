"""A run that fails leaves the old graph whole, and two runs at once do not mix."""

import resource
import signal
import subprocess
import traceback
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from pathlib import Path

import networkx as nx
import pytest

from reachcli import OutputError, ReachError, publish, read
from reachcli.database.stored import Stored
from tests.cli.shell import path_graph, shell, start
from tests.database.databases import MOST_FILE_BYTES, closure_of, on_postgresql, ours

OLD, NEW = nx.path_graph(30, nx.DiGraph), nx.path_graph(range(40, 10, -1), nx.DiGraph)

# With so small a cache, SQLite has written to its file by then.
KILLED_BEFORE_COMMIT = """
import os, signal, sys, reachcli
from reachcli.database.stored import Stored
from reachcli.io.databases import sqlite
sqlite.CACHE = 16
Stored.commit = lambda self: os.kill(os.getpid(), signal.SIGKILL)
reachcli.publish(reachcli.read(sys.argv[1]), sys.argv[2])
"""


def before_commit(monkeypatch, action):
    """Once, when all the rows are written."""
    commit = Stored.commit

    def patched(self):
        monkeypatch.setattr(Stored, "commit", commit)
        action()
        commit(self)

    monkeypatch.setattr(Stored, "commit", patched)


def assert_old_and_still_usable(db):
    assert db.closure() == closure_of(OLD)
    publish(ours(NEW), db.location)
    assert db.closure() == closure_of(NEW)


@pytest.mark.parametrize("more", ["", "a b\n"], ids=["updating", "making anew"])
def test_a_kill(db, more):
    publish(ours(OLD), db.location)
    Path("g").write_text(path_graph(5000) + more)
    assert start("g", db.location, program=KILLED_BEFORE_COMMIT).wait() == -signal.SIGKILL
    assert_old_and_still_usable(db)


def test_a_full_disk(db):
    publish(ours(OLD), db.location)
    Path("g").write_text(path_graph(60_000))
    limit = MOST_FILE_BYTES // 8 if db.kind != "postgresql" else resource.RLIM_INFINITY
    run = start(
        *("publish", "g", db.location),
        stderr=subprocess.PIPE,
        text=True,
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (limit, limit)),
    )
    [message] = run.communicate()[1].splitlines()
    assert run.returncode == 2
    assert "too large" in message or "disk" in message
    assert_old_and_still_usable(db)


@on_postgresql
def test_a_lost_connection(db, monkeypatch):
    publish(ours(OLD), db.location)
    cut = (
        "SELECT pg_terminate_backend(pid, 10000) FROM pg_stat_activity "
        "WHERE application_name = 'reach'"
    )
    before_commit(monkeypatch, lambda: db.run(cut))
    with pytest.raises(OutputError, match="connection"):
        publish(ours(NEW), db.location)
    assert_old_and_still_usable(db)


@pytest.mark.parametrize("published", [False, True])
def test_a_second_process_waits_for_the_first(db, monkeypatch, published):
    if published:
        publish(ours(nx.path_graph(5, nx.DiGraph)), db.location)
    nx.write_edgelist(NEW, "g", data=False)
    announced = (
        "import sys, reachcli; from reachcli.database.publishing import destination\n"
        "graph = reachcli.read('g'); destination(sys.argv[1], 'reach'); print(flush=True)\n"
        "reachcli.publish(graph, sys.argv[1])"
    )
    others = []

    def start_another():
        others.append(start(db.location, program=announced, stdout=subprocess.PIPE))
        others[0].stdout.readline()
        with pytest.raises(subprocess.TimeoutExpired):
            others[0].wait(0.3)

    before_commit(monkeypatch, start_another)
    publish(ours(OLD), db.location)
    others[0].communicate()
    assert others[0].returncode == 0
    assert db.closure() == closure_of(NEW)


def test_a_second_thread_waits_or_fails(db, monkeypatch):
    """The two changes touch different rows, so nothing but our own lock keeps them apart."""
    publish(ours(OLD), db.location)
    first, second = (nx.DiGraph([*OLD.edges, arc]) for arc in ((100, 0), (29, 200)))
    with ThreadPoolExecutor() as pool:
        others = []

        def start_another():
            others.append(pool.submit(publish, ours(second), db.location))
            with suppress(TimeoutError):
                others[0].exception(0.5)

        before_commit(monkeypatch, start_another)
        publish(ours(first), db.location)
    assert isinstance(others[0].exception(), OutputError | None)
    assert db.closure() == closure_of(first if others[0].exception() else second)


def test_a_reader_sees_the_old_graph_until_the_commit(db, monkeypatch):
    publish(ours(OLD), db.location)
    seen = []
    before_commit(monkeypatch, lambda: seen.append(db.closure()))
    publish(ours(NEW), db.location)
    assert [*seen, db.closure()] == [closure_of(OLD), closure_of(NEW)]


@on_postgresql
@pytest.mark.parametrize(
    "url",
    [
        "postgresql://nobody:hunter2@{socket}/postgres",
        "postgresql://nobody@{socket}/postgres?password=hunter2",
        "postgresql://nobody:hunter2%zz@{socket}/postgres",
        "postgresql://nobody:a@hunter2@{socket}/postgres",
        "postgresql://nobody:hunter2@{socket}/postgres?hunter=1",
        "postgresql://postgres:hunter2@{socket}/absent",
    ],
)
def test_no_password_shows(db, url):
    url = url.format(socket=db.location.partition("@")[2].partition("/")[0])
    for call in lambda: publish(ours(OLD), url), lambda: read(url, table="t"):
        with pytest.raises(ReachError) as caught:
            call()
        assert "hunter2" not in "".join(traceback.format_exception(caught.value))


@on_postgresql
def test_no_password_shows_in_the_figures_or_in_a_usage_error(db):
    url = db.location.replace("postgres@", "postgres:hunter2@")
    query = "--sql 'select 1 a, 2 b'"
    done = shell(
        f"reach publish '{url}' '{url}' {query} -v --stats -; reach scc - '{url}'", status=2
    )
    assert "inserted" in done.stdout and "extra argument" in done.stderr
    assert "hunter2" not in done.stdout + done.stderr
