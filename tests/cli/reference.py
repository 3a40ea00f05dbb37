"""Rewrite docs/reference/commands.md from the help: python -m tests.cli.reference"""

import inspect
from pathlib import Path

import click

from reachcli.cli import registry

PAGE = Path(__file__).parent.parent.parent / "docs/reference/commands.md"
MARK = "<!-- The rest is made from the help by `python -m tests.cli.reference`. -->\n"
COMMON = ("Input", "Choosing", "Output", "Pictures", "Running")
PAPER = "The paper's parameters"


def commands():
    return {name: registry.load(name) for name in registry.names()}


def _table(command, options):
    lines = ["| Option | Meaning |", "| --- | --- |"]
    for option in options:
        flags, words = option.get_help_record(click.Context(command))
        lines.append("| " + " | ".join(c.replace("|", r"\|") for c in (f"`{flags}`", words)) + " |")
    return "\n".join(lines)


def _section(option):
    return getattr(option, "heading", None)


def _command(name, command):
    usage = " ".join(command.collect_usage_pieces(click.Context(command)))
    parts = [f"### {name}", f"`reach {name} {usage}`"]
    paragraphs = inspect.cleandoc(command.help).split("\n\n")
    parts += [paragraph for paragraph in paragraphs if not paragraph.startswith("Examples:")]
    options = [option for option in command.params if isinstance(option, click.Option)]
    for section in dict.fromkeys(map(_section, options)):
        if section.startswith(PAPER) and name != "shortcut":
            parts.append(f"{section} are those of [`shortcut`](#shortcut).")
        elif section not in COMMON:
            parts += [f"{section}:"] if section != "Options" else []
            parts.append(_table(command, [o for o in options if _section(o) == section]))
    return parts


def reference():
    found = commands()
    parts = ["## Commands"]
    for name, command in found.items():
        parts += _command(name, command)
    parts.append("## Common options")
    fullest = found["tree"]
    for section in COMMON:
        parts += [
            f"### {section}",
            _table(fullest, [o for o in fullest.params if _section(o) == section]),
        ]
    return "\n" + "\n\n".join(parts) + "\n"


if __name__ == "__main__":
    PAGE.write_text(PAGE.read_text().partition(MARK)[0] + MARK + reference())
