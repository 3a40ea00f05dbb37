"""One good call of every public function that takes a graph, by each of its methods."""

import numpy as np

import reachcli
from reachcli.algorithms import reachable, scc, shortcut, tree


def ring_with_a_tail(n):
    """Shuffled and deep: half the vertices form a ring with chords, the rest a path out of it."""
    rng = np.random.default_rng(0)
    names, ids = np.r_[0, 1 + rng.permutation(n - 1)], np.arange(n - 1)
    chords = ids[: n - 4 : 3]
    tails, heads = np.r_[ids, chords, n // 2], np.r_[ids + 1, chords + 3, 0]
    return reachcli.Graph.from_arrays(names[tails], names[heads])


def with_a_shifted_diagonal(graph):
    ids, (tails, heads) = np.arange(graph.n), graph.arcs()
    return reachcli.Graph.from_arrays(np.r_[tails, ids], np.r_[heads, np.roll(ids, 1)])


# name: (the arguments after the graph, the methods)
FUNCTIONS = {
    "Index": ({}, ()),
    "all_paths": ({"source": 0, "target": 2, "limit": 5}, ()),
    "between": ({"sources": [0, 1], "targets": [2, 3]}, ()),
    "block_triangular_form": ({}, ()),
    "common": ({"sources": [0, 1], "nearest": True}, ()),
    "cycles": ({"limit": 5}, ()),
    "diff": ({"new": reachcli.Graph.from_arrays([0], [1]), "sources": [1, 2]}, ()),
    "distances": ({"sources": [1, 2], "reverse": True}, ("auto", "bfs")),
    "dominators": ({"sources": [1, 2], "sizes": True}, ()),
    "ears": ({"component": 0}, tree.METHODS),
    "feedback_arcs": ({}, ()),
    "find_cycle": ({}, scc.METHODS),
    "info": ({}, ()),
    "levels": ({"reverse": True}, ()),
    "longest_path": ({}, ()),
    "ranges": ({"reverse": True}, ()),
    "reach_counts": ({}, ()),
    "reachable": ({"sources": [1, 2], "reverse": True}, reachable.METHODS),
    "scc": ({}, scc.METHODS),
    "shortcuts": ({}, shortcut.METHODS),
    "shortest_path": ({"source": 0, "target": 2}, ()),
    "shortest_paths": ({"sources": [0, 1], "targets": [2, 3]}, ()),
    "slack": ({}, ()),
    "sorted_components": ({"stable": True}, scc.METHODS),
    "spanning_tree": ({"source": 0}, tree.METHODS),
    "topological_sort": ({}, scc.METHODS),
    "transitive_closure": ({}, ()),
    "transitive_reduction": ({}, ()),
    "tree_arcs": ({"source": 0, "reverse": True}, tree.METHODS),
    "weak_components": ({}, ()),
}
CALLS = [
    f"{name}:{method}".rstrip(":")
    for name, (_, methods) in FUNCTIONS.items()
    for method in methods or [""]
]


def call(label, graph, **options):
    name, _, method = label.partition(":")
    arguments = FUNCTIONS[name][0] | ({"method": method} if method else {}) | options
    if name == "longest_path" and "source" not in options and getattr(graph, "labels", ()):
        arguments["source"] = int(reachcli.topological_sort(graph)[-1 - graph.n // 3])  # no ring
    if name == "block_triangular_form" and isinstance(graph, reachcli.Graph):
        graph = with_a_shifted_diagonal(graph)
    result = getattr(reachcli, name)(graph, **arguments)
    if name == "Index":
        ids = np.arange(graph.n)
        return result.reaches(ids, ids[::-1])
    return result


def arrays_of(result):
    if isinstance(result, dict):
        return [np.array([str(item) for item in result.items()])]
    return list(result) if isinstance(result, tuple) else [result]


def answer(label, graph, **options):
    """The result in a form that `==` compares."""
    return [part.tolist() for part in arrays_of(call(label, graph, **options))]
