"""Read the rules of `reach check`. Anything unknown is an error, since it might hide a typo."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import tomli

from ..io.files.source import Readable, opened
from ..support.errors import ArgumentError, InputError
from .expression import Expression
from .parser import parse

# The keys of each kind of rule.
_KINDS = {"forbidden": ("from", "to")} | {
    key: (key,) for key in ("layers", "independent", "acyclic")
}
_KEYS = "name", *(key for keys in _KINDS.values() for key in keys), "ignore"


@dataclass(frozen=True)
class Rule:
    """One rule of `reach check`.

    `sets` holds its `from` and `to`, or else the expressions under the key that names its kind.
    """

    name: str
    kind: str
    sets: Sequence[Expression]
    ignored: Sequence[tuple[Expression, Expression]]
    file: str | None

    def expressions(self) -> Iterator[Expression]:
        yield from self.sets
        for pair in self.ignored:
            yield from pair

    def about(self, problem: object) -> str:
        return f"{self.file + ': ' if self.file else ''}rule {self.name!r}: {problem}"


def read_rules(source: Readable) -> list[Rule]:
    with opened(source) as content:
        content.decode(None)
        try:
            document = tomli.loads(bytes(content.whole()).decode("utf-8-sig"))
        except (ValueError, RecursionError) as error:
            hint = "write rules in TOML, as `reach check --help` shows"
            raise InputError(f"{error}; {hint}", content.name) from None
    if list(document) != ["rule"] or not isinstance(document["rule"], list):
        found = f"it has {', '.join(map(repr, document))}" if document else "it is empty"
        raise InputError(f"{found}; start each rule with a line [[rule]]", content.name)
    return rules_of(document["rule"], content.name)


def rules_of(tables: Sequence[Mapping[str, Any]], file: str | None = None) -> list[Rule]:
    rules: dict[str, Rule] = {}
    for number, table in enumerate(tables, 1):
        try:
            rule = _rule(table, file)
            if rule.name in rules:
                raise ArgumentError("an earlier rule has this name; give each its own")
        except ArgumentError as error:
            name = table.get("name", number) if isinstance(table, Mapping) else number
            raise InputError(f"rule {name!r}: {error}", file) from None
        rules[rule.name] = rule
    if not rules:
        raise InputError("there is no rule; give at least one", file)
    return list(rules.values())


def _rule(table: Mapping[str, Any], file: str | None) -> Rule:
    if not isinstance(table, Mapping):
        raise ArgumentError("this is no table; start each rule with a line [[rule]]")
    if unknown := [key for key in table if key not in _KEYS]:
        raise ArgumentError(f"there is no key {unknown[0]!r}; choose from {', '.join(_KEYS)}")
    name, given = table.get("name"), set(table) - {"name", "ignore"}
    if not isinstance(name, str) or not name.strip() or not name.isprintable():
        raise ArgumentError('it needs a name on one line; add name = "..."')
    kind = next((kind for kind, keys in _KINDS.items() if given == set(keys)), None)
    if kind is None:
        raise ArgumentError("a rule has one kind; give from and to, layers, independent or acyclic")
    sets = [table[key] for key in _KINDS[kind]]
    if kind in ("layers", "independent"):
        [sets] = sets
        if not isinstance(sets, list | tuple) or len(sets) < 2:
            raise ArgumentError(f'{kind} takes two sets or more; write it as in ["web*", "db*"]')
    pairs = table.get("ignore", [])
    if not isinstance(pairs, list | tuple) or not all(map(_is_pair, pairs)):
        raise ArgumentError('ignore takes a list of pairs; write it as in [["tail", "head"]]')
    ignored = [(_set(tail), _set(head)) for tail, head in pairs]
    return Rule(name, kind, [_set(each) for each in sets], ignored, file)


def _is_pair(value: object) -> bool:
    return isinstance(value, list | tuple) and len(value) == 2


def _set(value: Any) -> Expression:
    """An expression, an integer label, or a list of them, which stands for their union."""
    parts = value if isinstance(value, list | tuple) and value else [value]
    if not all(type(part) in (str, int) for part in parts):
        raise ArgumentError(f'{value!r:.60} is no set; write an expression, such as "app.*"')
    parsed = [parse(str(part)) for part in parts]
    return parsed[0] if len(parsed) == 1 else Expression("or", *parsed)
