"""Frozen records of options. Each field is declared once, with its check and its line of help.

The library builds a record from keywords, and the command line derives its flags from the same
fields. These are not dataclasses, because each of those would add a millisecond to every start.
"""

from collections.abc import Callable, Sequence
from typing import Any, ClassVar, Literal, Self

from .arguments import one_of, whole_number


class Option:
    """One keyword, and the flag of the same name. The functions below make the usual kinds."""

    def __init__(
        self,
        metavar: str | None,  # what the help calls the value; None if the flag takes no value
        help: str,
        *,
        default: Any = None,
        check: Callable[[Any], Any] | None = None,  # raises, or returns the form to keep
        number: type[int | float] | None = None,
        least: int | None = None,
        choices: Sequence[str] = (),
        repeats: bool = False,  # it may be given several times, and its value is a tuple
        file: Literal["read", "written"] | None = None,
        replaceable: bool = False,  # the result is a new version of this file, so -o may name it
        short: str = "",  # a second flag, such as -s
        heading: str = "",  # in the help, if it is not the record's
    ) -> None:
        self.metavar, self.help, self.short, self.heading = metavar, help, short, heading
        self.default = () if repeats and default is None else default
        self.check, self.number, self.least, self.choices = check, number, least, choices
        self.repeats, self.file, self.replaceable = repeats, file, replaceable

    def checked(self, name: str, value: Any) -> Any:
        if value is None:
            return self.default
        if self.number is int:
            value = whole_number(name, value, self.least)
        if self.choices:
            value = one_of(name, value, self.choices)
        return self.check(value) if self.check else value


def option(metavar: str | None, help: str = "", **settings: Any) -> Any:
    """An option whose value is text. The `settings` are those of `Option`."""
    return Option(metavar, help, **settings)


def flag(help: str, **settings: Any) -> Any:
    return Option(None, help, default=False, check=bool, **settings)


def whole(metavar: str, help: str, least: int | None = 0, **settings: Any) -> Any:
    return Option(metavar, help, number=int, least=least, **settings)


def input_file(help: str = "", **settings: Any) -> Any:
    """A file to read, or "-". A command checks all of its files before it reads any."""
    return Option("FILE", help, file="read", **settings)


class Record:
    """A subclass declares its fields as `name: type = option(...)`. A field with a plain default
    has no flag. A record is true if any of its options is given."""

    heading: ClassVar[str] = "Options"
    options: ClassVar[dict[str, Option]] = {}

    def __init_subclass__(cls) -> None:
        cls.options = {name: each for name, each in vars(cls).items() if isinstance(each, Option)}
        for name, each in cls.options.items():
            setattr(cls, name, each.default)

    def __init__(self, **keywords: Any) -> None:
        for name, value in keywords.items():
            if name not in type(self).__annotations__:
                raise TypeError(f"got an unexpected keyword argument {name!r}")
            field = self.options.get(name)
            vars(self)[name] = field.checked(name, value) if field else value

    def __setattr__(self, name: str, value: Any) -> None:
        raise AttributeError(f"a {type(self).__name__} is frozen; make a changed copy with but()")

    def __bool__(self) -> bool:
        return bool(self.given())

    def but(self, **changes: Any) -> Self:
        """A copy with other values, which must be in their checked form already."""
        other = object.__new__(type(self))
        vars(other).update(vars(self), **changes)
        return other

    def given(self) -> dict[str, Any]:
        """The options that differ from their defaults, as keywords."""
        values = {name: getattr(self, name) for name in self.options}
        return {k: v for k, v in values.items() if v != self.options[k].default}
