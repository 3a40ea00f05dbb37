"""How a function becomes a command: its parameters become flags, and the common ones are added."""

from __future__ import annotations

import inspect
from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from functools import partial
from itertools import islice
from typing import Any, TypeVar

import click

from ..io.options import Options
from ..io.registry import GRAPH_FORMATS, INPUT_FORMATS, PICTURE_FORMATS, TABLE_FORMATS
from ..support.errors import ArgumentError, spelled
from ..support.records import Option, Record
from .files import Files
from .help import HELP, ExamplesFirst, Flag
from .job import Job, Runner
from .options import Choosing, Distributing, Running, Writing
from .output import Writes

Some = TypeVar("Some", bound=Record)


def command(**settings: Any) -> Callable[[Runner], Command]:
    """Make a command of the `run` of a module in commands/. The settings are those of `Command`."""
    return lambda run: Command(run, **settings)


class Command(ExamplesFirst):
    """The module gives the command its name, and the module's docstring is its help.

    `run` takes a `Job` first. Each further parameter is an option, with `flag(...)` or the like as
    its default, or a whole record of options, such as `sources: Sources`. It returns False for an
    answer of no.
    """

    def __init__(
        self,
        run: Runner,
        *,
        writes: Writes | None,
        usage: str = "[GRAPH]",  # other words here make arguments of the parameters so named
        graph_with: str = "",  # a flag that makes the result a graph; --count makes it a table
        keeps: bool = False,  # the result can be arcs of the input, so --keep applies
        excludes: Sequence[Sequence[str]] = (),  # at most one option of each list may be given
        needs: Mapping[str, str] | None = None,  # an option that is useless without another
        shows: bool = True,  # the result has rows of vertices or arcs, so --show and --add apply
        spark: bool = False,  # cli/spark/commands.py has a function for it
    ) -> None:
        self._run, self._writes, self._graph_with = run, writes, graph_with
        self._excludes = [("quiet", "verbose"), ("keep", "count"), ("add", "count"), *excludes]
        self._needs = needs or {}
        self._records: dict[str, type[Record]] = {}
        self._own: list[str] = []
        self._options: dict[str, Option] = {}
        headings: dict[str, str] = {}

        def add(options: Mapping[str, Option], heading: str) -> None:
            for name, each in options.items():
                self._options.setdefault(name, each)  # a command may redefine a common option
                headings.setdefault(name, each.heading or heading)

        for name, parameter in list(inspect.signature(run, eval_str=True).parameters.items())[1:]:
            if isinstance(parameter.default, Option):
                self._own.append(name)
                add({name: parameter.default}, "Options")
            else:
                record = self._records[name] = parameter.annotation
                add(record.options, record.heading)
        reading = Options.options | {"format": _input_formats()}
        add({k: v for k, v in reading.items() if keeps or k != "keep"}, Options.heading)
        hidden = () if shows and writes else ("show", "add")
        add({k: v for k, v in Choosing.options.items() if k not in hidden}, Choosing.heading)
        if writes:
            walks = writes == "walks"
            for_graphs = bool(graph_with) or writes in ("arcs", "graph")
            writing = Writing.options | {"to": _output_formats(for_graphs, walks)}
            drawn = for_graphs or walks
            add({k: v for k, v in writing.items() if drawn or not v.heading}, Writing.heading)
        add(Running.options | (Distributing.options if spark else {}), Running.heading)
        if "GRAPH" in usage:
            self._options["graph_file"] = Option("FILE", "", file="read", replaceable=True)

        # The name `graph` is taken by the option that chooses among the graphs of a file.
        words = usage.split()
        self._arguments = {w.strip("[]").lower().replace("graph", "graph_file"): w for w in words}
        parameters = [_argument(k, word, self._options[k]) for k, word in self._arguments.items()]
        parameters += [
            _flag(name, each, headings[name])
            for name, each in self._options.items()
            if name not in self._arguments
        ]
        name, help = run.__module__.rpartition(".")[2], run.__globals__["__doc__"]
        super().__init__(name, params=parameters, help=help)

    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        """Click would keep the last of a repeated option, where a user may expect both to count."""
        if ctx.resilient_parsing:
            return super().parse_args(ctx, args)
        args = _spelled_out(args, self.params)
        given = Counter(self.make_parser(ctx).parse_args(args[:])[2])
        for parameter, times in given.items():
            if times > 1 and not parameter.multiple:
                name = max(parameter.opts, key=len)
                raise ArgumentError(f"{name} is given {times} times; give it once")
        if HELP in given:
            return super().parse_args(ctx, args)
        # The records hold the defaults, so Click need not spend time on the sixty absent options.
        return click.Command(self.name, params=list(given), add_help_option=False).parse_args(
            ctx, args
        )

    def invoke(self, ctx: click.Context) -> bool:
        """Check what can be checked before any input is read, and then run."""
        given = {k: v for k, v in ctx.params.items() if v is not None and v != ()}
        self._check_together(given)
        if "keep" in given:
            given["keep"] = "all" if "all" in given["keep"] else ",".join(given["keep"])

        def record(kind: type[Some], shadowed: Sequence[str] = self._own) -> Some:
            return kind(**{k: given[k] for k in kind.options if k in given and k not in shadowed})

        own = {name: self._options[name].checked(name, given.get(name)) for name in self._own}
        own |= {name: record(kind) for name, kind in self._records.items()}
        writes = self._writes
        if self._graph_with in given:
            writes = "graph"
        elif writes and "count" in given:
            writes = "table"
        keeps = "keep" in self._options and ("keep" not in self._needs or writes == "graph")
        job = Job(
            str(self.name),
            self._files(given),
            writes,
            record(Options),
            record(Choosing),
            record(Writing),
            record(Running),
            record(Distributing),
            keeps=keeps and writes in ("arcs", "graph"),
            method=own.get("method", "auto"),
        )
        job.output.graph_with = "" if "count" in given else self._graph_with
        if job.distributing.engine == "spark":
            from .spark.launch import on_spark

            asked = [k for k in given if ctx.params[k] != self._options[k].default]
            return job.execute(partial(on_spark, asked), own)
        return job.execute(self._run, own)

    def _check_together(self, given: Mapping[str, Any]) -> None:
        for names in self._excludes:
            flags = [spelled(name) for name in names if name in given]
            if len(flags) > 1:
                raise ArgumentError(f"{flags[0]} and {flags[1]} do not go together; leave one out")
        for name, needed in self._needs.items():
            if name in given and needed not in given:
                raise ArgumentError(f"{spelled(name)} cannot be used alone; add {spelled(needed)}")

    def _files(self, given: Mapping[str, Any]) -> Files:
        """Each file that is read or written, with the option or argument that names it."""
        uses: dict[str, list[tuple[str, str]]] = {"read": [], "written": []}
        replaceable = []
        for name, each in self._options.items():
            value = given.get(name, each.default)
            if each.file and value is not None:
                word = self._arguments.get(name, "").strip("[]") or spelled(name)
                uses[each.file] += [(word, path) for path in (value if each.repeats else [value])]
                replaceable += [word] * each.replaceable
        return Files(given.get("graph_file"), uses["read"], uses["written"], replaceable)


def _spelled_out(args: Sequence[str], parameters: Sequence[click.Parameter]) -> list[str]:
    """Replace short flags with long ones, such as -o with --output.

    Click first takes a short flag for a misspelt long one, and spends 3 ms on a suggestion that
    nobody sees.
    """
    flags = {name: each for each in parameters if isinstance(each, Flag) for name in each.opts}
    words, spelled_out = iter(args), []
    for word in words:
        if flag := flags.get(word):
            spelled_out += [flag.opts[-1], *islice(words, not flag.is_flag)]
        else:
            spelled_out += [word, *(words if word == "--" else ())]
    return spelled_out


def _input_formats() -> Option:
    help = f"One of {', '.join(INPUT_FORMATS)}. By default the content decides."
    return Option("FORMAT", help, choices=INPUT_FORMATS)


def _output_formats(for_graphs: bool, walks: bool) -> Option:
    listed = ", ".join(GRAPH_FORMATS if for_graphs else TABLE_FORMATS + PICTURE_FORMATS * walks)
    return Option("FORMAT", f"One of {listed}. Default: tsv.", choices=GRAPH_FORMATS)


def _argument(name: str, word: str, option: Option) -> click.Parameter:
    optional: dict[str, Any] = {"default": "-"} if word.startswith("[") else {}
    return click.Argument([name], metavar=word, **_value(option), **optional)


def _flag(name: str, option: Option, heading: str) -> Flag:
    long = "--" + name.replace("_", "-")
    settings: dict[str, Any] = {"is_flag": True, "default": None}
    if option.metavar is not None:
        settings = {"metavar": option.metavar or None, **_value(option)}
    elif option.default is None:  # it has three states
        long += f"/--no-{long[2:]}"
    names = [option.short, long] if option.short else [long]
    return Flag(names, heading, help=option.help, multiple=option.repeats, **settings)


def _value(option: Option) -> dict[str, Any]:
    """How Click converts the option's value, and how the shell completes it."""

    def files(ctx: click.Context, parameter: click.Parameter, incomplete: str) -> Any:
        return click.Path().shell_complete(ctx, parameter, incomplete)

    return {"type": _type(option), "shell_complete": files if option.file else None}


def _type(option: Option) -> Any:
    def number(text: str) -> object:
        with suppress(ValueError):
            return option.number and option.number(text)
        return text  # the option's own check says what is wrong with it

    if option.choices:
        return click.Choice(option.choices)
    return number if option.number else click.STRING
