"""Checks max and min with the displacement route."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

import sympy as sp

from mohr.algebra.numeric.evaluate import real
from mohr.algebra.numeric.field import floats_at
from mohr.crosscheck.displacement import Displacements
from mohr.crosscheck.routes import TABLE, Compared, Route, Routes
from mohr.crosscheck.search import AT_THE_PLACE, SEARCH, along_members
from mohr.model.parts import Load
from mohr.questions.asked.track import Position, Track
from mohr.questions.asked.worst import Worst

_STEPS = 16  # positions of a train, in each direction


def of_worst(routes: Routes, worst: Worst) -> Compared:
    """Real loads stand where they were found to be worst; then other positions are tried."""
    peak, point, structure, query = (
        worst.peak,
        worst.point,
        routes.structure,
        worst.special.queries[0],
    )
    value, table = real(peak.value, point), Route(TABLE, routes.field.owned(peak.value), True)
    size = [abs(value)]

    def standing(track: Track, head: float, way: int) -> list[Load]:
        places = track.standing(Position(sp.Float(head), way), point)
        inside = [
            (
                leg,
                sp.Float(
                    min(max(real(x, point), 0), real(routes.field.tidy(leg.element.length), point))
                ),
                force,
            )
            for leg, x, force in places
        ]
        return list(track.loads(inside))

    def found(loads: Sequence[Load]) -> tuple[list[float], list[float]]:
        """At the place, on both sides of any jump, and everywhere."""
        solution = Displacements(
            floats_at(structure.symbols, point), replace(structure, loads=tuple(loads))
        )
        size.append(1e-3 * solution.size_of(query.parts[0][1]))
        if not query.runs:
            return [solution.value(query)], [solution.value(query)]
        sides = along_members(solution, worst.quantities(), peak.member, real(peak.position, point))
        return tuple([float(query.parts[0][0]) * v for v in side] for side in sides)  # type: ignore[return-value]

    loads, there, everywhere = worst.loads_with(peak.live), list[float](), list[float]()
    placed = [
        (
            c.track,
            real(c.position.head, point),
            c.position.way,
            real(routes.field.tidy(c.track.length), point),
        )
        for c in peak.crossings
        if c.position
    ]
    try:
        for shift in (0, -1e-9, 1e-9)[: 3 if placed else 1]:  # an axle may stand at a jump
            at, anywhere = found(
                [
                    *loads,
                    *(
                        p
                        for track, head, way, length in placed
                        for p in standing(track, head + shift * length, way)
                    ),
                ]
            )
            there, everywhere = there + at, everywhere + anywhere
        for track in worst.tracks[:1]:
            length, tail = (
                real(routes.field.tidy(track.length), point),
                real(track.train.distances[-1], point),
            )
            for way, n in ((way, n) for way in (1, -1) for n in range(1, _STEPS)):
                everywhere += found(
                    [*loads, *standing(track, (length + tail) * n / _STEPS - tail * (way < 0), way)]
                )[1]
        for span in worst.spans[:12]:
            toggled = [
                s for s in worst.spans if any(s is other for other in peak.live) != (s is span)
            ]
            everywhere += found(worst.loads_with(toggled))[1]
    except ArithmeticError as error:
        return Compared(worst.name, [table, routes.not_run(SEARCH, error, point)])
    nearest, most = (
        min(there, key=lambda v: abs(v - value)),
        worst.sign * max(worst.sign * v for v in everywhere),
    )
    slack, remark = (
        max(routes.tolerance, 1e-7 * bool(placed)) * (size[0] + max(size[1:])),
        routes.remark(point, value),
    )
    return Compared(
        worst.name,
        [
            table,
            Route(AT_THE_PLACE, sp.Float(nearest), abs(nearest - value) <= slack, remark),
            Route(SEARCH, sp.Float(most), worst.sign * (most - value) <= slack, remark),
        ],
    )
