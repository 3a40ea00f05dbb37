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
    ],
)
def test_headers_are_found_and_reported(text, expected):
    assert arcs_of(text) == expected
    assert "--no-header" in notes_of(text)
    assert "header" in graph_of(text).origin.guesses


def test_each_guess_has_its_line():
    notes = graph_of("Title\n,from,to\n0,a,b\n").origin.notes
    assert [
        word in note for word, note in zip(["title", "header", "index"], notes, strict=True)
    ] == [True] * 3


@pytest.mark.parametrize(
    ("text", "expected", "noted"),
    [
        ("a,b\nc,d\nd,e\n", ["a>b", "c>d", "d>e"], True),
        ("task1 task2\ntask3 task4\n", ["task1>task2", "task3>task4"], True),
        ("source.c target.o\nx y\n", ["source.c>target.o", "x>y"], True),
        ('"# u"\t"v"\n"a"\t"b"\n', ["# u>v", "a>b"], True),
        ("root 1\n1 2\n", ["1>2", "root>1"], False),
        ("a b\nb c\n", CHAIN, False),
        ("a b\n", ["a>b"], False),
        ("Edges\nx y\na b\n", ["a>b", "x>y", "Edges"], True),
        ("z\na b\nb c\n", [*CHAIN, "z"], False),
        ("Edges\n1 2\n", ["1>2", "Edges"], True),
    ],
)
def test_other_first_rows_stay_data(text, expected, noted):
    assert arcs_of(text) == expected
    assert ("--header" in notes_of(text)) == noted


def test_a_header_whose_labels_recur_is_an_arc_in_its_place():
    graph = graph_of("z\nparent child\nx child\nw\n")
    assert content_of(graph) == (
        ["z", "parent", "child", "x", "w"],
        [("parent", "child"), ("x", "child")],
    )
    assert "--header" in graph.origin.notes[0]
    assert "header" not in graph.origin.guesses


def test_a_header_that_cannot_be_an_arc():
    assert arcs_of("source,target,kind\nsource,a,x\n") == ["source>a"]
    assert "--header" in refusal_of("target,source\nsource,a\n")
    assert "--header" in refusal_of("a b heavy\nb c 1\n")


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


@pytest.mark.parametrize("text", ["3 2\n1 2\n2 3\n", "3 2\n0 1\n1 2\n", "3 2\na b\nb c\n"])
def test_a_line_of_counts_gets_a_note(text):
    assert "3>2" in arcs_of(text)
    assert "--header" in notes_of(text)
    assert len(arcs_of(text, header=True)) == 2


def test_an_arc_is_not_taken_for_counts():
    assert not notes_of("1 2\n2 3\n3 1\n")
