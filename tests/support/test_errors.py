"""Errors in Python name keywords, and errors in the shell name flags."""

import ast
import io
import re
from pathlib import Path

import pytest

import reachcli
from reachcli.io.options import Options
from tests.cli.shell import failure

PACKAGE = Path(reachcli.__file__).parent
# These run only under the command, or show command lines to the user.
OF_THE_SHELL = ("cli/", "view/", "spark/runtime/session.py", "support/errors.py")
FLAGS = "|".join(name.replace("_", "-") for name in [*Options.options, "to", "no_header", "limit"])
FLAG = re.compile(rf"--({FLAGS})(?![\w-])")
COMMAND_LINE = re.compile(r"`[^`]*`|\| reach .*")


def texts(path):
    """The strings of a module, each without what it fills in, and none of its docstrings."""
    nodes = list(ast.walk(ast.parse(path.read_text())))
    passed = {node.value for node in nodes if isinstance(node, ast.Expr)}
    for node in nodes:
        if isinstance(node, ast.JoinedStr):
            passed.update(node.values)
            yield "".join(part.value for part in node.values if isinstance(part, ast.Constant))
        elif isinstance(node, ast.Constant) and isinstance(node.value, str) and node not in passed:
            yield node.value


def test_no_message_of_the_library_spells_a_flag_itself():
    """It would be of no use in Python. `spelled` gives the right form for each."""
    found = [
        (name, text)
        for path in PACKAGE.rglob("*.py")
        if not (name := path.relative_to(PACKAGE).as_posix()).startswith(OF_THE_SHELL)
        for text in texts(path)
        if FLAG.search(COMMAND_LINE.sub("", text))
    ]
    assert found == []


@pytest.mark.parametrize(
    ("line", "call", "flag", "keyword"),
    [
        (
            "cut --weight km",
            lambda file: reachcli.read(file, keep="km").column("km"),
            "--where 'km!=far'",
            "where='km!=far'",
        ),
        (
            "convert --to dot --skip -1",
            lambda file: reachcli.read(file, skip=-1),
            "reach: --skip is -1",
            "^skip is -1",
        ),
    ],
)
def test_the_same_fault_is_told_in_the_words_of_each(line, call, flag, keyword):
    table = "source,target,km\na,b,far\n"
    assert flag in failure(f"reach {line}", table)
    with pytest.raises(reachcli.ReachError, match=keyword):
        call(io.BytesIO(table.encode()))
