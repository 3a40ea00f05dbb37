"""Read a graph from a file, a pipe or a file object. docs/reference/formats.md states the rules."""

from __future__ import annotations

from collections.abc import Sequence

from ..core.run import Run
from ..graph.graph import Graph
from ..support.arguments import whole_number
from ..support.errors import InputError
from .detect import detect
from .files.source import Readable, folder_of, opened
from .notes import Note, moved
from .options import Options
from .registry import input_format


def read(
    source: Readable,
    *,
    format: str | None = None,
    delimiter: str | None = None,
    header: bool | None = None,
    columns: str | Sequence[str | int] | None = None,
    comments: str | None = None,
    encoding: str | None = None,
    drop_zeros: bool = False,
    null: str | None = None,
    skip: int | None = None,
    labels: str | None = None,
    where: str | Sequence[str] = (),
    keep: str | Sequence[str | int] | None = None,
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

    >>> import io
    >>> graph = read(io.BytesIO(b"package,depends_on\ncurl,libssl\nlibssl,libc\n"))
    >>> graph, list(graph.labels), graph.origin.guesses["header"]
    (<Graph: 3 vertices, 2 arcs>, ['curl', 'libssl', 'libc'], 'line 1')
    """
    keywords = locals()
    options = Options(**{name: keywords[name] for name in Options.options})
    if threads is not None:
        whole_number("threads", threads, least=1)
    return read_graph(Run(threads), source, options)


def read_graph(run: Run, source: Readable, options: Options) -> Graph:
    input_format(options.format)  # a wrong name is an error before anything is read
    if (folder := folder_of(source)) and options.format in (None, "parquet"):
        from .formats._folder import read_folder  # it needs NumPy

        graph = read_folder(run, folder, options)
    else:
        graph = _read_file(run, source, options)
    origin = graph.origin
    if options.drop_zeros and origin.format != "mtx":
        unused = "--drop-zeros is for Matrix Market files, so every arc was kept"
        origin.notes.append(Note("unused-option", None, unused).about(str(origin.file)))
    if "labels" not in origin.guesses:
        options.refuse(str(origin.format), "labels")
    if not options.wanted and not options.undirected and not graph.arc_table:
        return graph
    from .choosing import chosen  # it needs NumPy

    return chosen(run, graph, options)


def _read_file(run: Run, source: Readable, options: Options) -> Graph:
    with opened(source) as content:
        try:
            found, sample = detect(content, options)
            graph = found.module.read(run, sample, options)
        except InputError as error:
            raise error.moved(content.skipped) from None
    origin = graph.origin
    origin.notes = [moved(note, content.name, content.skipped) for note in origin.notes]
    origin.guesses = content.guesses | origin.guesses
    return graph
