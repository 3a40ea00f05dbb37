"""Headers, titles, indexes and lines of counts."""

import pytest

from tests.io.reading import arcs_of, content_of, graph_of, notes_of, refusal_of

CHAIN = ["a>b", "b>c"]
NUMBERS = ["1>2", "2>3"]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("foo bar\n1 2\n2 3\n", NUMBERS),
        ("package,depends_on\na,b\nb,c\n", CHAIN),
        ("FromNodeId\tToNodeId\na\tb\nb\tc\n", CHAIN),
        ("node1,node2\na,b\nb,c\n", CHAIN),
        ('"from"\t"to"\n"a"\t"b"\n"b"\t"c"\n', CHAIN),
        ('"# u"\t"v"\n"1"\t"2"\n"2"\t"3"\n', NUMBERS),
        ("x,y,cost\na,b,1\nb,c,2\n", CHAIN),
        ("child,parent,kind\na,b,x y\nb,c\n", CHAIN),
        ("TARGET,Source\nb,a\nc,b\n", CHAIN),
        ("kind;dst;src\nx;b;a\ny;c;b\n", CHAIN),
        ("from to\na b 1\nb c 2\n", CHAIN),
        (",u,v\n0,a,b\n1,b,c\n", CHAIN),
        (",0,1\n0,1,2\n1,2,3\n", NUMBERS),
        ('"from" "to"\n"1" "a" "b"\n"2" "b" "c"\n', CHAIN),
        ("My graph\nExported today\n\nfrom,to\na,b\nb,c\n", CHAIN),
        ("Report, final\nfoo\tbar\n1\t2\n2\t3\n", NUMBERS),
        ("My little graph\nfrom to\na b\nb c\n", CHAIN),
        ('\ufeffDeps;;\r\n;;\r\nWeight;Source;Target\r\n1,5;"a";b\r\n2;b;c\r\n;;\r\n', CHAIN),
        ("| from | to |\n|---|---|\n| a | b |\n| b | c |\n", CHAIN),
        ("source,target\n", []),
        ("Exported,2024-01-31\nsource,target\na,b\nb,c\n", CHAIN),
        ("source,target\na,b\n\ufeffsource,target\nb,c\n", CHAIN),
        ("assembly,part\n,a\na,b\nb,c\n", CHAIN),
    ],
)
def test_headers_are_found(text, expected):
    assert arcs_of(text) == expected
    assert not notes_of(text)
    assert "header" in graph_of(text).origin.guesses


def test_the_reading_and_its_reasons_are_kept():
    assert graph_of("Title\n,from,to\n0,a,b\n1,b,c\n").origin.guesses == {
        "separator": "comma",
        "skipped": "rows above line 2",
        "header": "line 2",
        "columns": "2,3",
        "ignored_columns": "1",
        "why": "the header names tails and heads; heads recur as tails",
    }


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("a,b\nc,d\nd,e\n", ["a>b", "c>d", "d>e"]),
        ("task1 task2\ntask3 task4\n", ["task1>task2", "task3>task4"]),
        ("source.c target.o\nx y\n", ["source.c>target.o", "x>y"]),
        ('"# u"\t"v"\n"a"\t"b"\n', ["# u>v", "a>b"]),
        ("root 1\n1 2\n", ["1>2", "root>1"]),
        ("app,lib\nx,y\n", ["app>lib", "x>y"]),
        ("a b\n", ["a>b"]),
        ("Edges\nx y\na b\n", ["a>b", "x>y", "Edges"]),
        ("z\nparent child\nx child\n", ["parent>child", "x>child", "z"]),
        ("new york\nreno\tsan jose\n", ["reno>san jose", "new york"]),
        ("4 3\n3 2\n2 1\n1 0\n", ["1>0", "2>1", "3>2", "4>3"]),
        ("2 1\n1 2\n", ["1>2", "2>1"]),
    ],
)
def test_other_first_rows_stay_data(text, expected):
    assert arcs_of(text) == expected and not notes_of(text)


@pytest.mark.parametrize("size", [30, 9000])
@pytest.mark.parametrize(
    "top", ["wanter,wanted", "Dependencies of the shop", "Our shop,,\n,,", "Dependencies\n"]
)
def test_what_stands_apart_from_the_labels_is_no_row(top, size):
    rows = "".join(f"p{i},p{(i + 1) % size}\n" for i in range(size))
    assert content_of(graph_of(f"{top}\n{rows}")) == content_of(graph_of(rows))


def test_a_first_row_whose_label_comes_late_is_an_arc():
    rows = "".join(f"p{i},p{i + 1}\n" for i in range(9000))
    assert "root>app" in arcs_of(f"root,app\n{rows}app,p0\n")


def test_a_header_that_cannot_be_an_arc():
    assert arcs_of("source,target,kind\nsource,a,x\n") == ["source>a"]
    assert "header=True" in refusal_of("a b heavy\nb c 1\n")


def test_header_and_column_options():
    assert arcs_of("x y\na b\nb c\n", header=True) == CHAIN
    assert not notes_of("x y\na b\nb c\n", header=True)
    assert arcs_of("from to\n1 2\n", header=False) == ["1>2", "from>to"]
    assert arcs_of("Title\nid,u,v\n0,b,a\n1,c,b\n", columns="V,u") == CHAIN
    assert arcs_of("x,a,b\ny,b,c\n", columns=[2, 3]) == CHAIN
    assert arcs_of("v w\na b c\n", format="adjacency", header=True) == ["a>b", "a>c"]
    assert "choose from 'u', 'v'" in refusal_of("u,v\na,b\n", columns="u,w")
    assert "no two columns 1 and 3" in refusal_of("a,b\n", columns="1,3")
    assert ":2: 'c,d' has no head" in refusal_of("a,x,b\nc,d\n", columns="1,3")


@pytest.mark.parametrize(
    ("header", "words"),
    [
        ('"target,source', "never closed"),
        ('target,"source', "never closed"),
        ('a,"b\n"c', "text follows the quote"),
        ("target,sou\0rce", "NUL"),
    ],
)
def test_a_malformed_header_is_refused(header, words):
    refusal = refusal_of(f"# arcs\n{header}\n1,2\n2,3\n", header=True, format="csv")
    assert ":2: " in refusal and words in refusal


@pytest.mark.parametrize("top", ["4 3", "4\n3", "9\n3"])
@pytest.mark.parametrize("rows", ["0 1\n1 2\n2 3\n", "1 2 5\n2 3 5\n3 4 1\n"])
def test_counts_on_top_are_no_row(top, rows):
    assert content_of(graph_of(f"{top}\n{rows}")) == content_of(graph_of(rows))


def test_counts_above_a_large_graph():
    rows = "".join(f"{i * 7 % 900} {i % 900}\n" for i in range(20000))
    assert graph_of(f"900 20000\n{rows}").m == 20000
    assert graph_of(f"900 20001\n{rows}").m == 20001
    assert arcs_of("3 2\na b\nb c\n") == CHAIN
