"""The registry's lines agree with the modules, and a line and a module make a whole format."""

import subprocess
import sys
from pathlib import Path

import pytest

from reachcli.io import formats
from reachcli.io.registry import FORMATS

FUNCTIONS = {
    None: set(),
    "whole": {"read"},
    "lines": {"read", "plan", "scan"},
    "tables": {"open_table", "open_arc_table"},
    "graphs": {"write"},
    "both": {"open_table", "write"},
}


@pytest.mark.parametrize("format", FORMATS, ids=lambda format: format.name)
def test_a_module_has_just_what_its_line_promises(format):
    promised = FUNCTIONS[format.reads] | FUNCTIONS[format.writes]
    promised |= {"recognise"} if format.starts or format.mentions or format.clue else set()
    assert vars(format.module).keys() & {"recognise"}.union(*FUNCTIONS.values()) == promised
    assert format.suffixes or not (format.writes or format.by_suffix)


def test_each_module_has_a_line_and_each_suffix_one_format():
    modules = {path.stem for path in Path(formats.__file__).parent.glob("[!_]*.py")}
    assert sorted(modules) == sorted(format.name for format in FORMATS)
    suffixes = [suffix for format in FORMATS for suffix in format.suffixes]
    assert len(set(suffixes)) == len(suffixes)


def _python(code, folder):
    done = subprocess.run([sys.executable, "-c", code], cwd=folder, capture_output=True, text=True)
    assert not done.stderr
    return done.stdout


def test_a_job_loads_only_the_formats_that_it_may_need(tmp_path):
    code = """
import io, sys, reachcli
reachcli.write(reachcli.read(io.BytesIO(b"1 2")), io.BytesIO())
print(*sorted(name.split(".")[3] for name in sys.modules if ".io.formats." in name))
"""
    assert _python(code, tmp_path).split() == ["_arc_writer", "_delimited", "edges", "tsv"]


PATH_FORMAT = """
from ...graph.graph import Graph

def recognise(opening):
    return opening.data.startswith(b"<path of ")

def read(run, sample, options):
    n = int(sample.source.whole().split()[2])
    return Graph.from_arrays(range(n - 1), range(1, n))

def write(run, graph, target, extra):
    target.write(b"<path of %d ></path>" % graph.n)
    return []
"""
WITH_A_NEW_LINE = """
import sys, reachcli.io.formats
from importlib.util import find_spec, module_from_spec
reachcli.io.formats.__path__.append(".")
spec = find_spec("reachcli.io.registry")
registry = sys.modules[spec.name] = module_from_spec(spec)
line = 'Format("path", "whole", "graphs", (".xml",), starts=(b"<path",)),'
code = spec.loader.get_source(spec.name).replace("\\nFORMATS = (", "\\nFORMATS = (" + line)
exec(code, vars(registry))
from reachcli.cli import main
sys.argv[1:] = {!r}.split()
main()
"""


def test_a_new_format_is_one_file_and_one_line(tmp_path):
    def reach(arguments):
        return _python(WITH_A_NEW_LINE.format(arguments), tmp_path)

    (tmp_path / "path.py").write_text(PATH_FORMAT)
    (tmp_path / "in").write_text("<path of 3 ></path>")
    assert reach("convert in") == reach("convert in --format path") == "0\t1\n1\t2\n"
    reach("convert in -o out.xml")
    assert (
        (tmp_path / "out.xml").read_text() == reach("convert in --to path") == "<path of 3 ></path>"
    )
