"""The four questions, from a DataFrame of arcs to a DataFrame."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import Any, TypedDict, Unpack

import pyarrow as pa
from pyspark.sql import DataFrame, types

from ..graph.graph import Origin
from ..graph.labels import Label
from ..io.arrow.reading import choose_columns
from ..io.options import Options
from ..support.arguments import budget_count, one_of, whole_number
from ..support.errors import ArgumentError
from ..support.stats import Stats
from .algorithms import results
from .algorithms.results import SEARCH_METHODS, Result
from .ingest.blocks import BLOCK_ROWS, Blocks
from .ingest.graph import DistributedGraph, Sizing, assemble
from .runtime.cluster import SparkCluster
from .runtime.steps import StepContext

_BINARY = "UTF8_BINARY"


class Common(TypedDict, total=False):
    """The keywords that all four functions take."""

    columns: str | Sequence[str | int] | None  # two names, or positions from 1
    pieces: int | None
    piece_size: int | None  # in arcs
    threads: int | None  # of the kernels in each task; by default 1
    seed: int
    stats: Stats | None


def reachable(
    arcs: DataFrame,
    sources: Label | Iterable[Label],
    *,
    reverse: bool = False,
    max_hops: int | None = None,
    hops: bool = False,
    exclude_sources: bool = False,
    **common: Unpack[Common],
) -> DataFrame:
    """Each `vertex` that the sources reach, in vertex order, and with `hops` its distance.

    >>> arcs = spark.createDataFrame([("curl", "ssl"), ("ssl", "libc"), ("git", "curl")])
    >>> [row.vertex for row in reachable(arcs, "curl").collect()]
    ['curl', 'ssl', 'libc']
    """
    if max_hops is not None:
        max_hops = whole_number("max_hops", max_hops)
    if isinstance(sources, DataFrame):
        raise ArgumentError("sources is a DataFrame; collect its labels into a list")
    labels: list[Any] = [sources]
    if isinstance(sources, Iterable) and not isinstance(sources, str | bytes):
        labels = list(sources)
    return _answer(
        arcs,
        lambda graph: results.reached(graph, False, max_hops, hops, exclude_sources),
        common,
        labels,
        reverse,
    )


def spanning_tree(
    arcs: DataFrame,
    source: Label,
    *,
    reverse: bool = False,
    method: str = "auto",
    **common: Unpack[Common],
) -> DataFrame:
    """`parent` and `child` for each reached vertex but the source, parents first.

    With `reverse` it is the in-tree, whose arcs lead from child to parent. The method "bfs" gives
    shortest paths.

    >>> arcs = spark.createDataFrame([(1, 2), (2, 3), (3, 1)])
    >>> [tuple(row) for row in spanning_tree(arcs, 2).collect()]
    [(2, 3), (3, 1)]
    """
    shortest = one_of("method", method, SEARCH_METHODS) == "bfs"
    return _answer(
        arcs, lambda graph: results.tree(graph, shortest), common, [source], reverse, method=method
    )


def scc(arcs: DataFrame, *, min_size: int = 1, **common: Unpack[Common]) -> DataFrame:
    """Each `vertex` with its `component`, sorted. No arc leads to a lower component.

    >>> arcs = spark.createDataFrame([(3, 1), (1, 2), (2, 1)])
    >>> [tuple(row) for row in scc(arcs).collect()]
    [(3, 0), (1, 1), (2, 1)]
    """
    min_size = whole_number("min_size", min_size)
    return _answer(arcs, lambda graph: results.components(graph, min_size), common)


def shortcuts(arcs: DataFrame, *, budget: int | str = "1n", **common: Unpack[Common]) -> DataFrame:
    """New arcs, under the input's column names: distinct, no loops, each implied by a path.

    There are at most `budget`, a count or a multiple of the vertices such as "0.5n".

    >>> chain = spark.range(200).selectExpr("id as src", "id + 1 as dst")
    >>> extra = shortcuts(chain, budget=50)
    >>> extra.columns, 0 < extra.count() <= 50
    (['src', 'dst'], True)
    """
    budget_count(budget, 0)
    return _answer(arcs, lambda graph: results.shortcuts(graph, budget), common)


def _answer(
    arcs: DataFrame,
    ask: Callable[[DistributedGraph], Result],
    common: Common,
    sources: Sequence[Label] = (),
    reverse: bool = False,
    method: str = "auto",
) -> DataFrame:
    if unknown := common.keys() - Common.__annotations__.keys():
        raise TypeError(f"got an unexpected keyword argument {min(unknown)!r}")
    if not isinstance(arcs, DataFrame):
        raise ArgumentError(f"got a {type(arcs).__name__} for the arcs; pass a Spark DataFrame")
    for label in sources:
        if not isinstance(label, str | bytes) and not hasattr(label, "__index__"):
            raise ArgumentError(f"a source is {label!r}; pass labels, as integers or text")
    sizing = Sizing(common.get("pieces"), common.get("piece_size"))
    threads = common.get("threads")
    threads = 1 if threads is None else whole_number("threads", threads, 1)
    seed = whole_number("seed", common.get("seed", 0), None)
    schema = pa.schema((name, pa.null()) for name in arcs.columns)
    chosen = choose_columns(schema, Options(columns=common.get("columns")), Origin("the DataFrame"))
    indices = [arcs.columns.index(name) for name in chosen]
    fields = [arcs.schema.fields[index] for index in indices]
    label_type = _label_type(fields)
    ends = arcs.toDF(*(f"c{index}" for index in range(len(arcs.columns))))
    ends = ends.select(*(ends[index].cast(label_type) for index in indices)).toDF("tail", "head")
    text = not isinstance(label_type, types.IntegralType)
    rows = min(BLOCK_ROWS, sizing.piece_size or BLOCK_ROWS)

    def compute() -> DataFrame:
        read = cluster.first_round(_read_partition, ends, rows=rows, text=text).checked()
        graph = assemble(cluster, read, sizing, sources, reverse)
        del read
        result = ask(graph)
        names = {"tail": fields[0].name, "head": fields[1].name}
        frame = cluster.frame(
            result.finished(),
            [types.StructField(names.get(end, end), label_type) for end in result.ends]
            + [types.StructField(column, types.LongType()) for column in result.numbers],
        )
        if (stats := common.get("stats")) is not None:
            result.fill(stats, method)
        return frame

    with SparkCluster(arcs.sparkSession, threads, seed) as cluster:
        return cluster.attempt(compute)


def _label_type(fields: list[types.StructField]) -> types.DataType:
    """The type that holds the labels of both columns."""
    ladder = [
        types.ByteType,
        types.ShortType,
        types.IntegerType,
        types.LongType,
        types.StringType,
        types.BinaryType,
    ]
    for field in fields:
        if type(field.dataType) not in ladder:
            raise ArgumentError(
                f"the column {field.name} holds {field.dataType.simpleString()} values; "
                "cast it to integers or strings, or name others with `columns`"
            )
        # Labels are compared as bytes, so two that a collation holds equal would be two vertices.
        if (collation := getattr(field.dataType, "collation", _BINARY)) != _BINARY:
            raise ArgumentError(
                f"the column {field.name} has the collation {collation}, and labels are compared "
                f"exactly; spell equal labels alike, as with lower(), and collate as {_BINARY}"
            )
    low, high = sorted(ladder.index(type(field.dataType)) for field in fields)
    if ladder[high] is types.BinaryType and issubclass(ladder[low], types.IntegralType):
        raise ArgumentError("one column holds bytes and the other integers; cast both to one type")
    return ladder[high]()


def _read_partition(
    context: StepContext, batches: Iterator[pa.RecordBatch], rows: int, text: bool
) -> Iterator[None]:
    return Blocks(context).add_table(batches, rows, text, "the DataFrame")
