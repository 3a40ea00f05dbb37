"""Reachability on Spark, for graphs that outgrow one machine. See docs/reference/spark.md.

Each function takes a DataFrame of arcs, runs to the end, and returns a DataFrame. PySpark loads on
first use, because the steps that executors run, and their tests, need only pyarrow.
"""

from importlib import import_module
from importlib.util import find_spec
from typing import TYPE_CHECKING

from ..support.errors import ReachError

__all__ = ["Common", "reachable", "scc", "shortcuts", "spanning_tree"]

if TYPE_CHECKING:
    from .api import Common, reachable, scc, shortcuts, spanning_tree


def require_packages() -> None:
    for package in "pyspark", "pyarrow":
        if find_spec(package) is None:
            raise ReachError(
                f"the Spark engine needs {package}, and Java 17 or later; "
                "run `pip install 'reachcli[spark]'`"
            )


if not TYPE_CHECKING:

    def __getattr__(name: str) -> object:
        if name not in __all__:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        require_packages()
        return getattr(import_module(".api", __name__), name)

    def __dir__() -> list[str]:
        return sorted({*globals(), *__all__})
