"""Checks of the plain arguments of public functions."""

import re
from collections.abc import Sequence
from typing import Any

from . import lazy_numpy as np
from .errors import ArgumentError, spelled

_MOST = 2**62  # more than any graph can take, and safe in a kernel's counter


def whole_number(name: str, value: Any, least: int | None = 0) -> int:
    whole = isinstance(value, int) or (not isinstance(value, str) and isinstance(value, np.integer))
    if not whole or (least is not None and value < least):
        bound = "" if least is None else f" of at least {least}"
        raise ArgumentError(f"{spelled(name)} is {value!r}; give a whole number{bound}")
    return int(value)


def one_of(name: str, value: str, choices: Sequence[str]) -> str:
    if not isinstance(value, str) or value not in choices:
        raise ArgumentError(f"{spelled(name)} is {value!r}; choose from {', '.join(choices)}")
    return value


def budget_count(budget: int | str, n: int) -> int:
    """The count that a budget allows on n vertices."""
    if not isinstance(budget, str):
        return min(whole_number("budget", budget), _MOST)
    form = re.fullmatch(r"([0-9]{0,30})(?:\.([0-9]{1,30}))?(n?)", budget.strip())
    if form is None or not (form[3] or (form[1] and not form[2])):
        raise ArgumentError(
            f"{spelled('budget')} is {budget!r}; give a count such as 1000, "
            "or a multiple of the vertices such as 0.5n"
        )
    whole, decimals, per_vertex = form.groups("")
    scale: int = 10 ** len(decimals)  # in integers, so that 0.29n of 100 is 29
    return min(int(whole + decimals or 1) * (n if per_vertex else 1) // scale, _MOST)
