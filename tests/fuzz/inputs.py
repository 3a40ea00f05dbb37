"""Make inputs: small files of every text format, then damaged at random."""

import bz2
import gzip
import lzma

from . import documents, tools

TOKENS = [
    *(b"\t", b" ", b"  ", b",", b";", b"|", b"\n", b"\r", b"\r\n", b"\n\n", b"\0", b"\xff"),
    *(b'"', b'""', b'"a\nb"', b'"a,b"', b"'", b"\\", b"{", b"}", b"{'w': 1}", b"#", b" # ", b"%"),
    *(b"0", b"1", b"7", b"007", b"-1", b"+2", b"2.0", b"1e5", b".", b"nan", b"2024-01-31"),
    *(b"99999999", b"100000000", b"2147483647", b"2147483648", b"9223372036854775808", b"1" * 17),
    *(b"a", b"c", b"p sp 3 1", b"source", b"target", b"from", b"to", b"sep=;\n", b"digraph {"),
    *(b"\xef\xbb\xbf", b"\xff\xfe", b"\x1f\x8b", b"\xe2\x82", b"x" * 70, b"[", b"<", b"->"),
    *(b"(", b")", b"'=", b"\n--|--\n", b"\n(2 rows)\n", b"% sym\n"),
    *(
        b"]",
        b">",
        b"/*",
        b"*/",
        b"\\\n",
        b"\\n",
        b"&#38;",
        b"&",
        b":",
        b"$",
        b"=",
        b"+",
        b"subgraph",
    ),
]
# No time goes into the bytes, so that a seed always gives the same case.
PACKERS = [lambda x: gzip.compress(x, mtime=0), bz2.compress, lambda x: lzma.compress(x, preset=0)]
OPTIONS = {
    "format": ["edges", "csv", "adjacency", "pairs", "mtx", "dimacs", *documents.FORMATS],
    "delimiter": ["\t", " ", ",", "1", "e", "#", "{"],
    "header": [True, False],
    "columns": ["2,1", "1,3", "source,target", "3,to"],
    "comments": ["none", "c", "1%", ";"],
    "encoding": ["latin-1", "utf-16", "utf-8", "cp1252", "shift_jis"],
    "drop_zeros": [True],
    "keep": ["all", "3", "value"],
    "where": ["3>1", "2!=a,", "3<2024-01-31", "value=1"],
    "null": ["a", "1"],
    "skip": [1, 3],
    "undirected": [True],
    "labels": ["kind", "name"],
}


def _label(rng, kind):
    if kind == "small":
        return b"%d" % rng.randrange(30)
    if kind == "integer":
        return b"%d" % rng.randrange(10 ** rng.randrange(1, 11))
    if kind == "word":
        return b"v%x" % rng.randrange(30) * rng.choice([1, 1, 9])
    return b'"%s"' % b"".join(rng.choices(TOKENS, k=2)).replace(b'"', b'""')


def _table(rng):
    separator, kind = (
        rng.choice(b"\t\t  ,;|").to_bytes(),
        rng.choice(["small", "integer", "word", "odd"]),
    )
    further = rng.choice([[], [], [], [b"0.5"], [b"1", b"2024-01-31"], [b"{'a': 1, 'b': 2}"]])
    rows = rng.choice([[], [], [[b"from", b"to", b"w"]], [[b"Title"], [b"target", b"source"]]])
    ragged = rng.random() < 0.2
    for _ in range(rng.choice([1, 3, 10, 60, 250])):
        rows.append(
            [_label(rng, kind) for _ in range(rng.randint(1, 4) if ragged else 2)] + further
        )
    return [separator.join(row) for row in rows], {"format": "adjacency"} if ragged else {}


def _matrix(rng):
    n, m = rng.choice([1, 4, 9, 100_000]), rng.choice([0, 3, 60])
    field, value = rng.choice([(b"pattern", b""), (b"real", b" -1.5e3"), (b"complex", b" 0 0.0")])
    symmetry = rng.choice([b"general", b"general", b"symmetric", b"skew-symmetric"])
    entries = [b"%d %d%s" % (rng.randint(1, n), rng.randint(1, n), value) for _ in range(m)]
    if rng.random() < 0.2:
        return [b"c roads", b"p sp %d %d" % (n, m), *(b"a " + entry for entry in entries)], {}
    if rng.random() < 0.2:
        count = {b"general": 16, b"symmetric": 10}.get(symmetry, 6)
        values = rng.choices([b"0", b"2.5"], k=count)
        return [b"%%MatrixMarket matrix array real " + symmetry, b"4 4", *values], {}
    banner = b"%%MatrixMarket matrix coordinate " + field + b" " + symmetry
    return [banner, b"% note", b"%d %d %d" % (n, n, m), *entries], {}


def _document(rng):
    options = rng.choice([{}, {}, {"keep": "all"}, {"labels": "kind"}])
    return rng.choice(documents.MAKERS)(rng).encode().splitlines(), options


def _damaged(rng, data):
    data = bytearray(data)
    for _ in range(rng.choice([0, 1, 1, 2, 5])):
        at = rng.randint(0, len(data)) if rng.random() < 0.8 else rng.randint(0, min(len(data), 9))
        other = rng.randint(0, len(data))
        piece = rng.choice(
            [b"", rng.randbytes(1), data[other : other + 30], *rng.choices(TOKENS, k=4)]
        )
        data[at : at + rng.choice([0, 0, 1, 1, 3, len(data)])] = piece
    return bytes(data)


def make(rng):
    """The bytes of a file, and options to read it with."""
    if rng.random() < 0.02:
        return tools.any_workbook(rng, _damaged), {}
    lines, options = rng.choice([_table, _table, _matrix, _document, _document])(rng)
    line_end = rng.choice([b"\n", b"\n", b"\n", b"\r\n", b"\r"])
    data = _damaged(rng, line_end.join(lines) + line_end)
    if rng.random() < 0.05:
        data = _damaged(rng, data.decode("latin-1").encode(rng.choice(["utf-16", "utf-16-be"])))
    elif rng.random() < 0.05:
        data = _damaged(rng, rng.choice(PACKERS)(data))
    for name in rng.sample(sorted(OPTIONS), rng.choice([0, 0, 0, 1, 2])):
        options[name] = rng.choice(OPTIONS[name])
    return data, options
