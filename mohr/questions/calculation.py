"""The whole chain of a hand calculation, for documents to print and the marker to follow.

degree → reactions → ordinates → products → equations → superposition → answer
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

from mohr.algebra.calculus.functions import Function
from mohr.algebra.facts import Fact
from mohr.algebra.field import Number
from mohr.analysis.loading import loading_of
from mohr.analysis.solving import Solved
from mohr.analysis.state import State, position_of
from mohr.analysis.steps.beam_equation import BeamEquation
from mohr.analysis.steps.equilibrium import HandStatics
from mohr.analysis.steps.ordinates import Ordinate, ordinate_of
from mohr.analysis.steps.products import (
    Product,
    Rise,
    hand_products,
    ordinates_used,
    rises_used,
    runs_backward,
)
from mohr.analysis.steps.segments import Span
from mohr.analysis.symmetry import classes, part_of_loads
from mohr.analysis.work import with_idle_bars
from mohr.diagrams.diagram import clipped, in_order
from mohr.diagrams.products import Row, total
from mohr.errors import MohrError
from mohr.questions.answers import Answer
from mohr.questions.working import Working


class Derived(NamedTuple):
    """One state, with all that the rows take from it."""

    state: State
    statics: HandStatics
    ordinates: list[Ordinate]
    rises: list[Rise]


class Superposed(NamedTuple):
    place: Ordinate
    shares: list[Number]  # in the load state and in each unit state
    value: Number


class Calculation:
    def __init__(self, solved: Solved, answers: Sequence[Answer], method: str = "table") -> None:
        self.solved, self.field, self.answers, self.method = solved, solved.field, answers, method
        self.primary, self.final = solved.method.primary, solved.response.final
        self._products: dict[tuple[State, State], list[Product]] = {}

    @cached_property
    def facts(self) -> list[Fact]:
        return [fact for answer in self.answers for fact in answer.facts]

    @cached_property
    def beam(self) -> BeamEquation:
        with self.field.scope():
            return BeamEquation(self.solved)

    @cached_property
    def vanishing(self) -> list[int]:
        """The redundants, counted from 1, whose class of symmetry the loads have no part of."""
        method, kinds = self.solved.method, self.primary.parities
        terms = method.load_terms(self.solved.response.released) if kinds else []
        size = 0 if self.field.exact else 1e3 * max(map(abs, terms), default=0)
        loaded = {
            kind
            for kind, term in zip(kinds, terms, strict=True)
            if not self.field.is_zero(term, size)
        }
        return [
            n
            for n, kind in enumerate(kinds, 1)
            if kind not in loaded and not self.solved.response.redundants[n - 1]
        ]

    @cached_property
    def numbers(self) -> list[int]:
        """The redundants that have to be worked out."""
        return [n for n in range(1, self.primary.degree + 1) if n not in self.vanishing]

    def load_parts(self) -> Iterator[tuple[tuple[int, ...], State]]:
        """With symmetry: the primary system under each part of the loads that works on a
        redundant."""
        statics, mirrors = self.solved.statics, self.primary.mirrors
        kinds = (
            {self.primary.parities[n - 1] for n in self.numbers} if self.primary.parities else set()
        )
        for kind in (kind for kind in classes(mirrors) if kind in kinds and len(kinds) > 1):
            with suppress(MohrError):  # a load's image may find no support that holds it
                yield (
                    kind,
                    self.primary.state(loading_of(statics, part_of_loads(statics, mirrors, kind))),
                )

    def products(self, real: State, virtual: State, facts: Iterable[Fact] = ()) -> list[Product]:
        if (real, virtual) not in self._products:
            with self.field.scope(facts):
                found = hand_products(
                    real, virtual, "integral" if self.method == "beam-equation" else self.method
                )
                if self.solved.structure.truss:
                    rows = with_idle_bars([product.row for product in found], real, virtual)
                    own = {id(product.row): product for product in found}
                    found = [own.get(id(row), Product(row, members=(row.member,))) for row in rows]
            self._products[real, virtual] = found
        return self._products[real, virtual]

    @cached_property
    def deltas(self) -> dict[tuple[int, int], list[Product]]:
        """δik for i ≤ k, then δi0. Those between classes of symmetry are zero, and left out."""
        kinds = self.primary.parities
        pairs = [
            (i, k)
            for i in self.numbers
            for k in self.numbers
            if i <= k and (not kinds or kinds[i - 1] == kinds[k - 1])
        ]
        return {
            pair: self.products(*self.solved.states_of(*pair))
            for pair in [*pairs, *((i, 0) for i in self.numbers)]
        }

    def of_result(self, working: Working) -> list[Product]:
        if working.virtual is None or working.query.of_kind("energy"):
            return [Product(row, members=(row.member,)) for row in working.rows]
        return self.products(self.final, working.virtual, working.facts)

    def sum_of(self, products: Iterable[Product]) -> Number:
        return total(
            self.field, (each.row for product in products for each in (product, *product.twins))
        )

    @cached_property
    def _places(self) -> list[Working]:
        return [answer.workings[0] for answer in self.answers if not answer.query.runs]

    @cached_property
    def _of_final(self) -> tuple[list[Ordinate], list[Rise]]:
        """What the results take from the final state; with none asked for, its main diagram."""
        used = [
            p
            for working in self._places
            if working.virtual and self.method != "beam-equation"
            for p in self.of_result(working)
        ]
        ordinates = list(ordinates_used(used, False))
        for working in self._places:
            for _, quantity in working.query.of_kind("action"):
                element = self.solved.statics.elements[quantity.member or ""]
                with self.field.scope(working.facts):
                    x = position_of(element, quantity)
                ordinates.append(
                    Ordinate(
                        element, quantity.name, x, -1 if self.field.same(x, element.length) else 1
                    )
                )
        if self.primary.degree or not ordinates:
            ordinates += self._corners(self.final)
        return self._distinct(self.final, ordinates), list(rises_used(used, False))

    def _corners(self, state: State) -> Iterator[Ordinate]:
        """The ends of each piece of the moment diagrams."""
        for element in state.elements():
            for action in (
                a for a in element.space.actions if a[0] in "MT" and element.member.kind == "beam"
            ):
                for piece in state.diagram(element, action):
                    yield from (
                        Ordinate(element, action, *at) for at in ((piece.start, 1), (piece.end, -1))
                    )

    def _distinct(self, state: State, ordinates: Iterable[Ordinate]) -> list[Ordinate]:
        """Once for each place, and once for a diagram that is constant along its member."""
        field, kept = self.field, list[tuple[object, Ordinate]]()
        for place in ordinates:
            element, action, x, _ = place
            diagram, end = (
                state.diagram(element, action),
                0 if not x else 1 if field.same(x, element.length) else None,
            )
            node = None if end is None else element.member.nodes[end]
            level = len(diagram) <= 1 and not any(p.value.derivative() for p in diagram)
            passes = (
                node is not None
                and action == "M"
                and len(
                    [e for e, _ in self.solved.statics.ends_at[node] if e.member.kind == "beam"]
                )
                == 2
            )
            key = (action, node) if passes else (action, element.name, level)
            value = ordinate_of(state, place)
            if not any(
                key == other_key
                and (passes or level or field.same(other.x, x))
                and field.same(ordinate_of(state, other), value)
                for other_key, other in kept
            ):
                kept.append((key, place))
        return [place for _, place in kept]

    def _derived(
        self,
        state: State,
        ordinates: Iterable[Ordinate],
        rises: Iterable[Rise],
        facts: Iterable[Fact],
    ) -> Derived:
        with self.field.scope(facts):
            places = [p for p in self._distinct(state, ordinates) if ordinate_of(state, p)]
            own: list[Rise] = []
            for rise in rises:
                if not any(self._same_rise(rise, other) for other in own):
                    own.append(rise)
            return Derived(state, HandStatics(self.primary, state, places), places, own)

    def _same_rise(self, a: Rise, b: Rise) -> bool:
        def marks(rise: Rise) -> list[Number]:
            return [
                rise.segment.start,
                rise.segment.end,
                rise.part.ordinates[0],
                rise.part.apex or self.field.zero,
            ]

        return (a.segment.span, a.part.kind) == (b.segment.span, b.part.kind) and all(
            map(self.field.same, marks(a), marks(b))
        )

    def state(self, number: int) -> Derived:
        """The load state (0), or that of a redundant."""
        state = self.primary.units[number - 1] if number else self.solved.response.released
        with self.field.scope(self.facts):
            ordinates, rises = (
                list(self._of_final[0]),
                [] if number or self.primary.degree else list(self._of_final[1]),
            )
            if self.method == "beam-equation":
                ordinates += self._corners(state)
            for pair, products in self.deltas.items() if self.method != "beam-equation" else ():
                for unit, used in enumerate(self.solved.states_of(*pair)):
                    if used is state:
                        ordinates += ordinates_used(products, bool(unit))
                        rises += rises_used(products, bool(unit))
        return self._derived(state, ordinates, rises, self.facts)

    def unit_state(self, working: Working) -> Derived:
        assert working.virtual is not None
        products = self.of_result(working)
        with self.field.scope(working.facts):
            ordinates, rises = (
                list(ordinates_used(products, True)),
                list(rises_used(products, True)),
            )
            for product in products:  # an imposed strain takes the unit diagram's mean
                element = self.solved.statics.elements.get(product.row.member)
                if product.row.source == "strain" and element is not None:
                    ordinates += [
                        Ordinate(element, product.row.action, *at)
                        for at in ((product.row.start, 1), (product.row.end, -1))
                    ]
        return self._derived(working.virtual, ordinates, rises, working.facts)

    def taken_from_final(self, working: Working) -> tuple[list[Ordinate], list[Rise]]:
        products = self.of_result(working)
        with self.field.scope(working.facts):
            return list(ordinates_used(products, False)), list(rises_used(products, False))

    def in_redundants(self) -> Iterator[tuple[str, Row, list[Function]]]:
        """Each stretch that a redundant strains: its origin, its limits, and each state's force."""
        field, states = (
            self.field,
            [self.solved.response.released, *(self.primary.units[n - 1] for n in self.numbers)],
        )
        for element in self.solved.statics.elements.values():
            for action, stiffness in element.stiffness.items():
                diagrams = [state.diagram(element, action) for state in states]
                cuts = (
                    in_order(field, [field.zero, *(p.end for d in diagrams for p in d)])
                    if any(diagrams[1:])
                    else []
                )
                for start, end in pairwise(cuts):
                    functions = [
                        (clipped(field, d, start, end) or element.nothing)[0].value
                        for d in diagrams
                    ]
                    back = runs_backward(Span((element,), (field.zero,), action), start, end)
                    if back:
                        functions = [function.mirrored(element.length) for function in functions]
                    ends = (element.length - end, element.length - start) if back else (start, end)
                    yield (
                        element.member.nodes[back],
                        Row(element.name, action, *ends, "integral", field.zero, stiffness),
                        functions,
                    )

    def superposed(self) -> list[Superposed]:
        """M = M0 + Σ Xk M̄k at each place that is used."""
        states = [self.solved.response.released, *(self.primary.units[n - 1] for n in self.numbers)]
        with self.field.scope(self.facts):
            found = [
                Superposed(p, [ordinate_of(s, p) for s in states], ordinate_of(self.final, p))
                for p in self._of_final[0]
            ]
        return [row for row in found if any(row.shares)]
