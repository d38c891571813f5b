"""A beam in one line as a list of unknown displacements, with its work and energy by quadrature.

Each node has ux, uy and φ, and each member has u and w as sums of given shapes. Supports and
releases are rows of equations between these. Nothing is worked out about what they restrain.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from functools import cache
from typing import NamedTuple, TypeAlias

import numpy as np
import sympy as sp
from numpy.polynomial import Legendre
from numpy.polynomial.legendre import leggauss

from mohr.algebra.calculus.functions import Function
from mohr.algebra.field import Field
from mohr.algebra.number import as_float, from_float
from mohr.algebra.numeric.columns import Array
from mohr.crosscheck.bays import Bay
from mohr.crosscheck.transfer import Transfer, node_forces, settlements, transfers
from mohr.crosscheck.triads import ABOUT_Z, ALONG_X, ALONG_Y
from mohr.model.parts import Structure
from mohr.model.queries import Quantity, Query

Row: TypeAlias = Array  # a linear function of the unknowns
Shape: TypeAlias = Callable[[int, float], float]  # a derivative of some order, at x on the beam
_TRANSLATIONS = ALONG_X, ALONG_Y
_COMPONENTS = *_TRANSLATIONS, ABOUT_Z
_STRAINS = {"u": ALONG_X, "w": ABOUT_Z}  # the component of the force that strains each
_NODES, _WEIGHTS = leggauss(48)  # exact up to degree 95, and as good as that for sines


class _Column(NamedTuple):
    """An unknown: the factor of one shape."""

    letter: str  # "u" or "w"
    member: str | None  # None where it holds on the whole beam
    shape: Shape


class Station(NamedTuple):
    """One of Gauss's points."""

    member: str
    bay: Bay
    x: float
    weight: float


class Equation(NamedTuple):
    """What a linear function of the unknowns must come to."""

    row: Row
    value: float


def _at(function: Function, x: float) -> float:
    return as_float(function.at(from_float(x)))


def _legendre(degree: int, start: float, end: float) -> Shape:
    """Scaled so that the derivatives of all degrees are of about one size."""
    polynomial = Legendre.basis(degree, [start, end]) / (1 + degree) ** 2
    derivatives = [polynomial.deriv(order) for order in range(3)]
    return cache(lambda order, x: float(derivatives[order](x)))


class Beam:
    """The first unknowns are the factors of the `trials` for the `letter`. `degrees` gives each
    member polynomials of its own for u and w."""

    def __init__(
        self,
        field: Field,
        structure: Structure,
        letter: str,
        trials: Sequence[Shape],
        degrees: Mapping[str, int],
    ) -> None:
        self.field = field
        self.structure = structure
        self.transfers = transfers(field, structure)
        self.lengths = {name: as_float(t.length) for name, t in self.transfers.items()}
        starts = np.cumsum([0, *self.lengths.values()]).tolist()
        self.starts: dict[str, float] = dict(zip(self.lengths, starts, strict=False))
        self.length = sum(self.lengths.values())
        self.columns = [_Column(letter, None, trial) for trial in trials]
        for name in self.transfers:
            self.columns += self._polynomials(name, degrees)
        self.nodal = [(node, n) for node in structure.nodes for n in _COMPONENTS]

    def _polynomials(self, name: str, degrees: Mapping[str, int]) -> Iterator[_Column]:
        """A member's own shapes. A bar stays straight."""
        start = self.starts[name]
        for letter, degree in degrees.items():
            is_straight = letter == "w" and self.structure.members[name].kind != "beam"
            for n in range(2 if is_straight else degree + 1):
                yield _Column(letter, name, _legendre(n, start, start + self.lengths[name]))

    def _number(self, expression: sp.Expr) -> float:
        return as_float(self.field.lift(expression))

    def _lever(self, component: int) -> float:
        """What a motion is multiplied by, so that rotations are of one size with translations."""
        return self.length if component == ABOUT_Z else 1.0

    def total(self, rows: Iterable[Row] = ()) -> Row:
        """The sum of some rows; of none, a row of zeros."""
        return sum(rows, np.zeros(len(self.columns) + len(self.nodal)))

    def on_member(self, name: str, letter: str, order: int, x: float) -> Row:
        """A derivative of u or w at a position on a member."""
        x += self.starts[name]
        values = [
            c.shape(order, x) if c.letter == letter and c.member in (None, name) else 0.0
            for c in self.columns
        ]
        return np.array([*values, *(0.0 for _ in self.nodal)])

    def at_node(self, node: str, component: int) -> Row:
        """ux, uy or φ of a node. The unknown itself is that times its lever."""
        row = self.total()
        row[len(self.columns) + self.nodal.index((node, component))] = 1 / self._lever(component)
        return row

    def motion(self, name: str, component: int, x: float) -> Row:
        """ux, uy or φ on a member."""
        if component == ABOUT_Z:
            return -self.on_member(name, "w", 1, x)
        transfer = self.transfers[name]
        along, side = (as_float(transfer.axis_at(0, n)[component]) for n in _TRANSLATIONS)
        return along * self.on_member(name, "u", 0, x) - side * self.on_member(name, "w", 0, x)

    def strain(self, name: str, letter: str, x: float) -> Row:
        """The stretch that goes with u, or the curvature that goes with w."""
        if letter == "u":
            return self.on_member(name, "u", 1, x)
        return -self.on_member(name, "w", 2, x)

    def stations(self) -> Iterator[Station]:
        """Those of all members."""
        for name in self.transfers:
            yield from self._stations_on(name)

    def _stations_on(self, name: str) -> Iterator[Station]:
        for bay in self.transfers[name].bays:
            half = as_float(bay.end - bay.start) / 2
            for place, weight in zip(_NODES.tolist(), _WEIGHTS.tolist(), strict=True):
                yield Station(name, bay, as_float(bay.start) + half * (1 + place), half * weight)

    def joints(self) -> Iterator[Equation]:
        """Each member's end moves with its node, and turns with it unless it is released."""
        for name, transfer in self.transfers.items():
            for end, node in enumerate(transfer.member.nodes):
                for n in _COMPONENTS if _is_joined(transfer, end) else _TRANSLATIONS:
                    gap = self.motion(name, n, self.lengths[name] * end) - self.at_node(node, n)
                    yield Equation(gap * self._lever(n), 0.0)

    def supports(self) -> Iterator[Equation]:
        """The rigid ones, with their settlements."""
        settled = settlements(self.field, self.structure)
        for node, support in self.structure.supports.items():
            ways = [{n: self._lever(n)} for n in support.held]
            if support.normal:
                normal = np.array([self._number(c) for c in support.normal[:2]])
                ways.append(dict(enumerate(normal / np.linalg.norm(normal))))
            for way in ways:
                row = self.total(share * self.at_node(node, n) for n, share in way.items())
                moved = sum(share * as_float(settled[node][n]) for n, share in way.items())
                yield Equation(row, moved)

    def springs(self) -> Iterator[tuple[Row, float]]:
        """The give of each, and its stiffness."""
        for node, support in self.structure.supports.items():
            for n, rate in support.springs.items():
                yield self.at_node(node, n), self._number(rate)

    def rigid_members(self, letter: str) -> Iterator[Equation]:
        """One that cannot be strained this way has only its imposed strain, as its ends see it."""
        for name, transfer in self.transfers.items():
            if _STRAINS[letter] not in transfer.bays[0].compliances:
                yield self._imposed(name, letter, power=0)
                if letter == "w":
                    yield self._imposed(name, letter, power=1)

    def _imposed(self, name: str, letter: str, power: int) -> Equation:
        """The strain against the imposed one, both weighted with a power of x over the member."""
        component = _STRAINS[letter]
        rows = []
        imposed = []
        for _, bay, x, weight in self._stations_on(name):
            share = weight * self._lever(component) * (x / self.lengths[name]) ** power
            rows.append(share * self.strain(name, letter, x))
            imposed.append(share * _at(bay.strains[component], x))
        return Equation(self.total(rows), sum(imposed))

    def works(self) -> Iterator[Row]:
        """Of each load: on the nodes, then concentrated on members, then distributed."""
        for node, forces in node_forces(self.field, self.structure).items():
            yield from (as_float(forces[n]) * self.at_node(node, n) for n in _COMPONENTS)
        for name in self.transfers:
            yield from self._works_at_cuts(name)
        for name, bay, x, weight in self.stations():
            for n, load in zip(_COMPONENTS, (*bay.force[:2], bay.couple[2]), strict=True):
                if load:
                    yield weight * _at(load, x) * self.motion(name, n, x)

    def _works_at_cuts(self, name: str) -> Iterator[Row]:
        transfer = self.transfers[name]
        for x, jump in zip(transfer.cuts, transfer.jumps, strict=True):
            for n in _COMPONENTS:
                if jump[n]:
                    yield as_float(jump[n]) * self.motion(name, n, as_float(x))

    def energy(self) -> tuple[Array, Row]:
        """K and F of Π = ½ a K a − F a."""
        loads = np.sum(list(self.works()), axis=0)
        stiffness = np.zeros((len(loads), len(loads)))
        for give, rate in self.springs():
            stiffness += rate * np.outer(give, give)
        for name, bay, x, weight in self.stations():
            for letter, n in _STRAINS.items():
                if n in bay.compliances:
                    strain = self.strain(name, letter, x)
                    rate = weight / _at(bay.compliances[n], x)
                    stiffness += rate * np.outer(strain, strain)
                    loads = loads + rate * _at(bay.strains[n], x) * strain
        return stiffness, loads

    def asked(self, query: Query) -> Iterator[Row]:
        """Each part of a query."""
        for factor, quantity in query.parts:
            yield self._number(factor) * self._asked_motion(quantity)

    def _asked_motion(self, quantity: Quantity) -> Row:
        if quantity.member is None:
            return self._asked_at_node(quantity.node or "", quantity.component)
        if quantity.position is None:
            x = self.lengths[quantity.member] if quantity.end else 0.0
        else:
            x = self._number(quantity.position)
        return self.motion(quantity.member, quantity.component, x)

    def _asked_at_node(self, node: str, component: int) -> Row:
        """The rotation of a node with one member is that member's."""
        members = [member for member in self.structure.members.values() if node in member.nodes]
        if component != ABOUT_Z or len(members) > 1:
            return self.at_node(node, component)
        member = members[0]
        x = self.lengths[member.name] * member.nodes.index(node)
        return self.motion(member.name, component, x)


def _is_joined(transfer: Transfer, end: int) -> bool:
    """Whether the member's end turns with its node."""
    return transfer.member.kind == "beam" and (end, "M") not in transfer.member.releases
