"""The tree of an expression, which the parser builds and the evaluator walks."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

# An error quotes this many characters on either side of its place.
CONTEXT = 24


class Expression:
    """One node. `kind` is an operator, a function's name, or "label" or "test".

    `value` is the text of a label, glob or file, a compiled regular expression, a `Condition`, or
    the hops of a search. A search's second operand is what it avoids.
    """

    def __init__(
        self, kind: str, *operands: Expression, value: Any = None, text: str = "", index: int = 0
    ) -> None:
        self.kind, self.operands, self.value = kind, operands, value
        self.text, self.index = text, index  # where it was parsed from, if it was

    def values(self, kind: str) -> Iterator[Any]:
        """Yield the value of each node of this kind in the expression."""
        if self.kind == kind:
            yield self.value
        for operand in self.operands:
            yield from operand.values(kind)

    def attributes(self) -> list[str]:
        """The attributes of vertices that it tests."""
        return [condition.column for condition in self.values("test")]

    def located(self, problem: str) -> str:
        """A message about this node."""
        return located(self.text, self.index, problem) if self.text else problem


def located(text: str, index: int, problem: str) -> str:
    """A message on one line, which marks its place in the expression.

    >>> located("a and and b", 6, "a set is missing")
    'at character 7 of `a and >>>and b`: a set is missing'
    """
    before, after = text[max(index - CONTEXT, 0) : index], text[index : index + CONTEXT]
    excerpt = (
        f"{'...' * (index > CONTEXT)}{before}>>>{after}{'...' * (index + CONTEXT < len(text))}"
    )
    printable = "".join(letter if letter.isprintable() else " " for letter in excerpt)
    return f"at character {index + 1} of `{printable}`: {problem}"
