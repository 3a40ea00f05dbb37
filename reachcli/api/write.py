"""`reachcli.write`, which can store the index for pairs as `reach convert --index` does."""

import os
from typing import IO, Any

from ..graph.graph import Graph
from ..io import writer


def write(
    graph: Graph,
    target: str | os.PathLike[str] | IO[bytes],
    *,
    format: str | None = None,
    raw_cells: bool = False,
    index: bool = False,
    threads: int | None = None,
) -> None:
    """Write a graph to a path, to "-" for standard output, or to a binary file object.

    `format` is one of those of `--to`, such as csv. By default a path's suffix picks it, and a
    further .gz, .zst, .bz2 or .xz compresses it. A file is written whole or not at all. Isolated
    vertices are kept. Matrix Market numbers the vertices from 1, and lists other labels in
    comments. In CSV, what a spreadsheet would run gets a leading ', unless `raw_cells` is set.
    With `index`, a .reach file also stores the index for pairs, so that `Index` need not build it.

    >>> import io
    >>> file = io.BytesIO()
    >>> write(Graph.from_arrays([0, 1], [1, 2], n=4), file, format="csv")
    >>> file.getvalue().split()
    [b'source,target', b'0,1', b'1,2', b'3,']
    """

    def built() -> dict[str, Any]:
        from ..algorithms.pairs.index import Index  # it loads many kernels

        return Index(graph, threads=threads).arrays()

    stored = built if index else None
    writer.write(graph, target, format=format, raw_cells=raw_cells, stored=stored, threads=threads)
