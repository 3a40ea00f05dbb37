"""`dominators` and `btf`."""

import pytest

from tests.cli.shell import failure, output, shell

DIAMOND = "s a\ns b\na t\nb t\nt u\nz u\n"
MATRIX = "%%MatrixMarket matrix coordinate real general\n3 3 5\n1 2 1\n1 3 1\n2 1 1\n2 2 1\n3 3 0\n"


@pytest.mark.parametrize(
    ("arguments", "text", "expected"),
    [
        ("dominators -s s", DIAMOND, "s |a s|b s|t s|u t"),
        ("dominators -s t -s z --sizes", DIAMOND, "t  1|u  1|z  1"),
        ("dominators -s t --reverse", DIAMOND, "s t|a t|b t|t "),
        ("dominators -s t --sizes --to csv", DIAMOND, "vertex,dominator,size|t,,2|u,t,1"),
        ("btf --keep-zeros", MATRIX, "2 1 0|1 2 1|3 3 2"),
        ("btf --keep-zeros --count", MATRIX, "3"),
        ("btf --to csv", "x y\ny x\nx x\n", "row,column,block|x,y,0|y,x,1"),
    ],
)
def test_answer(arguments, text, expected):
    assert (
        output(f"reach {arguments}", text) == expected.replace(" ", "\t").replace("|", "\n") + "\n"
    )


def test_a_singular_matrix_names_its_rank_and_leaves_no_file(folder):
    done = shell("reach btf -q -o order.tsv", MATRIX, status=1)
    assert "structural rank is 2, of 3 rows" in done.stderr
    assert not list(folder.iterdir())


def test_a_list_of_arcs_gets_no_note_about_zeros():
    assert shell("reach btf", "x x\n").stderr == ""


def test_dominators_need_a_source():
    assert "--source is missing" in failure("reach dominators", DIAMOND)


@pytest.mark.parametrize("command", ["btf g.mtx --keep-zeros", "dominators g.mtx -s 2 --sizes"])
@pytest.mark.parametrize("result", ["out.tsv", "out.csv"])
def test_verify_reads_what_they_write(folder, command, result):
    (folder / "g.mtx").write_text(MATRIX)
    shell(f"reach {command} -o {result} && reach verify {command} {result}")
