"""What some structures add to their document: cables and gaps, tendons, moving loads."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

import sympy as sp

from mohr.common.sentences import later, say
from mohr.model.parts import Arch, Lane, Live, Tendon, Train, name_of
from mohr.report.document import Block, Lines, Paragraph, Text, sentence
from mohr.report.maths.tree import Math, brackets, line, word
from mohr.report.page import Page
from mohr.report.sections.loads import in_a_sentence, of_its_case, per_projection, with_key
from mohr.report.sections.results import value_line, worked_blocks
from mohr.report.sections.statements import in_a_row

# By what the member takes, and whether it acts.
_STATES = {
    (1, True): later("{member} is taut: its force is {value}, which is no compression."),
    (1, False): later("{member} is slack: its ends come closer by {value}, which is not negative."),
    (-1, True): later("The gap of {member} is closed: its force is {value}, which is no tension."),
    (-1, False): later("The gap of {member} stays open by {value}, which is not negative."),
}
_SUPPORT_STATES = {
    True: later("The support at {node} is in contact: it pushes with {value}, which is no pull."),
    False: later("{node} has lifted off its support by {value}, which is not negative."),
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


def _train(page: Page, train: Train) -> Iterator[Text]:
    members, brief = ", ".join(train.members), page.setter.brief
    key = name_of(page.structure.space.forces, train.component)
    if train.distances:
        forces = train.forces if len(set(train.forces)) > 1 else train.forces[:1]
        yield sentence(
            "A train crosses {members}, with axles of {forces} at {distances} behind the first.",
            members=members,
            forces=with_key(_listed(page, forces), key, of_its_case(train)),
            distances=_listed(page, train.distances),
        )
    details = [*per_projection(train.projected), *of_its_case(train)]
    for front, rear, size in train.patches:
        yield sentence(
            "A patch of {size} crosses {members}, from {front} to {rear} behind the head.",
            size=with_key(brief(size), f"q{key[1]}", details),
            members=members,
            front=brief(front),
            rear=brief(rear),
        )


def _moving(page: Page, load: Train | Lane | Live) -> Iterator[Text]:
    if isinstance(load, Train):
        yield from _train(page, load)
    elif isinstance(load, Lane):
        yield sentence(
            "A lane load of {size} may cover any parts of {member}.",
            size=in_a_sentence(page, load.load),
            member=load.load.member,
        )
    else:
        sizes = in_a_row(in_a_sentence(page, each) for each in load.loads)
        yield sentence("A live load of {size} may act on {place}.", size=sizes, place=load.name)


def _eccentricity(page: Page, tendon: Tendon) -> Math:
    if not tendon.ends:
        return page.setter.brief(tendon.eccentricity, 0)
    first, last = map(page.setter.brief, tendon.ends)
    return line(first, "…", last)


def _tendon(page: Page, tendon: Tendon) -> Text:
    brief, case = page.setter.brief, of_its_case(tendon)
    text = sentence(
        "{member} has a tendon of force {force} and eccentricity {eccentricity}.",
        member=tendon.member,
        force=with_key(brief(tendon.force), "prestress", case) if case else brief(tendon.force),
        eccentricity=_eccentricity(page, tendon),
    )
    if tendon.eccentricity != 0:
        text = [*text, " ", say("That is positive toward the member's right-hand side.")]
    if tendon.span:
        start, end = map(brief, tendon.span)
        text = [
            *text,
            " ",
            *sentence("The tendon runs from {start} to {end}.", start=start, end=end),
        ]
    if page.illustrated and not page.style.exercise:
        text = [*text, " ", say("The figure shows the tendon as its equivalent loads.")]
    return text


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
    for node, support in structure.supports.items():
        if support.pushes:
            way = brackets(_listed(page, support.pushes[: 2 if structure.plane else 3]))
            template = later("The support at {node} can push along {direction}, and cannot pull.")
            lines.append(sentence(template, node=node, direction=way))
    lines += [_tendon(page, tendon) for tendon in structure.tendons]
    lines += [text for load in structure.moving for text in _moving(page, load)]
    yield from [Lines(page.limited(lines, say("the members")))] * bool(lines)


def which_act(page: Page) -> Iterator[Block]:
    proofs, members = page.calculation.proofs, page.structure.members
    if not proofs:
        return
    for ((name, is_support), *_), worked in proofs:
        if worked is not None:
            if is_support:
                text = say("A unit force gives how far {node} lifts off.", node=name)
            else:
                text = say(
                    "A pair of unit forces gives how far the ends of {member} move apart.",
                    member=name,
                )
            yield Paragraph([text], leads=True)
            yield from worked_blocks(page, worked)
            yield from value_line(page, worked.step)
    if any(proof.part.is_support for proof, _ in proofs):
        text = say("The calculation takes this state, and these signs prove it:")
    else:
        text = say(
            "The calculation takes the cables and gaps in this state, and these signs prove it:"
        )
    yield Paragraph([text], leads=True)
    lines: list[Text] = []
    for ((name, is_support), acts, value, _), _ in proofs:
        shown = page.valued(value)[0]
        if is_support:
            lines.append(sentence(_SUPPORT_STATES[acts], node=name, value=shown))
        else:
            lines.append(sentence(_STATES[members[name].takes, acts], member=name, value=shown))
    yield Lines(lines)
