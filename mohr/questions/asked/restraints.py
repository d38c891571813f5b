"""What the supports of a beam in one line ask of one of its two displacements.

A trial function gives w or u. A support that slopes against the beam holds a mix of the two, so it
restrains the trial function only as far as the other displacement cannot follow.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from typing import Literal, NamedTuple

import sympy as sp

from mohr.algebra.calculus.functions import Polynomial, definite
from mohr.algebra.number import Number
from mohr.analysis.element import Element
from mohr.errors import InputError
from mohr.questions.asked.beam_line import BeamLine


class Motion(NamedTuple):
    """At a node: the trial function's value or slope, or the other displacement's."""

    of: Literal["trial", "other"]
    node: str
    order: int = 0


class Tie(NamedTuple):
    """Σ share · motion = value. In a reduced tie the first share is one."""

    shares: dict[Motion, Number]
    value: Number

    @property
    def lead(self) -> Motion:
        """The motion that a reduced tie settles."""
        return next(iter(self.shares))

    def on(self, beam: BeamLine, function: sp.Expr) -> Number:
        """What a trial function adds to its sum."""
        own = ((motion, c) for motion, c in self.shares.items() if motion.of == "trial")
        terms = (c * beam.at(function, beam.nodes[m.node], m.order) for m, c in own)
        return sum(terms, beam.field.zero)


def of_supports(beam: BeamLine) -> list[Tie]:
    """The rigid supports with their settlements, and the members that cannot give way."""
    settlements = beam.solved.response.final.loading.settlements
    ties = [
        Tie(shares, settlements.get(number, beam.field.zero))
        for number, shares in _held(beam, with_springs=False)
    ]
    other = "N" if beam.bends else "M"
    for element in beam.starts if beam.is_oblique else ():
        if other not in element.stiffness:
            ties += _unstrained(beam, element, with_imposed=True)
    return _reduced(beam, ties)


def on_the_trial(beam: BeamLine) -> list[Tie]:
    """Those that the other displacement cannot meet, in the order of the supports."""
    nodes = list(beam.solved.structure.supports)
    ties = [tie for tie in of_supports(beam) if tie.lead.of == "trial"]
    return sorted(ties, key=lambda tie: (nodes.index(tie.lead.node), tie.lead.order))


def without_strain(beam: BeamLine) -> list[Tie]:
    """On the trial function, if the other displacement is to strain no member."""
    return _rigidly(beam, with_springs=False)


def free_motions(beam: BeamLine) -> Iterator[dict[str, Number]]:
    """The ways for the nodes to move in the trial's direction, on which neither a reaction nor the
    other internal force works. A trial force has to balance the loads on each of them."""
    ties = [tie for tie in _rigidly(beam, with_springs=True) if not tie.lead.order]
    return motions_left(beam, ties, "trial")


def motions_left(
    beam: BeamLine, ties: Sequence[Tie], of: Literal["trial", "other"]
) -> Iterator[dict[str, Number]]:
    """Each node that leads no tie moves by one, and the tied nodes follow it."""
    held = {tie.lead.node for tie in ties}
    for node in (node for node in beam.nodes if node not in held):
        moved = Motion(of, node)
        following = {tie.lead.node: -tie.shares[moved] for tie in ties if moved in tie.shares}
        yield {node: beam.field.one} | following


def _rigidly(beam: BeamLine, with_springs: bool) -> list[Tie]:
    """The ties on the trial function if nothing settles, and the other direction is rigid."""
    ties = [Tie(shares, beam.field.zero) for _, shares in _held(beam, with_springs)]
    for element in beam.starts if beam.is_oblique else ():
        ties += _unstrained(beam, element, with_imposed=False)
    return [tie for tie in _reduced(beam, ties) if tie.lead.of == "trial"]


def _held(beam: BeamLine, with_springs: bool) -> Iterator[tuple[int, dict[Motion, Number]]]:
    """The motions that each reaction holds, with its number. A slope runs against a rotation."""
    for reaction in beam.reactions:
        node = reaction.node
        if reaction.spring is not None and not with_springs:
            continue
        if not reaction.is_couple:
            own, other = beam.shares(reaction.direction)
            yield reaction.number, {Motion("trial", node): own, Motion("other", node): other}
        elif beam.joined(node):
            slope = Motion("trial" if beam.bends else "other", node, 1)
            yield reaction.number, {slope: -beam.field.one}


def _unstrained(beam: BeamLine, element: Element, with_imposed: bool) -> Iterator[Tie]:
    """In the other direction the member moves as a rigid body, but for its imposed strains."""
    field = beam.field
    length = element.length
    nodes = element.member.nodes
    strains = beam.solved.response.final.loading.strains.get(element.name, ())
    strains = [s for s in strains if with_imposed and (s.action == "N") == beam.bends]
    if any(strain.depth is not None for strain in strains):
        raise InputError("the depth varies; give one value for a trial function")

    def imposed(weight: Polynomial) -> Number:
        return sum((definite(s.function * weight, s.start, s.end) for s in strains), field.zero)

    chord = {Motion("other", nodes[0]): -field.one, Motion("other", nodes[1]): field.one}
    if beam.bends:
        yield Tie(chord, imposed(Polynomial([field.one])))
        return
    arms = Polynomial([-length, field.one]), Polynomial([field.zero, field.one])
    for end, node in enumerate(nodes):
        if element in beam.joined(node):
            yield Tie(chord | {Motion("other", node, 1): -length}, imposed(arms[end]))


def _reduced(beam: BeamLine, ties: Sequence[Tie]) -> list[Tie]:
    """By Gauss and Jordan. The other displacement is eliminated first.

    Unlike `eliminate`, it takes the first tie that will do and drops shares that are zero at
    [values]. The ties are shown to users, with their terms in the order that this leaves.
    """
    field = beam.field
    motions = [
        Motion(of, node, order)
        for of in ("other", "trial")
        for order in (1, 0)
        for node in reversed(beam.nodes)
    ]
    done: list[Tie] = []
    waiting = [_mixed(beam, [(field.one, tie)]) for tie in ties]
    for motion in motions:
        pivot = next((t for t in waiting if field.usable(t.shares.get(motion, field.zero))), None)
        if pivot is None:
            continue
        waiting.remove(pivot)
        pivot = _mixed(beam, [(1 / pivot.shares[motion], pivot)])
        done = _without(beam, done, motion, pivot)
        waiting = _without(beam, waiting, motion, pivot)
        done.append(Tie({motion: field.one} | pivot.shares, pivot.value))
    return done


def _without(beam: BeamLine, ties: Sequence[Tie], motion: Motion, pivot: Tie) -> list[Tie]:
    """The ties, cleared of a motion by the tie in which its share is one."""
    cleared = list(ties)
    for n, tie in enumerate(ties):
        if motion in tie.shares:
            cleared[n] = _mixed(beam, [(beam.field.one, tie), (-tie.shares[motion], pivot)])
    return cleared


def _mixed(beam: BeamLine, parts: Iterable[tuple[Number, Tie]]) -> Tie:
    """The sum of multiples of ties, without the shares that cancel."""
    field = beam.field
    shares: dict[Motion, Number] = {}
    value = field.zero
    for factor, tie in parts:
        value += factor * tie.value
        for motion, share in tie.shares.items():
            shares[motion] = shares.get(motion, field.zero) + factor * share
    return Tie({motion: c for motion, c in shares.items() if not beam.is_zero(c, 1)}, value)
