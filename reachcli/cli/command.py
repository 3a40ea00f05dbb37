"""How a function becomes a command: the common options and its help."""

from __future__ import annotations

import inspect
from collections.abc import Callable, Mapping, Sequence
from typing import Any, Literal

import click

from ..support.errors import ArgumentError
from . import options
from .checks import check_common, flag

# What a command prints. Arcs and graphs may go out in the formats for graphs, and figures as JSON.
Writes = Literal["table", "figures", "arcs", "graph"]

# `Inputs` and `Output` take these, whichever command declares them.
_NOT_FOR_RUNNERS = {"graph", "source", "sources_file", "match", "as_json", "keep", "weight"}
_EXAMPLES = "Examples:"


class Request:
    """A command line that has passed its checks: all its `options`, and the runner's `own`."""

    def __init__(
        self,
        command: str,
        writes: Writes | None,
        options: Mapping[str, Any],
        own: Mapping[str, Any],
    ) -> None:
        self.command, self.writes, self.options, self.own = command, writes, options, own


class ExamplesFirst(click.Command):
    """Help from a docstring of a summary, an `Examples:` block and prose, then grouped options."""

    def format_help_text(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        for paragraph in inspect.cleandoc(self.help or "").split("\n\n"):
            formatter.write_paragraph()
            if paragraph.startswith(_EXAMPLES):
                formatter.write(aligned(paragraph) + "\n")
            else:
                formatter.write_text(paragraph)

    def format_options(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        sections: dict[str, list[tuple[str, str]]] = {}
        for parameter in self.get_params(ctx):
            if isinstance(parameter, click.Option) and (record := parameter.get_help_record(ctx)):
                last = next(reversed(sections), "Options")
                own = last if parameter.name == "help" else "Options"
                sections.setdefault(getattr(parameter, "section", own), []).append(record)
        for title, records in sections.items():
            with formatter.section(title):
                formatter.write_dl(records, col_max=24)

    def collect_usage_pieces(self, ctx: click.Context) -> list[str]:
        pieces = super().collect_usage_pieces(ctx)
        return pieces[1:] + pieces[:1] if self.options_metavar else pieces


def aligned(examples: str) -> str:
    """Line up the comments after the examples."""
    lines = [line.partition("  # ") for line in examples.split("\n")]
    width = max((len(code.rstrip()) for code, mark, _ in lines if mark), default=0)
    return "\n".join(
        code.rstrip().ljust(width) + mark + words if mark else code for code, mark, words in lines
    )


def command(
    *,
    writes: Writes | None,
    graph_with: Sequence[str] = (),
    always_keeps: bool = False,
    spark: bool = False,
) -> Callable[[Callable[..., None]], click.Command]:
    """Declare the command that the module is named after. Invoking it gives a `Request`.

    The function's docstring is the help. It gets all options, and raises if they do not go
    together. A flag in `graph_with` makes the result a graph, and `--count` makes it a table.
    `--keep` needs such a flag, unless the command `always_keeps`.
    """

    def decorate(check: Callable[..., None]) -> click.Command:
        name = check.__module__.rpartition(".")[2]
        made = click.command(name, cls=ExamplesFirst)(check)
        own = {parameter.name for parameter in made.params} - _NOT_FOR_RUNNERS
        if not any(isinstance(parameter, click.Argument) for parameter in made.params):
            made.params.insert(0, click.Argument(["graph"], type=options.INPUT, default="-"))
        made.params += options.reading() + options.choosing()
        if "unknown" not in own:
            made.params.append(options.unknown())
        if writes:
            made.params += options.writing(graphs=bool(graph_with) or writes in ("arcs", "graph"))
        made.params += options.running(spark)

        def request(**values: Any) -> Request:
            check_common(click.get_current_context())
            check(**values)
            kind = writes
            if any(values[name] for name in graph_with):
                kind = "graph"
            elif writes and values.get("count"):
                kind = "table"
            if graph_with and not always_keeps and kind != "graph" and values.pop("keep", None):
                raise ArgumentError(f"--keep is for the arcs of {flag(graph_with[0])}; add that")
            if values.get("count") and values.pop("keep", None):
                raise ArgumentError("--keep and --count do not go together; leave one out")
            return Request(name, kind, values, {k: v for k, v in values.items() if k in own})

        made.callback = request
        return made

    return decorate
