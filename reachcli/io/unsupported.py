"""Refuse, by name and with a way in, the kinds of file that no format reads."""

from __future__ import annotations

import re
from collections.abc import Collection
from itertools import pairwise

from ..support.errors import InputError, spelled
from .dialect import ARCS, BLANKS, TAB, Dialect
from .tables.sample import Opening, Sample

_UNPACK, EXPORT = "unpack it first", "export the arcs as CSV or as `tail head` lines"
_AS_SBOM = "pipe in `syft FILE -o cyclonedx-json`"
_AS_LISTS = "FILE | reach ... --format adjacency`"
# A link also joins the other strands of its segments, the other way round.
_FROM_GFA = (
    'list the links between oriented segments, as in `awk \'$1 == "L" {print $2 $3, $4 $5; print '
    '$4 ($5 == "+" ? "-" : "+"), $2 ($3 == "+" ? "-" : "+")}\' ' + _AS_LISTS
)
_FROM_BLIF = (
    r"""if it has no .subckt or .gate, list its wires, as in `awk '{while (sub(/\\$/, "") && """
    '(getline more) > 0) $0 = $0 " " more} $1 == ".latch" {print $2, $3} $1 == ".names" '
    "{print $NF; for (i = 2; i < NF; i++) print $i, $NF}' " + _AS_LISTS
)
_FROM_AIGER = (
    "list the wires between its variables, as in `awk 'NR == 1 {inputs = 1 + $3; latches = inputs "
    "+ $4; next} /^[^0-9]/ {exit} {print int($1 / 2)} NR > inputs && NF > 1 {print int($2 / 2), "
    "int($1 / 2)} NR > latches && NF > 2 {print int($3 / 2), int($1 / 2)}' " + _AS_LISTS
)
_FROM_TRIPLES = (
    "list the triples that join two resources, as in `awk '!/^#/ && $3 ~ /^(<|_:)/ "
    """{sub(/\\.$/, "", $3); print $1, $3}' """ + _AS_LISTS
)
_FROM_HARWELL = (
    "get it as Matrix Market or, if line 3 starts with RUA, convert it with `python -c "
    "\"import scipy.io as s; s.mmwrite('out.mtx', s.hb_read('FILE'))\"`"
)
_SIGNATURES = (
    (b"PK\3\4", "a zip archive", "pipe the file in it, as in `unzip -p FILE | reach ...`"),
    (b"PK\5\6", "an empty zip archive", EXPORT),
    (b"\xd0\xcf\x11\xe0", "an xls workbook or another Office file", "save the sheet as CSV"),
    (b"7z\xbc\xaf", "a 7z archive", _UNPACK),
    (b"Rar!\x1a", "a RAR archive", _UNPACK),
    (b"\x04\x22\x4d\x18", "lz4 data", "pipe it through `lz4 -dc`"),
    (b"\x1f\x9d", "compress (.Z) data", "pipe it through `gzip -dc`"),
    (b"ARROW1\0", "an Arrow (Feather) file", "save it as Parquet"),
    (b"\x93NUMPY", "a NumPy array", "load it in Python and use Graph.from_arrays"),
    (b"\x89HDF", "an HDF5 file", EXPORT),
    (b"%PDF-", "a PDF document", EXPORT),
)
# How the first line of data starts, and then the pattern that settles it. Compiling a pattern takes
# longer than reading a small file, so only those whose start fits are tried.
_LANGUAGES = (
    ((b"graph", b"flowchart"), rb"\w+ (td|tb|bt|lr|rl);?\s[^>]*-->", "a Mermaid diagram"),
    ((b"<",), rb"<!doctype html|<html[\s>]", "an HTML page"),
    (
        (b"<",),
        rb'<\?xml|<!--|<!doctype|<\w+( [\w:]+="[^>]*)?>\s*[\r\n]\s*<|.*</\w+>',
        "an XML file",
    ),
    ((b"(", b"[("), rb"\[\(.*,|\([^()\t]*,[^()\t]*\),?\s*[\r\n]", "a list of Python tuples"),
    ((b"*",), rb"\*(arcs|edges)\s*[\r\n]", "a part of a Pajek file, without its *Vertices"),
    ((b"```",), rb"", "a Markdown code block, with its ``` lines"),
    ((b"dl",), rb"dl\s+n\s*=", "a UCINET DL file"),
    ((b"nodedef>",), rb"", "a GDF file"),
    ((b"leda.graph",), rb"", "a LEDA file"),
    ((b"---",), rb"--- *[\r\n]", "a YAML file"),
    ((b"version https://git-lfs",), rb"", "a Git LFS pointer, not the file that it stands for"),
)
# The same, for kinds that have a way in of their own.
_JSON_ARRAY = rb'\[[\s\[]*+(["{\]]|-?[\d.]+\s*,[^\t]*?\][\],]*(\s*[\r\n]|\s*\Z|(?<=,)))'
_RESOURCE = rb"(?:<[^\s<>]*>|_:\S+)"
_WITH_HINTS = (
    ((b"h\t",), rb"H\t(?-i:[A-Z][A-Za-z]:[AifZJHB]:)", "a GFA file", _FROM_GFA),
    (
        (b"s\t",),
        rb"(?-i:S\t\S+\t(\*|[ACGTNacgtn]+)(\t\S+)*\s+[SL]\t\S+\t[-+*ACGTNacgtn])",
        "a GFA file",
        _FROM_GFA,
    ),
    ((b"l\t",), rb"L\t\S+\t[-+]\t\S+\t[-+]\t", "a GFA file", _FROM_GFA),
    ((b".model", b".inputs"), rb"(?s)\.\w+\s.*^\.(names|outputs|end)\b", "a BLIF file", _FROM_BLIF),
    ((b"aag ",), rb"aag( \d+){5}", "an AIGER file", _FROM_AIGER),
    ((b"<", b"_:"), _RESOURCE + rb"\s+<[^\s<>]*>\s+[<_\"].*\.\s*$", "N-Triples", _FROM_TRIPLES),
    ((b"@prefix", b"@base", b"prefix "), rb".*<", "RDF as Turtle", "export it as N-Triples"),
    ((b"spdxid:", b"spdxversion:", b"---"), rb"(?s).*^spdxVersion:", "SPDX as YAML", "export JSON"),
    ((b"[[package]]",), rb"(?s).*^python-versions", "a lock file of Poetry", _AS_SBOM),
    ((b"lockfileversion:",), rb"", "a lock file of pnpm", _AS_SBOM),
    ((b"__metadata:",), rb"", "a lock file of Yarn", _AS_SBOM),
    (
        (b"[[package", b"version = ", b"lock-version", b"[metadata]"),
        rb"(?s).*^\[\[package",
        "a lock file",
        EXPORT,
    ),
)
# The members by which other kinds of JSON are known.
_OTHER_JSON: tuple[tuple[set[str], str, str], ...] = (
    ({"_meta", "default"}, "a lock file of Pipenv", "pipe in `pipdeptree --graph-output dot`"),
    ({"content-hash", "packages"}, "a lock file of Composer", _AS_SBOM),
    ({"nodes", "root", "version"}, "a lock file of Nix", EXPORT),
    ({"@context"}, "JSON-LD", "export it as N-Triples"),
    ({"name", "dependencies"}, "JSON that lists only some packages", "give package-lock.json"),
    (set(), "JSON of no known tool, and no node-link data", EXPORT),
)
_LOCK_FILES = {
    "go.sum": "pipe in `go mod graph`",
    "poetry.lock": _AS_SBOM,
    "pnpm-lock.yaml": _AS_SBOM,
    "yarn.lock": _AS_SBOM,
    "gradle.lockfile": "pipe in `gradle dependencies`",
    ".lock": EXPORT,
    ".lockfile": EXPORT,
}
_CONTROLS = bytes([*range(2, 9), *range(14, 27), 127])


def is_workbook(start: bytes, name: str) -> bool:
    """Other zip archives start alike."""
    is_named = name.lower().endswith((".xlsx", ".xlsm"))
    return start.startswith(b"PK\3\4") and (is_named or b"xl/" in start)


def refuse_signature(start: bytes, name: str) -> None:
    if start.startswith(b"SQLite format 3\0") or (start[8:12] == b"DUCK" and b"\0" in start[:20]):
        kind = "a DuckDB" if start[8:12] == b"DUCK" else "an SQLite"
        how = f"name its file, and a table with {spelled('table')} or a query with {spelled('sql')}"
        raise InputError(f"this is {kind} database; {how}", name)
    if start.startswith(b"PK\3\4") and b"opendocument.spreadsheet" in start:
        raise unsupported("an ods workbook", "save it as xlsx or CSV", name)
    if is_workbook(start, name):  # where a list is wanted, since a graph may be one
        raise InputError("a list cannot be an xlsx workbook; save the sheet as CSV", name)
    if start.startswith(b"aig ") and re.match(rb"aig( \d+){5}", start):
        hint = "convert it, as `berkeley-abc -c 'read FILE; write_blif out.blif'` does"
        raise unsupported("a binary AIGER file", hint, name)
    if start[257:263] in (b"ustar\0", b"ustar ") and b"\0" in start[:101]:
        raise unsupported("a tar archive", "pipe the file in it, as in `tar -xOf FILE NAME`", name)
    for signature, kind, hint in _SIGNATURES:
        if start.startswith(signature):
            raise unsupported(kind, hint, name)


def refuse_binary(sample: Sample) -> None:
    text = sample.text
    unquoted = b"".join(text.split(b'"')[::2]) if b"\0" in text else b""
    controls = len(text) - len(text.translate(None, _CONTROLS))
    if b"\0" in unquoted or controls > 3 + len(text) // 20:
        hint = f"{EXPORT}, or pass {spelled('encoding')} if it is text"
        raise unsupported("binary data", hint, sample.name)


def refuse_language(opening: Opening) -> None:
    start, text, name = opening.data[:32].lower(), opening.data[:8192], opening.sample.name
    if b"# yarn lockfile" in opening.preamble:
        raise unsupported("a lock file of Yarn", _AS_SBOM, name)
    for starts, pattern, kind, hint in _WITH_HINTS:
        if start.startswith(starts) and re.match(pattern, text, re.I | re.M):
            raise unsupported(kind, hint, name)
    for suffix, hint in _LOCK_FILES.items():
        if opening.name.endswith(suffix) and not opening.table_options:
            raise unsupported("a lock file", hint, name)
    if start.startswith(b"[") and re.match(_JSON_ARRAY, text):
        raise unsupported("a JSON array", hint_for_json(text), name)
    for starts, pattern, kind in _LANGUAGES:
        if start.startswith(starts) and re.match(pattern, text, re.IGNORECASE):
            raise unsupported(kind, f"{EXPORT}, or pass {spelled('format')} if it is one", name)
    lines = opening.sample.text[:512].splitlines()
    is_fortran = len(lines) > 3 and lines[3].lstrip().startswith(b"(")  # the formats of its cards
    if is_fortran and re.match(rb"(?i)[RCPIQ][SUHZR][AE](\s+\d+){3}", lines[2]):
        raise unsupported("a Harwell-Boeing matrix", _FROM_HARWELL, name)


def other_json(members: Collection[str], name: str) -> InputError:
    kind, hint = next(other[1:] for other in _OTHER_JSON if other[0].issubset(members))
    return unsupported(kind, hint, name)


def hint_for_json(start: bytes) -> str:
    """Say how to get arcs from a JSON array or JSON Lines, judging by the first item."""
    each = ".[] | " if start.startswith(b"[") else ""
    end = rb'\s*(?:"[^"]*"|[-\d]+)\s*'
    if re.match(rb"\[\s*\[%s,%s(?:\]|,\s*\{)" % (end, end), start):  # pairs, and no matrix
        return "list the arcs, as in `jq -r '.[] | .[:2] | @tsv' FILE | reach ...`"
    if each and re.match(rb'[^}]*"data"\s*:\s*\{[^}]*"(id|source)"', start):
        return "if Cytoscape wrote it, pipe it through `jq '{elements: .}'`"
    if each and b'"installed_version"' in start:
        return "pipe in `pipdeptree --graph-output dot`"
    first = re.match(rb"[\[\s]*\{([^{}\[]*)", start)
    for tail, head in ("source", "target"), ("from", "to"):
        if first and all(re.search(rb'"%s"\s*:' % key.encode(), first[1]) for key in (tail, head)):
            return (
                f"list the arcs, as in `jq -r '{each}[.{tail}, .{head}] | @tsv' FILE | reach ...`"
            )
    return EXPORT


def refuse_outline(opening: Opening) -> None:
    """Lines that are indented under another, unless they are rows that are only padded."""
    text = opening.data[:8192].replace(b"\r", b"\n")
    if opening.table_options or (b"\n " not in text and b"\n\t" not in text):
        return
    lines = [line.rstrip(b" ") for line in text.split(b"\n") if line.strip()[:1] not in b"#%"][:50]
    if sum(bool(re.match(rb"[ |]+[+\\`]-+\w", line)) for line in lines) > 1:
        raise unsupported("a tree as no known tool draws it", EXPORT, opening.sample.name)
    if not _is_outline(lines):
        return
    as_table = spelled("format", "edges")
    hint = f"pass {spelled('format', 'tree')} if the indents mean arcs, or else {as_table}"
    if any(line.split()[0].endswith(b"Depends:") for line in lines):
        hint = "pipe in `apt-cache dotty PACKAGE` instead"
    elif any(b" [required: " in line for line in lines):
        hint = "pipe in `pipdeptree --graph-output dot` instead"
    elif any(b": " in line for line in lines):
        hint = f"{EXPORT}, or pass {as_table} if it is a table"
    raise InputError(f"this is indented like an outline; {hint}", opening.sample.name)


def _is_outline(lines: list[bytes]) -> bool:
    indents = [len(line) - len(line.lstrip()) for line in lines]
    deeper = [at + 1 for at, (above, own) in enumerate(pairwise(indents)) if own > above]
    separated = [line for line in lines if set(line.strip()) & set(b"\t,;|") or line[-1:] == b"\t"]
    if not deeper or lines[0] in separated[:1]:
        return False
    if lines[deeper[0]].lstrip().startswith((b"- ", b"* ")):  # a bullet
        return True
    if 2 * len(separated) >= len(lines):
        return False
    rows = [words for line in lines if len(words := line.split()) > 1]
    is_aligned = (
        len(lines) > 2 and len(set(map(len, lines[1:]))) == 1 and len(lines[0]) > indents[1]
    )
    are_numbers = bool(rows) and all(words[0].lstrip(b"-").isdigit() for words in rows[1:])
    heads_recur = {words[0] for words in rows} & {word for words in rows for word in words[1:3]}
    if len(rows) == len(lines):  # any line may be an arc, so one stray blank is not enough
        return sum(map(bool, indents)) > 1 and not (is_aligned or are_numbers or heads_recur)
    return not (heads_recur or (are_numbers and len(rows) > 1))


def refuse_near_table(opening: Opening, chosen: bool) -> None:
    """Formats that would pass for an edge list. `chosen` says that the columns were given."""
    name, sample = opening.name, opening.sample
    if name.endswith(".tgf") or (b"\n#" in opening.data and _is_tgf(opening.data)):
        hint = "pipe its arcs in, as in `sed '1,/^#/d' FILE | reach ... --columns 1,2`"
        raise unsupported("a TGF file", hint, sample.name)
    if name.endswith(".sif"):
        mark, given = (TAB, "") if TAB in opening.data else (BLANKS, "-d' ' ")
        if any(len(row.cells) > 3 for row in sample.rows(Dialect(ARCS, mark), len(sample.text))):
            hint = f"pipe it in, as in `cut {given}-f1,3- FILE | reach ... --format adjacency`"
            raise unsupported("a SIF file", hint, sample.name)
        if not chosen:
            raise unsupported(
                "a SIF file", f"pass {spelled('columns', '1,3')} for its arcs", sample.name
            )
    if name.endswith(".metis") or (name.endswith(".graph") and _is_metis(opening)):
        hint = (
            "if it has no weights, number its lines, as in "
            "`awk '!/^%/ && n++ {print n - 1, $0}' FILE | reach ... --format adjacency`"
        )
        raise unsupported("a METIS graph", hint, sample.name)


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


def unsupported(kind: str, hint: str, name: str) -> InputError:
    return InputError(f"this is {kind}, which reach does not read; {hint}", name)
