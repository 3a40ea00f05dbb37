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

# Most of a lock file says where to download, and with which checksum. Such entries are dropped
# before parsing, which takes several times as long otherwise. Only whole lines match.
_FILE = r'\{ url = "[^"]*+"[^\n]*\}'
_DOWNLOADS = rf'\n(?:wheels = \[(?:\n    {_FILE},)++\n\]|sdist = {_FILE}|checksum = "[^"]*+")(?=\n)'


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
        f"{package[:200]!r} needs {dependency[:200]!r}, which this file lacks or lists twice; "
        f"get a complete copy, or run `{command}`"
    )


def _parsed(text: str, name: str) -> Item:
    import tomli  # the compiled form of tomllib, and three times as fast

    short = re.sub(_DOWNLOADS, "", text)
    memory.require(GROWTH * len(short), f"the values in {name}")
    try:
        return tomli.loads(short)
    except tomli.TOMLDecodeError:
        # This fails too, but it keeps the dropped lines as empty ones, so it names the file's line.
        return tomli.loads(re.sub(_DOWNLOADS, lambda found: "\n" * found[0].count("\n"), text))


class TomlLock:
    """A lock file with a `[[package]]` for each package. Use it within `reading.located()`."""

    def __init__(self, reading: Reading) -> None:
        self.document, self.text = reading.document, reading.text()
        try:
            self.top = _parsed(self.text, reading.source.name)
        except (ValueError, RecursionError) as error:
            reason, line = getattr(error, "msg", str(error)), getattr(error, "lineno", None)
            problem = f"this is not valid TOML ({reason:.80}); get a sound copy"
            raise InputError(problem, reading.source.name, line) from None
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
