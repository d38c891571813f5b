"""The worked solution, in the order that courses use."""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial

from mohr.common.sentences import joined, say
from mohr.crosscheck.failures import Failure
from mohr.crosscheck.routes import Routes
from mohr.crosscheck.whole import Checked
from mohr.report.dataframes import end_forces_of, reactions_of
from mohr.report.document import Block, Document, Figures, Heading, Paragraph, Table, Text
from mohr.report.maths.tree import name_of_result
from mohr.report.page import Page
from mohr.report.sections import compatibility, redundants
from mohr.report.sections.asked import answer_blocks, parts_blocks
from mohr.report.sections.beam_equation import beam_equation
from mohr.report.sections.checks import checks_blocks
from mohr.report.sections.problem import structure_blocks
from mohr.report.sections.special_parts import which_act
from mohr.report.sections.statements import where_clause
from mohr.report.sections.statics import degree, state_beside, superposition
from mohr.report.sections.sums import common_defined
from mohr.steps.calculation import lists_end_forces
from mohr.steps.statics.superposition import Final

Section = tuple[str, list[Iterator[Block]]]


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


def _final_diagrams(page: Page, routes: Routes) -> Iterator[Block]:
    """Those that are asked for, and that no result shows beside its unit diagram."""
    final, everything = page.response.final, page.full or not page.answers
    multiplied = (
        page.style.method != "beam-equation"
        and not page.large
        and any(a.workings[0].virtual and not a.query.runs for a in page.plain_answers)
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
    calculation = page.calculation
    final = calculation.main.final
    if page.structure.moving:
        yield Paragraph([say("These are under the permanent loads alone.")], leads=True)
    if isinstance(final, Final):
        yield from superposition(page, final)
    else:
        yield from state_beside(page, final, [], None)
    if page.summary:
        yield from _reactions(page)
    if page.summary or lists_end_forces(page.solved, page.answers, page.full):
        yield from _end_forces(page)
    yield from where_clause(page.setter)
    if page.illustrated:
        yield from _final_diagrams(page, routes)
    if any(each.worked for each in calculation.proofs):
        yield from _common(page)
    yield from which_act(page)
    yield from parts_blocks(page, calculation.prestress)


def _common(page: Page) -> Iterator[Block]:
    """Once, before the first sum."""
    if page.calculation.shared.sums and not page.has_defined_common:
        page.has_defined_common = True
        yield from common_defined(page)


def _results(page: Page) -> Iterator[Block]:
    yield from _common(page)
    if page.structure.moving and any(answer.query.special is None for answer in page.answers):
        yield Paragraph([say("The moving loads count only in the extremes.")], leads=True)
    for found in page.calculation.explained:
        name, text = found.answer.name, found.answer.query.text
        yield Heading([text] if name == text else [name_of_result(name), f" = {text}"], 2)
        yield from answer_blocks(page, found)


def _force_method(page: Page) -> Iterator[Section]:
    main = page.calculation.main
    yield say("The primary system"), [redundants.primary_system(page)]
    if page.summary:
        text = say("the states, the tables of δik and δi0, and the compatibility equations")
        page.left_out.append(text)
    else:
        yield say("The load state and the unit states"), [redundants.states(page)]
        if main.deltas:
            yield (
                say("The flexibility coefficients"),
                [_common(page), compatibility.coefficients(page, main)],
            )
    equations = iter(()) if page.summary else compatibility.equations(page, main)
    found = compatibility.redundants_found(page, main)
    if main.beam is not None:
        yield say("The beam equation"), [equations, beam_equation(page, main.beam), found]
    elif main.numbers:
        yield say("Compatibility"), [equations, found]


def _sections(page: Page, routes: Routes, checked: Checked | None) -> Iterator[Section]:
    main = page.calculation.main
    yield say("The structure"), [structure_blocks(page), iter([Paragraph(degree(page))])]
    if page.primary.degree:
        yield from _force_method(page)
    elif page.summary:
        page.left_out.append(say("the equations of equilibrium"))
    yield say("Reactions and internal forces"), [_forces(page, routes)]
    if main.beam is not None and not page.primary.degree:
        yield say("The beam equation"), [beam_equation(page, main.beam)]
    if page.answers:
        yield say("Results"), [_results(page)]
    if checked:
        yield say("Checks"), [checks_blocks(page, *checked)]


def worked_solution(page: Page, routes: Routes, checked: Checked | None) -> Document:
    document = Document(page.structure.title or say("Worked solution"))
    for number, (title, parts) in enumerate(_sections(page, routes, checked), 1):
        document.blocks.append(Heading([f"{number}. {title}"]))
        document.blocks += [block for part in parts for block in part]
    if page.calculation.book.has_gaps:
        text = say(
            "Some values stand here without their working, since it is too long or depends on an "
            "order of places that is open."
        )
        document.blocks.insert(0, Paragraph([text]))
    if left_out := [*page.left_out, *page.calculation.context.left_out]:
        text = say(
            "This is a summary of a large model. It leaves out {missing}. For all of it use "
            "--full, or full=True from Python.",
            missing=joined(dict.fromkeys(left_out), 12),
        )
        document.blocks.insert(0, Paragraph([text]))
    return document
