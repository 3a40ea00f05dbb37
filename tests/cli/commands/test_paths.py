"""`between`, `common`, `levels`, `diff`, `path --longest`, and the options that they brought."""

import shutil

import pytest

from tests.cli.shell import failure, output, shell

# b and c form a cycle, and x -> y stands apart.
GRAPH = "a b\nb c\nc b\nc d\na e\ne d\nd f\nx y\n"
TASKS = "dig pour\npour frame\ndig pipes\npipes frame\nframe roof\n"


@pytest.mark.parametrize(
    ("arguments", "expected"),
    [
        ("between -s b -t d", "b c|c b|c d"),
        ("between -s e -s x --targets-file <(echo y) -t d", "e d|x y"),
        ("between --match '[ex]' --match-target 'd*'", "e d"),
        ("between -s f -t f", "f "),
        ("common -s b -s e", "d|f"),
        ("common -s b -s e --nearest --to csv", "vertex|d"),
        ("common -s c -s e --reverse --count", "1"),
        ("levels", "a 0|x 0|b 1|c 1|e 1|y 1|d 2|f 3"),
        ("levels --reverse --groups", "f y|d x|b c e|a"),
        ("levels --count", "4"),
        ("path --longest -s e", "e|d|f"),
        ("path --longest -t y", "x|y"),
        ("scc --weak --groups", "a b c d e f|x y"),
        ("set -s d --reverse --max-hops 1 --arcs", "c d|e d"),
        ("set --match '[d-e]' --count", "3"),
        ("closure --match 'x*'", "x y"),
    ],
)
def test_answer(arguments, expected):
    done = shell(f"reach {arguments}", GRAPH)
    assert done.stdout == expected.replace(" ", "\t").replace("|", "\n") + "\n"
    assert not done.stderr


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ("between -s d -t a", "no path"),
        ("common -s a -s x", "no vertex is reached by every source"),
        ("path --longest -s f -t a", "no path leads from 'f' to 'a'"),
        ("path --longest", "the cycle b -> c -> b is on the way"),
    ],
)
def test_no(arguments, words):
    done = shell(f"reach {arguments}", GRAPH, status=1)
    assert not done.stdout and words in done.stderr


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ("between -s a", "--target is missing"),
        ("common", "--source is missing"),
        ("between --match 'z*' -t a", "no label matches 'z*'"),
        ("path -s a -t b --ignore-loops", "add --longest"),
        ("scc --weak --method tarjan", "leave it out with --weak"),
    ],
)
def test_refusal(arguments, words):
    assert words in failure(f"reach {arguments}", GRAPH)


def test_patterns_match_integer_labels_as_they_print():
    assert output("reach set --match '1?' --max-hops 0", "1 12\n12 120\n19 1\n") == "12\n19\n"


@pytest.mark.parametrize(
    "saved",
    [
        b"dig 0.1\npour 0.2\npipes .25\nframe 2\n",
        b'\xef\xbb\xbftask,hours\r\n"dig",0.1\r\npour, 0.2\r\n\r\npipes,2.5e-1\r\nframe,2',
        b"# hours\ndig\t0.1\npour\t0.2\npipes\t0.25\nframe\t2\n",
        "task;hours\ndig;0.1\npour;0.2\npipes;0.25\nframe;2\n".encode("utf-16"),
    ],
)
def test_durations(folder, saved):
    (folder / "hours").write_bytes(saved)
    starts = "dig\t0\npour\t0.1\npipes\t0.1\nframe\t0.35\nroof\t2.35\n"
    assert output("reach levels --durations hours", TASKS) == starts
    done = shell("reach path --longest --durations hours -v", TASKS)
    assert done.stdout == "dig\npipes\nframe\nroof\n" and "length 2.35" in done.stderr


@pytest.mark.parametrize(
    ("saved", "words"),
    [
        ("dig 1\npuor 2\n", "hours:2: no vertex is called 'puor'; did you mean 'pour'?"),
        ("dgi 1\n", "hours:1: no vertex"),
        ("dig 2h\n", "hours:1: '2h' is not a number"),
        ("task;hours\n\ndig;1,5 h\n", "hours:3: '1,5 h' is not a number"),
        ("dig 1\npour inf\n", "hours:2: 'inf' is not a number"),
        ("dig 1\npour 1\ndig 2\n", "hours:3: 'dig' has a row already"),
        ("dig,7,1\n", "hours:1: it is not clear which column"),
        ("dig 1\npour\n", "hours:2: 'pour' has no number"),
    ],
)
def test_bad_durations(folder, saved, words):
    (folder / "hours").write_text(saved)
    assert words in failure("reach levels --durations hours", TASKS)


def test_weights_follow_their_arcs(folder):
    """The rows are out of vertex order, one is repeated, and --where drops the heaviest."""
    (folder / "g").write_text(
        "from,to,lag,kind\nb,c,1,x\na,c,2.5,x\na,b,1,x\nc,d,4,x\na,c,2,x\nb,d,9,y\n"
    )
    options = "g -q --weight lag --where kind=x"
    assert output(f"reach path --longest {options}") == "a\nc\nd\n"
    assert output(f"reach path --longest {options} --durations <(echo b 1)") == "a\nb\nc\nd\n"
    assert output(f"reach levels {options}") == "a\t0\nb\t1\nc\t2.5\nd\t6.5\n"
    assert output(f"reach levels {options} --reverse") == "d\t0\nc\t4\nb\t5\na\t6.5\n"
    output(f"reach levels {options} | reach verify levels {options}")
    output(f"reach levels {options} | reach verify levels g --weight lag", status=1)
    assert "'x'" in failure("reach levels g -q --weight kind")


@pytest.mark.parametrize("options", ["", "--groups --reverse", "--durations hours"])
def test_verify_levels(folder, options):
    (folder / "g").write_text(GRAPH)
    (folder / "hours").write_text("a 0.5\nb 1\nc 0.125\n")
    output(f"reach levels g {options} -o out && reach verify levels g out {options}")
    done = shell(f"tac out | reach verify levels g {options}", status=1)
    assert "standard input:2: " in done.stderr
    done = shell(f"sed '2s/^./zz/' out | reach verify levels g {options}", status=1)
    assert "standard input:2: " in done.stderr and "'zz'" in done.stderr


@pytest.mark.parametrize(
    ("options", "expected"),
    [
        ("", "- 2 3|+ 1 3|+ 3 new"),
        ("--closure", "- 2 3|+ 1 new|+ 3 new"),
        ("-s 2", "- 3"),
        ("-s new --reverse", "+ 1|+ 3|+ new"),
        ("--match '[2n]*' --to csv", "change,vertex|-,3|+,new"),
        ("--only <(printf '3\\nnew\\n')", "+ 3 new"),
    ],
)
def test_diff(folder, options, expected):
    (folder / "old").write_text("1 2\n2 3\n")
    printed = output(f"reach diff old - {options}", "1 2\n1 3\n3 new\n", status=1)
    assert printed == expected.replace(" ", "\t").replace("|", "\n") + "\n"


def test_diff_without_changes_or_with_a_wrong_source(folder):
    (folder / "old").write_text(GRAPH)
    assert output("reach diff old <(tac old) --closure -v --stats figures") == ""
    assert "no vertex is called 'q'" in failure("reach diff old old -s q")
    assert "standard input" in failure("reach diff - -")


@pytest.mark.skipif(not shutil.which("git"), reason="needs git")
def test_common_finds_the_merge_bases_of_a_criss_cross():
    output("""
        export GIT_CONFIG_GLOBAL=/dev/null; git init -q
        git config user.name test; git config user.email test@example.org
        commit() { git tag $1 $(git commit-tree $(git mktree </dev/null) -m "$@"); }
        commit root; commit a -p root; commit b -p root; commit c -p a
        commit left -p c -p b; commit right -p b -p a
    """)
    ours = output("""git rev-list --parents --all | reach common --format adjacency --nearest \
        -s $(git rev-parse left) -s $(git rev-parse right)""").split()
    assert len(ours) == 2
    assert sorted(ours) == sorted(output("git merge-base --all left right").split())


@pytest.mark.parametrize("command", ["tree -s v0", "shortcut", "reduce"])
def test_a_vertex_called_nan_elsewhere_leaves_the_output_plain(command):
    text = "".join(f"v{v}\tv{v + 1}\n" for v in range(20_000)) + "a\tnan\nnan\tb\n"
    lines = shell(f"reach {command}", text).stdout.splitlines()
    assert len(lines) > 9000 and not any('"' in line for line in lines)
