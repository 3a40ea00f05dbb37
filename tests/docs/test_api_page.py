"""docs/reference/python.md stays in step with the public names."""

import collections.abc
import inspect
import re
import typing

import reachcli
import reachcli.typing
from tests.docs.sessions import ROOT

PAGE = (ROOT / "docs/reference/python.md").read_text()
SPANS = re.findall(r"`([^`\n]+)`", PAGE)
GRAPH = reachcli.Graph.from_arrays([0], [1])
SCOPE = {name: getattr(reachcli, name) for name in reachcli.__all__}


def signature(function):
    """As the page writes it: without types, and with the common keywords as one."""
    typed = inspect.signature(function)
    bare = [p.replace(annotation=p.empty) for p in typed.parameters.values()]
    text = str(inspect.Signature(bare)).replace("threads=None, seed=0, stats=None", "**common")
    return text.replace("*, **", "**")


def test_every_public_name_is_listed():
    assert SCOPE.keys() - {span.partition("(")[0] for span in SPANS} == set()


def test_the_listed_signatures_are_the_real_ones():
    rows = re.findall(r"^\| `([\w.]+)(\(.*?\))`", PAGE, re.M)
    scope = SCOPE | {"graph": GRAPH, "index": reachcli.Index(GRAPH)}
    for name, shown in rows:
        real = signature(eval(name, scope))
        assert re.fullmatch(re.escape(shown).replace(r"\.\.\.", ".*"), real), name + real
    assert {name for name, value in SCOPE.items() if inspect.isfunction(value)} <= dict(rows).keys()


def test_every_public_function_has_an_example():
    functions = [value for value in SCOPE.values() if inspect.isfunction(value)]
    assert [f.__name__ for f in [*functions, reachcli.Index] if ">>>" not in f.__doc__] == []


def test_no_listed_signature_shows_a_private_type():
    outside = {"ArrayLike", "NDArray", "PathLike", "None", *dir(typing), *dir(collections.abc)}
    known = {*SCOPE, *reachcli.typing.__all__, *outside}
    scope = SCOPE | {"graph": GRAPH, "index": reachcli.Index(GRAPH)}
    private = {}
    for name in re.findall(r"^\| `([\w.]+)\(", PAGE, re.M):
        typed = inspect.signature(eval(name, scope))
        types = [typed.return_annotation, *(p.annotation for p in typed.parameters.values())]
        shown = " ".join(inspect.formatannotation(each) for each in types if each != typed.empty)
        if found := set(re.findall(r"\b_?[A-Z]\w+", shown)) - known - {"True", "False"}:
            private[name] = found
    assert private == {}


def test_results_with_several_parts_name_them():
    ring = reachcli.Graph.from_arrays([0, 1], [1, 0])
    results = [
        ring.arcs(),
        reachcli.all_paths(ring, 0, 1),
        reachcli.block_triangular_form(ring),
        reachcli.component_members([0, 0]),
        reachcli.condensation(ring, [0, 0]),
        reachcli.cycles(ring),
        reachcli.diff(ring, GRAPH),
        reachcli.diff(ring, GRAPH).lost,
        reachcli.distances(ring, 0),
        reachcli.dominators(ring, 0),
        reachcli.dominators(ring, 0, sizes=True),
        reachcli.ears(ring),
        reachcli.feedback_arcs(ring),
        reachcli.shortcuts(ring),
        reachcli.sorted_components(ring),
        reachcli.transitive_closure(ring),
        reachcli.transitive_reduction(ring),
        reachcli.tree_arcs(ring, 0),
    ]
    for result in results:
        kind = type(result)
        assert SCOPE[kind.__name__] is kind
        assert f"| `{kind.__name__}` | `{'`, `'.join(result._fields)}` |" in PAGE
