"""The worked solution, in the order that courses use."""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial

from mohr.common.sentences import joined, say
from mohr.crosscheck.failures import Failure
from mohr.crosscheck.routes import Routes
from mohr.crosscheck.whole import Checked
from mohr.report.dataframes import end_forces_of, reactions_of
from mohr.report.document import (
    Block,
    Document,
    Figures,
    Heading,
    Lines,
    Paragraph,
    Table,
    Text,
    sentence,
)
from mohr.report.maths.tree import GAP, Leaf, indexed, letters, line, name_of_result
from mohr.report.page import Page
from mohr.report.sections import redundants
from mohr.report.sections.beam_equation import beam_equation
from mohr.report.sections.checks import checks_blocks
from mohr.report.sections.problem import structure_blocks
from mohr.report.sections.products import where_clause
from mohr.report.sections.results import common_defined, result_blocks
from mohr.report.sections.special_parts import prestress_apart, which_act
from mohr.report.sections.statics import StateText, degree, ordinate_name


def _reactions(page: Page) -> Iterator[Block]:
    found, names = reactions_of(page.response.final), page.structure.space.reactions
    used = [name for name in names if any(name in forces for forces in found.values())]
    rows: list[list[Text]] = [
        [[node], *(page.valued(forces[name]) if name in forces else [] for name in used)]
        for node, forces in page.limited(list(found.items()), say("the reactions"))
    ]
    head: list[Text] = [[say("support")], *(page.column(name, names[name]) for name in used)]
    yield Table(head, rows, "l" + "R" * len(used), small=len(used) > 3)


def _end_forces(page: Page) -> Iterator[Block]:
    """A bar of constant force takes one line, and has no M or V."""
    final, space, elements = page.response.final, page.structure.space, page.solved.statics.elements
    actions, rows = page.actions(final, False), list[list[Text]]()
    for (member, node), found in end_forces_of(final).items():
        own = elements[member].member
        bar, first = own.kind != "beam", node == own.nodes[0]
        if first or not bar or member in final.spans:
            cells = [
                page.valued(found[action]) if action == "N" or not bar else [] for action in actions
            ]
            rows.append([[member * first], [node * (not bar or member in final.spans)], *cells])
    head: list[Text] = [
        [say("member")],
        [say("end") * (not page.structure.truss)],
        *(page.column(a, space.actions[a]) for a in actions),
    ]
    if actions:
        yield Table(
            head,
            page.limited(rows, say("the end forces")),
            "ll" + "R" * len(actions),
            small=len(actions) > 3,
        )


def _superposition(page: Page) -> Iterator[Block]:
    numbers = page.calculation.numbers
    terms = line(Leaf("prefix", "Σ"), GAP, indexed("X", "k"), GAP, indexed("S", "k", True))
    law = line(letters("S"), "=", indexed("S", 0), "+", terms)
    yield Paragraph(
        sentence(
            "Each force is its value in state 0 plus each redundant times its unit state: {law}.",
            law=law,
        ),
        leads=True,
    )
    rows: list[list[Text]] = [
        [
            [ordinate_name(page, *place[:3])],
            *([page.brief(share)] for share in shares),
            page.valued(value),
        ]
        for place, shares, value in page.calculation.superposed()
    ]
    if rows and not (page.structure.truss and len(numbers) <= 2):  # the bars' table has them
        head: list[Text] = [
            [],
            *([indexed("S", n, bool(n))] for n in (0, *numbers)),
            [letters("S")],
        ]
        yield Table(
            head,
            page.limited(rows, say("the ordinates")),
            "l" + "r" * (len(numbers) + 1) + "R",
            small=len(numbers) > 3,
        )


def _final_diagrams(page: Page, routes: Routes) -> Iterator[Block]:
    """Those that are asked for, and that no result shows beside its unit diagram."""
    final, everything = page.response.final, page.full or not page.answers
    multiplied = (
        page.style.method != "beam-equation"
        and not page.large
        and any(a.workings[0].virtual and not a.query.runs for a in page.calculation.answers)
    )
    asked = {
        q.name
        for a in page.answers
        for _, q in a.query.of_kind("action")
        if page.structure.members[q.member or ""].kind == "beam"
    }
    main = [] if multiplied else page.actions(final, True)[:1]
    actions = [
        a
        for a in page.actions(final, False)
        if everything
        or a in main
        or (a in asked and not (multiplied and a in page.actions(final, True)))
    ]
    panels = page.diagrams(final, actions, "", False)
    if everything or page.style.method == "beam-equation":
        from mohr.report.figures.gallery import deflected_figure

        if isinstance(shape := routes.deflected(page.scene.point, page.scene.steps), Failure):
            yield Paragraph(
                [say("The deflected shape is not drawn: {reason}.", reason=shape.reason)]
            )
        else:
            panels.append(partial(deflected_figure, page.scene, shape))
    yield from [Figures(panels, [say("The internal forces.")])] * bool(panels)


def _forces(page: Page, routes: Routes) -> Iterator[Block]:
    if page.primary.degree and not page.summary:
        yield from _superposition(page)
    elif not page.summary:
        derived = page.derived(0)
        text = [Lines(StateText(page, derived).lines()), *where_clause(page.setter)]
        yield from page.beside(
            page.system(derived.state, None), text, say("The loads and the reactions.")
        )
    if page.primary.degree or page.summary:
        yield from _reactions(page)
    numbers = not page.structure.values.roles and not page.structure.truss
    if page.full or page.summary or numbers or not page.answers:
        yield from _end_forces(page)
    yield from which_act(page)
    yield from prestress_apart(page)
    yield from where_clause(page.setter)
    if page.illustrated:
        yield from _final_diagrams(page, routes)


def _results(page: Page) -> Iterator[Block]:
    if (
        page.style.method != "beam-equation"
        and (page.summary or not page.primary.degree)
        and any(a.workings[0].rows for a in page.calculation.answers)
    ):
        yield from common_defined(page)
    for answer in page.answers:
        text = answer.query.text
        yield Heading(
            [text] if answer.name == text else [name_of_result(answer.name), f" = {text}"], 2
        )
        yield from result_blocks(page, answer)


def worked_solution(page: Page, routes: Routes, checked: Checked | None) -> Document:
    by_beam = page.style.method == "beam-equation"
    sections: list[tuple[str, list[Iterator[Block]]]] = [
        (say("The structure"), [structure_blocks(page), iter([Paragraph(degree(page))])])
    ]
    if page.primary.degree:
        sections.append((say("The primary system"), [redundants.primary_system(page)]))
        if page.summary:
            page.left_out.append(
                say("the unit states, the tables of δik and δi0, and the compatibility equations")
            )
        else:
            sections.append((say("The load state and the unit states"), [redundants.states(page)]))
            if not by_beam and page.calculation.numbers:
                sections.append(
                    (
                        say("The flexibility coefficients"),
                        [common_defined(page), redundants.coefficients(page)],
                    )
                )
        if by_beam:
            sections.append(
                (say("The beam equation"), [beam_equation(page), redundants.redundants_found(page)])
            )
        elif page.calculation.numbers:
            sections.append((say("Compatibility"), [redundants.compatibility(page)]))
    elif page.summary:
        page.left_out.append(say("the equations of equilibrium"))
    sections.append((say("Reactions and internal forces"), [_forces(page, routes)]))
    if by_beam and not page.primary.degree:
        sections.append((say("The beam equation"), [beam_equation(page)]))
    sections += [(say("Results"), [_results(page)])] * bool(page.answers)
    sections += [(say("Checks"), [checks_blocks(page, *checked)])] if checked else []
    document = Document(page.structure.title or say("Worked solution"))
    for number, (title, parts) in enumerate(sections, 1):
        document.blocks += [
            Heading([f"{number}. {title}"]),
            *(block for part in parts for block in part),
        ]
    if page.left_out:
        text = say(
            "This is a summary of a large model. It leaves out {missing}. For all of it use "
            "--full, or full=True from Python.",
            missing=joined(dict.fromkeys(page.left_out), 12),
        )
        document.blocks.insert(0, Paragraph([text]))
    return document
