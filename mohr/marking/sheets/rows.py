"""Reads the rows of a person's own table of products."""

from __future__ import annotations

import datetime
import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

from mohr.analysis.solved import Solved
from mohr.common.sentences import say
from mohr.errors import InputError, Mistakes, Place
from mohr.marking.sheets.columns import SIMPSON, Head, read_header, score
from mohr.marking.sheets.dates import coefficient_from_date, date_parts
from mohr.model.sheets import Sheet, is_row_of_units, read_sheet, says_total, unit_in

FINAL = "N"  # stands for the result, in the rows that hold the final bar forces
_WORDS = ("result", "member", "action", "origin", "source", "centroid")
_FILLED = ("coefficient", "i", "k", "area", "ordinate", "worked", "product", *SIMPSON)


class HandRow(NamedTuple):
    number: int
    cells: dict[str, Any]  # by role; only those that are filled
    total: bool
    note: str
    heads: dict[str, Head]  # by role
    header: Sequence[Head]


def _number_text(sheet: Sheet, role: str, cell: Any) -> tuple[Any, str]:
    fractions = date_parts(cell)
    if role == "coefficient" and re.fullmatch(r"[1-7]\d{4}", str(cell)):
        fractions = date_parts(datetime.date(1899, 12, 30) + datetime.timedelta(int(cell)))
    if fractions is not None:
        text = coefficient_from_date(cell, fractions if role == "coefficient" else set())
        return text, say(
            "the date {date} was read as {fraction}",
            date=str(cell).removesuffix(" 00:00:00"),
            fraction=text,
        )
    return sheet.number_text(cell), ""


def read_hand_rows(source: Any, encoding: str | None, named: Mapping[str, str]) -> list[HandRow]:
    def rating(header: Sequence[str]) -> int:
        return score([named.get(text, text) for text in header])

    sheet = read_sheet(
        source, rating, "a column member, and those of the factors, such as s, i and k", encoding
    )
    body = sheet.rows[bool(sheet.rows and is_row_of_units(sheet.rows[0][1])) :]
    worded = [
        not any(re.search(r"\d", str(cells[n])) for _, cells in body)
        for n in range(len(sheet.header))
    ]
    header = read_header(sheet.header, named, worded)
    for head, cell in (
        zip(header, sheet.rows[0][1], strict=True) if len(body) < len(sheet.rows) else ()
    ):
        head.unit = unit_in(cell) or head.unit
    heads = {head.role: head for head in header if head.role != "ignore"}
    rows, mistakes, member = [], Mistakes(), None
    for number, cells in body:
        filled = {
            h.role: c
            for h, c in zip(header, cells, strict=True)
            if h.role != "ignore" and c not in (None, "-", "–", "—")
        }
        products = {role for role in filled if role.startswith("product")}
        total = bool(products) and (
            filled.keys() - {"result"} == products
            or bool(re.match(r"[δΔ]|.*=$", str(filled.get("member"))))
        )
        if (
            total := total
            or says_total(filled.get("member"))
            or ("i" not in filled and any(map(says_total, cells)))
        ):
            filled = {
                role: filled[role]
                for role in ("result", *products)
                if role in filled and not says_total(filled[role])
            }
        if not any(role in _FILLED or role.startswith(("state", "product")) for role in filled):
            continue  # a line of the blank sheet that was not needed, or a remark
        if not total and (member := filled.get("member", member)) is not None:
            filled["member"] = member
        note = ""
        with mistakes.at(f"row {number}"):
            for role in [role for role in filled if role not in _WORDS]:
                with Place(heads[role].text):
                    filled[role], remark = _number_text(sheet, role, filled[role])
                    note = remark or note
            rows.append(HandRow(number, filled, total, note, heads, header))
    mistakes.raise_any()
    if all(row.total for row in rows):
        raise InputError("the table has no filled rows; write one for each product")
    return rows


def laid_out(rows: Sequence[HandRow], solved: Solved, result: str | None) -> Iterator[HandRow]:
    """A table of several states becomes one for each δik, and one of the final forces."""
    heads = rows[0].heads
    states = sorted(int(role[6:]) for role in heads if role.startswith("state"))
    if not states:
        yield from rows
        return
    pairs = [(i, k) for i in states[1:] for k in states if not k or i <= k]
    written = [(i, k) for i, k in pairs if f"product {i},{k}" in heads]
    of_deltas = solved.method.primary.degree and result is None and "result" not in heads
    shared = [role for role in heads if not role.startswith(("state", "product", "final"))]
    for i, k in (written or pairs[: 1 if "product" in heads else None]) if of_deltas else pairs[:1]:
        sources = {role: role for role in shared} | {"i": f"state {k}", "k": f"state {i}"}
        sources["product"] = f"product {i},{k}" if (i, k) in written else "product"
        own = {role: replace(heads[source]) for role, source in sources.items() if source in heads}
        for row in rows:
            cells = {
                role: row.cells[source] for role, source in sources.items() if source in row.cells
            }
            cells = cells if row.total else {"i": 0, "k": 0} | cells
            if not row.total or "product" in cells:
                yield row._replace(
                    cells=cells | ({"result": f"delta_{i}_{k}"} if of_deltas else {}), heads=own
                )
    for row in rows if of_deltas else ():
        if "final" in row.cells:
            cells = {"result": FINAL, "member": row.cells["member"], "product": row.cells["final"]}
            yield row._replace(
                cells=cells, heads={"member": heads["member"], "product": heads["final"]}
            )
