"""`cycles`, `cut` and `path --all`."""

from itertools import permutations

import pytest

from tests.cli.shell import failure, output, shell

GRAPH = "a b\nb a\nb c\nc a\nc c\nc d\nb d\nb d\n"
COMPLETE = "".join(f"{u} {v}\n" for u, v in permutations(range(30), 2))


@pytest.mark.parametrize(
    ("arguments", "expected"),
    [
        ("cycles", "c c|a b a|a b c a"),
        ("cycles --through c --limit 2", "c c|a b c a"),
        ("cycles --max-length 2 --count", "2"),
        ("cycles --max-length 1 --to csv", "cycle,vertex|0,c|0,c"),
        ("path --all -s a -t d", "a b d|a b c d"),
        ("path --all -s a -t d --max-length 2 --count", "1"),
        ("path --all -s a -t a", "a"),
    ],
)
def test_answer(arguments, expected):
    done = shell(f"reach {arguments}", GRAPH)
    assert done.stdout == expected.replace(" ", "\t").replace("|", "\n") + "\n"
    assert not done.stderr


@pytest.mark.parametrize(
    ("arguments", "expected"),
    [
        ("", "a b"),
        ("--weight w", "b a|c a"),
        ("--weight w --count", "2"),
        ("--weight w --keep line --to csv", "from,to,line|b,a,3|c,a,5"),
        ("--rest", "b a|b c|c a"),
        ("--rest --weight w --keep w --to csv", "from,to,w|a,b,2|a,b,2|b,c,9"),
        ("--where 'w>1'", ""),
    ],
)
def test_cut(arguments, expected):
    table = "from,to,w,line\na,b,2,1\na,b,2,2\nb,a,1,3\nb,c,9,4\nc,a,1,5\n"
    printed = output(f"reach cut {arguments}", table)
    assert printed.replace("\t", " ").replace("\n", "|").removesuffix("|") == expected


def test_cut_refuses_a_negative_weight():
    assert "is -0.5;" in failure("reach cut -q --weight w", "from,to,w\na,b,-0.5\n")


def test_no_cycle_is_no_failure_but_no_path_is():
    assert output("reach cycles --through d", GRAPH) == ""
    done = shell("reach path --all -s a -t d --max-length 1", GRAPH, status=1)
    assert "no path leads from 'a' to 'd' within --max-length 1" in done.stderr


def test_no_limit_cuts_in_silence():
    done = shell("reach cycles -q", COMPLETE, status=2)
    assert done.stdout.count("\n") == 1000 and "--limit 0" in done.stderr
    done = shell("reach path --all -s 0 -t 1 --count --limit 7 -q", COMPLETE)
    assert done.stdout == "7\n" and "there are more paths" in done.stderr


@pytest.mark.parametrize("command", ["cycles", "path --all -s 0 -t 1"])
def test_head_ends_an_endless_list(command):
    assert output(f"reach {command} --limit 0 | head -n 3", COMPLETE).count("\n") == 3


def test_the_numbers_of_a_table_go_on_from_batch_to_batch():
    last = output("reach cycles -q --limit 30000 --to csv | tail -n 1", COMPLETE)
    assert last == "29999,0\n"


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ("path -s a -t d --limit 0", "add --all"),
        ("path -s a -t d --all --longest", "--longest"),
        ("path -s a --all", "--target"),
        ("cycles --through e", "'e'"),
    ],
)
def test_refused(arguments, words):
    assert words in failure(f"reach {arguments}", GRAPH)
