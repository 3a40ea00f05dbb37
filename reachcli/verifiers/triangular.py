"""Check a block triangular form."""

from __future__ import annotations

from typing import Any

import numpy as np

from ..support.errors import ArgumentError
from .digraph import changes, first_indices
from .trial import Trial, two_arrays


def check_btf(trial: Trial, result: Any, *, numbered: bool = False) -> None:
    graph, name = trial.graph, trial.name
    if not isinstance(result, tuple | list) or len(result) != 3:
        raise ArgumentError("the result is not three arrays; pass (rows, columns, offsets)")
    rows, columns = trial.ids(*two_arrays(result[:2], "rows, columns"))
    if numbered:
        _, block = two_arrays(result[::2], "rows, blocks")
    else:
        _, offsets = trial.ragged(result[::2], least=1)
        block, trial.rows = np.repeat(np.arange(len(offsets) - 1), np.diff(offsets)), None
    steps = np.diff(block, prepend=-1)
    trial.wrong(
        (steps < 0) | (steps > 1) | (block < 0),
        lambda i: f"block {block[i]} is out of turn; the blocks count up from 0",
    )
    diagonal = graph.with_arcs(rows, columns)
    trial.wrong(~graph.has(diagonal), lambda i: f"{trial.arc(diagonal, i)} is not an entry")
    for vertices in rows, columns:
        trial.each_once(vertices, np.ones(graph.n, np.bool_))
    trial.stop_if_wrong()

    row_position, column_position = (
        first_indices(x, graph.n).astype(np.int32) for x in (rows, columns)
    )
    permuted = graph.with_arcs(row_position[graph.tails], column_position[graph.heads])
    leftmost = np.arange(graph.n, dtype=np.int32)
    np.minimum.at(leftmost, permuted.tails, permuted.heads)
    trial.wrong(
        block[leftmost] < block,
        lambda i: (
            f"row {name(rows[i])} has an entry below the blocks, "
            f"in column {name(columns[leftmost[i]])}"
        ),
    )
    component, _ = permuted.components()
    trial.wrong(
        changes(component) & ~changes(block),
        lambda i: (
            f"block {block[i]} can be split between the rows {name(rows[i - 1])} "
            f"and {name(rows[i])}"
        ),
    )
