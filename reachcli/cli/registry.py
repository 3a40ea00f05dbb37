"""The commands: one for each module in commands/, which loads only when it is asked for."""

import os
from importlib import import_module

import click

_FOLDER = os.path.join(os.path.dirname(__file__), "commands")

# How the help groups the commands. One that is not named here is listed last.
QUESTIONS = {
    "What does a vertex reach, and by which paths?": "set path between common dominators tree",
    "Where are the cycles?": "scc acyclic cycles cut ears",
    "In what order can it run?": "sort levels btf",
    "Which pairs are connected, and how many?": "query closure count",
    "How can a database answer that, without recursion?": "publish ranges",
    "Which arcs can go, and which would help?": "reduce shortcut",
    "Which vertices fit an expression, and which paths break a rule?": "select check",
    "What is in this file, what changed, and is this result right?": "info diff convert verify",
    "What does it look like?": "view",
}


def by_question() -> dict[str, list[str]]:
    found = {file[:-3] for file in os.listdir(_FOLDER) if file.endswith(".py") and file[0] != "_"}
    groups = {question: words.split() for question, words in QUESTIONS.items()}
    others = sorted(found.difference(*groups.values()))
    return groups | {"What else?": others} if others else groups


def names() -> list[str]:
    return [name for group in by_question().values() for name in group]


def summary(name: str) -> str:
    """The first line of the module. Loading all commands for the help would load NumPy too."""
    with open(os.path.join(_FOLDER, f"{name}.py"), encoding="utf-8") as file:
        return file.readline().strip('"\n')


def load(name: str) -> click.Command:
    found: click.Command = import_module(f".commands.{name}", __package__).run
    return found
