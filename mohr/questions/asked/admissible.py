"""Whether a displacement is kinematically admissible, or a moment statically."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any, NamedTuple

import sympy as sp

from mohr.algebra.field import Number, X
from mohr.algebra.notation.printing import source
from mohr.errors import InputError
from mohr.questions.asked.beam_line import BeamLine
from mohr.questions.asked.composite import Composite


class Condition(NamedTuple):
    what: str  # such as "w′", or "ΔV" for a jump
    place: str
    found: sp.Expr
    needed: sp.Expr
    holds: bool


def kinematic(beam: BeamLine, letter: str, function: sp.Expr) -> Iterator[Condition]:
    """A smooth function is admissible if it keeps the rigid supports."""
    field, moved = beam.field, beam.solved.response.final.loading.settlements
    for reaction, order, share in beam.restraints():
        if reaction.spring is None:
            found, needed = (
                beam.at(function, beam.nodes[reaction.node], order),
                moved.get(reaction.number, field.zero) / share,
            )
            holds = field.is_zero(found - needed, beam.size(function, order))
            yield Condition(
                letter + "′" * order,
                reaction.node,
                field.tidy(needed if holds else found),
                field.tidy(needed),
                holds,
            )


def family(beam: BeamLine, count: int) -> list[sp.Expr]:
    """The lowest polynomials that vanish where the supports demand it."""
    held = {(r.node, order) for r, order, _ in beam.restraints() if r.spring is None}
    if any((node, 0) not in held for node, _ in held):
        powers = [X**n for n in range(count + len(held))]
        rows = [
            [sp.diff(p, X, order).xreplace({X: beam.field.tidy(beam.nodes[node])}) for p in powers]
            for node, order in sorted(held)
        ]
        return [sp.factor(weights.dot(powers)) for weights in sp.Matrix(rows).nullspace()][:count]
    base = sp.Mul(
        *(beam.field.tidy(beam.nodes[node]) - X if beam.nodes[node] else X for node, _ in held)
    )
    return [base * X**n for n in range(count)]


def static(beam: BeamLine, moment: sp.Expr) -> Iterator[Condition]:
    """Each load asks for a curvature or a jump, which only a support may answer for."""
    field, final = beam.field, beam.solved.response.final
    free = {(r.node, 1 - order) for r, order, _ in beam.restraints()}
    size = (
        0
        if field.exact
        else beam.size(moment) + max(map(abs, final.values.values()), default=0) * beam.length
    )

    def condition(what: str, place: str, found: Number, needed: Number, order: int) -> Condition:
        holds = field.is_zero(found - needed, size / beam.length**order)
        return Condition(
            what,
            place,
            field.tidy((needed if holds else found) + field.zero),
            field.tidy(needed + field.zero),
            holds,
        )

    before = [field.zero, field.zero]
    for element, start in beam.starts.items():
        (own,) = beam.on(element, [moment])
        for a, b, true in final.diagram(element, "M") or element.nothing:
            node = element.member.nodes[0] if not a else ""
            for order, function in enumerate((true, true.derivative())):
                first = not (start or a)
                found, needed = (
                    beam.at(moment, field.zero, order) if first else 0,
                    function.at(a) - before[order],
                )
                if (node, order) not in free and (first or not field.is_zero(needed, size)):
                    yield condition(
                        "Δ" * (not first) + "MV"[order],
                        node or field.text(start + a),
                        found,
                        needed,
                        order,
                    )
                before[order] = function.at(b)
            curvatures = [function.derivative().derivative() for function in (own, true)]
            gaps = ((curvatures[0] - curvatures[1]).at(a + (b - a) * n / 7) for n in range(7))
            exact = field.exact and all(map(field.is_zero, curvatures[0] - curvatures[1]))
            holds = exact or (
                not field.exact and all(field.is_zero(gap, size / beam.length**2) for gap in gaps)
            )
            shown = (f.expression(field, X - field.tidy(start)) for f in curvatures)
            yield Condition("M″", element.name, next(shown), next(shown), holds)
        for end, _ in element.member.releases:
            yield condition(
                "M", element.member.nodes[end], own.at(element.length * end), field.zero, 0
            )
    last = next(reversed(beam.nodes))
    for order in (order for order in (0, 1) if (last, order) not in free):
        yield condition(
            "MV"[order], last, beam.at(moment, beam.length, order), before[order], order
        )


class Admissible(Composite):
    def work(self) -> sp.Expr:
        (letter,), (function,) = self.special.names, self.special.values
        beam = BeamLine(self.solved, letter)
        if function.has(sp.Abs, sp.Piecewise, sp.Max, sp.Min):
            raise InputError(
                "a trial function is one smooth formula in x; give one without abs, min or max"
            )
        self.conditions = list(
            static(beam, function) if letter == "M" else kinematic(beam, letter, function)
        )
        self.family = (
            []
            if letter == "M" or self.solved.response.final.loading.settlements
            else family(beam, 3)
        )
        return sp.true if all(condition.holds for condition in self.conditions) else sp.false

    def more(self) -> dict[str, Any]:
        listed = [
            {
                "what": c.what,
                "place": c.place,
                "found": source(c.found),
                "needed": source(c.needed),
                "holds": c.holds,
            }
            for c in self.conditions
        ]
        return {"conditions": listed, "family": [source(function) for function in self.family]}
