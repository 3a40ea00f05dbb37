"""No input is lost to the output, on either engine."""

import os
import sqlite3
from contextlib import closing
from pathlib import Path

import pyarrow as pa
import pyarrow.parquet as pq
import pytest

from reachcli.cli.group import run

from .shell import shell

DEPS = "from,to,kind,size\napp,lib,build,3\nlib,core,run,\napp,core,run,7\napp,lib,test,1\n"
MATRIX = "%%MatrixMarket matrix coordinate real general\n2 2 2\n1 2 3\n2 1 -4\n"


def contents():
    return {path: path.read_bytes() for path in Path().rglob("*") if path.is_file()}


@pytest.fixture
def refusal(capfd):
    """The message of a command line that must fail and leave every file as it is."""

    def refused(line):
        before = contents()
        if "spark" in line:  # that engine takes over the signals of its process
            message = shell(f'"$PYTHON" -m tests.spark.standin {line}', status=2).stderr
        else:
            assert run(line.split()) == 2
            message = capfd.readouterr().err
        assert contents() == before
        return message

    return refused


@pytest.fixture
def arcs():
    os.mkdir("arcs")
    pq.write_table(pa.table({"source": ["a"], "target": ["b"]}), "arcs/part-0.parquet")
    os.symlink("arcs", "link")


@pytest.mark.parametrize(
    ("name", "content"),
    [
        ("g.csv", DEPS),
        ("g.csv", 'name,manager,pay\nbo,al,"1,5"\nal,,9\n'),
        ("g.tsv", "package\tneeds\tkind\nb\ta\tx y\n"),
        ("g.tsv", "2\t1\t0.5\n1\t3\t7\n"),
        ("g.mtx", MATRIX),
    ],
)
def test_converting_in_place_changes_nothing(name, content):
    Path(name).write_text(content)
    shell(f"reach convert {name} -o {name} && reach convert -o {name} < {name}")
    assert Path(name).read_text() == content


def test_what_the_command_removes_may_go():
    Path("g.csv").write_text(DEPS)
    assert run(["reduce", "g.csv", "--keep", "kind", "-o", "g.csv"]) == 0
    assert Path("g.csv").read_text() == "from,to,kind\napp,lib,build\nlib,core,run\napp,lib,test\n"


@pytest.mark.parametrize("command", ["sort", "closure", "shortcut", "set -s a", "cut", "tree -s a"])
def test_a_result_without_the_arcs_does_not_replace_them(command, refusal):
    Path("g").write_text("a b\n")
    assert "would lose its arcs" in refusal(f"{command} g -o ./g")


@pytest.mark.parametrize(
    ("content", "command", "lost"),
    [
        (DEPS, "scc --condense", "'kind'"),
        (DEPS, "shortcut --merged --engine spark", "'kind'"),
        ("app,needs\na,b\n", "scc --condense --columns app,needs", "'needs'"),
        ("a b\n", "convert --to mtx", "from edges into mtx"),
        (MATRIX, "convert", "from mtx into tsv"),
        (MATRIX.replace("general", "general\n% by whom"), "convert --to mtx", "'comments'"),
        ("digraph { a -> b } digraph { c }", "convert --graph 1 --to dot", "would lose"),
        ("digraph { a -> b; label=x }", "convert --keep all --to dot", "would lose"),
    ],
)
def test_nothing_else_in_the_file_is_lost(content, command, lost, refusal):
    Path("g").write_text(content)
    assert lost in refusal(f"{command} g -o g")


@pytest.mark.parametrize(
    "line",
    [
        "set g --sources-file other -o other",
        "convert g --only other -o other",
        "query g --pairs other -o other",
        "diff g other -o other",
        "scc g --stats g",
    ],
)
def test_no_other_input_is_replaced(line, refusal):
    Path("g").write_text("a b\n")
    Path("other").write_text("a\n")
    assert "both name" in refusal(line)


@pytest.mark.parametrize(
    "line",
    [
        "convert arcs -o arcs/part-0.parquet",
        "convert arcs -o link/new.parquet",
        "scc arcs --stats arcs/stats.json",
        "scc arcs --engine spark -o arcs/",
        "scc link/part-0.parquet --engine spark -o arcs",
        "scc file://{here}/arcs --engine spark -o link/",
        "scc arcs --engine spark -o file://{here}/arcs/inner",
    ],
)
def test_an_input_folder_is_left_alone(line, arcs, refusal):
    assert "would change the input" in refusal(line.format(here=os.getcwd()))


def test_a_database_is_not_replaced_by_one_of_its_tables(refusal):
    with closing(sqlite3.connect("app")) as database:
        database.executescript("create table deps as select 1 as source, 2 as target")
    assert "replacing app would" in refusal("convert app --table deps --to reach -o app")


def test_a_name_that_only_starts_like_the_folder_is_free(arcs):
    assert run(["convert", "arcs", "-o", "arcs.tsv"]) == 0
    assert Path("arcs.tsv").read_text() == "a\tb\n"


@pytest.mark.parametrize(
    ("content", "options", "lost"),
    [
        ("# by whom\na b\n", "", "comments"),
        ("a b\nb c # why\n", "", "comments"),
        ("a b c\n% why\n", "--format adjacency", "comments"),
        ("The parts of a bike\n\n" + DEPS, "", "title"),
        ("4 3\n1 2\n2 3\n3 4\n", "", "title"),
        (DEPS + "Total,,,11\n", "", "totals"),
        (DEPS, "--skip 2 --columns 1,2", "first lines"),
        (":START_ID(Shop),:END_ID(Item)\n1,1\n", "", "ids"),
    ],
)
def test_a_table_keeps_the_lines_that_are_no_rows(content, options, lost, refusal):
    Path("g").write_text(content)
    assert f"would lose its {lost}" in refusal(f"convert g -o g {options}")


def test_a_comment_mark_inside_a_label_is_no_comment():
    Path("g.csv").write_text("from,to\nC#,issue # 5\n")
    assert run(["convert", "g.csv", "-o", "g.csv"]) == 0
    assert Path("g.csv").read_text() == "from,to\nC#,issue # 5\n"
