"""Checks an extreme by searching the displacement route's curves for a larger value."""

from __future__ import annotations

from collections.abc import Sequence

import sympy as sp

from mohr.algebra.numeric.evaluate import real
from mohr.common.sentences import later, say
from mohr.crosscheck.displacement import Displacements
from mohr.crosscheck.routes import TABLE, Compared, Route, Routes
from mohr.model.queries import Quantity
from mohr.questions.extremes import Largest

_STEPS = 200
AT_THE_PLACE = later("displacement method (at that place)")
SEARCH = later("displacement method (the largest found)")


def along_members(
    solution: Displacements, quantities: Sequence[Quantity], member: str, place: float
) -> tuple[list[float], list[float]]:
    """The values at one place, on both sides of any jump, and those at many places."""
    there, everywhere = [], []
    for quantity in quantities:
        name = quantity.member or ""
        for number, bay in enumerate(solution.transfers[name].bays):
            curve, length = solution.curve(name, quantity, number), bay.end - bay.start
            everywhere += [curve.at(bay.start + length * n / _STEPS) for n in range(_STEPS + 1)]
            if name == member and bay.start - 1e-9 * length <= place <= bay.end + 1e-9 * length:
                there.append(curve.at(place))
    return there, [*everywhere, *there]


def searched(routes: Routes, peak: Largest) -> Compared:
    name, quantities = say("the largest {name}", name=peak.quantities[0].name), peak.quantities
    point, table = routes.point(peak.facts), Route(TABLE, routes.field.owned(peak.value), True)
    place, value = real(peak.position, point), real(peak.value, point)
    try:
        solution = routes.in_floats(point)
        there, everywhere = along_members(solution, quantities, peak.member, place)
    except ArithmeticError as error:
        return Compared(name, [table, routes.not_run(SEARCH, error, point)])
    nearest = min(there, key=lambda found: abs(found - value), default=0.0)
    most = max(everywhere, key=abs)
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
