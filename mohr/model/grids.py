"""The raw cells of a table: CSV in any dialect, xlsx, or a DataFrame."""

from __future__ import annotations

import csv
import io
import math
import re
import zipfile
from collections.abc import Sequence
from itertools import islice
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple, TypeAlias, TypeGuard

from mohr.common import limits
from mohr.errors import InputError, LimitError, Place, quoted
from mohr.model.files import FilePath, decode, read_bytes, refuse_uncertain

if TYPE_CHECKING:
    import pandas as pd
    from openpyxl.cell.read_only import ReadOnlyCell
    from openpyxl.worksheet.worksheet import Worksheet

TableSource: TypeAlias = "FilePath | pd.DataFrame"

HEADER_WITHIN = 50  # rows from the top; titles and remarks may stand above it
_MOST_COLUMNS = 200  # a formatted but empty sheet may claim thousands
_MOST_UNPACKED = 20 * limits.FILE_BYTES  # honest workbooks pack to a tenth or so
_XLSX_START = b"PK\x03\x04"
_XLS_START = b"\xd0\xcf\x11\xe0"
_DELIMITERS = ";\t,|"
_CELL_WITH_FORMULA = re.compile(r"(?<![^,;\t\n])[^,;\t\n *^]*+[*^][^,;\t\n]*")


class Grid(NamedTuple):
    """One way to read a source: a sheet of a workbook, or a CSV split at one delimiter."""

    rows: Sequence[Sequence[object]]
    favours_point: bool = True  # as the decimal mark; a CSV split at semicolons does not
    is_csv: bool = False


def is_frame(source: object) -> TypeGuard[pd.DataFrame]:
    """Whether it is a DataFrame, without importing pandas to find out."""
    return hasattr(source, "columns")


def place_of(source: TableSource, as_frame: str) -> Place:
    """For refusals: a file goes by its name, and a DataFrame by these words."""
    return Place(as_frame) if is_frame(source) else Place.of_file(source)


def is_missing(cell: object) -> bool:
    """Whether it is one of the marks for an empty cell: None, NaN, or pandas' NA and NaT."""
    if isinstance(cell, float):
        return math.isnan(cell)
    return cell is None or type(cell).__name__ in ("NAType", "NaTType")


def cleaned(cell: object) -> object:
    """A cell as its spreadsheet shows it: None if it is empty, and 4 for 4.0."""
    if is_missing(cell):
        return None
    if isinstance(cell, str):
        # An apostrophe guards a text that would be taken for a formula, and is not shown.
        return re.sub(r"^'(?=[-+=@])", "", cell.strip()) or None
    if isinstance(cell, float) and cell.is_integer():
        return int(cell)
    return cell


def grids_of(source: TableSource, encoding: str | None) -> list[Grid]:
    """Each way to read the source."""
    if is_frame(source):
        header = [getattr(column, "name", column) for column in source.columns]
        return [Grid([header, *source.astype(object).values.tolist()])]
    if not isinstance(source, str | Path):
        raise InputError(f"{quoted(source)} is no table; give a CSV or xlsx file, or a DataFrame")
    data = read_bytes(source)
    if data.startswith(_XLSX_START):
        return _of_workbook(data)
    if data.startswith(_XLS_START):
        raise InputError("it is an old xls workbook; save it as xlsx or CSV")
    return _of_csv(data, encoding)


def _of_csv(data: bytes, encoding: str | None) -> list[Grid]:
    text, is_guess = decode(data, encoding)
    if is_guess:
        refuse_uncertain(_CELL_WITH_FORMULA.findall(text))
    grids = []
    for delimiter in _DELIMITERS:
        try:
            rows = list(csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True))
        except csv.Error as error:
            raise InputError(f"it is no readable CSV ({error}); save it again") from None
        grids.append(Grid(rows, favours_point=delimiter == ",", is_csv=True))
    return grids


def _of_workbook(data: bytes) -> list[Grid]:
    import openpyxl

    try:
        unpacked = sum(part.file_size for part in zipfile.ZipFile(io.BytesIO(data)).infolist())
        if unpacked > _MOST_UNPACKED:
            raise LimitError("the workbook is past the size limit once unpacked; split it")
        values = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=True)
        formulas = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=False)
        pages = zip(values.worksheets, formulas.worksheets, strict=True)
        return [_of_page(*page) for page in pages]
    except LimitError:
        raise
    except Exception:  # openpyxl raises many kinds for a damaged file
        raise InputError("it is no readable xlsx workbook; save it again as xlsx or CSV") from None


def _of_page(values: Worksheet, formulas: Worksheet) -> Grid:
    """From the same page read twice: with the stored values, and with the formulas."""
    values.reset_dimensions()  # some programs write a wrong size
    formulas.reset_dimensions()
    both = zip(
        values.iter_rows(max_col=_MOST_COLUMNS),
        formulas.iter_rows(max_col=_MOST_COLUMNS, values_only=True),
        strict=True,
    )
    most = limits.TABLE_ROWS + HEADER_WITHIN + 1  # enough to see that it is past the limit
    return Grid([list(map(_content, cells, typed)) for cells, typed in islice(both, most)])


def _content(stored: ReadOnlyCell, typed: object) -> object:
    """A formula that was never worked out comes as its text, to be refused where it is read."""
    if stored.value is not None:
        return stored.value
    if stored.data_type == "str":  # it was worked out, and gave an empty text
        return None
    return getattr(typed, "text", typed)  # an array formula is an object
