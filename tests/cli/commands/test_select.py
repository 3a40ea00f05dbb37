"""Expressions, attributes, groups and rules on the command line."""

import os
import pty
import re
import shlex
from pathlib import Path

import pytest

from reachcli.cli.group import run
from reachcli.support import errors
from tests.cli.shell import output, start

FILES = {
    "g": "app web\napp cli\nweb http\nweb log\ncli log\nhttp tls\nlog text\ntool http\n",
    "v.csv": "name,part,size\napp,top,1\nweb,net,10\nhttp,net,20\ntls,net,40\nlog,base,2\n"
    "text,base,0.5\ncli,top,4\ntool,top,\n",
    "km.csv": "source,target,km\na,b,1\nb,c,1\na,c,5\nc,a,2\n",
    "new": "app web\nweb quic\n",
    "list": "web\nlog\n",
    "none": "",
    "sheet.csv": "Sizes\n\nName;Size\nweb;1,5\nnew;2\nTotal;3,5\n",
    "days": "app 1\nweb 5\ncli 2\nlog 1\n",
    "rules.toml": '[[rule]]\nname = "r"\nfrom = "a"\nto = "c"\n'
    '[[rule]]\nname = "no cycles"\nacyclic = "*"\n',
}


@pytest.fixture
def reach(capfd, monkeypatch):
    """Runs a command line in this process, and gives its status, output and errors."""
    monkeypatch.setattr(errors, "in_shell", True)
    for name, text in FILES.items():
        Path(name).write_text(text)

    def call(line):
        status = run([*shlex.split(line.replace("+v", "--vertices v.csv")), "-q"])
        out, err = capfd.readouterr()
        return status, "/".join(out.replace("\t", " ").splitlines()), err

    return call


@pytest.mark.parametrize(
    ("line", "expected"),
    [
        ("select 'from(web) and not from(cli)' g", "web/http/tls"),
        ("select 'to(file(list))' g --count --show 'not app'", "3"),
        ("select '[part=top]' g +v --add size,part", "app 1 top/cli 4 top/tool  top"),
        ("select tls g +v --add all --to jsonl", '{"vertex": "tls", "part": "net", "size": 40}'),
        ("set g --sources 'c*' -s tls --hops --show 'leaves()'", "tls 0/text 2"),
        ("select '[size>1]' g --vertices sheet.csv", "web/new"),
        ("set g -s app --count --show 't*'", "2"),
        ("set g -s web --arcs --show 'not http'", "web log/tls /log text"),
        ("closure g --show 'app or t*'", "app tls/app text/tool tls"),
        ("levels g --groups --show 'not (web or cli or tool)'", "app/http log/tls text"),
        ("cycles km.csv --show b", "a b c a"),
        ("tree km.csv -s a --keep km --show 'not b' --to csv", "source,target,km/a,c,5"),
        ("convert km.csv --without b --bridge --where 'km<5' --keep km", "c a 2/a c "),
        ("convert g --within 'from(web)' --only list", "web log"),
        ("convert g +v --group-by part --keep count", "top net 2/top base 1/net base 1"),
        ("convert km.csv --reverse --where km=5 --keep km --without b", "c a 5"),
        ("count g +v --sum size --show 'web or log'", "web 62.5/log 0.5"),
        ("count g +v --sum size --top 1 --show 'not app'", "web 62.5"),
        ("count g +v --sum size --group-by part --add members", "top 72.5 3/net 2.5 3/base 0 2"),
        ("dominators g -s web +v --sizes --sum size --show http", "http web 2 60"),
        ("levels g --durations days --slack --within 'to(log)'", "app 0 0/web 1 0/cli 1 3/log 6 0"),
        ("levels g +v --durations size --group-by part", "top 0/net 5/base 75"),
        ("levels g --durations days --group '^(t)' --without http --show t", "t 7"),
        ("path g --sources 'roots()' --targets 'leaves()'", "tool/http/tls"),
        ("path g --sources 'roots()' -t tls --each", "app web http tls/tool http tls"),
        ("path g -s web -s tool -t http --each --arcs", "web http/tool http"),
        ("path km.csv -s a -t c --weight km --arcs --keep km", "a b 1/b c 1"),
        ("path km.csv -s a -t a --arcs", "a "),
        ("tree g -s log -s http", "log text/http tls"),
        ("tree g -s http --reverse --to outline", "http/├── web/│   └── app/└── tool"),
        ("convert km.csv --to outline", "a/├── b/│   └── c/│       └── a (*)/└── c (*)"),
        ("check rules.toml km.csv --where 'km<5' --without b", None),
    ],
)
def test_answers(reach, line, expected):
    assert reach(line) == (0, expected or "", "")


@pytest.mark.parametrize(
    ("line", "fault"),
    [
        ("select 'from(clii)' g", "at character 6 of `from(>>>clii)`: no vertex is called 'clii'"),
        ("set no-such-graph --sources 'a and'", "a set is missing"),
        ("set g -s app --within 'from(web)'", "'app' is left out by --within"),
        ("set g --match 'a*' --only list --without web", "'a*' is left out by --only"),
        ("set g --sources-file list --without log", "list:2: 'log' is left out by --without"),
        ("cycles g --through web --group '^(w)'", "'web' is merged into a group by --group"),
        ("scc g --group '^(x)'", "captures nothing"),
        ("scc g --vertices days", "days:1: this line is the row of 'app'"),
        ("scc g --bridge", "--within"),
        ("scc g --count --show app", "--show picks rows"),
        ("sort g --add size", "--vertices"),
        ("sort g +v --add sise", "no column 'sise'"),
        ("reduce g +v --add size", "--add needs"),
        ("count g +v --sum part", "the part of 'app' is 'top'"),
        ("levels g +v --durations sise", "no such file for --durations, and no such attribute"),
        ("select 'file(list)' g -o list", "would be lost"),
        ("convert km.csv --group '^(a)' -o km.csv", "would lose"),
        ("check rules.toml km.csv --baseline list", "list:1: this is no rule and path"),
    ],
)
def test_faults(reach, line, fault):
    status, out, err = reach(line)
    assert (status, out) == (2, "") and fault in err


@pytest.mark.parametrize("format", ["tsv", "csv"])
@pytest.mark.parametrize(
    ("line", "fault"),
    [
        ("levels g +v --durations size --slack --reverse", "'cli' has slack 63.5, not 163.5"),
        ("dominators g +v -s app --sizes --sum size", "the sum of 'app' is 77.5, but"),
    ],
)
def test_verify_checks_slack_and_sums(reach, line, fault, format):
    assert reach(f"{line} -o out.{format}")[0] == 0
    verify = f"verify {line} out.{format}"
    assert reach(verify) == (0, "", "")
    result = Path(f"out.{format}")
    result.write_text(re.sub(r"(?m)^(cli.*[\t,])", r"\g<1>1", result.read_text()))
    status, _, said = reach(verify)
    assert status == 1 and fault in said


def test_an_outline_reads_back_or_is_refused(reach):
    assert reach("convert g -o g.outline")[0] == 0 and reach("diff g g.outline") == (0, "", "")
    Path("odd").write_text("a\tb (*)\n")
    assert "'b (*)'" in reach("convert odd --to outline")[2]


def test_an_empty_set_is_no(reach):
    assert reach("select 'cyclic()' g") == (1, "", "")
    assert reach("select 'x* or x' g --unknown skip --count") == (1, "0", "")


def test_diff_takes_expressions_that_only_one_graph_knows(reach):
    assert reach("diff g new --sources 'to(quic or tls, hops=0)'")[:2] == (1, "- tls/+ quic")
    assert reach("diff g new --within 'web or quic or log'")[:2] == (1, "- web log/+ web quic")


@pytest.mark.parametrize("format", ["reach", "dot", "graphml", "json"])
def test_attributes_follow_a_graph_into_files(reach, format):
    for command in "reduce g", "tree g -s app", "between g -s app -t tls":
        assert reach(f"{command} +v -o out.{format}")[0] == 0
        assert reach(f"select '[size>30]' out.{format} --add part")[:2] == (0, "tls net")


@pytest.mark.parametrize("format", ["tsv", "csv"])
def test_a_baseline_lets_only_known_faults_pass(reach, format):
    assert reach("check rules.toml km.csv") == (1, "r a b c/r a c/no cycles a c a", "")
    assert reach(f"check rules.toml km.csv --where km!=5 -o known.{format}")[0] == 1
    assert reach(f"check rules.toml km.csv --baseline known.{format}") == (1, "r a c", "")


def test_a_terminal_gets_the_arcs_of_each_rule(reach):
    ours, theirs = pty.openpty()
    assert start("check", "rules.toml", "km.csv", "--keep", "km", stdout=theirs).wait() == 1
    assert os.read(ours, 1000).decode().splitlines()[:5] == [
        "r: 2 paths",
        "  - a -> b  (km 1)",
        "    b -> c  (km 1)",
        "  - a -> c  (km 5)",
        "no cycles: 1 path",
    ]
    os.close(ours), os.close(theirs)


def test_a_difference_is_a_range_of_commits():
    """On a history with branches and merges, which Git builds here."""
    commits = "".join(
        f"commit refs/heads/b{i}\nmark :{i}\ncommitter A <a@example.org> {i} +0000\ndata 0\n"
        + (f"from :{max(i - 3, 1)}\n" if i > 1 else "")
        + (f"merge :{i - 4}\n" if i > 4 and i % 5 == 0 else "")
        for i in range(1, 41)
    )
    output("git init -q . && git fast-import --quiet", commits)
    a, b = output("git rev-parse b38 b40").split()
    expression = f"from({b}) and not from({a})"
    found = output(f"git rev-list --parents --all | reach select '{expression}' --format adjacency")
    assert sorted(found.split()) == sorted(output(f"git rev-list {a}..{b}").split()) != []
