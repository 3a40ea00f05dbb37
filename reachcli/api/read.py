"""`reachcli.read`, whose keywords are the input options of the commands."""

import os
from collections.abc import Sequence
from typing import IO

from ..core.run import new_run
from ..io.options import Options, Wanted
from ..io.reader import read_graph
from .graph import Graph


def read(
    source: str | os.PathLike[str] | IO[bytes],
    *,
    format: str | None = None,
    delimiter: str | None = None,
    header: bool | None = None,
    columns: str | Sequence[str | int] | None = None,
    comments: str | None = None,
    encoding: str | None = None,
    drop_zeros: bool = False,
    null: str | None = None,
    split: str | None = None,
    skip: int | None = None,
    labels: str | None = None,
    graph: int | str | None = None,
    sheet: str | int | None = None,
    table: str | None = None,
    sql: str | None = None,
    where: str | Sequence[str] = (),
    keep: str | Sequence[str | int] | None = None,
    attributes: str | Sequence[str] | None = None,
    undirected: bool = False,
    raw_cells: bool = False,
    threads: int | None = None,
) -> Graph:
    r"""The graph in a file. `source` is a path, "-" for standard input, or a binary file object.

    The content decides the format, the compression, the separator and whether there is a header.
    The keywords override that as the command's options do: `columns` is two names or positions
    from 1, and `comments` the characters that start one, or "none". `drop_zeros` leaves out the
    stored zeros of a matrix. `where` is one condition or a list of them, and `keep` is "all" or
    the columns for `graph.column` and `write`. What was guessed, and what may have been meant
    otherwise, is in `graph.origin.guesses` and `graph.origin.notes`.

    With `table` or `sql`, the source is an SQLite or DuckDB file, or a postgresql:// URL.
    `attributes` is "all", or the attributes of a document's vertices that the graph is to have.

    >>> import io
    >>> graph = read(io.BytesIO(b"package,depends_on\ncurl,libssl\nlibssl,libc\n"))
    >>> graph, list(graph.labels), graph.origin.guesses["header"]
    (<Graph: 3 vertices, 2 arcs>, ['curl', 'libssl', 'libc'], 'line 1')
    """
    keywords = locals()
    options = Options(**{name: keywords[name] for name in Options.options})
    options = options.but(attributes=Wanted.of(attributes or ()))
    run = new_run(threads)
    found = read_graph(run, source, options)
    if labels is not None and "labels" not in found.origin.guesses:
        from ..select.attributes import named_by  # it needs NumPy

        found = named_by(run, found, labels, options.null)
    return Graph.of(found)
