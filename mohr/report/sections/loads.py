"""A load in words, for where no figure shows it."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

import sympy as sp

from mohr.common.sentences import say
from mohr.model.parts import LineLoad, Load, NodeLoad, PointLoad, Settlement, Warming
from mohr.model.spaces import name_of
from mohr.report.document import Inline, Text, sentence
from mohr.report.maths.tree import Math, joined, line, word
from mohr.report.page import Page
from mohr.report.sections.statements import in_a_row


def _sizes(page: Page, load: Load) -> dict[str, Math]:
    """By their keys in a model file."""
    brief = page.setter.brief
    space = page.structure.space
    if isinstance(load, Settlement):
        return {name_of(space.motions, n): brief(value) for n, value in load.motions.items()}
    if isinstance(load, NodeLoad | PointLoad):
        return {name_of(space.forces, n): brief(value) for n, value in load.forces.items()}
    assert isinstance(load, LineLoad)
    if not isinstance(load.origin, Warming):
        return {load.key: joined(map(brief, load.intensity), "…")}
    warming = load.origin
    sizes = {load.key: joined(map(brief, warming.change), "…"), "alpha": brief(warming.alpha)}
    if isinstance(warming.depth, sp.Expr):  # else it is the section's
        sizes["depth"] = brief(warming.depth)
    return sizes


def per_projection(is_projected: bool) -> list[Text]:
    """The detail that says so, or none."""
    return [[say("per projected length")]] if is_projected else []


def of_its_case(load: Load) -> list[Text]:
    """The detail that names its load case, or none."""
    return [[say("case {case}", case=load.case)]] if load.case else []


def _details(page: Page, load: Load) -> Iterator[Text]:
    brief = page.setter.brief
    if isinstance(load, PointLoad):
        yield sentence("at {place}", place=brief(load.at))
    if isinstance(load, LineLoad):
        yield from per_projection(load.projected)
        if load.span:
            start, end = map(brief, load.span)
            yield sentence("from {start} to {end}", start=start, end=end)
    yield from of_its_case(load)


def with_key(size: Math, key: str, details: Sequence[Text] = ()) -> list[Inline]:
    """Such as "-10 (qy, per projected length)"."""
    return [size, " (", *in_a_row([[key], *details], ", "), ")"]


def in_a_sentence(page: Page, load: Load) -> list[Inline]:
    """Such as "-10 (qy, from 1 to 3)"."""
    details = list(_details(page, load))
    return in_a_row(with_key(size, key, details) for key, size in _sizes(page, load).items())


def in_a_list(page: Page, load: Load) -> list[Inline]:
    """Such as "qy = -10;  from 1 to 3"."""
    sizes = [line(word(key), "=", size) for key, size in _sizes(page, load).items()]
    return in_a_row([*sizes, *_details(page, load)])
