"""What one product comes to when its rule is misapplied: a centroid, a length, a limit, a kink."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np

from mohr.algebra.field import Symbols
from mohr.algebra.number import as_float, from_float
from mohr.algebra.numeric.field import FloatField
from mohr.common.sentences import later
from mohr.diagrams.catalogue import Part
from mohr.diagrams.products import Row
from mohr.marking.ledger import Ledger

_FLOATS = FloatField(Symbols())
_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(4)
# Where a shape's centroid is wrongly put, as a share of the length from its zero end.
_CENTROIDS = {
    "triangle": (1 / 2, 1),
    "spandrel": (2 / 3, 1 / 2, 5 / 8),
    "half parabola": (2 / 3, 1 / 2, 3 / 4),
    "cubic spandrel": (3 / 4, 2 / 3),
    "trapezium": (1 / 2,),
    "parabola": (0, 1),
    "rectangle": (0, 1),
}
_CENTROID = later("{subject} has the right area, but takes the ordinate away from its centroid")


class Misstep(NamedTuple):
    kind: str
    likelihood: float  # beside others of its kind
    template: str
    value: Any
    variant: object = None
    wholesale: bool = False  # it is made in a whole column, or not at all


def _height(ledger: Ledger, part: Part, t: Any) -> Any:
    """At the sample points. The shape runs on beyond its ends."""
    total: Any = 0
    for n, ordinate in enumerate(part.ordinates):
        alone = part._replace(
            ordinates=tuple(from_float(float(m == n)) for m in range(len(part.ordinates)))
        )
        total = total + ledger.sample(ordinate) * np.polyval(
            [as_float(c) for c in reversed(alone.pieces(_FLOATS)[0].value.coefficients)], t
        )
    return total


def _gauss(low: Any, high: Any) -> Iterator[tuple[Any, Any]]:
    for node, weight in zip(_NODES, _WEIGHTS, strict=True):
        yield low + (high - low) * (node + 1) / 2, weight * (high - low) / 2


def missteps(ledger: Ledger, row: Row) -> Iterator[Misstep]:
    element = ledger.solved.statics.elements.get(row.member)
    if (
        row.parts is None
        or row.stiffness is None
        or element is None
        or any(p.apex is not None for p in row.parts)
    ):
        return
    sample, (real, unit) = ledger.sample, row.parts
    start, length, whole = sample(row.start), sample(row.end - row.start), sample(element.length)
    scale, size = length / sample(row.stiffness.value), sample(row.contribution)
    for figure, other in ((real, unit), (unit, real))[
        : 1 + (real.kind in ("rectangle", "triangle", "trapezium"))
    ]:
        if other.kind in ("triangle", "trapezium"):
            area = scale * sum(weight * _height(ledger, figure, t) for t, weight in _gauss(0, 1))
            for n, share in enumerate(_CENTROIDS.get(figure.kind, ())):
                value = area * _height(ledger, other, 1 - share if figure.mirrored else share)
                yield Misstep(
                    "coefficient",
                    (0.35 if share in (0, 1) else 0.5 if n else 0.85)
                    * (1 if figure is real else 0.5),
                    _CENTROID,
                    value,
                    (figure.kind, share, figure is real),
                )
    if "trapezium" in (real.kind, unit.kind) and {real.kind, unit.kind} <= {
        "trapezium",
        "triangle",
    }:
        value = scale * sum(_height(ledger, real, t) * _height(ledger, unit, t) for t in (0, 1)) / 3
        yield Misstep(
            "coefficient", 0.95, later("{subject} lacks the mixed terms of its trapezia"), value
        )
    if real.kind == unit.kind == "rectangle" and row.action[0] == "M":
        yield Misstep(
            "coefficient",
            0.6,
            later("{subject} uses 1/3, as if its rectangles were triangles"),
            size / 3,
        )
    if real.kind == "parabola" and (length < whole * (1 - 1e-9)).all():
        yield Misstep(
            "length",
            0.6,
            later("{subject} has the parabola of the whole member, not that of its stretch"),
            size * (whole / length) ** 2,
        )
    yield Misstep(
        "length", 0.9, later("{subject} is not multiplied by its length"), size / length, None, True
    )
    for n, cosine in enumerate(element.axis.axes[0][:2] if all(element.axis.axes[0][:2]) else ()):
        yield Misstep(
            "length",
            0.6 if n else 1.1,
            later("{subject} uses projected lengths"),
            size * abs(sample(cosine)),
            n,
            True,
        )
    # An integral from a to b is taken from 0, with x from either end of the member or of the last.
    origins = [(0, start, 0), (1, whole - start - length, 0)]
    for end, node in enumerate(element.member.nodes):
        for other_element, _ in ledger.solved.statics.ends_at[node]:
            parallel = (
                abs(
                    sum(
                        sample(a * b)[0]
                        for a, b in zip(
                            element.axis.axes[0], other_element.axis.axes[0], strict=True
                        )
                    )
                )
                > 1 - 1e-9
            )
            if other_element is not element and parallel:
                origins.append((end, origins[end][1] + sample(other_element.length), 1))
    for end, lost, beyond in origins:
        if (lost > 1e-9 * whole).all():
            limits = (1, 1 + lost / length) if end else (-lost / length, 0)
            extra = scale * sum(
                weight * _height(ledger, real, t) * _height(ledger, unit, t)
                for t, weight in _gauss(*limits)
            )
            yield Misstep(
                "arithmetic",
                0.5 if end else 1.0,
                later("{subject} is integrated from zero: its lower limit is lost"),
                size + extra,
                (end, beyond, repr(row.start)),
            )


def _parts(row: Row) -> tuple[Part, Part]:
    assert row.parts is not None
    return row.parts


def ignored_kinks(ledger: Ledger) -> Iterator[tuple[tuple[int, ...], dict[int, Any]]]:
    """Vereshchagin's rule over a whole member, where the unit diagram is not straight."""
    members: dict[tuple[tuple[int, ...], str, str], list[int]] = {}
    for number, (row, place, _) in enumerate(ledger.lines):
        if row.parts and len(place) != 1 and all(part.apex is None for part in row.parts):
            members.setdefault((place, row.member, row.action), []).append(number)
    for (place, *_), numbers in members.items():
        rows = [ledger.lines[n].row for n in numbers]
        spans = [(ledger.sample(row.start), ledger.sample(row.end - row.start)) for row in rows]
        units = {repr(row.start): (row, span) for row, span in zip(rows, spans, strict=True)}
        if len(units) < 2 or rows[0].stiffness is None:
            continue
        area = moment = ordinate = np.zeros(len(ledger.points))
        for row, (start, length) in zip(rows, spans, strict=True):
            for t, weight in _gauss(0, 1):
                share = weight * length * _height(ledger, _parts(row)[0], t)
                area, moment = area + share, moment + share * (start + t * length)
        with np.errstate(all="ignore"):
            for row, (start, length) in units.values():
                t = (np.divide(moment, area) - start) / length
                ordinate = np.where(
                    (t > -1e-9) & (t < 1 + 1e-9), _height(ledger, _parts(row)[1], t), ordinate
                )
            factor = (
                area
                * ordinate
                / ledger.sample(rows[0].stiffness.value)
                / sum(ledger.lines[n].size for n in numbers)
            )
        yield place, dict.fromkeys(numbers, factor)
