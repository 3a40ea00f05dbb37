"""A table gets its right reading or a question, and a plain edge list never gets a question."""

import random
import re
import string
from itertools import chain

import pytest

from tests.io.reading import arcs_of, content_of, graph_of, refusal_of

PATH = ["a>b", "b>c"]


def offered(text):
    """The keywords of each reading that the refusal offers."""
    ways = re.findall(r"(?:pass|or) ((?:\w+=(?:'[^']*'|\w+)(?:, (?=\w+=))?)+)", refusal_of(text))
    return [eval(f"dict({way})") for way in ways]


@pytest.mark.parametrize(
    ("text", "readings"),
    [
        ("ticket,opened,held by,waiting\nT1,2024-01-01,a,b\nT2,2024-01-02,b,c\n", [PATH]),
        ('ticket,"x,y",z\nT1,a,b\nT2,b,c\n', [PATH]),
        ("a,b,red;big\nb,c,blue;small\n", [PATH, ["a,b,red>big", "b,c,blue>small"]]),
        ("a\tis\tb\nb\tis\tc\n", [PATH]),
        ("Our list\nid,u,v\n0,a,b\n1,b,c\n", [PATH, ["0>a", "1>b"]]),
        ("Line,Up,Down\n1,3,2\n2,3,4\n3,4,5\n4,5,1\n", [["3>2", "3>4", "4>5", "5>1"]]),
        ("1,3,2\n2,3,4\n3,4,5\n4,5,1\n", [["3>2", "3>4", "4>5", "5>1"]]),
        ("3 2\n1 2\n2 3\n", [["1>2", "2>3"], ["1>2", "2>3", "3>2"]]),
        ("target,source\nsource,a\n", [["a>source"], ["source>a", "target>source"]]),
        ("a,b\nb,NA\n", [["a>b"], ["a>b", "b>NA"]]),
        ("1 2\n2 -1\n", [["1>2"], ["1>2", "2>-1"]]),
        ('"a","NULL"\n', [["a"], ["a>NULL"]]),
        ('a,b\nc,"a,x"\n', [["a>b", "c>a", "c>x"], ["a>b", "c>a,x"]]),
        ("a b\n%.o %.c\n", [["a>b"], ["%.o>%.c", "a>b"]]),
        ("a:b\nb:c\n", [PATH, ["a:b", "b:c"]]),
        ("0 1 0\n0 0 1\n0 0 0\n", [["1>2", "2>3"]]),
        ("b <- a\nc <- b\n", [PATH]),
    ],
)
def test_the_advice_gives_each_reading(text, readings):
    found = [arcs_of(text, **options) for options in offered(text)]
    assert all(reading in found for reading in readings)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("a\t\\N\nb\t\\N\nc\ta\n", ["c>a", "b"]),
        ("NULL,a\na,b\nb,c\n", PATH),
        ("NULL,a\na,NULL\n", ["NULL>a", "a>NULL"]),
        ('a,"NULL"\nb,a\n', ["a>NULL", "b>a"]),
        ('"from","to"\n"a","b"\n"b","c"\n"c",NA\n', PATH),
        ("NA,a\na,NA\n", ["NA>a", "a>NA"]),
        ("1 -1\n1 -2\n", ["1>-1", "1>-2"]),
        ("a -1\n", ["a>-1"]),
        ("id,parent\n1,\n2,1.0\n3,2.00\n", ["2>1", "3>2"]),
        ("99999 1e+05\n1.5e+05 100000\n", ["150000>100000", "99999>100000"]),
        ("1.0 2.0\n", ["1.0>2.0"]),
        ("1 2.0\n2 2.5\n", ["1>2.0", "2>2.5"]),
        ("007 7\n7.0 8\n", ["007>7", "7.0>8"]),
        ("from,to,size\na,b,1\nb,c,2\nTotal,,3\n", PATH),
        ("from,to,size\na,b,1\nb,c,2\n,,3\n", PATH),
        ("1,2,5\n2,3,5\nTotal,5,10\n", ["1>2", "2>3"]),
        ("user,item,rating\n1,70,2\n2,71,1\n3,70,3\n", ["1>70", "2>71", "3>70"]),
        ("from,to,size\na,total,1\n", ["a>total"]),
        ('a,\nb,a\nc,"a, b"\n', ["b>a", "c>a", "c>b"]),
        ("task,needs\na,\nb,a\nc,a;b\n", ["b>a", "c>a", "c>b"]),
        ("a\t\nb\ta\nc\ta b\nd\tb c\n", ["b>a", "c>a", "c>b", "d>b", "d>c"]),
        ('a,"Lee, Ann"\n', ["a>Lee, Ann"]),
        ("a\tb\nb\ta,b\na,b\ta\n", ["a,b>a", "a>b", "b>a,b"]),
        (":START_ID(Shop),:END_ID(Item)\n1,2\n2,1\n", ["Shop:1>Item:2", "Shop:2>Item:1"]),
        ("id,parent,level\n1,3,2\n2,3,4\n3,4,5\n4,5,1\n", ["1>3", "2>3", "3>4", "4>5"]),
    ],
)
def test_what_labels_mean(text, expected):
    assert arcs_of(text) == expected


def test_amended_rows_keep_their_order_and_their_cells():
    graph = graph_of('task,needs,days\nc,"[b, a]",3\nb,NULL,2\na,b,1\nSum,,6\n', keep="days")
    assert content_of(graph) == (["c", "b", "a"], [("c", "b"), ("c", "a"), ("a", "b")])
    assert graph.column("days").tolist() == [3, 3, 1]
    assert list(graph_of("3,NULL\n2,3.0\n").labels) == [2, 3]


def test_a_table_of_thousands_of_columns():
    text = "source,target" + "".join(f",c{i}" for i in range(4200)) + "\na,b" + ",1" * 4200
    assert arcs_of(text) == ["a>b"]


def _random_arcs(draw):
    n = draw.choice([2, 3, 5, 12, 40, 300, 3000])
    m, pick = draw.randint(1, 2 * n), draw.randrange
    return draw.choice(
        [
            lambda: [(pick(n), pick(n)) for _ in range(m)],
            lambda: sorted((pick(n), pick(n)) for _ in range(m)),
            lambda: [(v, v + 1) for v in range(n)],
            lambda: [(v + 1, v) for v in reversed(range(n))],
            lambda: [(v, pick(v)) for v in range(1, n)],
            lambda: [(0, v) for v in range(1, n)],
            lambda: [(2 * v, 2 * v + 1) for v in range(n)],
            lambda: [(pick(n), n + pick(n)) for _ in range(m)],
            lambda: [(n, n + 1), *((v, (v + 1) % n) for v in range(n))],
        ]
    )()


def _check_plain(seed):
    draw = random.Random(seed)
    arcs, separator = _random_arcs(draw), draw.choice("\t ,;|")
    letters = "".join(draw.sample(string.ascii_lowercase, 10))
    spellings = [
        lambda v: "q" + str(v).translate(str.maketrans(string.digits, letters)),
        str,
        lambda v: str(v + 1),
        lambda v: f"v{v}",
        lambda v: f"{v * 2654435761 % 2**32 + 2**36:x}",
        lambda v: f"src/mod{v % 7}/f{v}.c",
        lambda v: f"New Town {v}" if separator != " " else f"@scope/pkg-{v}",
    ]
    spell = draw.choice(spellings)
    weight = draw.choice([None, None, draw.random, lambda: draw.randint(1, 9)])
    rows = [[spell(u), spell(v), *([str(weight())] if weight else [])] for u, v in arcs]
    # Two doubts are due: a first row that counts the others, and a first row of words that
    # is the only one to share no label.
    counts_rest = rows[0][-1] == str(len(rows) - 1)
    is_apart = spell is spellings[0] and {*arcs[0]}.isdisjoint(chain(*arcs[1:]))
    if not counts_rest and not (is_apart and separator != " " and len(arcs) > 20):
        graph = graph_of("".join(separator.join(row) + "\n" for row in rows))
        assert sorted(content_of(graph)[1]) == sorted((u, v) for u, v, *_ in rows), seed
        assert not graph.origin.notes


def test_plain_edge_lists_are_read_without_a_question():
    for seed in range(300):
        _check_plain(seed)
