"""A result as a sentence: "C moves 3.08 mm downward." """

from __future__ import annotations

import sympy as sp

from mohr.analysis.state import position_of
from mohr.common.sentences import later, say
from mohr.questions.answers import Answer
from mohr.report.document import Inline, Text, sentence
from mohr.report.maths.tree import GAP, Math, line, name_of_result, word
from mohr.report.page import Page

# By component: against the global axis, and along it.
_PLANE = {
    0: (later("to the left"), later("to the right")),
    1: (later("downward"), later("upward")),
    5: (later("clockwise"), later("anticlockwise")),
}
_MOTION = later("{place} moves {size} {direction}."), later("{place} turns {size} {direction}.")
_REACTION = (
    later("The support at {place} pushes with {size} {direction}."),
    later("The support at {place} holds with a couple of {size}, {direction}."),
)
_AXIAL = (
    later("{member} carries {size} in compression."),
    later("{member} carries {size} in tension."),
)


def _size(page: Page, answer: Answer, sign: int) -> Math:
    setter, number = page.setter, answer.number
    if number is None:
        written, unit = setter.exact(sign * answer.value, 90), answer.unit
    else:
        number, unit = answer.as_deflection or (number, answer.unit)
        written = setter.decimal(sign * number)
        if answer.query.in_radians:
            return line(written, GAP, word("rad"), "=", setter.angle(sp.Float(sign * number), True))
    return line(written, GAP, word(unit)) if unit else written


def _direction(page: Page, component: int, positive: bool) -> str:
    if page.structure.plane:
        return say(_PLANE[component][positive])
    axis = f"{'+' if positive else '−'}{'xyz'[component % 3]}"
    return say("along {axis}", axis=axis) if component < 3 else say("about {axis}", axis=axis)


def conclusion(page: Page, answer: Answer) -> Text:
    """Where the sign of a formula is open, a negative value means the other direction."""
    (factor, quantity), *others = answer.query.parts
    field, value = page.field, answer.workings[0].value
    plain = not others and factor in (1, -1) and quantity.kind != "energy"
    if plain and quantity.kind == "action":  # a member carries a force if it has just one
        own = page.calculation.data.line(quantity.member or "")
        plain = quantity.name == "N" and page.calculation.main.final.is_level(own, "N")
    if not plain or answer.number == 0 or answer.value == 0:
        return sentence(
            "{name} is {size}.", name=name_of_result(answer.name), size=_size(page, answer, 1)
        )
    with field.scope(answer.facts):
        known = field.sign(value) if answer.number is None else 1 if answer.number > 0 else -1
        sign = known or (-1 if answer.value.could_extract_minus_sign() else 1)
        size, positive = _size(page, answer, sign), bool(sign * factor > 0)
        if quantity.kind == "action":
            return sentence(_AXIAL[positive], member=quantity.member or "", size=size)
        place: Inline = quantity.node or ""
        if quantity.node is None:
            member = page.calculation.data.line(quantity.member or "")
            position = page.printer.place(member.position(position_of(member.element, quantity)))
            place = line(word(say("{member} at", member=member.name) + " "), position)
    template = (_MOTION if quantity.kind == "motion" else _REACTION)[quantity.component >= 3]
    return sentence(
        template, place=place, size=size, direction=_direction(page, quantity.component, positive)
    )
