"""The chart of the page of measurements."""

from collections.abc import Mapping, Sequence
from pathlib import Path

import numpy as np
from matplotlib import rc_context
from matplotlib.figure import Figure


def saved(figure: Figure, title: str, target: Path) -> str:
    """Save the figure, and return the Markdown that shows it."""
    with rc_context({"svg.fonttype": "none", "svg.hashsalt": "reach"}):
        figure.savefig(target, metadata={"Date": None, "Creator": None})
    return f"![{title}]({target.name})"


def speed(graphs: Sequence[str], ratios: Mapping[str, Sequence[float]], target: Path) -> str:
    """Bars of the speed against SciPy, by job and graph."""
    figure = Figure(figsize=(10, 3.6), layout="constrained")
    axes, width = figure.subplots(), 0.8 / len(ratios)
    for k, (job, values) in enumerate(ratios.items()):
        places = np.arange(len(graphs)) + (k - (len(ratios) - 1) / 2) * width
        axes.bar(places, values, width, label=f"reach {job}")
    axes.axhline(1, color="black", linewidth=0.8, label="SciPy")
    axes.set_xticks(range(len(graphs)), graphs, rotation=40, ha="right")
    axes.set_ylabel("times as fast, file to file")
    axes.spines[["top", "right"]].set_visible(False)
    figure.legend(loc="outside upper center", ncols=len(ratios) + 1, frameon=False)
    return saved(figure, "Speed against SciPy", target)
