"""Whether a displacement is kinematically admissible, or an internal force statically."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from functools import cached_property
from typing import Any, NamedTuple

import sympy as sp

from mohr.algebra.calculus.functions import Function, Piece, polynomial_in
from mohr.algebra.field import X
from mohr.algebra.linear.elimination import eliminate
from mohr.algebra.notation.printing import source, typed
from mohr.algebra.number import Number
from mohr.algebra.numeric.field import TOLERANCE
from mohr.analysis.components import MZ
from mohr.analysis.element import Element
from mohr.errors import InputError
from mohr.questions.asked.beam_line import BeamLine, cancelled
from mohr.questions.asked.composite import Composite
from mohr.questions.asked.restraints import free_motions, on_the_trial, without_strain
from mohr.questions.asked.smoothness import flaws
from mohr.questions.roots import Roots


class Condition(NamedTuple):
    what: str  # such as "w′", or "ΔV" for a jump
    place: str
    found: sp.Expr | str  # words where it has no value, such as "infinite"
    needed: sp.Expr | str
    holds: bool


class _Balance(NamedTuple):
    """Of a trial force at a node: its value at an end of the beam, and elsewhere its jump."""

    what: str
    found: Number
    needed: Number
    sign: int = 1  # with which it counts as a jump


def _condition(
    beam: BeamLine, what: str, place: str, found: Number, needed: Number, size: Number
) -> Condition:
    field = beam.field
    holds = beam.is_zero(found - needed, size)
    shown = (field.tidy(value + field.zero) for value in (needed if holds else found, needed))
    return Condition(what, place, next(shown), next(shown), holds)


def _sum_of(beam: BeamLine, shares: Mapping[str, Number]) -> str:
    terms = (
        typed(sp.nsimplify(round(share, 6), rational=True) * sp.Symbol(name))
        if isinstance(share, float)
        else typed(beam.field.tidy(share) * sp.Symbol(name))
        for name, share in shares.items()
    )
    return " + ".join(terms).replace("+ -", "- ")


def unsmooth(beam: BeamLine, function: sp.Expr) -> list[Condition]:
    return [Condition(*flaw, holds=False) for flaw in flaws(beam, function)]


def kinematic(beam: BeamLine, function: sp.Expr) -> Iterator[Condition]:
    """A smooth function is admissible if it keeps the rigid supports."""
    for tie in on_the_trial(beam):
        what, size = beam.letter + "′" * tie.lead.order, beam.size(function, tie.lead.order)
        if len(tie.shares) > 1:
            what = _sum_of(beam, {f"{what}({m.node})": c for m, c in tie.shares.items()})
        place = ", ".join(motion.node for motion in tie.shares)
        yield _condition(beam, what, place, tie.on(beam, function), tie.value, size)


def family(beam: BeamLine, count: int) -> list[sp.Expr]:
    """The lowest polynomials that keep the supports. A w needs no stretching to do so, unless a
    sloping roller lets it move only so."""
    field = beam.field
    has_roller = any(support.normal for support in beam.solved.structure.supports.values())
    ties = without_strain(beam) if beam.bends and not has_roller else on_the_trial(beam)
    held = [(tie.lead.node, tie.lead.order) for tie in ties]
    if all(len(tie.shares) == 1 for tie in ties) and all((node, 0) in held for node, _ in held):
        places = (beam.nodes[node] for node, _ in held)
        base = sp.Mul(*(field.tidy(place) - X if place else X for place in places))
        return [base * X**n for n in range(count)]
    powers = [X**n for n in range(count + len(ties))]
    columns = [
        {row: value for row, tie in enumerate(ties) if (value := tie.on(beam, power))}
        for power in powers
    ]
    size = 1 if field.exact else beam.length

    def scale(row: int, column: int) -> float:
        return float(size ** (ties[row].lead.order - column))

    mixes = eliminate(field, columns, len(ties), scale=scale).null_vectors()
    found = [sp.Add(*(field.tidy(c) * powers[n] for n, c in mix.items())) for mix in mixes]
    return [sp.factor(function) if field.exact else function for function in found[:count]]


class _Static:
    """Each load asks for a slope, a curvature or a jump, which only a support may answer for.

    The true force is in equilibrium, so the trial is if their difference balances itself.
    """

    def __init__(self, beam: BeamLine, function: sp.Expr) -> None:
        self.beam, self.function, self.field = beam, function, beam.field
        self.final = final = beam.solved.response.final
        self.names = ["M", "V"] if beam.bends else ["N"]  # of the function, and of its slope
        loads = final.loading.on_members.values()
        if beam.bends and any(spread.components[MZ] for on in loads for spread in on.spreads):
            self.names[1] = "M′"  # a distributed couple parts it from V
        self.size = 0
        if not self.field.exact:
            largest = max(map(abs, final.values.values()), default=0)
            self.size = beam.size(function) + largest * (beam.length if beam.bends else 1)
        self.last = next(reversed(beam.nodes))
        self._balances: list[dict[str, _Balance]] = [{} for _ in self.names]

    def conditions(self) -> Iterator[Condition]:
        """In order along the beam."""
        beam, found = self.beam, list[Condition]()
        before = [self.field.zero for _ in self.names]
        for element, start in beam.starts.items():
            diagram = self.final.diagram(element, beam.letter) or element.nothing
            for a, b, true in diagram:
                for order, function in enumerate((true, true.derivative())[: len(self.names)]):
                    node = None if a else element.member.nodes[0]
                    found += self._jump(order, node, start + a, function.at(a) - before[order])
                    before[order] = function.at(b)
                found.append(self._distributed(element, a, b, true))
            for end, _ in sorted(element.member.releases) if beam.bends else ():
                x = element.length * end
                own = beam.at(self.function, start + x)
                needed = diagram[-end].value.at(x)  # zero, unless a couple stands on the very end
                found.append(self._condition("M", element.member.nodes[end], own, needed, 0))
        for order, name in enumerate(self.names):
            own = beam.at(self.function, beam.length, order)
            found += self._at_a_node(order, self.last, _Balance(name, own, before[order], -1))
        yield from dict.fromkeys([*found, *self._of_several_nodes()])

    def _condition(
        self, what: str, place: str, found: Number, needed: Number, order: int
    ) -> Condition:
        size = self.size and self.size / self.beam.length**order
        return _condition(self.beam, what, place, found, needed, size)

    def _jump(self, order: int, node: str | None, x: Number, needed: Number) -> list[Condition]:
        name = self.names[order]
        balance = _Balance("Δ" + name, self.field.zero, needed)
        if not x:
            balance = _Balance(name, self.beam.at(self.function, x, order), needed)
        if node is not None:
            return self._at_a_node(order, node, balance)
        return self._listed(order, self.field.text(x), balance)

    def _listed(self, order: int, place: str, balance: _Balance) -> list[Condition]:
        """A jump that neither has is not worth a row."""
        condition = self._condition(balance.what, place, balance.found, balance.needed, order)
        return [] if condition.holds and balance.what.startswith("Δ") else [condition]

    def _at_a_node(self, order: int, node: str, balance: _Balance) -> list[Condition]:
        beam = self.beam
        self._balances[order][node] = balance
        if order < len(self.names) - 1:
            is_held = any(r.node == node and beam.is_couple(r) for r in beam.reactions)
        else:
            is_held = [node] not in map(list, self._motions)
        return [] if is_held else self._listed(order, node, balance)

    @cached_property
    def _motions(self) -> list[dict[str, Number]]:
        return list(free_motions(self.beam))

    def _of_several_nodes(self) -> Iterator[Condition]:
        """Sloping supports whose forces in the other direction have to balance one another."""
        order = len(self.names) - 1
        for motion in (motion for motion in self._motions if len(motion) > 1):
            balances = {node: self._balances[order][node] for node in motion}
            lead = next(iter(balances.values())).sign
            shares = {node: motion[node] * lead * b.sign for node, b in balances.items()}
            yield self._condition(
                _sum_of(
                    self.beam, {f"{b.what}({node})": shares[node] for node, b in balances.items()}
                ),
                ", ".join(motion),
                sum(shares[node] * b.found for node, b in balances.items()),
                sum(shares[node] * b.needed for node, b in balances.items()),
                order,
            )

    def _distributed(self, element: Element, a: Number, b: Number, true: Function) -> Condition:
        """M″ or N′ on one piece."""
        field, start, order = self.field, self.beam.starts[element], len(self.names)
        for _ in range(order):
            true = true.derivative()
        found = sp.diff(self.function, X, order)
        needed = true.expression(field, X - field.tidy(start))
        if field.exact and found.is_polynomial(X):
            own = polynomial_in(field, found, X)
            holds = all(map(self.beam.is_zero, own.on(start, field.one) - true))
            found = own.expression(field, X)
        else:
            piece = Piece(field.tidy(start + a), field.tidy(start + b), found - needed)
            heights = Roots(field, [piece], "the verdict").heights(piece)
            size = self.size and self.size / self.beam.length**order
            holds = all(abs(height) <= TOLERANCE * size for height in heights)
        return Condition(self.beam.letter + "′″"[order - 1], element.name, found, needed, holds)


class Admissible(Composite):
    def work(self) -> sp.Expr:
        (self.letter,), (self.function,) = self.special.names, self.special.values
        beam, function = BeamLine(self.solved, self.letter), cancelled(self.function)
        is_force = self.letter in ("M", "N")
        self.conditions = unsmooth(beam, function) or list(
            _Static(beam, function).conditions() if is_force else kinematic(beam, function)
        )
        failing = [condition for condition in self.conditions if not condition.holds]
        self._refuse_shear(beam, failing)
        has_family = not is_force and not any(tie.value for tie in on_the_trial(beam))
        self.family = family(beam, 3) if has_family else []
        return sp.false if failing else sp.true

    def _refuse_shear(self, beam: BeamLine, failing: list[Condition]) -> None:
        """A clamp holds the section, and shear lets the axis slope against it."""
        at_clamps = [c.place for c in failing if c.what == "w′" and c.place in beam.nodes]
        sheared = [p for p in at_clamps if all("V" in e.stiffness for e in beam.joined(p))]
        if failing and len(sheared) == len(failing):
            raise InputError(
                f"the slope at {sheared[0]} may be shear, since the beam has GAs, and w alone does "
                "not say how the section turns; remove GAs to judge w as bending"
            )

    def more(self) -> dict[str, Any]:
        def written(value: sp.Expr | str) -> str:
            return value if isinstance(value, str) else source(value)

        listed = [
            c._asdict() | {"found": written(c.found), "needed": written(c.needed)}
            for c in self.conditions
        ]
        return {"conditions": listed, "family": [source(function) for function in self.family]}
