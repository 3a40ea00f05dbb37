"""The public functions from a client of Spark Connect, in a process that has no Java."""

import doctest
import subprocess
import sys

import pytest

from reachcli import InputError, Stats
from reachcli import spark as engine
from reachcli.spark import api
from tests.cli.shell import environment


def test_the_examples_of_the_four_functions(spark, connect_port):
    pytest.importorskip("grpc")
    client = [sys.executable, "-m", "tests.spark.cluster.test_connect", str(connect_port)]
    done = subprocess.run(client, env=environment(), capture_output=True, text=True)
    assert (done.returncode, done.stdout) == (0, "pyspark.sql.connect.dataframe\n"), (
        done.stdout + done.stderr
    )


def ask_as_a_client(port):
    from pyspark.sql import SparkSession

    session = SparkSession.builder.remote(f"sc://127.0.0.1:{port}").getOrCreate()
    failed, tried = doctest.testmod(api, extraglobs={"spark": session})
    assert not failed and tried

    words = session.createDataFrame([(f"é{v // 3}", f"é{v}") for v in range(1, 40)])
    found = engine.reachable(words, "é4", hops=True, piece_size=10, stats=(stats := Stats()))
    assert [tuple(row) for row in found.collect()] == [
        ("é4", 0),
        *((f"é{v}", 1) for v in (12, 13, 14)),
    ] + [(f"é{v}", 2) for v in range(36, 40)]
    assert stats.details["pieces"] == 4
    assert engine.scc(words.limit(0)).dtypes == [("vertex", "string"), ("component", "bigint")]
    with pytest.raises(InputError, match="nowhere"):
        engine.scc(session.createDataFrame([(1, 2)]), columns=("_1", "nowhere"))
    print(type(found).__module__)
    session.stop()


if __name__ == "__main__":
    ask_as_a_client(sys.argv[1])
