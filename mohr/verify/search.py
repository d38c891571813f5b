"""Checks an extreme by searching the displacement route's curves for a larger value."""

from __future__ import annotations

from collections.abc import Sequence

import sympy as sp

from mohr.algebra.evaluate import real
from mohr.algebra.facts import Fact
from mohr.analysis.extremes import Peak
from mohr.model.queries import Quantity
from mohr.verify.routes import DISPLACEMENT, Route, Routes

_STEPS = 200
AT_THE_PLACE, SEARCH = f"{DISPLACEMENT}, at that place", f"{DISPLACEMENT}, the largest found"


def searched(
    routes: Routes, quantities: Sequence[Quantity], peak: Peak, facts: Sequence[Fact]
) -> list[Route]:
    """`quantities` is what was sought, on each member."""
    point = routes.point(facts)
    try:
        solution = routes.in_floats(point)
    except ArithmeticError:
        return [Route(SEARCH, None, None, "does not apply where a stiffness runs out to zero")]
    place, value = real(peak.position, point), real(peak.value, point)
    there, everywhere = [], []
    for quantity in quantities:
        member = quantity.member or ""
        for number, stretch in enumerate(solution.transfers[member].stretches):
            curve, length = solution.curve(member, quantity, number), stretch.end - stretch.start
            everywhere += [curve.at(stretch.start + length * n / _STEPS) for n in range(_STEPS + 1)]
            if member == peak.branch.member:  # at a jump, both sides
                beside = stretch.start - 1e-9 * length <= place <= stretch.end + 1e-9 * length
                there += [curve.at(place)] * beside
    nearest = min(there, key=lambda found: abs(found - value), default=0.0)
    most = max([*there, *everywhere], key=abs)
    slack = routes.tolerance * (abs(value) + 1e-3 * solution.size_of(quantities[0]))
    remark = routes.remark(point, value)
    return [
        Route(AT_THE_PLACE, sp.Float(nearest), abs(nearest - value) <= slack, remark),
        Route(SEARCH, sp.Float(most), abs(most) <= abs(value) + slack, remark),
    ]
