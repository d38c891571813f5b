"""A result in a document: its unit state, its diagrams and table, its value and its sentence."""

from __future__ import annotations

from collections.abc import Iterator

from mohr.algebra.field import X
from mohr.common.sentences import later, say
from mohr.questions.answers import Answer
from mohr.questions.castigliano import load_for
from mohr.questions.working import Working
from mohr.report.document import (
    Block,
    Document,
    Equation,
    Figures,
    Lines,
    Paragraph,
    Strong,
    sentence,
)
from mohr.report.maths.tree import GAP, Math, line, name_of_result, symbol, word
from mohr.report.maths.typeset import added
from mohr.report.page import Page
from mohr.report.sections.beam_equation import beam_equation, from_the_curve
from mohr.report.sections.conclusion import conclusion
from mohr.report.sections.notes import provisos
from mohr.report.sections.products import Load, Sum, where_clause
from mohr.report.sections.statics import StateText
from mohr.report.sections.trusses import bar_force, bar_table, fits_bar_table

_UNIT_STATE = (
    later("The unit state, on the structure."),
    later("The unit state. By the reduction theorem it may stand on the primary system."),
)
_LOAD = (
    later("The load {load} acts on the displacement, so no dummy load is needed."),
    later(
        "A dummy load {load} acts on the displacement, and is zero once the forces are "
        "differentiated."
    ),
)


def _unit_state(page: Page, answer: Answer, derived_too: bool) -> Iterator[Block]:
    working, final = answer.workings[0], page.response.final
    derived, title = (
        page.calculation.unit_state(working),
        say(_UNIT_STATE[bool(page.primary.degree)]),
    )
    if derived_too:
        with page.field.scope(working.facts):
            text = [
                Paragraph([title], leads=True),
                Lines(StateText(page, derived).lines()),
                *where_clause(page.setter),
            ]
        yield from page.beside(page.system(derived.state, answer.query), text, title)
    if page.illustrated:
        places, rises = page.calculation.taken_from_final(working)
        panels = []
        for action in page.actions(derived.state, True):
            if action in page.actions(final, True) and (
                action[0] != "N"
                or page.structure.truss
                or any(
                    "N" in e.stiffness and e.member.kind == "beam" for e in derived.state.elements()
                )
            ):
                panels += page.diagrams(final, [action], "", False, places, rises)
                panels += page.diagrams(
                    derived.state, [action], "", True, derived.ordinates, derived.rises
                )
            elif action[0] == "M":
                panels += page.diagrams(derived.state, [action], "", True, derived.ordinates)
        yield from [Figures(panels, [say("The diagrams that are multiplied.")], leads=True)] * bool(
            panels
        )


def _products(page: Page, answer: Answer, working: Working) -> Iterator[Block]:
    products, load, name = page.calculation.of_result(working), None, name_of_result(answer.name)
    whole = Sum(None, products, page.calculation.sum_of(products))
    if page.style.method == "castigliano" and answer.query.is_displacement:
        load = Load(*load_for(page.method, answer.query))
        yield Paragraph(sentence(_LOAD[load.dummy], load=symbol(load.symbol.name)), leads=True)
    if page.too_long(product.value for product in products):
        return
    with page.field.scope(working.facts):
        if not products:
            yield Paragraph([say("No product is other than zero.")])
        elif (
            working.virtual
            and page.structure.truss
            and fits_bar_table(products)
            and not page.too_many(products)
        ):
            states = [(bar_force(), page.response.final), (bar_force("", True), working.virtual)]
            yield from bar_table(page, states, [(line(states[0][0], GAP, states[1][0]), whole)])
        else:
            yield from page.products([whole], name, answer.name, load)


def _superposed(page: Page, answer: Answer, working: Working) -> Math | None:
    """A force as its value in state 0 and each redundant's share, unless it is a redundant."""
    terms = [] if page.too_long(page.response.redundants) else answer.superposition_of(working)
    itself = len(terms) == 2 and terms[0].contribution == 0 and terms[1].inputs["k"] in (1, 1.0)
    if not 1 < len(terms) <= 7 or itself:
        return None
    return added([page.setter.substitution(t) for t in terms if t.contribution != 0] or [word("0")])


def stated_value(page: Page, answer: Answer) -> Math:
    """From the equals sign on."""
    right = page.setter.equals(answer.value, answer.number, answer.unit)
    if answer.as_deflection is None:
        return right
    number, unit = answer.as_deflection
    return line(right, "=", page.setter.decimal(number), GAP, word(unit))


def result_blocks(page: Page, answer: Answer, with_statics: bool = True) -> Iterator[Block]:
    if answer.query.special is not None:
        from mohr.report.sections.asked import special_blocks

        yield from special_blocks(page, answer)
        return
    setter, query, name = page.setter, answer.query, name_of_result(answer.name)
    page.worked.add(query)
    multiplies = query.of_kind("motion", "energy") and not answer.fitted
    for start, end, working in answer.along:
        span = line(page.brief(start), "≤", symbol(X.name), "≤", page.brief(end))
        yield Paragraph(sentence("For {stretch}:", stretch=span), leads=True)
        yield from (
            _products(page, answer, working)
            if multiplies and page.style.method != "beam-equation"
            else ()
        )
        yield Equation(line(name, setter.equals(working.formula, None, answer.unit)))
    if not query.runs:
        working, left = answer.workings[0], name
        if page.style.method == "beam-equation" and working.virtual is not None:
            left = from_the_curve(page, answer)
        elif multiplies:
            yield from (
                _unit_state(page, answer, with_statics)
                if working.virtual and not page.large
                else ()
            )
            yield from _products(page, answer, working)
        if (shares := _superposed(page, answer, working)) is not None:
            left = line(left, "=", added([word(say("sum")), shares]) if multiplies else shares)
        yield Equation(line(left, stated_value(page, answer)), leads=True)
        ending = conclusion(page, answer)
        yield from where_clause(setter)
        yield Paragraph([Strong(item) if isinstance(item, str) else item for item in ending])
    yield from where_clause(setter)
    if page.field.exact and any(row.by_quadrature for w in answer.workings for row in w.rows):
        yield Paragraph(
            [say("mohr found no closed form for an integral here; its number is by quadrature.")]
        )


def common_defined(page: Page) -> Iterator[Block]:
    if (common := page.table.common) and common.named:
        unit = page.unit((1, 2 * (common.key == "EI"), 0))
        value = line(common.name, "=", page.brief(common.value), *[GAP, word(unit)] * bool(unit))
        yield Paragraph(
            sentence("The stiffness {stiffness} stands outside the sums.", stiffness=value),
            leads=True,
        )


def one_result(page: Page) -> Document:
    (answer,) = page.answers
    by_beam = page.style.method == "beam-equation"
    blocks = [
        *(
            beam_equation(page)
            if by_beam
            else common_defined(page)
            if answer.workings[0].rows
            else ()
        ),
        *result_blocks(page, answer, page.illustrated),
    ]
    if page.illustrated and not any(isinstance(block, Figures) for block in blocks):
        blocks.insert(0, page.structure_figure())
    return Document(
        "", [*blocks, *(Paragraph([text]) for text in provisos(page.field, answer.facts))]
    )
