"""Chooses the redundants of a symmetric structure.

Each is symmetric or antimetric, and together they hold as many forces as the degree: releasing
those forces leaves a determinate system that stands.
"""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import product
from typing import NamedTuple

from mohr.algebra.linear.elimination import Vector, eliminate
from mohr.analysis import axis_forces
from mohr.analysis.redundants import first_force
from mohr.analysis.state import State
from mohr.analysis.statics import Statics
from mohr.analysis.symmetry import Mirror, classes, force_in, projected
from mohr.model.queries import Quantity, Query
from mohr.model.spaces import is_rotation

# In floats, two readings are alike within this many times the field's tolerance.
_LEEWAY = 10


class Pure(NamedTuple):
    """A redundant that each mirror turns into itself or its negative, in every self-stress."""

    parities: tuple[int, ...]
    query: Query


Group = list[Pure]  # as many redundants as they hold forces; all are released, or none


class Choice(NamedTuple):
    """The redundants that were chosen; none where symmetric ones cannot make up the degree."""

    mirrors: list[Mirror]  # those that the parities refer to
    redundants: list[Pure]


class SelfStresses:
    """Tells what forces read in the self-stresses, and which of them are independent."""

    def __init__(
        self, statics: Statics, units: Sequence[State], sizes: Sequence[float], arm: float
    ) -> None:
        """`sizes` are those of the units' own redundants; a couple's is `arm`, a force's one."""
        self.statics = statics
        self.field = statics.field
        self.units = units
        self._sizes = sizes
        self._arm = arm
        self._readings: dict[Query, Vector] = {}

    def _size(self, query: Query) -> float:
        return self._arm if is_rotation(first_force(query).component) else 1.0

    def _reading(self, query: Query) -> Vector:
        """Its value in each unit state."""
        if query not in self._readings:
            values = (unit.forces(query) for unit in self.units)
            self._readings[query] = {n: value for n, value in enumerate(values) if value}
        return self._readings[query]

    def parity(self, mirror: Mirror, query: Query) -> int | None:
        """1 or -1 where its image always reads the same or the opposite; else None."""
        field = self.field
        reading = self._reading(query)
        images = [(field.lift(weight), *mirror.of(force)) for weight, force in query.parts]
        possible = [1, -1]
        for n, unit in enumerate(self.units):
            seen = sum((w * sign * force_in(unit, image) for w, sign, image in images), field.zero)
            own = reading.get(n, field.zero)
            size = _LEEWAY * self._size(query) / self._sizes[n]
            possible = [parity for parity in possible if field.is_zero(seen - parity * own, size)]
            if not possible:
                return None
        return possible[0]

    def independent(self, redundants: Sequence[Pure]) -> list[Pure]:
        """Those that do not depend on the ones before them."""
        sizes = [self._size(redundant.query) for redundant in redundants]
        basis = eliminate(
            self.field,
            [self._reading(redundant.query) for redundant in redundants],
            len(self.units),
            scale=lambda row, column: self._sizes[row] / sizes[column],
        )
        return [redundants[column] for column in sorted(column for _, column in basis.pivots)]


def forces_of(redundants: Iterable[Pure]) -> frozenset[Quantity]:
    """The distinct forces that they hold."""
    return frozenset(force for redundant in redundants for _, force in redundant.query.parts)


@dataclass
class _Search:
    """The choice for one set of mirrors."""

    stresses: SelfStresses
    mirrors: list[Mirror]
    labels: Mapping[Quantity, str]  # every force that may be released
    usual: Sequence[Quantity]  # the redundants that would be chosen without symmetry

    def _mean(
        self, force: Quantity, mirrors: list[Mirror], parities: Sequence[int]
    ) -> Query | None:
        return projected(self.stresses.statics, mirrors, parities, force, self.labels)

    def means(self) -> list[Pure]:
        """Class by class, the first independent means of a force and all its images."""
        found = [
            Pure(kind, query)
            for kind in classes(self.mirrors)
            for force in (*self.usual, *self.labels)
            if (query := self._mean(force, self.mirrors, kind))
        ]
        return self.stresses.independent(found)

    def _pure(self, query: Query) -> Pure | None:
        """The query with its parities, if it has one for every mirror."""
        found = [self.stresses.parity(mirror, query) for mirror in self.mirrors]
        parities = tuple(parity for parity in found if parity is not None)
        return Pure(parities, query) if len(parities) == len(found) else None

    def _group(self, force: Quantity) -> Group:
        """The force alone, or else with the fewest of its images that make pure redundants."""
        singly = [[mirror] for mirror in self.mirrors]
        for mirrors in ([], *singly, self.mirrors):
            means = [
                mean for kind in classes(mirrors) if (mean := self._mean(force, mirrors, kind))
            ]
            group = [pure for query in means if (pure := self._pure(query))]
            if group and len(group) == len(means) == len(forces_of(group)):
                return group
        return []

    @cached_property
    def _groups(self) -> list[Group]:
        """One for each set of forces that can be released together."""
        bars = self.stresses.statics.structure.middles
        middles = [f for f in self.labels if f.position is not None and f.member not in bars]
        found: dict[frozenset[Quantity], Group] = {}
        for force in dict.fromkeys([*middles, *self.usual, *self.labels]):
            group = self._group(force)
            if group and self._fits([], group):
                found.setdefault(forces_of(group), group)
        return list(found.values())

    def _fits(self, chosen: Sequence[Pure], group: Group) -> bool:
        """Whether it adds independent redundants only. Other classes cannot spoil that."""
        for kind in {redundant.parities for redundant in group}:
            alike = [redundant for redundant in (*chosen, *group) if redundant.parities == kind]
            if len(self.stresses.independent(alike)) < len(alike):
                return False
        return True

    def _unpaired(self, group: Group) -> list[tuple[Mirror, Quantity]]:
        """Its forces that are released without an image other than themselves, by mirror."""
        forces = forces_of(group)
        pairs = product(self.mirrors, forces)
        return [(mirror, q) for mirror, q in pairs if mirror.image_of(q) not in forces - {q}]

    def _is_cut(self, group: Group) -> bool:
        """Whether it is a book's cut: on an axis, where no load makes the force jump."""
        statics = self.stresses.statics
        return any(
            axis_forces.cuts_the_axis(statics, mirror, force)
            and not axis_forces.jumps(statics, force)
            for mirror, force in self._unpaired(group)
        )

    def _is_lopsided(self, group: Group) -> bool:
        """Whether its release spoils a symmetry of the primary system under these loads."""
        statics = self.stresses.statics
        return not all(
            axis_forces.on_the_axis(statics, mirror, force)
            and not axis_forces.jumps(statics, force)
            for mirror, force in self._unpaired(group)
        )

    def _count_lopsided(self, groups: list[Group]) -> int:
        return len([group for group in groups if self._is_lopsided(group)])

    def _rank(self, group: Group) -> tuple[bool, bool, bool]:
        """What keeps the symmetry first; then pairs before single forces, and moments first."""
        is_moment = is_rotation(first_force(group[0].query).component)
        return self._is_lopsided(group), len(group) == 1, not is_moment

    def _filled(self, order: Iterable[Group]) -> list[Group]:
        """Each group that still fits, if they make up the degree; else nothing."""
        taken: list[Group] = []
        chosen: list[Pure] = []
        for group in order:
            if forces_of(chosen).isdisjoint(forces_of(group)) and self._fits(chosen, group):
                taken.append(group)
                chosen += group
            if len(chosen) == len(self.stresses.units):
                return taken
        return []

    def _best(self) -> list[Group]:
        """The cuts on the axis first, or pairs of moments first, whichever is less lopsided.
        Where neither makes up the degree, each group is put first in turn."""
        ranked = sorted(self._groups, key=self._rank)
        cuts = [group for group in self._groups if self._is_cut(group)]
        tried = [self._filled([*cuts, *ranked]), self._filled(ranked)]
        if filled := [groups for groups in tried if groups]:
            return min(filled, key=self._count_lopsided)
        others = (self._filled([first, *ranked]) for first in ranked)
        return next(filter(None, others), [])

    def whole_groups(self) -> list[Pure]:
        """The redundants of the best groups, class by class."""
        chosen = [redundant for group in self._best() for redundant in group]
        return sorted(chosen, key=lambda redundant: redundant.parities, reverse=True)


def choose(
    stresses: SelfStresses,
    mirrors: list[Mirror],
    labels: Mapping[Quantity, str],
    usual: Sequence[Quantity],
) -> Choice:
    """The means of the usual redundants where they leave a system that stands. Otherwise whole
    groups, which may cut a member on the axis: for both mirrors, or else for one. Where
    nothing fits, as where four inclined beams meet on the axis, the choice is empty."""
    statics = stresses.statics
    means = _Search(stresses, mirrors, labels, usual).means()
    if len(means) == len(forces_of(means)) == len(stresses.units):
        return Choice(mirrors, means)
    attempts = [mirrors]
    if len(mirrors) > 1:
        attempts += [[mirror] for mirror in mirrors]
    for some in attempts:
        candidates = {**labels, **axis_forces.middle_forces(statics, some)}
        if found := _Search(stresses, some, candidates, usual).whole_groups():
            return Choice(some, found)
    return Choice([], [])
