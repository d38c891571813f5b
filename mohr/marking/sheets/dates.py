"""Reads back a coefficient that a spreadsheet has turned into a date."""

from __future__ import annotations

import datetime
import math
import re
from functools import cache
from typing import Any

import sympy as sp

from mohr.diagrams.table import entries, formula_for
from mohr.errors import InputError, quoted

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


def date_parts(cell: Any) -> set[tuple[int, int]] | None:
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


@cache
def coefficients() -> list[sp.Rational]:
    """All that the product table has."""
    formulas = [formula_for(*key) for key in entries()]
    weights = {w for f in formulas for *_, w in f.weights}
    return sorted(
        w for w in weights | {f.expression.as_coeff_Mul()[0] for f in formulas} if w.is_Rational
    )


def coefficient_from_date(cell: Any, fractions: set[tuple[int, int]]) -> str:
    known = coefficients()
    found = [
        f"{a}/{b}" for a, b in fractions if b and math.gcd(a, b) == 1 and sp.Rational(a, b) in known
    ]
    if len(found) != 1:
        raise InputError(
            f"{quoted(cell)} is a date, as a spreadsheet makes of a fraction such as 5/12; format "
            "the column as text and type the fraction again"
        )
    return found[0]
