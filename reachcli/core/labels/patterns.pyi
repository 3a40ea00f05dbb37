from re import Pattern

from ..arrays import Bytes, Flags, Ids, Offsets
from ..run import Run

MOST_STEPS: int

def undecided(count: int) -> Ids: ...
def plain_spans(
    run: Run,
    text: Bytes,
    offsets: Offsets,
    steps: list[tuple[bytes, int, int | None, bool]],
    capture: tuple[int, int],
    at_start: bool,
    at_end: bool,
) -> Ids: ...
def has_undecided(spans: Ids) -> bool: ...
def decide(text: Bytes, offsets: Offsets, spans: Ids, regex: Pattern[str]) -> Ids: ...
def matched(spans: Ids) -> Flags: ...
def captured(run: Run, text: Bytes, offsets: Offsets, spans: Ids) -> tuple[Bytes, Offsets]: ...
