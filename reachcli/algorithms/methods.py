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

    passes: int | None = whole("N", "Passes, each on the result of the last.", least=1)
    runs: int | None = whole("N", "Independent runs per pass.", least=1)
    levels: int | None = whole("N", "Levels of recursion, or 0 for no cap.")
    distance: int | None = whole("N", "D: the hops in each layer of a search.", least=1)
    layers: int | None = whole("N", "N_L: a core spans 1 to N_L - 1 random layers.", least=2)
    offset: int | None = whole("N", "Layers added to every core.")
    falling_offset: bool = flag("Lower the offset with each batch.")
    growth: float | None = option(
        "X", "Batches of pivots grow by 1 + X.", number=float, check=_growth
    )
    cutoff: int | None = whole("N", "Do not recurse on fewer vertices.")
    max_tags: int | None = whole("N", "Abort a run when more searches meet in a vertex.", least=1)
    max_work: int | None = whole("N", "Abort a run past this many arc visits.")
    max_shortcuts: int | None = whole("N", "Abort a run past this many shortcuts.")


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
