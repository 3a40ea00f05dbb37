"""The options that choose arcs, vertices and columns."""

from pathlib import Path

import pytest

from reachcli.cli import registry

from .shell import failure, output, shell

DEPS = "from,to,kind,size\napp,lib,build,3\nlib,core,run,\napp,core,run,7\napp,lib,test,1\n"


def test_results_of_input_arcs_get_each_of_their_rows():
    rows = "from,to,kind\napp,lib,build\nlib,core,run\napp,lib,test\n"
    assert output("reach reduce --keep kind --to csv", DEPS) == rows
    assert output("reach tree -s lib --keep 4,kind", DEPS) == "lib\tcore\t\trun\n"
    part = output("reach between -s app -t lib --keep size --where 'size<3'", DEPS)
    assert part == "app\tlib\t1\n"
    assert "--arcs" in failure("reach set -s app --keep all", DEPS)
    assert "--merged" in failure("reach shortcut --keep all", DEPS)


def test_new_arcs_have_empty_cells():
    chain = "".join(f"{v} {v + 1} 0.5\n" for v in range(200))
    lines = output("reach shortcut --merged --keep all --to csv", chain).splitlines()
    assert lines[:201] == ["source,target,column3", *chain.replace(" ", ",").splitlines()]
    assert lines[201:] and all(line.endswith(",") for line in lines[201:])


def test_without_leaves_a_vertex_out():
    assert output("reach set -s a --without b --without e", "a b\nb c\na d\nd e\n") == "a\nd\n"
    assert "--without" in failure("reach set -qs app --without app", DEPS)
    assert "'lib'" in failure("reach scc -q --without lob", DEPS)


def test_unknown_labels_are_skipped_on_request():
    Path("list").write_text("x\nlib\ny\n")
    done = shell("reach set --sources-file list -s z --unknown skip", DEPS)
    assert done.stdout == "lib\ncore\n"
    assert "skipped 2 unknown labels" in done.stderr and "'z'" in done.stderr
    assert output("reach sort --only list --unknown skip", DEPS) == "lib\n"
    assert "--only" in shell("reach acyclic --only /dev/null", DEPS).stderr
    Path("g").write_text(DEPS)
    assert output("reach query g --unknown skip", "x lib\napp lib\n") == "app\tlib\t1\n"


def test_diff_keeps_the_columns_of_both_files():
    Path("old").write_text("from,to,kind\na,b,x\na,b,y\nb,c,z\n")
    Path("new").write_text('from,to,"n,m"\nb,c,1\nc,d,2\n')
    rows = 'change,from,to,kind,"n,m"\n-,b,a,x,\n-,b,a,y,\n+,d,c,,2\n'
    assert output("reach diff old new --keep all --reverse --to csv", status=1) == rows
    assert output("reach diff old new --where from!=c --without a") == ""
    assert "--closure" in failure("reach diff old new --keep all --closure")


def test_diff_keeps_its_sign_beside_a_column_of_that_name():
    Path("old").write_text("from,to,change\na,b,x\n")
    Path("new").write_text("from,to,change\n")
    rows = "change_,from,to,change\n-,a,b,x\n"
    assert output("reach diff old new --keep all --to csv", status=1) == rows


def test_a_list_that_is_given_twice_adds_up():
    Path("one").write_text("app\n")
    Path("two").write_text("core\n")
    assert output("reach convert --only one --only two", DEPS) == "app\tcore\n"
    twice = "--sources-file one --sources-file two"
    assert output(f"reach set --max-hops 0 {twice}", DEPS) == "app\ncore\n"
    assert output("reach tree -s lib --keep size --keep kind", DEPS) == "lib\tcore\t\trun\n"


NEEDS = {"path": "-s 1 -t 4", "between": "-s 1 -t 4", "query": "--pairs other"}
NEEDS |= dict.fromkeys(["set", "tree", "common", "dominators"], "-s 1")
OTHERS = {"verify", "info", "diff", "check", "select", "publish", "view"}


@pytest.mark.parametrize("command", sorted(set(registry.names()) - OTHERS))
def test_every_command_works_on_what_was_chosen(command):
    Path("all").write_text("title\nfrom,to,k\n1,2,x\n1,4,y\n2,3,x\n3,9,x\n4,3,x\n5,-,x\n")
    Path("chosen").write_text("1 2\n2 3\n4 3\n2 1\n3 2\n3 4\n5\n")
    Path("other").write_text("1 4\n")
    options = "--skip 1 --null - --where k=x --without 9 --undirected"
    line = f"reach {command} %s {NEEDS.get(command, '')} -q; echo $?"
    assert output(line % f"all {options}") == output(line % "chosen") != "2\n"


VERSIONS = "digraph { 1 [name=app]; 2 [name=lib]; 3 [name=lib]; 1 -> 2; 3 -> 4 }"


@pytest.mark.parametrize(
    "source",
    [
        "g.dot --labels name",
        "named.reach",
        "plain.reach --labels name",
        "g.tsv --vertices names.csv --labels name",
    ],
)
def test_an_attribute_names_the_vertices_wherever_it_comes_from(source):
    Path("g.dot").write_text(VERSIONS)
    Path("g.tsv").write_text("1\t2\n3\t4\n")
    Path("names.csv").write_text("id,name\n1,app\n2,lib\n3,lib\n")
    if "reach" in source:
        shell("reach convert g.dot --labels name -o named.reach")
        shell("reach convert g.dot --index -o plain.reach")
    assert output(f"reach set {source} -s lib") == "lib (2)\nlib (3)\n4\n"
    answers = output(f"reach query {source}", "app lib\nlib 4\napp 4\nlib app\n")
    assert answers == "app\tlib\t1\nlib\t4\t1\napp\t4\t0\nlib\tapp\t0\n"


def test_names_that_are_integers_set_the_vertex_order():
    Path("ranks.csv").write_text("id,rank\napp,30\nlib,2\ncore,10\n")
    rows = output("reach convert --vertices ranks.csv --labels rank --keep kind", DEPS)
    assert sorted(rows.splitlines()) == ["2\t10\trun", "30\t10\trun", "30\t2\tbuild", "30\t2\ttest"]
    assert output("reach select 'all()' --vertices ranks.csv --labels rank", DEPS) == "2\n10\n30\n"


def test_a_pair_is_told_which_option_removed_its_vertex():
    Path("g").write_text(DEPS)
    assert "left out by --without" in failure("reach query g --without lib", "lib core\n")


def test_bridges_have_no_weight():
    line = "reach path -s app -t core --without lib --bridge --weight size"
    assert "--bridge makes arcs without a weight" in failure(line, DEPS)
