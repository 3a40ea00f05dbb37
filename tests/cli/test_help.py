"""The help, the manual, completion and what start-up loads."""

import re
import shlex

import click
import pytest

from reachcli import __version__
from reachcli.cli import registry
from reachcli.core.run import OPENMP
from reachcli.io.registry import FORMATS
from tests.cli import reference
from tests.cli.shell import output, shell

COMMANDS = reference.commands()


def test_the_manual_matches_the_help():
    generated = reference.PAGE.read_text().partition(reference.MARK)[2]
    assert generated == reference.reference(), "run python -m tests.cli.reference"


@pytest.mark.parametrize("name", COMMANDS)
def test_help_leads_with_examples_that_parse(name):
    command = COMMANDS[name]
    text = command.get_help(click.Context(command, info_name=f"reach {name}"))
    assert text.index("Examples:") < text.index("Options:")
    examples = re.findall(rf"^  .*?reach {name} ((?:'[^'\n]*'|[^|#<>&)\n])*)", text, re.MULTILINE)
    assert examples
    for example in examples:
        command.make_context(name, shlex.split(example))


def _imports(line, text=""):
    done = shell(line, text, PYTHONPROFILEIMPORTTIME="1")
    return done.stdout, {line.rpartition("|")[2].strip() for line in done.stderr.splitlines()}


def test_help_lists_every_command_under_its_question_without_numpy():
    text, modules = _imports("reach --help")
    for question, names in registry.by_question().items():
        section = text.partition(f"\n{question}\n")[2].partition("\n\n")[0]
        assert re.findall(r"^  (\w+) ", section, re.MULTILINE) == names
    assert "click" in modules and not any(name.startswith("numpy") for name in modules)


def test_help_lists_every_format():
    listed = re.findall(r"[\w-]+", output("reach --help").partition("Formats:")[2])
    assert {format.name for format in FORMATS} <= set(listed)


@pytest.mark.parametrize("name", COMMANDS)
def test_a_summary_is_the_first_paragraph_of_the_help(name):
    assert registry.summary(name) == COMMANDS[name].help.partition("\n\n")[0]


def test_version_tells_of_openmp():
    assert output("reach --version").startswith(
        f"reach {__version__} (OpenMP {'on' if OPENMP else 'off'}"
    )


def test_help_is_a_word_too():
    assert output("reach help scc").startswith("Usage: reach scc [GRAPH] [OPTIONS]\n")


def test_no_arguments_show_the_help():
    assert "Examples:" in shell("reach", status=2).stderr


@pytest.mark.parametrize(
    ("words", "offers"),
    [
        ("reach s", ["set", "scc", "sort", "shortcut", "select"]),
        ("reach scc g --method p", ["pivot"]),
        ("reach scc --conde", ["--condense"]),
    ],
)
def test_completion(words, offers):
    place = str(len(words.split()) - 1)
    done = shell("reach", _REACH_COMPLETE="bash_complete", COMP_WORDS=words, COMP_CWORD=place)
    assert done.stdout.split() == [f"plain,{offer}" for offer in offers]
