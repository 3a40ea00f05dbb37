"""The one guard, for both engines, that keeps the output from destroying an input.

The output may take the place of the graph's file only if it is that graph again, less what the
command removes. `check_paths` and `check_result` fail before a long read, and `checked` looks at
what the file turns out to hold.
"""

import os
import re

from ..graph.graph import Graph
from ..io.files.source import opened
from ..io.options import Options, Wanted
from ..io.registry import BY_NAME
from ..support.errors import ArgumentError
from .files import STANDARD_OUTPUT, Files

# These hold nothing but rows of text, so any of them may be written back as another table.
_PLAIN = ("edges", "tsv", "csv", "adjacency", "pairs")
# What the reader of a table passes over or rewrites, by the guess in which it says so.
_PASSED_OVER = {"skipped": "title", "no_rows": "totals", "id_spaces": "ids"}
_HINT = "name another file with -o"


def is_replaced(path: str | None, output: str) -> bool:
    """Whether the output is the file that an input comes from, by name or as standard input."""
    if path is None or output in STANDARD_OUTPUT or not os.path.isfile(output):
        return False
    try:
        return os.path.samefile(0 if path == "-" else _local(path), output)
    except OSError:  # reading it will tell what is wrong
        return False


def check_paths(files: Files) -> None:
    """No file that is written may be another input, or overlap with a folder that is read."""
    for writer, output in files.written:
        for reader, path in files.read if output not in STANDARD_OUTPUT else ():
            if is_replaced(path, output):
                if writer != "--output" or reader not in files.replaceable:
                    raise ArgumentError(
                        f"{writer} and {reader} both name {output}, which would be lost; "
                        "write to another file"
                    )
            elif path != "-" and (_lies_in(path, output) or _lies_in(output, path)):
                raise ArgumentError(
                    f"writing {output} would change the input {path}; "
                    f"give {writer} a name outside it"
                )


def check_result(output: str, is_graph: bool) -> None:
    if not is_graph:
        raise ArgumentError(
            f"replacing {output} would lose its arcs, since this result is not the graph; {_HINT}"
        )


def check_text(graph: Graph, path: str, reading: Options) -> None:
    """The file at `path`, from which the graph came, may hold no lines but those of the graph."""
    origin = graph.origin
    lost = [what for guess, what in _PASSED_OVER.items() if guess in origin.guesses]
    if reading.skip:
        lost.append("first lines")
    if origin.format in _PLAIN and _has_comments(graph, path, reading):
        lost.append("comments")
    if lost:
        raise ArgumentError(f"replacing {origin.file} would lose its {' and '.join(lost)}; {_HINT}")


def _has_comments(graph: Graph, path: str, reading: Options) -> bool:
    """The scanner keeps no record of them, since that would slow down every other reading."""
    marks = (reading.comments or b"") if graph.origin.format == "pairs" else reading.table_comments
    with opened(path) as source:
        source.decode(reading.encoding)
        text = source.whole()
        if not any(mark in text for mark in marks):
            return False
        pattern = rb"(?:\A|[\r\n])[ \t]*[%s]" % re.escape(marks)
        if b"#" in marks and graph.origin.guesses.get("separator", "blanks") == "blanks":
            pattern += rb"|[ \t]#\s"
        return re.search(pattern, text) is not None


def checked(graph: Graph, format: str, keep: Wanted, can_keep: bool) -> Graph:
    """Refuse to replace the input if anything in it would be lost.

    This takes the graph with all its columns, and returns it with those that are to be written.

    `can_keep` tells whether the result carries columns into the output. Naming some with --keep
    is a request to drop the others.
    """
    origin, table, vertices = graph.origin, graph.arc_table, graph.vertex_table
    assert table
    lost = list(origin.unkept)
    if not can_keep:
        lost += table.columns
        if table.has_header and table.ends != ("source", "target"):
            lost += table.ends
    if vertices and not (can_keep and BY_NAME[format].keeps_vertices):
        lost += vertices.columns
    if lost:
        named = ", ".join(map(repr, lost[:5]))
        raise ArgumentError(f"replacing {origin.file} would lose its {named}; {_HINT}")
    as_table = origin.format in _PLAIN and format in (*_PLAIN, "parquet", "reach")
    if format != origin.format and not as_table:
        raise ArgumentError(
            f"replacing {origin.file} would turn it from {origin.format} into {format}; {_HINT}"
        )
    if keep:
        return graph.but(arc_table=table.only(keep.names, keep.all))
    needed = table.columns or (table.has_header and can_keep)
    return graph if needed else graph.but(arc_table=None)


def _local(address: str) -> str:
    """The path of a `file:` URL, which Spark takes too. Any other address stays as it is."""
    if not address.startswith("file://"):
        return address
    from urllib.parse import unquote

    return unquote("/" + address.removeprefix("file://").partition("/")[2])


def _lies_in(address: str, folder: str) -> bool:
    """Whether the address is that folder or something inside it, by its name or through a link."""
    address, folder = _local(address), _local(folder)
    if "://" in address or "://" in folder:
        inner, outer = (url.partition("?")[0].rstrip("/") + "/" for url in (address, folder))
        return inner.startswith(outer)
    if not os.path.isdir(folder):
        return False
    outer = os.path.join(os.path.realpath(folder), "")
    return os.path.join(os.path.realpath(address), "").startswith(outer)
