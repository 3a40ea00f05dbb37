"""Small tables with a label in each row."""

import io

import pytest

from reachcli import InputError
from reachcli.io.labelled import read_labelled
from reachcli.io.numbers import read_durations
from tests.io.reading import graph_of

GRAPH = graph_of("a\tb\nb\tnew york\n")


@pytest.mark.parametrize(
    "text",
    [
        "a 1.5\nb 2\n",
        "a 1,5\nb 2\n",
        "task,hours\na,1.5\nb,2\nTotal,3.5\n",
        "Task;Days;Owner\r\na;1,5;x\r\nb;2;y\r\n;;\r\n",
        "Our plan\n\nwho\tstart\tdays\na\t7\t1.5\nb\t8\t2\nnew york\t9\t0\n",
        "| what | long |\n|--|--|\n| a | 1.5 |\n| b | 2 |\n",
    ],
)
def test_durations_as_people_save_them(text):
    assert read_durations(io.BytesIO(text.encode()), GRAPH).tolist() == [1.5, 2, 0]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("a 1\n\nb 2h\n", ":3: '2h' is not a number"),
        ("a 1\nc 2\n", ":2: no vertex is called 'c'"),
        ("a 1\nb 2\na 3\n", ":3: 'a' has a row already"),
        ("a,1\n,2\n", ":2: this row has no label"),
        ("a,1,2\nb,3,4\n", "which column"),
    ],
)
def test_faults_name_their_line(text, message):
    with pytest.raises(InputError, match=message):
        read_durations(io.BytesIO(text.encode()), GRAPH)


def test_columns_are_typed():
    text = b'Export\nname,size,note,free\nnew york,3,"x, y",true\nzed,,,false\n'
    rows = read_labelled(io.BytesIO(text), GRAPH.labels, header=True)
    assert list(rows.labels) == ["new york", "zed"]
    types = {name: cells.values.type for name, cells in rows.table.columns.items()}
    assert types == {"size": "integer", "note": "text", "free": "boolean"}


def test_labels_are_in_the_first_column_however_the_others_recur():
    rows = read_labelled(io.BytesIO(b"a 0 0\nb 0 1\nx 1 2\ny 2 0\n"), GRAPH.labels)
    assert list(rows.labels) == ["a", "b", "x", "y"]
