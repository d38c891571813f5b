"""Where the stiffness stands in a table, and whether its products follow from their factors."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np

from mohr.algebra.notation.printing import figures, typed
from mohr.common.sentences import say
from mohr.marking.readings import stiffnesses
from mohr.marking.sheets.entries import DIVISORS, Entry, MarkedRow
from mohr.marking.sheets.reading import RowReader
from mohr.marking.stated import sampled, verdict
from mohr.model.units import LENGTH


def _own(reader: RowReader, entry: Entry) -> Any:
    """The true stiffness of a row; one where it has none."""
    member, action = entry.covers[0].key
    element = reader.solved.statics.elements.get(member)
    known = element is not None and action in element.stiffness
    return (
        reader.sample(element.stiffness[action].value)
        if element and known
        else np.ones(len(reader.points))
    )


def _used(entry: Entry) -> Any:
    """What the row itself divides by."""
    return np.prod(
        [entry.factors[r] for r in DIVISORS if r in entry.factors] or [1.0], axis=0
    ) / entry.factors.get("ratio", 1)


def divisions(reader: RowReader, entries: Sequence[Entry]) -> Iterator[tuple[list[Any], str]]:
    """Each way in which a stiffness may stand outside the rows, the plainest first."""
    heads = entries[0].row.given.heads
    inside = "stiffness" in heads or {"modulus", "section"} <= heads.keys()
    relative = "stiffness" in heads and any(
        np.all(entry.factors.get("stiffness") == 1)
        or "E" in str(entry.row.given.cells.get("stiffness"))
        for entry in entries
    )
    by_value = ["product" in entry.factors for entry in entries]
    partly = heads.keys() & {*DIVISORS, "ratio", "flexibility"}
    if inside or any(by_value) or partly - {"section", "modulus"}:
        yield [1.0] * len(entries), ""
    if not partly and "worked" not in heads:
        own = [
            1.0 if alone else _own(reader, entry)
            for entry, alone in zip(entries, by_value, strict=True)
        ]
        yield own, say("the stiffness stands outside the table, and each member's own is taken")
    if relative or not inside:
        commons = [_own(reader, e) / _used(e) for e in entries if "flexibility" not in e.factors]
        commons += [
            reader.sample(e.covers[0].end - e.covers[0].start) ** -1
            * _own(reader, e)
            * e.factors["flexibility"]
            for e in entries
            if "flexibility" in e.factors
        ]
        for common in {f"{size[0]:.9g}": size for size in commons}.values():
            yield [common] * len(entries), say("a common stiffness stands outside the table")


def _scales(reader: RowReader, entries: Sequence[Entry]) -> Iterator[tuple[list[Any], bool]]:
    """What may make a row's product of its value, and whether such products can be added."""
    hand, units = entries[0].row.given, reader.solved.structure.values.units
    outside, own = [entry.divisor for entry in entries], [_own(reader, entry) for entry in entries]
    folds = [[sampled(each, reader.points)] * len(entries) for each in stiffnesses(reader.solved)]
    sizes = [1 / float(reader.unit_of(hand, "product")), 1.0]
    if units and units.deflection and reader.subject.dimension == LENGTH:
        sizes.append(float(units.per(units.deflection, LENGTH)))
    for scales in (outside, *folds, [1.0] * len(entries), own):
        addable = all(np.allclose(scale, scales[0]) for scale in scales)
        for size in dict.fromkeys(sizes):
            yield [scale * size for scale in scales], addable
        yield [scale / entry.units for scale, entry in zip(scales, entries, strict=True)], addable


def mark_products(reader: RowReader, entries: Sequence[Entry], rows: Sequence[MarkedRow]) -> str:
    """All products must be in one scale. Gives a note where that is not the plain one."""
    points, strict = reader.points, reader.tolerance is not None
    worked = [e for e in entries if "product" in e.row.given.cells and "product" not in e.factors]
    stated = {
        id(row): reader.stated(row.given, "product") for row in rows if "product" in row.given.cells
    }

    def marks(scales: Sequence[Any]) -> list[str]:
        found = []
        for entry, scale in zip(worked, scales, strict=True):
            figure, size = stated[id(entry.row)], entry.value * scale
            slack = figure.slack(points) * (1 if strict else 2) + entry.slack * abs(scale)
            found.append(
                verdict(
                    sampled(figure.value, points), size, slack + (reader.tolerance or 0) * abs(size)
                )
            )
        return found

    choices = list(_scales(reader, worked)) if worked else [([], True)]
    scales, addable = min(choices, key=lambda choice: marks(choice[0]).count("wrong"))
    for entry, scale, mark in zip(worked, scales, marks(scales), strict=True):
        entry.row.arithmetic, figure = mark, stated[id(entry.row)]
        if mark == "wrong":
            size = entry.value * scale
            ratio = size[0] / sampled(figure.value, points)[0] if figure.value else 0
            true = (
                figures(size[0], 5)
                if np.ptp(size) == 0
                else f"{figures(ratio, 4)} × ({typed(figure.value)})"
            )
            entry.row.remarks.append(
                say("its factors give {true}, not {used}", true=true, used=figure.text)
            )
    since = 0
    for number, row in enumerate(rows):
        if row.given.total:
            # The last total is the whole table's; an earlier one is a subtotal.
            above = [
                r
                for r in rows[0 if all(r.given.total for r in rows[number:]) else since : number]
                if not r.given.total
            ]
            since = number + 1
            if above and id(row) in stated and all(id(r) in stated for r in above):
                _mark_total(
                    reader,
                    row,
                    [stated[id(r)] for r in above],
                    addable,
                    scales[0] if scales else 1.0,
                )
    plain = scales is choices[0][0]
    return (
        ""
        if plain
        else say("the products are in another scale than their factors, such as EI-fold")
    )


def _mark_total(
    reader: RowReader, row: MarkedRow, parts: Sequence[Any], addable: bool, scale: Any
) -> None:
    points, figure = reader.points, reader.stated(row.given, "product")
    added, stated = sum(part.value for part in parts), sampled(figure.value, points)
    true = sampled(added, points)
    slack = sum(p.slack(points) for p in [figure, *parts]) + (reader.tolerance or 0) * abs(true)
    row.arithmetic = verdict(
        stated, true, slack + figure.slack(points) * (reader.tolerance is None)
    )
    if row.arithmetic == "wrong" or not addable:
        # It may be the result itself, with the stiffness and the unit brought in.
        whole, units = reader.sample(reader.subject.value), reader.solved.structure.values.units
        sizes = [1.0, *(sampled(each, points) for each in stiffnesses(reader.solved))]
        sizes += [float(units.per(units.deflection, LENGTH))] if units and units.deflection else []
        if any(
            verdict(stated, whole * size, figure.slack(points) + 0.006 * abs(whole * size))
            != "wrong"
            for size in sizes
            if not np.allclose(size, scale) or not addable
        ):
            row.arithmetic = "rounded"
        elif addable:
            row.remarks.append(say("the products above add up to {true}", true=reader.shown(added)))
        else:
            row.arithmetic = "wrong"
            row.remarks.append(
                say(
                    "the products above belong to different stiffnesses, so divide each before "
                    "adding"
                )
            )
