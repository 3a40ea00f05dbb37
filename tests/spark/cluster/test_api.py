"""The public functions on real executors."""

import gc
import time

import psutil
import pytest

from bench.families import make
from reachcli import ArgumentError, Graph, InputError, Stats, UnknownVertexError
from reachcli import spark as engine
from reachcli.spark.runtime.cluster import SparkCluster
from reachcli.spark.runtime.rounds import BLOCKS_PER_TASK
from tests.graphs import pairs
from tests.spark.oracle import check_components, check_shortcuts, check_tree, distances

pytestmark = pytest.mark.filterwarnings("ignore::FutureWarning:pyspark")

N, TAILS, HEADS = make("rings", 2000)
GRAPH = Graph.from_arrays(TAILS, HEADS, N)


@pytest.fixture(scope="module")
def arcs(spark):
    return spark.createDataFrame(pairs(TAILS, HEADS), "src int, dst int")


def rows_of(frame):
    return [tuple(row) for row in frame.collect()]


def stored(spark):
    return set(spark.sparkContext._jsc.getPersistentRDDs().keys())


def test_text_labels_keep_their_order_of_appearance(arcs):
    named = arcs.selectExpr("1.5 as weight", "concat('é', dst) as head", "concat('é', src) as tail")
    stats = Stats()
    found = engine.reachable(named, ["é7"], reverse=True, pieces=4, stats=stats)
    wanted = distances(GRAPH, [7], reverse=True)
    appearing = dict.fromkeys(end for arc in pairs(TAILS, HEADS) for end in arc)
    assert rows_of(found) == [(f"é{v}",) for v in appearing if v in wanted]
    assert 15 < stats.rounds <= 40 and stats.details["most_task_arcs"] < len(TAILS)


def test_shortcuts_join_their_graph_and_leave_nothing_behind(spark, arcs):
    before = stored(spark)
    added = engine.shortcuts(arcs, budget="0.5n", pieces=4)
    gc.collect()
    assert added.dtypes == arcs.dtypes and len(stored(spark) - before) == 1  # the result itself
    assert added.count() > 0
    check_shortcuts(GRAPH, rows_of(added), N // 2)


@pytest.mark.parametrize("tasks", [3, 5])
def test_the_blocks_of_all_readers_are_shared_evenly(spark, monkeypatch, tasks):
    def read(context):
        context.send("arcs", context.piece * BLOCKS_PER_TASK, tail=[0])

    monkeypatch.setattr("reachcli.spark.runtime.cluster.TASK_BYTES", 1)
    with SparkCluster(spark) as cluster:
        cluster.width = tasks
        cluster.round(lambda context, arcs: None, arcs=cluster.first_round(read, tasks)["arcs"])
        assert cluster.task_arcs == 1


def executors(spark):
    """Only those that this session started."""
    java = psutil.Process(spark.sparkContext._gateway.proc.pid)
    ours = [child for child in java.children() if child.status() != psutil.STATUS_ZOMBIE]
    return [child for child in ours if "CoarseGrainedExecutorBackend" in " ".join(child.cmdline())]


def kill_before_round(spark, monkeypatch, number, count):
    """Returns a list that will hold the step of every round."""
    while spark.sparkContext._jsc.sc().getExecutorMemoryStatus().size() < 3:  # with the driver
        time.sleep(0.2)
    steps, run = [], SparkCluster._run

    def running(cluster, rows, function, task):
        steps.append(task.step.__name__)
        if len(steps) == number:
            assert len(executors(spark)) == 2
            for executor in executors(spark)[:count]:
                executor.kill()
        return run(cluster, rows, function, task)

    monkeypatch.setattr(SparkCluster, "_run", running)
    return steps


def test_the_loss_of_an_executor_costs_no_round(spark, arcs, monkeypatch):
    steps = kill_before_round(spark, monkeypatch, 14, 1)
    check_components(GRAPH, rows_of(engine.scc(arcs, pieces=4)))
    assert len(steps) > 14 and steps.count(steps[0]) == 1


def test_the_loss_of_all_executors_starts_again(spark, arcs, monkeypatch):
    steps = kill_before_round(spark, monkeypatch, 3, 2)
    check_tree(GRAPH, 0, rows_of(engine.spanning_tree(arcs, 0, pieces=2)))
    assert steps.count(steps[0]) == 2


def test_bad_arguments(spark, arcs):
    before = stored(spark)
    with pytest.raises(UnknownVertexError, match="-1"):
        engine.reachable(arcs, -1)
    with pytest.raises(ArgumentError, match="double values"):
        engine.scc(arcs.selectExpr("double(src)", "dst"))
    with pytest.raises(ArgumentError, match="collation UTF8_LCASE"):
        engine.scc(arcs.selectExpr("string(src)", "collate(string(dst), 'UTF8_LCASE')"))
    with pytest.raises(InputError, match="nowhere"):
        engine.scc(arcs, columns=("src", "nowhere"))
    with pytest.raises(ArgumentError, match="DataFrame"):
        engine.scc(GRAPH)
    with pytest.raises(TypeError, match="peices"):
        engine.scc(arcs, peices=3)
    assert stored(spark) <= before


def test_no_rows(arcs):
    found = engine.scc(arcs.limit(0))
    assert found.dtypes == [("vertex", "int"), ("component", "bigint")] and not found.collect()
