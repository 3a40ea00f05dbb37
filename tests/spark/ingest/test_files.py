"""Files read in tiny ranges must give the graph, or the error, that the local reader gives."""

import gzip

import pyarrow as pa
import pyarrow.parquet as pq
import pytest

import reachcli
from reachcli import ArgumentError, InputError, LimitError
from reachcli.graph.labels import encode
from reachcli.io import ranges
from reachcli.io.options import Options
from reachcli.spark.algorithms import derived, results
from reachcli.spark.ingest import files, listing
from reachcli.spark.ingest.graph import Sizing, assemble
from tests.spark.standin import StandIn

BANNER = b"%%MatrixMarket matrix coordinate "
CHAIN = b"".join(b"%d\t%d\n" % (v * 7 % 31, (v + 1) * 7 % 31) for v in range(30))
GOOD = {
    "integers": CHAIN,
    "no last newline": CHAIN[:-1],
    "crlf": b"\xef\xbb\xbf# about\r\n" + CHAIN.replace(b"\n", b"\r\n"),
    "cr": CHAIN.replace(b"\n", b"\r"),
    "text comes late": CHAIN + b"x\t3\n",
    "negative and huge": CHAIN + b"-5\t9000000000000000000\n",
    "unsigned": CHAIN + b"18446744073709551615\t9300000000000000000\n",
    "header and declarations": b"target,source\na,b\n,c\nb,a\n\n# no\nd,d\ncaf\xe9,a\n",
    "line breaks in labels": b"source,target\n"
    + b"".join(b'"a\n%d\nb,c\n",%d\n' % (v, v) for v in range(9)),
    "utf-16": "a\tb\nb\té\né\ta\n".encode("utf-16"),
    "matrix": BANNER + b"real symmetric\n% note\n9 9 4\n2 1 0.5\n3 3 1\n7 2 0\n8 1 2\n",
    "dimacs": b"c roads\np sp 5 3\na 1 2 9\na 2 4 9\na 4 1 9\n",
    "a header's word is a label": b"from,to\n" + b"a,b\n" * 20000 + b"b,from\n",
    "nulls and totals": b"id,parent,size\n1,NULL,5\n2,1.0,6\n3,2.0,7\nTotal,,18\n",
    "joined files": (b"source,target\n" + CHAIN.replace(b"\t", b",")) * 2,
    "id spaces": b":START_ID(Shop),:END_ID(Item)\n1,2\n2,1\n",
    "a title": b"The order of our work\n" + CHAIN,
    "a header's words": b"id,target_id,source_id\n1,a,b\n2,b,c\n3,,c\n",
    "undirected rows": b"Source,Target,Type\na,b,Directed\nb,c,Undirected\n",
    "a frame": b" child | parent\n-------+--------\n a     | b\n b     | c\n(2 rows)\n",
    "empty": b"",
}
BAD = {
    "further heads": CHAIN + b"3\t4\tx\n" + CHAIN + b"5\t6\ty\n",
    "minus one": CHAIN + b"4\t-1\n",
    "a comment or an arc": b"a\tb\n" * 9 + b"%.o\t%.c\n" + b"b\ta\n" * 9 + b"%.x\t%.y\n",
    "a header's word comes late": b"parent,child\n" + b"a,b\n" * 300 + b"b,parent\n",
    "open quote": CHAIN + b'"a\tb\n' + CHAIN,
    "index": BANNER + b"pattern general\n4 4 9\n" + b"1 2\n" * 7 + b"1 5\n2 3\n",
    "no banner": b"4 4 3\n1 2 1\n2 3 1\n3 4 1\n",
    "another kind": b"<html><body>Not found</body></html>\n",
}


@pytest.fixture(autouse=True)
def tiny_ranges(monkeypatch):
    monkeypatch.setattr(files, "LEAST_RANGE", 1)
    monkeypatch.setattr(ranges, "_LEAST_BLOCK", 1)


def on_cluster(path, sources=(), **options):
    cluster, sizing = StandIn(), Sizing(pieces=5)
    read, notes = files.read_files(cluster, listing.listed(str(path)), Options(**options), sizing)
    return assemble(cluster, read, sizing, sources), notes


def rows_of(result):
    batches = result.graph.cluster.fetch(result.finished())
    return [
        tuple(cell if cell is None else encode(cell) for cell in row.values())
        for batch in batches
        for row in batch.to_pylist()
    ]


def assert_same(path, local, **options):
    labels = [encode(label) for label in local.labels]
    graph, _ = on_cluster(path, labels, **options)
    assert graph.layout.n == local.n
    assert rows_of(results.reached(graph, False, 0, False, False)) == [(label,) for label in labels]
    arcs = [row for row in rows_of(derived.merged(graph, results.shortcuts(graph, 0))) if row[1]]
    assert sorted(arcs) == sorted(
        {(labels[u], labels[v]) for u, v in zip(*local.arcs(), strict=True)}
    )


@pytest.mark.parametrize("packing", [bytes, gzip.compress])
@pytest.mark.parametrize("case", GOOD)
def test_the_same_graph(case, packing, tmp_path):
    (path := tmp_path / "graph").write_bytes(packing(GOOD[case]))
    assert_same(path, reachcli.read(path))


@pytest.mark.parametrize(
    ("case", "options"),
    [
        ("matrix", {"drop_zeros": True}),
        ("integers", {"columns": "2,1", "header": True}),
        ("matrix", {"where": "value>0.7"}),
        ("integers", {"undirected": True}),
        ("line breaks in labels", {"split": ","}),
        ("text comes late", {"null": "3", "columns": "2,1", "where": "1!=7"}),
        ("a header's words", {"where": ["id>1", "id!=3"]}),
        ("integers", {"format": "adjacency"}),
    ],
)
def test_the_same_options(case, options, tmp_path):
    (path := tmp_path / "graph").write_bytes(GOOD[case])
    assert_same(path, reachcli.read(path, **options), **options)


@pytest.mark.parametrize("packing", [bytes, gzip.compress])
@pytest.mark.parametrize("case", BAD)
def test_the_same_error(case, packing, tmp_path):
    (path := tmp_path / "graph").write_bytes(packing(BAD[case]))
    with pytest.raises(InputError) as local:
        reachcli.read(path)
    with pytest.raises(InputError) as spread:
        on_cluster(path)
    assert str(spread.value) == str(local.value)


@pytest.mark.parametrize(
    ("text", "error", "message"),
    [
        (
            BANNER + b"pattern general\n4 4 30\n" + b"1 2\n" * 29,
            InputError,
            ":2: .* declares 30 entries, .* has 29",
        ),
        (BANNER + b"pattern general\n4 4 30\n" + b"1 2\n" * 31, InputError, ":2: .* has 31"),
        (b"%%MatrixMarket matrix array real general\n1 1\n1\n", InputError, "dense matrix"),
        (b"31\t30\n" + CHAIN, InputError, ":1: .* header=False .* skip=1"),
        (CHAIN + b"1\t" + b"9" * 30 + b"\n", LimitError, "within 64 bits"),
        (gzip.compress(CHAIN)[:-9], InputError, "graph"),
        (b"PAR1\x15" + bytes(50) + b"PAR1", InputError, "not a sound Parquet file"),
        (b"digraph { a -> b }\n", InputError, "reach convert"),
    ],
    ids=["short", "long", "dense", "counts", "digits", "cut gzip", "parquet", "dot"],
)
def test_refusals(text, error, message, tmp_path):
    (path := tmp_path / "graph").write_bytes(text)
    with pytest.raises(error, match=message):
        on_cluster(path)


@pytest.mark.parametrize("kind", [pa.int32(), pa.float64(), pa.string()], ids=str)
def test_parquet(kind, tmp_path):
    ends = {"weight": range(40), "dst": [*range(39), None], "src": range(100, 60, -1)}
    table = pa.table({name: pa.array(values).cast(kind) for name, values in ends.items()})
    pq.write_table(table, path := tmp_path / "arcs.parquet", row_group_size=6)
    assert_same(path, reachcli.read(path))


def test_a_folder_reads_as_its_files_in_order(tmp_path):
    folder = tmp_path / "parts"
    (folder / "c=1").mkdir(parents=True)
    (folder / "a.csv").write_bytes(b"source,target\n9,1\n")
    (folder / "b.tsv.gz").write_bytes(gzip.compress(b"1\tz\n"))
    pq.write_table(pa.table({"u": [5, 1], "v": [9, 0]}), folder / "c=1" / "part.parquet")
    (folder / "_SUCCESS").write_bytes(b"no\tarc\n")
    (folder / ".a.csv.crc").write_bytes(b"\0")
    (joined := tmp_path / "joined").write_bytes(b"9\t1\n1\tz\n5\t9\n1\t0\n")
    assert_same(folder, reachcli.read(joined))
    assert_same(folder.as_uri(), reachcli.read(joined))


def test_nothing_to_read(tmp_path):
    for name, message in (
        (tmp_path, "no files"),
        (tmp_path / "x", "no such file"),
        ("/dev/null", "device"),
    ):
        with pytest.raises(InputError, match=message):
            listing.listed(str(name))
    with pytest.raises(ArgumentError, match="standard input"):
        listing.listed("-")


def test_odd_characters_in_paths_and_urls(tmp_path):
    (folder := tmp_path / "my 100% #1?").mkdir()
    (path := folder / "a%20b #2.tsv").write_bytes(CHAIN)
    for address in path, folder, path.as_uri(), folder.as_uri(), f"file://{folder}/":
        assert_same(address, reachcli.read(path))


def test_the_values_of_a_condition_are_checked_against_all_ranges(tmp_path):
    rows = b"source,target,kind\n" + b"a,b,dev\n" * 40 + b"b,c,run\n" * 40 + b"c,d,Dev\n"
    (path := tmp_path / "graph").write_bytes(rows)
    assert on_cluster(path, where="kind=Dev")[0].m == 1
    assert "no arc has kind=test" in on_cluster(path, where="kind=test,run")[1]
    for near_miss in "kind!=RUN", "kind=ru*":
        with pytest.raises(ArgumentError, match="'run'"):
            on_cluster(path, where=near_miss)
