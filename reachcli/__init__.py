"""Reachability in large, deep directed graphs.

Names load on first use, and NumPy with them, so that importing the package costs neither.
"""

from importlib import import_module
from typing import TYPE_CHECKING

__version__ = "0.1.0"

if TYPE_CHECKING:
    from .algorithms.between import between as between
    from .algorithms.closure import transitive_closure as transitive_closure
    from .algorithms.common import common as common
    from .algorithms.count import reach_counts as reach_counts
    from .algorithms.count import reach_sums as reach_sums
    from .algorithms.cycle import find_cycle as find_cycle
    from .algorithms.diff import Difference as Difference
    from .algorithms.diff import diff as diff
    from .algorithms.dominators import Dominators as Dominators
    from .algorithms.dominators import SizedDominators as SizedDominators
    from .algorithms.dominators import dominated_sums as dominated_sums
    from .algorithms.dominators import dominators as dominators
    from .algorithms.ears import ears as ears
    from .algorithms.feedback import feedback_arcs as feedback_arcs
    from .algorithms.info import info as info
    from .algorithms.levels import levels as levels
    from .algorithms.levels import slack as slack
    from .algorithms.longest_path import longest_path as longest_path
    from .algorithms.order import sorted_components as sorted_components
    from .algorithms.order import topological_sort as topological_sort
    from .algorithms.pairs.index import Index as Index
    from .algorithms.path import shortest_path as shortest_path
    from .algorithms.ranges import Ranges as Ranges
    from .algorithms.ranges import ranges as ranges
    from .algorithms.reachable import Distances as Distances
    from .algorithms.reachable import distances as distances
    from .algorithms.reachable import reachable as reachable
    from .algorithms.reduction import transitive_reduction as transitive_reduction
    from .algorithms.routes import shortest_paths as shortest_paths
    from .algorithms.scc import component_members as component_members
    from .algorithms.scc import condensation as condensation
    from .algorithms.scc import scc as scc
    from .algorithms.shortcut import shortcuts as shortcuts
    from .algorithms.simple_paths import all_paths as all_paths
    from .algorithms.simple_paths import cycles as cycles
    from .algorithms.tree import TreeArcs as TreeArcs
    from .algorithms.tree import spanning_tree as spanning_tree
    from .algorithms.tree import tree_arcs as tree_arcs
    from .algorithms.triangular import BlockTriangularForm as BlockTriangularForm
    from .algorithms.triangular import block_triangular_form as block_triangular_form
    from .algorithms.weak import weak_components as weak_components
    from .api.graph import Graph as Graph
    from .api.read import read as read
    from .api.write import write as write
    from .database.publishing import Published as Published
    from .database.publishing import publish as publish
    from .database.publishing import unpublish as unpublish
    from .graph.results import Arcs as Arcs
    from .graph.results import VertexLists as VertexLists
    from .select.check import BrokenRule as BrokenRule
    from .select.check import check as check
    from .support.errors import ArgumentError as ArgumentError
    from .support.errors import CycleError as CycleError
    from .support.errors import InputError as InputError
    from .support.errors import LimitError as LimitError
    from .support.errors import NotStronglyConnectedError as NotStronglyConnectedError
    from .support.errors import OutputError as OutputError
    from .support.errors import OverBudgetError as OverBudgetError
    from .support.errors import ReachError as ReachError
    from .support.errors import SingularMatrixError as SingularMatrixError
    from .support.errors import UnknownVertexError as UnknownVertexError
    from .support.stats import Stats as Stats
    from .verifiers import WrongResultError as WrongResultError
    from .verifiers import verify as verify

_HOMES = {
    "Arcs": "graph.results",
    "ArgumentError": "support.errors",
    "BlockTriangularForm": "algorithms.triangular",
    "BrokenRule": "select.check",
    "CycleError": "support.errors",
    "Difference": "algorithms.diff",
    "Distances": "algorithms.reachable",
    "Dominators": "algorithms.dominators",
    "Graph": "api.graph",
    "Index": "algorithms.pairs.index",
    "InputError": "support.errors",
    "LimitError": "support.errors",
    "NotStronglyConnectedError": "support.errors",
    "OutputError": "support.errors",
    "OverBudgetError": "support.errors",
    "Published": "database.publishing",
    "Ranges": "algorithms.ranges",
    "ReachError": "support.errors",
    "SingularMatrixError": "support.errors",
    "SizedDominators": "algorithms.dominators",
    "Stats": "support.stats",
    "TreeArcs": "algorithms.tree",
    "UnknownVertexError": "support.errors",
    "VertexLists": "graph.results",
    "WrongResultError": "verifiers",
    "all_paths": "algorithms.simple_paths",
    "between": "algorithms.between",
    "block_triangular_form": "algorithms.triangular",
    "check": "select.check",
    "common": "algorithms.common",
    "component_members": "algorithms.scc",
    "condensation": "algorithms.scc",
    "cycles": "algorithms.simple_paths",
    "diff": "algorithms.diff",
    "distances": "algorithms.reachable",
    "dominated_sums": "algorithms.dominators",
    "dominators": "algorithms.dominators",
    "ears": "algorithms.ears",
    "feedback_arcs": "algorithms.feedback",
    "find_cycle": "algorithms.cycle",
    "info": "algorithms.info",
    "levels": "algorithms.levels",
    "longest_path": "algorithms.longest_path",
    "publish": "database.publishing",
    "ranges": "algorithms.ranges",
    "reach_counts": "algorithms.count",
    "reach_sums": "algorithms.count",
    "reachable": "algorithms.reachable",
    "read": "api.read",
    "scc": "algorithms.scc",
    "shortcuts": "algorithms.shortcut",
    "shortest_path": "algorithms.path",
    "shortest_paths": "algorithms.routes",
    "slack": "algorithms.levels",
    "sorted_components": "algorithms.order",
    "spanning_tree": "algorithms.tree",
    "topological_sort": "algorithms.order",
    "transitive_closure": "algorithms.closure",
    "transitive_reduction": "algorithms.reduction",
    "tree_arcs": "algorithms.tree",
    "unpublish": "database.publishing",
    "verify": "verifiers",
    "weak_components": "algorithms.weak",
    "write": "api.write",
}

# The results of these hold numbers that are no ids.
_NUMERIC = (
    *("distances", "dominated_sums", "dominators", "levels", "reach_counts", "reach_sums", "scc"),
    *("slack", "weak_components"),
)

if not TYPE_CHECKING:
    __all__ = sorted(_HOMES)

    def __getattr__(name: str) -> object:
        if name not in _HOMES:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        # This loads NumPy, and from then on kernels return its arrays: see core/buffers.pyx.
        from .graph.numbers import giving_numbers

        value = getattr(import_module(f".{_HOMES[name]}", __name__), name)
        globals()[name] = giving_numbers(value) if name in _NUMERIC else value
        return globals()[name]

    def __dir__() -> list[str]:
        return sorted({*globals(), *_HOMES})
