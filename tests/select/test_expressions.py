import fnmatch
import io
import re
import time

import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import reachcli
from reachcli import ArgumentError, Graph, LimitError, UnknownVertexError
from reachcli.graph.labels import TextLabels
from reachcli.select.parser import MOST_DEPTH, quoted
from tests.graphs import digraphs, twin

PATH = Graph.from_arrays(["app", "web", "web"], ["web", "tls", "new york"])


def reached(twin, starts, hops, avoided):
    part = twin.subgraph(set(twin) - (avoided - starts))
    return set(nx.multi_source_dijkstra_path_length(part, starts, hops)) if starts else set()


def leaves(twin, among):
    return {v for v in among if not (set(twin[v]) - {v}) & among}


def expression(rng, twin, sizes, depth):
    """(text, how tightly it binds, the set that it stands for), with only the needed brackets."""
    every, kind = (
        set(twin),
        rng.integers(6, 15) if depth and rng.random() < 0.85 else rng.integers(6),
    )
    v, digit = int(rng.integers(len(twin))), str(rng.integers(len(twin)))[-1]
    match kind:
        case 0:
            return str(v), 3, {v}
        case 1:
            return f"*{digit}", 3, {u for u in every if str(u).endswith(digit)}
        case 2:
            return f'regex("{digit}")', 3, {u for u in every if digit in str(u)}
        case 3:
            return "[size >= 5]", 3, {u for u in every if sizes[u] >= 5}
        case 4:
            return "roots()", 3, leaves(twin.reverse(), every)
        case 5:
            large = [c for c in nx.strongly_connected_components(twin) if len(c) > 1]
            return "cyclic()", 3, set(nx.nodes_with_selfloops(twin)).union(*large)
    (a, binds_a, first), (b, binds_b, second) = (
        expression(rng, twin, sizes, depth - 1) for _ in "ab"
    )
    bracketed = lambda text, binds, least: text if binds >= least else f"({text})"  # noqa: E731
    match kind:
        case 6:
            return f"not {bracketed(a, binds_a, 2)}", 2, every - first
        case 7:
            return f"{bracketed(a, binds_a, 1)} and {bracketed(b, binds_b, 1)}", 1, first & second
        case 8:
            return f"{a} or {b}", 0, first | second
        case 9:
            ahead, behind = (
                reached(twin, first, None, set()),
                reached(twin.reverse(), second, None, set()),
            )
            return f"between({a}, {b})", 3, ahead & behind
        case 10:
            return f"roots({a})", 3, leaves(twin.reverse(), first)
        case 11:
            return f"leaves({a})", 3, leaves(twin, first)
    name, arcs = ("from", twin) if rng.random() < 0.5 else ("to", twin.reverse())
    hops, avoids = rng.choice([None, None, 0, 1, 3]), rng.random() < 0.5
    text = f"{name}({a}{f', avoid={b}' * avoids}{f', hops={hops}' * (hops is not None)})"
    return text, 3, reached(arcs, first, hops, second if avoids else set())


@given(digraphs(30), st.integers(0, 2**32))
def test_random_expressions_agree_with_networkx(threads, graph, seed):
    rng = np.random.default_rng(seed)
    sizes = rng.integers(10, size=graph.n)
    graph, other = graph.with_attributes({"id": range(graph.n), "size": sizes}), twin(graph)
    for depth in 1, 2, 3:
        text, _, expected = expression(rng, other, sizes, depth)
        assert graph.select(text, threads=threads).tolist() == sorted(expected), text


@given(
    st.lists(st.text("ab-]é€", min_size=1, max_size=5), max_size=30),
    st.text("ab*?[]!-é€", max_size=6),
)
def test_globs_agree_with_fnmatch(threads, labels, pattern):
    for each in pattern, f"*{pattern}", f"*[{pattern}]*":
        expected = [v for v, label in enumerate(labels) if fnmatch.fnmatchcase(label, each)]
        assert TextLabels.of(labels).matching(each).tolist() == expected


@given(
    st.text("a *?\"'\\()[],=\n", min_size=1, max_size=6) | st.sampled_from(["and", "not", "all"])
)
def test_any_label_can_be_quoted(label):
    assert Graph.from_arrays(["x"], [label]).select(f"not not {quoted(label)}").tolist() == [1]


@pytest.mark.parametrize(
    ("text", "fault"),
    [
        ("", "character 1 of `>>>`: a set is missing"),
        ("app and", "`app and>>>`: a set is missing"),
        ("app web", "`app >>>web`: an operator is missing"),
        ("app AND web", "write `and`"),
        ("app not web", "write `and not`"),
        ("app - web", "write `and not`"),
        ("(app", "still open"),
        ("app)", "closes no bracket"),
        ('"app', "never closed"),
        ("[size>1", "never closed"),
        ("size=1", "put a test in brackets"),
        ("[]", "is no condition"),
        ("[size>1]", "no attributes"),
        (
            "app or form(app)",
            "`app or >>>form(app)`: there is no function 'form'; did you mean from?",
        ),
        ("rdeps(app)", "did you mean to?"),
        ("from()", "a set is missing"),
        ("from(app, web)", "join sets with `or`"),
        ("from(app, hops=-1)", "whole number"),
        ("from(app, hops=1, hops=2)", "once each"),
        ("between(app)", "takes two sets"),
        ("all(app)", "takes no more"),
        ('regex("(")', "no regular expression"),
        ('regex("[[:digit:]]")', "POSIX"),
        ("(" * 100_000, f"more than {MOST_DEPTH} deep"),
        ("not " * 100_000, f"more than {MOST_DEPTH} deep"),
    ],
    ids=lambda value: value[:20],
)
def test_a_fault_is_shown_at_its_place(text, fault):
    with pytest.raises(ArgumentError, match=re.escape(fault)):
        PATH.select(text)


def test_the_deepest_and_very_long_expressions_work():
    assert PATH.select("from(" * MOST_DEPTH + "tls" + ")" * MOST_DEPTH).tolist() == [2]
    assert PATH.select(" or ".join(["tls", '"new york"'] * 2000)).tolist() == [2, 3]


@pytest.mark.parametrize("name", ["tsl", "x*", 'regex("x")', 'glob("x y*")'])
def test_a_name_that_matches_nothing_is_an_error_even_if_it_changes_nothing(name):
    with pytest.raises(UnknownVertexError, match="at character 10"):
        PATH.select(f"all() or {name}")
    assert PATH.select(f"app or {name}", unknown="skip").tolist() == [0]


def test_a_stranger_can_neither_read_files_nor_hang_it(tmp_path):
    (tmp_path / "list").write_text("web\n")
    text = f"file({quoted(str(tmp_path / 'list'))})"
    assert PATH.select(text).tolist() == [1]
    with pytest.raises(ArgumentError, match="not allowed"):
        PATH.select(f"to({text})", files=False)
    assert PATH.select('regex("^(w|n)e")', timeout=60).tolist() == [1, 3]
    started = time.monotonic()
    with pytest.raises(LimitError, match="takes longer"):
        Graph.from_arrays(["a" * 60 + "b"], ["c"]).select('regex("(a+)+$")', timeout=0.5)
    assert time.monotonic() - started < 60  # it would take centuries


def test_a_shared_name_stands_for_all_that_have_it(tmp_path):
    dot = b"digraph { 1 [label=app]; 2 [label=yaml]; 3 [label=yaml]; 1 -> 2; 3 }"
    graph = reachcli.read(io.BytesIO(dot), labels="label")
    (tmp_path / "list").write_text("yaml\n")
    for text in "yaml", "*ml", 'regex("l$")', f"file({quoted(str(tmp_path / 'list'))})":
        assert graph.select(text).tolist() == [1, 2]
    sized = graph.with_attributes({"name": ["yaml"], "size": [4]})
    assert sized.attribute("size").tolist() == [0, 4, 4]
