"""Checks Castigliano's first theorem by differentiating the energy in 60 digits."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

import mpmath
import sympy as sp
from mpmath import matrix, mpf

from mohr.algebra.field import X
from mohr.algebra.number import Number
from mohr.algebra.numeric import evaluate
from mohr.algebra.numeric.standins import conditions, stand_ins
from mohr.analysis.loading import case_factor
from mohr.analysis.statics import Statics
from mohr.crosscheck.routes import TOLERANCE, Compared, Route
from mohr.model.parts import LineLoad, Member, Structure
from mohr.model.spaces import is_rotation

precise = mpmath.mp.clone()
precise.dps = 60
_BITS = 200  # those of 60 digits
_STEP = precise.mpf(10) ** -20  # a central difference then keeps 40 digits, and errs in none
# A force of zero has no size to be judged by. It may differ by this share of the energy, and by
# this much where the energy is zero too.
_OF_THE_ENERGY = 1e-25
_AT_LEAST = 1e-30


class _Truss:
    """The energy of bars and springs under finite motions of the nodes, at one set of numbers."""

    def __init__(
        self,
        structure: Structure,
        motions: Mapping[str, Sequence[sp.Expr]],
        point: dict[str, float],
        has_symbol_x: bool,
    ) -> None:
        """With `has_symbol_x`, x is a symbol of the model and not the position on a member."""
        self.structure = structure
        self.motions = motions
        self.point = point
        self.has_symbol_x = has_symbol_x
        self.rest = {
            node: precise.matrix([self.number(c) for c in place])
            for node, place in structure.nodes.items()
        }
        self._growths: dict[str, mpf] = {}

    def number(self, value: sp.Expr, x: mpf | None = None) -> mpf:
        """A formula in all digits, at a position on a member if one is given."""
        point = self.point
        if x is not None and value.has(X) and not self.has_symbol_x:
            point = point | {X.name: float(x)}
        number = evaluate.precisely(value, point, _BITS)
        return precise.mpf(int(number.p)) / int(number.q)

    def _growth(self, member: str, length: mpf) -> mpf:
        """By how much warming and misfit make a member longer."""
        if member not in self._growths:
            loads = (load for load in self.structure.loads if isinstance(load, LineLoad))
            own = (load for load in loads if load.member == member)
            self._growths[member] = sum(self._growth_by(load, length) for load in own)
        return self._growths[member]

    def _growth_by(self, load: LineLoad, length: mpf) -> mpf:
        start, end = map(self.number, load.span) if load.span else (0, length)
        mean = sp.Add(*load.intensity) / len(load.intensity) * case_factor(self.structure, load)
        area = precise.quad(
            lambda x: self.number(mean, x), [start, end], method="gauss-legendre", maxdegree=3
        )
        return area / (end - start) if load.key == "misfit" else area

    def _moved(self, node: str, way: int, step: mpf) -> dict[str, matrix]:
        places = {name: place.copy() for name, place in self.rest.items()}
        for name, motion in self.motions.items():
            for n, component in enumerate(motion):
                shift = self.number(component)
                if (name, n) == (node, way):
                    shift += step
                places[name][n] += shift
        return places

    def _energy_of(self, member: Member, places: Mapping[str, matrix]) -> mpf:
        first, second = member.nodes
        before = precise.norm(self.rest[second] - self.rest[first])
        after = precise.norm(places[second] - places[first])
        rate = self.number(member.stiffness["N"])
        if member.kind == "bar":
            rate /= before
        return rate * (after - before - self._growth(member.name, before)) ** 2 / 2

    def energy(self, node: str, way: int, step: mpf) -> mpf:
        """With one node moved a further step in one direction."""
        places = self._moved(node, way, step)
        total = sum(self._energy_of(member, places) for member in self.structure.members.values())
        for name, support in self.structure.supports.items():
            total += sum(
                self.number(rate) * (places[name][n] - self.rest[name][n]) ** 2 / 2
                for n, rate in support.springs.items()
                if not is_rotation(n)
            )
        return total

    def slope(self, node: str, way: int, force: sp.Expr, remark: str) -> Route:
        """∂U/∂u by a central difference, held against this force."""
        ahead = self.energy(node, way, _STEP)
        slope = (ahead - self.energy(node, way, -_STEP)) / (2 * _STEP)
        slack = TOLERANCE * abs(slope) + _OF_THE_ENERGY * ahead + _AT_LEAST
        agrees = abs(slope - self.number(force)) <= slack
        return Route("differences of U", sp.Float(float(slope)), bool(agrees), remark)


def energy_slopes(
    statics: Statics, moved: Mapping[str, Sequence[Number]], forces: Mapping[str, Sequence[Number]]
) -> list[Compared]:
    """Each force that holds the nodes where they were moved to, against the energy's slope."""
    field = statics.field
    motions = {node: [field.tidy(c) for c in motion] for node, motion in moved.items()}
    names = set(statics.structure.values.roles)
    for motion in motions.values():
        names |= {symbol.name for component in motion for symbol in component.free_symbols}
    point = stand_ins(names, conditions(field), field.values)
    truss = _Truss(statics.structure, motions, point, X.name in names)
    remark = f"to {TOLERANCE:g}"
    if names - field.values.keys():
        remark += ", with stand-ins for the symbols"
    found = []
    for node, held in forces.items():
        for way, force in enumerate(map(field.tidy, held)):
            stated = Route("Castigliano", field.owned(force), True)
            slope = truss.slope(node, way, force, remark)
            found.append(Compared(f"F{'xyz'[way]}({node})", [stated, slope]))
    return found
