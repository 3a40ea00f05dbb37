"""Check a feedback arc set."""

from __future__ import annotations

from typing import Any

import numpy as np

from . import sweep
from .trial import Trial


def check_cut(trial: Trial, result: Any, *, rest: bool = False, isolated: Any = None) -> None:
    listed, whole = trial.arcs(result), trial.graph.without_repeats()
    trial.input_arcs_only(listed)
    trial.stop_if_wrong()
    others = whole.where(~listed.has(whole))
    cut, kept = (others, listed) if rest else (listed, others)
    about_cut, about_kept = (trial.missing, trial.wrong) if rest else (trial.wrong, trial.missing)

    component, count = kept.components()
    dag = kept.through(component, count)
    about_kept(dag.tails == dag.heads, lambda i: f"{trial.arc(kept, i)} is still on a cycle")
    trial.stop_if_wrong()
    needless = np.zeros(len(cut.tails), np.bool_)
    proper = cut.tails != cut.heads
    ways_back = cut.where(proper).transposed().through(component, count)
    needless[proper] = dag.joins(ways_back) == sweep.NO_PATH
    about_cut(needless, lambda i: f"{trial.arc(cut, i)} is cut, but would close no cycle")
    trial.spans(listed, isolated)
