import pickle

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from reachcli import ArgumentError
from reachcli.graph.table import Cells, Table
from reachcli.graph.values import Values
from tests.io.reading import cells_of, graph_of


@pytest.mark.parametrize(
    "type, cells",
    [
        ("integer", ["1", "", "-20"]),
        ("real", ["1", "2.5", "1e-05", "0.000000000000000000000123"]),
        ("real", ["2.50", "3.00"]),
        ("boolean", ["TRUE", "", "false"]),
        ("time", ["2024-01-31", "", "2024-01-31 10:00Z"]),
        ("text", ["007", "8"]),
        ("text", ["+49", "8"]),
        ("text", ["1.9", "1.10"]),
        ("text", ["1.", "2"]),
        ("text", ["12345678901234567890123"]),
        ("text", ["9007199254740993", "0.5"]),
        ("text", ["2024-02-31"]),
        ("text", ["", ""]),
    ],
)
def test_the_spellings_tell_the_type(type, cells):
    assert Values.of(cells).type == type


@given(st.lists(st.sampled_from(["", "a", "b"]), min_size=1), st.data())
def test_sparse_and_dense_columns_agree(cells, data):
    rows = np.int32(data.draw(st.lists(st.integers(-1, len(cells) - 1))))
    listed = np.int32([row for row, cell in enumerate(cells) if cell])
    sparse = Cells(Values.of(["a", "b"]), listed, np.int32([cell == "b" for cell in cells if cell]))
    table = Table({"dense": Cells(Values.of(cells)), "sparse": sparse}, rows)
    expected = [cells[row] if row >= 0 else "" for row in rows]
    for name, column in table.columns.items():
        assert cells_of(table, name) == expected
        items, codes = table.filled(name)
        found = sorted(zip(items.tolist(), column.values[codes], strict=True))
        assert found == [(item, cell) for item, cell in enumerate(expected) if cell]
        blanked = table.but(columns={name: column.without(b"a")})
        assert cells_of(blanked, name) == [cell.replace("a", "") for cell in expected]


def test_a_name_that_fits_two_columns_is_refused():
    graph = graph_of("from,to,kind,KIND\na,b,1,2\n", keep="all")
    assert graph.column("KIND").tolist() == [2]
    with pytest.raises(ArgumentError, match="'kind' or 'KIND'"):
        graph.column("Kind")


def test_a_graph_cannot_be_changed():
    graph = graph_of("a b\n")
    with pytest.raises(AttributeError, match="never changes"):
        graph.arc_table = None
    assert pickle.loads(pickle.dumps(graph)).m == 1


def test_an_impossible_date_in_a_long_column_makes_it_text():
    dates = ["2024-02-29", ""] * 3000
    assert (Values.of(dates).type, Values.of([*dates, "2024-02-31"]).type) == ("time", "text")
