import pytest

import reachcli
from reachcli import ArgumentError, Stats
from tests.cli.shell import shell
from tests.graphs import extreme

CALLS = [
    (reachcli.reachable, [0], "shortcut"),
    (reachcli.spanning_tree, [0], "shortcut"),
    (reachcli.tree_arcs, [0], "shortcut"),
    (reachcli.ears, [], "shortcut"),
    (reachcli.scc, [], "schudy"),
]


@pytest.mark.parametrize(("function", "arguments", "method"), CALLS)
def test_the_parameters_get_to_the_papers_method_only(function, arguments, method):
    graph, stats = extreme("ring", 200), Stats()
    function(graph, *arguments, method=method, runs=7, max_work=0, stats=stats)
    assert stats.aborts > 0 and stats.aborts % 7 == 0
    with pytest.raises(ArgumentError, match="layers is 1"):
        function(graph, *arguments, method=method, layers=1)
    with pytest.raises(ArgumentError, match=f"choose the method {method}"):
        function(graph, *arguments, offset=0)
    with pytest.raises(TypeError, match="budget"):
        function(graph, *arguments, method=method, budget=1)


@pytest.mark.parametrize(
    "command",
    [
        "set -s a --method shortcut",
        "tree -s a --method shortcut",
        "ears --method shortcut",
        *(f"scc {shape} --method schudy" for shape in ("", "--count", "--condense")),
    ],
)
def test_the_commands_pass_them_on(command):
    ring = "a b\nb c\nc a\n"
    done = shell(f"reach {command} --max-work 0 -o /dev/null --stats -", ring)
    assert '"aborts": 0' not in done.stdout and "aborts" in done.stdout
    done = shell(f"reach {command.partition(' --method')[0]} --passes 1", ring, status=2)
    assert "passes means nothing" in done.stderr
