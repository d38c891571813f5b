"""What some structures add to their document: cables and gaps, tendons, moving loads, sections."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

import sympy as sp

from mohr.analysis.one_sided import proofs
from mohr.common.sentences import later, say
from mohr.diagrams.diagram import value_at
from mohr.model import built_up
from mohr.model.parts import Arch, Live, Train
from mohr.model.sections import Section
from mohr.questions.asked.cases import primary_force, tendon_loads
from mohr.questions.asked.composite import under
from mohr.report.document import Block, Lines, Paragraph, Table, Text, sentence
from mohr.report.maths.tree import Math, indexed, letters, line, word
from mohr.report.page import Page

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
        "secant law ds/EI = dx/EI."
    ),
)


def _listed(page: Page, values: Sequence[sp.Expr]) -> Math:
    return line(*[item for value in values for item in (word("; "), page.setter.brief(value))][1:])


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
                "{member} has a tendon of force {force} and eccentricity {eccentricity}; the loads "
                "that it exerts are drawn.",
                member=tendon.member,
                force=brief(tendon.force),
                eccentricity=brief(tendon.eccentricity, 0),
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


def of_rectangles(page: Page, section: Section, members: Sequence[str]) -> Iterator[Block]:
    brief, layers, found = page.setter.brief, section.layers, section.properties
    middle, shears = built_up.centroid(layers), built_up.shear_integrals(layers)
    columns = [
        [b, h, b * h, y, b * h * y, b * h**3 / 12, sp.factor(b * h * (y - middle) ** 2), shear]
        for (b, h, y), shear in zip(layers, shears, strict=True)
    ]
    rows: list[list[Text]] = [[[brief(value)] for value in row] for row in columns]
    sums: list[Text] = [
        [say("sum")] if n == 0 else [] if n in (1, 3) else [brief(sp.factor(sum(column)))]
        for n, column in enumerate(zip(*columns, strict=True))
    ]
    yield Paragraph(
        [
            say(
                "The section of {members} is built of rectangles, from the bottom up:",
                members=", ".join(members),
            )
        ],
        leads=True,
    )
    yield Table(
        [[text] for text in ("b", "h", "A", "y", "A y", "b h³/12", "A (y − ys)²", "∫ S²/b dy")],
        [*rows, sums],
        "r" * 8,
        {len(rows)},
        small=True,
    )
    yield Paragraph(
        sentence(
            "The centroid is at {centroid}. By parallel axes {second}. The energy of the shear "
            "stress gives the shear factor {factor}.",
            centroid=line(indexed("y", "s"), "=", word("Σ A y/Σ A"), "=", brief(middle, 0)),
            second=line(letters("I"), "=", brief(found["Iz"], 0)),
            factor=line(
                word("I²/(A ∫ S²/b dy)"), "=", brief(sp.factor(found["Asy"] / found["A"]), 0)
            ),
        )
    )


def which_act(page: Page) -> Iterator[Block]:
    if page.structure.one_sided:
        yield Paragraph(
            [
                say(
                    "The calculation takes the cables and gaps in this state, and these signs "
                    "prove it:"
                )
            ],
            leads=True,
        )
        members = page.structure.members
        yield Lines(
            [
                sentence(
                    _STATES[members[p.member].takes, p.acts],
                    member=p.member,
                    value=page.valued(p.value)[0],
                )
                for p in proofs(page.solved)
            ]
        )


def prestress_apart(page: Page) -> Iterator[Block]:
    structure, field = page.structure, page.field
    if not (structure.tendons and structure.linear):
        return
    final, rows = under(page.solved, tendon_loads(structure)).response.final, list[list[Text]]()
    for element in (e for e in page.solved.statics.elements.values() if final.diagram(e, "M")):
        for x in (field.zero, element.length / 2, element.length):
            whole, primary = (
                value_at(field, final.diagram(element, "M"), x),
                primary_force(page.solved, element, "M", x),
            )
            rows.append(
                [
                    [element.name * (not x)],
                    [page.brief(x)],
                    *(page.valued(v) for v in (primary, whole - primary, whole)),
                ]
            )
    yield Paragraph(
        [
            say(
                "Under the prestress alone, the moment is −P e and a secondary part from the "
                "redundant restraints:"
            )
        ],
        leads=True,
    )
    yield Table(
        [[say("member")], [letters("x")], ["−P e"], [say("secondary")], [letters("M")]],
        page.limited(rows, say("the ordinates")),
        "lrRRR",
    )
