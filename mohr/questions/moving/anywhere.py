"""The worst place on some members under a train or a lane load.

The search is in floats. With open symbols its answer holds only if they scale the problem: the
places keep their proportions, and each load's effect its shape. That is tested at other stand-ins.
"""

from __future__ import annotations

from collections.abc import Collection, Sequence
from dataclasses import dataclass

import numpy as np
import sympy as sp

from mohr.algebra.number import as_float
from mohr.algebra.numeric.columns import Array
from mohr.algebra.numeric.evaluate import real
from mohr.analysis.agreement import disagreement
from mohr.errors import ExplosionError, InputError, OrderError, listed
from mohr.model.queries import Quantity
from mohr.questions.extremes import in_decimals
from mohr.questions.moving.arrangement import Peak
from mohr.questions.moving.bays import Bay, bays_at, surveyed
from mohr.questions.moving.cells import Plane
from mohr.questions.moving.climb import Spot, best_spot
from mohr.questions.moving.spots import InCell
from mohr.questions.moving.survey import Part
from mohr.questions.moving.traffic import Traffic

_ALIKE = 1e-8  # proportions and shapes that differ by a smaller share are the same
_NO_PROPORTION = 1e-12  # one this small is zero
_NOISE = 1e-13  # of the largest effect of any load: one this small is zero
_SAME_PEAK = 1e-10  # of the same: by less, loads placed apart are no worse than placed together
_ROUGH_DIGITS = 2  # of a place at which only a load's scale is wanted
_AGREEMENT = 1e-5  # between the search and the loads that it found


def _proportions(bays: Sequence[Bay]) -> list[float]:
    """All places that shape the search, as shares of their members or of the track."""
    found = []
    for bay in bays:
        number = bay.survey.number
        track = bay.survey.track
        found += [number(end / bay.element.length) for end in (bay.start, bay.end)]
        for sheet, _ in bay.lanes.values():
            found += [number(block.last / block.leg.element.length) for block in sheet.blocks]
        if track is not None:
            places = [*Plane(bay).edges, *(term.distance for term in bay.survey.terms)]
            found += [number(place / track.length) for place in places]
    return found


def _samples(bays: Sequence[Bay], part: Part) -> Array:
    return np.concatenate([bay.samples[part] for bay in bays])


def _size(bays: Sequence[Bay]) -> float:
    return max(bay.size for bay in bays)


def _unproved(traffic: Traffic) -> OrderError:
    return OrderError(
        f"where the moving loads are worst depends on {listed(traffic.open_symbols)}, or "
        "no proof was found that it does not; give them under [values], or ask at a place"
    )


def _growths(traffic: Traffic, bays: Sequence[Bay], others: Sequence[Bay]) -> dict[Part, float]:
    """The factor on each load's effect at other stand-ins. Any other change is refused."""
    shape, other = _proportions(bays), _proportions(others)
    if len(other) != len(shape) or not np.allclose(other, shape, _ALIKE, _NO_PROPORTION):
        raise _unproved(traffic)
    factors = {}
    for part in bays[0].samples:
        here, there = _samples(bays, part), _samples(others, part)
        if abs(here).max() <= _NOISE * _size(bays) and abs(there).max() <= _NOISE * _size(others):
            continue
        factor = there @ here / (here @ here or 1.0)
        if factor <= 0 or abs(there - factor * here).max() > _ALIKE * abs(there).max():
            raise _unproved(traffic)
        factors[part] = float(factor)
    return factors


def _by_scale(
    traffic: Traffic, quantities: Sequence[Quantity], bays: Sequence[Bay]
) -> list[list[Part]]:
    """The loads, in groups whose effects grow by the same factors. Idle ones are left out."""
    divisions = bays[0].survey.divisions
    growths = [
        _growths(traffic, bays, bays_at(traffic, floats, quantities, divisions))
        for floats in traffic.elsewhere
    ]
    groups: dict[tuple[str, ...], list[Part]] = {}
    for part in bays[0].samples:
        if key := tuple(f"{factors[part]:.7g}" for factors in growths if part in factors):
            groups.setdefault(key, []).append(part)
    return list(groups.values())


def _scale(traffic: Traffic, bays: Sequence[Bay], parts: Collection[Part]) -> sp.Expr:
    """The exact effect of these loads somewhere. It must keep its sign."""
    field = traffic.field
    spots = {sign: best_spot(bays, sign, parts) for sign in (1, -1)}
    sign = max(spots, key=lambda sign: spots[sign].value)
    cell = InCell(spots[sign], sign, parts, _ROUGH_DIGITS)
    with field.scope(field.facts):
        value = cell.value(cell.in_decimals())
    if not field.sign(value):
        raise _unproved(traffic)
    return in_decimals(field, field.tidy(value))


@dataclass(frozen=True)
class Anywhere:
    """The fits along some members, on which `peak` searches. `anywhere_on` makes them."""

    traffic: Traffic
    bays: list[Bay]
    groups: list[list[Part]]  # with open symbols: the loads that share a scale
    scales: list[sp.Expr]  # of each group

    def _need_one_place(self, spot: Spot, sign: int) -> None:
        """Loads of different scales must all be worst at the same spot."""
        alone = sum(best_spot(self.bays, sign, group).value for group in self.groups)
        if alone > spot.value + _SAME_PEAK * _size(self.bays):
            raise _unproved(self.traffic)

    def _in_decimals(self, number: float) -> sp.Expr:
        """A value at the stand-ins, as a decimal times the one scale of all loads."""
        if abs(number) <= _NOISE * _size(self.bays):
            return sp.S.Zero
        if len(self.scales) > 1:
            raise _unproved(self.traffic)
        scale = next(iter(self.scales), sp.S.One)
        return sp.expand(sp.Float(number / real(scale, self.traffic.point)) * scale)

    def peak(self, sign: int) -> Peak:
        """The maximum if `sign` is 1, and the minimum if it is -1; exact where its places are."""
        field = self.traffic.field
        parts = list(self.bays[0].samples)
        spot = best_spot(self.bays, sign, parts)
        if len(self.groups) > 1:
            self._need_one_place(spot, sign)
        cell = InCell(spot, sign, parts)
        value = None
        try:
            placed = cell.exactly()
            if field.exact and not (placed.section.rounded or placed.arrangement.rounded):
                value = field.tidy(cell.value(placed))
        except ExplosionError:
            placed = cell.in_decimals()
        arrangement, section = placed
        if value is None:
            number = arrangement.value(self.traffic.floats.solved, section)
            value = self._in_decimals(as_float(number))
        found = real(value, self.traffic.point)
        if abs(found - sign * spot.value) > _AGREEMENT * max(_size(self.bays), abs(found)):
            raise disagreement(section.quantity.name, value, sp.Float(sign * spot.value))
        return Peak(value, arrangement, section)


def anywhere_on(traffic: Traffic, quantities: Sequence[Quantity]) -> Anywhere:
    """Surveys the quantities' members, and tests that any open symbols only scale the loads."""
    if len(traffic.tracks) > 1:
        raise InputError(
            "the worst place is sought for one train; ask at a place, as in max(M(AB, 3)), or "
            "join the trains in one entry"
        )
    bays = surveyed(traffic, quantities)
    groups = _by_scale(traffic, quantities, bays)
    return Anywhere(traffic, bays, groups, [_scale(traffic, bays, group) for group in groups])
