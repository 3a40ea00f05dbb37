"""The methods that most runs never need, which load on first use, and their own keywords."""

from collections.abc import Callable, Mapping
from importlib import import_module
from typing import Any

from ..support.errors import ArgumentError

# By question and method: the module, and its function, which takes a `Run` and a `Csr` first.
_METHODS = {
    ("cycle", "schudy"): ("shortcuts.fineman.splice", "cycle_through"),
    ("reachable", "sample"): ("tradeoffs.sample", "reached"),
    ("reachable", "shortcut"): ("shortcuts.fineman.las_vegas", "reached"),
    ("reachable", "spencer"): ("tradeoffs.spencer", "reached"),
    ("reachable", "squaring"): ("tradeoffs.squaring", "reached"),
    ("scc", "auto"): ("scattered_scc", "components"),
    ("scc", "pivot"): ("shortcuts.fineman.pivot", "components"),
    ("scc", "schudy"): ("shortcuts.fineman.schudy", "components"),
    ("shortcuts", "auto"): ("shortcuts.budgeted.auto", "shortcuts"),
    ("shortcuts", "bounded"): ("shortcuts.budgeted.bounded", "shortcuts"),
    ("shortcuts", "jls"): ("shortcuts.fineman.jls", "shortcuts"),
    ("shortcuts", "parallel"): ("shortcuts.fineman.parallel", "shortcuts"),
    ("shortcuts", "sample"): ("shortcuts.budgeted.sample", "shortcuts"),
    ("shortcuts", "sequential"): ("shortcuts.fineman.sequential", "shortcuts"),
    ("tree", "shortcut"): ("shortcuts.fineman.splice", "tree_arcs"),
}

# The keywords of `shortcuts.fineman.parameters.Parameters`, which loads NumPy.
PAPER = (
    *("passes", "runs", "levels", "distance", "layers", "offset", "falling_offset", "growth"),
    *("cutoff", "max_tags", "max_work", "max_shortcuts"),
)

# The keywords that only some take, by question and method.
_TAKEN: dict[str, dict[str, tuple[str, ...]]] = {
    "reachable": {"shortcut": PAPER, "sample": ("rho",), "spencer": ("rho",)},
    "scc": {"schudy": PAPER},
    "shortcuts": {
        "parallel": PAPER,
        "sequential": ("runs", "levels"),
        "jls": ("runs", "growth", "cutoff"),
    },
    "tree": {"shortcut": PAPER},
}


def load_method(question: str, method: str) -> Callable[..., Any]:
    module, name = _METHODS[question, method]
    function: Callable[..., Any] = getattr(import_module(f".{module}", __package__), name)
    return function


def given_to(question: str, method: str, keywords: Mapping[str, Any]) -> dict[str, Any]:
    """The keywords that are set. The method must take them all, so that none is ignored."""
    given = {}
    for name, value in keywords.items():
        takers = [taker for taker, names in _TAKEN[question].items() if name in names]
        if not takers:
            raise TypeError(f"got an unexpected keyword argument {name!r}")
        if value is None or (name == "falling_offset" and not value):
            continue
        if method not in takers:
            raise ArgumentError(
                f"{name} means nothing to the method {method}; "
                f"leave it out, or choose the method {' or '.join(takers)}"
            )
        given[name] = value
    return given
