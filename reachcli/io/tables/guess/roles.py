"""What the words of a header say: that it is one, and which columns hold the arcs."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import combinations

from ....support.errors import InputError, shown
from ...options import Columns

# These pick their columns even alone.
PAIRS = (b"source", b"target"), (b"from", b"to"), (b"src", b"dst"), (b"tail", b"head")
# These only beside a word for a vertex: a task has a start and an end too.
_ROLES = *PAIRS, (b"start", b"end"), (b"source", b"destination"), (b"src", b"dest")
# In the order of preference, for tables that give each end in several ways.
_VERTICES = b"""id uuid key node nodeid vertex idx index address addr ip account user entity package
    module name label url uri page file""".split()
_NO_VERTICES = frozenset(b"date time day port line column offset position type kind".split())
_RELATIONS = frozenset([b"relation", b"rel", b"relationship", b"predicate"])
_WORDS = frozenset(
    b"""activity after ancestor artifact assembly assemblyid before blocked blocker blocks boss
    buyer by callee caller calls child childid children citation cited cites citing class col column
    commit component consumer crate dep dependant dependants dependee dependence dependencies
    dependency dependent dependents depender depends deps descendant dest destination downstream dst
    edge employee end father file followed followee follower following follows from fromid fromnode
    fromnodeid function gene hash head id idx import imported importer imports in included includer
    includes index input item job key label left lib library link manager module mother name needed
    needs next node nodeid of on origin out output package page paper parent parentid parents part
    partid pkg precedes pred predecessor predecessors preds prereq prereqs prerequisite
    prerequisites prev previous producer project protein provider receiver recipient ref reference
    referenced references referrer reports required requirement requirements requires right seller
    sender service sink source sourceid sources src start step subassembly subclass subject subpart
    succ successor successors succs superclass supervisor supplier table tail target targetid
    targets task tgt to toid tonode tonodeid upstream url used user userid uses version
    vertex""".split()
)
# These name further columns, and so mark a header, but no end of an arc.
_ATTRIBUTES = frozenset(
    b"""age amount capacity category comment cost count date description distance kind length level
    note predicate price qty quantity rank rating rel relation relationship role scope score status
    time type value weight year""".split()
)
_JOINTS = bytes.maketrans(b"_-:()", b"     ")
_NO_LETTERS = bytes(byte for byte in range(128) if not bytes([byte]).isalpha())
_BLANKED = bytes.maketrans(_NO_LETTERS, b" " * len(_NO_LETTERS))
_LONGEST_NAME = 40


def _words(name: bytes) -> list[bytes]:
    """
    >>> _words(b"FromNodeID"), _words(b"SRCNode")
    ([b'from', b'node', b'id'], [b'src', b'node'])
    """
    if name.islower() or name.isupper():
        return name.lower().split()
    spaced = bytearray()
    for place, byte in enumerate(name):
        if 65 <= byte <= 90 and (spaced[-1:].islower() or name[place + 1 : place + 2].islower()):
            spaced += b" "
        spaced.append(byte)
    return bytes(spaced).lower().split()


def is_column_name(cell: bytes) -> bool:
    """
    >>> [is_column_name(cell) for cell in (b"FromNodeId", b"depends_on", b"node 1", b"source.c")]
    [True, True, True, False]
    """
    if len(cell) > _LONGEST_NAME:
        return False
    words = _words(cell.translate(_JOINTS).rstrip(b"12 "))
    return bool(words) and _WORDS.issuperset(words)


def names_columns(cells: Sequence[bytes]) -> bool:
    return all(map(is_column_name, cells[:2])) or bool(named_pair(cells))


def is_attribute_name(cell: bytes) -> bool:
    return not _ATTRIBUTES.isdisjoint(_words(cell[:_LONGEST_NAME].translate(_JOINTS)))


def named_pair(names: Sequence[bytes]) -> tuple[int, int] | None:
    """The places of source and target, or of another pair that picks columns.

    >>> named_pair([b"start_date", b"end_date", b":END_ID", b":START_ID"])
    (3, 2)
    """
    lower = [name.lower() for name in names]
    for tail, head in PAIRS:
        if tail in lower and head in lower:
            return _directed(lower.index(tail), lower.index(head), tail, lower)
    line = b" ".join(lower)
    for tail, head in _ROLES:
        if tail in line and head in line:
            tails, heads = (min(_with_role(role, names), default=None) for role in (tail, head))
            if tails and heads and tails[1] != heads[1]:
                return _directed(tails[1], heads[1], tail, lower)
    return None


def _directed(tail: int, head: int, role: bytes, names: Sequence[bytes]) -> tuple[int, int]:
    """The triples of a knowledge graph have the two words the other way round."""
    words = (word for name in names for word in name.translate(_BLANKED).split())
    triples = role == b"tail" and head < tail and not _RELATIONS.isdisjoint(words)
    return (head, tail) if triples else (tail, head)


def _with_role(role: bytes, names: Sequence[bytes]) -> Iterator[tuple[int, int]]:
    """(rank, place) of each name that has this role and a word for a vertex."""
    for place, name in enumerate(names):
        if len(name) > _LONGEST_NAME:
            continue
        words = _words(name.translate(_BLANKED))
        if len(words) == 1 and words[0].startswith(role):
            words = [role, words[0].removeprefix(role)]
        if role in words and _NO_VERTICES.isdisjoint(words):
            yield from ((_VERTICES.index(word), place) for word in words if word in _VERTICES)


def twins(names: Sequence[bytes]) -> Iterator[tuple[int, int]]:
    """The places of a name that occurs twice, or with 0 and 1, or with 1 and 2.

    >>> list(twins([b"line", b"bus0", b"bus1", b"gene_2_id", b"gene_1_id"]))
    [(1, 2), (4, 3)]
    """
    for (first, a), (second, b) in combinations(enumerate(names[:64]), 2):
        if a and len(a) == len(b):
            differences = [bytes(pair) for pair in zip(a, b, strict=True) if pair[0] != pair[1]]
            if differences in ([], [b"01"], [b"12"]):
                yield first, second
            elif differences in ([b"10"], [b"21"]):
                yield second, first


def listed_columns(names: Sequence[bytes], pairs: bool) -> tuple[int, ...]:
    """Where a result that serves as a list has its labels: under `vertex`, or at both ends."""
    if b"vertex" in names and not pairs:
        return (names.index(b"vertex"),)
    return named_pair(names) or (0, 1)[: len(names)]


def chosen_pair(columns: Columns, names: Sequence[bytes]) -> tuple[int, int] | None:
    """The places of the chosen columns, if each name is there. Case counts only if it must."""
    places, lower = [], [name.lower() for name in names]
    for column in columns:
        if isinstance(column, int):
            places.append(column)
        elif column.lower() in lower:
            places.append(names.index(column) if column in names else lower.index(column.lower()))
    return (places[0], places[1]) if len(set(places)) == 2 else None


def unknown_columns(
    columns: Columns, names: Sequence[bytes], file: str, line: int | None
) -> InputError:
    wanted = " and ".join(str(c + 1) if isinstance(c, int) else shown(c) for c in columns)
    there = ", ".join(shown(name, 30) for name in names[:12]) + ", ..." * (len(names) > 12)
    return InputError(
        f"there are no two columns {wanted}; choose from {there}, or give positions from 1",
        file,
        line,
    )
