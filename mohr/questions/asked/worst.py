"""max and min: along members, over the positions of trains, and over the spans of a live load."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import cache, cached_property, cmp_to_key
from itertools import pairwise
from typing import TYPE_CHECKING, Any, NamedTuple

import sympy as sp

from mohr.algebra.calculus.functions import Piece, Polynomial
from mohr.algebra.field import Number, X
from mohr.algebra.notation.printing import source
from mohr.algebra.numeric.evaluate import real
from mohr.algebra.numeric.field import floats_at
from mohr.algebra.numeric.standins import conditions, stand_ins
from mohr.analysis.solving import Solved, solve_in
from mohr.errors import InputError, OrderError, listed
from mohr.model.parts import Live, Load, Train
from mohr.model.queries import Quantity, Query
from mohr.questions.asked.composite import Composite, under
from mohr.questions.asked.track import Position, Track
from mohr.questions.asked.trains import Crossing, worst_crossing
from mohr.questions.extremes import Largest, extremum
from mohr.questions.working import work_out

if TYPE_CHECKING:
    from mohr.questions.asked.surface import Cell, Surface

_SAMPLES = 97  # places on each member at which the signs of the live spans are read


class Peak(NamedTuple):
    value: sp.Expr
    member: str
    position: sp.Expr
    live: Sequence[Live] = ()
    crossings: Sequence[Crossing] = ()


class Worst(Composite):
    def work(self) -> sp.Expr:
        structure, (query,) = self.solved.structure, self.special.queries
        self.sign = 1 if self.special.kind == "max" else -1
        if structure.moving:
            self.need_superposition()
        self.tracks = [
            Track(self.solved.statics, t) for t in structure.moving if isinstance(t, Train)
        ]
        self.spans = [load for load in structure.moving if isinstance(load, Live)]
        self.shares: list[tuple[Live, Number]] = []
        self.peak = self._anywhere(query) if query.runs else self._at_a_place(query)
        return self.peak.value

    def _at_a_place(self, query: Query) -> Peak:
        field = self.field
        if query.of_kind("energy"):
            raise InputError(
                "an energy is not linear in the loads; ask for the extreme of a force or a "
                "displacement"
            )
        value = self.ask(query).workings[0].value
        self.shares = [
            (span, work_out(*under(self.solved, span.loads), query).value) for span in self.spans
        ]
        worse = [
            (span, share)
            for span, share in self.shares
            if field.order(share, field.zero) == self.sign
        ]
        crossings = [worst_crossing(self.solved, query, track, self.sign) for track in self.tracks]
        total = field.tidy(sum((share for _, share in worse), value)) + sp.Add(
            *(c.value for c in crossings)
        )
        if not total.has(sp.Float):
            total = field.tidy(field.lift(total))
        return Peak(total, "", sp.S.Zero, [span for span, _ in worse], crossings)

    @cached_property
    def point(self) -> dict[str, float]:
        given = {name: value for name, value in self.field.values.items() if name != X.name}
        return stand_ins(
            self.solved.structure.values.roles, conditions(self.field, self.facts), given
        )

    @cached_property
    def floats(self) -> Solved:
        structure = replace(self.solved.structure, symmetry=False, assumptions=())
        return (
            solve_in(structure, floats_at(structure.symbols, self.point))
            if self.field.exact
            else self.solved
        )

    def as_float(self, value: Number) -> float:
        return real(self.field.tidy(value), self.point) if hasattr(value, "ring") else float(value)

    def quantities(self) -> list[Quantity]:
        quantity = self.special.queries[0].parts[0][1]
        return [replace(quantity, member=member) for member in self.special.names]

    def loads_with(self, live: Sequence[Live]) -> list[Load]:
        return [*self.solved.structure.loads, *(load for span in live for load in span.loads)]

    def sampled(self, loads: Sequence[Load], quantity: Quantity) -> list[float]:
        """In floats, at even steps along the member."""
        solved, length = (
            under(self.floats, loads),
            self.floats.statics.elements[quantity.member or ""].length,
        )
        query = Query("", ((sp.S.One, quantity),), True)
        return [
            work_out(*solved, query, length * n / (_SAMPLES - 1)).value for n in range(_SAMPLES)
        ]

    def _patterns(self, quantity: Quantity, sign: int) -> list[tuple[Live, ...]]:
        """The sets of spans that are the worst for some place on the member."""
        shares = [self.sampled(span.loads, quantity) for span in self.spans]
        size = max((abs(value) for values in shares for value in values), default=0)
        found = (
            tuple(n for n, values in enumerate(shares) if sign * values[place] > 1e-10 * size)
            for place in range(_SAMPLES)
        )
        return [tuple(self.spans[n] for n in numbers) for numbers in dict.fromkeys(found)]

    def _anywhere(self, query: Query) -> Peak:
        factor, name = query.parts[0][0], query.parts[0][1].name
        sign = self.sign * int(factor)
        if len(self.tracks) > 1:
            raise InputError(
                "the worst place is sought for one train; ask at a place, as in max(M(AB, 3)), or "
                "join the trains"
            )
        if not self.solved.structure.moving:
            found = Largest(self.solved, name, self.special.names, sign)
            self.facts += found.facts
            return Peak(factor * found.value, found.member, found.position)
        if self.tracks:
            self._need_one_scale(query.parts[0][1])
        peaks = [
            peak
            for quantity in self.quantities()
            for live in self._patterns(quantity, sign)
            for peak in self._with(quantity, live, sign)
        ]

        def order(a: Peak, b: Peak) -> int:
            if (
                self.tracks
                or (a.value - b.value).has(sp.Float)
                or self.field.number(a.value - b.value) is not None
            ):
                gap = real(a.value - b.value, self.point)
                return (
                    0
                    if abs(gap) <= 1e-12 * abs(real(a.value, self.point))
                    else sign
                    if gap > 0
                    else -sign
                )
            return sign * self.field.order(self.field.lift(a.value), self.field.lift(b.value))

        best = max(peaks, key=cmp_to_key(order))
        return best._replace(value=factor * best.value)

    def _with(self, quantity: Quantity, live: Sequence[Live], sign: int) -> Iterator[Peak]:
        """With a train, it may also be best off the structure."""
        solved, member = under(self.solved, self.loads_with(live)), quantity.member or ""
        found = Largest(solved, quantity.name, [member], sign)
        self.facts += found.facts
        yield Peak(found.value, member, found.position, live)
        for track in self.tracks:
            from mohr.questions.asked.surface import best_cell

            surface = self.surface(solved, quantity)
            size, cell, u, v = best_cell(surface, sign)
            value, x, head = self._exactly(surface, cell, (u, v), live, sign * size, sign)
            yield Peak(value, member, x, live, [Crossing(track, Position(head, cell.way), value)])

    def surface(self, solved: Solved, quantity: Quantity) -> Surface:
        from mohr.questions.asked.surface import Surface

        return Surface(solved, self.floats, self.tracks[0], quantity, self.as_float)

    def _need_one_scale(self, quantity: Quantity) -> None:
        """A search in floats holds for open symbols only if they scale all alike."""
        structure = self.solved.structure
        opened = {
            sp.Symbol(name) for name in structure.values.roles.keys() - self.field.values.keys()
        }

        def scales(values: Any) -> set[sp.Expr]:
            return {
                sp.factor_terms(v).as_independent(*opened, as_Add=False)[1] if opened else sp.S.One
                for v in values
                if v != 0
            }

        loads = self.loads_with(self.spans)
        sizes = [
            v
            for p in loads
            for v in (*getattr(p, "forces", {}).values(), *getattr(p, "intensity", ()))
        ]
        rates = [
            k
            for m in structure.members.values()
            for k in (*m.stiffness.values(), *m.joints.values())
        ]
        rates += [k for support in structure.supports.values() for k in support.springs.values()]
        rates *= bool(self.solved.method.primary.degree) or quantity.kind == "motion"
        imposed = (
            self.solved.response.final.loading.strains
            or self.solved.response.final.loading.settlements
        )
        in_geometry = structure.values.named("geometry") & {symbol.name for symbol in opened}
        if (
            in_geometry
            or len(scales([*sizes, *self.tracks[0].forces])) > 1
            or len(scales(rates)) > 1
            or (imposed and opened)
        ):
            raise OrderError(
                f"where the train is worst depends on {listed(sorted(map(str, opened)))}; give "
                "them under [values], or ask at a place"
            )
        self._scale = next(iter(scales(self.tracks[0].forces)), 1) / (
            next(iter(scales(rates)), 1) if quantity.kind == "motion" else 1
        )

    def _exactly(
        self,
        surface: Surface,
        cell: Cell,
        shares: tuple[float, float],
        live: Sequence[Live],
        size: float,
        sign: int,
    ) -> tuple[sp.Expr, sp.Expr, sp.Expr]:
        """The value, the place and the train's head. On an edge of its cell the result is a
        polynomial in one variable, which real positions of the train fix."""
        field, track, (u, v) = self.field, self.tracks[0], shares
        if not field.exact or (abs(u) < 1 and abs(v) < 1):
            x, head = map(sp.Float, cell.place(u, v))
            return sp.Float(size / real(sp.S.One * self._scale, self.point)) * self._scale, x, head

        def place(across: Number, along: Number) -> tuple[Number, Number]:
            head = cell.heads[0] + (cell.heads[1] - cell.heads[0]) * along
            low, high = (
                side.fixed
                if side.axle < 0 or not surface.own
                else surface.own.local(head - cell.way * surface.distances[side.axle])
                for side in cell.sides
            )
            return low + (high - low) * across, head

        @cache
        def loaded(along: Number) -> Solved:
            standing = track.standing(
                Position(field.tidy(place(field.zero, along)[1]), cell.way), self.point
            )
            return under(self.solved, [*self.loads_with(live), *track.loads(standing)])

        def value(across: Number, along: Number) -> Number:
            query = Query("", ((sp.S.One, surface.quantity),), True)
            return work_out(*loaded(along), query, place(across, along)[0]).value

        # Points inside the cell are used, since on its edges the result may jump.
        count = 8 if surface.quantity.kind == "motion" else 5
        count = max(
            count,
            *(len(c.nonzero()[0]) and int(c.nonzero()[0].max()) + 1 for *_, c in surface.static),
        )
        inner = [field.one * (n + 1) / (count + 1) for n in range(count)]
        edge = field.one * int(u > 0 if abs(u) == 1 else v > 0)
        read: Callable[[Number, Number], Number] = (
            (lambda t, s: value(s, t)) if abs(u) == 1 else value
        )
        curve = _through(
            inner,
            [_through(inner, [read(t, s) for s in inner]).at(edge) + field.zero for t in inner],
        )
        _, (share, peak) = extremum(
            field, [Piece(sp.S.Zero, sp.S.One, curve.expression(field, X))], sign
        )
        ends = [place(*((edge, t) if abs(u) == 1 else (t, edge))) for t in (field.zero, field.one)]
        x, head = (field.tidy(a) + share * field.tidy(b - a) for a, b in zip(*ends, strict=True))
        if not math.isclose(
            real(peak, self.point), size, rel_tol=1e-7, abs_tol=1e-7 * max(map(abs, surface.forces))
        ):
            raise InputError(
                'the exact extreme and the search in floats disagree; set arithmetic = "float", or '
                "ask at a place"
            )
        return peak, x, head

    def more(self) -> dict[str, Any]:
        peak = self.peak
        trains = [
            {"head": source(c.position.head), "from": c.track.origin, "direction": c.position.way}
            if c.position
            else None
            for c in peak.crossings
        ]
        return {
            "member": peak.member,
            "position": peak.member and source(peak.position),
            "trains": trains,
            "live": [span.name for span in peak.live],
        }


def _through(xs: Sequence[Number], ys: Sequence[Number]) -> Polynomial:
    """The polynomial through these points, by Newton's divided differences."""
    differences, total, basis = list(ys), Polynomial(), Polynomial([xs[0] / xs[0]])
    for n, x in enumerate(xs):
        total = Polynomial(total + basis.times(differences[0]))
        basis = Polynomial(basis * Polynomial([-x, x / x]))
        differences = [
            (b - a) / (xs[m + n + 1] - xs[m]) for m, (a, b) in enumerate(pairwise(differences))
        ]
    return total
