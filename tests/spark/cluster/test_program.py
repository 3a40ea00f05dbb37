"""The whole command, which starts and stops a Spark of its own."""

import os
import signal
import subprocess
import time
from contextlib import contextmanager, nullcontext, suppress

import psutil
import pyarrow as pa
import pyarrow.parquet as pq
import pytest

from reachcli import OutputError
from reachcli.cli import registry
from reachcli.spark.export import check_url
from reachcli.spark.folders import write_folder
from reachcli.spark.runtime import session
from reachcli.spark.runtime.cluster import SparkCluster
from tests.cli.shell import REACH, hear_ctrl_c


def command(*arguments):
    return [*REACH, *map(str, arguments), "--engine", "spark"]


def reach(*arguments, **variables):
    environment = os.environ | variables
    return subprocess.run(command(*arguments), capture_output=True, text=True, env=environment)


@pytest.fixture
def graph(tmp_path):
    (path := tmp_path / "graph.tsv").write_text("c\tb\nb\ta\na\tb\n")
    return path


@pytest.fixture
def run_here(spark, monkeypatch):
    """Runs a command in this process, where it takes the running session and its executors."""
    monkeypatch.setattr("reachcli.cli.spark.launch.unwinding_on_signals", nullcontext)

    def run(name, *arguments):
        words = [*map(str, arguments), "--engine", "spark"]
        registry.load(name).main(words, standalone_mode=False)

    return run


def test_text_and_nothing_else(graph, tmp_path):
    (scratch := tmp_path / "scratch").mkdir()
    done = reach("scc", graph, SPARK_LOCAL_DIRS=str(scratch))
    assert (done.returncode, done.stdout, done.stderr) == (0, "c\t0\nb\t1\na\t1\n", "")
    assert not list(scratch.iterdir())


def test_executors_read_a_folder_and_replace_another(run_here, tmp_path):
    for kind, tails in ("kept", ["c", "b", "a"]), ("other", ["x", "y", "z"]):
        (part := tmp_path / "graph" / f"kind={kind}").mkdir(parents=True)
        pq.write_table(pa.table({"u": tails, "v": ["b", "a", "b"]}), part / "0.parquet")
    graph = tmp_path / "graph"
    (folder := tmp_path / "tree 100% #1").mkdir()
    (folder / "part-0.parquet").write_text("old")
    run_here("tree", graph, "-s", "a", "--reverse", "--where", "kind=kept", "-o", folder)
    assert pq.read_table(folder).to_pydict() == {"source": ["b", "c"], "target": ["a", "b"]}
    assert sorted(tmp_path.iterdir()) == [graph, folder]


def test_ctrl_c_leaves_nothing_behind(graph, tmp_path):
    with in_a_round(graph, tmp_path) as process:
        java = process.children()
        process.send_signal(signal.SIGINT)
        assert (process.stderr.read(), process.wait()) == (b"", -signal.SIGINT)
    assert not any(child.is_running() for child in java)
    assert sorted(tmp_path.rglob("*")) == [graph, tmp_path / "scratch"]


def test_the_death_of_java_is_one_line(graph, tmp_path):
    with in_a_round(graph, tmp_path) as process:
        process.children()[0].kill()
        said = process.stderr.read()
        assert said.startswith(b"reach: Spark's Java process died") and said.count(b"\n") == 1
        assert process.wait() == 2
    assert sorted(tmp_path.rglob("*")) == [graph, tmp_path / "scratch"]


@contextmanager
def in_a_round(graph, folder):
    """A running command whose Spark has started its first task."""
    (scratch := folder / "scratch").mkdir()
    with psutil.Popen(
        command("scc", graph, "-o", folder / "out"),
        env=os.environ | {"SPARK_LOCAL_DIRS": str(scratch), "TMPDIR": str(scratch)},
        stderr=subprocess.PIPE,
        preexec_fn=hear_ctrl_c,
    ) as process:
        while not any("pyspark.daemon" in words for words in commands_under(process)):
            assert process.poll() is None
            time.sleep(0.2)
        yield process


def commands_under(process):
    for child in process.children(recursive=True):
        with suppress(psutil.Error):  # it has ended
            yield child.cmdline()


def test_an_output_url_is_checked_before_the_input_is_read(run_here, graph, tmp_path):
    graph.write_text('"never closed')
    (taken := tmp_path / "taken").mkdir()
    (taken / "notes.txt").touch()
    with pytest.raises(OutputError, match="exists already"):
        run_here("scc", graph, "-o", taken.as_uri())
    with pytest.raises(OutputError, match='scheme "nowhere"'):
        run_here("scc", graph, "-o", "nowhere:///out")
    with pytest.raises(OutputError, match="check the URL"):
        run_here("scc", graph, "-o", (graph / "out").as_uri())


def test_odd_characters_in_an_output_url(spark, tmp_path):
    url = (folder := tmp_path / "a b%20#c").as_uri()
    check_url(SparkCluster(spark), url)
    write_folder(spark.range(0, 2, 1, 1), url)
    assert pq.read_table(folder)["id"].to_pylist() == [0, 1]


def test_without_java(graph, tmp_path):
    done = reach("scc", graph, JAVA_HOME=str(tmp_path))
    assert done.returncode == 2 and "install Java 17" in done.stderr


def test_the_master_comes_from_sparks_configuration(graph, tmp_path):
    (tmp_path / "spark-defaults.conf").write_text("# spark.master local\nspark.master  nonsense\n")
    done = reach("scc", graph, SPARK_CONF_DIR=str(tmp_path), SPARK_LOCAL_IP="127.0.0.1")
    assert done.returncode == 2 and done.stderr.startswith(
        "reach: Spark did not start on nonsense: "
    )
    assert done.stderr.count("\n") == 1


def test_submit_arguments_beat_the_defaults(tmp_path, monkeypatch):
    (tmp_path / "spark-defaults.conf").write_text("spark.master=local[1]\nspark.app.name: mine\n")
    monkeypatch.setenv("SPARK_CONF_DIR", str(tmp_path))
    monkeypatch.setenv("PYSPARK_SUBMIT_ARGS", "--master=local[3] --conf a.b=c=d pyspark-shell")
    assert session._configured() == {
        "spark.master": "local[3]",
        "spark.app.name": "mine",
        "a.b": "c=d",
    }
