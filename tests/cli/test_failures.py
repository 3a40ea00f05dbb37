"""Every failure is one line and status 2, and costs the user no file."""

import os
import signal
import subprocess
import sys
import time

import pytest

from tests.cli.shell import failure, interruptible, output, path_graph, shell


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ("sccs", "did you mean scc"),
        ("scc --gruops", "--groups"),
        ("-q scc", "after the command"),
        ("scc -j 0", "at least 1"),
        ("scc --method fast", "tarjan"),
        ("scc --groups --count", "--groups and --count"),
        ("scc --numbers", "--condense"),
        ("scc --to dot", "table"),
        ("scc --pieces 4", "--engine spark"),
        ("scc -o out.feather", "--to"),
        ("scc -o no/such/folder", "create its folder"),
        ("scc -o .", "directory"),
        ("scc -o ''", "empty"),
        ("scc --stats no/such/folder", "create its folder"),
        ("scc -o same --stats same", "both name"),
        ("scc --only missing", "missing"),
        ("set", "--source"),
        ("set --sources-file -", "standard input"),
        ("set -s a --hops --method shortcut", "--method bfs"),
        ("cycles --through a --through b", "2 times"),
        ("path -s a", "--target"),
        ("shortcut --budget lots", "0.5n"),
        ("shortcut --passes 2", "parallel"),
        ("shortcut --max-hops 3", "4"),
        ("shortcut --max-hops 9 --method sample", "choose the method auto"),
        ("convert --index -o g.csv", ".reach"),
    ],
)
def test_a_bad_command_line_fails_before_the_input_ends(arguments, words, folder):
    assert words in failure(f"mkfifo never; reach {arguments} <> never")
    assert os.listdir(folder) == ["never"]


def test_an_unknown_source_gets_close_labels():
    assert "libcurl" in failure("reach set -s libcrul", "git libcurl\nlibcurl zlib\n")


def test_control_characters_are_escaped():
    assert r"a\x1b[31m\nb\xff" in failure(r"reach scc $'a\e[31m\nb\xff'")


def test_a_malformed_line_is_named():
    text = "%%MatrixMarket matrix coordinate pattern general\n2 2 1\n1 3\n"
    assert failure("cat > g.mtx; reach scc g.mtx", text).startswith("reach: g.mtx:3: ")


def test_a_list_refuses_a_label_with_a_line_break():
    assert "--to csv" in failure("reach sort -q", 'source,target\n"a\nb",c\n')


@pytest.mark.skipif(not os.path.exists("/dev/full"), reason="needs /dev/full")
@pytest.mark.parametrize("line", ["scc", "convert --to parquet", "convert --to reach", "--help"])
def test_a_full_disk(line):
    assert "no space" in failure(f"reach {line} > /dev/full", "a b\n")


def test_closed_standard_streams():
    assert "closed" in failure("reach scc >&-", "a b\n")
    failure("reach scc <&-")
    assert output("reach sort -o out >&- 2>&-; cat out", "source,target\na,b\n") == "a\nb\n"


@pytest.mark.parametrize("name", ["g", "g.parquet", "g.reach"])
def test_a_failed_write_keeps_the_old_file_even_if_it_is_the_input(name, folder):
    (folder / name).write_text(path_graph(20_000))
    assert "too large" in failure(f"ulimit -f 8; reach convert --format edges {name} -o {name}")
    assert (folder / name).read_text() == path_graph(20_000)
    assert os.listdir(folder) == [name]


@pytest.mark.skipif(
    sys.platform != "linux" or "REACH_SANITIZE" in os.environ, reason="caps the address space"
)
def test_too_little_memory():
    text = "%%MatrixMarket matrix coordinate pattern general\n2000000000 2000000000 1\n1 2\n"
    assert "memory" in failure("ulimit -v 1000000; reach scc", text)


def test_a_closed_pipe_is_a_silent_death(folder):
    line = "reach scc --stats s.json | head -1; exit ${PIPESTATUS[0]}"
    done = shell(line, path_graph(300_000), status=128 + signal.SIGPIPE)
    assert (done.stdout, done.stderr, os.listdir(folder)) == ("1\t0\n", "", [])


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM])
def test_a_signal_while_reading_leaves_the_old_file(number, folder):
    (folder / "out").write_text("old")
    with interruptible("scc", "-o", "out", stdin=subprocess.PIPE) as job:
        job.stdin.write(path_graph(100_000).encode())  # more than a pipe holds: it is reading
        job.stdin.flush()
        job.send_signal(number)
        assert (job.wait(), job.stderr.read()) == (-number, b"")
    assert os.listdir(folder) == ["out"] and (folder / "out").read_text() == "old"


def test_ctrl_c_while_stuck_on_a_full_pipe(folder):
    (folder / "g").write_text(path_graph(300_000))
    with interruptible("scc", "g", stdout=subprocess.PIPE) as job:
        assert job.stdout.read(2) == b"1\t"
        job.send_signal(signal.SIGINT)
        assert (job.wait(), job.stderr.read()) == (-signal.SIGINT, b"")


def test_a_signal_removes_a_temporary_file_that_has_a_name(folder):
    """That is the way on systems without O_TMPFILE."""
    program = "import os; vars(os).pop('O_TMPFILE', 0); from reachcli.cli import main; main()"
    with interruptible("scc", "-o", "out", stdin=subprocess.PIPE, program=program) as job:
        while not os.listdir(folder) and job.poll() is None:
            time.sleep(0.01)
        job.send_signal(signal.SIGINT)
        assert job.wait() == -signal.SIGINT
    assert os.listdir(folder) == []


CTRL_C_AT_AN_IMPORT = """
import os, runpy, sys
sys.addaudithook(lambda event, given: event == "import" and given[0] == {!r} and os.kill({}))
{}
"""


@pytest.mark.parametrize(
    ("module", "start"),
    [
        ("reachcli", "from reachcli_start import main; main()"),
        ("click", "from reachcli_start import main; main()"),
        ("reachcli.cli", "runpy.run_module('reachcli', run_name='__main__')"),
    ],
)
def test_ctrl_c_while_the_command_loads(module, start):
    program = CTRL_C_AT_AN_IMPORT.format(module, f"os.getpid(), {signal.SIGINT}", start)
    with interruptible("--help", program=program) as job:
        assert (job.wait(), job.stderr.read()) == (-signal.SIGINT, b"")


@pytest.mark.parametrize("line", ["scc g.parquet", "scc -o out.parquet"])
def test_a_library_that_does_not_fit_is_not_called_missing(line, folder):
    """The loader's words are those that `ulimit -v` brings about."""
    output("reach convert -o g.parquet", "a b\n")
    (folder / "pyarrow.py").write_text("raise ImportError('libarrow.so: failed to map segment')")
    assert "out of memory" in failure(f"reach {line}", "a b\n")
    (folder / "pyarrow.py").write_text("import no_such_package")
    assert "pip install" in failure(f"reach {line}", "a b\n")


def test_only_the_last_suffix_names_the_format():
    assert output("reach info -o a.json.b.tsv; head -c 6 a.json.b.tsv", "a b\n") == "format"
    assert output("reach info -o a.JSON.gz; gzip -dc a.JSON.gz | head -c 1", "a b\n") == "{"
