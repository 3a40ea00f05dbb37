"""What each command prints."""

import json
from itertools import pairwise

import networkx as nx
import pytest

from tests.cli.shell import output, path_graph, rows, shell

# s -> {a, b, c} -> {d, e} -> t is the only order of its components.
CHAIN = "s a\na b\nb c\nc a\nc d\nd e\ne d\ne t\n"


@pytest.mark.parametrize(
    ("arguments", "expected"),
    [
        ("set -s d", "d\ne\nt\n"),
        ("set -s d --method shortcut --to csv", "vertex\nd\ne\nt\n"),
        ("set -s a --reverse --exclude-sources", "s\nb\nc\n"),
        ("set -s s -s d --max-hops 1 --hops", "s\t0\na\t1\nd\t0\ne\t1\n"),
        ("set -s t --sources-file <(echo e) --count", "3\n"),
        ("set -s a --only <(printf 'd\\nb\\na\\n')", "a\nb\n"),
        ("scc", "s\t0\na\t1\nb\t1\nc\t1\nd\t2\ne\t2\nt\t3\n"),
        ("scc --groups --method schudy", "s\na\tb\tc\nd\te\nt\n"),
        ("scc --min-size 3", "a\t1\nb\t1\nc\t1\n"),
        ("scc --groups --min-size 2", "a\tb\tc\nd\te\n"),
        ("scc --groups --min-size 3 --to csv", "vertex,component\na,1\nb,1\nc,1\n"),
        ("scc --min-size 9", ""),
        ("scc --count --min-size 2", "2\n"),
        ("scc --condense", "s\ta\na\td\nd\tt\n"),
        ("scc --condense --numbers --min-size 2", "1\t2\n"),
        ("scc --condense --min-size 3", "a\t\n"),
        ("tree -s c", "c\ta\nc\td\na\tb\nd\te\ne\tt\n"),
        ("tree -s b --reverse", "a\tb\ns\ta\nc\ta\n"),
        ("tree -s t --to csv", "source,target\n"),
        ("tree -s e --to dot", 'digraph {\n  "e" -> "d";\n  "e" -> "t";\n}\n'),
        ("path -s b -t e", "b\nc\nd\ne\n"),
        ("ears --component a --root b", "b\tc\ta\tb\n"),
        ("ears --component d --to csv", "ear,vertex\n0,d\n0,e\n0,d\n"),
        ("convert", CHAIN.replace(" ", "\t")),
    ],
)
def test_answer(arguments, expected):
    done = shell(f"reach {arguments}", CHAIN)
    assert (done.stdout, done.stderr) == (expected, "")


@pytest.mark.parametrize("command", ["scc", "sort", "acyclic", "shortcut", "scc --condense"])
def test_the_empty_graph(command):
    assert output(f"reach {command}") == ""


def test_no_path_is_a_no():
    done = shell("reach path -s t -t s", CHAIN, status=1)
    assert done.stdout == "" and "'t' to 's'" in done.stderr


def test_acyclic_shows_a_cycle():
    assert output("reach acyclic", CHAIN, status=1) == "a\tb\tc\ta\n"
    assert output("reach acyclic", "a a\na b\n", status=1) == "a\ta\n"
    assert output("reach acyclic --ignore-loops", "a a\na b\n") == ""


def test_ears_name_a_pair_without_a_path_and_keep_the_old_file(folder):
    (folder / "out").write_text("old")
    assert "from 'b' to 'a'" in shell("reach ears -o out", "a b\nb c\nc b\n", status=1).stderr
    assert (folder / "out").read_text() == "old"


def test_sort_prints_all_and_names_the_cycles():
    done = shell("reach sort --reverse", CHAIN, status=1)
    assert done.stdout.split() == list("tdeabcs")
    assert done.stderr == "reach: cycle among d, e\nreach: cycle among a, b, c\n"


def test_sort_does_not_flood_the_terminal():
    text = "".join(f"{v} {v ^ 1}\n" for v in range(1000))
    lines = shell("reach sort", text, status=1).stderr.splitlines()
    assert len(lines) == 101 and "400 more" in lines[-1]


def test_sort_replaces_tsort():
    text = "a b c c d e\ng g\nf g e f\nh h\n"
    assert output("reach sort --format pairs --stable", text).split() == list("abcdefgh")


@pytest.mark.parametrize("method", ["auto", "parallel", "sequential", "sample"])
def test_shortcuts_and_their_report(method, folder):
    added = rows(f"reach shortcut --method {method} --stats s.json", path_graph(400))
    assert added and all(int(tail) + 1 < int(head) for tail, head in added)
    report = json.loads((folder / "s.json").read_text())
    graph = nx.DiGraph([*pairwise(map(str, range(1, 401))), *added])
    hops = max(max(found.values()) for _, found in nx.shortest_path_length(graph))
    assert (report["method"], report["shortcuts"]) == (method, len(added))
    assert 0 < report["hops_after"] <= hops < report["hops_before"] == 399
    assert report["hops_sampled"] is True and report["aborts"] == 0


def test_merged_shortcuts_keep_the_input():
    text = path_graph(100) + "200\n"
    added = rows("reach shortcut --budget 0.1n", text)
    merged = rows("reach shortcut --budget 0.1n --merged", text)
    assert 0 < len(added) <= 10
    given = [line.split() for line in path_graph(100).splitlines()]
    assert sorted(merged) == sorted([*added, *given, ["200", ""]])


def test_info_in_each_form(folder):
    text = CHAIN + "t t\ns a\n"
    wanted = {"vertices": 7, "arcs": 9, "loops": 1, "repeats": 1, "sccs": 4, "largest_scc": 3}
    assert {(key, str(value)) for key, value in wanted.items()} < {
        *map(tuple, rows("reach info", text))
    }
    assert wanted.items() < json.loads(output("reach info --json", text)).items()
    assert ["index", "none"] in rows("reach convert --to reach | reach info", text)
    assert ["index", "stored"] in rows("reach convert --to reach --index | reach info", text)
    shell("reach info -o i.json", text)
    assert wanted.items() < json.loads((folder / "i.json").read_text()).items()


def test_stats_count_distinct_arcs():
    report = json.loads(output("reach set -s s -o out --stats - -j 1 --method bfs", CHAIN * 2))
    assert sorted(report.pop("seconds")) == ["compute", "read", "write"]
    assert report.pop("rounds") >= 6 and report.pop("work") >= 8
    assert report == {"method": "bfs", "threads": 1, "vertices": 7, "arcs": 8}


def test_guesses_are_told_only_on_request():
    text = "source,target\na,b\n"
    assert shell("reach sort", text).stderr == ""
    assert "header: line 1" in shell("reach sort -v", text).stderr
    assert "vertices 2, arcs 1" in shell("reach sort -v", text).stderr


def test_a_matrix_says_that_it_numbers_the_labels():
    done = shell("reach convert --to mtx", "x y\ny z\n")
    assert '% 3 "z"\n3 3 2\n1 2\n2 3\n' in done.stdout and "labels" in done.stderr
    assert shell("reach convert --to mtx", "1 2\n2 3\n").stderr == ""


def test_commands_feed_each_other():
    line = "reach convert --to reach | reach tree -s s | reach acyclic"
    assert output("set -o pipefail; " + line, CHAIN) == ""
    line = (
        "reach convert -o g.csv.zst && reach sort -q g.csv.zst --only <(reach set g.csv.zst -s t)"
    )
    assert output(line, CHAIN) == "t\n"


def test_the_same_bytes_at_any_thread_count():
    line = "cat > g; for j in 1 99999999999; do reach scc g -j $j --to csv | cksum; done | uniq"
    assert len(rows(line, path_graph(300_000))) == 1
