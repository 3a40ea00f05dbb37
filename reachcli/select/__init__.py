"""Choosing vertices: expressions, groups and rules. docs/reference/select.md has the language."""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from . import attributes as attributes
    from . import groups as groups
else:

    def __getattr__(name: str) -> object:
        """These two need NumPy, which a plain expression on the command line does without."""
        if name not in ("attributes", "groups"):
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        return import_module(f".{name}", __name__)
