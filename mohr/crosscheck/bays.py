"""Cuts a member where its loads or its stiffness break, and says what holds between the cuts.

Loads are worked out afresh from the model, so that a fault in the engine's shows.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from dataclasses import field as default
from functools import cmp_to_key
from itertools import pairwise
from typing import NamedTuple

import sympy as sp

from mohr.algebra.calculus.functions import (
    NOTHING,
    Function,
    Polynomial,
    integral_from,
    polynomial_in,
)
from mohr.algebra.field import Field, X
from mohr.algebra.number import Number, as_float, from_float
from mohr.algebra.numeric.arrays import on_arrays
from mohr.algebra.numeric.zeros import kinks
from mohr.crosscheck.centrelines import Centreline
from mohr.crosscheck.triads import ABOUT_Y, ABOUT_Z, ALONG_X, NO_TRIAD, Triad, added
from mohr.model.parts import STRAINS, Arch, LineLoad, Load, Member, PointLoad, Structure

_LOCAL_FORCES = ("qt", "qn", "qn_z")  # along local x, y and z


def _no_strains() -> dict[int, Function]:
    return {ALONG_X: NOTHING, ABOUT_Y: NOTHING, ABOUT_Z: NOTHING}


@dataclass
class Bay:
    """Between two cuts of a member, where its differential equations are smooth."""

    start: Number
    end: Number
    axes: Sequence[Triad]
    heading: Triad  # the step along the axis for a unit of x, to which all rates here refer
    force: Triad = NO_TRIAD
    couple: Triad = NO_TRIAD
    strains: dict[int, Function] = default(default_factory=_no_strains)  # by local component
    compliances: Mapping[int, Function] = default(default_factory=dict)  # the same


class CutMember(NamedTuple):
    """A member under its own loads."""

    cuts: list[Number]  # in order, the two ends included
    jumps: list[list[Number]]  # the concentrated loads at each cut, as six global components
    bays: list[Bay]


class _Point(NamedTuple):
    load: PointLoad
    factor: Number
    at: Number


class _Spread(NamedTuple):
    load: LineLoad
    factor: Number
    start: Number
    end: Number


def factor_of(field: Field, structure: Structure, load: Load) -> Number:
    """What a load is multiplied by: the factor of its case, or else one."""
    return field.lift(structure.factors.get(load.case, sp.S.One))


def cut_member(
    structure: Structure, member: Member, line: Centreline, loads: Sequence[PointLoad | LineLoad]
) -> CutMember:
    """Its cuts, with the loads at them and between them."""
    field = line.field
    points = []
    spreads = []
    for load in loads:
        factor = factor_of(field, structure, load)
        if isinstance(load, PointLoad):
            points.append(_Point(load, factor, field.lift(load.at)))
        else:
            start, end = map(field.lift, load.span) if load.span else (field.zero, line.length)
            spreads.append(_Spread(load, factor, start, end))
    cuts = _Cuts(line, _breaks(member, line, points, spreads))
    bays = []
    for number, (start, end) in enumerate(pairwise(cuts.places)):
        bay = _loaded_bay(line, start, end, cuts.lying_on(number, spreads))
        bay.compliances = _compliances(structure, member, line, bay)
        bays.append(bay)
    return CutMember(cuts.places, _jumps(field, cuts, points), bays)


def _breaks(
    member: Member, line: Centreline, points: Sequence[_Point], spreads: Sequence[_Spread]
) -> list[Number]:
    """Where a load stands, begins, ends or folds, and where a stiffness or a depth has a kink."""
    places = [point.at for point in points]
    for spread in spreads:
        places += [spread.start, spread.end]
    places += line.folds([spread.load for spread in spreads if spread.load.projected])
    for law in [*member.stiffness.values(), *(spread.load.depth for spread in spreads)]:
        if law is not None and law.has(X):  # such a member is only ever solved in floats
            places += map(from_float, kinks(law, X, 0.0, as_float(line.length), line.field.values))
    return places


class _Cuts:
    """A member's ends and the distinct places between them, in order."""

    def __init__(self, line: Centreline, breaks: Sequence[Number]) -> None:
        self.line = line
        self.places = [line.field.zero, line.length]
        for place in breaks:
            if not any(self._coincide(place, cut) for cut in self.places):
                self.places.insert(-1, place)
        self.places[1:-1] = sorted(self.places[1:-1], key=cmp_to_key(line.field.order))

    def _coincide(self, a: Number, b: Number) -> bool:
        return self.line.field.is_zero(a - b, self.line.length)

    def number_of(self, place: Number) -> int:
        return next(n for n, cut in enumerate(self.places) if self._coincide(place, cut))

    def lying_on(self, bay: int, spreads: Sequence[_Spread]) -> list[_Spread]:
        """The loads that cover the bay of this number."""
        return [s for s in spreads if self.number_of(s.start) <= bay < self.number_of(s.end)]


def _jumps(field: Field, cuts: _Cuts, points: Sequence[_Point]) -> list[list[Number]]:
    jumps = [[field.zero] * 6 for _ in cuts.places]
    for load, factor, at in points:
        for n, value in load.forces.items():
            jumps[cuts.number_of(at)][n] += field.lift(value) * factor
    return jumps


def _loaded_bay(line: Centreline, start: Number, end: Number, spreads: Sequence[_Spread]) -> Bay:
    axes = line.axes(start, end)
    bay = Bay(start, end, axes, line.heading(axes))
    for spread in spreads:
        size = _intensity(line, bay, spread)
        if spread.load.key in STRAINS:
            _add_strain(line, bay, spread, size)
        else:
            _add_force(line, bay, spread.load, size)
    return bay


def _intensity(line: Centreline, bay: Bay, spread: _Spread) -> Function:
    """Per unit of x; a projected load is still per projected length."""
    load, factor, a, b = spread
    size: Function = polynomial_in(line.field, load.intensity[0], X)
    if len(load.intensity) == 2 and load.intensity[0] != load.intensity[1]:
        ramp = line.ramp(load, bay.axes, bay.start, a, b)
        size = ramp.times(line.field.lift(load.intensity[1]) - size.at(a)) + size
    if load.projected:
        return size.times(factor)
    return line.secant(1, bay.start, bay.end) * size.times(factor)


def _add_strain(line: Centreline, bay: Bay, spread: _Spread, size: Function) -> None:
    load, _, a, b = spread
    if load.key == "misfit":  # it is given as a whole, and spreads evenly over the length
        size = size.times(1 / integral_from(line.secant(1, a, b), a).at(b))
    if load.key in ("dT", "misfit"):
        bay.strains[ALONG_X] += size
        return
    if load.depth is not None:
        size = _reciprocal(line.field, load.depth, bay) * size
    if load.key == "dT_diff":
        bay.strains[ABOUT_Z] += size
    else:
        bay.strains[ABOUT_Y] -= size


def _add_force(line: Centreline, bay: Bay, load: LineLoad, size: Function) -> None:
    if load.key == "m":
        bay.couple = added(bay.couple, bay.axes[2], size)
    elif load.key in _LOCAL_FORCES:
        bay.force = added(bay.force, bay.axes[_LOCAL_FORCES.index(load.key)], size)
    else:
        if load.projected:
            size = size * line.projection(bay.heading, load.component, bay.start, bay.end)
        force = list(bay.force)
        force[load.component] += size
        bay.force = force


def _compliances(
    structure: Structure, member: Member, line: Centreline, bay: Bay
) -> dict[int, Function]:
    """Per unit of x, what a unit of each local force strains the member by."""
    field = line.field
    compliances: dict[int, Function] = {}
    for action, stiffness in member.stiffness.items():
        component = structure.space.actions[action]
        if stiffness.has(X):
            compliances[component] = _reciprocal(field, stiffness, bay)
        else:
            scale = line.length if member.kind == "spring" else 1
            compliances[component] = Polynomial([1 / (field.lift(stiffness) * scale)])
    if isinstance(member.curve, Arch) and not member.curve.secant:
        stretch = line.secant(1, bay.start, bay.end)
        return {n: stretch * compliance for n, compliance in compliances.items()}
    return compliances


def _reciprocal(field: Field, law: sp.Expr, bay: Bay) -> Function:
    """One over a law in x, in floats."""
    from mohr.crosscheck.series import Series  # loads NumPy

    values = field.values
    return Series.through(lambda x: 1 / on_arrays(law, values | {X.name: x}), bay.start, bay.end)
