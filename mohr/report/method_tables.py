"""The rows of each method, and the steps of statics, as DataFrames."""

from __future__ import annotations

from collections.abc import Iterator
from typing import TYPE_CHECKING, Any

from mohr.algebra.field import Field
from mohr.analysis.state import State
from mohr.diagrams.terms import published
from mohr.questions.answers import Answer
from mohr.report.dataframes import cell, frame_of
from mohr.report.document import Text
from mohr.report.formats.terminal import flat
from mohr.report.page import Page
from mohr.report.sections.statements import statement, system_lines
from mohr.steps.calculation import work_out
from mohr.steps.flexibility import Depth
from mohr.steps.formulas.evaluation import expression_of
from mohr.steps.products.splitting import Product, Remark, hand_products
from mohr.steps.results import Worked
from mohr.steps.statics.forces import Forces
from mohr.steps.step import Step, System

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
    products = hand_products(real, virtual, method)
    return frame_of((_record(field, product) for product in products), COLUMNS[method])


def beam_frame(answer: Answer) -> DataFrame:
    """The elastic curve on each stretch, with x from its left end."""
    beam = work_out(answer.solved, [answer], "beam-equation", Depth.PRODUCTS).main.beam
    assert beam is not None
    field = beam.field
    return frame_of(
        {
            "start": cell(field, region.left),
            "end": cell(field, region.left + region.span),
            "stiffness": cell(field, region.stiffness),
        }
        | {
            name: field.owned(expression_of(field, beam.curve(n, order).value, None))
            for name, order in (("EI w''", 2), ("EI w'", 1), ("EI w", 0))
        }
        for n, region in enumerate(beam.regions)
    )


def _forces_found(page: Page, state: Forces) -> Iterator[tuple[Step, list[Text]]]:
    """Each reaction and ordinate, with its lines. A released force is not found, but set."""
    steps = list(state.passage.steps())
    for entry in state.passage.entries:
        if isinstance(entry, System):
            yield from ((step, list(system_lines(page, entry))) for step in entry.unknowns)
        elif entry.variable is None and not entry.title.lead:
            yield entry, [statement(page, entry, steps)]


def steps_frame(page: Page) -> DataFrame:
    calculation = work_out(page.solved, page.answers)
    main, units = calculation.main, calculation.shared.units
    states = [("0", main.released), *((str(n), units[n]) for n in main.numbers)]
    for found in calculation.explained:
        worked = (part for part in found.parts if isinstance(part, Worked))
        if found.answer.query.special is None:
            states += [(found.answer.name, each.unit) for each in worked if each.unit]
    field, records = page.field, []
    for name, state in states:
        with field.scope():
            state.work_out_corners()
        for step, lines in _forces_found(page, state):
            assert step.title.label is not None
            records.append(
                {
                    "state": name,
                    "name": flat([page.printer.label(step.title.label)]),
                    "equation": "; ".join(" ".join(flat(text).split()) for text in lines),
                    "value": cell(field, step.value),
                    "number": field.number(field.tidy(step.value)),
                }
            )
    return frame_of(records, ["state", "name", "equation", "value", "number"])
