"""Checks an extreme by searching the displacement route's curves for a larger value."""

from __future__ import annotations

from collections.abc import Sequence

import sympy as sp

from mohr.algebra.number import as_float, from_float
from mohr.algebra.numeric.evaluate import real
from mohr.common.sentences import later, say
from mohr.crosscheck.displacement import Displacements
from mohr.crosscheck.routes import Compared, Route, Routes
from mohr.model.queries import Quantity
from mohr.questions.extremes import Largest

_STEPS = 200  # on each bay
_EDGE = 1e-9  # of a bay's length: a place this near its end lies on it
AT_THE_PLACE = later("displacement method (at that place)")
SEARCH = later("displacement method (the largest found)")


def along_members(
    solution: Displacements, quantities: Sequence[Quantity], member: str, place: float
) -> tuple[list[float], list[float]]:
    """The values at one place, on both sides of any jump, and those at many places."""
    there = []
    everywhere = []
    for quantity in quantities:
        name = quantity.member or ""
        for number, bay in enumerate(solution.transfers[name].bays):
            curve = solution.curve(name, quantity, number)
            length = bay.end - bay.start
            places = (bay.start + length * n / _STEPS for n in range(_STEPS + 1))
            everywhere += [as_float(curve.at(x)) for x in places]
            edge = _EDGE * as_float(length)
            if name == member and as_float(bay.start) - edge <= place <= as_float(bay.end) + edge:
                there.append(as_float(curve.at(from_float(place))))
    return there, [*everywhere, *there]


def searched(routes: Routes, peak: Largest) -> Compared:
    """The route must have the extreme's value at its place, and nowhere a larger one."""
    quantities = peak.quantities
    name = say("the largest {name}", name=quantities[0].name)
    point = routes.point(peak.facts)
    table = routes.stated(peak.value)
    place = real(peak.position, point)
    value = real(peak.value, point)
    try:
        solution = routes.in_floats(point)
        there, everywhere = along_members(solution, quantities, peak.member, place)
    except ArithmeticError as error:
        return Compared(name, [table, routes.not_run(SEARCH, error, point)])
    nearest = min(there, key=lambda found: abs(found - value), default=0.0)
    most = max(everywhere, key=abs)
    slack = routes.slack(value, solution.size_of(quantities[0]))
    remark = routes.remark(point, value)
    return Compared(
        name,
        [
            table,
            Route(AT_THE_PLACE, sp.Float(nearest), abs(nearest - value) <= slack, remark),
            Route(SEARCH, sp.Float(most), abs(most) <= abs(value) + slack, remark),
        ],
    )
