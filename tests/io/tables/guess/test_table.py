"""Separators, quotes, comments and further columns of edge lists."""

import pytest

from tests.io.reading import arcs_of, graph_of, notes_of, refusal_of

CHAIN = ["a>b", "b>c"]
NUMBERS = ["1>2", "2>3"]
MANY = "".join(f"{i} {i + 1}\n" for i in range(300))  # more rows than are sampled


@pytest.mark.parametrize("separator", ["\t", ";", "|", ",", " ", "   ", ", ", " \t ", " | "])
@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize("last", [True, False])
def test_separators_and_line_ends(separator, line_end, last):
    for (a, b, c), expected in ("abc", CHAIN), ("123", NUMBERS):
        text = f"{a}{separator}{b}{line_end}{b}{separator}{c}{line_end * last}"
        assert arcs_of(text) == expected
        assert not notes_of(text)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("new york\tsan jose\nreno\t\n", ["new york>san jose", "reno"]),
        ("a,1\tb;2\nb;2\tc|3\n", ["a,1>b;2", "b;2>c|3"]),
        ("a,1;b\nb;c,2\n", ["a,1>b", "b>c,2"]),
        ("f(a,b) g\ng h\n", ["f(a,b)>g", "g>h"]),
        ('a,"x;y"\nb,"x;y"\n', ["a>x;y", "b>x;y"]),
        ('a "x,y"\nb "x,y"\n', ["a>x,y", "b>x,y"]),
        ("a b {'w': 3, 'c': 'x} y'}\nb c {'w': {1, 2}}\n", CHAIN),
        ("a b {}\nb c\n", CHAIN),
        ("a,b,{'w': 3, 'c': 1}\nb,c,{}\n", CHAIN),
        ("{a\tb}\n", ["{a>b}"]),
        ("1\t2\n2 3\n", NUMBERS),
        ("1 2\t0.5\n2 3\t1\n", NUMBERS),
        ("1\t2 0.5\n2\t3 1\n", NUMBERS),
        ("1\t2\n2\t\t3\n", NUMBERS),
        ("  1 2 \t\n\t2  3\n", NUMBERS),
        ("1 2 0,5\n2 3 1,5\n", NUMBERS),
        ("1;2;0,5\n2;3;1,5\n", NUMBERS),
        ("room a 1,2\nbig hall,room a 1\n", ["big hall>room a 1", "room a 1>2"]),
        ("a b # one, two\n", ["a>b"]),
        ("sep=;\na,x;b\n", ["a,x>b"]),
        (",a,b\n,b,c\n", CHAIN),
        ("a,b,\nb,c\n", CHAIN),
        (",,\n,,\n", []),
        ("a\nb c\nd\n", ["b>c", "a", "d"]),
        ("a,\nb,c\n\n , \n", ["b>c", "a"]),
        ('"a",""\n"b","c"\n', ["b>c", "a"]),
        ('"a ""b""","c\nd"\n" e ",f\n', [" e >f", 'a "b">c\nd']),
        ('5" disk\t"Weird Al" Y\n', ['5" disk>"Weird Al" Y']),
        ("# x y\n% z\na b\n  # indented\nb c # rest\n", CHAIN),
        ("a\tdoc#1\ndoc#1\tb # c\n", ["a>doc#1", "doc#1>b # c"]),
        ("a #b\n", ["a>#b"]),
        ("PAR1\tBZh9\ngraph\ttheory\n", ["PAR1>BZh9", "graph>theory"]),
        ("[a]\t[b]\n<c>\t<d>\n", ["<c>><d>", "[a]>[b]"]),
        ("c a\np c\n", ["c>a", "p>c"]),
        ("a,b\n,c\n", ["a>b", "c"]),
        ("a\tb\nb c\n", CHAIN),
        ("a b\n#a c\nb c\n", CHAIN),
        ("a b 0,5\nc d 1,5\n", ["a>b", "c>d"]),
        ("0,0 0,1\n0,1 1,1\n", ["0,0>0,1", "0,1>1,1"]),
        ("a b\tc\nc\ta b\nnew york\n", ["a b>c", "c>a b", "new york"]),
    ],
)
def test_rows(text, expected):
    assert arcs_of(text) == expected


@pytest.mark.parametrize(
    "value",
    [
        "-3",
        ".5",
        "1e-9",
        "NaN",
        "inf",
        "1.234,5",
        "15%",
        "$3",
        "2024-01-31T10:00:00Z",
        "1/2/24",
        "5-Jan-2024 10:30 PM",
        "Jan 5, 2024",
        "1\u00a0000",
        "NA",
        "",
    ],
)
def test_numbers_and_dates_are_ignored(value):
    assert arcs_of(f"a\tb\t1.5\nb\tc\t{value}\n") == CHAIN


@pytest.mark.parametrize(
    "text",
    [
        "d b c\nb a\n",
        "d b c\ng e f\n",
        "1 2\n2 3 4\n",
        "1 2 3\n2 3\n",
        "1,2,3\n2,4,\n",
        "a b 1\nb c t1\n",
        "a b 12ab\n",
        "a\tb\nb\t\tc\n",
        "from,to\na,b,c\n",
        MANY + "1 2 3\n",
    ],
)
def test_further_heads_are_never_dropped(text):
    assert "format='adjacency'" in refusal_of(text)
    assert "columns=" in refusal_of(text)


def test_either_option_settles_further_heads():
    text = "d b c\nb a\nc a\na\ne\n"
    assert arcs_of(text, format="adjacency") == ["b>a", "c>a", "d>b", "d>c", "e"]
    assert arcs_of(text, columns="1,2") == ["b>a", "c>a", "d>b", "e"]
    assert arcs_of(text, columns=(2, 1)) == ["a>b", "a>c", "b>d", "e"]


@pytest.mark.parametrize(
    ("text", "line", "words"),
    [
        ('a,b\n"c,d\ne,f\n', 2, "never closed"),
        ('a,b\n"c,d"x,e\n', 2, "text follows the quote"),
        ("a,b\nb,a\nc;d\n", 3, "separator"),
        ("1 -> 2\n2 -> 3\n", 1, "columns='1,3'"),
        (MANY + "1,2\n", 301, "separator"),
        (MANY.replace(" ", ",") + "1 2\n", 301, "separator"),
        (MANY * 40 + "1 \0\n", 12001, "NUL"),
        (f"a b\nb {'x' * 65537}\n", 2, "64 KiB"),
    ],
    ids=range(8),
)
def test_faults_name_their_line(text, line, words):
    assert refusal_of(text).startswith(f"<input>:{line}: ")
    assert words in refusal_of(text)


@pytest.mark.parametrize(
    "text", ["# From\tTo\n1\t2\n", "#source target\n1 2\n", "1 2\n# a\n2.5 3\n"]
)
def test_ordinary_files_get_no_note(text):
    assert not notes_of(text)


def test_spaces_between_numbers_after_the_sample():
    graph = graph_of(MANY.replace(" ", "\t") + "300 0\n")
    assert (graph.n, graph.m) == (301, 301)


def test_vertices_may_be_declared_before_any_arc():
    graph = graph_of("".join(f"v{i}\n" for i in range(20000)) + "v1,v2,0.5\n")
    assert (graph.n, graph.m, graph.origin.notes) == (20000, 1, [])


def test_long_comments_labels_and_ignored_cells():
    label = "x" * 65536
    text = "# remark\n" * 20000 + f'from,to,shape\n{label},b,"{"1, " * 200000}"\nb,c,\n'
    assert arcs_of(text) == ["b>c", f"{label}>b"]


def test_overrides():
    assert arcs_of("a b:c\n", delimiter=":") == ["a b>c"]
    assert arcs_of("a,b c,d\n", delimiter="space") == ["a,b>c,d"]
    assert arcs_of("a b,c d\n", format="csv") == ["a b>c d"]
    assert arcs_of("%.o %.c\n#a b\n", comments="none") == ["#a>b", "%.o>%.c"]
    assert arcs_of("; x y\n%a b\n", comments=";") == ["%a>b"]
    assert arcs_of("digraph {\n", format="edges") == ["digraph>{"]


@pytest.mark.parametrize(
    "options",
    [
        {"format": "dot"},
        {"delimiter": "::"},
        {"delimiter": '"'},
        {"columns": "1"},
        {"columns": 3},
        {"columns": "0,1"},
        {"columns": "1,1"},
        {"encoding": "hex"},
        {"comments": "\n"},
        {"header": "yes"},
        {"threads": 0},
        {"format": "pairs", "columns": "2,1"},
    ],
)
def test_bad_options(options):
    assert "; " in refusal_of("a b\n", **options)


def test_pairs_as_tsort_reads_them():
    assert arcs_of('a\nb b\n\tc d d #e "f\n', format="pairs") == ['#e>"f', *CHAIN, "d"]
    assert refusal_of("1 2\n3\n\n", format="pairs").startswith("<input>:2: the input has an odd")
