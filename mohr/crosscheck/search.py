"""Checks an extreme by searching the displacement route's curves for a larger value."""

from __future__ import annotations

import sympy as sp

from mohr.algebra.numeric.evaluate import real
from mohr.common.sentences import later, say
from mohr.crosscheck.routes import RUNS_OUT, TABLE, Compared, Route, Routes
from mohr.questions.extremes import Largest

_STEPS = 200
AT_THE_PLACE = later("displacement method, at that place")
SEARCH = later("displacement method, the largest found")


def searched(routes: Routes, peak: Largest) -> Compared:
    name, quantities = say("the largest {name}", name=peak.quantities[0].name), peak.quantities
    point, table = routes.point(peak.facts), Route(TABLE, routes.field.owned(peak.value), True)
    try:
        solution = routes.in_floats(point)
    except ArithmeticError:
        return Compared(name, [table, Route(SEARCH, None, None, say(RUNS_OUT))])
    place, value = real(peak.position, point), real(peak.value, point)
    there, everywhere = [], []
    for quantity in quantities:
        member = quantity.member or ""
        for number, stretch in enumerate(solution.transfers[member].bays):
            curve, length = solution.curve(member, quantity, number), stretch.end - stretch.start
            everywhere += [curve.at(stretch.start + length * n / _STEPS) for n in range(_STEPS + 1)]
            if member == peak.member:  # at a jump, both sides
                beside = stretch.start - 1e-9 * length <= place <= stretch.end + 1e-9 * length
                there += [curve.at(place)] * beside
    nearest = min(there, key=lambda found: abs(found - value), default=0.0)
    most = max([*there, *everywhere], key=abs)
    slack = routes.tolerance * (abs(value) + 1e-3 * solution.size_of(quantities[0]))
    remark = routes.remark(point, value)
    return Compared(
        name,
        [
            table,
            Route(AT_THE_PLACE, sp.Float(nearest), abs(nearest - value) <= slack, remark),
            Route(SEARCH, sp.Float(most), abs(most) <= abs(value) + slack, remark),
        ],
    )
