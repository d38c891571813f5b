"""DataFrames as xlsx or CSV, in which no text can turn into a formula."""

from __future__ import annotations

import csv
import io
import math
import re
from collections.abc import Mapping
from typing import Any

import sympy as sp

from mohr.algebra.printing import source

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


def as_xlsx(frames: Mapping[str, Any]) -> bytes:
    import openpyxl
    from openpyxl.styles import Font

    book: Any = openpyxl.Workbook()
    book.remove(book.active)
    for title, frame in frames.items():
        page, widths = book.create_sheet(title), [12] * len(frame.columns)
        for r, row in enumerate(_rows(frame), 1):
            for c, value in enumerate(map(_cell, row)):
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


def as_csv(frames: Mapping[str, Any]) -> str:
    """Several tables become one, with a first column that says which each row belongs to."""
    import pandas as pd

    frame = next(iter(frames.values()))
    if len(frames) > 1:
        frame = pd.concat([f.astype(object).assign(table=name) for name, f in frames.items()])
        frame = frame[["table", *(column for column in frame.columns if column != "table")]]
    stream = io.StringIO()
    csv.writer(stream, lineterminator="\n").writerows([map(_inert, row) for row in _rows(frame)])
    return stream.getvalue()
