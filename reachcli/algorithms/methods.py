"""The methods that most runs never need, which load on first use, and their own keywords."""

from collections.abc import Callable, Mapping
from importlib import import_module
from typing import Any

from ..support.errors import ArgumentError, spelled
from ..support.records import Record, flag, option, whole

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
    ("shortcuts", "auto"): ("shortcuts.budgeted.method", "shortcuts"),
    ("shortcuts", "jls"): ("shortcuts.fineman.jls", "shortcuts"),
    ("shortcuts", "parallel"): ("shortcuts.fineman.parallel", "shortcuts"),
    ("shortcuts", "sample"): ("shortcuts.budgeted.sample", "shortcuts"),
    ("shortcuts", "sequential"): ("shortcuts.fineman.sequential", "shortcuts"),
    ("tree", "shortcut"): ("shortcuts.fineman.splice", "tree_arcs"),
}


def _growth(given: Any) -> float:
    if not hasattr(given, "__float__") or not 0 < given <= 1:
        raise ArgumentError(f"{spelled('growth')} is {given!r}; give a number above 0 and up to 1")
    return float(given)


class Paper(Record):
    """The parameters of Fineman's Algorithms 3 and 4, as far as the caller has set them."""

    heading = "The paper's parameters"

    passes: int | None = whole(
        "N", "How many passes to make, each on the result of the last.", least=1
    )
    runs: int | None = whole("N", "How many independent runs each pass makes.", least=1)
    levels: int | None = whole("N", "How deep the recursion may go. 0 means no limit.")
    distance: int | None = whole("N", "The hops in one layer of a search (the paper's D).", least=1)
    layers: int | None = whole(
        "N", "The core of a search gets 1 to N - 1 layers, at random (the paper's N_L).", least=2
    )
    offset: int | None = whole("N", "How many more layers every core gets.")
    falling_offset: bool = flag("Use the paper's offset, which falls with each batch of pivots.")
    growth: float | None = option(
        "X",
        "Each batch of pivots is 1 + X times as large as the last.",
        number=float,
        check=_growth,
    )
    cutoff: int | None = whole("N", "Leave subproblems of fewer than N vertices alone.")
    max_tags: int | None = whole(
        "N", "Abort a run if more than N searches meet in one vertex.", least=1
    )
    max_work: int | None = whole("N", "Abort a run after N visits to arcs.")
    max_shortcuts: int | None = whole("N", "Abort a run after N shortcuts.")


PAPER = tuple(Paper.options)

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
                f"{spelled(name)} means nothing to the method {method}; "
                f"leave it out, or choose the method {' or '.join(takers)}"
            )
        given[name] = value
    return given
