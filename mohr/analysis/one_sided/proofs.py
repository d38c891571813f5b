"""One state of the cables, gaps and supports, and the signs that prove it right."""

from __future__ import annotations

from collections.abc import Collection
from dataclasses import replace
from typing import TYPE_CHECKING, NamedTuple

import sympy as sp

from mohr.algebra.calculus.functions import definite
from mohr.algebra.linear.elimination import Vector
from mohr.algebra.number import Number
from mohr.analysis.axes.axis import norm
from mohr.analysis.loading import Loading
from mohr.analysis.state import State
from mohr.analysis.statics import Reaction, Statics
from mohr.diagrams.products import total
from mohr.model.parts import LineLoad, OneSided, Settlement, Structure, Support

if TYPE_CHECKING:
    from mohr.analysis.solving import Solved

CLOSED_GAP = "a closed gap"  # the place of the misfit that stands for one


class Proof(NamedTuple):
    """A part that acts has a force of its own sign. One that does not has play left."""

    part: OneSided
    acts: bool
    value: Number  # a member's N, a support's push, or the play
    sign: int | None  # 1 or 0 where it holds


def _lifted(support: Support) -> Support:
    assert support.pushes is not None
    if support.normal:
        return replace(support, normal=None, given=support)
    held = tuple(n for n in support.held if n >= 3 or not support.pushes[n])
    springs = {n: k for n, k in support.springs.items() if n >= 3 or not support.pushes[n]}
    return replace(support, held=held, springs=springs, given=support)


def with_idle(structure: Structure, idle: Collection[OneSided]) -> Structure:
    """An idle member is cut, and a closed gap is a bar that is too short by it."""
    members, supports = dict(structure.members), dict(structure.supports)
    loads = [load for load in structure.loads if load.place != CLOSED_GAP]
    for part in structure.one_sided:
        name = part.name
        if part.is_support:
            support = supports[name].given or supports[name]
            supports[name] = _lifted(support) if part in idle else support
            continue
        cuts = [(1, "N")] if part in idle else []
        members[name] = replace(members[name], releases=frozenset(cuts))
        if members[name].gap and part not in idle:
            loads.append(LineLoad(name, "misfit", (-members[name].gap,), place=CLOSED_GAP))
    return replace(structure, members=members, supports=supports, loads=tuple(loads))


def push_of(statics: Statics, node: str) -> Vector:
    """The unit vector along which a support pushes."""
    pushes = statics.structure.supports[node].pushes
    assert pushes is not None
    vector = [statics.field.lift(component) for component in pushes]
    size = norm(statics.field, vector)
    return {n: component / size for n, component in enumerate(vector) if component}


def pushing_reaction(statics: Statics, node: str) -> Reaction:
    support, reactions = statics.structure.supports[node], statics.reactions_at[node]
    if support.normal:
        return reactions[len(support.held)]
    return next(r for r in reactions if r.direction.keys() == push_of(statics, node).keys())


def grip(state: State, part: OneSided) -> Number:
    """The force of a part that acts. It is positive in the sense that the part can take."""
    statics = state.statics
    if not part.is_support:
        element = statics.elements[part.name]
        force: Number = state.values.get(element.first, statics.field.zero)
        return element.member.takes * force
    reaction, push = pushing_reaction(statics, part.name), push_of(statics, part.name)
    share = sum(reaction.direction[n] * component for n, component in push.items())
    force = state.values.get(reaction.number, statics.field.zero)
    return share * force


def gripping(statics: Statics, part: OneSided, size: int = 1) -> Loading:
    """What a part exerts on the structure for a grip of this size. It works on the play."""
    loading = Loading()
    if part.is_support:
        loading.on_node(part.name, {n: size * c for n, c in push_of(statics, part.name).items()})
        return loading
    element = statics.elements[part.name]
    tension, along = size * element.member.takes, element.axis.axes[0]
    for node, way in zip(element.member.nodes, (tension, -tension), strict=True):
        loading.on_node(node, {n: way * c for n, c in enumerate(along) if c})
    return loading


def settlements_at(structure: Structure, node: str) -> list[Settlement]:
    return [p for p in structure.loads if isinstance(p, Settlement) and p.node == node]


def _play_at_rest(solved: Solved, part: OneSided) -> Number:
    """While the nodes stay where they are drawn."""
    field, structure = solved.field, solved.structure
    if part.is_support:
        play = field.zero
        for load in settlements_at(structure, part.name):
            factor = structure.factors.get(load.case, sp.S.One)
            for n, share in push_of(solved.statics, part.name).items():
                play -= share * field.lift(factor * load.motions.get(n, 0))
        return play
    member, strains = structure.members[part.name], solved.response.final.loading.strains
    grown = sum(definite(s.function, s.start, s.end) for s in strains.get(part.name, ()))
    return field.lift(member.gap) + member.takes * grown


def largest_force(state: State) -> float:
    """In floats, beside which a grip counts as zero."""
    if state.statics.field.exact:
        return 0.0
    return float(max(map(abs, state.values.values()), default=0.0))


def proof_of(solved: Solved, part: OneSided) -> Proof:
    field, final, acts = solved.field, solved.response.final, solved.structure.acts(part)
    if acts:
        margin = grip(final, part)
        value = margin if part.is_support else solved.structure.members[part.name].takes * margin
        size = max(largest_force(final), largest_force(solved.response.released))
    else:
        virtual = solved.method.primary.state(gripping(solved.statics, part))
        rows = solved.method.rows(final, virtual)
        margin = value = _play_at_rest(solved, part) + total(field, rows)
        size = 0.0 if field.exact else sum(abs(row.contribution) for row in rows)
    if field.is_zero(margin, 10 * size):
        return Proof(part, acts, field.zero, 0)
    sign = field.sign(margin)
    if sign == -1 and field.vanishes_at_values(margin):  # a load's symbol may be given as zero
        sign = 0
    return Proof(part, acts, value, sign)


def proofs(solved: Solved) -> list[Proof]:
    return [proof_of(solved, part) for part in solved.structure.one_sided]
