"""The worst place on some members under a train or a lane load.

The search is in floats. With open symbols its answer holds only if they scale the problem: the
places keep their proportions, and each load's effect its shape. That is tested at other stand-ins.
"""

from __future__ import annotations

from collections.abc import Collection, Sequence

import numpy as np
import sympy as sp

from mohr.algebra.numeric.evaluate import real
from mohr.analysis.agreement import disagreement
from mohr.errors import ExplosionError, InputError, OrderError, listed
from mohr.model.queries import Quantity
from mohr.questions.extremes import in_decimals
from mohr.questions.moving.arrangement import Peak
from mohr.questions.moving.bays import Bay, Part, bays_at, surveyed
from mohr.questions.moving.cells import Plane
from mohr.questions.moving.climb import Spot, best_spot
from mohr.questions.moving.spots import InCell
from mohr.questions.moving.traffic import Traffic

_ALIKE = 1e-8
_AGREEMENT = 1e-5  # between the search and the loads that it found


def _proportions(bays: Sequence[Bay]) -> list[float]:
    found = []
    for bay in bays:
        number, track = bay.survey.number, bay.survey.track
        found += [number(end / bay.element.length) for end in (bay.start, bay.end)]
        for sheet, _ in bay.lanes.values():
            found += [number(block.last / block.leg.element.length) for block in sheet.blocks]
        if track is not None:
            places = [*Plane(bay).edges, *(term.distance for term in bay.survey.terms)]
            found += [number(place / track.length) for place in places]
    return found


def _samples(bays: Sequence[Bay], part: Part) -> np.ndarray:
    return np.concatenate([bay.samples[part] for bay in bays])


class Anywhere:
    def __init__(self, traffic: Traffic, quantities: Sequence[Quantity]) -> None:
        if len(traffic.tracks) > 1:
            raise InputError(
                "the worst place is sought for one train; ask at a place, as in max(M(AB, 3)), or "
                "join the trains in one entry"
            )
        self.traffic, self.field, self.quantities = traffic, traffic.field, quantities
        self.bays = surveyed(traffic, quantities)
        self.parts = list(self.bays[0].samples)
        self.size = max(bay.size for bay in self.bays)
        self.groups = self._by_scale() if traffic.open_symbols else []
        self.scales = [self._scale(group) for group in self.groups]

    def _unproved(self) -> OrderError:
        return OrderError(
            f"where the moving loads are worst depends on {listed(self.traffic.open_symbols)}, or "
            "no proof was found that it does not; give them under [values], or ask at a place"
        )

    def _by_scale(self) -> list[list[Part]]:
        """The loads whose effects grow by the same factor."""
        divisions, shape = self.bays[0].survey.divisions, _proportions(self.bays)
        factors: dict[Part, list[float]] = {part: [] for part in self.parts}
        for floats in self.traffic.elsewhere:
            bays = bays_at(self.traffic, floats, self.quantities, divisions)
            other, size = _proportions(bays), max(bay.size for bay in bays)
            if len(other) != len(shape) or not np.allclose(other, shape, _ALIKE, 1e-12):
                raise self._unproved()
            for part in self.parts:
                here, there = _samples(self.bays, part), _samples(bays, part)
                if abs(here).max() <= 1e-13 * self.size and abs(there).max() <= 1e-13 * size:
                    continue
                factor = there @ here / (here @ here or 1.0)
                if factor <= 0 or abs(there - factor * here).max() > _ALIKE * abs(there).max():
                    raise self._unproved()
                factors[part].append(factor)
        groups: dict[tuple[str, ...], list[Part]] = {}
        for part in (part for part in self.parts if factors[part]):
            groups.setdefault(tuple(f"{factor:.7g}" for factor in factors[part]), []).append(part)
        return list(groups.values())

    def _scale(self, parts: Collection[Part]) -> sp.Expr:
        """The exact effect of these loads somewhere. It must keep its sign."""
        spots = {sign: best_spot(self.bays, sign, parts) for sign in (1, -1)}
        sign = max(spots, key=lambda sign: spots[sign].value)
        cell = InCell(spots[sign], sign, parts, 2)
        with self.field.scope(self.field.facts):
            value = cell.value(cell.in_decimals())
        if not self.field.sign(value):
            raise self._unproved()
        return in_decimals(self.field, self.field.tidy(value))

    def _need_one_place(self, spot: Spot, sign: int) -> None:
        """Loads of different scales must all be worst at the same spot."""
        alone = sum(best_spot(self.bays, sign, group).value for group in self.groups)
        if alone > spot.value + 1e-10 * self.size:
            raise self._unproved()

    def _in_decimals(self, number: float) -> sp.Expr:
        if abs(number) <= 1e-13 * self.size:
            return sp.S.Zero
        if len(self.scales) > 1:
            raise self._unproved()
        scale = next(iter(self.scales), sp.S.One)
        return sp.expand(sp.Float(number / real(scale, self.traffic.point)) * scale)

    def peak(self, sign: int) -> Peak:
        spot = best_spot(self.bays, sign, self.parts)
        if len(self.groups) > 1:
            self._need_one_place(spot, sign)
        cell, value = InCell(spot, sign, self.parts), None
        try:
            placed = cell.exactly()
            if self.field.exact and not (placed.section.rounded or placed.arrangement.rounded):
                value = self.field.tidy(cell.value(placed))
        except ExplosionError:
            placed = cell.in_decimals()
        arrangement, section = placed
        if value is None:
            value = self._in_decimals(arrangement.value(self.traffic.floats.solved, section))
        found = real(value, self.traffic.point)
        if abs(found - sign * spot.value) > _AGREEMENT * max(self.size, abs(found)):
            raise disagreement(section.quantity.name, value, sp.Float(sign * spot.value))
        return Peak(value, arrangement, section)
