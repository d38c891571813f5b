"""The worked solution, in the order that courses use."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import partial

from mohr.algebra.field import X
from mohr.common.sentences import joined, later, say
from mohr.crosscheck.course import Check
from mohr.crosscheck.routes import Compared, Routes
from mohr.questions.answers import Answer
from mohr.questions.working import Working
from mohr.report.dataframes import end_forces_of
from mohr.report.document import (
    Block,
    Document,
    Equation,
    Figures,
    Heading,
    Paragraph,
    Table,
    Text,
    sentence,
)
from mohr.report.maths.tree import GAP, indexed, line, symbol, word
from mohr.report.maths.typeset import added
from mohr.report.page import Page
from mohr.report.sections import redundants
from mohr.report.sections.checks import checks_table, routes_table
from mohr.report.sections.notes import notes, provisos
from mohr.report.sections.products import where_clause

Checked = tuple[Sequence[Compared], Sequence[Check]]
_SIGNS = {
    "truss": later(
        "Signs: forces and displacements follow the global axes. A bar force, N or S, is positive "
        "in tension."
    ),
    "plane": later(
        "Signs: x runs to the right and y up; couples and rotations are positive anticlockwise. N "
        "is positive in tension, and M where it stretches the right-hand side of a member, "
        "walking from its first node. V is dM/dx."
    ),
    "space": later(
        "Signs: forces and displacements follow the global axes, couples and rotations the "
        "right-hand rule. Internal forces follow the member's local axes, on the cut face whose "
        "outward normal is local +x."
    ),
}


def _members(page: Page) -> Iterator[Block]:
    space, elements = page.structure.space, page.solved.statics.elements

    def key(kind: str, action: str) -> str:
        return "k" if kind == "spring" else space.stiffness_of[action]

    given = {
        name: {key(m.kind, a): [page.setter.brief(v)] for a, v in m.stiffness.items()}
        | {key(m.kind, a): [say("rigid")] for a in m.rigid}
        | (
            {}
            if m.law is None
            else {"strain" if m.kind == "bar" else "elongation": [page.setter.brief(m.law)]}
        )
        for name, m in page.limited(list(page.structure.members.items()), say("the members"))
    }
    keys = sorted({k for found in given.values() for k in found}, key=lambda k: (k[:2] != "EI", k))
    rows: list[list[Text]] = [
        [
            [name],
            [
                say(
                    "{start} to {end}",
                    **dict(zip(("start", "end"), elements[name].member.nodes, strict=True)),
                )
            ],
            [page.brief(elements[name].length)],
            *(found.get(k, []) for k in keys),
        ]
        for name, found in given.items()
    ]
    head: list[Text] = [
        [say("member")],
        [say("runs")],
        [say("length")],
        *([symbol(k) if len(k) < 4 else k] for k in keys),
    ]
    yield Table(head, rows, "llC" + "C" * len(keys))
    yield from where_clause(page.setter)


def _structure(page: Page) -> Iterator[Block]:
    structure, units = page.structure, page.structure.values.units
    if page.illustrated:
        yield page.structure_figure()
        if not (structure.truss or page.large):
            yield from _members(page)
    sentences = [] if page.primary.degree else [say("The structure is statically determinate.")]
    sentences += [
        say("The arithmetic is exact.") if page.field.exact else say("The arithmetic is float.")
    ]
    sentences += (
        [
            say(
                "Forces are in {force} and lengths in {length}.",
                force=units.force,
                length=units.length,
            )
        ]
        if units
        else []
    )
    yield Paragraph(
        [
            " ".join(
                [
                    *sentences,
                    *notes(
                        page.solved,
                        (fact for f in page.answers for fact in f.facts),
                        max(page.setter.figures, 6),
                    ),
                ]
            )
        ]
    )
    if values := structure.symbols.values:
        pairs = [
            line(symbol(name), "=", page.setter.brief(value)) for name, value in values.items()
        ]
        yield Paragraph(
            [say("Values:"), " ", *[x for pair in pairs for x in (pair, ",  ")][:-1], "."]
        )
    drawn = " " + say(
        "Moments are drawn on the tension side, and a parabola is shaded apart from its chord."
    )
    yield Paragraph(
        [
            say(_SIGNS["truss" if structure.truss else "plane" if structure.plane else "space"])
            + drawn * (page.illustrated and not structure.truss)
        ]
    )


def _forces(page: Page, routes: Routes) -> Iterator[Block]:
    final, space = page.response.final, page.structure.space
    if page.primary.degree:
        yield Paragraph(
            [say("Each force is its value in state 0 plus each redundant times its unit state.")],
            leads=True,
        )
    yield from page.reactions(final)
    actions = page.actions(final, False)
    if page.illustrated:
        from mohr.report.figures.gallery import deflected_figure

        panels = page.diagrams(final, actions, "", False)
        if (curves := routes.deflected(page.scene.point, page.scene.steps)) is not None:
            panels.append(partial(deflected_figure, page.scene, curves))
        else:
            yield Paragraph(
                [say("The deflected shape is not drawn, since a stiffness runs out to zero.")]
            )
        if panels:
            yield page.figures(panels, say("The internal forces and the deflected shape."))
    ends = list(end_forces_of(final).items())
    if page.structure.truss and not final.spans:
        if page.primary.degree or not page.illustrated or page.large:
            bars = page.limited(ends[::2], say("the bar forces"))
            yield Table(
                [[say("bar")], page.column("N", 0)],
                [[[name], page.valued(found["N"])] for (name, _), found in bars],
                "lR",
            )
    elif actions:
        rows: list[list[Text]] = [
            [[member * (n % 2 == 0)], [node], *(page.valued(found[action]) for action in actions)]
            for n, ((member, node), found) in enumerate(page.limited(ends, say("the end forces")))
        ]
        head: list[Text] = [
            [say("member")],
            [say("end")],
            *(page.column(a, space.actions[a]) for a in actions),
        ]
        yield Table(head, rows, "ll" + "R" * len(actions), small=len(actions) > 3)
    yield from where_clause(page.setter)


def _working(page: Page, answer: Answer, working: Working) -> Iterator[Block]:
    setter, found, query = page.setter, working, answer.query
    if found.virtual is not None and not query.runs and not page.large:
        caption = (
            say("The unit state for {name}, on the primary system.", name=answer.name)
            if page.primary.degree
            else say("The unit state for {name}, on the structure.", name=answer.name)
        )
        yield from page.state(found.virtual, query, "", caption)
    if query.of_kind("motion", "energy") and (page.field.exact or not query.runs):
        yield from page.products(
            found.rows, partial(answer.terms_of, working), ("", ""), answer.name
        )
    summed = [] if page.too_long(page.response.redundants) else answer.superposition_of(working)
    if 1 < len(summed) <= 7 and not (
        summed[0].contribution == 0 and len(summed) == 2 and summed[1].inputs["k"] == 1
    ):
        yield Equation(
            added([setter.substitution(t) for t in summed if t.contribution != 0] or [word("0")])
        )
        yield from where_clause(setter)


def result_blocks(page: Page, answer: Answer) -> Iterator[Block]:
    setter, field = page.setter, page.field
    name = word(answer.name)
    if not answer.query.runs:
        blocks = list(_working(page, answer, answer.workings[0]))
        right = setter.equals(answer.value, answer.number, answer.unit)
        if answer.as_deflection:
            right = line(
                right,
                "=",
                setter.decimal(answer.as_deflection[0]),
                GAP,
                word(answer.as_deflection[1]),
            )
        if (
            blocks
            and isinstance(last := blocks[-1], Equation)
            and answer.superposition
            and not answer.terms
            and len(blocks) == 1
        ):
            right = line("=", last.math, right)
            blocks.pop()
        yield from blocks
        yield Equation(line(name, right))
    for start, end, working in answer.along:
        span = line(page.brief(start), "≤", symbol(X.name), "≤", page.brief(end))
        yield Paragraph(sentence("For {stretch}:", stretch=span), leads=True)
        yield from _working(page, answer, working)
        yield Equation(line(name, setter.equals(working.formula, None, answer.unit)))
    yield from where_clause(setter)
    if field.exact and any(row.by_quadrature for a in answer.workings for row in a.rows):
        yield Paragraph(
            [say("mohr found no closed form for an integral here; its number is by quadrature.")]
        )


def one_result(page: Page) -> Document:
    (answer,) = page.answers
    blocks = list(result_blocks(page, answer))
    if page.illustrated and not any(isinstance(block, Figures) for block in blocks):
        blocks.insert(0, page.structure_figure())
    return Document(
        "", [*blocks, *(Paragraph([text]) for text in provisos(page.field, answer.facts))]
    )


def _results(page: Page, answers: Sequence[Answer]) -> Iterator[Block]:
    if page.primary.degree and any(f.query.of_kind("motion") for f in answers):
        yield Paragraph(
            [
                say(
                    "By the reduction theorem a unit load may act on the primary system; its "
                    "diagram "
                    "is multiplied by the final one."
                )
            ],
            leads=True,
        )
    for answer in answers:
        text = answer.query.text
        yield Heading([text if answer.name == text else f"{answer.name} = {text}"], 2)
        yield from result_blocks(page, answer)


def _checks(page: Page, checked: Checked) -> Iterator[Block]:
    routes, checks = checked
    # Checks that compare nothing with nothing are only counted.
    shown = [
        c for c in checks if c.kind != "joint" or not c.holds or (c.left != 0 and not page.large)
    ]
    yield from checks_table(page.setter, shown, page.structure.truss)
    if hidden := len(checks) - len(shown):
        if page.large:
            yield Paragraph(
                [
                    say(
                        "The member ends also balance in the {count} other joint equations.",
                        count=hidden,
                    )
                ]
            )
        else:
            yield Paragraph(
                [
                    say(
                        "The member ends also balance in the {count} other joint equations, in "
                        "which no "
                        "load or reaction acts.",
                        count=hidden,
                    )
                ]
            )
    if any(c.kind == "universal" for c in checks):
        summed = indexed("S" if page.structure.truss else "M", "s", True)
        yield Paragraph(
            sentence(
                "{summed} is the sum of all unit states. Each integral runs over every action that "
                "deforms, and takes in springs and imposed strains.",
                summed=summed,
            )
        )
    if routes:
        yield Paragraph([say("Each result by routes that do not use the table:")], leads=True)
        yield from routes_table(page.setter, routes)


def worked_solution(page: Page, routes: Routes, checked: Checked | None) -> Document:
    sections: list[tuple[str, Iterator[Block]]] = [(say("The structure"), _structure(page))]
    if page.primary.degree:
        sections.append((say("The primary system"), redundants.primary_system(page)))
        if page.summary:
            page.left_out.append(
                say("the unit states, the tables of δik and δi0, and the compatibility equations")
            )
        else:
            sections += [
                (say("The load state and the unit states"), redundants.states(page))
            ] * page.illustrated
            sections.append((say("The flexibility coefficients"), redundants.coefficients(page)))
        sections.append((say("Compatibility"), redundants.compatibility(page)))
    sections.append((say("Reactions and internal forces"), _forces(page, routes)))
    sections += [(say("Results"), _results(page, page.answers))] * bool(page.answers)
    sections += [(say("Checks"), _checks(page, checked))] if checked else []
    document = Document(page.structure.title or say("Worked solution"))
    for number, (title, blocks) in enumerate(sections, 1):
        document.blocks += [Heading([f"{number}. {title}"]), *blocks]
    if page.left_out:
        missing = joined(dict.fromkeys(page.left_out), 12)
        document.blocks.insert(
            0,
            Paragraph(
                [
                    say(
                        "This is a summary of a large model. It leaves out {missing}. For all of "
                        "it "
                        "use --full, or full=True from Python.",
                        missing=missing,
                    )
                ]
            ),
        )
    return document
