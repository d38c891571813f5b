"""The beam equation in a document: twice integrated, its conditions and its constants."""

from __future__ import annotations

from collections.abc import Iterator

from mohr.common.sentences import later, say
from mohr.report.document import Block, Lines, Paragraph, Text, sentence
from mohr.report.maths.tree import GAP, MINUS, Math, indexed, letters, line, symbol, word
from mohr.report.page import Page
from mohr.report.sections.statements import (
    chain,
    equation,
    found_values,
    in_a_row,
    where_clause,
    working,
)
from mohr.steps.beam_equation import BeamEquation, Condition, written_out
from mohr.steps.step import Label

_JOINS = later("{quantity} is continuous at {place}")
_HELD = later("{quantity} is held at {place}")


def _stiffness_name(page: Page, beam: BeamEquation, subscript: str) -> Math:
    """What a stretch's stiffness is called. Where EI is a symbol of the model, that name is kept
    for it, and another stiffness gets a subscript."""
    own = page.printer.formula(beam.stiffness(int(subscript or 1) - 1))
    is_one = all(page.field.same(r.stiffness, beam.regions[0].stiffness) for r in beam.regions)
    roles = page.structure.values.roles
    if own == letters("EI") or (is_one and "EI" not in roles):
        return letters("EI")
    return own if f"EI{subscript}" in roles else indexed("EI", subscript)


def _stiff(page: Page, beam: BeamEquation, label: Label) -> Math:
    """EI w."""
    return line(_stiffness_name(page, beam, label.subscript), GAP, page.printer.label(label))


def beam_equation(page: Page, beam: BeamEquation) -> Iterator[Block]:
    """The integrals on each stretch, the conditions, and the curves with their constants put in."""
    law = line(letters("EI"), GAP, letters(beam.letter), word("″"), "=", MINUS, letters("M"))
    yield Paragraph(
        sentence(
            "{law} is integrated twice on each stretch. {w} is positive downward, and {x} runs "
            "from the left end of the stretch.",
            law=law,
            w=letters(beam.letter),
            x=symbol(beam.variable.name),
        )
    )
    printer = page.printer.within(beam.variable).naming(beam.system.unknowns)
    for number, region in enumerate(beam.regions):
        name = _stiffness_name(page, beam, beam.label(number, 0).subscript)
        size = printer.formula(beam.stiffness(number))
        text = sentence(
            "From {start} to {end}, with the stiffness {stiffness}:",
            start=page.brief(region.left),
            end=page.brief(region.left + region.span),
            stiffness=size if size == name else chain([name, size]),
        )
        yield Paragraph(text, leads=True)
        lines: list[Text] = []
        for order in (2, 1, 0):
            right = printer.formula(written_out(beam.integrals[number][order]))
            lines.append([chain([_stiff(page, beam, beam.label(number, order)), right])])
        yield Lines(lines)
    yield from _conditions(page, beam)
    yield Lines(list(_curves(page, beam)))
    yield from where_clause(page.setter)


def _conditions(page: Page, beam: BeamEquation) -> Iterator[Block]:
    """The equations for the constants of integration, each with its reason, and their solution."""
    yield Paragraph([say("The supports and the joints between stretches demand:")], leads=True)
    lines: list[Text] = []
    for each in beam.system.equations:
        assert isinstance(each.reason, Condition)
        order, joins, node, place = each.reason
        what = page.printer.label(Label(beam.letter, primes=order))
        label = sentence(_JOINS if joins else _HELD, quantity=what, place=node or page.brief(place))
        lines.append([*label, ":  ", equation(page, beam.system, each)])
    yield Lines(lines)
    values = in_a_row(found_values(page, beam.system.unknowns))
    yield Paragraph([say("The solution is"), "  ", *values, "."])


def _curves(page: Page, beam: BeamEquation) -> Iterator[Text]:
    for step in beam.curves.steps():
        assert step.title.label is not None
        value = page.printer.within(step.variable).value(step)
        yield [chain([_stiff(page, beam, step.title.label), *working(page.printer, step), value])]
