"""The sheet to fill in: a line for each product that mohr would write, with the factors left
out."""

from __future__ import annotations

from typing import Any

from mohr.analysis.solved import Solved
from mohr.errors import InputError
from mohr.marking.sheets.columns import COLUMNS, SIMPSON
from mohr.marking.sheets.entries import key_of
from mohr.marking.sheets.marker import displacement_names
from mohr.marking.subjects import names_its_redundants, subject_named
from mohr.steps.products.splitting import hand_products

_FACTORS = {
    "table": COLUMNS[5:9],
    "vereshchagin": ("area", "centroid", "ordinate"),
    "simpson": ("s", *SIMPSON),
    "integral": ("origin", "M(x)", "m(x)"),
    "castigliano": ("origin", "force", "derivative"),
}


def blank_rows(solved: Solved, method: str) -> tuple[list[dict[str, Any]], list[str]]:
    if method not in _FACTORS:
        raise InputError(
            f"the method {method} has no table of products; use integral, or claim its results"
        )
    numbers = range(1, len(solved.structure.redundants) + 1 if names_its_redundants(solved) else 0)
    deltas = [f"delta_{i}_{k}" for i in numbers for k in (0, *numbers[i - 1 :])]
    lines = []
    for result in [*deltas, *displacement_names(solved)]:
        subject = subject_named(solved, result)
        rows = [(row, "") for row in subject.rows]
        if method != "table" and subject.states:
            rows = [(p.row, p.origin) for p in hand_products(*subject.states, method)]
        for row, origin in rows:
            start, end = map(solved.field.text, (row.start, row.end))
            line = dict(zip(COLUMNS, (result, *key_of(row), start, end), strict=False))
            lines.append(line | {"origin": origin or None})
    if not lines:
        raise InputError(
            "there is nothing to multiply; add a displacement under [find], or name the redundants "
            "under [solve]"
        )
    return lines, [*COLUMNS[:5], *_FACTORS[method], *COLUMNS[9:]]
