"""The steps that prove which cables and gaps act."""

from __future__ import annotations

from typing import NamedTuple

import sympy as sp

from mohr.analysis.one_sided import Proof, drawn_apart, proofs
from mohr.common.sentences import say
from mohr.model.units import LENGTH
from mohr.steps.asked.context import Context
from mohr.steps.formulas.tree import given, integral, total
from mohr.steps.given.loads import Loads, PointForce
from mohr.steps.given.members import RUN, START, Line
from mohr.steps.results import Worked
from mohr.steps.step import Label, Title


class Proved(NamedTuple):
    proof: Proof
    worked: Worked | None  # the play of one that does not act


def proved(context: Context) -> list[Proved]:
    found = []
    for proof in proofs(context.solved):
        line = context.data.line(proof.member)
        if proof.acts:
            context.main.final.ordinate(line, "N", line.end(0), 1)
        found.append(Proved(proof, None if proof.acts else _play(context, line, proof)))
    return found


def _play(context: Context, line: Line, proof: Proof) -> Worked:
    """A pair of unit forces on its nodes gives how far they move apart."""
    element, member, results = line.element, line.element.member, context.results
    direction, unit = line.axes(START)[0], given(sp.S.One)
    pair = Loads(
        [
            PointForce(way * unit, direction, False, node)
            for node, way in zip(line.ends, (-1, 1), strict=True)
        ]
    )
    name = f"apart({line.name})"
    state = context.shared.primary.state(drawn_apart(element))
    virtual = results.unit_state(state, pair, name, LENGTH)
    words = say("how far the ends of {member} move apart", member=line.name)
    product = results.product(
        context.main, virtual, Title(name, words, Label("Δ", of=(line.name,)), LENGTH)
    )
    grown = total(
        each.misfit
        or integral(
            each.strain.size(RUN),
            line.variable(),
            each.strain.start.along.tree,
            each.strain.end.along.tree,
        )
        for each in context.main.released.loads.imposed
        if each.strain.line is line
    )
    formula = given(member.gap) - member.takes * (product.total / product.outside - grown)
    words = say("the play of {member}", member=line.name)
    title = Title(f"play({line.name})", words, Label("s", of=(line.name,)), LENGTH)
    floor = 0.0 if context.field.exact else product.floor / context.book.number(product.outside)
    return Worked(
        context.book.passage().add(title, formula, proof.value, floor), virtual, [product]
    )
