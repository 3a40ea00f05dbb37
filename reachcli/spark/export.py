"""Have the executors write a result into a folder."""

from collections.abc import Sequence
from urllib.parse import unquote

from pyspark.sql import types

from ..support.errors import OutputError, ReachError
from .algorithms.results import Result
from .folders import write_folder
from .ingest.blocks import LabelKind
from .runtime.cluster import SparkCluster, explained
from .runtime.rounds import MessageSet


def check_url(cluster: SparkCluster, url: str) -> None:
    """Make the folder and remove it again, with Hadoop's file systems, which will write it."""
    context = cluster.session.sparkContext
    try:
        with explained():
            path = context._jvm.org.apache.hadoop.fs.Path(unquote(url))
            system = path.getFileSystem(context._jsc.hadoopConfiguration())
            taken = system.exists(path)
            made = not taken and system.mkdirs(path) and system.delete(path, False)
    except ReachError as error:
        reason = str(error).removeprefix("Spark failed: ").partition(";")[0]
        raise OutputError(f"{url}: cannot be written ({reason}); check the URL") from error
    if taken:
        raise OutputError(f"{url}: this exists already; remove it, or name a new folder")
    if not made:
        raise OutputError(f"{url}: the folder cannot be made; check the URL and the access rights")


def export(
    cluster: SparkCluster, result: Result, rows: MessageSet, ends: Sequence[str], folder: str
) -> None:
    """Two `ends`, in this order, become the columns `source` and `target`."""
    text = types.BinaryType() if result.graph.raw else types.StringType()
    label = types.LongType() if result.graph.kind is LabelKind.INTEGERS else text
    fields = [types.StructField(end, label) for end in result.ends]
    fields += [types.StructField(name, types.LongType()) for name in result.numbers]
    with explained():
        frame = cluster.frame(rows, fields)
        if len(ends) == 2:
            frame = frame.select(*ends).toDF("source", "target")
        write_folder(frame, folder)
    cluster.rounds += 1
