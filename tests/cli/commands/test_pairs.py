import subprocess

import numpy as np
import pytest

from tests.cli.shell import failure, output, path_graph, rows, shell, start
from tests.reachability import random_dag, reach_matrix

GRAPH = "app lib\napp libc\nlib libc\nlibc gcc\ngcc libc\ngcc gcc\nalone\n"
ASKED = "app gcc\ngcc app\nalone alone\ngcc libc\n"
ANSWERS = "app\tgcc\t1\ngcc\tapp\t0\nalone\talone\t1\ngcc\tlibc\t1\n"


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "g").write_text(GRAPH)
    (tmp_path / "asked").write_text(ASKED)
    return tmp_path


def test_query_answers_in_order():
    assert output("reach query g", ASKED) == ANSWERS
    assert output("reach query --pairs asked", GRAPH) == ANSWERS
    assert output("reach query g --to csv", "app lib") == "source,target,reaches\napp,lib,1\n"
    assert output("reach query g", "") == ""
    assert "standard input" in failure("reach query", GRAPH)


def test_unknown_labels(folder):
    done = shell("reach query g", "app lib\napp libz\n", status=2)
    assert done.stdout == "app\tlib\t1\n"
    assert ":2: " in done.stderr and "libz" in done.stderr
    answers = rows("reach query g --unknown 0", "x x\napp lib\napp y\n")
    assert answers == [["x", "x", "0"], ["app", "lib", "1"], ["app", "y", "0"]]
    assert output("reach query /dev/null --unknown 0", "1 1\n") == "1\t1\t0\n"
    failure("reach query g -o answers", "app lib\napp libz\n")
    assert not (folder / "answers").exists()


def test_query_works_as_a_co_process():
    with start("query", "g", stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True) as process:
        for pair, answer in zip(ASKED.splitlines(), ANSWERS.splitlines(), strict=True):
            print(pair, file=process.stdin, flush=True)
            assert process.stdout.readline() == answer + "\n"
    assert process.returncode == 0


def test_many_pairs_with_and_without_a_stored_index(folder):
    graph = random_dag(2000, 3, 100, back_arcs=10)
    asked = np.random.default_rng(0).integers(0, graph.n, (20_000, 2))
    np.savetxt("big", np.r_[np.transpose(graph.arcs()), asked[:, [0, 0]], asked[:, [1, 1]]], "%d")
    np.savetxt("asked", asked, "%d")
    expected = np.c_[asked, reach_matrix(graph)[*asked.T]].astype(str).tolist()
    output("reach convert big --index -o big.reach && reach convert big.reach -o big.reach.gz")
    for name in "big", "big.reach", "big.reach.gz":
        assert rows(f"reach query {name} --pairs asked") == expected


def test_a_stored_index_does_not_answer_for_a_subgraph(folder):
    (folder / "chain").write_text("a b\nb c\n")
    output("reach convert chain --index -o chain.reach")
    assert output("reach query chain.reach --only <(printf 'a\\nc\\n')", "a c") == "a\tc\t0\n"


def test_a_damaged_file_is_refused():
    output("reach convert g --index -o g.reach")
    assert "truncated" in failure("head -c 700 g.reach | reach query --pairs asked")
    assert "truncated" in failure("head -c 5 g.reach | reach reduce")


def test_reduce_keeps_cycles_and_isolated_vertices():
    kept = [["alone", ""], ["app", "lib"], ["gcc", "libc"], ["lib", "libc"], ["libc", "gcc"]]
    assert sorted(rows("reach reduce g")) == kept
    assert output("reach reduce", "a a\n") == "a\t\n"
    assert output("reach reduce", "") == ""
    output("reach reduce g -o less.reach && reach convert less.reach | reach verify reduce g")


def test_closure_lists_and_counts():
    pairs = "app lib,app libc,app gcc,lib libc,lib gcc,libc gcc,gcc libc"
    assert rows("reach closure g") == [pair.split() for pair in pairs.split(",")]
    assert output("reach closure g --count --limit 7") == "7\n"
    assert output("reach closure --count", "") == "0\n"
    assert "limit of 6" in failure("reach closure g --limit 6 --to csv")


def test_a_huge_closure_streams():
    chain = path_graph(200_000)
    assert output("reach closure | head -2", chain) == "1\t2\n1\t3\n"
    assert output("reach closure --count", chain) == f"{200_000 * 199_999 // 2}\n"


def test_count():
    assert output("reach count g") == "app\t3\nlib\t2\nlibc\t1\ngcc\t1\nalone\t0\n"
    assert output("reach count g --reverse --top 3 --approx") == "libc\t3\ngcc\t3\nlib\t1\n"
    assert output("reach count g --top 1 --to csv") == "vertex,count\napp,3\n"
    assert output("reach count g --top 99") == output("reach count g")
    assert output("reach count g --top 0") == output("reach count --top 5", "") == ""
