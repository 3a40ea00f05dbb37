"""One module per question: check the arguments, pick a method, return arrays."""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from . import longest_path as longest_path
    from . import simple_paths as simple_paths
    from . import weak as weak
else:

    def __getattr__(name: str) -> object:
        """For the command line, which must not ask `reachcli`: its names bring NumPy along."""
        if name not in ("longest_path", "simple_paths", "weak"):
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        return import_module(f".{name}", __name__)
