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
from gfgraph.core.numbers.integers import format_value
from gfgraph.io.readers.binary.corrupt_files import library_errors_as_damage
from gfgraph.io.readers.graphs.edge_lists import edge_list_matrices
from gfgraph.io.readers.market import market_matrices
from gfgraph.io.readers.source import Source
from gfgraph.notation.matrices.found_matrices import FoundMatrix, ParsedMatrix, faulty_matrix
from gfgraph.notation.matrices.grid import grid_matrices
from gfgraph.notation.matrices.limits import MAX_LINES, check_matrix_count, too_large_error
from gfgraph.notation.matrices.lines import Line, make_line
from gfgraph.notation.matrices.numbers import CellReader, plain_characters
from gfgraph.notation.places import prefix_errors

_EXACT_IN_A_SHEET = 10**15  # spreadsheets keep 15 digits
_FORMULA = re.compile(rb"[<:]f[\s>/]")
# Libraries that write formulas store 0 for each, and ask the spreadsheet program to compute them.
_NEVER_COMPUTED = re.compile(rb"""fullCalcOnLoad=["'](?:1|true)|calcOnSave=["'](?:0|false)""")
_STRICT_NAMESPACE = re.compile(rb"http://purl\.oclc\.org/ooxml/(\w+)/")
_HEAD_ROWS = 50
_MAX_CELLS = 2 * MAX_DIMENSION**2


def sheet_matrices(data: bytes, archive: zipfile.ZipFile, square: bool) -> list[FoundMatrix]:
    """Return the matrices on all sheets of an .xlsx workbook.

    Each is named after its sheet, unless the sheet has several. A faulty sheet gives an item that
    raises when it is loaded. A damaged file raises `InputError` at once, and more than
    `MAX_MATRICES` matrices raise `LimitError`.

    Args:
        data: The bytes of the file.
        archive: The same file, opened as a zip archive.
        square: Whether a square matrix is expected, which helps to tell it from its labels.
    """
    import openpyxl

    found: list[FoundMatrix] = []
    with library_errors_as_damage("xlsx"), ExitStack() as stack:
        books = [archive.read(name) for name in archive.namelist() if name.endswith("workbook.xml")]
        if any(_STRICT_NAMESPACE.search(book) for book in books):
            data = _as_transitional(archive)

        def sheets(data_only: bool) -> list[Any]:
            book = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=data_only)
            return list(stack.enter_context(closing(book)).worksheets)

        parts = (name for name in archive.namelist() if name.endswith(".xml"))
        has_formulas = any(_FORMULA.search(archive.read(name)) for name in parts)
        formulas = sheets(data_only=False) if has_formulas else None
        is_stale = any(map(_NEVER_COMPUTED.search, books))
        for index, sheet in enumerate(sheets(data_only=True)):
            twin = formulas[index] if formulas else None
            found += _matrices_on_sheet(sheet, twin, is_stale, square)
            check_matrix_count(len(found))
    return found


def _as_transitional(archive: zipfile.ZipFile) -> bytes:
    """Return the bytes of a copy of the Strict Open XML workbook `archive` that openpyxl can read.

    In every member, the strict namespaces are replaced by the usual, transitional ones.
    """
    output = io.BytesIO()
    with zipfile.ZipFile(output, "w") as copy:
        for name in archive.namelist():
            usual = rb"http://schemas.openxmlformats.org/\1/2006/"
            copy.writestr(name, _STRICT_NAMESPACE.sub(usual, archive.read(name)))
    return output.getvalue()


def _matrices_on_sheet(
    sheet: Any, formulas: Any, is_stale: bool, square: bool
) -> list[FoundMatrix]:
    """Return the matrices on one sheet, named after it. A faulty one raises when it is loaded.

    Args:
        sheet: The openpyxl worksheet, opened for its saved values.
        formulas: The same sheet opened for its formulas, or None if the workbook has none.
        is_stale: Whether the workbook says that its formulas were never computed.
        square: Whether a square matrix is expected.
    """
    numbers, title = CellReader(""), str(sheet.title)
    try:
        listed = _listed_matrix(sheet)
        lines = [] if listed else list(_sheet_lines(sheet, numbers))
        if formulas is not None:
            _check_formulas_have_values(sheet, formulas, is_stale)
        tables = listed or grid_matrices(lines, numbers, square=square)
    except (InputError, LimitError) as error:
        tables = [faulty_matrix(None, error)]
    found = []
    for number, table in enumerate(tables, 1):
        name = (table.name or f"{title}-{number}") if len(tables) > 1 else title
        found.append(replace(table, name=name, load=partial(_load_from_sheet, table, title)))
    return found


def _check_formulas_have_values(sheet: Any, formulas: Any, is_stale: bool) -> None:
    """Raise `InputError` for a formula without a saved value, which would look empty or 0.

    Args:
        sheet: The openpyxl worksheet, opened for its saved values.
        formulas: The same sheet, opened for its formulas.
        is_stale: Whether the formulas were never computed, so that a saved 0 is a placeholder.
    """
    formulas.reset_dimensions()
    for saved_row, formula_row in zip(sheet.iter_rows(), formulas.iter_rows(), strict=True):
        for saved, cell in zip(saved_row, formula_row, strict=True):
            is_unsaved = saved.value is None and saved.data_type != "str"
            if cell.data_type == "f" and (is_unsaved or (is_stale and saved.value in (0, "0"))):
                raise InputError(
                    f"cell {cell.coordinate}: the formula has no saved value; open the file in a "
                    "spreadsheet program and save it, or write the number"
                )


def _load_from_sheet(table: FoundMatrix, title: str) -> ParsedMatrix:
    with prefix_errors(f"sheet {format_value(title)}"):
        return table.load()


def _listed_matrix(sheet: Any) -> list[FoundMatrix] | None:
    """Return the matrix of an openpyxl sheet that holds a list of edges or Matrix Market text.

    The result is a list of one matrix, or None if the top left corner of the sheet looks like
    neither. A faulty header raises `InputError`, and too large a sheet or matrix `LimitError`. A
    fault in the entries is raised when the matrix is loaded.
    """

    def found(rows: Iterable[list[str]]) -> list[FoundMatrix] | None:
        text = io.StringIO()
        one_line = ([" ".join(cell.split()) for cell in row] for row in rows)
        csv.writer(text, delimiter=";", lineterminator="\n").writerows(one_line)
        source = Source(text.getvalue().encode())
        return market_matrices(source) or edge_list_matrices(source)

    corner = (row[:_HEAD_ROWS] for row in islice(_text_rows(sheet), _HEAD_ROWS))
    return found(corner) and found(_text_rows(sheet))


def _text_rows(sheet: Any) -> Iterator[list[str]]:
    """Yield each row of an openpyxl sheet as the texts of its cells, with "" for an empty one.

    The sheet's declared dimensions are discarded. Past `_MAX_CELLS` cells or `MAX_LINES` rows, it
    raises `LimitError`.
    """
    sheet.reset_dimensions()  # the declared ones may be wrong, or enormous
    cells = 0
    for number, row in enumerate(sheet.iter_rows(values_only=True), 1):
        cells += len(row)
        if cells > _MAX_CELLS or number > MAX_LINES:
            raise too_large_error("the sheet")
        yield [*map(_cell_text, row)]


def _sheet_lines(sheet: Any, numbers: CellReader) -> Iterator[Line]:
    for number, row in enumerate(_text_rows(sheet), 1):
        if (line := make_line(number, row, numbers, unit="row")) is not None:
            yield line


def _cell_text(value: Any) -> str:
    """Return the value of a spreadsheet's cell as text, with "" for None.

    A number of more than 15 digits may have been rounded by the spreadsheet. It is written like
    "1.2345678901235e+16", a form that the readers of integers refuse.
    """
    if value is None:
        return ""
    if isinstance(value, int | float) and abs(value) >= _EXACT_IN_A_SHEET:
        return f"{value:.13e}"  # which is refused as rounded
    return plain_characters(value) if isinstance(value, str) else str(value)
