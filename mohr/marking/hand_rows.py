"""Reads the rows of a person's own table of products."""

from __future__ import annotations

import datetime
import math
import re
from collections.abc import Sequence
from typing import Any, NamedTuple

import sympy as sp

from mohr.common.sentences import say
from mohr.diagrams.table import entries, formula_for
from mohr.errors import InputError, Mistakes, Place, listed, quoted
from mohr.model.keys import Vocabulary
from mohr.model.sheets import read_sheet, says_total

FACTORS = ("coefficient", "s", "i", "k")
COLUMNS = ("result", "member", "action", "from", "to", *FACTORS, "stiffness", "product")
_HEADS = Vocabulary(
    "column",
    COLUMNS,
    start="from",
    end="to",
    coeff="coefficient",
    coef="coefficient",
    factor="coefficient",
    length="s",
    EI="stiffness",
    EA="stiffness",
    contribution="product",
    bar="member",
)
_MONTHS = (
    "jan",
    "feb",
    "m(?:a|ä|ae)r|mrz",
    "apr",
    "ma[yi]",
    "jun",
    "jul",
    "aug",
    "sep",
    "o[ck]t",
    "nov",
    "de[cz]",
)


class HandRow(NamedTuple):
    number: int
    cells: dict[str, Any]  # only those that are filled
    total: bool
    note: str


def _head(text: str) -> str | None:
    return _HEADS.find(text.rstrip(".:"))


def _date_parts(cell: Any) -> set[tuple[int, int]] | None:
    """The fractions that a spreadsheet may have turned into this date; None if it is no date."""
    if isinstance(cell, str):
        if match := re.fullmatch(r"(\d{4})-(\d\d)-(\d\d)([ T][\d:]+)?", cell):
            year, month, day = map(int, match.groups()[:3])
        elif match := re.fullmatch(r"(\d\d?)([./-])(\d\d?)\2(\d{4}|\d\d)( [\d:]+)?", cell):
            if (
                match[2] == "/"
                and len(match[4]) == 2
                and not match[5]
                and "0" not in (match[1][0], match[3][0])
            ):
                return None  # 1/2/12 is arithmetic
            year, (day, month) = int(match[4]), sorted((int(match[1]), int(match[3])))
        else:
            words = [w for w in re.split(r"[-./ ]+", cell.lower()) if w]
            named = [
                n
                for n, m in enumerate(_MONTHS, 1)
                for w in words
                if re.fullmatch(rf"(?:{m})[a-z]*", w)
            ]
            numbers = [int(w) for w in words if w.isascii() and w.isdigit() and len(w) < 5]
            if len(named) != 1 or not numbers or len(words) != len(numbers) + 1:
                return None
            year, month, day = 0, named[0], numbers[0] % 100
    elif isinstance(cell, datetime.date):
        year, month, day = cell.year, cell.month, cell.day
    else:
        return None
    return {(min(day, month), max(day, month)), *([(month, year % 100)] if day == 1 else [])}


def _coefficient_from_date(cell: Any, fractions: set[tuple[int, int]]) -> str:
    formulas = [formula_for(*key) for key in entries()]
    known = {w for f in formulas for *_, w in f.weights} | {
        f.expression.as_coeff_Mul()[0] for f in formulas
    }
    found = [
        f"{a}/{b}" for a, b in fractions if b and math.gcd(a, b) == 1 and sp.Rational(a, b) in known
    ]
    if len(found) != 1:
        raise InputError(
            f"{quoted(cell)} is a date, as a spreadsheet makes of a fraction such as 5/12; format "
            "the column as text and type the fraction again"
        )
    return found[0]


def read_hand_rows(source: Any, encoding: str | None = None) -> list[HandRow]:
    def score(header: Sequence[str]) -> int:
        heads = set(map(_head, header)) - {None}
        return len(heads) if len(heads) >= 3 else 0

    sheet = read_sheet(
        source, score, f"the columns {listed(COLUMNS[1:2] + COLUMNS[3:], 12)}", encoding
    )
    heads = [_head(text) for text in sheet.header]
    for column in COLUMNS:
        if heads.count(column) > 1:
            raise InputError(f"the column {column} stands twice; keep one")
        if column not in heads and column in ("member", "i", "k", "stiffness", "product"):
            raise InputError(
                f"the column {column} is missing from the header; add it, without a unit"
            )
    strange = [text for text, head in zip(sheet.header, heads, strict=True) if text and not head]
    if strange and (absent := [c for c in ("from", "to", "coefficient", "s") if c not in heads]):
        raise InputError(
            f"the column {quoted(strange[0])} is not known, and {listed(absent)} is missing; "
            "rename it"
        )
    rows, mistakes = [], Mistakes()
    for number, cells in sheet.rows:
        filled = {
            head: cell for head, cell in zip(heads, cells, strict=True) if head and cell is not None
        }
        total = filled.keys() - {"result"} == {"product"} or says_total(filled.get("member"))
        if total := total or ("i" not in filled and any(map(says_total, cells))):
            kept = (key for key in ("result", "product") if key in filled)
            filled = {key: filled[key] for key in kept if not says_total(filled[key])}
        if not filled.keys() & {*FACTORS, "product"}:
            continue  # a line of the blank sheet that was not needed, or a remark
        note = ""
        with mistakes.at(f"row {number}"):
            for column in filled.keys() - {"result", "member", "action"}:
                with Place(column):
                    cell, fractions = filled[column], _date_parts(filled[column])
                    if column == "coefficient" and re.fullmatch(r"[1-7]\d{4}", str(cell)):
                        fractions = _date_parts(
                            datetime.date(1899, 12, 30) + datetime.timedelta(int(cell))
                        )
                    if fractions is not None:
                        filled[column] = _coefficient_from_date(
                            cell, fractions if column == "coefficient" else set()
                        )
                        note = say(
                            "the date {date} was read as {fraction}",
                            date=str(cell).removesuffix(" 00:00:00"),
                            fraction=filled[column],
                        )
                    elif isinstance(cell, str) and cell.startswith("="):
                        raise InputError(
                            f"{quoted(cell)} is a formula with no saved value; open and save the "
                            "file, or type the value"
                        )
                    else:
                        filled[column] = sheet.number_text(cell)
            rows.append(HandRow(number, filled, total, note))
    mistakes.raise_any()
    if all(row.total for row in rows):
        raise InputError("the table has no filled rows; write one for each product")
    return rows
