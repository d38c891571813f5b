"""What some structures add to their document: cables and gaps, tendons, moving loads."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

import sympy as sp

from mohr.analysis.one_sided.proofs import Proof
from mohr.common.sentences import later, say
from mohr.model.parts import Arch, Lane, Live, Member, OneSided, Tendon, Train
from mohr.model.spaces import name_of
from mohr.report.document import Block, Lines, Paragraph, Text, sentence
from mohr.report.maths.tree import Math, brackets, joined, line, word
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
_IN_CONTACT = later(
    "The support at {node} is in contact: it pushes with {value}, which is no pull."
)
_LIFTED = later("{node} has lifted off its support by {value}, which is not negative.")
_ARCH = later("{member} is a parabola of rise {rise}; its positions are horizontal distances.")
_SECANT_ARCH = later(
    "{member} is a parabola of rise {rise}; its positions are horizontal distances, and by the "
    "secant law its stiffness grows as ds/dx, so the integrals run over dx with the crown's."
)


def _listed(page: Page, values: Sequence[sp.Expr]) -> Math:
    return joined(map(page.setter.brief, values), word("; "))


def _train(page: Page, train: Train) -> Iterator[Text]:
    """A sentence for its axles, and one for each patch."""
    members = ", ".join(train.members)
    brief = page.setter.brief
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
    brief = page.setter.brief
    case = of_its_case(tendon)
    text = sentence(
        "{member} has a tendon of force {force} and eccentricity {eccentricity}.",
        member=tendon.member,
        force=with_key(brief(tendon.force), "prestress", case) if case else brief(tendon.force),
        eccentricity=_eccentricity(page, tendon),
    )
    if tendon.eccentricity != 0:
        text += [" ", say("That is positive toward the member's right-hand side.")]
    if tendon.span:
        start, end = map(brief, tendon.span)
        text += [" ", *sentence("The tendon runs from {start} to {end}.", start=start, end=end)]
    if page.illustrated and not page.style.exercise:
        text += [" ", say("The figure shows the tendon as its equivalent loads.")]
    return text


def _member(page: Page, member: Member) -> Iterator[Text]:
    """Its parabola, its elastic joints, and whether it acts one way only."""
    brief = page.setter.brief
    if isinstance(member.curve, Arch):
        template = _SECANT_ARCH if member.curve.secant else _ARCH
        yield sentence(template, member=member.name, rise=brief(member.curve.rise))
    for (end, action), rate in member.joints.items():
        yield sentence(
            "At {node}, {action} passes into {member} through a spring of {stiffness}.",
            node=member.nodes[end],
            action=action,
            member=member.name,
            stiffness=brief(rate),
        )
    if member.takes > 0:
        yield [say("{member} is a cable.", member=member.name)]
    elif member.takes < 0:
        yield sentence(
            "{member} pushes once a gap of {gap} has closed.",
            member=member.name,
            gap=brief(member.gap),
        )


def described(page: Page) -> Iterator[Block]:
    """What the figure of the structure does not show."""
    structure = page.structure
    lines = [text for member in structure.members.values() for text in _member(page, member)]
    for node, support in structure.supports.items():
        if support.pushes:
            way = brackets(_listed(page, support.pushes[: len(structure.space.axes)]))
            template = later("The support at {node} can push along {direction}, and cannot pull.")
            lines.append(sentence(template, node=node, direction=way))
    lines += [_tendon(page, tendon) for tendon in structure.tendons]
    lines += [text for load in structure.moving for text in _moving(page, load)]
    if lines:
        yield Lines(page.limited(lines, say("the members")))


def _how_play_is_found(part: OneSided) -> str:
    if part.is_support:
        return say("A unit force gives how far {node} lifts off.", node=part.name)
    return say(
        "A pair of unit forces gives how far the ends of {member} move apart.", member=part.name
    )


def _proved(page: Page, proof: Proof) -> Text:
    name = proof.part.name
    value = page.valued(proof.value)[0]
    if proof.part.is_support:
        return sentence(_IN_CONTACT if proof.acts else _LIFTED, node=name, value=value)
    template = _STATES[page.structure.members[name].takes, proof.acts]
    return sentence(template, member=name, value=value)


def which_act(page: Page) -> Iterator[Block]:
    """The proof that each cable, gap and support that can lift off is in the state assumed."""
    proofs = page.calculation.proofs
    if not proofs:
        return
    for proof, worked in proofs:
        if worked is not None:
            yield Paragraph([_how_play_is_found(proof.part)], leads=True)
            yield from worked_blocks(page, worked)
            yield from value_line(page, worked.step)
    if any(proof.part.is_support for proof, _ in proofs):
        text = say("The calculation takes this state, and these signs prove it:")
    else:
        text = say(
            "The calculation takes the cables and gaps in this state, and these signs prove it:"
        )
    yield Paragraph([text], leads=True)
    yield Lines([_proved(page, proof) for proof, _ in proofs])
