"""Tables as people save them: what their headers, frames and first lines say."""

import io
import random

import pytest
from hypothesis import given
from hypothesis import strategies as st

import reachcli

from ...reading import arcs_of, content_of, graph_of, notes_of, refusal_of, rows_of

PATH = ["a>b", "b>c"]


@pytest.mark.parametrize(
    "names",
    [
        "source_id,target_id",
        ":START_ID(Person),:END_ID(Person)",
        "SourceNode,TargetNode",
        "from_address,to_address",
        "SRC-IP,DST-IP",
        "fromnodeid,tonodeid",
        "start station id,end station id",
        "Person.id,Person.id",
        "bus0,bus1",
        "gene_1_name,gene_2_name",
    ],
)
def test_words_pick_the_columns(names):
    assert arcs_of(f"key,start_date,end_date,{names}\nk,1,2,a,b\nl,3,4,b,c\n") == PATH


@pytest.mark.parametrize(
    "names",
    ["start_date,end_date", "src_port,dst_port", "start,end", "x0,x1", "from_time_id,to_time_id"],
)
def test_other_words_do_not(names):
    assert arcs_of(f"this,that,{names}\na,b,1,2\nb,c,2,3\n") == PATH


def test_triples_run_from_head_to_tail():
    assert arcs_of("head,relation,tail\na,is,b\nb,is,c\n") == PATH
    assert arcs_of("head,tail,weight\nb,a,1\nc,b,1\n") == PATH


def test_large_tables_get_a_question_only_where_it_is_due():
    draw = random.Random(3).randrange
    rows = [(k, draw(50_000), draw(50_000)) for k in range(30_000)]
    tickets = "".join(f"T{k},v{a},v{b}\n" for k, a, b in rows)
    assert "columns='x,y'" in refusal_of("ticket,x,y\n" + tickets)
    weighted = "".join(f"{k // 9} {a + 30} {b % 9}\n" for k, a, b in rows)
    assert notes_of(weighted) == ""
    flags = "".join(f"u{a},g{b},{'ny'[a % 2]},{'ny'[b % 2]}\n" for _, a, b in rows)
    assert graph_of("who,team,active,paid\n" + flags).m == len(rows)


def test_text_in_a_third_column():
    assert arcs_of("crate,wants,how\na,b,dev\nb,c,dev\n") == PATH
    assert arcs_of("crate wants how\na b x\nb c y\n") == PATH
    assert arcs_of("Crates,,\n,,More\ncrate,wants,how\na,b,dev\nb,c,dev\n") == PATH
    assert arcs_of("a,b,true\nb,c,FALSE\n") == PATH
    for text in "a,b,c\nb,d,e\n", "d b c\ng e f\n", "1,2,x\n3,4,y\n":
        assert "format='adjacency'" in refusal_of(text)


@pytest.mark.parametrize(
    "text",
    [
        " one | two \n-----+-----\n a   | b\n b   | c\n(2 rows)\n\n",
        "+-----+-----+\n| one | two |\n+-----+-----+\n| a | b |\n| b | c |\n+-----+-----+\n"
        "2 rows in set (0.00 sec)\n",
        "+---+---+\n| a | b |\n| b | c |\n+---+---+\n",
        "+--+--+\r\n| one | two |\r\n+==+==+\r\n| a | b |\r\n+--+--+\r\n| b | c |\r\n+--+--+\r\n",
        "| one | two |\n|:-|-:|\n| a | b |\n| b | c |\n",
        "Our table\n\none | two\n--- | ---\na | b\nb | c\n",
        "|   | one | two |\n|--:|:--|:--|\n| 0 | a | b |\n| 1 | b | c |\n",
    ],
)
def test_frames_are_no_rows(text):
    assert arcs_of(text) == PATH


def test_a_framed_table_has_only_its_own_columns():
    graph = graph_of("| p | q | r |\n|---|---|---|\n| a | b | 1 |\n", keep="all")
    assert graph.arc_table.names == ["p", "q", "r"]


def test_brackets_hold_blanks():
    assert arcs_of("(0, 0) (0, 1) {}\n") == ["(0, 0)>(0, 1)"]
    assert arcs_of("f(int, g(x y)) h()\n:( h()\n") == [":(>h()", "f(int, g(x y))>h()"]
    assert arcs_of("Paris (F),Bonn (D)\n") == ["Paris (F)>Bonn (D)"]


def test_aligned_columns_are_no_outline():
    assert notes_of("10 11\n 9 10\n") == notes_of("ant bee\nbee cat\n ox ant\n") == ""


def test_what_a_file_says_of_itself():
    assert arcs_of("Source,Target,Type\na,b,Undirected\nb,c,Directed\n") == ["a>b", "b>a", "b>c"]
    late = "Source,Target,Type\n" + "a,b,Directed\n" * 9000 + "c,d,Undirected\n"
    assert "d>c" in arcs_of(late) and graph_of(late).arc_table is None
    assert arcs_of("% sym unweighted\n% 1 2 2\n1 2\n") == ["1>2", "2>1"]
    assert arcs_of("% asym unweighted\n1 2\n") == ["1>2"]
    assert "bipartite" in refusal_of("% bip posweighted\n1 1 3\n")
    assert arcs_of('"from" "to"\n"7" "a" "b"\n"3" "b" "c"\n') == PATH


@pytest.mark.parametrize(
    ("name", "text", "word"),
    [
        ("g.txt", "1 One\n2 Two\n#\n1 2\n", "TGF"),
        ("g.sif", "1 pp 2\n", "columns='1,3'"),
        ("g.sif", "1 pp 2 3\n", "-f1,3-"),
        ("g.graph", "3 3\n2 3\n1 3\n1 2\n", "METIS"),
        ("g.metis.gzip", "2 1\n2\n1\n", "METIS"),
    ],
)
def test_near_tables_are_refused_by_name(tmp_path, name, text, word):
    (tmp_path / name).write_text(text)
    with pytest.raises(reachcli.InputError, match=word):
        reachcli.read(tmp_path / name)


def written(graph, format, **options):
    file = io.BytesIO()
    reachcli.write(graph, file, format=format, **options)
    return file.getvalue()


@given(st.lists(st.text("'=+-@(|!a,\"", min_size=1, max_size=4), min_size=2, unique=True))
def test_formulas_stay_text(labels):
    graph = reachcli.Graph.from_arrays(labels[:-1], labels[1:])
    text = written(graph, "csv")
    assert content_of(graph_of(text)) == content_of(graph)
    for cell in graph_of(text, raw_cells=True).labels:
        assert cell[0] != "=" and not (cell[0] in "+-@" and set(cell) & set("(|!"))
    raw = written(graph, "csv", raw_cells=True)
    assert content_of(graph_of(raw, raw_cells=True)) == content_of(graph)


@pytest.mark.parametrize("names", ["ant,bee", "ant,bee,cow", "a x,b y,z", "=x,y,@z()", "from,to"])
def test_kept_names_read_back_as_a_header(names):
    rest = ",x" * (names.count(",") - 1)
    graph = graph_of(f"{names}\na,b{rest}\nb,c{rest}\n", header=True, keep="all")
    again = graph_of(written(graph, "csv"), keep="all")
    assert content_of(again) == content_of(graph) and again.arc_table.names == names.split(",")


def test_names_that_would_pass_for_an_arc_do_not():
    graph = graph_of("a,b,c\na,b,x\n", header=True, keep="all")
    assert rows_of(written(graph, "csv"), "c") == [("a>b", "x")]


def test_columns_that_were_turned_round_read_back_so():
    graph = graph_of("from,to,w\nb,a,1\nc,b,2\n", columns="to,from", keep="w")
    assert arcs_of(written(graph, "csv")) == PATH


def test_a_table_that_cannot_read_back_is_refused():
    graph = graph_of("p,q,target,source\na,b,1,2\n", columns="p,q", keep="all")
    with pytest.raises(reachcli.OutputError, match="another graph"):
        written(graph, "csv")


def test_kept_text_does_not_turn_the_first_arc_into_a_header():
    graph = graph_of("from,to,kind\na,b,x\nc,d,y\n", keep="all")
    assert arcs_of(written(graph, "tsv")) == ["a>b", "c>d"]


@pytest.mark.parametrize("marker", ["none", "n/a", "(null)", "-", "\N{EM DASH}"])
def test_other_ways_to_write_no_value_are_asked_about(marker):
    text = f"task,preds\na,{marker}\nb,a\n"
    assert "only ever a head" in refusal_of(text)
    assert arcs_of(text, null=marker) == ["b>a"]
    assert arcs_of(text, null="") == [f"a>{marker}", "b>a"]


def test_lists_of_tails_are_asked_about():
    text = 'predecessors,task\n,a\na,b\n"a,b",c\n'
    assert "some tails hold ','" in refusal_of(text)
    assert arcs_of(text, split=",") == ["a>b", "a>c", "b>c"]
    assert arcs_of(text, split="") == ["a,b>c", "a>b"]
    assert arcs_of('from,to\n"Lyon, France",France\n') == ["Lyon, France>France"]


def test_numbered_columns_of_heads_are_not_dropped():
    text = "task,dep1,dep2\na,,\nb,a,\nc,a,\nd,b,c\n"
    assert "both 'dep1' and 'dep2'" in refusal_of(text)
    assert arcs_of(text, format="adjacency", header=True) == ["b>a", "c>a", "d>b", "d>c"]


@pytest.mark.parametrize(
    ("text", "arcs"),
    [
        ("3\n0 1\n1 2\n", ["0>1", "1>2"]),
        ("7\n0 1\n1 2\n", ["0>1", "1>2", "7"]),
        ("3\t\n0\t1\n1\t2\n", ["0>1", "1>2", "3"]),
        ("from,to,cost\na,b,1\nb,c,2\nTotal,2,3\n", PATH),
        ("from,to\nmain,add\nsum,add\n", ["main>add", "sum>add"]),
        ("a\tb\trun\nb\tc\tbuild\n", PATH),
    ],
)
def test_counts_sums_and_kept_text_are_no_vertices(text, arcs):
    assert arcs_of(text) == arcs


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("from,to\n1,2\n#REF!,3\n", "error value"),
        ("a -> b -> c\nb -> d\n", "break up the chains"),
        ("app==1\n  - lib [required: Any, installed: 2]\n", "pipdeptree"),
    ],
)
def test_what_would_lose_arcs_is_refused(text, cause):
    assert cause in refusal_of(text)
