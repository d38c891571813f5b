"""The rows of each method, and the steps of statics, as DataFrames."""

from __future__ import annotations

from collections.abc import Iterator
from typing import TYPE_CHECKING, Any

from mohr.algebra.field import Field, X
from mohr.analysis.state import State
from mohr.steps.beam_equation import BeamEquation
from mohr.steps.products.splitting import Product, Remark, hand_products
from mohr.diagrams.terms import published
from mohr.report.dataframes import cell, frame_of
from mohr.report.formats.terminal import flat
from mohr.report.page import Page
from mohr.report.sections.statics import StateText

if TYPE_CHECKING:
    from pandas import DataFrame

_PLACE, _END = ["member", "action", "start", "end"], ["stiffness", "contribution", "note"]
_SIMPSON = ["i1", "im", "i2", "k1", "km", "k2"]
COLUMNS = {
    "vereshchagin": ["member", "area", "centroid", "ordinate", *_END],
    "simpson": [*_PLACE, "s", *_SIMPSON, *_END],
    "integral": [*_PLACE[:2], "origin", *_PLACE[2:], "M(x)", "m(x)", *_END],
    "castigliano": [*_PLACE[:2], "origin", *_PLACE[2:], "force", "derivative", *_END],
}


def _record(field: Field, product: Product) -> dict[str, Any]:
    row, area = product.row, product.area
    record = {"member": row.member, "action": row.action, "origin": product.origin or None}
    sizes = {"start": row.start, "end": row.end, "contribution": row.contribution}
    sizes["stiffness"] = row.stiffness.value if row.stiffness else field.one
    note = row.cause.value if row.cause else ""
    if product.remark in (Remark.BOTH_CURVED, Remark.PAST_SIMPSON):
        note = (
            "both are curved: by the table"
            if product.remark is Remark.BOTH_CURVED
            else "past Simpson's rule: by the table"
        )
    if area:
        sizes |= {
            "area": area.size,
            "centroid": row.start + area.share * (row.end - row.start),
            "ordinate": area.ordinate,
        }
    elif product.ordinates:
        sizes |= {"s": row.end - row.start} | dict(
            zip(_SIMPSON, sum(product.ordinates, ()), strict=True)
        )
    record |= {key: cell(field, value) for key, value in sizes.items()} | {"note": note}
    if row.functions and not row.cause:
        term = published(field, row)
        record |= {"stiffness": term.stiffness, "note": term.note}
        record |= dict(
            zip(("M(x)", "m(x)", "force", "derivative"), term.functions * 2, strict=True)
        )
    return record


def method_frame(real: State, virtual: State, method: str) -> DataFrame:
    """Member by member, with no row folded."""
    field = real.statics.field
    products = hand_products(real, virtual, method, tidy=False)
    return frame_of((_record(field, product) for product in products), COLUMNS[method])


def beam_frame(beam: BeamEquation) -> DataFrame:
    """The elastic curve on each stretch, with x from its left end."""
    field = beam.field
    return frame_of(
        {
            "start": cell(field, region.left),
            "end": cell(field, region.left + region.length),
            "stiffness": cell(field, region.stiffness),
        }
        | {
            name: field.owned(beam.curve(n, order).expression(field, X))
            for name, order in (("EI w''", 2), ("EI w'", 1), ("EI w", 0))
        }
        for n, region in enumerate(beam.regions)
    )


def steps_frame(page: Page) -> DataFrame:
    def records() -> Iterator[dict[str, Any]]:
        states = [
            (str(n), page.derived(n), page.calculation.facts)
            for n in (0, *page.calculation.numbers)
        ]
        placed = (a for a in page.answers if a.workings[0].virtual and not a.query.runs)
        states += [(a.name, page.calculation.unit_state(a.workings[0]), a.facts) for a in placed]
        for state, derived, facts in states:
            with page.field.scope(facts):
                for name, lines, value in StateText(page, derived).records():
                    number = page.field.number(page.field.tidy(value))
                    equation = "; ".join(" ".join(flat(text).split()) for text in lines)
                    yield {
                        "state": state,
                        "name": flat([name]),
                        "equation": equation,
                        "value": cell(page.field, value),
                        "number": number,
                    }

    return frame_of(records(), ["state", "name", "equation", "value", "number"])
