"""The beam equation in a document: twice integrated, its conditions and its constants."""

from __future__ import annotations

from collections.abc import Iterator

import sympy as sp

from mohr.algebra.field import X
from mohr.steps.beam_equation import KNOWN, BeamEquation, Linear
from mohr.common.sentences import later, say
from mohr.questions.answers import Answer
from mohr.report.document import Block, Lines, Paragraph, Text, sentence
from mohr.report.maths.tree import (
    GAP,
    Math,
    brackets,
    digits,
    indexed,
    letters,
    line,
    name_of_result,
    word,
)
from mohr.report.maths.typeset import MINUS, added, guarded
from mohr.report.page import Page
from mohr.report.sections.products import where_clause

_JOINS, _HELD = later("{quantity} is continuous at {place}"), later("{quantity} is held at {place}")


def _unknown(beam: BeamEquation, number: int) -> Math:
    constant = number - beam.first_constant
    return indexed("X", number + 1) if constant < 0 else indexed("C", constant + 1)


def _term(page: Page, beam: BeamEquation, number: int, size: sp.Expr) -> Math:
    if number == KNOWN:
        return page.setter.brief(size, 0)
    negative = size.could_extract_minus_sign()
    size = -size if negative else size
    factor = [] if size == 1 or size == 1.0 else [guarded(page.setter.brief(size, 0)), GAP]
    return line(*[MINUS] * negative, *factor, _unknown(beam, number))


def _linear(page: Page, beam: BeamEquation, linear: Linear) -> Math:
    terms = [_term(page, beam, n, f.expression(page.field, X)) for n, f in sorted(linear.items())]
    return added(terms) if terms else digits(0)


def _w(beam: BeamEquation, region: int, order: int) -> Math:
    return line(
        indexed("w", region + 1 if len(beam.regions) > 1 else ""),
        *[word("′″"[order - 1])] * bool(order),
    )


def _stiff(page: Page, beam: BeamEquation, region: int, order: int) -> Math:
    same = all(page.field.same(r.stiffness, beam.regions[0].stiffness) for r in beam.regions)
    return line(indexed("EI", "" if same else region + 1), GAP, _w(beam, region, order))


def beam_equation(page: Page) -> Iterator[Block]:
    beam, field = page.calculation.beam, page.field
    law = line(letters("EI"), GAP, letters("w"), word("″"), "=", MINUS, letters("M"))
    yield Paragraph(
        sentence(
            "{law} is integrated twice on each stretch. w is positive downward, and x runs from "
            "the left end of the stretch.",
            law=law,
        )
    )
    for number, region in enumerate(beam.regions):
        start, end = page.brief(region.left), page.brief(region.left + region.length)
        yield Paragraph(
            sentence(
                "From {start} to {end}, with the stiffness {stiffness}:",
                start=start,
                end=end,
                stiffness=page.brief(region.stiffness),
            ),
            leads=True,
        )
        yield Lines(
            [
                [
                    line(
                        _stiff(page, beam, number, order),
                        "=",
                        _linear(page, beam, beam.integrals[number][order]),
                    )
                ]
                for order in (2, 1, 0)
            ]
        )
    yield Paragraph([say("The supports and the joints between stretches demand:")], leads=True)
    lines: list[Text] = []
    for order, place, joins, node, row in beam.conditions:
        what = line(letters("w"), *[word("′")] * order)
        label = sentence(_JOINS if joins else _HELD, quantity=what, place=node or page.brief(place))
        terms = [_term(page, beam, n, field.tidy(size)) for n, size in sorted(row.items())]
        lines.append([*label, ":  ", line(added(terms), "=", digits(0))])
    yield Lines(lines)
    found = [line(_unknown(beam, n), "=", page.brief(value)) for n, value in beam.values.items()]
    yield Paragraph(
        [say("The solution is"), "  ", *[x for value in found for x in (";  ", value)][1:], "."]
    )
    curves = (beam.curve(n).expression(field, X) for n in range(len(beam.regions)))
    yield Lines(
        [
            [line(_stiff(page, beam, n, 0), "=", page.setter.brief(curve))]
            for n, curve in enumerate(curves)
        ]
    )
    yield from where_clause(page.setter)


def from_the_curve(page: Page, answer: Answer) -> Math:
    """The result's name, and where it is read off the curve."""
    beam, working = page.calculation.beam, answer.workings[0]
    with page.field.scope(working.facts):
        beam.displacement(answer.query, working.value)
        terms = []
        for factor, order, region, x in beam.places(answer.query):
            size = page.field.tidy(factor)
            sign = (
                [MINUS]
                if size in (-1, -1.0)
                else []
                if size in (1, 1.0)
                else [guarded(page.brief(factor)), GAP]
            )
            terms.append(line(*sign, _w(beam, region, order), brackets(page.brief(x))))
    return line(name_of_result(answer.name), "=", added(terms))
