"""Read a graph from a file, a pipe or a file object. docs/reference/formats.md states the rules."""

from __future__ import annotations

from ..core.run import Run
from ..graph.graph import Graph
from ..support.errors import InputError
from .detect import detect
from .files.source import Readable, folder_of, opened
from .notes import moved
from .options import Options
from .registry import input_format


def read_graph(run: Run, source: Readable, options: Options) -> Graph:
    input_format(options.format)  # a wrong name is an error before anything is read
    if options.table is not None or options.sql is not None or _names_database(source):
        from .databases.reading import read_database  # it needs NumPy

        graph = read_database(run, source, options)
    elif (folder := folder_of(source)) and options.format in (None, "parquet"):
        from .formats._folder import read_folder  # it needs NumPy

        graph = read_folder(run, folder, options)
    else:
        graph = _read_file(run, source, options)
    origin = graph.origin
    options.check_drop_zeros(str(origin.format))
    unused = [name for name in ("labels", "graph", "sheet") if name not in origin.guesses]
    if options.labels and "labels" in unused and (graph.vertex_table or options.joins_attributes):
        unused.remove("labels")  # the caller names the vertices, once it has all the attributes
        origin.unkept.append("ids")
    options.refuse(str(origin.format), *unused)
    if origin.format not in ("edges", "csv", "xlsx"):
        options.refuse(str(origin.format), "split")
    if not options.wanted and not options.undirected and not graph.arc_table:
        return graph
    from .choosing import chosen  # it needs NumPy

    return chosen(run, graph, options)


def _names_database(source: Readable) -> bool:
    name = str(source)
    is_url = name.startswith(("postgresql://", "postgres://"))
    return is_url or name.endswith((".sqlite", ".duckdb"))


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
