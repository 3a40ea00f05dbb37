"""What the plain commands load. To mend a failure, see "Start-up counts" in docs/tour.md."""

import json
import random
import subprocess
import sys
from pathlib import Path

from tests.cli.shell import environment

# Our modules that `reach scc` may load for an edge list. Each costs about 0.3 ms.
MOST_MODULES = 95
# The modules of others that it may load, beyond those that Click does.
OTHERS = {"bisect", "cython_runtime", "fcntl", "gc", "resource"}

# Runs command lines in one process, and prints the modules that each has added.
_PROGRAM = """
import json, sys, click
from importlib import import_module
lines, loaded = json.loads(sys.argv[1]), []
before = set(sys.modules)
for first in sys.argv[2:]:
    import_module(first)
from reachcli.cli.group import run
for line in lines:
    assert run(line.split()) < 2, line
    loaded.append(sorted(set(sys.modules) - before))
    before = set(sys.modules)
print(json.dumps(loaded))
"""
COMMANDS = [
    "scc",
    "scc --count",
    "scc --groups",
    "scc --method tarjan --to csv -v",
    "set -s 1",
    "set -s 1 -s 2 --reverse --exclude-sources --count",
    "set -s 1 --hops --max-hops 3",
    "set -s 1 --method bfs",
    "tree -s 1",
    "path -s 1 -t 2",
    "sort",
    "sort --reverse",
    "acyclic",
    "levels",
    "levels --reverse --groups",
    "scc --weak",
]


def _loaded(lines, *first):
    command = [sys.executable, "-c", _PROGRAM, json.dumps(lines), *first]
    done = subprocess.run(command, env=environment(), capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    return dict(zip(lines, json.loads(done.stdout), strict=True))


def _files():
    pick = random.Random(0).randrange
    n = 140_000  # large enough for the packed copy and for the giant component
    tangle = "".join(f"{v} {pick(n)}\n{pick(n)} {v}\n1 {pick(n)}\n" for v in range(n))
    ring = [1, 2, *random.Random(0).sample(range(3, n), n - 3), 1]
    banner = "%%MatrixMarket matrix coordinate"
    return {
        "numbers.tsv": "1\t2\n2\t3\n3\t1\n3\t9\n",
        "lone.txt": "7\n1 2\n2 2\n",
        "names.csv": "source,target\n1,curl\ncurl,2\n2,1\nzlib,\n",
        "unheaded.csv": "a,b\nb,1\n1,2\n",
        "general.mtx": f"{banner} real general\n3 3 2\n1 2 0.5\n2 3 1\n",
        "symmetric.mtx": f"{banner} pattern symmetric\n3 3 3\n2 1\n3 2\n3 3\n",
        "tangle.txt": tangle,
        "ring.txt": "".join(f"{ring[i]} {ring[i + 1]}\n" for i in range(n - 1)),
    }


def test_plain_commands_need_no_numpy_and_answer_as_they_do_with_it():
    jobs = []
    for name, text in _files().items():
        Path(name).write_text(text)
        jobs += [f"{command} {name}" for command in COMMANDS]
    bare = _loaded([f"{job} -o {number}.bare" for number, job in enumerate(jobs)])
    assert [line for line, modules in bare.items() if "numpy" in modules] == []
    _loaded([f"{job} -o {number}.wrapped" for number, job in enumerate(jobs)], "numpy")
    for number, job in enumerate(jobs):
        assert Path(f"{number}.bare").read_bytes() == Path(f"{number}.wrapped").read_bytes(), job


def test_the_papers_parallel_method_needs_no_numpy_for_integer_labels():
    Path("ring.txt").write_text(_files()["ring.txt"])
    job = "shortcut --method parallel ring.txt -o"
    assert "numpy" not in _loaded([f"{job} bare"])[f"{job} bare"]
    _loaded([f"{job} wrapped"], "numpy")
    assert Path("bare").read_bytes() == Path("wrapped").read_bytes()


def test_a_small_job_loads_little():
    Path("arcs.tsv").write_text("a\tb\n")
    [modules] = _loaded(["scc arcs.tsv -o out.tsv"]).values()
    ours = [name for name in modules if name.startswith("reachcli")]
    assert "reachcli.io.printing.table_writer" in ours and len(ours) <= MOST_MODULES, ours
    assert {name for name in modules if not name.startswith(("reachcli", "_"))} <= OTHERS


def test_the_api_returns_numpy_arrays_even_if_its_caller_imports_none():
    program = """
import io, reachcli
graph = reachcli.read(io.BytesIO(b"1 2"))
print(type(reachcli.reachable(graph, 0)).__name__, type(graph.forward.offsets).__name__)
"""
    done = subprocess.run([sys.executable, "-c", program], env=environment(), capture_output=True)
    assert done.stdout == b"ndarray ndarray\n"
