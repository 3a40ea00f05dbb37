"""The layout of the help: examples first, and the options under headings."""

import inspect
from collections.abc import Sequence
from typing import Any

import click

_EXAMPLES = "Examples:"


class Flag(click.Option):
    """An option that the help lists under a heading."""

    def __init__(self, names: Sequence[str], heading: str, **settings: Any) -> None:
        super().__init__(names, **settings)
        self.heading = heading


def _show_help(ctx: click.Context, _: click.Parameter, wanted: bool) -> None:
    if wanted and not ctx.resilient_parsing:
        click.echo(ctx.get_help())
        ctx.exit()


# Click's own would search for translations of its text, which costs 2 ms at every start.
HELP = click.Option(
    ["-h", "--help"],
    is_flag=True,
    is_eager=True,
    expose_value=False,
    callback=_show_help,
    help="Show this message and exit.",
)


class ExamplesFirst(click.Command):
    """Help from a docstring of a summary, an `Examples:` block and prose, then grouped options."""

    def get_help_option(self, ctx: click.Context) -> click.Option:
        return HELP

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
                sections.setdefault(getattr(parameter, "heading", own), []).append(record)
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
