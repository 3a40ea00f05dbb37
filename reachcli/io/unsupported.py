"""Refuse, by name and with a way in, the kinds of file that no format reads."""

from __future__ import annotations

import re

from ..support.errors import InputError
from .dialect import ARCS, BLANKS, TAB, Dialect
from .tables.sample import Opening, Sample

_UNPACK, EXPORT = "unpack it first", "export the arcs as CSV or as `tail head` lines"
AS_SBOM = "make a CycloneDX or SPDX file of the project, as `syft . -o cyclonedx-json` does"
AS_EDGE_LIST = "list the arcs, as in `jq -r '.[] | [.source, .target] | @tsv' FILE | reach ...`"
_SIGNATURES = (
    (b"PK\3\4", "a zip archive", "pipe the file in it, as in `unzip -p FILE | reach ...`"),
    (b"PK\5\6", "an empty zip archive", EXPORT),
    (b"\xd0\xcf\x11\xe0", "an xls workbook or another Office file", "save the sheet as CSV"),
    (b"7z\xbc\xaf", "a 7z archive", _UNPACK),
    (b"Rar!\x1a", "a RAR archive", _UNPACK),
    (b"\x04\x22\x4d\x18", "lz4 data", "pipe it through `lz4 -dc`"),
    (b"\x1f\x9d", "compress (.Z) data", "pipe it through `gzip -dc`"),
    (b"SQLite format 3\0", "an SQLite database", EXPORT),
    (b"ARROW1\0", "an Arrow (Feather) file", "save it as Parquet"),
    (b"\x93NUMPY", "a NumPy array", "load it in Python and use Graph.from_arrays"),
    (b"\x89HDF", "an HDF5 file", EXPORT),
    (b"%PDF-", "a PDF document", EXPORT),
)
# How the first line of data starts, and then the pattern that settles it. Compiling a pattern takes
# longer than reading a small file, so only those whose start fits are tried.
_LANGUAGES = (
    ((b"graph", b"flowchart"), rb"\w+ (td|tb|bt|lr|rl);?\s[^>]*-->", "a Mermaid diagram"),
    ((b"<",), rb"(?s)(<[?!].{0,2000})?<gexf[\s>]", "a GEXF file"),
    ((b"<",), rb"<!doctype html|<html[\s>]", "an HTML page"),
    (
        (b"<",),
        rb'<\?xml|<!--|<!doctype|<\w+( [\w:]+="[^>]*)?>\s*[\r\n]\s*<|.*</\w+>',
        "an XML file",
    ),
    ((b"(", b"[("), rb"\[\(.*,|\([^()\t]*,[^()\t]*\),?\s*[\r\n]", "a list of Python tuples"),
    ((b"*",), rb"\*(vertices +\d|network\s|arcs\s*[\r\n]|edges\s*[\r\n])", "a Pajek file"),
    ((b"```",), rb"", "a Markdown code block, with its ``` lines"),
    ((b"dl",), rb"dl\s+n\s*=", "a UCINET DL file"),
    ((b"nodedef>",), rb"", "a GDF file"),
    ((b"leda.graph",), rb"", "a LEDA file"),
    ((b"---",), rb"--- *[\r\n]", "a YAML file"),
    ((b"version https://git-lfs",), rb"", "a Git LFS pointer, not the file that it stands for"),
)
# The same, for kinds that have a way in of their own.
_JSON_ARRAY = rb'\[[\s\[]*+(["{\]]|-?[\d.]+\s*,[^\t]*?\][\],]*(\s*[\r\n]|\s*\Z|(?<=,)))'
_SBOM_AS_JSON = "export the SBOM as JSON"
_WITH_CURES = (
    ((b"[[package]]", b"version = "), rb"(?s).*^\[\[package\]\]", "a lock file", AS_SBOM),
    ((b"lockfileversion:", b"__metadata:"), rb"", "a lock file", AS_SBOM),
    ((b"[",), _JSON_ARRAY, "a JSON array", AS_EDGE_LIST),
    ((b"<",), rb"(?s)(<[?!].{0,2000})?<bom\s", "CycloneDX as XML", _SBOM_AS_JSON),
    ((b"spdxversion:",), rb"", "SPDX as tags or YAML", _SBOM_AS_JSON),
)
_LOCK_FILES = ".lock", ".lockfile", "go.sum"
_CONTROLS = bytes([*range(2, 9), *range(14, 27), 127])


def refuse_signature(start: bytes, name: str) -> None:
    if start.startswith(b"PK\3\4") and (b"xl/" in start or b"spreadsheet" in start):
        raise unsupported("an xlsx or ods workbook", "save the sheet as CSV", name)
    if start[257:263] in (b"ustar\0", b"ustar ") and b"\0" in start[:101]:
        raise unsupported("a tar archive", "pipe the file in it, as in `tar -xOf FILE NAME`", name)
    for signature, kind, cure in _SIGNATURES:
        if start.startswith(signature):
            raise unsupported(kind, cure, name)


def refuse_binary(sample: Sample) -> None:
    text = sample.text
    unquoted = b"".join(text.split(b'"')[::2]) if b"\0" in text else b""
    controls = len(text) - len(text.translate(None, _CONTROLS))
    if b"\0" in unquoted or controls > 3 + len(text) // 20:
        cure = f"{EXPORT}, or pass --encoding if it is text"
        raise unsupported("binary data", cure, sample.name)


def refuse_language(opening: Opening) -> None:
    start = opening.data[:32].lower()
    is_lock = opening.name.endswith(_LOCK_FILES) and not opening.table_options
    if is_lock or b"# yarn lockfile" in opening.preamble:
        raise unsupported("a lock file", AS_SBOM, opening.sample.name)
    for starts, pattern, kind, cure in _WITH_CURES:
        if start.startswith(starts) and re.match(pattern, opening.data[:8192], re.I | re.M):
            raise unsupported(kind, cure, opening.sample.name)
    for starts, pattern, kind in _LANGUAGES:
        if start.startswith(starts) and re.match(pattern, opening.data[:8192], re.IGNORECASE):
            raise unsupported(kind, f"{EXPORT}, or pass --format if it is one", opening.sample.name)


def refuse_near_table(opening: Opening, chosen: bool) -> None:
    """Formats that would pass for an edge list. `chosen` says that the columns were given."""
    name, sample = opening.name, opening.sample
    if name.endswith(".tgf") or (b"\n#" in opening.data and _is_tgf(opening.data)):
        cure = "pipe its arcs in, as in `sed '1,/^#/d' FILE | reach ... --columns 1,2`"
        raise unsupported("a TGF file", cure, sample.name)
    if name.endswith(".sif"):
        mark, given = (TAB, "") if TAB in opening.data else (BLANKS, "-d' ' ")
        if any(len(row.cells) > 3 for row in sample.rows(Dialect(ARCS, mark), len(sample.text))):
            cure = f"pipe it in, as in `cut {given}-f1,3- FILE | reach ... --format adjacency`"
            raise unsupported("a SIF file", cure, sample.name)
        if not chosen:
            raise unsupported("a SIF file", "pass --columns 1,3 for its arcs", sample.name)
    if name.endswith(".metis") or (name.endswith(".graph") and _is_metis(opening)):
        cure = (
            "if it has no weights, number its lines, as in "
            "`awk '!/^%/ && n++ {print n - 1, $0}' FILE | reach ... --format adjacency`"
        )
        raise unsupported("a METIS graph", cure, sample.name)


def _is_tgf(text: bytes) -> bool:
    """Vertices with their names, a line with just #, and arcs between those vertices."""
    lines = text.replace(b"\r", b"").partition(b"\n#\n")
    if not lines[2] or b"\n#" in lines[0]:
        return False
    above, below = (
        [line.split() for line in part.split(b"\n") if line.strip()] for part in lines[::2]
    )
    ids, names = {words[0] for words in above}, {words[1] for words in above if len(words) > 1}
    arcs = below[: max(len(below) - 1, 1)]  # the sample may cut the last
    named = bool(names) and len(ids) == len(above) and not names & ids
    return named and all(len(words) > 1 and ids.issuperset(words[:2]) for words in arcs)


def _is_metis(opening: Opening) -> bool:
    """A line of counts, and then a line of neighbours for each vertex."""
    counts = opening.words
    if not 2 <= len(counts) <= 4 or not all(word.isdigit() and len(word) < 19 for word in counts):
        return False
    widths = [len(line.split()) for line in opening.data.splitlines()[1:] if line[:1] != b"%"]
    adds_up = len(widths) == int(counts[0]) and sum(widths) == 2 * int(counts[1])
    return adds_up or len(set(widths[:-1]) - {0, 1}) > 1


def unsupported(kind: str, cure: str, name: str) -> InputError:
    return InputError(f"this is {kind}, which reach does not read; {cure}", name)
