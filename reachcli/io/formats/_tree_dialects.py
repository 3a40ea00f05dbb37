"""What the lines of a drawn tree mean, for each tool that draws one."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Mapping, Sequence
from typing import ClassVar, NamedTuple

from ...support.errors import InputError
from ..unsupported import EXPORT

# These draw one package in several ways, or different files alike, so their trees would mislead.
_OTHERS = (
    (r" \[required: ", "pipdeptree", "pipe in `pipdeptree --graph-output dot`"),
    (r"^\d+ director(y|ies)(, \d+ files?)?$", "folders, in which names repeat", EXPORT),
    (r"^Legend: production dependency", "pnpm", EXPORT),
    (r"^[├└+`|]\S+(?: \(?|@)(?:[~^]|[<>]=?) ?\d", "ranges in the place of versions", EXPORT),
)
MAVEN_LOG = "Scanning for projects"
_PROJECT = re.compile(r"Root project\b|Project '?(:[^\s']*)")


class Entry(NamedTuple):
    key: tuple[str, str]  # its text without marks, and its source; these tell packages apart
    name: str = ""
    version: str = ""
    type: str = ""
    label: str = ""  # if this line gives the vertex more than its key
    is_loose: bool = False  # it is drawn under a package that does not need it


class Dialect:
    """How a tool prints its tree. This base class reads the tree of no known tool.

    The lines of such a tree may have bullets, colons and marks of repeats.
    """

    name, branch, root = "no known tool", "", ""
    sections: ClassVar[Mapping[str, str]] = {}  # the type of the branches under each heading

    def __init__(self, texts: Sequence[str] = ()) -> None:
        """`texts` holds all the lines, for a dialect that must see them before it reads any."""

    def is_root(self, text: str, has_branches: bool) -> bool:
        """Tell whether a line starts a tree.

        This is asked, in order, of each line that is no branch.
        """
        return has_branches or bool(re.fullmatch(self.root, text))

    def entry(self, text: str, is_root: bool) -> Entry | None:
        return Entry((re.sub(r"^[-*•] +|:$| \(\*\)$", "", text), ""))

    def labels(self, entries: list[Entry]) -> dict[tuple[str, str], str]:
        """Choose each entry's label.

        It names the package's source only if it would otherwise clash.
        """
        given = {entry.key: entry.label for entry in reversed(entries) if entry.label}
        keys = dict.fromkeys(entry.key for entry in entries)
        uses = Counter(text for text, _ in keys)
        return {
            key: given.get(key) or (key[0] if uses[key[0]] == 1 else "".join(key)) for key in keys
        }


class _Cargo(Dialect):
    """uv draws alike."""

    name, branch = "cargo", r'\S+ (?:v\d\S*|feature ".*")(?: \(.*)?'
    root = branch
    sections: ClassVar = {"[build-dependencies]": "build", "[dev-dependencies]": "dev"}

    def entry(self, text: str, is_root: bool) -> Entry | None:
        kind = "dev" if " (group: " in text else "optional" if " (extra: " in text else "normal"
        text = re.sub(r" \((?:\*|proc-macro|(?:group|extra|latest): [^()]*+)\)", "", text)
        text = re.sub(r"^([\w.-]+)\[[^][]*\]", r"\1", text)  # the extras that uv lists
        text, bracket, source = text.partition(" (")
        name, blank, version = text.partition(" ")
        number = version[1:] if version.startswith("v") else ""
        return Entry((name + blank + version, bracket + source), name, number, kind)


class _Maven(Dialect):
    """An artifact is drawn with the scope that each use gives it, and goes by its first."""

    name, branch = "maven", r"\(?[^\s:]+(?::[^\s:]+){3,5}(?: .*)?"
    root = r"[^\s:]+(?::[^\s:]+){3,4}"

    def entry(self, text: str, is_root: bool) -> Entry | None:
        parts = text.lstrip("(").partition(" ")[0].split(":")
        if len(parts) < 4:
            return super().entry(text, is_root)
        scope = parts.pop() if len(parts) > 4 and not is_root else ""
        if winner := re.search(r"omitted for conflict with ([^\s;)]+)", text):
            parts[-1] = winner[1]
        id = ":".join(parts)
        label = "" if text.startswith("(") else f"{id}:{scope}" if scope else id
        return Entry((id, ""), ":".join(parts[:2]), parts[-1], scope, label)


class _Gradle(Dialect):
    """The roots are configurations. `a:b:1 -> 2` asked for one version and got another.

    In a report on several projects they go by their project too, as in `:app:runtimeClasspath`.
    """

    name, branch = "gradle", r"project :?\S*(?: .*)?|[^\s:]+:[^\s:]+(?:[: ].*)?"

    def __init__(self, texts: Sequence[str] = ()) -> None:
        self.has_projects, self.prefix = sum(map(bool, map(_PROJECT.match, texts))) > 1, ""

    def is_root(self, text: str, has_branches: bool) -> bool:
        if self.has_projects and (project := _PROJECT.match(text)):
            self.prefix = (project[1] or "").rstrip(":") + ":"
        return has_branches

    def entry(self, text: str, is_root: bool) -> Entry | None:
        text = self.prefix + text if is_root else text
        kind = "constraint" if text.endswith(" (c)") else "dependency"
        text = re.sub(r"(?: \([*cn]\)| FAILED)+$", "", text.partition(" - ")[0])
        asked, arrow, got = text.rpartition(" -> ")
        if arrow and ":" not in got:
            got = ":".join([*asked.split(":")[:2], got])
        name, _, version = got.rpartition(":") if got.count(":") == 2 else ("", "", "")
        if is_root or got.startswith("project ") or not name:
            name, version = got, ""
        return Entry((got, ""), name, version, kind)


class _Npm(Dialect):
    name, branch = "npm", r"UNMET .*|\(empty\)|@?[^\s@]+@(?:\d|npm:| |$).*"

    def entry(self, text: str, is_root: bool) -> Entry | None:
        if text.startswith(("UNMET OPTIONAL ", "(empty)")):
            return None
        if text.startswith("UNMET "):
            raise InputError("this package is not installed; run `npm install` first")
        word, *marks = text.split(" ")
        word = word.rpartition("@npm:")[2].removesuffix("@")  # an alias goes by its package
        name, _, version = word.rpartition("@") if "@" in word[1:] else (word, "", "")
        return Entry((word, ""), name, version, is_loose="extraneous" in marks)


PLAIN = Dialect()


def dialect_of(lines: list[tuple[str, str]]) -> Dialect:
    """Tell from the marks and texts of the lines which tool printed a tree.

    Nearly all branches must look like that tool's.
    """
    branches = [(mark, text) for mark, text in lines if mark]
    whole = "\n".join(mark[:1] + text for mark, text in lines)
    for pattern, other, hint in _OTHERS:
        if re.search(pattern, whole, re.MULTILINE):
            raise InputError(f"this is a tree of {other}, which reach does not read; {hint}")
    if re.search(r"^BUILD FAIL(URE|ED)\b", whole, re.MULTILINE):
        raise InputError("the build failed, so its tree is not whole; mend that first")
    if whole.startswith(MAVEN_LOG):
        return _Maven()
    widths = {_Maven: 3, _Gradle: 5, _Cargo: 4, _Npm: 4}  # of their marks
    for kind, width in widths.items():
        fits = sum(
            len(mark) == width and bool(re.fullmatch(kind.branch, text)) for mark, text in branches
        )
        if fits > len(branches) // 2:
            return kind([text for _, text in lines])
    return PLAIN
