"""Compression, encodings, kinds of source, other kinds of file, and limits."""

import bz2
import gzip
import io
import itertools
import lzma
import os
import subprocess
import sys
import threading
import zipfile
import zlib

import pytest

from reachcli import ArgumentError, InputError, read
from reachcli.io.files.source import opened
from reachcli.io.tables import batches
from tests.io.reading import Dribble, arcs_of, content_of, graph_of, refusal_of

if sys.version_info >= (3, 14):
    from compression import zstd
else:
    from backports import zstd

PACKERS = {"gzip": gzip, "bzip2": bz2, "xz": lzma, "zstd": zstd}
TEXT = b"".join(b"%d %d\n" % (i, i + 1) for i in range(20000))


@pytest.fixture(params=[*PACKERS, "zlib"])
def kind(request, monkeypatch):
    if request.param != "zlib":
        return request.param
    monkeypatch.setitem(sys.modules, "isal", None)
    return "gzip"


def test_compressed_streams(kind, monkeypatch):
    monkeypatch.setattr("reachcli.io.files.compression.BLOCK", 1000)
    pack = PACKERS[kind].compress
    data = pack(TEXT[:1001]) + pack(b"") + pack(TEXT[1001:]) + bytes(8)
    for step in 5, 1 << 20:
        graph = read(Dribble(data, step))
        assert (graph.n, graph.m, graph.origin.guesses["compression"]) == (20001, 20000, kind)


class InParts:
    def __init__(self, *parts):
        self.parts = filter(None, parts)

    def read(self, size):
        return next(self.parts, b"")


def assert_any_cut_reads(member):
    """Of three members in a row, so that the cuts fall in later headers and at the joins too."""
    data = 3 * member
    for cut in range(len(data)):
        with opened(InParts(data[:cut], data[cut:])) as source:
            assert source.whole() == 3 * b"a b\n", cut
    assert read(Dribble(data, 1)).m == 3


def test_a_stream_may_be_cut_anywhere_between_reads(kind):
    assert_any_cut_reads(PACKERS[kind].compress(b"a b\n"))


@pytest.mark.parametrize("flags", range(0, 32, 2))
def test_so_may_a_gzip_header_with_any_of_its_fields(flags):
    fields = {4: b"\6\0BC\2\0\n\0", 8: b"graph.txt\0", 16: b"a comment\n\0"}
    header = b"\x1f\x8b\x08%c\0\0\0\0\0\3" % flags
    header += b"".join(field for flag, field in fields.items() if flags & flag)
    header += zlib.crc32(header).to_bytes(4, "little")[: flags & 2]
    member = header + gzip.compress(b"a b\n", mtime=0)[10:]
    assert gzip.decompress(member) == b"a b\n"
    assert_any_cut_reads(member)
    assert "truncated" in refusal_of(member + header[:-1])


def test_so_may_a_skippable_frame_of_zstd():
    assert_any_cut_reads(b"\x50\x2a\x4d\x18\n\0\0\0" + 10 * b"\n" + zstd.compress(b"a b\n"))


def test_an_endless_gzip_header_is_refused():
    pytest.importorskip("isal")
    with pytest.raises(InputError, match="header does not end"):
        read(Endless(b"\x1f\x8b\x08\x08\0\0\0\0\0\3", b"x"))


def test_damaged_streams(kind):
    data = PACKERS[kind].compress(TEXT)
    for cut in 7, len(data) // 2, len(data) - 4, len(data) - 1:
        assert f"{kind} data is truncated" in refusal_of(data[:cut])
        assert kind in refusal_of(data + data[:cut])
    for rest in b"1 2\n", b"x" * 100:
        assert kind in refusal_of(data + rest)


def test_the_checksum_of_gzip_counts():
    data = bytearray(gzip.compress(TEXT))
    data[-6] ^= 1
    assert "damaged" in refusal_of(bytes(data))


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-32"])
def test_encodings_are_detected(encoding):
    data = "caf\u00e9\t\u4e0a\r\n\u4e0a\t\U0001f600\r\n".encode(encoding)
    for source in Dribble(data, 3), io.BytesIO(gzip.compress(data)):
        assert content_of(read(source))[0] == ["caf\u00e9", "\u4e0a", "\U0001f600"]


@pytest.mark.parametrize(("encoding", "name"), [("utf-16-le", "utf-16"), ("utf-16-be",) * 2])
def test_utf16_without_a_mark_must_be_named(encoding, name):
    data = "a\tb\n".encode(encoding)
    assert "encoding" in refusal_of(data)
    assert content_of(read(io.BytesIO(data), encoding=name))[0] == ["a", "b"]


def test_other_bytes_pass_unless_an_encoding_is_given():
    assert graph_of(b"caf\xe9 b\n").labels.raw(0) == b"caf\xe9"
    assert arcs_of(b"caf\xe9 b\n", encoding="latin-1") == ["caf\u00e9>b"]
    assert ":2: this is not valid ascii" in refusal_of(b"a b\ncaf\xe9 b\n", encoding="ascii")
    assert "utf-16" in refusal_of("a b\n".encode("utf-16")[:-1])


@pytest.mark.parametrize("encoding", ["utf-16", "utf-32"])
def test_text_with_no_mark_and_a_bad_end_is_refused(encoding):
    assert f":1: this is not valid {encoding}" in refusal_of(b"a b\nb \0\xdc", encoding=encoding)


def test_kinds_of_source(tmp_path):
    path, packed = tmp_path / "g.txt", tmp_path / "g.adj.gz"
    path.write_bytes(b"\xef\xbb\xbf" + TEXT)
    packed.write_bytes(gzip.compress(b"1 2 3\n"))
    assert read(path).m == read(str(path)).m == 20000
    with path.open("rb") as file:
        file.readline()
        assert read(file).m == 19999
        assert not file.closed
    with gzip.open(packed) as file:
        assert read(file).m == read(packed).m == 2
    assert graph_of("").n == 0
    with path.open() as file, pytest.raises(ArgumentError, match="'rb'"):
        read(file)
    for missing, words in (tmp_path / "none", "no such file"), (tmp_path, "folder"):
        with pytest.raises(InputError, match=words):
            read(missing)


def test_a_pipe_that_does_not_block_is_read_to_its_end():
    out, into = os.pipe()
    os.set_blocking(out, False)
    os.write(into, b"a b\n")
    threading.Timer(0.05, lambda: (os.write(into, b"b c\n"), os.close(into))).start()
    with open(out, "rb") as file:
        assert read(file).m == 2


@pytest.mark.parametrize("size", [100_000, 300_000])
def test_a_file_that_changes_is_an_error(size, tmp_path, monkeypatch):
    path, scan = tmp_path / "g.txt", batches.Batches._scan
    path.write_bytes(TEXT)
    monkeypatch.setattr(batches.Batches, "_scan", lambda *a: os.truncate(path, size) or scan(*a))
    with pytest.raises(InputError, match="changed while"):
        read(path)


def zipped(name):
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w") as archive:
        archive.writestr(name, "a b\n")
    return file.getvalue()


@pytest.mark.parametrize(
    ("data", "name"),
    [
        ('# generated\nversion = 3\n\n[[package]]\nname = "a"\n', "lock file"),
        ("# yarn lockfile v1\n\nleft-pad@^1:\n  version 1\n", "lock file"),
        ("<!DOCTYPE html>\n<p>404</p>", "HTML"),
        ('{"a": 1}\n{"a": 2}\n', "JSON Lines"),
        ('[["a", "b"]]', "JSON"),
        ("[[1, 2], [2, 3]]", "JSON"),
        ("[1,2]\n[2,3]\n", "JSON"),
        ("[\n  [\n    1,\n    2\n  ]\n]\n", "JSON"),
        ("(1, 2)\n(2, 3)\n", "Python"),
        ("graph TD\n a --> b\n", "Mermaid"),
        ("```csv\na,b\n```\n", "Markdown"),
        (zipped("xl/workbook.xml"), "workbook is damaged"),
        (zipped("edges.txt"), "zip"),
        (bytes(range(256)) * 4, "binary"),
        (b"\1\0\0\0\2\0\0\0", "binary"),
    ],
    ids=lambda value: value if len(value) < 8 else "",
)
def test_other_kinds_are_refused_by_name(data, name):
    assert name in refusal_of(data)


class Endless:
    def __init__(self, first, block):
        self.blocks = itertools.chain([first], itertools.repeat(block * (65536 // len(block))))

    def read(self, size):
        return next(self.blocks)


@pytest.mark.parametrize("format", [None, "adjacency", "pairs"])
def test_an_endless_label_is_refused(format):
    with pytest.raises(InputError, match=r":2: .*64 KiB"):
        read(Endless(b"a b\n", b"x"), format=format)


def test_endless_emptiness_is_refused(monkeypatch):
    monkeypatch.setattr(batches, "MAX_IDLE", 1 << 20)
    with pytest.raises(InputError, match="only comments and empty lines"):
        read(Endless(b"a b\nb c\n", b"#\n\n"))


CAPPED = """
import gzip, resource, sys
import reachcli.support.memory as memory
from reachcli import read
used = memory._figures("/proc/self/status")["VmSize"]
resource.setrlimit(resource.RLIMIT_AS, (used + (200 << 20),) * 2)
class Bomb:
    def read(self, size, block=gzip.compress(sys.argv[1].encode() * 500_000)):
        return block
try:
    read(Bomb(), threads=1)
except memory.LimitError as error:
    print(type(error).__name__, error)
"""


@pytest.mark.skipif(
    sys.platform != "linux" or "REACH_SANITIZE" in os.environ, reason="caps the address space"
)
@pytest.mark.parametrize("row", ["1 2\n", "a b\n"])
def test_an_endless_gzip_stream_is_refused_under_a_cap(row):
    done = subprocess.run([sys.executable, "-c", CAPPED, row], capture_output=True, text=True)
    assert done.stdout.startswith("LimitError not enough memory"), done.stderr
