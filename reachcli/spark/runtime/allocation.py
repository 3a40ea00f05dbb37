"""Dynamic allocation removes idle executors, and with them the checkpoints on their disks.

By default Spark spares an executor that holds any. A cluster's configuration may say otherwise.
"""

from __future__ import annotations

import warnings
from collections.abc import Callable

IDLE_TIMEOUT = "spark.dynamicAllocation.cachedExecutorIdleTimeout"
NEVER = f"{2**31 - 1}s"  # Spark's own default


def warn_of_removal(setting: Callable[[str], str]) -> None:
    """Warn if Spark may remove idle executors along with their data.

    This is for a session that is already running, whose timeout can no longer be changed.
    """

    def all_on(*names: str) -> bool:
        return all(setting(f"spark.{name}.enabled").lower() == "true" for name in names)

    if (
        all_on("dynamicAllocation")
        and (timeout := setting(IDLE_TIMEOUT)) not in ("", NEVER)
        and not all_on("shuffle.service", "shuffle.service.fetch.rdd")  # it serves them on
        and not all_on("decommission", "storage.decommission")  # they move first
    ):
        warnings.warn(
            f"dynamic allocation removes executors after {timeout} of idleness, and the rounds "
            f"and the result on their disks; start the session without {IDLE_TIMEOUT}, "
            "or write the result out at once",
            RuntimeWarning,
            stacklevel=2,
        )
