"""The group of commands, and the one place where a failure becomes a line and an exit status."""

from __future__ import annotations

import os
import sys

import click

from .. import __version__
from ..core.run import OPENMP, Run
from ..io.registry import GRAPH_FORMATS, INPUT_FORMATS
from ..support import errors
from ..support.errors import OutputError, ReachError
from . import registry, signals
from .console import say
from .help import ExamplesFirst

NO, ERROR = 1, 2

_EPILOG = """
Exit status: 0 success or yes, 1 no, 2 error, 130 interrupted.

For completion, put this in ~/.bashrc (zsh_source and fish_source work too):
  eval "$(_REACH_COMPLETE=bash_source reach)"
"""


class _LazyGroup(ExamplesFirst, click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        return registry.names()

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        """Enough to list the command for completion. `resolve_command` loads the real one."""
        return click.Command(cmd_name, help=registry.summary(cmd_name))

    def resolve_command(
        self, ctx: click.Context, args: list[str]
    ) -> tuple[str | None, click.Command | None, list[str]]:
        if args[0] == "help" and not ctx.resilient_parsing:
            if not args[1:]:
                click.echo(ctx.get_help())
                ctx.exit()
            args = [args[1], "--help"]
        name, names = args[0], registry.names()
        if name in names:
            return name, registry.load(name), args[1:]
        if ctx.resilient_parsing:
            return None, None, args[1:]
        from difflib import get_close_matches

        close = " or ".join(get_close_matches(name, names, 2))
        hint = f"did you mean {close}?" if close else "`reach --help` lists them"
        raise click.ClickException(f"there is no command {name!r}; {hint}")

    def format_options(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        width = max(map(len, registry.names()))
        for question, names in registry.by_question().items():
            formatter.write(f"\n{question}\n")
            with formatter.indentation():
                formatter.write_dl([(name.ljust(width), registry.summary(name)) for name in names])
        with formatter.section("Formats"):
            read, written = ", ".join(INPUT_FORMATS), ", ".join(GRAPH_FORMATS)
            formatter.write_dl([("Read", read), ("Written", written)])
        super().format_options(ctx, formatter)

    def format_epilog(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        formatter.write(_EPILOG)


def _show_version(context: click.Context, _: click.Parameter, wanted: bool) -> None:
    if wanted and not context.resilient_parsing:
        threads = Run().threads
        openmp = f"OpenMP on, {threads} thread{'s' * (threads > 1)}" if OPENMP else "OpenMP off"
        click.echo(f"reach {__version__} ({openmp})")
        context.exit()


@click.group(
    "reach",
    cls=_LazyGroup,
    options_metavar="",
    subcommand_metavar="COMMAND [GRAPH] [OPTIONS]",
    context_settings={"max_content_width": 100},
)
@click.option(
    "--version",
    is_flag=True,
    is_eager=True,
    expose_value=False,
    callback=_show_version,
    help="Show the version, and whether OpenMP is on.",
)
def reach() -> None:
    """Reachability in large, deep directed graphs.

    Examples:
      reach set deps.csv -s curl              # everything that curl reaches
      reach scc deps.csv --groups --min-size 2   # the groups that form cycles
      reach shortcut history.tsv -o extra.tsv   # a few arcs that make it shallow
      git rev-list --parents HEAD | reach sort --format adjacency

    GRAPH is a file in one of the formats below, plain or compressed. If it is left out, or is -,
    the graph comes from standard input. `reach COMMAND --help` says more.
    """


def run(arguments: list[str]) -> int:
    """Run a command line, and return its exit status."""
    errors.in_shell = True
    try:
        return _invoke(arguments)
    except BrokenPipeError:
        signals.die_of_broken_pipe()
    except KeyboardInterrupt:
        signals.die_of_ctrl_c()
    except SystemExit as leaving:
        return leaving.code if isinstance(leaving.code, int) else ERROR
    except click.exceptions.NoArgsIsHelpError as error:
        error.show()
    except Exception as error:
        if os.environ.get("REACH_TRACEBACK"):
            sys.excepthook(type(error), error, error.__traceback__)
        say(_explain(error))
    finally:
        errors.in_shell = False
    return ERROR


def _invoke(arguments: list[str]) -> int:
    if "_REACH_COMPLETE" in os.environ:
        reach.main(arguments, "reach")
    try:
        with reach.make_context("reach", arguments) as context:
            return 0 if reach.invoke(context) else NO
    except click.exceptions.Exit as leaving:
        if sys.stdout is None:
            raise OutputError("standard output is closed; leave it open") from None
        return leaving.exit_code


def _explain_usage(error: click.UsageError) -> str:
    """Click's message, in the form of all the others."""
    command = f"reach {error.ctx.info_name}" if error.ctx and error.ctx.parent else None
    problem, hint = error.format_message().rstrip("."), f"see `{command or 'reach COMMAND'} --help`"
    if isinstance(error, click.NoSuchOption):
        problem = f"there is no option {error.option_name}"
        if error.possibilities:
            hint = f"did you mean {' or '.join(error.possibilities)}?"
        elif command is None:
            hint = "options go after the command"
    return problem[:1].lower() + problem[1:] + ("" if ";" in problem else f"; {hint}")


def _explain(error: Exception) -> str:
    if isinstance(error, click.UsageError):
        return _explain_usage(error)
    if isinstance(error, ReachError | click.ClickException):
        return str(error)
    if isinstance(error, MemoryError) or "failed to map segment" in str(error):
        return "out of memory; free some, raise the limit or work on a smaller graph"
    if isinstance(error, OSError) and error.strerror:
        file = f"{error.filename}: " if error.filename else ""
        return f"{file}{error.strerror.lower()}; check the input and the output"
    return (
        f"internal error: {type(error).__name__}: {error}; "
        "please report it, with what REACH_TRACEBACK=1 prints"
    )
