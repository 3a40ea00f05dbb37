"""A sheet of an Excel workbook. Its cells become rows of text, which are read as any table is."""

from __future__ import annotations

import csv
import io
import re
import zipfile
import zlib
from collections import Counter
from typing import TYPE_CHECKING, Any

from ...core.run import Run
from ...graph.graph import Graph
from ...support import memory
from ...support.errors import ArgumentError, InputError, spelled
from ..dialect import TAB
from ..documents.reading import whole_text
from ..files.source import Source
from ..options import Options
from ..tables.sample import Sample
from . import edges

if TYPE_CHECKING:
    from python_calamine import CalamineSheet, CalamineWorkbook

# A full sheet of Excel's, with 1,048,576 rows of ten cells, takes half of the first.
MAX_UNPACKED, MAX_CELLS = 1 << 30, 1 << 26
_BYTES_PER_CELL = 48  # in the library's grid, which has the empty cells too, and in our lists
# A formula as libraries write it. One whose value is empty text says t="str".
_WITHOUT_VALUE = rb'<c (?![^<>]*t="str")[^<>]*+><f>[^<]*+</f>(?:<v ?/>|<v></v>)?</c>'
_DAMAGE = zipfile.BadZipFile, zlib.error, EOFError, RuntimeError, ValueError, OSError


def read(run: Run, sample: Sample, options: Options) -> Graph:
    options.refuse("xlsx", "delimiter", "encoding")
    try:
        import python_calamine as calamine
    except ModuleNotFoundError:
        problem = "reading xlsx needs python-calamine; run `pip install python-calamine`"
        raise InputError(problem, sample.name) from None
    data = io.BytesIO(whole_text(sample.source))
    try:
        _check_size(zipfile.ZipFile(data), sample.name)
        data.seek(0)
        sheet = _chosen(calamine.CalamineWorkbook.from_filelike(data), options.sheet, sample.name)
        text = _as_text(sheet)
    except (ArgumentError, InputError):
        raise
    except (*_DAMAGE, calamine.CalamineError) as error:
        problem = f"this workbook is damaged ({error!s:.100}); get a sound copy"
        raise InputError(problem, sample.name) from None
    source = Source(sample.name, iter([text]))
    source.skip_lines(options.skip or 0)
    sample.source.skipped = source.skipped
    graph = edges.read(
        run, Sample(source), options.but(delimiter=TAB, comments=options.comments or b"")
    )
    origin = graph.origin
    origin.format, origin.unkept = "xlsx", ["workbook"]
    origin.guesses.pop("separator", None)
    origin.guesses["sheet"] = sheet.name
    return graph


def _check_size(archive: zipfile.ZipFile, name: str) -> None:
    """The library holds a sheet as a full grid, with a copy of a shared text in each cell."""
    members, cells = archive.infolist(), 0
    size = sum(member.file_size for member in members)
    if size <= MAX_UNPACKED:
        memory.require(2 * size, f"the sheets of {name}")
        parts = {member.filename: archive.read(member) for member in members}  # it checks the sizes
        shared = b"".join(text for path, text in parts.items() if "sharedstrings" in path.lower())
        lengths = [*map(len, re.split(rb"<(?:\w+:)?si\b", shared)[1:])]
        for text in parts.values():
            if b"sheetData" not in text:
                continue
            if re.search(_WITHOUT_VALUE, text):
                raise InputError("its formulas have no values yet; open and save it first", name)
            cells = max(cells, _grid_size(text))
            uses = Counter(re.findall(rb"""t=["']s["'][^<]*+<(?:\w+:)?v>(\d{1,9})<""", text))
            size += sum(lengths[int(at)] * n for at, n in uses.items() if int(at) < len(lengths))
    if size > MAX_UNPACKED or cells > MAX_CELLS:
        raise InputError(
            f"this workbook unpacks to over {memory.in_units(MAX_UNPACKED)}, or a sheet spans over "
            f"{MAX_CELLS:,} cells, which is the limit; save the arcs as CSV",
            name,
        )
    memory.require(3 * size + _BYTES_PER_CELL * cells, f"the cells of {name}")


def _grid_size(sheet: bytes) -> int:
    """Count the cells in the rectangle from A1 to the last row and column that are not empty."""
    reference = rb"""\sr\s*=\s*["']%s["'][^<>]*+(?<!/)>"""
    letters = {each.upper() for each in set(re.findall(reference % rb"([A-Za-z]+)\d+", sheet))}
    last = max(letters, key=lambda each: (len(each), each), default=b"A")
    columns = sum((letter - 64) * 26**power for power, letter in enumerate(last[:9][::-1]))
    rows = max(map(int, re.findall(reference % rb"[A-Za-z]+(\d{1,18})\d*", sheet)), default=1)
    return int(columns * rows)


def _chosen(book: CalamineWorkbook, given: str | None, file: str) -> CalamineSheet:
    from python_calamine import SheetTypeEnum, SheetVisibleEnum

    sheets = [each for each in book.sheets_metadata if each.typ == SheetTypeEnum.WorkSheet]
    names = [each.name for each in sheets]
    if given is None:
        shown = (each.name for each in sheets if each.visible == SheetVisibleEnum.Visible)
        widths = {
            name: book.get_sheet_by_name(name, load_merged_cells=False).width for name in shown
        }
        least = min(max(widths.values(), default=0), 2)  # a sheet of notes has one column
        found = [name for name, width in widths.items() if width >= least > 0] or names[:1]
    else:
        found = [name for name in names if name.lower() == given.lower()]
        found = found or [name for number, name in enumerate(names, 1) if str(number) == given]
    if len(found) != 1:
        problem = "several sheets hold tables" if found else f"there is no sheet {given!r}"
        choices = " or ".join(spelled("sheet", name) for name in (found or names)[:20])
        raise ArgumentError(f"{file}: {problem}; pass {choices or 'another file'}")
    return book.get_sheet_by_name(found[0], load_merged_cells=True)


def _as_text(sheet: CalamineSheet) -> bytes:
    """Row k is line k. A cell that is merged over several rows counts in each."""
    rows = sheet.to_python(skip_empty_area=False)
    for (top, left), (bottom, _) in sheet.merged_cell_ranges or ():
        for row in rows[top + 1 : bottom + 1] if left < len(rows[0] if rows else ()) else ():
            row[left] = rows[top][left]
    text = io.StringIO()
    csv.writer(text, delimiter="\t").writerows(map(_spelling, row) for row in rows)
    return text.getvalue().encode()


def _spelling(value: Any) -> str:
    if type(value) is float and value.is_integer():
        return str(int(value))
    return str(value).lower() if type(value) is bool else str(value)
