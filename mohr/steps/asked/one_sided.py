"""The steps that prove which cables, gaps and supports act."""

from __future__ import annotations

from typing import NamedTuple

import sympy as sp

from mohr.analysis.one_sided.proofs import Proof, gripping, proofs, push_of, settlements_at
from mohr.common.sentences import say
from mohr.model.units import LENGTH
from mohr.steps.asked.context import Context
from mohr.steps.formulas.tree import Tree, constant, given, integral, total
from mohr.steps.given.loads import Imposed, Loads, PointForce
from mohr.steps.given.members import RUN, START
from mohr.steps.given.nodes import length_of
from mohr.steps.products.sums import Sum
from mohr.steps.results import Worked
from mohr.steps.statics.forces import Forces
from mohr.steps.step import Label, Title


class Proved(NamedTuple):
    """The proof for one cable, gap or support, with its working."""

    proof: Proof
    worked: Worked | None  # the play of one that does not act


def proved(context: Context) -> list[Proved]:
    """Writes the force of each one-sided part that acts, and the play of each that does not."""
    found = []
    for proof in proofs(context.solved):
        name, is_support = proof.part
        if not proof.acts:
            worked = _lift(context, proof) if is_support else _play(context, proof)
            found.append(Proved(proof, worked))
            continue
        if is_support:
            for component in push_of(context.solved.statics, name):
                context.main.final.component(name, component)
        else:
            line = context.data.line(name)
            context.main.final.ordinate(line, "N", line.end(0), 1)
        found.append(Proved(proof, None))
    return found


def _concluded(
    context: Context, proof: Proof, title: Title, formula: Tree, virtual: Forces, product: Sum
) -> Worked:
    """Writes the last step of a play or a lift, held against the proof's value."""
    step = context.book.passage().add(title, formula, proof.value, product.plain_floor)
    return Worked(step, virtual, [product])


def _play(context: Context, proof: Proof) -> Worked:
    """The play of a slack cable or an open gap.

    A pair of unit forces gives how far its nodes move apart.
    """
    line = context.data.line(proof.part.name)
    results = context.results
    member = line.element.member
    direction = line.axes(START)[0]
    unit = given(sp.S.One)
    first, second = line.ends
    pair = Loads(
        [PointForce(-unit, direction, False, first), PointForce(unit, direction, False, second)]
    )
    name = f"apart({line.name})"
    state = context.shared.primary.state(
        gripping(context.solved.statics, proof.part, -member.takes)
    )
    virtual = results.unit_state(state, pair, name, LENGTH)
    words = say("how far the ends of {member} move apart", member=line.name)
    product = results.product(
        context.main, virtual, Title(name, words, Label("Δ", of=(line.name,)), LENGTH)
    )
    imposed = context.main.released.loads.imposed
    grown = total(_growth(each) for each in imposed if each.strain.line is line)
    formula = given(member.gap) - member.takes * (product.plain - grown)
    words = say("the play of {member}", member=line.name)
    title = Title(f"play({line.name})", words, Label("s", of=(line.name,)), LENGTH)
    return _concluded(context, proof, title, formula, virtual, product)


def _growth(imposed: Imposed) -> Tree:
    """How much longer a misfit or a temperature makes its member."""
    if imposed.misfit is not None:
        return imposed.misfit
    strain = imposed.strain
    start, end = strain.start.along.tree, strain.end.along.tree
    return integral(strain.size(RUN), strain.line.variable(), start, end)


def _cosines(context: Context, node: str) -> dict[int, Tree]:
    """The cosines of the direction in which a support pushes."""
    field = context.field
    unit = push_of(context.solved.statics, node)
    if len(unit) == 1:
        return {n: constant(field.order(share, field.zero)) for n, share in unit.items()}
    pushes = context.solved.structure.supports[node].pushes
    assert pushes is not None
    return {n: given(pushes[n]) / length_of([given(pushes[k]) for k in unit]) for n in unit}


def _lift(context: Context, proof: Proof) -> Worked:
    """The gap at a support that has lifted off.

    A unit force along its push gives how far the node moves.
    """
    node = proof.part.name
    results = context.results
    loads = Loads()
    cosines = _cosines(context, node)
    for component, cosine in cosines.items():
        loads.on_node(node, component, cosine * given(sp.S.One))
    name = f"away({node})"
    state = context.shared.primary.state(gripping(context.solved.statics, proof.part))
    virtual = results.unit_state(state, loads, name, LENGTH)
    words = say("how far {node} moves away from its support", node=node)
    product = results.product(
        context.main, virtual, Title(name, words, Label("Δ", of=(node,)), LENGTH)
    )
    settled = total(
        context.data.factor(load) * given(motion) * cosines[n]
        for load in settlements_at(context.solved.structure, node)
        for n, motion in load.motions.items()
        if n in cosines
    )
    words = say("the gap at the support {node}", node=node)
    title = Title(f"lift({node})", words, Label("s", of=(node,)), LENGTH)
    formula = product.plain - settled
    return _concluded(context, proof, title, formula, virtual, product)
