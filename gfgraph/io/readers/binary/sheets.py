"""Read the sheets of an .xlsx workbook as tables."""

from __future__ import annotations

import io
import re
import zipfile
from collections.abc import Iterator
from contextlib import ExitStack, closing
from dataclasses import replace
from functools import partial
from typing import Any

from gfgraph.core.errors import InputError, LimitError
from gfgraph.core.limits import MAX_DIMENSION
from gfgraph.core.numbers.integers import shown
from gfgraph.io.readers.binary.damage import library_reading
from gfgraph.io.readers.found import Found, Matrix, faulty
from gfgraph.io.readers.limits import MAX_LINES, check_matrix_count, too_large
from gfgraph.io.readers.source import located
from gfgraph.io.readers.text.grid import grid_matrices
from gfgraph.io.readers.text.lines import Line, make_line
from gfgraph.io.readers.text.numbers import Numbers, plain_characters

_EXACT_IN_A_SHEET = 10**15  # spreadsheets keep 15 digits
_FORMULA = re.compile(rb"[<:]f[\s>/]")
_MAX_CELLS = 2 * MAX_DIMENSION**2


def sheet_matrices(data: bytes, archive: zipfile.ZipFile) -> list[Found]:
    import openpyxl

    found: list[Found] = []
    with library_reading("xlsx"), ExitStack() as stack:

        def sheets(data_only: bool) -> list[Any]:
            book = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=data_only)
            return list(stack.enter_context(closing(book)).worksheets)

        parts = (name for name in archive.namelist() if name.endswith(".xml"))
        has_formulas = any(_FORMULA.search(archive.read(name)) for name in parts)
        sources = sheets(data_only=False) if has_formulas else None
        for index, sheet in enumerate(sheets(data_only=True)):
            found += _tables(sheet, sources[index] if sources else None)
            check_matrix_count(len(found))
    return found


def _tables(sheet: Any, source: Any) -> list[Found]:
    numbers, title = Numbers(""), str(sheet.title)
    try:
        lines = list(_lines(sheet, numbers))
        if source is not None:
            _refuse_unsaved_formulas(sheet, source)
        tables = grid_matrices(lines, numbers, square=True)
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


def _refuse_unsaved_formulas(sheet: Any, source: Any) -> None:
    """Such a cell looks empty, unlike one whose saved value is an empty string."""
    source.reset_dimensions()
    for saved_row, source_row in zip(sheet.iter_rows(), source.iter_rows(), strict=True):
        for saved, cell in zip(saved_row, source_row, strict=True):
            if cell.data_type == "f" and saved.value is None and saved.data_type != "str":
                raise InputError(
                    f"cell {cell.coordinate}: the formula has no saved value; open the file in a "
                    "spreadsheet program and save it, or write the number"
                )


def _load(table: Found, title: str) -> Matrix:
    with located(f"sheet {shown(title)}"):
        return table.load()


def _lines(sheet: Any, numbers: Numbers) -> Iterator[Line]:
    sheet.reset_dimensions()  # the declared ones may be wrong, or enormous
    cells = 0
    for number, row in enumerate(sheet.iter_rows(values_only=True), 1):
        cells += len(row)
        if cells > _MAX_CELLS or number > MAX_LINES:
            raise too_large("the sheet")
        line = make_line(number, [*map(_cell_text, row)], numbers, unit="row")
        if line is not None:
            yield line


def _cell_text(value: Any) -> str:
    if value is None:
        return ""
    if isinstance(value, int | float) and abs(value) >= _EXACT_IN_A_SHEET:
        return f"{value:.13e}"  # which is refused as rounded
    return plain_characters(value) if isinstance(value, str) else str(value)
