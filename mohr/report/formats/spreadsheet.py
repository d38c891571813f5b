"""DataFrames as xlsx or CSV, in which no text can turn into a formula."""

from __future__ import annotations

import csv
import io
import math
import re
from collections.abc import Mapping
from typing import Any

import sympy as sp

from mohr.algebra.notation.printing import source
from mohr.errors import LimitError

_CELL, _SHEET = 32_767, (1_048_576, 16_384)  # what xlsx holds: characters; rows and columns
_LONG = "long texts"
_NUMBER = re.compile(r"[-+]?(\d+\.?\d*|\.\d+)([eE][-+]?\d+)?")


def _cell(value: Any) -> Any:
    if isinstance(value, sp.Basic):
        small = value.is_Integer and abs(value) < 10**15
        return int(value) if small else float(value) if value.is_Float else source(value)
    value = value.item() if hasattr(value, "item") else value
    if (
        value is None
        or type(value).__name__ == "NAType"
        or (isinstance(value, float) and math.isnan(value))
    ):
        return None
    return (
        value
        if isinstance(value, int | float)
        else re.sub(r"[\x00-\x08\x0b-\x1f]", " ", str(value))
    )


def _rows(frame: Any) -> list[list[Any]]:
    return [list(frame.columns), *frame.astype(object).values.tolist()]


def _in_cells(frames: Mapping[str, Any]) -> dict[str, list[list[Any]]]:
    """Each sheet's rows. A text too long for one cell goes, in parts, to a sheet of its own."""
    parts: list[list[Any]] = []

    def fitted(value: Any) -> Any:
        if not isinstance(value, str) or len(value.encode("utf-16-le", "replace")) < 2 * _CELL:
            return value
        number = parts[-1][0] + 1 if parts else 1
        starts = enumerate(range(0, len(value), _CELL // 2), 1)
        parts.extend([number, n, value[start : start + _CELL // 2]] for n, start in starts)
        return f'too long for a cell: join the parts of text {number} on the sheet "{_LONG}"'

    sheets = {
        title: [[fitted(_cell(value)) for value in row] for row in _rows(frame)]
        for title, frame in frames.items()
    }
    if any(len(rows) > _SHEET[0] or len(rows[0]) > _SHEET[1] for rows in sheets.values()):
        raise LimitError("a table has more rows or columns than a worksheet holds; save it as CSV")
    return sheets | ({_LONG: [["text", "part", "content"], *parts]} if parts else {})


def as_xlsx(frames: Mapping[str, Any]) -> bytes:
    import openpyxl
    from openpyxl.styles import Font

    book: Any = openpyxl.Workbook()
    book.remove(book.active)
    for title, rows in _in_cells(frames).items():
        page, widths = book.create_sheet(title), [12] * len(rows[0])
        for r, row in enumerate(rows, 1):
            for c, value in enumerate(row):
                cell = page.cell(r, c + 1, value)
                if isinstance(value, str):
                    cell.data_type = "s"
                    widths[c] = min(max(widths[c], len(value) + 2), 60)
                if r == 1:
                    cell.font = Font(bold=True)
                elif value is None or isinstance(value, str):
                    cell.number_format = "@"  # so that a typed 5/12 does not become a date
        for cell, width in zip(page[1], widths, strict=False):
            page.column_dimensions[cell.column_letter].width = width
        page.freeze_panes = "A2"
    stream = io.BytesIO()
    book.save(stream)
    return stream.getvalue()


def _inert(value: Any) -> Any:
    text = _cell(value)
    if isinstance(text, str) and text.lstrip()[:1] in tuple("=+-@") and not _NUMBER.fullmatch(text):
        # Brackets keep a formula readable by programs; a text gets the usual apostrophe.
        return f"({text})" if isinstance(value, sp.Basic) else f"'{text}"
    return text


def _own_words_in_ascii(frame: Any) -> Any:
    """Excel reads a CSV in the local code page, and a byte-order mark would upset programs."""

    def spelt(cell: Any) -> Any:
        if not isinstance(cell, str):
            return cell
        cell = re.sub(r"δ(\d+),(\d+)", r"delta_\1_\2", cell)
        return re.sub(r"δ(?=\d)", "delta_", cell).replace(" × ", " x ")

    own = frame.attrs.get("own words", ())
    return frame.assign(**{column: frame[column].map(spelt) for column in own})


def as_csv(frames: Mapping[str, Any]) -> str:
    """Several tables become one, with a first column that says which each row belongs to."""
    import pandas as pd

    frames = {name: _own_words_in_ascii(frame) for name, frame in frames.items()}
    frame = next(iter(frames.values()))
    if len(frames) > 1:
        frame = pd.concat([f.astype(object).assign(table=name) for name, f in frames.items()])
        frame = frame[["table", *(column for column in frame.columns if column != "table")]]
    stream = io.StringIO()
    csv.writer(stream, lineterminator="\n").writerows([map(_inert, row) for row in _rows(frame)])
    return stream.getvalue()
