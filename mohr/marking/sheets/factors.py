"""The values that each factor of a row could rightly have, however the diagrams were split."""

from __future__ import annotations

from contextlib import suppress
from typing import Protocol

from mohr.algebra.field import Field
from mohr.algebra.number import Number
from mohr.analysis.solved import Solved
from mohr.analysis.state import State
from mohr.diagrams.diagram import clipped
from mohr.diagrams.products import Row
from mohr.errors import MohrError
from mohr.marking.sheets.columns import SIMPSON
from mohr.marking.sheets.dates import coefficients
from mohr.marking.sheets.entries import Cover, Entry
from mohr.steps.products.splitting import hand_products


class RowReader(Protocol):
    """What this needs of the reader of a table's rows."""

    field: Field
    solved: Solved
    states: tuple[State, State]

    def true_rows(self, cover: Cover) -> list[Row]: ...


def true_factors(reader: RowReader, entry: Entry) -> dict[str, list[Number]]:
    field, found = reader.field, dict[str, list[Number]]()
    found["coefficient"] = [field.lift(c) for c in coefficients()]
    for cover in entry.covers:
        element = reader.solved.statics.elements.get(cover.key[0])
        if element is None or cover.key[1] not in element.stiffness:
            continue
        rows = reader.true_rows(cover)
        found.setdefault("s", []).extend(
            [cover.end - cover.start, *(row.end - row.start for row in rows)]
        )
        found.setdefault("stiffness", []).append(element.stiffness[cover.key[1]].value)
        for side, (role, state) in enumerate(zip("ik", reader.states, strict=True)):
            diagram = clipped(field, state.diagram(element, cover.key[1]), cover.start, cover.end)
            ordinates = found.setdefault(role, [] if diagram else [field.zero])
            ordinates += [v for row in rows if row.parts for v in row.parts[side].ordinates]
            ordinates += [f.at(x) + field.zero for a, b, f in diagram for x in (a, (a + b) / 2, b)]
    for role in SIMPSON:
        found[role] = found.get(role[0], [])
    if "area" in entry.factors:
        with suppress(MohrError):
            for product in hand_products(*reader.states, "vereshchagin"):
                if product.area and any(
                    cover.key[0] == product.row.member for cover in entry.covers
                ):
                    found.setdefault("area", []).append(product.area.size)
                    found.setdefault("ordinate", []).append(product.area.ordinate)
    return found
