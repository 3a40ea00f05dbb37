"""Faults in a command line that can be found before any input is read."""

from __future__ import annotations

import os
from collections.abc import Mapping
from typing import Any

import click

from ..algorithms.methods import PAPER, given_to
from ..support.errors import ArgumentError, InputError
from .options import INPUT

_STANDARD_INPUT = ("-", "/dev/stdin", "/dev/fd/0")
_STANDARD_OUTPUT = ("-", "/dev/stdout", "/dev/fd/1")


def flag(name: str) -> str:
    return "--" + name.replace("_", "-")


def given(values: Mapping[str, Any]) -> dict[str, Any]:
    """The options that are on the command line, or have a default."""
    return {k: v for k, v in values.items() if v is not None and v is not False and v != ()}


def exactly_once(**options: tuple[str, ...]) -> None:
    """Click would keep the last of a repeated option, where a user may expect both to count."""
    for name, labels in options.items():
        if len(labels) != 1:
            problem = f"is given {len(labels)} times" if labels else "is missing"
            raise ArgumentError(f"--{name} {problem}; name one vertex with -{name[0]} V")


def some_source(
    source: tuple[str, ...], sources_file: str | None, match: tuple[str, ...], **_: Any
) -> None:
    if not source and not match and sources_file is None:
        raise ArgumentError(
            "--source is missing; name a vertex with -s V, or use --sources-file or --match"
        )


def at_most_one(**options: object) -> None:
    """Refuse two of these options together."""
    flags = [flag(name) for name, value in options.items() if value]
    if len(flags) > 1:
        raise ArgumentError(f"{flags[0]} and {flags[1]} do not go together; leave one out")


def fit_the_method(question: str, method: str, values: Mapping[str, Any]) -> None:
    """Refuse the parameters that the method would ignore."""
    given_to(question, method, {name: values[name] for name in (*PAPER, "rho") if name in values})


def same_file(first: str | None, second: str | None) -> bool:
    """Whether two names lead to one place, where there need not be a file yet."""
    return bool(first and second and os.path.realpath(first) == os.path.realpath(second))


def replaces_input(graph: str, output: str | None) -> bool:
    """Whether the output is the file that the graph comes from, by name or as standard input."""
    if output in (None, *_STANDARD_OUTPUT) or not os.path.isfile(str(output)):
        return False
    try:
        return os.path.samefile(0 if graph == "-" else graph, str(output))
    except OSError:  # reading it will tell what is wrong
        return False


def check_common(context: click.Context) -> None:
    values = context.params
    inputs = {
        max(parameter.opts, key=len) if isinstance(parameter, click.Option) else name.upper(): path
        for parameter in context.command.params
        if parameter.type is INPUT and (path := values[(name := parameter.name or "")]) is not None
    }
    _check_inputs(inputs, context.info_name)
    at_most_one(quiet=values["quiet"], verbose=values["verbose"])
    for name in "master", "pieces", "piece_size":
        if values.get(name) is not None and values["engine"] != "spark":
            raise ArgumentError(f"{flag(name)} is for Spark; add --engine spark")
    for name in "output", "stats":
        if values.get(name) == "":
            raise ArgumentError(f"--{name} got an empty name; name a file")
    if values["stats"] is not None:
        _check_stats(values, inputs)


def _check_inputs(inputs: Mapping[str, str], command: str | None) -> None:
    piped = [name for name, path in inputs.items() if path in _STANDARD_INPUT]
    if inputs.get("GRAPH") == "-" and os.isatty(0):
        raise ArgumentError(
            f"no graph to read; name a file or pipe one in, and see `reach {command} --help`"
        )
    if len(piped) > 1:
        raise ArgumentError(
            f"{piped[0]} and {piped[1]} would both read standard input; name a file for one"
        )
    if click.get_current_context().params.get("engine") == "spark":
        return  # its inputs may be URLs or patterns
    for name, path in inputs.items():
        if not path:
            raise ArgumentError(f"{name} got an empty name; name a file")
        if name != "GRAPH" and path != "-" and not os.path.exists(path):
            raise InputError(f"no such file for {name}; check the name", path)


def _check_stats(values: Mapping[str, Any], inputs: Mapping[str, str]) -> None:
    """The report must not replace a file that the command needs or makes."""
    stats = values["stats"]
    if stats in _STANDARD_OUTPUT or (os.path.exists(stats) and not os.path.isfile(stats)):
        return
    for name, path in {**inputs, "--output": values.get("output")}.items():
        if same_file(path, stats):
            raise ArgumentError(f"--stats and {name} both name {stats}; choose another file")
