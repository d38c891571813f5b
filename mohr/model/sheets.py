"""Reads a table as people save it: CSV in any dialect, xlsx, or a DataFrame."""

from __future__ import annotations

import csv
import io
import math
import re
import zipfile
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any, NamedTuple

from mohr.algebra.notation.parse import expression, units_in
from mohr.common import limits
from mohr.errors import InputError, LimitError, MohrError, quoted
from mohr.model.files import decode, read_bytes, refuse_uncertain

_GROUPED = {mark: re.compile(rf"[-+−]?[1-9]\d{{0,2}}(\{mark}\d{{3}})+") for mark in ".,"}
_TOTAL = re.compile(
    r"(grand |sub-?)?(totals?|sum|summe|suma|gesamt|итого|всего|сумма|σ|∑)\b.*|[σ∑]\W*",
    re.IGNORECASE,
)
_MOST_COLUMNS = 200
_CYRILLIC_UNITS = {"МПа": "MPa", "ГПа": "GPa", "кН": "kN", "Н": "N", "см": "cm", "м": "m"}


class Sheet(NamedTuple):
    header: list[str]
    rows: list[tuple[int, list[Any]]]  # the row's number as the user sees it, and its cells
    decimal_comma: bool | None  # None where the file does not show which mark it uses

    def number_text(self, cell: Any) -> Any:
        """A cell with its decimal comma and thousands marks resolved, or refused as ambiguous."""
        if not isinstance(cell, str):
            return cell
        if re.fullmatch(r"[-+−]?\d{1,3}([ \xa0\u202f'’]\d{3})+([.,]\d+)?", cell):
            cell = re.sub(r"[ \xa0\u202f'’]", "", cell)
        for group, point in (".,", ",."):
            whole, mark, rest = cell.partition(point)
            if _GROUPED[group].fullmatch(whole):
                if (mark and rest.isdigit()) or (whole.count(group) > 1 and not mark):
                    return f"{whole.replace(group, '')}{'.' * bool(mark)}{rest}"
                if not mark and self.decimal_comma is not (group == ","):
                    raise InputError(
                        f"{quoted(cell)} is ambiguous: the {'comma' if group == ',' else 'point'} "
                        "may mark decimals or thousands; write it without a thousands mark, or "
                        "with one more decimal"
                    )
        return re.sub(r"(?<=\d),(?=\d)", ".", cell)


def unit_in(cell: Any) -> str | None:
    """The unit that a text is, such as [kN m]; empty for a dash, and None for anything else."""
    if not isinstance(cell, str):
        return None
    text = cell.strip().strip("[]()").strip()
    if text in ("-", "–", "—") or (text == "1" and cell != text):
        return ""
    for word, latin in _CYRILLIC_UNITS.items():
        text = text.replace(word, latin)
    try:
        one = (
            expression(f"1 {text}", with_units=True)
            if text[:1].isalpha() or text[:1] == "°"
            else None
        )
    except MohrError:
        return None
    return text if one is not None and one.free_symbols <= set(units_in(one)) else None


def without_unit(header: str) -> tuple[str, str]:
    """A header's name and its unit, as in "L (m)", "L [m]", "L, m" and "L in m"."""
    match = re.fullmatch(r"(.+?)\s*(\[.*\]|\([^()]*\)|(?:,|\sin)\s+.+)", header.strip())
    unit = unit_in(re.sub(r"^(,|\s*in)\s+", "", match[2])) if match else None
    return (match[1], unit) if match and unit is not None else (header.strip(), "")


def is_row_of_units(cells: Sequence[Any]) -> bool:
    units = [unit_in(cell) for cell in cells if _clean(cell) is not None]
    return None not in units and any(units)


def says_total(cell: Any) -> bool:
    return isinstance(cell, str) and _TOTAL.fullmatch(cell) is not None


def _clean(cell: Any) -> Any:
    if isinstance(cell, str):
        text = cell.strip()
        # A spreadsheet shows a guarded cell without its apostrophe.
        return (text[1:] if re.match(r"'[-+=@]", text) else text) or None
    if isinstance(cell, float):
        return None if math.isnan(cell) else int(cell) if cell.is_integer() else cell
    return None if type(cell).__name__ in ("NAType", "NaTType") else cell


def _workbook(data: bytes) -> list[list[list[Any]]]:
    import openpyxl

    def cells(page: Any) -> list[list[Any]]:
        page.reset_dimensions()
        rows = page.iter_rows(max_col=_MOST_COLUMNS, values_only=True)
        return [list(row) for row, _ in zip(rows, range(limits.TABLE_ROWS + 50), strict=False)]

    try:
        if (
            sum(part.file_size for part in zipfile.ZipFile(io.BytesIO(data)).infolist())
            > 20 * limits.FILE_BYTES
        ):
            raise LimitError("the workbook is past the size limit once unpacked; split it")
        values, formulas = (
            [
                cells(page)
                for page in openpyxl.load_workbook(
                    io.BytesIO(data), True, data_only=only
                ).worksheets
            ]
            for only in (True, False)
        )
    except LimitError:
        raise
    except Exception:  # openpyxl raises many kinds for a damaged file
        raise InputError("it is no readable xlsx workbook; save it again as xlsx or CSV") from None
    # A formula that was never worked out comes as its text, to be refused where it is read.
    return [
        [
            [f if v is None else v for v, f in zip(*rows, strict=True)]
            for rows in zip(*pages, strict=True)
        ]
        for pages in zip(values, formulas, strict=True)
    ]


def _grids(source: Any, encoding: str | None) -> list[tuple[list[list[Any]], bool]]:
    """Each way to read the source, and whether a point is surely its decimal mark."""
    if hasattr(source, "columns"):
        header = [getattr(column, "name", column) for column in source.columns]
        return [([header, *source.astype(object).values.tolist()], True)]
    if not isinstance(source, str | Path):
        raise InputError(f"{quoted(source)} is no table; give a CSV or xlsx file, or a DataFrame")
    data = read_bytes(source)
    if data.startswith(b"PK\x03\x04"):
        return [(grid, True) for grid in _workbook(data)]
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        raise InputError("it is an old xls workbook; save it as xlsx or CSV")
    text, guessed = decode(data, encoding)
    if guessed:
        refuse_uncertain(re.findall(r"(?<![^,;\t\n])[^,;\t\n *^]*+[*^][^,;\t\n]*", text))
    try:
        return [
            (
                list(csv.reader(io.StringIO(text), delimiter=mark, skipinitialspace=True)),
                mark == ",",
            )
            for mark in ";\t,|"
        ]
    except csv.Error as error:
        raise InputError(f"it is no readable CSV ({error}); save it again") from None


def read_sheet(
    source: Any, score: Callable[[Sequence[str]], int], wanted: str, encoding: str | None = None
) -> Sheet:
    """The header is the row that `score` rates highest, so a title may stand above it."""
    best: tuple[int, int, list[list[Any]], bool] = 0, 0, [], True
    for grid, pointed in _grids(source, encoding):
        for number, row in enumerate(grid[:50]):
            rating = score([str(_clean(cell) or "") for cell in row])
            if rating > best[0]:
                best = rating, number, grid, pointed
    rating, top, grid, pointed = best
    if not rating:
        raise InputError(f"no header row was found; it needs {wanted}")
    if len(grid) > limits.TABLE_ROWS + top + 1:
        raise LimitError(f"the table is past the limit of {limits.TABLE_ROWS} rows; split it")
    header = [str(_clean(cell) or "") for cell in grid[top]]
    rows = []
    for number, row in enumerate(grid[top + 1 :], top + 2):
        cells = [_clean(cell) for cell in row]
        if any(cell is not None for cell in cells[len(header) :]):
            raise InputError(
                f"row {number} has more cells than the header, as when a decimal comma splits a "
                "number; put such cells in quotes, or use semicolons between cells"
            )
        if any(cell is not None for cell in cells) and [str(c or "") for c in cells] != header:
            rows.append((number, [*cells, *[None] * len(header)][: len(header)]))
    return Sheet(header, rows, _decimal_comma([c for _, row in rows for c in row], pointed))


def _decimal_comma(cells: Sequence[Any], pointed: bool) -> bool | None:
    texts = [cell for cell in cells if isinstance(cell, str)]
    comma, point = (
        any(
            re.fullmatch(rf"[^a-zA-Z]*\d\{mark}\d[^.,]*", t) and not _GROUPED[mark].fullmatch(t)
            for t in texts
        )
        for mark in ",."
    )
    return comma if comma != point else False if pointed and not comma else None
