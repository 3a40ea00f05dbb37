"""Regular expressions on labels, with a time limit if need be.

Python's `re` can take exponential time, and only a signal to the main thread stops it. That is
enough for Ctrl-C. Under a deadline the work goes to a child process, which can be killed.
"""

import os
import re
import sys
from itertools import accumulate
from time import monotonic
from typing import Any, cast

from ..core.arrays import Flags, Ids
from ..core.labels import patterns
from ..core.run import Run
from ..graph.labels import Labels, TextLabels, as_text
from ..support.errors import ArgumentError, LimitError, shown

Step = tuple[bytes, int, int | None, bool]
# A bracket of a capture, or a set of characters and how often it repeats.
_TOKEN = r"""
      (?P<bracket> [()] )
    | (?P<set> \[ \^?+ \]?+ (?: \\. | [^\]\\] )*+ \] | \\[dDsSwW] | \\\W | [^\\\[\]^$|?*+{}] )
      (?: (?P<repeat> [?*+] | \{ [0-9]{1,4} (?: ,[0-9]{0,4} )? \} ) (?P<lazy> \? )? )?
"""


class Deadline:
    """The moment at which a request is given up, or never."""

    def __init__(self, seconds: float | None = None) -> None:
        self.seconds = seconds
        self._end = None if seconds is None else monotonic() + seconds

    def left(self) -> float | None:
        """The seconds that are left. Raises LimitError if there are none."""
        if self._end is None:
            return None
        if (left := self._end - monotonic()) <= 0:
            raise self.passed()
        return left

    def passed(self) -> LimitError:
        return LimitError(f"the expression takes longer than {self.seconds:g} s; simplify it")


NEVER = Deadline()


def compiled(pattern: str) -> re.Pattern[str]:
    """Raises ArgumentError for what is no regular expression of Python's."""
    if not isinstance(pattern, str):
        raise ArgumentError(f"the regular expression is {pattern!r:.60}; pass a string")
    problem = r"it has no POSIX classes, so write [0-9], [a-z] or \w"
    try:
        if not re.search(r"\[\^?\[:\w+:\]", pattern):  # `re` would read the letters as a set
            return re.compile(pattern)
    except (re.error, OverflowError, RecursionError) as error:
        problem = "it nests too deeply" if isinstance(error, RecursionError) else str(error)
        problem += "; write .* for any text" if pattern.startswith("*") else ""
    spelled = shown(pattern.encode("utf-8", "replace"))
    raise ArgumentError(f"{spelled} is no regular expression of Python's: {problem}")


def found(run: Run, labels: Labels, regex: re.Pattern[str], deadline: Deadline = NEVER) -> Flags:
    """Which labels have a match somewhere."""
    return patterns.matched(_spans(run, as_text(labels), regex, deadline))


def captures(
    run: Run, labels: Labels, regex: re.Pattern[str], deadline: Deadline = NEVER
) -> TextLabels:
    """The first capture in each label, or empty text."""
    text = as_text(labels)
    spans = _spans(run, text, regex, deadline)
    return TextLabels(*patterns.captured(run, text.text, text.offsets, spans))


def _spans(run: Run, labels: TextLabels, regex: re.Pattern[str], deadline: Deadline) -> Ids:
    if plain := _plain(regex.pattern):
        spans = patterns.plain_spans(run, labels.text, labels.offsets, *plain)
    else:
        spans = patterns.undecided(len(labels))
    if not patterns.has_undecided(spans):
        return spans
    if deadline.seconds is None:
        return patterns.decide(labels.text, labels.offsets, spans, regex)
    return _decided_by_child([labels.text, labels.offsets, spans], regex, deadline)


def _plain(pattern: str) -> tuple[list[Step], tuple[int, int], bool, bool] | None:
    """The arguments of `plain_spans`, if a valid expression is no more than a row of steps.

    >>> _plain("^a(b+)")[1:], _plain("a|b"), _plain("(ab)+")
    (((1, 2), True, False), None, None)
    """
    steps: list[Step] = []
    brackets, index = list[tuple[str, int]](), int(pattern.startswith("^"))
    while (rest := pattern[index:]) not in ("", "$"):
        if not (token := re.match(_TOKEN, rest, re.VERBOSE)) or len(steps) == patterns.MOST_STEPS:
            return None
        index += token.end()
        if token["bracket"]:
            brackets.append((token["bracket"], len(steps)))
            continue
        admits = re.compile(token["set"]).fullmatch  # so `re` says what a set holds
        flags = bytes(admits(chr(code)) is not None for code in range(128))
        steps.append((flags, *_repeats(token["repeat"]), bool(token["lazy"])))
    depths = list(accumulate(1 if mark == "(" else -1 for mark, _ in brackets))
    capture = (brackets[0][1], brackets[depths.index(0)][1]) if brackets else (0, len(steps))
    return steps, capture, pattern.startswith("^"), rest == "$"


def _repeats(repeat: str | None) -> tuple[int, int | None]:
    if repeat is None or repeat[0] != "{":
        return {None: (1, 1), "?": (0, 1), "*": (0, None), "+": (1, None)}[repeat]
    counts = repeat[1:-1].split(",")
    return int(counts[0]), int(counts[-1]) if counts[-1] else None


def _decided_by_child(arrays: list[Any], regex: re.Pattern[str], deadline: Deadline) -> Ids:
    """The arrays travel as plain bytes, so that the child starts without NumPy."""
    import pickle
    import subprocess

    root = os.path.dirname(os.path.dirname(os.path.dirname(__file__)))
    program = f"import sys; sys.path.append({root!r}); from {__name__} import _serve; _serve()"
    request = pickle.dumps((regex, [array.tobytes() for array in arrays]))
    try:
        command, seconds = [sys.executable, "-P", "-c", program], deadline.left()
        done = subprocess.run(command, input=request, capture_output=True, timeout=seconds)
    except subprocess.TimeoutExpired:
        raise deadline.passed() from None
    if done.returncode or len(done.stdout) != 4 * len(arrays[-1]):
        raise LimitError("the process that ran the regular expression has failed; simplify it")
    return cast("Ids", memoryview(done.stdout).cast("i"))


def _serve() -> None:
    import pickle

    regex, parts = pickle.load(sys.stdin.buffer)
    views: list[Any] = [memoryview(bytearray(part)) for part in parts]
    text, offsets, spans = views[0], views[1].cast("q"), views[2].cast("i")
    sys.stdout.buffer.write(patterns.decide(text, offsets, spans, regex).tobytes())
