"""The extreme along members without trains or lanes: one curve for each set of live spans."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace

import sympy as sp

from mohr.algebra.number import as_float
from mohr.algebra.numeric.evaluate import real
from mohr.model.parts import Live, Load
from mohr.model.queries import Quantity
from mohr.questions.extremes import Largest, in_decimals, largest_of, rationalised
from mohr.questions.moving.arrangement import Arrangement, Peak, Section
from mohr.questions.moving.track import compared
from mohr.questions.moving.traffic import InFloats, Traffic
from mohr.questions.working import under

SAMPLES = 97  # places on each member at which the signs of the live spans are read
_NOISE = 1e-10  # of a span's largest effect: one this small has no sign
_TIE = 1e-12  # extremes this near each other are equal


def sampled(floats: InFloats, loads: Sequence[Load], quantity: Quantity) -> list[float]:
    """A quantity under some loads, at even steps along its member."""
    length = as_float(floats.solved.statics.elements[quantity.member or ""].length)
    places = [length * n / (SAMPLES - 1) for n in range(SAMPLES)]
    return floats.along(under(floats.solved, loads), quantity, places)


def _patterns(traffic: Traffic, quantity: Quantity, sign: int) -> Iterator[list[Live]]:
    """The sets of spans that are the worst for some place on the member."""
    found: dict[tuple[int, ...], None] = {}
    for floats in (traffic.floats, *traffic.elsewhere):
        shares = [sampled(floats, span.loads, quantity) for span in traffic.spans]
        least = [_NOISE * max(map(abs, values)) for values in shares]
        for values in zip(*shares, strict=True):
            found[tuple(n for n, value in enumerate(values) if sign * value > least[n])] = None
    return ([traffic.spans[n] for n in numbers] for numbers in found)


def order_of(traffic: Traffic, first: sp.Expr, second: sp.Expr) -> int:
    """The order of two extremes. With open symbols it must hold for all their values."""
    field = traffic.field
    gap = first - second
    points = [floats.point for floats in (traffic.floats, *traffic.elsewhere)]
    pairs = [(real(first, point), real(second, point)) for point in points]
    if all(abs(a - b) <= _TIE * abs(a) for a, b in pairs):
        return 0
    if field.number(gap) is not None:
        return 1 if pairs[0][0] > pairs[0][1] else -1
    # In decimals the proof is quick, where roots and logarithms would make it very long.
    is_plain = all(part.is_Rational for part in sp.preorder_traversal(gap) if part.is_number)
    if not is_plain:
        gap = in_decimals(field, gap)
    return field.order(rationalised(field, gap), field.zero)


def _section(largest: Largest) -> Section:
    """Where an extreme lies. At an end of its piece, the cut is on that piece's side."""
    field = largest.solved.field
    element = largest.solved.statics.elements[largest.member]
    x = rationalised(field, largest.position)
    quantity = replace(largest.quantities[0], member=largest.member)
    for bound, side in zip(largest.piece[:2], (1, -1), strict=True):
        if not compared(field, x, field.lift(bound), element.length):
            return Section(quantity, element, field.lift(bound), side)
    return Section(quantity, element, x, 1, field.exact and largest.position.has(sp.Float))


def peak_of(
    traffic: Traffic, name: str, members: Sequence[str], sign: int, live: Sequence[Live] = ()
) -> Peak:
    """The extreme along members while these spans are `live`. A `sign` of 0 asks for its size."""
    arrangement = Arrangement(traffic.solved.structure.loads, live)
    loaded = under(traffic.solved, arrangement.resting) if live else traffic.solved
    largest = largest_of(loaded, name, members, sign)
    traffic.field.facts += largest.facts
    with traffic.field.scope(traffic.field.facts):
        return Peak(largest.value, arrangement, _section(largest))


def worst_pattern(traffic: Traffic, quantities: Sequence[Quantity], sign: int) -> Peak:
    """The extreme over all members and sets of live spans; of equal ones, the first."""
    peaks = [
        peak_of(traffic, quantity.name, [quantity.member or ""], sign, live)
        for quantity in quantities
        for live in _patterns(traffic, quantity, sign)
    ]
    sizes = [sign * real(peak.value, traffic.point) for peak in peaks]
    least = max(sizes) - _TIE * max(map(abs, sizes))
    best = next(peak for peak, size in zip(peaks, sizes, strict=True) if size >= least)
    if traffic.open_symbols:
        for peak in peaks:
            order_of(traffic, best.value, peak.value)  # refuses unless it wins for all values
    return best
