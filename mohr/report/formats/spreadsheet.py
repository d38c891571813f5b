"""DataFrames as xlsx or CSV, in which no text can turn into a formula."""

from __future__ import annotations

import csv
import io
import re
from collections.abc import Mapping, Sequence
from decimal import Decimal
from typing import TYPE_CHECKING, TypeAlias

import sympy as sp

from mohr.algebra.notation.printing import source
from mohr.errors import InputError, LimitError
from mohr.model.grids import is_missing
from mohr.model.sheets import with_decimal_point
from mohr.report.formats.characters import fit_for_xml

if TYPE_CHECKING:
    import pandas as pd
    from openpyxl.worksheet.worksheet import Worksheet

# A Decimal is a number as a user typed it, and keeps its trailing zeros.
Cell: TypeAlias = int | float | Decimal | str | None

# What an xlsx holds.
_MOST_CHARACTERS = 32_767  # in a cell, counted in UTF-16, where some letters take two
_MOST_ROWS = 1_048_576
_MOST_COLUMNS = 16_384
_MOST_DIGITS = 15
_LONG_TEXTS = "long texts"
# The width of a column, in characters.
_NARROWEST = 12
_WIDEST = 60
_MARGIN = 2
_NUMBER = re.compile(r"[-+]?(\d+\.?\d*|\.\d+)([eE][-+]?\d+)?")
# Not 007 or +49, which are labels, nor 12E3, which may be one.
_TYPED_NUMBER = re.compile(r"-?((0|[1-9]\d*)(\.\d+)?|\.\d+|\d(\.\d+)?[eE][-+]?\d\d?)", re.ASCII)
_CONTROL = re.compile(r"[\x00-\x08\x0b-\x1f]")


def typed_number(cell: object, decimal_comma: bool | None) -> Decimal | None:
    """The number that a text is, if a spreadsheet can hold it with all that was typed."""
    if not isinstance(cell, str):
        return None
    try:
        text = with_decimal_point(cell.replace("−", "-"), decimal_comma)
    except InputError:
        return None
    if not _TYPED_NUMBER.fullmatch(text):
        return None
    number = Decimal(text)
    return number if len(number.as_tuple().digits) <= _MOST_DIGITS else None


def _cell(value: object) -> Cell:
    if isinstance(value, sp.Basic):
        return _of_formula(value)
    if hasattr(value, "item"):  # NumPy's own numbers
        value = value.item()
    if is_missing(value):
        return None
    if isinstance(value, int | float):
        return value
    return _CONTROL.sub(" ", str(value))


def _of_formula(value: sp.Basic) -> Cell:
    """A number only where that loses nothing: 5/12 stays a text."""
    if value.is_Integer and abs(value) < 10**_MOST_DIGITS:
        return int(value)
    return float(value) if value.is_Float else source(value)


def _rows(frame: pd.DataFrame) -> list[list[object]]:
    return [list(frame.columns), *frame.astype(object).values.tolist()]


def _xlsx_rows(frame: pd.DataFrame) -> list[list[Cell]]:
    """With numbers for the texts of the columns that `with_typed_numbers` has marked."""
    header, *body = ([_cell(value) for value in row] for row in _rows(frame))
    for index, column in enumerate(frame.columns):
        if column in frame.attrs.get("typed numbers", ()):
            for row in body:
                number = typed_number(row[index], frame.attrs["decimal comma"])
                if number is not None:
                    row[index] = number
    return [header, *body]


class _LongTexts:
    """A sheet of its own, for the texts that are too long for one cell."""

    def __init__(self) -> None:
        self.rows: list[list[Cell]] = [["text", "part", "content"]]
        self.count = 0

    def fitted(self, cell: Cell) -> Cell:
        """The cell as XML can hold it, or else a note of where its parts have gone."""
        if not isinstance(cell, str):
            return cell
        text = fit_for_xml(cell)
        if len(text.encode("utf-16-le")) // 2 < _MOST_CHARACTERS:
            return text
        self.count += 1
        size = _MOST_CHARACTERS // 2
        for part, start in enumerate(range(0, len(text), size), 1):
            self.rows.append([self.count, part, text[start : start + size]])
        return (
            f'too long for a cell: join the parts of text {self.count} on the sheet "{_LONG_TEXTS}"'
        )


def _number_format(cell: Cell) -> str:
    """A typed number shows its own decimals; and in a text's cell, 5/12 does not become a date."""
    if cell is None or isinstance(cell, str):
        return "@"
    if isinstance(cell, Decimal) and (decimals := len(f"{cell:f}".partition(".")[2])):
        return "0." + "0" * decimals if decimals <= _MOST_DIGITS else "General"
    return "General"


def _fill(page: Worksheet, rows: Sequence[Sequence[Cell]]) -> None:
    from openpyxl.styles import Font

    widths = [_NARROWEST] * len(rows[0])
    for number, row in enumerate(rows, 1):
        for index, value in enumerate(row):
            cell = page.cell(number, index + 1, value)
            if isinstance(value, str):
                cell.data_type = "s"  # so that =1+1 is no formula
                widths[index] = min(max(widths[index], len(value) + _MARGIN), _WIDEST)
            if number == 1:
                cell.font = Font(bold=True)
            elif not isinstance(value, int | float):
                cell.number_format = _number_format(value)
    for cell, width in zip(page[1], widths, strict=False):
        page.column_dimensions[cell.column_letter].width = width
    page.freeze_panes = "A2"


def as_xlsx(frames: Mapping[str, pd.DataFrame]) -> bytes:
    """A workbook with a sheet for each table."""
    import openpyxl

    book = openpyxl.Workbook()
    book.remove(book.active)
    long_texts = _LongTexts()
    for title, frame in frames.items():
        if len(frame) >= _MOST_ROWS or len(frame.columns) > _MOST_COLUMNS:
            raise LimitError(
                "a table has more rows or columns than a worksheet holds; save it as CSV"
            )
        rows = [[long_texts.fitted(cell) for cell in row] for row in _xlsx_rows(frame)]
        _fill(book.create_sheet(title), rows)
    if long_texts.count:
        _fill(book.create_sheet(_LONG_TEXTS), long_texts.rows)
    stream = io.BytesIO()
    book.save(stream)
    return stream.getvalue()


def _inert(value: object) -> Cell:
    """For a CSV, which cannot mark a cell as text: one that no spreadsheet would run."""
    cell = _cell(value)
    if not isinstance(cell, str) or _NUMBER.fullmatch(cell):
        return cell
    if not cell.lstrip().startswith(("=", "+", "-", "@")):
        return cell
    # Brackets keep a formula readable by programs; a text gets the usual apostrophe.
    return f"({cell})" if isinstance(value, sp.Basic) else f"'{cell}"


def _in_ascii(cell: object) -> object:
    if not isinstance(cell, str):
        return cell
    cell = re.sub(r"δ(\d+),(\d+)", r"delta_\1_\2", cell)
    return re.sub(r"δ(?=\d)", "delta_", cell).replace(" × ", " x ")


def _own_words_in_ascii(frame: pd.DataFrame) -> pd.DataFrame:
    """Excel reads a CSV in the local code page, and a byte-order mark would upset programs."""
    own = frame.attrs.get("own words", ())
    return frame.assign(**{column: frame[column].map(_in_ascii) for column in own})


def _as_one(frames: Mapping[str, pd.DataFrame]) -> pd.DataFrame:
    """Several tables become one, with a first column that says which each row belongs to."""
    import pandas as pd

    if len(frames) == 1:
        return next(iter(frames.values()))
    whole = pd.concat([frame.astype(object).assign(table=name) for name, frame in frames.items()])
    return whole[["table", *(column for column in whole.columns if column != "table")]]


def as_csv(frames: Mapping[str, pd.DataFrame]) -> str:
    """All the tables in one text."""
    frame = _as_one({name: _own_words_in_ascii(frame) for name, frame in frames.items()})
    stream = io.StringIO()
    csv.writer(stream, lineterminator="\n").writerows([map(_inert, row) for row in _rows(frame)])
    return stream.getvalue()
