"""The control groups of the process. A limit on any group above its own binds it too."""

import os

PROC, ROOT = "/proc", "/sys/fs/cgroup"


def lines(path: str) -> list[str]:
    """Return the lines of a file such as those in /proc, or none if this system lacks it."""
    try:
        with open(path, "rb", buffering=0) as file:
            return os.fsdecode(file.read()).splitlines()
    except OSError:
        return []


def folders(controller: str) -> list[tuple[int, str]]:
    """(version, folder) from the root down to the process's group.

    A container may show its own group as the root, and then the deeper folders do not exist.
    """
    found = []
    for line in lines(f"{PROC}/self/cgroup"):
        controllers, _, path = line.partition(":")[2].partition(":")
        if not controllers or controller in controllers.split(","):
            version, root = (1, f"{ROOT}/{controller}") if controllers else (2, ROOT)
            steps = path.rstrip("/").split("/")
            found += [(version, root + "/".join(steps[: end + 1])) for end in range(len(steps))]
    return found


def quota_cores() -> int | None:
    """The tightest quota of processor time, rounded up to whole cores, if there is one."""
    cores = []
    for version, folder in folders("cpu"):
        names = ["cpu.max"] if version == 2 else ["cpu.cfs_quota_us", "cpu.cfs_period_us"]
        fields = " ".join(line for name in names for line in lines(f"{folder}/{name}")).split()
        if len(fields) == 2 and all(map(str.isdecimal, fields)):  # no quota is "max" or -1
            cores.append(-(-int(fields[0]) // int(fields[1])))
    return min(cores, default=None)
