"""Everything that the package raises. A message reads `what is wrong; what to do`."""

import re
from collections.abc import Sequence
from typing import Any

# The command line sets this, so that messages name its flags rather than Python's keywords.
in_shell = False


def spelled(name: str, value: object = None) -> str:
    """An option as the user would type it, for a message: a keyword in Python, a flag in the shell.

    >>> spelled("max_hops"), spelled("null", "NA"), spelled("header", False)
    ('max_hops', "null='NA'", 'header=False')

    In the shell those are `--max-hops`, `--null NA` and `--no-header`.
    """
    if not in_shell:
        name = "format" if name == "to" else name  # `write` has no input format to tell it from
        return name if value is None else f"{name}={value!r}"
    flag = ("--no-" if value is False else "--") + name.replace("_", "-")
    if value is None or isinstance(value, bool):
        return flag
    from shlex import quote

    return f"{flag} {quote(str(value))}"


class ReachError(Exception):
    """The base of all errors."""


class ArgumentError(ReachError, ValueError):
    """An argument or option has a value that cannot be used."""


class UnknownVertexError(ReachError, LookupError):
    """A label or id names no vertex of the graph."""

    # For a label in a list: the file and line that hold it, and the label.
    listed: tuple[str, bytes] | None = None


class LimitError(ReachError):
    """The job is past a limit, or needs more memory than the process may use."""


class OutputError(ReachError):
    """A result cannot be written."""


class InputError(ReachError):
    """A file cannot be read. `file` and `line` say where, when that is known."""

    code: str | None = None  # the kind of fault, where other code must tell it from the rest

    def __init__(self, problem: str, file: str | None = None, line: int | None = None) -> None:
        super().__init__(problem, file, line)
        self.problem, self.file, self.line = problem, file, line

    def moved(self, lines: int) -> "InputError":
        """This error, now this many lines further down."""
        if self.line is not None:
            self.line += lines
            self.args = self.problem, self.file, self.line
        return self

    def __str__(self) -> str:
        location = ":".join(str(part) for part in (self.file, self.line) if part is not None)
        return f"{location}: {self.problem}" if location else self.problem


class NotStronglyConnectedError(ReachError):
    """The job needs a strongly connected graph, but no path leads from id `tail` to id `head`."""

    def __init__(self, problem: str, tail: int, head: int) -> None:
        super().__init__(problem, tail, head)
        self.problem, self.tail, self.head = problem, tail, head

    def __str__(self) -> str:
        return self.problem


class CycleError(ReachError):
    """The job needs no cycle on its way. `cycle` has the ids of one, the first repeated last."""

    def __init__(self, problem: str, cycle: Any) -> None:
        super().__init__(problem, cycle)
        self.problem, self.cycle = problem, cycle

    def __str__(self) -> str:
        return self.problem


class OverBudgetError(ReachError):
    """The bound on the hops takes more shortcuts than the budget. `needed` says how many, unless
    it is so many more that they were not counted."""

    def __init__(self, problem: str, needed: int | None) -> None:
        super().__init__(problem, needed)
        self.problem, self.needed = problem, needed

    def __str__(self) -> str:
        return self.problem


class SingularMatrixError(ReachError):
    """No order fills the diagonal of a matrix with `size` rows: at most `rank` entries fit."""

    def __init__(self, rank: int, size: int) -> None:
        super().__init__(rank, size)
        self.rank, self.size = rank, size

    def __str__(self) -> str:
        return (
            f"the matrix is singular: its structural rank is {self.rank}, of {self.size} rows; "
            "look for empty rows or columns, and for rows that share too few columns"
        )


def without_passwords(text: str) -> str:
    """The text with *** for the password of each URL in it, even one that is badly escaped.

    >>> without_passwords("postgresql://ann:p@s/s@db/app?password=a b&port=1")
    'postgresql://ann:***@db/app?password=***&port=1'
    >>> without_passwords("postgresql://db:5432/app has no vertex a@1")
    'postgresql://db:5432/app has no vertex a@1'
    """
    if "://" not in text:
        return text
    text = re.sub(r"(://[^:/@\s]*:)(?!\d+/|\*\*\*@).*@", r"\1***@", text)
    return re.sub(r"([?&]\w*password=)(?!\*\*\*)[^&]*", r"\1***", text)


def shown(text: bytes, most: int = 60) -> str:
    r"""A label or a piece of a file, for a message.

    >>> print(shown(b"caf\xe9\tb"), shown(b"abcdef", 3))
    'caf\xe9\tb' 'abc'...
    """
    letters = text[: 4 * most + 4].decode("utf-8", "surrogateescape")
    return repr(letters[:most]).replace("\\udc", "\\x") + "..." * (len(letters) > most)


def no_such_vertex(label: bytes, close: Sequence[str] = (), naming: str | None = None) -> str:
    """The message for a label that no vertex has, given some that are close to it, and an
    attribute that may hold it."""
    hint = f"did you mean {' or '.join(map(repr, close))}?" if close else "check the spelling"
    if naming:
        option = spelled("labels", naming)
        hint += f" (vertices go by their ids; pass {option} to go by their {naming}s)"
    return f"no vertex is called {shown(label)}; {hint}"
