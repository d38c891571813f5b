"""Whether a displacement is kinematically admissible, or an internal force statically."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from functools import cached_property
from typing import NamedTuple

import sympy as sp

from mohr.algebra.calculus.functions import Function, Piece, polynomial_in
from mohr.algebra.field import X
from mohr.algebra.linear.elimination import eliminate
from mohr.algebra.notation.printing import source, typed
from mohr.algebra.number import Number, as_float
from mohr.algebra.numeric.field import TOLERANCE
from mohr.analysis.components import MZ
from mohr.analysis.element import Element
from mohr.diagrams.diagram import Diagram
from mohr.errors import InputError
from mohr.questions.asked.beam_line import BeamLine, cancelled
from mohr.questions.asked.composite import Composite
from mohr.questions.asked.restraints import Tie, free_motions, on_the_trial, without_strain
from mohr.questions.asked.smoothness import flaws
from mohr.questions.roots import Roots

_OFFERED = 3  # how many admissible functions are shown beside a verdict


class Condition(NamedTuple):
    """One demand on a trial function, and whether it is met."""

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
    beam: BeamLine, what: str, place: str, found: Number, needed: Number, size: float
) -> Condition:
    """One that holds shows the needed value as found, so that no rounding noise is printed."""
    field = beam.field
    holds = beam.is_zero(found - needed, size)
    if holds:
        found = needed
    return Condition(
        what, place, field.tidy(found + field.zero), field.tidy(needed + field.zero), holds
    )


def _sum_of(beam: BeamLine, shares: Mapping[str, Number]) -> str:
    """The text of a sum of named values, each times its share. Floats are written as fractions."""
    terms = []
    for name, share in shares.items():
        if isinstance(share, float):
            factor = sp.nsimplify(round(share, 6), rational=True)
        else:
            factor = beam.field.tidy(share)
        terms.append(typed(factor * sp.Symbol(name)))
    return " + ".join(terms).replace("+ -", "- ")


def unsmooth(beam: BeamLine, function: sp.Expr) -> list[Condition]:
    """Its `flaws`, as conditions that fail."""
    return [Condition(*flaw, holds=False) for flaw in flaws(beam, function)]


def kinematic(beam: BeamLine, function: sp.Expr) -> Iterator[Condition]:
    """A smooth function is admissible if it keeps the rigid supports."""
    for tie in on_the_trial(beam):
        what = beam.letter + "′" * tie.lead.order
        size = beam.size(function, tie.lead.order)
        if len(tie.shares) > 1:
            what = _sum_of(beam, {f"{what}({m.node})": c for m, c in tie.shares.items()})
        place = ", ".join(motion.node for motion in tie.shares)
        yield _condition(beam, what, place, tie.on(beam, function), tie.value, size)


def family(beam: BeamLine, count: int) -> list[sp.Expr]:
    """The lowest polynomials that keep the supports. A w needs no stretching to do so, unless a
    sloping roller lets it move only so."""
    has_roller = any(support.normal for support in beam.solved.structure.supports.values())
    ties = without_strain(beam) if beam.bends and not has_roller else on_the_trial(beam)
    if not _are_plain_zeros(ties):
        return _mixes_of_powers(beam, ties, count)
    places = (beam.nodes[tie.lead.node] for tie in ties)
    base = sp.Mul(*(beam.field.tidy(place) - X if place else X for place in places))
    return [base * X**n for n in range(count)]


def _are_plain_zeros(ties: Sequence[Tie]) -> bool:
    """Whether each tie is a zero of the function, or a second one at the same node."""
    zero_at = {tie.lead.node for tie in ties if not tie.lead.order}
    return all(len(tie.shares) == 1 and tie.lead.node in zero_at for tie in ties)


def _mixes_of_powers(beam: BeamLine, ties: Sequence[Tie], count: int) -> list[sp.Expr]:
    """The lowest sums of powers of x that keep any ties."""
    field = beam.field
    powers = [X**n for n in range(count + len(ties))]
    columns = [
        {row: value for row, tie in enumerate(ties) if (value := tie.on(beam, power))}
        for power in powers
    ]
    size = 1.0 if field.exact else as_float(beam.length)

    def scale(row: int, column: int) -> float:
        return size ** (ties[row].lead.order - column)

    mixes = eliminate(field, columns, len(ties), scale=scale).null_vectors()
    found = [sp.Add(*(field.tidy(c) * powers[n] for n, c in mix.items())) for mix in mixes]
    return [sp.factor(function) if field.exact else function for function in found[:count]]


class _Static:
    """Each load asks for a slope, a curvature or a jump, which only a support may answer for.

    The true force is in equilibrium, so the trial is if their difference balances itself.
    """

    def __init__(self, beam: BeamLine, function: sp.Expr) -> None:
        self.beam = beam
        self.function = function
        self.field = beam.field
        self.final = beam.solved.response.final
        self.names = ["M", "V"] if beam.bends else ["N"]  # of the function, and of its slope
        loads = self.final.loading.on_members.values()
        if beam.bends and any(spread.components[MZ] for on in loads for spread in on.spreads):
            self.names[1] = "M′"  # a distributed couple parts it from V
        self._size = self._size_in_floats()
        self.last = next(reversed(beam.nodes))
        self._balances: list[dict[str, _Balance]] = [{} for _ in self.names]  # by order, node

    def _size_in_floats(self) -> float:
        """Of the trial force and the true one together."""
        if self.field.exact:
            return 0.0
        arm = as_float(self.beam.length) if self.beam.bends else 1.0
        largest = self.beam.solved.method.primary.largest_force(self.final)
        return self.beam.size(self.function) + largest * arm

    def _size_of(self, order: int) -> float:
        """In floats, the size beside which a derivative of the force counts as zero."""
        return self._size / as_float(self.beam.length) ** order if self._size else 0.0

    def conditions(self) -> Iterator[Condition]:
        """In order along the beam."""
        beam = self.beam
        found: list[Condition] = []
        before = [self.field.zero for _ in self.names]  # the true force and slope, so far
        for element, start in beam.starts.items():
            diagram = self.final.diagram(element, beam.letter) or element.nothing
            for a, b, true in diagram:
                node = None if a else element.member.nodes[0]
                for order, function in enumerate((true, true.derivative())[: len(self.names)]):
                    found += self._jump(order, node, start + a, function.at(a) - before[order])
                    before[order] = function.at(b)
                found.append(self._distributed(element, a, b, true))
            if beam.bends:
                found += self._at_hinges(element, diagram)
        for order, name in enumerate(self.names):
            own = beam.at(self.function, beam.length, order)
            found += self._at_a_node(order, self.last, _Balance(name, own, before[order], -1))
        yield from dict.fromkeys([*found, *self._of_several_nodes()])

    def _at_hinges(self, element: Element, diagram: Diagram) -> Iterator[Condition]:
        for end, _ in sorted(element.member.releases):
            x = element.length * end
            own = self.beam.at(self.function, self.beam.starts[element] + x)
            needed = diagram[-end].value.at(x)  # zero, unless a couple stands on the very end
            yield self._condition("M", element.member.nodes[end], own, needed, 0)

    def _condition(
        self, what: str, place: str, found: Number, needed: Number, order: int
    ) -> Condition:
        return _condition(self.beam, what, place, found, needed, self._size_of(order))

    def _jump(self, order: int, node: str | None, x: Number, needed: Number) -> list[Condition]:
        """Where the true force or its slope jumps by `needed`. At x = 0 it jumps from nothing."""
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
        """None where a support takes up the difference, alone or with others."""
        beam = self.beam
        self._balances[order][node] = balance
        if order < len(self.names) - 1:
            is_held = any(r.node == node and r.is_couple for r in beam.reactions)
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
            named = {f"{b.what}({node})": shares[node] for node, b in balances.items()}
            found = sum((shares[node] * b.found for node, b in balances.items()), self.field.zero)
            needed = sum((shares[node] * b.needed for node, b in balances.items()), self.field.zero)
            what = _sum_of(self.beam, named)
            yield self._condition(what, ", ".join(motion), found, needed, order)

    def _distributed(self, element: Element, a: Number, b: Number, true: Function) -> Condition:
        """M″ or N′ on one piece."""
        field = self.field
        start = self.beam.starts[element]
        order = len(self.names)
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
            holds = all(abs(height) <= TOLERANCE * self._size_of(order) for height in heights)
        return Condition(self.beam.letter + "′″"[order - 1], element.name, found, needed, holds)


class Admissible(Composite):
    """The verdict on a trial function: true if all its `conditions` hold."""

    letter: str  # what is tried: w, u, M or N
    function: sp.Expr
    conditions: list[Condition]
    family: list[sp.Expr]  # displacements that are admissible

    def work(self) -> sp.Expr:
        (self.letter,) = self.special.names
        (self.function,) = self.special.values
        beam = BeamLine(self.solved, self.letter)
        function = cancelled(self.function)
        is_force = self.letter in ("M", "N")
        if flawed := unsmooth(beam, function):
            self.conditions = flawed
        elif is_force:
            self.conditions = list(_Static(beam, function).conditions())
        else:
            self.conditions = list(kinematic(beam, function))
        failing = [condition for condition in self.conditions if not condition.holds]
        self._refuse_shear(beam, failing)
        has_family = not is_force and not any(tie.value for tie in on_the_trial(beam))
        self.family = family(beam, _OFFERED) if has_family else []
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

    def more(self) -> dict[str, object]:
        def written(value: sp.Expr | str) -> str:
            return value if isinstance(value, str) else source(value)

        listed = [
            c._asdict() | {"found": written(c.found), "needed": written(c.needed)}
            for c in self.conditions
        ]
        return {"conditions": listed, "family": [source(function) for function in self.family]}
