"""One state of the cables, gaps and supports, and the signs that prove it right."""

from __future__ import annotations

from collections.abc import Collection
from dataclasses import replace
from typing import NamedTuple

from mohr.algebra.calculus.functions import definite
from mohr.algebra.linear.elimination import Vector
from mohr.algebra.number import Number
from mohr.analysis.axes.axis import norm
from mohr.analysis.loading import Loading, case_factor
from mohr.analysis.reactions import Reaction
from mohr.analysis.solved import Solved
from mohr.analysis.state import State
from mohr.analysis.statics import Statics
from mohr.diagrams.products import total
from mohr.errors import Place
from mohr.model.parts import LineLoad, OneSided, Settlement, Structure, Support

CLOSED_GAP = Place("a closed gap")  # the place of the misfit that stands for one
_LEEWAY = 10  # in floats, a grip or a play is zero within this many times the field's tolerance


class Proof(NamedTuple):
    """A part that acts has a force of its own sign. One that does not has play left."""

    part: OneSided
    acts: bool
    value: Number  # a member's N, a support's push, or the play
    sign: int | None  # 1 or 0 where it holds


def _lifted(support: Support) -> Support:
    """The support without the direction in which it pushes."""
    assert support.pushes is not None
    if support.normal:
        return replace(support, normal=None, given=support)
    pushed = {n for n, share in enumerate(support.pushes) if share}
    held = tuple(n for n in support.held if n not in pushed)
    springs = {n: k for n, k in support.springs.items() if n not in pushed}
    return replace(support, held=held, springs=springs, given=support)


def with_idle(structure: Structure, idle: Collection[OneSided]) -> Structure:
    """The linear structure in which just these parts are idle. An idle member is cut, and a
    closed gap is a bar that is too short by it."""
    members = dict(structure.members)
    supports = dict(structure.supports)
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
    """Of a support that can lift off and has not: the reaction that it would lose."""
    support = statics.structure.supports[node]
    reactions = statics.reactions_at[node]
    if support.normal:
        return reactions[len(support.held)]
    return next(r for r in reactions if r.direction.keys() == push_of(statics, node).keys())


def grip(state: State, part: OneSided) -> Number:
    """The force of a part that acts. It is positive in the sense that the part can take."""
    statics = state.statics
    if not part.is_support:
        element = statics.elements[part.name]
        return element.member.takes * state.unknown(element.first)
    reaction = pushing_reaction(statics, part.name)
    push = push_of(statics, part.name)
    share = sum((reaction.direction[n] * c for n, c in push.items()), statics.field.zero)
    return share * state.unknown(reaction.number)


def gripping(statics: Statics, part: OneSided, size: int = 1) -> Loading:
    """What a part exerts on the structure for a grip of this size. It works on the play."""
    loading = Loading()
    if part.is_support:
        loading.on_node(part.name, {n: size * c for n, c in push_of(statics, part.name).items()})
        return loading
    element = statics.elements[part.name]
    tension = size * element.member.takes
    along = element.axis.tangent(0)
    for node, way in zip(element.member.nodes, (tension, -tension), strict=True):
        loading.on_node(node, {n: way * c for n, c in enumerate(along) if c})
    return loading


def settlements_at(structure: Structure, node: str) -> list[Settlement]:
    return [p for p in structure.loads if isinstance(p, Settlement) and p.node == node]


def _play_at_rest(solved: Solved, part: OneSided) -> Number:
    """An idle part's play while the nodes stay where they are drawn."""
    field = solved.field
    structure = solved.structure
    if part.is_support:
        play = field.zero
        for load in settlements_at(structure, part.name):
            factor = case_factor(structure, load)
            for n, share in push_of(solved.statics, part.name).items():
                play -= share * field.lift(factor * load.motions.get(n, 0))
        return play
    member = structure.members[part.name]
    strains = solved.response.final.loading.strains.get(part.name, ())
    grown = sum((definite(s.function, s.start, s.end) for s in strains), field.zero)
    return field.lift(member.gap) + member.takes * grown


def proof_of(solved: Solved, part: OneSided) -> Proof:
    """The grip of a part that acts, or the play of one that does not, with its sign."""
    field = solved.field
    final = solved.response.final
    acts = solved.structure.acts(part)
    if acts:
        margin = value = grip(final, part)
        if not part.is_support:
            value = solved.structure.members[part.name].takes * margin
        size = max(final.largest_force(), solved.response.released.largest_force())
    else:
        virtual = solved.method.primary.state(gripping(solved.statics, part))
        rows = solved.method.rows(final, virtual)
        margin = value = _play_at_rest(solved, part) + total(field, rows)
        size = field.total_size(row.contribution for row in rows)
    if field.is_zero(margin, _LEEWAY * size):
        return Proof(part, acts, field.zero, 0)
    sign = field.sign(margin)
    if sign == -1 and field.vanishes_at_values(margin):  # a load's symbol may be given as zero
        sign = 0
    return Proof(part, acts, value, sign)


def proofs(solved: Solved) -> list[Proof]:
    """One for each one-sided part, in the model's order."""
    return [proof_of(solved, part) for part in solved.structure.one_sided]
