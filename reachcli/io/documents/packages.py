"""What the readers of lock files share: the labels of packages, and the packages of a TOML file."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import islice
from typing import NamedTuple

from ...support import memory
from ...support.errors import InputError
from . import fields
from .fields import GROWTH, Item
from .reading import Reading
from .store import Document

# Most of a lock file says where to download, and with which checksum. Such lines are emptied before
# parsing, which takes several times as long otherwise. Only whole, sound lines match.
_STRING = r'"[^"\\\n]*+"'
_FILE = rf"\{{ (?:[\w-]++ = (?:{_STRING}|\d++)(?:, | (?=\}})))++\}}"
_DOWNLOADS = rf"\n(?:checksum = {_STRING}|sdist = {_FILE}|    (?=\{{ url = ){_FILE},)(?=\n)"


class Package(NamedTuple):
    name: str
    version: str
    source: str = ""

    @property
    def label(self) -> str:
        return f"{self.name}@{self.version}" if self.version else self.name


def add_packages(document: Document, packages: Sequence[Package]) -> list[str]:
    """Returns their labels. One version from several sources is several packages."""
    labels = [package.label for package in packages]
    uses = Counter(labels)
    for index, (name, version, source) in enumerate(packages):
        if source and uses[labels[index]] > 1:
            labels[index] += f" ({source})"
        document.add_vertex(labels[index], {"name": name, "version": version or None})
    return labels


def missing(package: str, dependency: str, command: str) -> InputError:
    return InputError(
        f"{package[:200]} needs {dependency[:200]}, which this file lacks or lists twice; "
        f"get a complete copy, or run `{command}`"
    )


class TomlLock:
    """A lock file with a `[[package]]` for each package. Use it within `reading.located()`."""

    def __init__(self, reading: Reading) -> None:
        import tomli  # the parser of tomllib, compiled; npm's files do not need it

        self.document, self.text = reading.document, reading.text()
        text = re.sub(_DOWNLOADS, "\n", self.text)
        memory.require(GROWTH * len(text), f"the values in {reading.source.name}")
        try:
            self.top: Item = tomli.loads(text)
        except tomli.TOMLDecodeError as error:
            problem = f"this is not valid TOML ({error.msg.lower()}); get a sound copy"
            raise InputError(problem, reading.source.name, error.lineno) from None
        except (ValueError, RecursionError):
            raise fields.damaged("a value has too many digits or brackets") from None
        reading.line_of = self._line_of_package

    def packages(self) -> Iterator[Item]:
        """An error that is raised meanwhile gets the package's line."""
        for index, package in enumerate(fields.tables(self.top, "package")):
            self.document.position = index
            yield package
        if self.document.position < 0:
            raise fields.damaged("this lock file has no [[package]]")
        self.document.position = -1

    def _line_of_package(self, index: int) -> int:
        found = next(islice(re.finditer(r"\[\[package\]\]", self.text), index, None), None)
        return 1 + self.text.count("\n", 0, found.start() if found else 0)
