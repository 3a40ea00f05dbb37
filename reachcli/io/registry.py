"""Every format, in one table. A new one is a line here and a module of its name in formats/.

The line holds what must be known before the module is loaded: enough to list the choices, and to
tell that a file cannot be of that format. So `reach --help` loads no format, and a job only those
that it may need. This is the only place where io loads a module of its own on demand.
"""

from __future__ import annotations

import os
from importlib import import_module
from typing import TYPE_CHECKING, Any, Literal, Protocol, cast

from ..support.errors import ArgumentError, OutputError, spelled
from .files.compression import COMPRESSIONS

if TYPE_CHECKING:
    from collections.abc import Callable, Mapping, Sequence

    from ..core.run import Run
    from ..graph.graph import Graph
    from ..graph.labels import Labels
    from ..graph.table import ArcTable
    from .collect import Scanned
    from .documents.json_outline import Outline
    from .files.source import Source
    from .files.target import Target
    from .notes import Note
    from .options import Options
    from .printing.table_writer import TableWriter
    from .tables.plan import ScanPlan
    from .tables.sample import Opening, Sample

    class Module(Protocol):
        """A format's module has those of these functions that its line calls for."""

        # With `starts`, `mentions` or `clue`:
        def recognise(self, opening: Opening) -> bool: ...

        # With `reads`. All of the input is in `sample.source`, as UTF-8 unless it is binary.
        def read(self, run: Run, sample: Sample, options: Options) -> Graph: ...

        # For a kind of JSON, which formats/json.py hands on:
        def gather(self, outline: Outline) -> None: ...

        # With `reads="lines"`, the two steps of `read`, which Spark takes for each range:
        def plan(self, sample: Sample, options: Options) -> ScanPlan: ...
        def scan(self, run: Run, source: Source, plan: ScanPlan) -> Scanned: ...

        # With `writes="tables"`. A table of arcs must read back as the graph.
        def open_table(self, run: Run, target: Target, names: Sequence[str]) -> TableWriter: ...
        def open_arc_table(
            self, run: Run, target: Target, labels: Labels, kept: ArcTable | None
        ) -> TableWriter: ...

        # With `writes="graphs"`, or "both" beside `open_table`.
        # `extra` holds further arrays, for a format that can keep them.
        def write(
            self, run: Run, graph: Graph, target: Target, extra: Mapping[str, Any]
        ) -> list[Note]: ...


class Format:
    """Input is recognised by `magic` if it is binary. A text format is asked about a file that has
    one of its suffixes or one of its clues, of which `starts` and `mentions` are in lower case."""

    def __init__(
        self,
        name: str,  # for --format and --to
        reads: Literal["lines", "whole"] | None = None,
        writes: Literal["tables", "graphs", "both"] | None = None,  # a table can hold a graph too
        suffixes: tuple[str, ...] = (),
        magic: bytes = b"",  # the first bytes
        *,
        starts: tuple[bytes, ...] = (),  # the first data after any comments
        mentions: tuple[bytes, ...] = (),  # anywhere in the sample
        clue: Callable[[Opening], bool] | None = None,  # a quick test, where words do not tell
        by_suffix: bool = False,  # the suffix is enough, where the content names no format
        numbered: bool = False,  # it names a vertex by its place, so a result must keep them all
        keeps: bool = False,  # it writes the columns of a graph, as every table does
        keeps_vertices: bool = False,  # it writes the attributes of the vertices, and the columns
        needs: str = "",  # an optional library
    ) -> None:
        self.name, self.reads, self.writes, self.suffixes = name, reads, writes, suffixes
        self.magic, self.binary, self.starts, self.mentions = magic, bool(magic), starts, mentions
        self.by_suffix, self.numbered, self.needs = by_suffix, numbered, needs
        self.clue, self.keeps_vertices = clue, keeps_vertices
        self.keeps = keeps or keeps_vertices or writes in ("tables", "both")

    @property
    def module(self) -> Module:
        return cast("Module", import_module(f".formats.{self.name}", __package__))

    def check_writable(self) -> None:
        """Fail now if a library is missing, and not after a long job."""
        try:
            if self.needs:
                import_module(self.needs)
        except ModuleNotFoundError:  # any other failure to load is not cured by installing
            package = self.needs.partition(".")[0]
            name = self.name.upper() if self.name in PICTURE_FORMATS else self.name.title()
            raise OutputError(
                f"writing {name} needs {package}; run `pip install {package}`"
            ) from None


def _may_be_rule(opening: Opening) -> bool:
    line = b"".join(opening.data[:4096].splitlines()[:1])
    return b": " in line or line.endswith((b":", b"\\"))


def _may_be_matrix(opening: Opening) -> bool:
    """Whether a line near the top may be a header that the first column below it repeats."""
    lines = opening.data[:4096].splitlines()[:14]
    lines = lines if len(lines) == 14 else opening.data.splitlines()[:14]
    blanks = bytes.maketrans(b'",;|', b"    ")
    rows = [words for line in lines if (words := line.lower().translate(blanks).split())]
    has_corner = not opening.data.startswith((b",", b";", b'""'))
    for place, header in enumerate(rows[: min(len(rows) - 1, 6)], 1):
        below = rows[place:]
        if len(below) > len(header) + 2 or (len(header) == len(below[0]) == 2 and has_corner):
            continue  # too tall, or too narrow
        if len(header) == len(below[0]) and header[0].isdigit() and has_corner:
            continue  # a weighted arc
        repeated = {words[0] for words in below}.intersection(header)
        if len(repeated) >= min(len(below), 1 + has_corner):
            return True
    return False


def _may_be_tree(opening: Opening) -> bool:
    """Whether it has the mark of a branch. A single byte is found much faster than several."""
    data = opening.data
    marks = b"\xe2\x94", b"+-", b"\\-", b"`-", b"|-"
    is_maven = b"Scanning for projects" in data[:256]  # its log may fill the sample
    return is_maven or any(mark[0] in data and mark in data for mark in marks)


_DOCUMENT: dict[str, Any] = {"by_suffix": True, "keeps_vertices": True}
_CARGO = b"version =", b"[[package", b"[root"
_SPDX = b"spdx", b"datalicense:", b"documentname"
_OBO = b"format-version:", b"data-version:", b"ontology:", b"[term]", b"[typedef]", b"!"
_GML = b"graph", b"creator", b"version", b"comment"
_DOT = b"digraph", b"graph", b"strict", b"/*", b"//"
# In the order in which they are listed to the user, and asked about a file.
FORMATS = (
    Format("edges", "lines"),
    Format("tsv", None, "tables", (".tsv",)),
    Format("csv", "lines", "tables", (".csv",)),
    Format("adjacency", "lines", None, (".adj", ".adjlist"), by_suffix=True),
    Format("mtx", "lines", "graphs", (".mtx",), mentions=(b"matrix",), numbered=True, keeps=True),
    Format("dimacs", "lines", starts=(b"c", b"p")),
    Format("pairs", "lines"),
    # PAR1 alone is also the name of a gene.
    Format("parquet", "whole", "tables", (".parquet", ".pq"), b"PAR1\x15", needs="pyarrow.parquet"),
    Format("npm", "whole"),
    Format("uv", "whole", None, ("uv.lock",), starts=(b"version =",)),
    Format("cargo", "whole", None, ("cargo.lock",), starts=_CARGO),
    Format("dot", "whole", "graphs", (".dot", ".gv"), starts=_DOT, **_DOCUMENT),
    Format("graphml", "whole", "graphs", (".graphml",), starts=(b"<",), **_DOCUMENT),
    Format("gml", "whole", "graphs", (".gml",), starts=_GML, **_DOCUMENT),
    Format("json", "whole", "both", (".json",), starts=(b"{",), **_DOCUMENT),
    Format("jsonl", None, "tables", (".jsonl", ".ndjson")),
    # That format also recognises the JSON of tools, and hands it on.
    Format("cyclonedx", "whole", starts=(b"<",)),
    Format("spdx", "whole", None, (".spdx",), starts=_SPDX, by_suffix=True),
    Format("dbt", "whole"),
    Format("nx", "whole"),
    Format("depcruise", "whole"),
    Format("tree", "whole", clue=_may_be_tree),
    Format("obo", "whole", None, (".obo",), starts=_OBO, by_suffix=True),
    Format("gexf", "whole", None, (".gexf",), starts=(b"<",), by_suffix=True),
    Format("pajek", "whole", None, (".paj", ".pajek"), starts=(b"*",), by_suffix=True),
    Format("xlsx", "whole", None, (".xlsx", ".xlsm"), b"PK\3\4"),
    Format("make", "whole", None, (".d", ".mk"), clue=_may_be_rule, by_suffix=True),
    Format("matrix", "whole", clue=_may_be_matrix),
    Format("mermaid", None, "graphs", (".mmd", ".mermaid")),
    Format("svg", None, "graphs", (".svg",), needs="pygraphviz", keeps=True),
    Format("png", None, "graphs", (".png",), needs="pygraphviz", keeps=True),
    Format("pdf", None, "graphs", (".pdf",), needs="pygraphviz", keeps=True),
    Format("outline", None, "graphs", (".outline",)),
    Format("reach", "whole", "graphs", (".reach",), b"\x89REACH", keeps_vertices=True),
)
BY_NAME = {format.name: format for format in FORMATS}
INPUT_FORMATS = tuple(format.name for format in FORMATS if format.reads)
TABLE_FORMATS = tuple(format.name for format in FORMATS if format.writes in ("tables", "both"))
GRAPH_FORMATS = TABLE_FORMATS + tuple(each.name for each in FORMATS if each.writes == "graphs")
PICTURE_FORMATS = ("svg", "png", "pdf")

# Tab-separated text under one of these names would only mislead.
_MISLEADING = [
    ".7z",
    ".arrow",
    ".avro",
    ".db",
    ".docx",
    ".duckdb",
    ".feather",
    ".gdf",
    ".gexf",
    ".gif",
    ".gr",
    ".h5",
    ".hdf5",
    ".htm",
    ".html",
    ".ipc",
    ".jpeg",
    ".jpg",
    ".lz4",
    ".mat",
    ".metis",
    ".npy",
    ".npz",
    ".ods",
    ".orc",
    ".pajek",
    ".pickle",
    ".pkl",
    ".rds",
    ".sif",
    ".sqlite",
    ".tar",
    ".tgf",
    ".tgz",
    ".toml",
    ".xls",
    ".xlsx",
    ".xml",
    ".yaml",
    ".yml",
    ".zip",
]


def input_format(name: str | None) -> Format | None:
    """The format that a caller named, if any."""
    if name is not None and name not in INPUT_FORMATS:
        raise ArgumentError(f"the format is {name!r}; choose from {', '.join(INPUT_FORMATS)}")
    return None if name is None else BY_NAME[name]


def format_and_compression(name: str, format: str | None) -> tuple[str, str | None]:
    """What to write under a file name. A given `format` overrides the suffix.

    >>> format_and_compression("deps.csv.gz", None)
    ('csv', 'gzip')
    """
    stem, suffix = os.path.splitext(name.lower())
    compression = COMPRESSIONS.get(suffix)
    if compression:
        suffix = os.path.splitext(stem)[1]
    if format is not None and format not in GRAPH_FORMATS:
        raise ArgumentError(f"format is {format!r}; choose from {', '.join(GRAPH_FORMATS)}")
    format = format or next((f for f in GRAPH_FORMATS if suffix in BY_NAME[f].suffixes), None)
    if format is None and suffix in _MISLEADING:
        known = ", ".join(BY_NAME[each].suffixes[0] for each in GRAPH_FORMATS)
        raise ArgumentError(
            f"{name}: cannot write {suffix} files; end the name in one of {known}, "
            f"or choose with {spelled('to')}"
        )
    return format or "tsv", compression
