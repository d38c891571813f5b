"""Cross-checks of what is derived from a solution: curves, influence lines and energy theorems."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

from mohr.algebra.field import Field
from mohr.algebra.number import Number
from mohr.analysis.element import Element
from mohr.common.sentences import say
from mohr.crosscheck.routes import TABLE, TOLERANCE, Compared, Route, Routes, compared
from mohr.model.parts import Load, NodeLoad, PointLoad
from mohr.questions.answers import Answer
from mohr.questions.influence import Influence


def against_table(
    field: Field, name: str, value: Number, tabled: Number, size: float
) -> list[Route]:
    """`size` is that of what was summed, beside which floats are compared."""
    other = compared(field, name, value, tabled, TOLERANCE * size)
    return [Route(TABLE, field.show(tabled), True), other]


def of_plain_answer(routes: Routes, answer: Answer) -> Iterator[Compared]:
    """A value by all routes; a curve so on each of its pieces."""
    text = answer.field.text
    name = answer.name
    if not answer.along:
        yield Compared(name, routes.check(answer.workings[0]))
    for start, end, working in answer.along:
        if answer.fitted:
            assert working.x is not None
            label = say("{name}, at x = {x}", name=name, x=text(working.x))
        else:
            label = say(
                "{name}, x from {start} to {end}", name=name, start=text(start), end=text(end)
            )
        yield Compared(label, routes.check(working))


def of_influence(line: Influence) -> Iterator[Compared]:
    """With a real load a third of the way along each piece."""
    field = line.field
    for member, pieces in line.along.items():
        element = line.solved.statics.elements[member]
        for start, end, working in pieces:
            x = (2 * start + end) / 3
            structure = replace(line.solved.structure, loads=_load_at(line, element, x), factors={})
            with field.scope(working.facts):
                value = field.lift(working.formula, {line.variable: x})
                routes = Routes(line.loaded(element, x), structure)
                checked = routes.check(replace(line.at(element, x), value=value))
            yield Compared(f"{member} at {field.text(x)}", checked)


def _load_at(line: Influence, element: Element, x: Number) -> tuple[Load, ...]:
    """The moving load as a load of the model. On a bar it reaches the nodes by the lever rule."""
    field = line.field
    if element.member.kind == "beam":
        return (PointLoad(element.name, field.tidy(x), line.load),)
    shares = (field.tidy(arm / element.length) for arm in (element.length - x, x))
    return tuple(
        NodeLoad(node, {n: value * share for n, value in line.load.items()})
        for node, share in zip(element.member.nodes, shares, strict=True)
    )
