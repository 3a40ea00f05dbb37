"""Output files are whole or absent, and stay what they were: links, modes, pipes."""

import os
import stat
import threading

import pytest

from reachcli import OutputError
from reachcli.io.files.target import Target


@pytest.fixture(autouse=True, params=["unnamed", "named"])
def folder(request, tmp_path, monkeypatch):
    if request.param == "named":
        monkeypatch.delattr(os, "O_TMPFILE", raising=False)
    monkeypatch.chdir(tmp_path)
    return tmp_path


def put(path, data=b"new"):
    with Target(path) as target:
        target.open().write(data)
        target.commit()


def test_the_old_file_stands_until_the_commit(folder):
    (folder / "out").write_bytes(b"old")
    with Target("out") as target:
        target.open().write(b"new")
    assert (os.listdir(), (folder / "out").read_bytes()) == (["out"], b"old")
    put("out")
    assert (os.listdir(), (folder / "out").read_bytes()) == (["out"], b"new")


def test_modes_follow_the_umask_or_the_old_file():
    before = os.umask(0o027)
    try:
        put("out")
    finally:
        os.umask(before)
    assert stat.S_IMODE(os.stat("out").st_mode) == 0o640
    os.chmod("out", 0o751)
    put("out")
    assert stat.S_IMODE(os.stat("out").st_mode) == 0o751


@pytest.mark.skipif(os.geteuid() == 0, reason="root may write anything")
def test_a_read_only_file_is_refused():
    put("out")
    os.chmod("out", 0o444)
    with pytest.raises(OutputError, match="permission"):
        put("out")


def test_links_are_followed_even_to_nothing(folder):
    os.mkdir("sub")
    os.symlink("sub/second", "first")
    os.symlink("../real", "sub/second")
    for data in b"one", b"two":
        put("first", data)
        assert os.path.islink("first") and (folder / "real").read_bytes() == data


def test_a_loop_of_links_is_an_error():
    os.symlink("loop", "loop")
    with pytest.raises(OutputError, match="symbolic links"):
        put("loop")


def test_the_longest_name_works(folder):
    put("x" * 255)
    assert os.listdir() == ["x" * 255]


def test_a_named_pipe_stays_a_pipe(folder):
    os.mkfifo("pipe")
    writer = threading.Thread(target=put, args=["pipe"])
    writer.start()
    assert (folder / "pipe").read_bytes() == b"new"
    writer.join()
    assert stat.S_ISFIFO(os.stat("pipe").st_mode)


def test_a_descriptor_is_appended_to_and_not_replaced(folder):
    with open("log", "ab", buffering=0) as log:
        log.write(b"old ")
        put(f"/dev/fd/{log.fileno()}")
    assert (folder / "log").read_bytes() == b"old new"


def test_a_non_blocking_pipe_gets_every_byte():
    out, into = os.pipe()
    os.set_blocking(into, False)
    writer = threading.Thread(target=put, args=[f"/dev/fd/{into}", bytes(1_000_000)])
    writer.start()
    with open(out, "rb") as file:
        assert file.read(1_000_000) == bytes(1_000_000)
    writer.join()
    os.close(into)
