"""Finish the decision about a table with what only all of its rows can show.

`findings_of` looks at scanned rows, and `review` turns the findings into amendments or an error.
The findings of several blocks add up, so Spark reviews a table in the same way.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterable, Mapping
from typing import Any

from ...core.labels import ranks
from ...core.vectors import ids_where
from ...graph.labels import Labels, TextLabels
from ...support import lazy_numpy as np
from ...support.errors import InputError, shown, spelled
from ..collect import ArcBuffer
from ..dialect import Amendments
from . import survey
from .faults import missing_banner
from .guess.body import NEXT_TO_NONE, cell_of
from .guess.decision import ambiguity, describe
from .guess.roles import names_columns
from .guess.score import contenders
from .plan import Candidate, Fact, ScanPlan
from .scan import is_marker, is_measure

# Each key is a kind of finding, or a pair of a kind and the label or mark that it is about.
Findings = Counter[Any]

# With no more arcs than this, a first row equals their count by chance too often.
FEW_ARCS = 9
# This many labels or rows are enough to estimate a share.
PROBES = 1000
_USES = "tail", "head", "alone"
_SURE_MARKERS = b"NULL", b"\\N"
_DASHES = b"-", "\N{EN DASH}".encode(), "\N{EM DASH}".encode()


def findings_of(arcs: ArcBuffer, plan: ScanPlan) -> Findings:
    found: Findings = Counter(rows=arcs.count, blocks=1)
    if not plan.candidates or not arcs.count:
        return found
    chosen, *rivals = plan.candidates
    if not chosen.facts.get(Fact.LINKED) and len(contenders(plan.candidates)) > 1:
        found["linked"] = are_linked(arcs.tails, arcs.heads)
    for rival in rivals:
        counts_arcs = rival.counts[-1:] == (arcs.count - _extra(rival, chosen),)
        if plan.whole and (counts_arcs or len(rival.counts) == 1):
            found["measured"] = 1
            found["vertices"], found["highest"] = _extent(arcs, _extra(rival, chosen))
    if arcs.names is None:
        found["integers"] = 1
        return found
    labels = arcs.names.labels()
    special, words, kinds = survey.kinds_of(labels.text, labels.offsets)
    found.update(kinds)
    skipped = {word for each in plan.candidates for word in each.words}
    watched = {id for word in skipped if (id := labels.find(word)) is not None}
    found["words"] = len(set(words) - watched)
    for id in watched.union(special):
        label = labels.raw(id)
        found["special", label] = id in special
        for use, count in zip(_USES, survey.uses(arcs.tails, arcs.heads, id), strict=True):
            found[use, label] = count
    if plan.header and (last := arcs.tails[arcs.count - 1]) in special:
        head, usual = arcs.heads[arcs.count - 1], cell_of(plan.first_row, plan.dialect.columns[1])
        is_sum = head >= 0 and is_measure(labels.raw(head)) and not is_measure(usual)
        found["sums", labels.raw(last)] = is_sum
    for mark in (bytes([byte]) for byte in plan.list_marks):
        flags = survey.holding(labels.text, labels.offsets, mark)
        if flags is not None and survey.any_flagged(flags, arcs.heads):
            found["in heads", mark] = 1
        if flags is not None and survey.any_flagged(flags, arcs.tails):
            found["in tails", mark] = 1
            if plan.header and mark != b" " and not found["in heads", mark]:
                lists = _lists(labels, ids_where(flags), mark)
                found["tail parts", mark] = lists["parts", mark]
                found["known tail parts", mark] = lists["known", mark]
        elif flags is not None:
            found.update(_lists(labels, ids_where(flags), mark))
    return found


def are_linked(tails: Any, heads: Any) -> bool:
    """Whether more than next to no labels are both heads and tails, by a spread of each."""
    tails, heads = np.asarray(tails)[np.asarray(heads) >= 0], np.asarray(heads)
    for ends, others in (heads[heads >= 0], tails), (tails, heads):
        probes = np.unique(ends[:: len(ends) // PROBES + 1])
        if len(np.unique(others[np.isin(others, probes)])) > NEXT_TO_NONE * len(probes):
            return True
    return False


def _extra(rival: Candidate, chosen: Candidate) -> int:
    """The scanned rows that a rival would skip."""
    return max(rival.skipped - chosen.skipped, 0)


def _extent(arcs: ArcBuffer, skip: int) -> tuple[int, int]:
    """Below these rows: the number of labels, or -1 if they are integers, and the highest one."""
    tails, heads = arcs.tails[skip:], arcs.heads[skip:]
    if arcs.names is None:
        return -1, ranks.bounds(arcs.run, tails, heads)[1]
    return int(np.count_nonzero(np.union1d(tails, heads) >= 0)), -1


def parts_of(cell: bytes, mark: bytes) -> list[bytes]:
    """
    >>> parts_of(b"B, C,", b","), parts_of(b"['B', 'C']", b",")
    ([b'B', b'C'], [b'B', b'C'])
    """
    bracketed = cell[:1] + cell[-1:] in (b"[]", b"{}")
    parts = (cell[1:-1] if bracketed else cell).split(mark)
    return [bare for part in parts if (bare := part.strip(b" '\"" if bracketed else b" "))]


def _lists(labels: TextLabels, ids: Any, mark: bytes) -> Findings:
    """How many parts some of these labels have, and how many of those are labels themselves."""
    probed = range(0, len(ids), len(ids) // PROBES + 1)
    lists = [parts for i in probed if len(parts := parts_of(labels.raw(ids[i]), mark)) > 1]
    known = [labels.find(part) is not None for parts in lists for part in parts[:PROBES]]
    return Counter(
        {("lists", mark): len(lists), ("parts", mark): len(known), ("known", mark): sum(known)}
    )


def review(plan: ScanPlan, found: Findings) -> Amendments:
    """Raises where two readings stay likely. What it takes goes among the plan's guesses."""
    options = plan.options
    assert options is not None
    if not plan.candidates:
        return Amendments(split=options.split or b"")
    if options.comments is None:
        _check_comments(plan, found)
    chosen = plan.candidates[0]
    repeats = chosen.words if _repeats_header(chosen, found) else frozenset()
    winner, *close = contenders(_knowing(each, plan, found, repeats) for each in plan.candidates)
    if sizes := [each for each in (winner, *close) if len(each.counts) == 3]:
        raise InputError(missing_banner(), plan.name, sizes[0].top - 1)
    if close or not _only_skips_more(winner, chosen):
        raise ambiguity([winner, *(close or [chosen])], plan.name, plan.skipped)
    describe(plan, winner)
    special = sorted(_about(found, "special"))
    # `words` leaves out the special labels and those at the top, which may yet stay labels.
    at_top = any(_uses(found, word) for word in _watched(plan) - winner.words)
    numbers_only = not found["words"] and not at_top
    totals = [x for x in special if not is_marker(x) and _is_total(x, plan, found, numbers_only)]
    numbers_only &= all(is_marker(label) or label in totals for label in special)
    markers = [label for label in special if is_marker(label)]
    if options.null is not None:
        empty = []
    else:
        empty = [marker for marker in markers if _is_empty(marker, plan, found, numbers_only)]
    numbers_only &= {*markers} <= {*empty, b"-1"}
    split = _list_mark(plan, found) if options.split is None else options.split
    amendments = Amendments(
        rows=_extra(winner, chosen),
        start=(winner.start, winner.line) if winner.skipped > chosen.skipped else None,
        no_rows=frozenset([*totals, *repeats]),
        empty=frozenset(empty),
        whole_numbers=numbers_only and _has_whole_floats(found),
        split=split,
        split_tails=bool(found["known tail parts", split] and not found["in heads", split]),
    )
    guesses = {
        "null": b" ".join(empty),
        "no_rows": b" ".join(sorted(amendments.no_rows)),
        "labels_as": b"integers" * amendments.whole_numbers,
        "split": amendments.split,
    }
    plan.guesses |= {name: text.decode(errors="replace") for name, text in guesses.items() if text}
    return amendments


def _only_skips_more(winner: Candidate, scanned: Candidate) -> bool:
    """Tell whether the winner differs from the scanned reading only by skipping more rows."""
    ours, theirs = ((each.dialect.delimiter, each.dialect.columns) for each in (winner, scanned))
    return ours == theirs and winner.skipped >= scanned.skipped


def _has_whole_floats(counts: Mapping[Any, int]) -> bool:
    """Labels that are all like 2.0 may be versions, so it takes a plain integer beside them."""
    plain = counts["integers"] + counts["negatives"]
    return bool(counts["exponents"] or (counts["decimals"] and plain))


def _is_total(label: bytes, plan: ScanPlan, found: Findings, numbers_only: bool) -> bool:
    """Whether a label such as Total only starts rows that add up the others."""
    if numbers_only and found["rows"] > 2 and not found["head", label]:
        return True
    if _uses(found, label) == found["sums", label]:
        return True
    return plan.dialect.width > 2 and _uses(found, label) == found["alone", label]


def _about(found: Findings, kind: str) -> Iterable[bytes]:
    return (key[1] for key, count in found.items() if count and key[0] == kind)


def _uses(found: Findings, label: bytes) -> int:
    return sum(found[use, label] for use in _USES)


def _watched(plan: ScanPlan) -> set[bytes]:
    return {word for each in plan.candidates for word in each.words}


def _repeats_header(chosen: Candidate, found: Findings) -> bool:
    """Whether the header's names recur only side by side, as they do in files that were joined."""
    tail, head = (cell_of(chosen.header, column) for column in chosen.dialect.columns)
    counts = {found["tail", tail], found["head", head], _uses(found, tail), _uses(found, head)}
    are_names = names_columns([tail, head]) or not found["words"]
    return len(counts) == 1 and 0 not in counts and are_names and found["rows"] > max(counts)


def _knowing(
    candidate: Candidate, plan: ScanPlan, found: Findings, repeats: frozenset[bytes]
) -> Candidate:
    """Return the candidate with the facts of the whole table in the place of the sample's."""
    chosen, facts = plan.candidates[0], dict[str, float]()
    if candidate.dialect.delimiter == chosen.dialect.delimiter:
        # A word that the reading in use did not skip has been scanned once as a label.
        words = candidate.words - repeats
        again = sum(_uses(found, word) > (word not in chosen.words) for word in words)
        facts[Fact.UNIQUE] = not again and not candidate.facts.get(Fact.EARLY)
        facts[Fact.LATE] = max(again - candidate.facts.get(Fact.EARLY, 0), 0)
        if found["linked"] and candidate.dialect.columns == chosen.dialect.columns:
            facts[Fact.LINKED] = True
    if candidate.counts:
        facts[Fact.COUNTED] = _counted(candidate, plan, found)
    return candidate.knowing(facts)


def _counted(candidate: Candidate, plan: ScanPlan, found: Findings) -> float:
    """1 if the skipped numbers surely count the rest, and a half if they may do so by chance."""
    *sizes, arcs = candidate.counts
    counts_vertices = found["measured"] and arcs in (found["vertices"], found["highest"] + 1)
    if not sizes and arcs > 2 and counts_vertices:  # a lone number may count either
        return 1
    if arcs != found["rows"] - _extra(candidate, plan.candidates[0]) or arcs < 2:
        return 0
    if not found["measured"] or not sizes:
        return 0.5 if sizes or arcs > 3 else 0
    highest, n = found["highest"], max(sizes)
    is_exact = n == found["vertices"] or (highest >= 0 and n - highest in (0, 1))
    if n < max(highest, found["vertices"]):
        return 0
    if len(sizes) == 2:  # the size line of a matrix, whose lost banner may have made it symmetric
        return 0.5 if (sizes[0] == sizes[1] and is_exact) or arcs > FEW_ARCS else 0
    if candidate.titles == 2 or (is_exact and (arcs > min(highest, FEW_ARCS) or plan.ascends)):
        return 1 if arcs > 2 or arcs > highest or candidate.titles == 2 else 0.5
    return 0.5 if is_exact or arcs > FEW_ARCS else 0


def _is_empty(marker: bytes, plan: ScanPlan, found: Findings, numbers_only: bool) -> bool:
    """Whether a label such as NULL stands for no value. Raises if it may or may not."""
    tails, heads, alone = (found[use, marker] for use in _USES)
    is_quoted = found["quoted_markers"] > 0
    if (heads and tails + alone) or (is_quoted and not plan.quotes_text):
        return False
    if not is_quoted and (marker in _SURE_MARKERS or (marker == b"NA" and plan.quotes_text)):
        return True
    # Among words -1 marks nothing, and a dash does so only in a table that people keep by hand.
    needs_numbers = marker == b"-1" or (marker in _DASHES and not plan.header)
    if needs_numbers and not (numbers_only and not found["negatives"]):
        return False
    if not heads and not (tails and plan.dialect.columns[0] > plan.dialect.columns[1]):
        return False
    raise InputError(
        f"{shown(marker)} is only ever a {'head' if heads else 'tail'}, so it may stand for no "
        f"value; pass {spelled('null', marker.decode())} if it does, or {spelled('null', '')} if "
        "it is a label",
        plan.name,
    )


def _list_mark(plan: ScanPlan, found: Findings) -> bytes:
    """The mark between the heads in a cell, if cells list the labels of other rows."""
    marks = [mark for mark in _about(found, "known") if not found["in tails", mark]]
    for mark in sorted(marks, key=lambda mark: (mark == b" ", -found["known", mark], mark))[:1]:
        share, is_blank = found["known", mark] / found["parts", mark], mark == b" "
        if share == 1 and found["lists", mark] > is_blank:
            return mark
        # A block of a table lacks many of the labels, so there any hit is a reason to ask.
        if share >= (0.9 if is_blank else 0 if found["blocks"] > 1 else 0.25):
            raise _may_be_lists("heads", mark, plan)
    for mark in _about(found, "known tail parts"):
        # Half of the parts are known where "Lyon, France" leads to France.
        share = found["known tail parts", mark] / found["tail parts", mark]
        if share > 0.75 and not found["in heads", mark]:
            raise _may_be_lists("tails", mark, plan)
    return b""


def _may_be_lists(ends: str, mark: bytes, plan: ScanPlan) -> InputError:
    return InputError(
        f"some {ends} hold {shown(mark)} between other labels; pass "
        f"{spelled('split', mark.decode())} if they are lists, or {spelled('split', '')} if each "
        "is one label",
        plan.name,
    )


def _check_comments(plan: ScanPlan, found: Findings) -> None:
    """A comment that would pass for a row may be one, if other labels start as it does."""
    if found["failed_cells"]:
        raise InputError(
            "a row starts with a spreadsheet's error value, such as #REF!; mend its formula, or "
            f"pass {spelled('comments', '#%')} to skip such rows",
            plan.name,
        )
    look_alike = found["words"] and (found["tagged"] or found["tags"])
    if found["comments"] and (look_alike or (found["comments"] > 1 and not found["rows"])):
        raise InputError(
            f"this line may be a comment or an arc; pass {spelled('comments', 'none')} if labels "
            f"start with such a character, or {spelled('comments', '#%')} if comments do",
            plan.name,
            found["comment_line"],
        )


def may_be_amended(labels: Labels, has_header: bool, is_plain: Callable[[int], bool]) -> bool:
    """Whether a review could take some of these labels for anything but themselves.

    `is_plain` says of a label such as NULL or Total whether its rows leave no doubt about it.
    """
    if not isinstance(labels, TextLabels):
        return labels.find(-1) == 0 and not is_plain(0)
    special, words, kinds = survey.kinds_of(labels.text, labels.offsets)
    if not words and (special or _has_whole_floats(kinds)):
        return True
    for mark in b",", b";", b"|", b" ":
        if (flags := survey.holding(labels.text, labels.offsets, mark)) is not None:
            found = _lists(labels, ids_where(flags), mark)
            if found["known", mark] > found["parts", mark] * (0.8 if mark == b" " else 0.1):
                return True
    harmless = b"-1", *(() if has_header else _DASHES)
    return any(
        label not in harmless and (has_header or is_marker(label)) and not is_plain(id)
        for id, label in zip(special, map(labels.raw, special), strict=True)
    )
