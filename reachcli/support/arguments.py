"""Checks of the plain arguments of public functions."""

from collections.abc import Sequence
from typing import Any

from . import lazy_numpy as np
from .errors import ArgumentError, spelled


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
