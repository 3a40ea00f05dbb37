"""Regular expressions on labels, with a time limit if need be.

Python's `re` can take exponential time, and only a signal to the main thread stops it. That is
enough for Ctrl-C. Under a deadline the work goes to a child process, which can be killed.
"""

import os
import re
import sys
from time import monotonic
from typing import Any

from ..core.arrays import Flags
from ..core.buffers import empty
from ..core.labels import patterns
from ..graph.labels import Labels, TextLabels, as_text
from ..support.errors import ArgumentError, LimitError, shown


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


def found(labels: Labels, regex: re.Pattern[str], deadline: Deadline = NEVER) -> Flags:
    """Which labels have a match somewhere."""
    text = as_text(labels)
    if deadline.seconds is None:
        return patterns.found(text.text, text.offsets, regex)
    [flags] = _in_child("found", text, regex, deadline)
    return flags  # type: ignore[no-any-return]


def captures(labels: Labels, regex: re.Pattern[str], deadline: Deadline = NEVER) -> TextLabels:
    """The first capture in each label, or empty text."""
    text = as_text(labels)
    if deadline.seconds is None:
        return TextLabels(*patterns.captures(text.text, text.offsets, regex))
    return TextLabels(*_in_child("captures", text, regex, deadline))


def _in_child(name: str, labels: TextLabels, regex: re.Pattern[str], deadline: Deadline) -> Any:
    import pickle
    import subprocess

    root = os.path.dirname(os.path.dirname(os.path.dirname(__file__)))
    program = f"import sys; sys.path.append({root!r}); from {__name__} import _serve; _serve()"
    request = pickle.dumps((name, regex, _packed([labels.text, labels.offsets])))
    try:
        command, seconds = [sys.executable, "-P", "-c", program], deadline.left()
        done = subprocess.run(command, input=request, capture_output=True, timeout=seconds)
    except subprocess.TimeoutExpired:
        raise deadline.passed() from None
    if done.returncode:
        raise LimitError("the process that ran the regular expression has failed; simplify it")
    return _unpacked(pickle.loads(done.stdout))


def _serve() -> None:
    import pickle

    name, regex, arrays = pickle.load(sys.stdin.buffer)
    result = getattr(patterns, name)(*_unpacked(arrays), regex)
    pickle.dump(_packed(result if isinstance(result, tuple) else [result]), sys.stdout.buffer)


def _packed(arrays: Any) -> list[tuple[str, bytes]]:
    """As plain bytes, so that the child starts without NumPy."""
    types = {"?": "bool", "B": "uint8"}
    return [(types.get(view.format, "int64"), view.tobytes()) for view in map(memoryview, arrays)]


def _unpacked(packed: list[tuple[str, bytes]]) -> list[Any]:
    arrays = [empty(len(data) // (8 if kind == "int64" else 1), kind) for kind, data in packed]
    for array, (_, data) in zip(arrays, packed, strict=True):
        if data:
            memoryview(array).cast("B")[:] = data
    return arrays
