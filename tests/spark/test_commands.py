"""`--engine spark` on the stand-in cluster prints what the local engine prints."""

import json
import subprocess
import sys

import pytest

from reachcli import OutputError
from reachcli.spark.folders import check_folder

# One order of components only, a component that spans batches, and labels that need quotes.
RING = "".join(f"r{v}\tr{(v + 1) % 40}\n" for v in range(40))
GRAPH = f'start\t"a\tb"\n"a\tb"\tr0\n{RING}r7\t#end\n'


def reach(*arguments, module="reachcli", before=None):
    start = (
        ["-m", module]
        if before is None
        else ["-c", f"{before}; from reachcli.cli import main; sys.exit(main())"]
    )
    return subprocess.run(
        [sys.executable, *start, *map(str, arguments)],
        capture_output=True,
        text=True,
        input="r9\r\n\nr3\n",
    )


def on_stand_in(*arguments):
    return reach(*arguments, "--engine", "spark", "--piece-size", 12, module="tests.spark.standin")


@pytest.fixture
def graph(tmp_path):
    (path := tmp_path / "graph.tsv").write_text(GRAPH)
    return path


@pytest.mark.parametrize(
    "command",
    [
        "set -s r5 --reverse",
        "set --sources-file - --hops --max-hops 5 --exclude-sources --to csv",
        "set -s r5 --count",
        "tree -s #end --reverse --method bfs",
        "scc --groups",
        "scc --min-size 2 --to csv",
        "scc --count",
        "set -s start --without r9 --without #end --hops",
        "set -s #end --undirected --where 1!=r6 --max-hops 2",
    ],
)
def test_the_same_bytes(command, graph):
    name, *options = command.split()
    local, spread = reach(name, graph, *options), on_stand_in(name, graph, *options)
    assert (spread.returncode, spread.stderr, spread.stdout) == (0, "", local.stdout)
    assert local.stdout


@pytest.mark.parametrize(
    "command",
    ["scc --condense", "scc --condense --numbers --min-size 2", "shortcut --merged --budget 0"],
)
def test_the_same_graph(command, graph):
    name, *options = command.split()
    local, spread = reach(name, graph, *options), on_stand_in(name, graph, *options)
    assert sorted(spread.stdout.splitlines()) == sorted(local.stdout.splitlines()) != []


def test_stats(graph, tmp_path):
    printed = on_stand_in("shortcut", graph, "--stats", tmp_path / "stats").stdout
    stats = json.loads((tmp_path / "stats").read_text())
    assert (stats["vertices"], stats["arcs"], stats["pieces"]) == (43, 43, 4)
    assert stats["shortcuts"] == printed.count("\n") and stats["rounds"] > 15


@pytest.mark.parametrize(
    ("command", "message"),
    [
        ("scc --only -", "--only does not work on Spark"),
        ("scc --method tarjan", "--method tarjan does not work"),
        ("shortcut --max-hops 9", "--max-hops does not work on Spark"),
        ("shortcut --passes 1", "--passes does not work on Spark"),
        ("tree -s r1 --to dot", "dot needs the whole graph"),
        ("scc -o folder/ --to csv", "written as Parquet"),
        ("set -s r1 --arcs", "--arcs does not work on Spark"),
        ("scc --skip 1", "--skip does not work on Spark"),
        ("set --match r*", "--match does not work on Spark"),
        ("scc --without r1 --without nobody", "no vertex is called 'nobody'"),
        ("set -s r1 --without r1", "'r1' is left out by --without"),
        ("set -s nobody", "no vertex is called 'nobody'"),
    ],
)
def test_refusals(command, message, graph):
    name, *options = command.split()
    done = on_stand_in(name, graph, *options)
    assert (done.returncode, done.stdout) == (2, "") and message in done.stderr


def test_an_unknown_source_in_a_list(graph, tmp_path):
    (sources := tmp_path / "sources").write_text("r1\n\nr99\n")
    done = on_stand_in("set", graph, "--sources-file", sources)
    assert done.stderr.startswith(f"reach: {sources}:3: no vertex is called 'r99'")


def test_without_pyspark(graph):
    done = reach(
        "scc", graph, "--engine", "spark", before="import sys; sys.modules['pyspark'] = None"
    )
    assert done.returncode == 2 and "pip install 'reachcli[spark]'" in done.stderr


def test_only_an_earlier_result_is_replaced(tmp_path):
    for name in "_SUCCESS", "._SUCCESS.crc", "part-0-x.snappy.parquet":
        (tmp_path / name).touch()
    check_folder(str(tmp_path))
    (tmp_path / "notes.txt").touch()
    for folder, message in (
        (tmp_path, "would be lost"),
        (tmp_path / "notes.txt", "is a file"),
        (tmp_path / "a/b", "missing"),
    ):
        with pytest.raises(OutputError, match=message):
            check_folder(str(folder))
