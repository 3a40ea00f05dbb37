import pytest

from reachcli import LimitError
from reachcli.core import run
from reachcli.support import cgroups, memory

MIB = 1 << 20


@pytest.fixture
def system(tmp_path, monkeypatch):
    """Writes files of a mock /proc and /sys/fs/cgroup, on a machine with 900 MiB free."""

    def write(files):
        for name, text in files.items():
            (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
            (tmp_path / name).write_text(f"{text}\n")

    monkeypatch.setattr(cgroups, "PROC", str(tmp_path / "proc"))
    monkeypatch.setattr(cgroups, "ROOT", str(tmp_path / "cg"))
    write({"proc/meminfo": f"MemTotal: 9999999 kB\nMemAvailable: {900 << 10} kB"})
    return write


def test_the_machine(system):
    assert memory.available() == 900 * MIB
    memory.require(900 * MIB, "this")
    with pytest.raises(LimitError, match="for that: that takes 1 GiB more, and 900 MiB is left"):
        memory.require(1024 * MIB, "that")


def test_the_tightest_cgroup_counts_and_its_cache_does_not(system):
    system({"proc/self/cgroup": "0::/a/b", "cg/a/b/memory.max": "max", "cg/a/b/memory.current": 1})
    system({"cg/a/memory.max": 500 * MIB, "cg/a/memory.current": 400 * MIB})
    system({"cg/a/memory.stat": f"anon 5\ninactive_file {50 * MIB}\nactive_file {10 * MIB}"})
    assert memory.available() == 160 * MIB


def test_version_1_in_a_container(system):
    system({"proc/self/cgroup": "5:cpu:/x\n4:memory:/docker/id"})
    system({"cg/memory/memory.limit_in_bytes": 300 * MIB, "cg/memory/memory.usage_in_bytes": MIB})
    assert memory.available() == 299 * MIB


def test_ulimit(system, monkeypatch):
    system({"proc/self/status": "VmSize:\t102400 kB\nVmData:\t1024 kB"})
    monkeypatch.setattr("resource.getrlimit", lambda kind: (300 * MIB, 300 * MIB))
    assert memory.available() == 200 * MIB


def test_the_throttle_is_a_limit_too(system):
    system({"proc/self/cgroup": "0::/a", "cg/a/memory.max": "max", "cg/a/memory.current": MIB})
    system({"cg/a/memory.high": 200 * MIB})
    assert memory.available() == 199 * MIB
    system({"cg/a/memory.max": 100 * MIB})
    assert memory.available() == 99 * MIB


def test_the_tightest_quota_of_processor_time_counts(system, monkeypatch):
    system({"proc/self/cgroup": "0::/a/b/c", "cg/a/b/c/cpu.max": "max 100000"})
    assert cgroups.quota_cores() is None
    system({"cg/cpu.max": "800000 100000", "cg/a/b/cpu.max": "250000 100000"})
    assert cgroups.quota_cores() == 3
    system({"cg/a/cpu.max": "20000 100000"})
    monkeypatch.setattr(run, "CORES", None)
    assert run.usable_cores() == 1


def test_a_quota_under_version_1(system):
    system({"proc/self/cgroup": "5:cpuset:/other\n3:cpu,cpuacct:/job\n0::/"})
    for folder, quota in ("", -1), ("/job", 100000), ("/other", 1000):
        system({f"cg/cpu{folder}/cpu.cfs_quota_us": quota})
        system({f"cg/cpu{folder}/cpu.cfs_period_us": 50000})
    assert cgroups.quota_cores() == 2
