"""A table as people type it: its header, its units, and its numbers with either decimal mark."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Sequence
from typing import NamedTuple

from mohr.algebra.notation.parse import expression, units_in
from mohr.common import limits
from mohr.errors import InputError, LimitError, MohrError, quoted
from mohr.model.grids import HEADER_WITHIN, Grid, TableSource, cleaned, grids_of

# By its mark, a whole number in groups of three digits, such as 1,250.
_GROUPED = {mark: re.compile(rf"[-+−]?[1-9]\d{{0,2}}(\{mark}\d{{3}})+") for mark in ".,"}
_GAP = r"[ \xa0\u202f'’]"  # between thousands, where it can mean nothing else
_TOTAL = re.compile(
    r"(grand |sub-?)?(totals?|sum|summe|suma|gesamt|итого|всего|сумма|σ|∑)\b.*|[σ∑]\W*",
    re.IGNORECASE,
)
_CYRILLIC_UNITS = {"МПа": "MPa", "ГПа": "GPa", "кН": "kN", "Н": "N", "см": "cm", "м": "m"}


class Sheet(NamedTuple):
    """The header and the filled rows of a table."""

    header: list[str]
    rows: list[tuple[int, list[object]]]  # the row's number as the user sees it, and its cells
    decimal_comma: bool | None  # None where the file does not show which mark it uses
    is_csv: bool = False  # so its numbers came as texts

    def number_text(self, cell: object) -> object:
        """A cell that is to be read as a value, with a decimal point and no thousands marks."""
        if not isinstance(cell, str):
            return cell
        if cell.startswith("="):
            raise InputError(
                f"{quoted(cell)} is a formula with no stored value; open and save the file in a "
                "spreadsheet, or type the value"
            )
        return with_decimal_point(cell, self.decimal_comma)


def with_decimal_point(text: str, decimal_comma: bool | None) -> str:
    """Resolves a decimal comma and thousands marks. 1,250 is refused where it may be either."""
    if re.fullmatch(rf"[-+−]?\d{{1,3}}({_GAP}\d{{3}})+([.,]\d+)?", text):
        text = re.sub(_GAP, "", text)
    for thousands, decimals in (".,", ",."):
        whole, has_decimals, rest = text.partition(decimals)
        if not _GROUPED[thousands].fullmatch(whole):
            continue
        digits = whole.replace(thousands, "")
        if has_decimals:
            if rest.isdigit():
                return f"{digits}.{rest}"
        elif whole.count(thousands) > 1:
            return digits
        else:
            _refuse_unless_decimal(text, thousands, decimal_comma)
    return re.sub(r"(?<=\d),(?=\d)", ".", text)


def _refuse_unless_decimal(text: str, mark: str, decimal_comma: bool | None) -> None:
    """One mark before three digits is read only where the file shows it to be the decimal one."""
    is_comma = mark == ","
    if decimal_comma is not is_comma:
        raise InputError(
            f"{quoted(text)} is ambiguous: the {'comma' if is_comma else 'point'} may mark "
            "decimals or thousands; write it without a thousands mark, or with one more decimal"
        )


def unit_in(cell: object) -> str | None:
    """The unit that a text is, such as [kN m]; empty for a dash, and None for anything else."""
    if not isinstance(cell, str):
        return None
    text = cell.strip().strip("[]()").strip()
    if text in ("-", "–", "—") or (text == "1" and cell != text):
        return ""
    for word, latin in _CYRILLIC_UNITS.items():
        text = text.replace(word, latin)
    return text if _is_unit(text) else None


def _is_unit(text: str) -> bool:
    if not (text[:1].isalpha() or text.startswith("°")):
        return False
    try:
        one = expression(f"1 {text}", with_units=True)
    except MohrError:
        return False
    return bool(one.free_symbols <= set(units_in(one)))


def without_unit(header: str) -> tuple[str, str]:
    """A header's name and its unit, as in "L (m)", "L [m]", "L, m" and "L in m"."""
    header = header.strip()
    if match := re.fullmatch(r"(.+?)\s*(\[.*\]|\([^()]*\)|(?:,|\sin)\s+.+)", header):
        unit = unit_in(re.sub(r"^(,|\s*in)\s+", "", match[2]))
        if unit is not None:
            return match[1], unit
    return header, ""


def is_row_of_units(cells: Iterable[object]) -> bool:
    """Whether it holds a unit, and else only dashes and empty cells."""
    units = [unit_in(cell) for cell in cells if cleaned(cell) is not None]
    return None not in units and any(units)


def says_total(cell: object) -> bool:
    """Whether it is a word for a sum, in any of mohr's languages."""
    return isinstance(cell, str) and _TOTAL.fullmatch(cell) is not None


def read_sheet(
    source: TableSource,
    score: Callable[[Sequence[str]], int],
    wanted: str,
    encoding: str | None = None,
) -> Sheet:
    """The header is the row that `score` rates highest, so a title may stand above it.

    `wanted` says what a header needs, for the refusal if no row scores at all.
    """
    best = 0
    found = None
    for grid in grids_of(source, encoding):
        for index, row in enumerate(grid.rows[:HEADER_WITHIN]):
            rating = score(_as_header(row))
            if rating > best:
                best = rating
                found = grid, index
    if found is None:
        raise InputError(f"no header row was found; it needs {wanted}")
    return _sheet_under(*found)


def _as_header(row: Iterable[object]) -> list[str]:
    return [str(cleaned(cell) or "") for cell in row]


def _sheet_under(grid: Grid, top: int) -> Sheet:
    """The rows under the header at this index, without empty ones and repeats of the header."""
    header = _as_header(grid.rows[top])
    body = grid.rows[top + 1 :]
    if len(body) > limits.TABLE_ROWS:
        raise LimitError(f"the table is past the limit of {limits.TABLE_ROWS} rows; split it")
    rows = []
    for number, row in enumerate(body, start=top + 2):  # users count from 1
        cells = [cleaned(cell) for cell in row]
        if _has_content(cells[len(header) :]):
            raise InputError(
                f"row {number} has more cells than the header, as when a decimal comma splits a "
                "number; put such cells in quotes, or use semicolons between cells"
            )
        if _has_content(cells) and _as_header(row) != header:
            cells += [None] * (len(header) - len(cells))
            rows.append((number, cells[: len(header)]))
    texts = [cell for _, cells in rows for cell in cells if isinstance(cell, str)]
    return Sheet(header, rows, _decimal_comma(texts, grid.favours_point), grid.is_csv)


def _has_content(cells: Iterable[object]) -> bool:
    return any(cell is not None for cell in cells)


def _shows_decimals(mark: str, texts: Iterable[str]) -> bool:
    """Whether some text has this mark where it can only be a decimal one."""
    number = re.compile(rf"[^a-zA-Z]*\d\{mark}\d[^.,]*")
    return any(number.fullmatch(text) and not _GROUPED[mark].fullmatch(text) for text in texts)


def _decimal_comma(texts: Sequence[str], favours_point: bool) -> bool | None:
    """Whether the table's decimal mark is the comma. None if it shows both, or gives no sign."""
    has_comma = _shows_decimals(",", texts)
    has_point = _shows_decimals(".", texts)
    if has_comma != has_point:
        return has_comma
    return False if favours_point and not has_comma else None
