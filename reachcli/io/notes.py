"""What a reader or a writer has to tell the user, short of an error."""

from typing import NamedTuple

from ..support.errors import InputError


class Note(NamedTuple):
    """Code that tells notes apart goes by `code`. The text is for people, and may change."""

    code: str
    line: int | None
    text: str

    def about(self, file: str) -> str:
        """
        >>> Note("header", 1, "took this line for a header").about("deps.csv")
        'deps.csv:1: took this line for a header'
        """
        return str(self.as_error(file))

    def as_error(self, file: str) -> InputError:
        error = InputError(self.text, file, self.line)
        error.code = self.code
        return error


def counted(count: int, thing: str, things: str = "") -> str:
    return f"{count:,} {thing if count == 1 else things or thing + 's'}"


def moved(note: str, file: str, lines: int) -> str:
    """A finished note, this many lines further down.

    >>> moved("deps.csv:1: took this line for a header", "deps.csv", 2)[:12]
    'deps.csv:3: '
    """
    line, _, text = note.removeprefix(f"{file}:").partition(":")
    return f"{file}:{int(line) + lines}:{text}" if line.isdecimal() else note
