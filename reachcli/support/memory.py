"""How much memory the process may still take, so that a job too big is refused, not killed."""

from __future__ import annotations

import os
import sys
from collections.abc import Iterator

from . import cgroups
from .errors import LimitError

# Looking takes about 0.2 ms, as long as touching 2 MB does, so small requests pass unchecked.
UNCHECKED = 8 << 20
# By the version of cgroups: the limits, the use, and the prefix of the page cache in memory.stat.
# Past memory.high a process is not killed, but throttled until it hardly moves.
_CGROUP_FILES = {
    1: (["memory.limit_in_bytes"], "memory.usage_in_bytes", "total_"),
    2: (["memory.max", "memory.high"], "memory.current", ""),
}


def available() -> int:
    """The bytes left under the tightest of the machine, the cgroups and `ulimit -v` or `-d`."""
    return max(0, min([sys.maxsize, *_machine(), *_cgroups(), *_ulimits()]))


def require(nbytes: int, what: str) -> None:
    """Raise LimitError unless `nbytes` more fit. `what` completes "not enough memory for ..."."""
    if nbytes > UNCHECKED and nbytes > (left := available()):
        raise LimitError(
            f"not enough memory for {what}: that takes {in_units(nbytes)} more, and "
            f"{in_units(left)} is left; free some, raise the limit or work on a part of the graph"
        )


def in_units(nbytes: int) -> str:
    """
    >>> in_units(3 << 29), in_units(64 << 10)
    ('1.5 GiB', '64 KiB')
    """
    power = min(max(nbytes.bit_length() - 1, 0) // 10, 4)
    number = f"{nbytes / 1024**power:,.1f}".removesuffix(".0")
    return f"{number} {('bytes', 'KiB', 'MiB', 'GiB', 'TiB')[power]}"


def _numbers(path: str) -> list[int]:
    return [int(line) for line in cgroups.lines(path) if line.isdecimal()]


def _figures(path: str) -> dict[str, int]:
    """The `name value [kB]` lines of a kernel file, in bytes."""
    return {
        words[0].rstrip(":"): int(words[1]) * (1024 if words[-1] == "kB" else 1)
        for words in map(str.split, cgroups.lines(path))
        if len(words) > 1 and words[1].isdecimal()
    }


def _machine() -> Iterator[int]:
    figures = _figures(f"{cgroups.PROC}/meminfo")
    if "MemAvailable" in figures:
        yield figures["MemAvailable"] + figures.get("SwapFree", 0)
    elif "SC_PHYS_PAGES" in os.sysconf_names:
        yield os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE")


def _cgroups() -> Iterator[int]:
    """The room in the process's cgroup and in each one above it. Page cache counts as room."""
    for version, folder in cgroups.folders("memory"):
        names, use, prefix = _CGROUP_FILES[version]
        limits = [limit for name in names for limit in _numbers(f"{folder}/{name}")]
        if limits and (used := _numbers(f"{folder}/{use}")):
            stat = _figures(f"{folder}/memory.stat")
            cache = sum(stat.get(f"{prefix}{age}_file", 0) for age in ("active", "inactive"))
            yield min(limits) - used[0] + cache


def _ulimits() -> Iterator[int]:
    import resource

    for kind, use in (resource.RLIMIT_AS, "VmSize"), (resource.RLIMIT_DATA, "VmData"):
        limit = resource.getrlimit(kind)[0]
        if limit != resource.RLIM_INFINITY:
            yield limit - _figures(f"{cgroups.PROC}/self/status").get(use, 0)
