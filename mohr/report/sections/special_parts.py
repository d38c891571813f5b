"""What some structures add to their document: cables and gaps, tendons, moving loads."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

import sympy as sp

from mohr.common.sentences import later, say
from mohr.model.parts import Arch, Live, Tendon, Train
from mohr.report.document import Block, Lines, Paragraph, Text, sentence
from mohr.report.maths.tree import Math, line, word
from mohr.report.page import Page
from mohr.report.sections.results import value_line, worked_blocks

# By what the member takes, and whether it acts.
_STATES = {
    (1, True): later("{member} is taut: its force is {value}, which is no compression."),
    (1, False): later("{member} is slack: its ends come closer by {value}, which is not negative."),
    (-1, True): later("The gap of {member} is closed: its force is {value}, which is no tension."),
    (-1, False): later("The gap of {member} stays open by {value}, which is not negative."),
}
_ARCHES = (
    later("{member} is a parabola of rise {rise}; its positions are horizontal distances."),
    later(
        "{member} is a parabola of rise {rise}; its positions are horizontal distances, and by the "
        "secant law its stiffness grows as ds/dx, so the integrals run over dx with the crown's."
    ),
)


def _listed(page: Page, values: Sequence[sp.Expr]) -> Math:
    return line(*[item for value in values for item in (word("; "), page.setter.brief(value))][1:])


def _eccentricity(page: Page, tendon: Tendon) -> Math:
    if not tendon.ends:
        return page.setter.brief(tendon.eccentricity, 0)
    first, last = map(page.setter.brief, tendon.ends)
    return line(first, "…", last)


def described(page: Page) -> Iterator[Block]:
    """What the figure of the structure does not show."""
    structure, brief, lines = page.structure, page.setter.brief, list[Text]()
    for name, member in structure.members.items():
        if isinstance(member.curve, Arch):
            lines.append(
                sentence(_ARCHES[member.curve.secant], member=name, rise=brief(member.curve.rise))
            )
        for (end, action), rate in member.joints.items():
            lines.append(
                sentence(
                    "At {node}, {action} passes into {member} through a spring of {stiffness}.",
                    node=member.nodes[end],
                    action=action,
                    member=name,
                    stiffness=brief(rate),
                )
            )
        if member.takes:
            lines.append(
                [say("{member} is a cable.", member=name)]
                if member.takes > 0
                else sentence(
                    "{member} pushes once a gap of {gap} has closed.",
                    member=name,
                    gap=brief(member.gap),
                )
            )
    for tendon in structure.tendons:
        lines.append(
            sentence(
                "{member} has a tendon of force {force} and eccentricity {eccentricity}.",
                member=tendon.member,
                force=brief(tendon.force),
                eccentricity=_eccentricity(page, tendon),
            )
        )
    for load in structure.moving:
        if isinstance(load, Train):
            forces = load.forces if len(set(load.forces)) > 1 else load.forces[:1]
            lines.append(
                sentence(
                    "A train crosses {members}, with axles of {forces} at {distances} behind the "
                    "first.",
                    members=", ".join(load.members),
                    forces=_listed(page, forces),
                    distances=_listed(page, load.distances),
                )
            )
        elif isinstance(load, Live):
            sizes = [
                v
                for p in load.loads
                for v in (*getattr(p, "intensity", ()), *getattr(p, "forces", {}).values())
            ]
            lines.append(
                sentence(
                    "A live load of {size} may act on {place}.",
                    size=_listed(page, sizes),
                    place=load.name,
                )
            )
    yield from [Lines(page.limited(lines, say("the members")))] * bool(lines)


def which_act(page: Page) -> Iterator[Block]:
    proofs, members = page.calculation.proofs, page.structure.members
    if not proofs:
        return
    for each in proofs:
        if each.worked is not None:
            text = say(
                "A pair of unit forces gives how far the ends of {member} move apart.",
                member=each.proof.member,
            )
            yield Paragraph([text], leads=True)
            yield from worked_blocks(page, each.worked)
            yield from value_line(page, each.worked.step)
    text = say("The calculation takes the cables and gaps in this state, and these signs prove it:")
    yield Paragraph([text], leads=True)
    lines: list[Text] = []
    for proof, _ in proofs:
        template = _STATES[members[proof.member].takes, proof.acts]
        lines.append(sentence(template, member=proof.member, value=page.valued(proof.value)[0]))
    yield Lines(lines)
