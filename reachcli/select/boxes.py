"""The boxes of a drawing, which are groups that are not merged."""

import re

import numpy as np

from ..core.run import Run
from ..graph.graph import Graph
from ..support.errors import ArgumentError
from .groups import group_names


def column_of(cluster: str) -> str | None:
    """The attribute that is meant, unless the text has a character of regular expressions.

    >>> column_of("team.name"), column_of("^(lib)")
    ('team.name', None)
    """
    return None if re.search(r"[][()^$*+?|\\]", cluster) else cluster


def boxes(run: Run, graph: Graph, cluster: str, must_match: bool = False) -> dict[int, str]:
    """The name of the box of each vertex that has one."""
    column = column_of(cluster)
    codes, names = group_names(run, graph, cluster if column is None else None, column)
    found = {v: str(names[code]) for v, code in enumerate(np.asarray(codes).tolist()) if code >= 0}
    if must_match and graph.n and not found and column is None:
        raise ArgumentError(f"{cluster!r} captures nothing in any label that is drawn; check it")
    return found
