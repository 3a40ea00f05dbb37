import datetime
import io
import sys
import zipfile

import pytest

from reachcli.io.formats import xlsx
from tests.fuzz.tools import workbook
from tests.io.reading import arcs_of, refusal_of, rows_of


def test_a_sheet_is_read_as_a_table():
    rows = [
        [None, "Our tasks"],
        [],
        [None, "source", "target", "since"],
        [None, 1, 2.0, datetime.date(2024, 1, 31)],
        [None, "#2", 'a\tb "c"', None],
    ]
    assert rows_of(workbook(Plan=rows), "since") == [('#2>a\tb "c"', ""), ("1>2", "2024-01-31")]


def test_a_merged_cell_counts_in_each_of_its_rows():
    assert arcs_of(workbook(S=[["a", "b"], [None, "c"], "A1:A2"])) == ["a>b", "a>c"]


def test_several_sheets_need_a_choice():
    book = workbook(Empty=[], One=[["a", "b"]], Two=[["c", "d"]])
    assert "sheet='One' or sheet='Two'" in refusal_of(book)
    assert arcs_of(book, sheet="two") == arcs_of(book, sheet=3) == ["c>d"]
    assert "no sheet 'Three'" in refusal_of(book, sheet="Three")
    assert arcs_of(workbook(Notes=[["Read me"]], One=[["x"], ["a", "b"]]), skip=1) == ["a>b"]


def test_damage_and_formulas_without_values():
    assert "damaged" in refusal_of(workbook(S=[["a", "b"]])[:-40])
    assert "no values yet" in refusal_of(workbook(S=[["a", "=A1"]]))


@pytest.mark.parametrize("corner", [b"XFD1048576", b"A99999999999"])
def test_a_far_cell_is_refused_before_its_grid_is_made(corner):
    source = zipfile.ZipFile(io.BytesIO(workbook(S=[["a", "b"]])))
    with zipfile.ZipFile(file := io.BytesIO(), "w") as changed:
        for name in source.namelist():
            changed.writestr(name, source.read(name).replace(b'r="B1"', b'r="%s"' % corner))
    assert "the limit" in refusal_of(file.getvalue())


def test_the_limit_on_what_is_unpacked(monkeypatch):
    monkeypatch.setattr(xlsx, "MAX_UNPACKED", 1 << 17)
    assert "over 128 KiB" in refusal_of(workbook(S=[[row, row] for row in range(3000)]))
    assert "over 128 KiB" in refusal_of(workbook(S=[["a", "b" * 30_000]] * 9))


def test_without_the_extra(monkeypatch):
    monkeypatch.setitem(sys.modules, "python_calamine", None)
    assert "pip install python-calamine" in refusal_of(workbook(S=[]))
