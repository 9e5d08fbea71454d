"""Read the sheets of an .xlsx workbook as tables."""

from __future__ import annotations

import csv
import io
import re
import zipfile
from collections.abc import Iterable, Iterator
from contextlib import ExitStack, closing
from dataclasses import replace
from functools import partial
from itertools import islice
from typing import Any

from gfgraph.core.errors import InputError, LimitError
from gfgraph.core.limits import MAX_DIMENSION
from gfgraph.core.numbers.integers import shown
from gfgraph.io.readers.binary.damage import library_reading
from gfgraph.io.readers.graphs.edge_lists import edge_list
from gfgraph.io.readers.market import market_matrix
from gfgraph.io.readers.source import Source
from gfgraph.notation.matrices.found import Found, Written, faulty
from gfgraph.notation.matrices.grid import grid_matrices
from gfgraph.notation.matrices.limits import MAX_LINES, check_matrix_count, too_large
from gfgraph.notation.matrices.lines import Line, make_line
from gfgraph.notation.matrices.numbers import Numbers, plain_characters
from gfgraph.notation.places import located

_EXACT_IN_A_SHEET = 10**15  # spreadsheets keep 15 digits
_FORMULA = re.compile(rb"[<:]f[\s>/]")
# Libraries that write formulas store 0 for each, and ask the spreadsheet program to compute them.
_NEVER_COMPUTED = re.compile(rb"""fullCalcOnLoad=["'](?:1|true)|calcOnSave=["'](?:0|false)""")
_STRICT_NAMESPACE = re.compile(rb"http://purl\.oclc\.org/ooxml/(\w+)/")
_HEAD_ROWS = 50
_MAX_CELLS = 2 * MAX_DIMENSION**2


def sheet_matrices(data: bytes, archive: zipfile.ZipFile, square: bool) -> list[Found]:
    import openpyxl

    found: list[Found] = []
    with library_reading("xlsx"), ExitStack() as stack:
        books = [archive.read(name) for name in archive.namelist() if name.endswith("workbook.xml")]
        if any(_STRICT_NAMESPACE.search(book) for book in books):
            data = _as_transitional(archive)

        def sheets(data_only: bool) -> list[Any]:
            book = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=data_only)
            return list(stack.enter_context(closing(book)).worksheets)

        parts = (name for name in archive.namelist() if name.endswith(".xml"))
        has_formulas = any(_FORMULA.search(archive.read(name)) for name in parts)
        sources = sheets(data_only=False) if has_formulas else None
        is_stale = any(map(_NEVER_COMPUTED.search, books))
        for index, sheet in enumerate(sheets(data_only=True)):
            found += _tables(sheet, sources[index] if sources else None, is_stale, square)
            check_matrix_count(len(found))
    return found


def _as_transitional(archive: zipfile.ZipFile) -> bytes:
    """Return a Strict Open XML workbook with the usual namespaces, the only ones openpyxl knows."""
    output = io.BytesIO()
    with zipfile.ZipFile(output, "w") as copy:
        for name in archive.namelist():
            usual = rb"http://schemas.openxmlformats.org/\1/2006/"
            copy.writestr(name, _STRICT_NAMESPACE.sub(usual, archive.read(name)))
    return output.getvalue()


def _tables(sheet: Any, source: Any, is_stale: bool, square: bool) -> list[Found]:
    numbers, title = Numbers(""), str(sheet.title)
    try:
        listed = _as_list(sheet)
        lines = [] if listed else list(_lines(sheet, numbers))
        if source is not None:
            _refuse_unsaved_formulas(sheet, source, is_stale)
        tables = listed or grid_matrices(lines, numbers, square=square)
    except (InputError, LimitError) as error:
        tables = [faulty(None, error)]
    return [
        replace(
            table,
            name=title if len(tables) == 1 else table.name or f"{title}-{number}",
            load=partial(_load, table, title),
        )
        for number, table in enumerate(tables, 1)
    ]


def _refuse_unsaved_formulas(sheet: Any, source: Any, is_stale: bool) -> None:
    """Such a cell looks empty, unlike one whose saved value is an empty string."""
    source.reset_dimensions()
    for saved_row, source_row in zip(sheet.iter_rows(), source.iter_rows(), strict=True):
        for saved, cell in zip(saved_row, source_row, strict=True):
            is_unsaved = saved.value is None and saved.data_type != "str"
            if cell.data_type == "f" and (is_unsaved or (is_stale and saved.value in (0, "0"))):
                raise InputError(
                    f"cell {cell.coordinate}: the formula has no saved value; open the file in a "
                    "spreadsheet program and save it, or write the number"
                )


def _load(table: Found, title: str) -> Written:
    with located(f"sheet {shown(title)}"):
        return table.load()


def _as_list(sheet: Any) -> list[Found] | None:
    """The edges or the Matrix Market file on a sheet, if its first rows show one."""

    def found(rows: Iterable[list[str]]) -> list[Found] | None:
        text = io.StringIO()
        one_line = ([" ".join(cell.split()) for cell in row] for row in rows)
        csv.writer(text, delimiter=";", lineterminator="\n").writerows(one_line)
        source = Source(text.getvalue().encode())
        return market_matrix(source) or edge_list(source)

    return found(row[:_HEAD_ROWS] for row in islice(_rows(sheet), _HEAD_ROWS)) and found(
        _rows(sheet)
    )


def _rows(sheet: Any) -> Iterator[list[str]]:
    sheet.reset_dimensions()  # the declared ones may be wrong, or enormous
    cells = 0
    for number, row in enumerate(sheet.iter_rows(values_only=True), 1):
        cells += len(row)
        if cells > _MAX_CELLS or number > MAX_LINES:
            raise too_large("the sheet")
        yield [*map(_cell_text, row)]


def _lines(sheet: Any, numbers: Numbers) -> Iterator[Line]:
    for number, row in enumerate(_rows(sheet), 1):
        if (line := make_line(number, row, numbers, unit="row")) is not None:
            yield line


def _cell_text(value: Any) -> str:
    if value is None:
        return ""
    if isinstance(value, int | float) and abs(value) >= _EXACT_IN_A_SHEET:
        return f"{value:.13e}"  # which is refused as rounded
    return plain_characters(value) if isinstance(value, str) else str(value)
