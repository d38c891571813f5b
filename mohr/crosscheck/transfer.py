"""One member's differential equations (Timoshenko, or Bernoulli), in global components.

    F' = -q    M' = -t × F - m    φ' = curvature    u' = φ × t + strain

Geometry and loads are worked out afresh from the model, so that a fault in the engine's shows.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from functools import cmp_to_key, reduce
from itertools import pairwise
from typing import Any, NamedTuple

import sympy as sp

from mohr.algebra.calculus.functions import NOTHING, Polynomial, Wave, integral_from, polynomial_in
from mohr.algebra.calculus.sloped import sloped
from mohr.algebra.field import Field, X
from mohr.algebra.number import Number
from mohr.algebra.numeric.arrays import on_arrays
from mohr.algebra.numeric.zeros import kinks
from mohr.model.parts import Arch, LineLoad, Member, PointLoad, Structure

Curve = Any  # a Polynomial, a Wave or a Series
Triad = Sequence[Curve]


def cross(a: Sequence[Number], b: Sequence[Number]) -> list[Number]:
    return [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]]


def along(axis: Triad, vector: Triad) -> Curve:
    return reduce(
        lambda s, p: s + p, (a * v for a, v in zip(axis, vector, strict=True) if a and v), NOTHING
    )


def _added(vector: Triad, axis: Triad, size: Curve) -> Triad:
    return [v + a * size if a else v for v, a in zip(vector, axis, strict=True)] if size else vector


class Bay(NamedTuple):
    """Between two cuts of a member, where its differential equations are smooth."""

    start: Number
    end: Number
    axes: Sequence[Triad]
    force: Triad
    couple: Triad
    strains: Mapping[int, Curve]  # imposed, by local component
    compliances: Mapping[int, Curve]
    heading: Triad  # the step along the axis for a unit of x, to which all rates here refer


class Transfer:
    def __init__(
        self,
        field: Field,
        structure: Structure,
        member: Member,
        loads: Sequence[PointLoad | LineLoad],
    ) -> None:
        self.field, self.structure, self.member = field, structure, member
        first, second = ([field.lift(c) for c in structure.nodes[n]] for n in member.nodes)
        self.origin, self.chord = first, [b - a for a, b in zip(first, second, strict=True)]
        self.turn = 0  # of a circular arc
        self.gradient: Polynomial | None = None  # of a parabola: its rise per unit of x
        self._shape(first, second)
        factors = [field.lift(structure.factors.get(load.case, sp.S.One)) for load in loads]
        pairs = list(zip(loads, factors, strict=True))
        lines = [(load, f, self._span(load)) for load, f in pairs if isinstance(load, LineLoad)]
        points = [
            (load, f, field.lift(load.at)) for load, f in pairs if isinstance(load, PointLoad)
        ]
        places = [at for *_, at in points] + [x for *_, span in lines for x in span]
        if self.turn and any(load.projected for load, *_ in lines):
            places += self._quarters()
        if self.gradient and any(load.projected and load.key == "qx" for load, *_ in lines):
            crown = -self.gradient.coefficients[0] / self.gradient.coefficients[1]
            places += [crown] * (
                field.order(crown, field.zero) > 0 > field.order(crown, self.length)
            )
        for law in [*member.stiffness.values(), *(load.depth for load, *_ in lines)]:
            if law is not None and law.has(X):
                places += kinks(law, X, 0.0, self.length, field.values)
        self.cuts = [field.zero, self.length]
        for place in places:
            if not any(field.is_zero(place - cut, self.length) for cut in self.cuts):
                self.cuts.insert(-1, place)
        self.cuts[1:-1] = sorted(self.cuts[1:-1], key=cmp_to_key(field.order))
        self.jumps = [[field.zero] * 6 for _ in self.cuts]
        for load, factor, at in points:
            for n, value in load.forces.items():
                self.jumps[self._cut(at)][n] += field.lift(value) * factor
        self.bays = [self._bay(n, lines) for n in range(len(self.cuts) - 1)]

    def _cut(self, place: Number) -> int:
        return next(
            n for n, cut in enumerate(self.cuts) if self.field.is_zero(place - cut, self.length)
        )

    def _span(self, load: LineLoad) -> list[Number]:
        return [*map(self.field.lift, load.span)] if load.span else [self.field.zero, self.length]

    def _unit(self, vector: Sequence[Number]) -> tuple[list[Number], Number]:
        size = self.field.sqrt(sum(c * c for c in vector))
        return [c / size for c in vector], size

    def _shape(self, first: Sequence[Number], second: Sequence[Number]) -> None:
        field, member = self.field, self.member
        zero, one = field.zero, field.one
        if isinstance(member.curve, Arch):
            self.length = self.chord[0] * field.order(self.chord[0], zero)
            sag = 8 * field.lift(member.curve.rise) / self.length / self.length
            self.gradient = Polynomial([self.chord[1] / self.length + sag * self.length / 2, -sag])
            return
        if member.curve is not None:
            centre = [field.lift(c) for c in member.curve.centre]
            (a, self.radius), (b, _) = (
                self._unit([p - c for p, c in zip(end, centre, strict=True)])
                for end in (first, second)
            )
            self.outward, self.normal, turning = a, [zero, zero, one], cross(a, b)
            if all(field.is_zero(arm[2], 1) for arm in (a, b)):
                self.turn = member.curve.turn or field.order(turning[2], zero)
            else:
                self.turn, self.normal = 1, self._unit(turning)[0]
            sine, cosine = (
                sum(p * q for p, q in zip(*pair, strict=True))
                for pair in ((turning, self.normal), (a, b))
            )
            self.length = self.radius * field.angle(self.turn * sine, cosine)
            return
        tangent, self.length = self._unit(self.chord)
        up = [field.lift(c) for c in member.z_axis] if member.z_axis else [zero, zero, one]
        lean = sum(u * t for u, t in zip(up, tangent, strict=True))
        normal = [u - lean * t for u, t in zip(up, tangent, strict=True)]
        if all(field.is_zero(c, 1) for c in normal):
            normal = cross(tangent, [zero, one, zero])
        normal = self._unit(normal)[0]
        self._axes = [
            [Polynomial([c]) for c in v] for v in (tangent, cross(normal, tangent), normal)
        ]

    def _quarters(self) -> list[Number]:
        """Where the arc passes straight above, below or beside its centre."""
        field = self.field
        polar = field.angle(self.turn * self.outward[1], self.outward[0])
        places = [(field.lift(sp.pi) * n / 2 - polar) * self.radius for n in range(1, 8)]
        return [x for x in places if field.order(x, field.zero) > 0 > field.order(x, self.length)]

    def _arc_axes(self, start: Number, end: Number) -> Sequence[Triad]:
        field, turn, onward = self.field, self.turn, cross(self.normal, self.outward)
        cosine: Curve
        sine: Curve
        if field.exact:
            cosine, sine = (
                Wave([((0, 1, s), field.one)], self.radius, field) for s in (False, True)
            )
        else:
            import numpy as np

            from mohr.crosscheck.series import Series

            cosine = Series.through(lambda x: np.cos(x / self.radius), start, end)
            sine = Series.through(lambda x: np.sin(x / self.radius), start, end)
        pairs = list(zip(self.outward, onward, strict=True))
        return (
            [cosine.times(b * turn) - sine.times(a) if a or b else NOTHING for a, b in pairs],
            [cosine.times(-a * turn) - sine.times(b) if a or b else NOTHING for a, b in pairs],
            [Polynomial([c]) for c in self.normal],
        )

    def _secant(self, power: int, start: Number, end: Number) -> Curve:
        """A power of ds/dx."""
        gradient, field = self.gradient, self.field
        if gradient is None:
            return Polynomial([field.one])
        if field.exact:
            return sloped([((power, 0), Polynomial([field.one]))], gradient, field)
        from mohr.crosscheck.series import Series

        first, rate = gradient.coefficients
        return Series.through(lambda x: (1 + (first + rate * x) ** 2) ** (power / 2), start, end)

    def _parabola_axes(self, start: Number, end: Number) -> Sequence[Triad]:
        cosine = self._secant(-1, start, end)
        level, rising = cosine.times(self.chord[0] / self.length), cosine * self.gradient
        return (
            (level, rising, NOTHING),
            (-rising, level, NOTHING),
            (NOTHING, NOTHING, Polynomial([self.field.one])),
        )

    def _compliance(self, stiffness: sp.Expr, start: Number, end: Number) -> Curve:
        if not stiffness.has(X):
            scale = self.length if self.member.kind == "spring" else 1
            return Polynomial([1 / (self.field.lift(stiffness) * scale)])
        return self._reciprocal(stiffness, start, end)

    def _reciprocal(self, law: sp.Expr, start: float, end: float) -> Curve:
        from mohr.crosscheck.series import Series

        values = self.field.values
        return Series.through(lambda x: 1 / on_arrays(law, values | {X.name: x}), start, end)

    def _bay(self, number: int, lines: Sequence[tuple[LineLoad, Number, list[Number]]]) -> Bay:
        field, (start, end) = self.field, self.cuts[number : number + 2]
        axes = (
            self._arc_axes(start, end)
            if self.turn
            else self._parabola_axes(start, end)
            if self.gradient
            else self._axes
        )
        heading, stretch = axes[0], self._secant(1, start, end)
        if self.gradient:
            heading = Polynomial([self.chord[0] / self.length]), self.gradient, NOTHING
        force: Triad = [NOTHING] * 3
        couple: Triad = [NOTHING] * 3
        strains: dict[int, Curve] = {0: NOTHING, 4: NOTHING, 5: NOTHING}
        for load, factor, (a, b) in lines:
            if not self._cut(a) <= number < self._cut(b):
                continue
            size: Curve = polynomial_in(field, load.intensity[0], X)
            if len(load.intensity) == 2 and load.intensity[0] != load.intensity[1]:
                run = self._run(load, axes, start, a, b)
                size = run.times(field.lift(load.intensity[1]) - size.at(a)) + size
            size = size.times(factor) if load.projected else stretch * size.times(factor)
            if load.key == "misfit":
                size = size.times(1 / integral_from(self._secant(1, a, b), a).at(b))
            if load.key in ("dT", "misfit"):
                strains[0] = strains[0] + size
            elif load.key.startswith("dT_diff"):
                if load.depth is not None:
                    size = self._reciprocal(load.depth, start, end) * size
                about = 5 if load.key == "dT_diff" else 4
                strains[about] = strains[about] + (size if about == 5 else -size)
            elif load.key == "m":
                couple = _added(couple, axes[2], size)
            elif load.key in ("qt", "qn", "qn_z"):
                force = _added(force, axes[("qt", "qn", "qn_z").index(load.key)], size)
            else:
                way = load.component
                if load.projected:
                    size = size * self._projection(heading, way, start, end)
                force = [f + size if n == way else f for n, f in enumerate(force)]
        actions = self.structure.space.actions
        compliances = {
            actions[a]: self._compliance(s, start, end) for a, s in self.member.stiffness.items()
        }
        if isinstance(self.member.curve, Arch) and not self.member.curve.secant:
            compliances = {n: stretch * compliance for n, compliance in compliances.items()}
        return Bay(start, end, axes, force, couple, strains, compliances, heading)

    def _run(
        self, load: LineLoad, axes: Sequence[Triad], start: Number, a: Number, b: Number
    ) -> Curve:
        """From 0 at a to 1 at b: along the member, or for a projected load across its direction."""
        if self.gradient and load.projected and load.key == "qx":
            climbed = integral_from(self.gradient, a)
            return climbed.times(1 / climbed.at(b))
        if not (load.projected and self.turn and load.key in ("qx", "qy")):
            return Polynomial([-a / (b - a), 1 / (b - a)])
        across, (u, v, _), turn = int(load.key == "qx"), self.outward, self.turn

        def coordinate(x: Number) -> Number:
            sine, cosine = self.field.sincos(x / self.radius)
            point = u * cosine - turn * v * sine, v * cosine + turn * u * sine
            return self.radius * point[across]

        covered = integral_from(axes[0][across], start, coordinate(start) - coordinate(a))
        return covered.times(1 / (coordinate(b) - coordinate(a)))

    def _projection(self, tangent: Triad, way: int, start: Number, end: Number) -> Curve:
        field = self.field
        if not (self.turn or self.gradient) or way == 2:
            return Polynomial([field.sqrt(field.one - tangent[way].at(start) ** 2)])
        covered = integral_from(tangent[1 - way], start).at(end)
        return tangent[1 - way].times(field.order(covered + field.zero, field.zero))

    def run(
        self,
        first: Sequence[Number],
        loaded: bool,
        compliances: Mapping[int, Curve] | None = None,
        stretching: Number = 0,
    ) -> tuple[list[list[Curve]], list[Number]]:
        """From F, M, u, φ at the first node: the twelve functions on each stretch, and the end."""
        state, found = list(first), []
        for number, s in enumerate(self.bays):
            if loaded:
                state[:6] = [v - jump for v, jump in zip(state, self.jumps[number], strict=False)]

            def onward(slopes: Triad, base: int, s: Bay = s, state: list[Number] = state) -> Triad:
                return [integral_from(f, s.start, state[base + n]) for n, f in enumerate(slopes)]

            forces = onward([-q for q in s.force] if loaded else [NOTHING] * 3, 0)
            turning = cross(forces, s.heading)
            moments = onward(
                [t - m if loaded else t for t, m in zip(turning, s.couple, strict=True)], 3
            )
            rates: list[Triad] = [[NOTHING] * 3, [NOTHING] * 3]  # strain, curvature
            for n, compliance in (s.compliances if compliances is None else compliances).items():
                size = along(s.axes[n % 3], moments if n >= 3 else forces) * compliance
                rates[n // 3] = _added(rates[n // 3], s.axes[n % 3], size)
            if loaded and compliances is None:
                rates[0] = _added(rates[0], s.axes[0], s.strains[0] + Polynomial([stretching]))
                rates[1] = _added(
                    _added(rates[1], s.axes[1], s.strains[4]), s.axes[2], s.strains[5]
                )
            rotations = onward(rates[1], 9)
            slopes = [a + b for a, b in zip(cross(rotations, s.heading), rates[0], strict=True)]
            found.append([*forces, *moments, *onward(slopes, 6), *rotations])
            state = [f.at(s.end) + self.field.zero for f in found[-1]]
        if loaded:
            state[:6] = [v - jump for v, jump in zip(state, self.jumps[-1], strict=False)]
        return found, state

    def axis_at(self, end: int, component: int) -> list[Number]:
        """A local axis at one end, as six global components."""
        axis = self.bays[-end].axes[component % 3]
        vector, nothing = (
            [c.at(self.cuts[-end]) + self.field.zero for c in axis],
            [self.field.zero] * 3,
        )
        return [*nothing, *vector] if component >= 3 else [*vector, *nothing]

    def bay_at(self, x: Number) -> int:
        """At a cut the stretch after it; at the member's end the last."""
        field = self.field
        *inner, last = self.occupied()
        ends = ((n, self.cuts[n + 1]) for n in inner)
        return next((n for n, b in ends if field.order(x, b) < 0 and field.usable(b - x)), last)

    def occupied(self) -> list[int]:
        """The stretches that have a length at [values]."""
        return [n for n, (a, b) in enumerate(pairwise(self.cuts)) if self.field.usable(b - a)]


def transfers(field: Field, structure: Structure) -> dict[str, Transfer]:
    loads: dict[str, list[PointLoad | LineLoad]] = {name: [] for name in structure.members}
    for load in structure.loads:
        if isinstance(load, PointLoad | LineLoad):
            loads[load.member].append(load)
    return {n: Transfer(field, structure, m, loads[n]) for n, m in structure.members.items()}


def node_loads(field: Field, structure: Structure, kind: type, key: str) -> dict[str, list[Number]]:
    """The forces or the settlements at each node, as six global components."""
    found = {node: [field.zero] * 6 for node in structure.nodes}
    for load in structure.loads:
        if isinstance(load, kind):
            factor = field.lift(structure.factors.get(load.case, sp.S.One))
            for n, value in getattr(load, key).items():
                found[getattr(load, "node")][n] += field.lift(value) * factor  # noqa: B009
    return found
