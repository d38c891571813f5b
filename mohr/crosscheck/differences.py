"""Checks Castigliano's first theorem by differentiating the energy in 60 digits."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from functools import cache
from typing import Any

import mpmath
import sympy as sp

from mohr.algebra.field import X
from mohr.algebra.number import Number
from mohr.algebra.numeric import evaluate
from mohr.algebra.numeric.standins import conditions, stand_ins
from mohr.analysis.statics import Statics
from mohr.crosscheck.routes import TOLERANCE, Compared, Route
from mohr.model.parts import LineLoad

precise = mpmath.mp.clone()
precise.dps = 60


def precisely(value: sp.Expr, point: evaluate.Point) -> Any:
    number = evaluate.precisely(value, point, 200)
    return precise.mpf(int(number.p)) / int(number.q)


def energy_slopes(
    statics: Statics, moved: Mapping[str, Sequence[Number]], forces: Mapping[str, Sequence[Number]]
) -> list[Compared]:
    field, structure = statics.field, statics.structure
    motions = {node: [field.tidy(c) for c in motion] for node, motion in moved.items()}
    names = {
        *structure.values.roles,
        *(s.name for m in motions.values() for c in m for s in c.free_symbols),
    }
    point = stand_ins(names, conditions(field), field.values)
    rest = {
        node: precise.matrix([precisely(c, point) for c in p])
        for node, p in structure.nodes.items()
    }

    @cache
    def longer(member: str, length: Any) -> Any:
        total = 0
        for load in structure.loads:
            if isinstance(load, LineLoad) and load.member == member:
                a, b = (precisely(x, point) for x in load.span) if load.span else (0, length)
                size = (
                    sp.Add(*load.intensity)
                    / len(load.intensity)
                    * structure.factors.get(load.case, 1)
                )
                area = precise.quad(
                    lambda x, size=size: precisely(
                        size, point | {"x": float(x)} if size.has(X) and "x" not in names else point
                    ),
                    [a, b],
                    method="gauss-legendre",
                    maxdegree=3,
                )
                total += area / (b - a) if load.key == "misfit" else area
        return total

    def energy(node: str, way: int, step: Any) -> Any:
        now = {name: place.copy() for name, place in rest.items()}
        for name, motion in motions.items():
            for n, c in enumerate(motion):
                now[name][n] += precisely(c, point) + step * ((name, n) == (node, way))
        total = 0
        for member in structure.members.values():
            before, after = (
                precise.norm(p[member.nodes[1]] - p[member.nodes[0]]) for p in (rest, now)
            )
            rate = precisely(member.stiffness["N"], point) / (before if member.kind == "bar" else 1)
            total += rate * (after - before - longer(member.name, before)) ** 2 / 2
        for name, support in structure.supports.items():
            springs = ((n, k) for n, k in support.springs.items() if n < 3)
            total += sum(
                precisely(k, point) * (now[name][n] - rest[name][n]) ** 2 / 2 for n, k in springs
            )
        return total

    step, found = precise.mpf(10) ** -20, []
    for node, held in forces.items():
        for way, force in enumerate(map(field.tidy, held)):
            slope = (energy(node, way, step) - energy(node, way, -step)) / (2 * step)
            agrees = (
                abs(slope - precisely(force, point))
                <= TOLERANCE * abs(slope) + 1e-25 * energy(node, way, step) + 1e-30
            )
            remark = f"to {TOLERANCE:g}" + ", with stand-ins for the symbols" * bool(
                names - set(field.values)
            )
            routes = [
                Route("Castigliano", field.owned(force), True),
                Route("differences of U", sp.Float(float(slope)), bool(agrees), remark),
            ]
            found.append(Compared(f"F{'xyz'[way]}({node})", routes))
    return found
