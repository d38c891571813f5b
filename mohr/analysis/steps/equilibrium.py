"""The statics of one state, by the equations that a person would pick.

Each equation is solved for its one unknown where that can be done: moments about the point where
the other unknowns meet, a part beyond a hinge, a joint. Otherwise a few are solved together. Every
value found is held against the solver's.
"""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property
from itertools import combinations
from typing import Any, NamedTuple
from weakref import WeakKeyDictionary

from mohr.algebra.field import Number, plus
from mohr.algebra.linear.elimination import Elimination
from mohr.algebra.linear.square import SquareSystem
from mohr.analysis.axes.axis import Point, cross
from mohr.analysis.element import Element
from mohr.analysis.primary import Primary
from mohr.analysis.state import State, position_of
from mohr.analysis.steps.agreement import held_against
from mohr.analysis.steps.bodies import (
    Body,
    Cut,
    Dissection,
    Force,
    Part,
    Resultant,
    along_axis,
    cut_at,
)
from mohr.analysis.steps.ordinates import Ordinate, ordinate_of
from mohr.errors import OrderError

_ALL_UNIONS_UP_TO = 7  # pieces


class Balance(NamedTuple):
    """Of forces along a direction, or of moments about it through a point."""

    direction: Point
    point: Point | None = None
    axis: str = ""  # "x", "y" or "z"; empty for any other direction
    about: str | Cut | None = None  # the node or cut at the point, if there is one
    across: Force | None = None  # the force to which another direction is normal


Option = tuple[frozenset[Part], Balance, dict[Force, Number]]  # a body's equation, and its arms
_PLANS: WeakKeyDictionary[Primary, dict[object, list[list[Any]]]] = WeakKeyDictionary()


class Summand(NamedTuple):
    factors: tuple[Number, ...]
    unknown: Force | None = None
    known: Force | None = None  # the earlier result that is the first factor


class Equation(NamedTuple):
    """Its summands add up to zero."""

    body: Body
    balance: Balance
    summands: list[Summand]


class Step(NamedTuple):
    equations: list[Equation]  # none where the order of two places leaves the cut's loads open
    found: dict[Force, Number]


class HandStatics:
    """`steps` give the reactions, the bar forces and the `ordinates` of a state, in order."""

    def __init__(self, primary: Primary, state: State, ordinates: Iterable[Ordinate]) -> None:
        self.primary, self.state, self.statics = primary, state, state.statics
        self.field = field = primary.field
        self.known: dict[Force, Number] = {}
        self.given: dict[Force, Number] = {}  # the released forces that are not zero
        self.steps: list[Step] = []
        self._reactions = {
            Force(
                r.name,
                self.statics.points[r.node],
                [r.direction.get(n + 3 * (min(r.direction) >= 3), field.zero) for n in range(3)],
                min(r.direction) >= 3,
                r.node,
            ): r
            for r in self.statics.reactions
            if r.name
        }
        self._bars: dict[str, Cut] = {}
        self._boundaries: dict[frozenset[Part], list[tuple[Force, int]]] = {}
        self._equations: dict[object, list[Option]] = {}
        self._arms: dict[object, Number] = {}
        self._cuts = [
            cut for element in self.statics.elements.values() for cut in self._releases(element)
        ]
        self._release_redundants()
        self._opened = Dissection(state, [*self._reactions], self._cuts)
        wanted = [*self._reactions, *(cut.forces["N"] for cut in self._bars.values())]
        self._solve_all()
        wanted += [force for place in ordinates if (force := self._ordinate(place))]
        self._keep_only(wanted)
        self._hold_against_solver()

    def _releases(self, element: Element) -> Iterator[Cut]:
        state, member, zero = self.state, element.member, self.field.zero
        releases = set(member.releases)
        if member.kind != "beam" and element.name not in state.loading.on_members:
            self._bars[element.name] = cut = cut_at(state, element, element.length / 2, 1)
            self.known |= {
                force: zero for name, force in cut.forces.items() if name != "N" or releases
            }
            yield cut
        elif member.kind != "beam":
            releases = {
                (end, a)
                for a in element.space.actions
                for end in (0, 1)
                if a[0] == "M" or (a, end) == ("T", 1)
            }
        for end in (0, 1):
            if actions := [action for n, action in releases if n == end]:
                cut = cut_at(state, element, element.length * end, 2 * end - 1)
                self.known |= {cut.forces[action]: zero for action in actions}
                # Of the members pinned at a hinge, the first keeps the pin.
                keeps = (
                    self.statics.structure.plane
                    and actions == ["M"]
                    and self._pin_keeper(member.nodes[end]) is element
                )
                yield from [cut] * (not keeps)

    def _pin_keeper(self, node: str) -> Element | None:
        if not any(r.node == node and not r.name for r in self.statics.reactions):
            return None
        return next((e for e, _ in self.statics.ends_at[node] if e.member.kind == "beam"), None)

    def _cut(self, element: Element, x: Number, side: int) -> tuple[Cut, bool]:
        """The cut there, and whether it is a new one."""
        if element.name in self._bars:
            return self._bars[element.name], False
        loads = self.state.loading.on_members.get(element.name)
        loaded = loads is not None and any(self.field.same(at, x) for at, _ in loads.points)
        for cut in self._cuts:
            if (
                cut.element is element
                and self.field.same(cut.x, x)
                and (cut.side == side or not loaded)
            ):
                return cut, False
        return cut_at(self.state, element, x, side), True

    def _release_redundants(self) -> None:
        for _, quantity in (
            p for n in range(self.primary.degree) for p in self.primary.query(n).parts
        ):
            if quantity.node is not None:
                held = [
                    (f, r)
                    for f, r in self._reactions.items()
                    if f.node == quantity.node and quantity.component in r.direction
                ]
                for force, reaction in sorted(held, key=lambda pair: pair[0].name != quantity.name)[
                    :1
                ]:
                    self.known[force] = self.given[force] = self.state.values.get(
                        reaction.number, self.field.zero
                    )
                continue
            element = self.statics.elements[quantity.member or ""]
            x = position_of(element, quantity)
            cut, new = self._cut(element, x, -1 if self.field.same(x, element.length) else 1)
            self._cuts += [cut] * new
            force = cut.forces[quantity.name]
            self.known[force] = self.given[force] = ordinate_of(
                self.state, Ordinate(element, force.name, cut.x, cut.side)
            )
        self.given = {force: value for force, value in self.given.items() if value}

    @cached_property
    def _candidates(self) -> list[frozenset[Part]]:
        """The bodies to try, the whole first."""
        pieces = self._opened.pieces()
        whole = frozenset[Part]().union(*pieces)
        sizes = (
            range(2, len(pieces))
            if len(pieces) <= _ALL_UNIONS_UP_TO and not self.statics.structure.truss
            else ()
        )
        unions = (
            frozenset[Part]().union(*some) for size in sizes for some in combinations(pieces, size)
        )
        sides = (
            self._opened.reach(side, cut)
            for cut in self._cuts
            if not self.statics.structure.truss
            for side in self._opened.sides(cut)
        )
        return list(dict.fromkeys([whole, *pieces, *sides, *unions]))

    def _arm(self, balance: Balance, acting: Force | Resultant) -> Number:
        """What a unit of it adds to the balance."""
        vector = acting.direction
        if balance.point is None and acting.couple:
            return self.field.zero
        if balance.point is not None and not acting.couple:
            vector = cross(
                [plus(a, -b) for a, b in zip(acting.point, balance.point, strict=True)], vector
            )
        arm = sum(
            (a * b for a, b in zip(vector, balance.direction, strict=True) if a and b),
            self.field.zero,
        )
        return (
            self.field.zero
            if self.field.is_zero(arm, 1 if balance.point is None else self.primary.arm)
            else arm
        )

    def _balances(self, parts: frozenset[Part], unknowns: Sequence[Force]) -> Iterator[Balance]:
        field, plane = self.field, self.statics.structure.plane
        for n in range(2 if plane else 3):
            yield Balance(along_axis(field, n), None, "xyz"[n])
        lines = [force for force in unknowns if not force.couple]
        places: dict[str | Cut, Point] = {
            (f.node or f.cut or ""): f.point
            for f in unknowns
            if not (f.cut and f.cut.element.name in self._bars)
        }
        nodes = (node for f in unknowns if f.cut for node in f.cut.element.member.nodes)
        places |= {
            node: self.statics.points[node]
            for node in (*(n for n in self.statics.points if n in parts), *nodes)
        }
        for force in lines if plane else ():
            a, b, _ = force.direction
            if a and b and force.cut:
                yield Balance([-b, a, field.zero], across=force)
        for about, point in places.items():
            for n in (2,) if plane else range(3):
                yield Balance(along_axis(field, n), point, "xyz"[n], about)
        for first, second in combinations(lines, 2) if plane and len(lines) == 3 else ():
            turn = cross(first.direction, second.direction)[2]
            if not field.is_zero(turn, 1) and field.usable(turn):  # where their lines meet
                gap = [b - a for a, b in zip(first.point, second.point, strict=True)]
                share = cross(gap, second.direction)[2] / turn
                yield Balance(
                    along_axis(field, 2),
                    [p + share * d for p, d in zip(first.point, first.direction, strict=True)],
                    "z",
                )

    def _options(self) -> Iterator[Option]:
        """Each equation that still holds an unknown, with its coefficients."""
        for parts in self._candidates:
            if parts not in self._boundaries:
                self._boundaries[parts] = self._opened.boundary(parts)
            acting = tuple(pair for pair in self._boundaries[parts] if pair[0] not in self.known)
            if acting and (parts, acting) not in self._equations:
                found = self._equations[parts, acting] = []
                for balance in self._balances(parts, [f for f, _ in acting]):
                    if arms := {
                        f: arm if sign > 0 else -arm
                        for f, sign in acting
                        if (arm := self._known_arm(balance, f))
                    }:
                        found.append((parts, balance, arms))
            yield from self._equations.get((parts, acting), ())

    def _known_arm(self, balance: Balance, force: Force) -> Number:
        """Many bodies share a force and a point of moments."""
        if balance.point is not None and balance.about is None:
            return self._arm(balance, force)
        if (key := (balance.axis, balance.about, balance.across, force)) not in self._arms:
            self._arms[key] = self._arm(balance, force)
        return self._arms[key]

    def _next(self) -> list[Option]:
        """One equation in one unknown, a reaction if there is such; else a small system."""
        options, single = [], None
        for option in self._options():
            options.append(option)
            if len(option[2]) == 1 and all(map(self.field.usable, option[2].values())):
                is_reaction = next(iter(option[2])).node is not None
                single = option if single is None or is_reaction else single
                if is_reaction or all(f in self.known for f in self._reactions):
                    break
        return [single] if single else self._smallest_system(options) if options else []

    def _solve_all(self) -> None:
        """States with the same cuts need the same equations, so these are chosen once."""
        forces = [*self._reactions, *(f for cut in self._cuts for f in cut.forces.values())]
        places: list[Cut | Force] = [*self._cuts, *forces]
        key = (
            tuple((cut.element.name, repr(cut.x), cut.side) for cut in self._cuts),
            tuple(f in self.known for f in forces),
        )
        plans = _PLANS.setdefault(self.primary, {})
        if key not in plans:
            plan = []
            while chosen := self._next():
                plan.append([(parts, balance) for parts, balance, _ in chosen])
                self._take(
                    [
                        self._equation(self._opened.body(parts), balance)
                        for parts, balance in plan[-1]
                    ]
                )
            # Cuts belong to their state, so the plan names them by number.
            numbers: dict[Any, int] = {place: n for n, place in enumerate(places)}
            plans[key] = [
                [
                    (
                        parts,
                        b._replace(
                            about=b.about if isinstance(b.about, str) else None, across=None
                        ),
                        numbers.get(b.about),
                        numbers.get(b.across),
                    )
                    for parts, b in step
                ]
                for step in plan
            ]
            return
        own: dict[int | None, Any] = dict(enumerate(places))
        for step in plans[key]:
            self._take(
                [
                    self._equation(
                        self._opened.body(parts),
                        b._replace(about=own.get(about, b.about), across=own.get(across)),
                    )
                    for parts, b, about, across in step
                ]
            )

    def _smallest_system(self, options: list[Option]) -> list[Option]:
        options.sort(key=lambda option: (len(option[2]), any(f.cut for f in option[2])))
        everything = frozenset(force for *_, arms in options for force in arms)
        for unknowns in dict.fromkeys(
            [*(frozenset(arms) for *_, arms in options if len(arms) <= 3), everything]
        ):
            within, numbers = (
                [o for o in options if o[2].keys() <= unknowns],
                {f: n for n, f in enumerate(unknowns)},
            )
            columns = [{numbers[f]: arm for f, arm in arms.items()} for *_, arms in within]
            if not self.field.exact:
                columns = [
                    {n: v / max(map(abs, c.values())) for n, v in c.items()} for c in columns
                ]
            basis = Elimination(self.field, columns, len(numbers), may_wait=range(len(columns)))
            if not basis.idle:
                return [within[n] for n in sorted(column for _, column in basis.pivots)]
        raise AssertionError("the primary system is determinate, so its equations have a basis")

    def _equation(self, body: Body, balance: Balance) -> Equation:
        summands = []
        for force, sign in body.forces:
            if (force not in self.known or self.known[force]) and (
                arm := self._arm(balance, force) * sign
            ):
                known = force in self.known
                summands.append(
                    Summand((self.known[force], arm), known=force)
                    if known
                    else Summand((arm,), force)
                )
        for load in body.loads:
            if all(load.factors) and (arm := self._arm(balance, load)):
                summands.append(Summand((*load.factors, arm)))
        return Equation(body, balance, summands)

    def _take(self, equations: list[Equation]) -> None:
        """Solves the equations as they will be printed."""
        columns: dict[Force, dict[int, Number]] = {}
        right = dict.fromkeys(range(len(equations)), self.field.zero)
        for row, equation in enumerate(equations):
            for factors, unknown, _ in equation.summands:
                if unknown:
                    columns.setdefault(unknown, {})[row] = factors[0]
                else:
                    right[row] = plus(right[row], -math.prod(factors))
        values = SquareSystem(self.field, [*columns.values()]).solve(right)
        found = {force: values.get(n, self.field.zero) for n, force in enumerate(columns)}
        self.known |= found
        self.steps.append(Step(equations, found))

    def _ordinate(self, place: Ordinate) -> Force | None:
        """By a cut, looking to the side that has fewer forces."""
        cut, new = self._cut(place.element, place.x, place.side)
        force = cut.forces[place.action]
        if not new:
            return force
        try:
            cutting = Dissection(self.state, [*self._reactions], [*self._cuts, cut])
            balance = Balance(force.direction, force.point if force.couple else None, about=cut)
            bodies = [
                cutting.reach(side, only) for only in (cut, None) for side in cutting.sides(cut)
            ]
            apart = (
                parts for parts in dict.fromkeys(bodies) if len(parts & {*cutting.sides(cut)}) == 1
            )
            equations = [self._equation(cutting.body(parts), balance) for parts in apart]
        except OrderError:
            self.steps.append(Step([], {force: ordinate_of(self.state, place)}))
            return force

        def effort(equation: Equation) -> int:
            inner = (s.known for s in equation.summands if s.known and s.known.cut)
            return len(equation.summands) + 2 * sum(
                f not in self.given and f.cut is not None and f.cut.element.name not in self._bars
                for f in inner
            )

        self._take([min(equations, key=effort)])
        return force

    def _keep_only(self, wanted: Iterable[Force]) -> None:
        """Drops the forces in hinges and cuts that nothing later uses."""
        needed, kept = set(wanted), []
        for step in reversed(self.steps):
            if not needed.isdisjoint(step.found):
                needed |= {s.known for e in step.equations for s in e.summands if s.known}
                kept.append(step)
        self.steps = kept[::-1]

    def _hold_against_solver(self) -> None:
        field, sizes = self.field, self.primary.sizes
        forces = (
            0
            if field.exact
            else max((abs(v) / sizes[n] for n, v in self.state.values.items()), default=0)
        )
        for step in self.steps:
            for force, value in step.found.items():
                if (cut := force.cut) is None:
                    true = self.state.values.get(self._reactions[force].number, field.zero)
                elif cut.side == (
                    1 if field.same(cut.x, cut.element.length) else -1 if not cut.x else 0
                ):
                    continue  # outside the member's loads, where it has no diagram
                else:
                    true = ordinate_of(
                        self.state, Ordinate(cut.element, force.name, cut.x, cut.side)
                    )
                summed = (
                    0
                    if field.exact
                    else sum(
                        abs(math.prod(s.factors))
                        for e in step.equations
                        for s in e.summands
                        if not s.unknown
                    )
                )
                held_against(
                    field,
                    value,
                    true,
                    summed + forces * (self.primary.arm if force.couple else 1),
                    force.name,
                )
                if not true:
                    step.found[force] = field.zero
