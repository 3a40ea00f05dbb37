"""Parse an expression by recursive descent. docs/reference/select.md has the grammar."""

from __future__ import annotations

import re
from collections.abc import Callable
from typing import Any

from ..io.options import conditions_of
from ..support.errors import ArgumentError
from .expression import Expression, located
from .patterns import compiled

# Brackets, functions and `not` may nest this deep, which keeps the recursion far from its limit.
MOST_DEPTH = 100

KEYWORDS = "and", "or", "not"
# How each function is called. The parser takes the kinds of its arguments from here.
USAGE = {
    "all": "all()",
    "between": "between(A, B)",
    "cyclic": "cyclic()",
    "file": 'file("changed.txt")',
    "from": "from(A, hops=K, avoid=B)",
    "glob": 'glob("new y*")',
    "leaves": "leaves(A)",
    "regex": 'regex("^lib")',
    "roots": "roots(A)",
    "to": "to(A, hops=K, avoid=B)",
}
# What other languages call them.
_SYNONYMS = {"deps": "from", "descendants": "from", "rdeps": "to", "ancestors": "to"}
_OPERATORS = {"&": "and", "&&": "and", "|": "or", "||": "or", "+": "or", "-": "and not"}

_WORD = r"""[^\s()\[\],="'][^\s()\[\],=]*+"""
_TOKEN = re.compile(
    rf"""\s*+(?:
      (?P<word>{_WORD})
    | (?P<quoted>"(?:[^"\\]|\\.)*+"|'(?:[^'\\]|\\.)*+')
    | (?P<test>\[(?:"[^"]*+"|[^\]])*+\])
    | (?P<mark>.)
    | (?P<end>\Z))""",
    re.VERBOSE | re.DOTALL,
)


def parse(text: str) -> Expression:
    """Raises ArgumentError, with the place of the fault.

    >>> tree = parse("from(a) and not b*")
    >>> tree.kind, [operand.kind for operand in tree.operands]
    ('and', ['from', 'not'])
    """
    if not isinstance(text, str):
        raise ArgumentError(f"the expression is {text!r:.60}; pass a string, such as 'from(a)'")
    return _Parser(text).whole()


def quoted(label: int | str) -> str:
    r"""The expression for just this label.

    >>> print(quoted("tls"), quoted("new york"), quoted("a*"), quoted('6" \\'))
    tls "new york" "a*" "6\" \\"
    """
    text = str(label)
    if re.fullmatch(_WORD, text) and text not in KEYWORDS and not set(text) & set("*?"):
        return text
    return '"' + re.sub(r'(["\\])', r"\\\1", text) + '"'


class _Parser:
    """Reads one expression, a token at a time.

    `kind`, `token` and `index` describe the next token. A mark or a keyword is its own kind.
    """

    def __init__(self, text: str) -> None:
        self.text, self.depth = text, 0
        self.kind, self.token, self.index, self.end = "", "", 0, 0
        self._advance()

    def whole(self) -> Expression:
        tree = self._union()
        self._close("end")
        return tree

    def _union(self) -> Expression:
        return self._chain("or", lambda: self._chain("and", self._operand))

    def _chain(self, operator: str, operand: Callable[[], Expression]) -> Expression:
        index, operands = self.index, [operand()]
        while self._takes(operator):
            operands.append(operand())
        return operands[0] if len(operands) == 1 else self._node(operator, index, *operands)

    def _operand(self) -> Expression:
        self.depth += 1
        if self.depth > MOST_DEPTH + 1:
            raise self._fault(f"this nests more than {MOST_DEPTH} deep; flatten it")
        kind, token, index = self.kind, self.token, self.index
        if kind not in ("not", "(", "word", "quoted", "test"):
            raise self._fault(_no_operand(kind))
        self._advance()
        if kind == "not":
            node = self._node("not", index, self._operand())
        elif kind == "(":
            node = self._union()
            self._close(")")
        elif kind == "test":
            node = self._node(
                "test", index, value=self._checked(conditions_of, token[1:-1], index)[0]
            )
        elif kind == "quoted":
            node = self._node("label", index, value=_unquoted(token))
        elif self._takes("("):
            node = self._call(token, index)
        else:
            node = self._node("glob" if set(token) & set("*?") else "label", index, value=token)
        self.depth -= 1
        return node

    def _call(self, name: str, index: int) -> Expression:
        if name not in USAGE:
            raise self._fault(_no_function(name), index)
        operands: list[Expression] = []
        value: Any = None
        if name in ("file", "glob", "regex"):
            value = self._string(name)
        elif name in ("from", "to"):
            operands, value = self._search(name)
        elif name == "between":
            operands.append(self._union())
            if not self._takes(","):
                raise self._fault(f"between takes two sets; write {USAGE[name]}")
            operands.append(self._union())
        elif name in ("roots", "leaves"):
            operands.append(self._node("all", index) if self.kind == ")" else self._union())
        if self.kind == "," or (not operands and self.kind not in (")", "end")):
            joined = ", and join sets with `or`" * bool(operands)
            raise self._fault(f"{name} takes no more; write {USAGE[name]}{joined}")
        self._close(")")
        return self._node(name, index, *operands, value=value)

    def _string(self, name: str) -> Any:
        kind, token, index = self.kind, self.token, self.index
        if kind not in ("word", "quoted") or token in ('""', "''"):
            raise self._fault(f"{name} takes text in quotes; write {USAGE[name]}")
        self._advance()
        text = _unquoted(token) if kind == "quoted" else token
        return self._checked(compiled, text, index) if name == "regex" else text

    def _search(self, name: str) -> tuple[list[Expression], int | None]:
        operands, hops, seen = [self._union()], None, set()
        while self._takes(","):
            word, index = self.token, self.index
            self._advance()
            if word not in ("hops", "avoid") or word in seen or not self._takes("="):
                raise self._fault(
                    f"{name} takes one set, and then hops and avoid once each; "
                    f"write {USAGE[name]}, and join sets with `or`",
                    index,
                )
            seen.add(word)
            if word == "avoid":
                operands.append(self._union())
            elif re.fullmatch("[0-9]{1,18}", self.token):
                hops = int(self.token)
                self._advance()
            else:
                raise self._fault("hops takes a whole number; write it as in hops=2")
        return operands, hops

    def _close(self, kind: str) -> None:
        """Take what must follow a complete operand."""
        if self._takes(kind):
            return
        operator = _OPERATORS.get(self.token, self.token.lower())
        if self.kind == "end":
            problem = "a bracket is still open; add a )"
        elif self.kind == ")":
            problem = "this closes no bracket; leave it out"
        elif self.kind == "=":
            problem = "put a test in brackets, as in [size=1], or quote a label that has a ="
        elif self.kind == "not":
            problem = "an operator is missing; write `and not`"
        elif operator in ("and", "or", "and not"):
            problem = f"{self.token} is no operator; write `{operator}`"
        else:
            problem = (
                "an operator is missing; join sets with `and` or `or`, and quote a label that has "
                "a blank, a bracket or a comma"
            )
        raise self._fault(problem)

    def _takes(self, kind: str) -> bool:
        found = self.kind == kind
        if found:
            self._advance()
        return found

    def _advance(self) -> None:
        match = _TOKEN.match(self.text, self.end)
        assert match and match.lastgroup
        kind = match.lastgroup
        self.token, self.index, self.end = match[kind], match.start(kind), match.end()
        self.kind = self.token if kind == "mark" or self.token in KEYWORDS else kind
        if self.kind in ('"', "'", "["):
            raise self._fault(f"this {self.kind} is never closed; add the end of it")

    def _checked(self, make: Callable[[str], Any], text: str, index: int) -> Any:
        try:
            return make(text or " ")
        except ArgumentError as error:
            raise self._fault(str(error), index) from None

    def _node(self, kind: str, index: int, *operands: Expression, value: Any = None) -> Expression:
        return Expression(kind, *operands, value=value, text=self.text, index=index)

    def _fault(self, problem: str, index: int | None = None) -> ArgumentError:
        return ArgumentError(located(self.text, self.index if index is None else index, problem))


def _unquoted(token: str) -> str:
    """Any other backslash stays, so that a regular expression needs no second one."""
    return re.sub(rf"\\([\\{token[0]}])", r"\1", token[1:-1])


def _no_operand(kind: str) -> str:
    if kind in KEYWORDS:
        return f'a set is missing; give one, or write "{kind}" in quotes if that is a label'
    return "a set is missing; give a label, a glob or a function such as all()"


def _no_function(name: str) -> str:
    from difflib import get_close_matches

    close = get_close_matches(name.lower(), [*USAGE, *_SYNONYMS, "not"], 1)
    hint = f"did you mean {_SYNONYMS.get(close[0], close[0])}?" if close else ""
    hint = hint or f"choose from {', '.join(USAGE)}, or quote a label that has a bracket"
    return f"there is no function {name[:40]!r}; {hint}"
