"""The parameters of a request, which come as a query string or as a JSON object."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any

from ..support.errors import ArgumentError

# The most characters of an expression or a label.
MOST_TEXT = 1 << 16


class Parameters:
    def __init__(self, values: Mapping[str, Any], known: Sequence[str]) -> None:
        for name in values:
            if name not in known:
                cure = f"choose from {', '.join(known)}" if known else "this question takes none"
                raise ArgumentError(f"there is no parameter {name!r:.60}; {cure}")
        self._values = {name: value for name, value in values.items() if value is not None}

    def __contains__(self, name: str) -> bool:
        return name in self._values

    def text(self, name: str, default: str | None = None) -> str:
        if name not in self and default is None:
            raise ArgumentError(f"the parameter {name} is missing; add it")
        return _text(name, self._values.get(name, default))

    def texts(self, name: str) -> list[str]:
        values = self._values.get(name, [])
        return [_text(name, value) for value in (values if isinstance(values, list) else [values])]

    def number(self, name: str, default: int, most: int) -> int:
        text = self.text(name, str(default))
        if not (text.isdecimal() and len(text) < 20 and int(text) <= most):
            raise ArgumentError(f"{name} is {text!r:.60}; give a whole number from 0 to {most:,}")
        return int(text)

    def flag(self, name: str) -> bool:
        value = self._values.get(name, False)
        if value not in (True, False, "true", "false", "1", "0"):
            raise ArgumentError(f"{name} is {value!r:.60}; give true or false")
        return value in (True, "true", "1")

    def pairs(self, name: str) -> list[str]:
        """The labels of a list of pairs, end to end."""
        pairs = self._values[name]
        if not isinstance(pairs, list) or any(type(p) is not list or len(p) != 2 for p in pairs):
            raise ArgumentError(f'{name} is no list of pairs; write it as [["a", "b"], ["a", "c"]]')
        return [_text(name, label) for pair in pairs for label in pair]


def _text(name: str, value: object) -> str:
    if type(value) not in (str, int):
        raise ArgumentError(f"{name} is {value!r:.60}; give one text or integer")
    if len(text := str(value)) > MOST_TEXT:
        raise ArgumentError(f"{name} has {len(text):,} characters; give at most {MOST_TEXT:,}")
    return text
