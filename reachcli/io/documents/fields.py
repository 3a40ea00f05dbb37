"""Take values of the expected types out of parsed JSON or TOML, so that damage is a clear error.

Only `text` insists on its value. For the others, a missing one and null count as empty.
"""

from __future__ import annotations

from typing import Any

from ...support.errors import InputError

Item = dict[str, Any]

# The most bytes of Python objects that a byte of text makes, as in [{},{},{}].
GROWTH = 30


def text(item: Item, key: str, default: str | None = None) -> str:
    value = item.get(key)
    if type(value) is str and value:
        return value
    if value is not None and value != "":
        raise damaged(f"`{key}` is not text here")
    if default is None:
        raise damaged(f"`{key}` is missing or empty here")
    return default


def table(item: Item, key: str) -> Item:
    value = item.get(key)
    if value is not None and type(value) is not dict:
        raise damaged(f"`{key}` is not an object here")
    return value or {}


def texts(item: Item, key: str) -> list[str]:
    return _array(item, key, str, "texts")


def tables(item: Item, key: str) -> list[Item]:
    return _array(item, key, dict, "objects")


def damaged(problem: str) -> InputError:
    return InputError(f"{problem}; correct it, or have the file made again")


def unknown_version(kind: str, version: object, known: str, hint: str) -> InputError:
    return InputError(f"this is {kind} of version {version!s:.40}, and reach reads {known}; {hint}")


def _array(item: Item, key: str, kind: type, what: str) -> list[Any]:
    value = item.get(key)
    if value is None:
        return []
    if type(value) is not list or (value and set(map(type, value)) != {kind}):
        raise damaged(f"`{key}` is not an array of {what} here")
    return value
