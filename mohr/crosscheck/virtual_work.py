"""A beam in one line as a list of unknown displacements, with its work and energy by quadrature.

Each node has ux, uy and φ, and each member has u and w as sums of given shapes. Supports and
releases are rows of equations between these. Nothing is worked out about what they restrain.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import cache
from typing import Any, NamedTuple, TypeAlias

import numpy as np
from numpy.polynomial import Legendre
from numpy.polynomial.legendre import leggauss

from mohr.algebra.field import Field
from mohr.crosscheck.transfer import Bay, Transfer, node_loads, transfers
from mohr.model.parts import NodeLoad, Settlement, Structure
from mohr.model.queries import Query

Row: TypeAlias = Any  # an array: a linear function of the unknowns
Shape: TypeAlias = Callable[[int, float], float]  # a derivative of some order, at x on the beam
_COMPONENTS = 0, 1, 5
_STRAINS = {"u": 0, "w": 5}  # the component of the force that strains each
_NODES, _WEIGHTS = leggauss(48)


class _Column(NamedTuple):
    letter: str  # "u" or "w"
    member: str | None  # None where it holds on the whole beam
    shape: Shape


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
        self.field, self.structure = field, structure
        self.transfers = transfers(field, structure)
        lengths = [transfer.length for transfer in self.transfers.values()]
        self.starts = dict(zip(self.transfers, np.cumsum([0, *lengths]).tolist(), strict=False))
        self.length = float(sum(lengths))
        self.columns = [_Column(letter, None, trial) for trial in trials]
        for name, transfer in self.transfers.items():
            span = [self.starts[name], self.starts[name] + transfer.length]
            for own, degree in degrees.items():
                is_straight = own == "w" and transfer.member.kind != "beam"
                for n in range(2 if is_straight else degree + 1):
                    self.columns.append(_Column(own, name, _legendre(n, *span)))
        self.nodal = [(node, n) for node in structure.nodes for n in _COMPONENTS]

    def on_member(self, name: str, letter: str, order: int, x: float) -> Row:
        x += self.starts[name]
        values = [
            c.shape(order, x) if c.letter == letter and c.member in (None, name) else 0.0
            for c in self.columns
        ]
        return np.array([*values, *(0.0 for _ in self.nodal)])

    def at_node(self, node: str, component: int) -> Row:
        """The unknown of a rotation is taken times the length, so that all are of one size."""
        row = np.zeros(len(self.columns) + len(self.nodal))
        size = 1 / self.length if component == 5 else 1.0
        row[len(self.columns) + self.nodal.index((node, component))] = size
        return row

    def motion(self, name: str, component: int, x: float) -> Row:
        """ux, uy or φ on a member."""
        if component == 5:
            return -self.on_member(name, "w", 1, x)
        along, side = (self.transfers[name].axis_at(0, n)[component] for n in (0, 1))
        return along * self.on_member(name, "u", 0, x) - side * self.on_member(name, "w", 0, x)

    def strain(self, name: str, letter: str, x: float) -> Row:
        if letter == "u":
            return self.on_member(name, "u", 1, x)
        return -self.on_member(name, "w", 2, x)

    def stations(self) -> Iterator[tuple[str, Bay, float, float]]:
        """Gauss's points on each stretch, with their weights."""
        for name, transfer in self.transfers.items():
            for bay in transfer.bays:
                half = (bay.end - bay.start) / 2
                for place, weight in zip(_NODES.tolist(), _WEIGHTS.tolist(), strict=True):
                    yield name, bay, bay.start + half * (1 + place), half * weight

    def joints(self) -> Iterator[tuple[Row, float]]:
        """Each member's end moves with its node, and turns with it unless it is released."""
        for name, transfer in self.transfers.items():
            for end, node in enumerate(transfer.member.nodes):
                for n in _COMPONENTS if _is_joined(transfer, end) else _COMPONENTS[:2]:
                    gap = self.motion(name, n, transfer.length * end) - self.at_node(node, n)
                    yield gap * (self.length if n == 5 else 1), 0.0

    def supports(self) -> Iterator[tuple[Row, float]]:
        """The rigid ones, with their settlements."""
        settled = node_loads(self.field, self.structure, Settlement, "motions")
        for node, support in self.structure.supports.items():
            ways = [{n: self.length if n == 5 else 1.0} for n in support.held]
            if support.normal:
                normal = np.array([self.field.lift(c) for c in support.normal[:2]])
                ways.append(dict(enumerate(normal / np.linalg.norm(normal))))
            for way in ways:
                row = sum(share * self.at_node(node, n) for n, share in way.items())
                yield row, sum(share * settled[node][n] for n, share in way.items())

    def springs(self) -> Iterator[tuple[Row, float]]:
        """The give of each, and its stiffness."""
        for node, support in self.structure.supports.items():
            for n, rate in support.springs.items():
                yield self.at_node(node, n), self.field.lift(rate)

    def rigid_members(self, letter: str) -> Iterator[tuple[Row, float]]:
        """One that cannot be strained this way has only its imposed strain, as its ends see it."""
        component, stations = _STRAINS[letter], list(self.stations())
        for name, transfer in self.transfers.items():
            if component in transfer.bays[0].compliances:
                continue
            own = [(bay, x, weight) for member, bay, x, weight in stations if member == name]
            for power in (0, 1) if letter == "w" else (0,):
                size = self.length if letter == "w" else 1.0
                parts = [(bay, x, w * size * (x / transfer.length) ** power) for bay, x, w in own]
                row = sum(weight * self.strain(name, letter, x) for _, x, weight in parts)
                yield row, sum(weight * bay.strains[component].at(x) for bay, x, weight in parts)

    def works(self) -> Iterator[Row]:
        """Of each load."""
        for node, load in node_loads(self.field, self.structure, NodeLoad, "forces").items():
            yield from (load[n] * self.at_node(node, n) for n in _COMPONENTS)
        for name, transfer in self.transfers.items():
            for x, jump in zip(transfer.cuts, transfer.jumps, strict=True):
                yield from (jump[n] * self.motion(name, n, x) for n in _COMPONENTS if jump[n])
        for name, bay, x, weight in self.stations():
            for n, load in zip(_COMPONENTS, (*bay.force[:2], bay.couple[2]), strict=True):
                if load:
                    yield weight * load.at(x) * self.motion(name, n, x)

    def energy(self) -> tuple[Any, Row]:
        """K and F of Π = ½ a K a − F a."""
        loads = np.sum(list(self.works()), axis=0)
        stiffness = np.zeros((len(loads), len(loads)))
        for give, rate in self.springs():
            stiffness += rate * np.outer(give, give)
        for name, bay, x, weight in self.stations():
            for letter, n in _STRAINS.items():
                if n in bay.compliances:
                    strain, rate = self.strain(name, letter, x), weight / bay.compliances[n].at(x)
                    stiffness += rate * np.outer(strain, strain)
                    loads = loads + rate * bay.strains[n].at(x) * strain
        return stiffness, loads

    def asked(self, query: Query) -> Iterator[Row]:
        """Each part of a query. The rotation of a node with one member is that member's."""
        for factor, quantity in query.parts:
            name, end, n = quantity.member, quantity.end or 0, quantity.component
            if name is None:
                node = quantity.node or ""
                members = [t.member for t in self.transfers.values() if node in t.member.nodes]
                if n != 5 or len(members) > 1:
                    yield self.field.lift(factor) * self.at_node(node, n)
                    continue
                name, end = members[0].name, members[0].nodes.index(node)
            x = self.transfers[name].length * end
            if quantity.position is not None:
                x = self.field.lift(quantity.position)
            yield self.field.lift(factor) * self.motion(name, n, x)


def _is_joined(transfer: Transfer, end: int) -> bool:
    return transfer.member.kind == "beam" and (end, "M") not in transfer.member.releases
