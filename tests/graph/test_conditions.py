"""Conditions on typed columns, against Python's own comparisons."""

import datetime
import operator

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from reachcli import ArgumentError
from reachcli.graph.conditions import Condition
from reachcli.graph.table import Cells, Table
from reachcli.graph.values import Values

RELATIONS = {"<": operator.lt, "<=": operator.le, ">": operator.gt, ">=": operator.ge}


def table_of(cells, declared=None):
    values = Values.joined([Values.of(cells)], declared)
    return Table({"x": Cells(values)}, np.arange(len(cells), dtype=np.int32))


def meeting(condition, cells, declared=None):
    found = Condition(condition).matches(table_of(cells, declared))
    return [cell for cell, meets in zip(cells, found, strict=True) if meets]


@given(
    st.lists(st.floats(allow_nan=False) | st.integers(), min_size=1), st.sampled_from([*RELATIONS])
)
def test_numbers_compare_as_in_python(values, relation):
    values = [type(values[0])(value) for value in values if abs(value) < 1e300] or [0]
    values.append(values[0] + 1)
    found = meeting(f"x{relation}{values[0]!r}", [*map(repr, values), ""])
    assert found == [repr(value) for value in values if RELATIONS[relation](value, values[0])]


zones = st.integers(-720, 720).map(lambda m: datetime.timezone(datetime.timedelta(minutes=m)))


@given(st.lists(st.datetimes(timezones=zones), min_size=1), st.sampled_from([*RELATIONS, "="]))
def test_times_compare_as_in_python(values, relation):
    cells, holds = [value.isoformat() for value in values], RELATIONS.get(relation, operator.eq)
    exact = meeting(f"x{relation}{values[0].isoformat(' ')}", [*cells, ""])
    assert exact == [value.isoformat() for value in values if holds(value, values[0])]
    by_day = meeting(f"x{relation}{values[0].date()}", [*cells, ""])
    assert by_day == [each.isoformat() for each in values if holds(each.date(), values[0].date())]


@pytest.mark.parametrize(
    "condition, cells, expected",
    [
        ("x=true", ["True", "FALSE", "true", ""], ["True", "true"]),
        ("x!=0", ["True", "FALSE", ""], ["True", ""]),
        ("x=2.5", ["2.50", "3.00"], ["2.50"]),
        ("x=1", ["1.0", "1", "10"], ["1.0", "1"]),
        ("x=1.10", ["1.1", "1.10", "1.9"], ["1.10"]),
        ("x=7", ["007", "7"], ["7"]),
        ("x=9007199254740993", ["9007199254740992", "9007199254740993"], ["9007199254740993"]),
        (
            "x=2024-01-31T10:00Z",
            ["2024-01-31 11:00+01", "2024-01-31 11:00"],
            ["2024-01-31 11:00+01"],
        ),
        (
            "x>2024-01-01T00:00:00.000000001",
            ["2024-01-01T00:00:00.000000002", "2024-01-01"],
            ["2024-01-01T00:00:00.000000002"],
        ),
        ("x>2024-03-10", ["03/04/2024", "25/02/2024"], ["03/04/2024"]),
        ("x>2024-03-10", ["03/04/2024", "04/25/2024"], ["04/25/2024"]),
        ("x>2024-03-10", ["3.4.2024", "1.2.2024"], ["3.4.2024"]),
        ("x>2024-03-10", ["Apr 3, 2024", "Feb 1, 2024"], ["Apr 3, 2024"]),
        ("x>2024-03-10", ["2024/04/03", "2024/02/01"], ["2024/04/03"]),
        ("x>2", ["1,5", "2,25"], ["2,25"]),
        ("x>2", ["1,500.25", "1.5"], ["1,500.25"]),
        ("x='a,b'", ["a", "a,b"], ["a,b"]),
    ],
)
def test_values_count_by_their_meaning(condition, cells, expected):
    assert meeting(condition, cells) == expected


def test_declared_text_is_compared_as_text():
    assert meeting("x=1", ["1.0", "1"], "text") == ["1"]


@pytest.mark.parametrize(
    "condition, cells, words",
    [
        ("x>2024-01-01", ["2024-02-29", "2024-02-31"], "row 2 .*2024-02-31"),
        ("x>2024-01-01", ["2024-01-01T10:00+25"], "row 1"),
        ("x>2024-01-01", ["2024-01-01", "today"], "today"),
        ("x>2024-01-01", ["01/02/2024", "03/04/2024"], "two ways"),
        ("x>2", ["1,500", "2,250"], "two ways"),
        ("x>2", ["1,5", "many"], "row 2 .*many"),
    ],
)
def test_a_cell_that_cannot_be_compared_is_named(condition, cells, words):
    with pytest.raises(ArgumentError, match=words):
        meeting(condition, cells)
