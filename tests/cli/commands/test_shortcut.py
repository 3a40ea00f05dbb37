"""What `reach shortcut` says about its gain."""

import json

import pytest

from tests.algorithms.shortcuts.budgeted.deep import lattice
from tests.cli.shell import path_graph, shell


@pytest.mark.parametrize(
    ("options", "n", "words"),
    [
        ("", 4, "0 shortcuts; at most 3 hops (proven); the graph is as shallow as"),
        ("", 11, "none would pay: for fewer hops, raise --budget or give --max-hops"),
        ("--budget 0", 600, "0 shortcuts; hops 599 before, 599 after (sampled); none would pay"),
        ("--budget 1", 600, "over half of the hops are left: for fewer hops, raise --budget"),
    ],
)
def test_a_small_gain_gets_one_line(options, n, words):
    [line] = shell(f"reach shortcut {options}", path_graph(n)).stderr.splitlines()
    assert words in line


@pytest.mark.parametrize(("options", "n"), [("", 600), ("-q", 11), ("--max-hops 20", 11)])
def test_no_line_otherwise(options, n):
    assert shell(f"reach shortcut {options}", path_graph(n)).stderr == ""


def test_no_line_for_a_good_gain_that_is_not_proven():
    text = "".join(f"{tail} {head}\n" for tail, head in zip(*lattice(25, 25, 25), strict=True))
    assert shell("reach shortcut", text).stderr == ""
    assert "proven" not in shell("reach shortcut -v", text).stderr


def test_a_bound_is_reported(folder):
    done = shell("reach shortcut --max-hops 5 -v --stats s.json", path_graph(600))
    report = json.loads((folder / "s.json").read_text())
    assert report["hops_after"] <= report["max_hops"] == 5
    assert "at most 5 hops (proven)" in done.stderr


def test_a_budget_that_cannot_pay_is_a_no_and_keeps_the_old_file(folder):
    (folder / "out").write_text("old")
    done = shell("reach shortcut --max-hops 5 --budget 9 -q -o out", path_graph(600), status=1)
    assert "than the budget of 9" in done.stderr
    assert [file.read_text() for file in folder.iterdir()] == ["old"]


def test_no_line_where_the_aim_is_reached():
    done = shell("reach shortcut", path_graph(20))
    assert done.stdout and not done.stderr


@pytest.mark.parametrize("name", ["old.tsv", "old.csv"])
def test_an_update_replaces_its_old_set(folder, name):
    shell(f"reach shortcut -o {name}", path_graph(600))
    text = "to,from\n" + "".join(f"{v + 1},{v}\n" for v in range(630) if v != 20)
    (folder / "new.csv").write_text(text)
    reading = "new.csv --columns from,to"
    done = shell(f"reach shortcut {reading} --update {name} -o {name} -v --stats s.json")
    report = json.loads((folder / "s.json").read_text())
    assert report["kept"] > 5 * (report["added"] + report["dropped"]) and report["dropped"]
    assert f"{report['kept']} kept" in done.stderr
    shell(f"reach convert {name} -o result.tsv")
    shell(f"reach verify shortcut {reading} result.tsv --max-hops 14")


def test_a_bound_is_verified(folder):
    (folder / "g").write_text("a b\nb c\nc d\nd a\n")
    (folder / "none").write_text("")
    shell("reach verify shortcut g none --max-hops 3")
    done = shell("reach verify shortcut g none --max-hops 2", status=1)
    assert "3 hops from" in done.stderr
