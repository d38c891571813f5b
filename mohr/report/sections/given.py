"""What follows from the model alone: stiffnesses, sections, geometry and loads."""

from __future__ import annotations

from collections.abc import Collection, Iterator, Sequence

import sympy as sp

from mohr.common.sentences import later, say
from mohr.model.parts import Member
from mohr.report.document import Block, Lines, Paragraph, Text
from mohr.report.maths.plain import plain
from mohr.report.maths.tree import Math, letters, line, symbol
from mohr.report.page import Page
from mohr.report.sections.statements import (
    chain,
    distinct,
    in_a_row,
    statement,
    where_clause,
    working,
)
from mohr.steps.formulas.tree import Tree
from mohr.steps.given.data import Data
from mohr.steps.given.sections import BuiltUpSteps, SectionSteps
from mohr.steps.given.stiffness import KINDS
from mohr.steps.step import Step

_SHAPES = {
    "rectangle": later("Rectangular section"),
    "circle": later("Circular section"),
    "tube": later("Tube"),
    "I": later("I-section"),
    "box": later("Box section"),
}
_SIZES = {
    "b": later("width"),
    "h": later("depth"),
    "d": later("diameter"),
    "t": later("wall thickness"),
    "tw": later("web thickness"),
    "tf": later("flange thickness"),
}
_ON_A_LINE = 3  # steps of geometry


def _defined(page: Page, name: Math, words: str, members: Sequence[Math]) -> Text:
    """name = formula = value. Where the model uses the name for something else, `words` take its
    place, so that it never reads EI = 2 EI."""
    text = plain(name)
    symbols = page.structure.values.roles
    if plain(members[-1]).replace(" ", "") == text:
        return [chain(members)]
    if text in symbols or (len(text) == 2 and set(text) <= symbols.keys()):
        return [f"{words}:  ", chain(members)]
    return [chain([name, *members])]


def _with_working(page: Page, tree: Tree) -> list[Math]:
    formula = working(page.printer, tree) if isinstance(tree, Step) else []
    return [*formula, page.printer.formula(tree)]


def _stiffnesses(page: Page, data: Data, member: Member) -> Iterator[Text]:
    """Each stiffness of the member, and its law where it is not linear."""
    element = data.statics.elements[member.name]
    keys = page.structure.space.stiffness_of
    for action in (*member.stiffness, *sorted(member.rigid)):
        key = "k" if member.kind == "spring" else keys[action]
        words = say("spring stiffness") if key == "k" else say(KINDS[key[:2]][0])
        if action in member.rigid:
            yield [say("{stiffness} rigid", stiffness=key)]
        else:
            found = _with_working(page, data.stiffness.of(element, action))
            yield _defined(page, letters(key), words, found)
    if member.law is None:
        return
    law = page.setter.brief(member.law)
    if member.kind == "bar":
        yield _defined(page, letters("epsilon"), say("strain"), [law])
    else:
        yield _defined(page, letters("Δl"), say("elongation"), [law])


def members(page: Page, data: Data) -> Iterator[Block]:
    """Members of the same stiffnesses share a line."""
    groups: dict[tuple[object, ...], tuple[Text, list[str]]] = {}
    for member in page.limited(list(page.structure.members.values()), say("the members")):
        text = in_a_row(distinct(_stiffnesses(page, data, member)))
        groups.setdefault(tuple(text), (text, []))[1].append(member.name)
    everywhere = len(groups) == 1 and len(page.structure.members) > 1
    yield Lines(
        [
            [say("all members") if everywhere else ", ".join(names), ":  ", *text]
            for text, names in groups.values()
        ]
    )
    yield from where_clause(page.setter)


def _property(page: Page, step: Step) -> Text:
    assert step.title.label is not None
    name = page.printer.label(step.title.label._replace(of=()))
    return _defined(page, name, step.title.words, _with_working(page, step))


def _size(page: Page, key: str, size: sp.Expr) -> Text:
    """A size of a section by its letter; in words where the letter is a symbol of the model."""
    if key in page.structure.values.roles:
        return [f"{say(_SIZES[key])} ", page.setter.brief(size, 0)]
    return [chain([symbol(key), page.setter.brief(size, 0)])]


def _section(page: Page, found: SectionSteps, names: str) -> Iterator[Block]:
    section = found.section
    if isinstance(found, BuiltUpSteps):
        lead = say(
            "The section of {members} is built of rectangles, from the bottom up:", members=names
        )
        brief = page.setter.brief
        sizes = in_a_row(line(brief(b), "×", brief(h)) for b, h, _ in section.layers)
    else:
        lead = f"{say(_SHAPES[section.shape])} ({names}):"
        sizes = in_a_row(_size(page, key, size) for key, size in section.sizes.items())
    yield Paragraph([lead, "  ", *sizes], leads=True)
    yield Lines([_property(page, step) for step in found.steps])
    if any(step.name.startswith("J(") for step in found.steps):
        text = say(
            "The shear area stores the energy of the shear stress. Each J is the integral of S²/b "
            "over a rectangle, where S is the first moment of what lies below."
        )
        yield Paragraph([text])


def sections(page: Page, data: Data) -> Iterator[Block]:
    """Each cross-section with its sizes and properties, and then the shear moduli."""
    for found in data.stiffness.sections.values():
        names = [
            member.name
            for member in page.structure.members.values()
            if found.section is member.area_of
            or any(found.section is factors.size for factors in member.factors.values())
        ]
        yield from _section(page, found, ", ".join(names or [found.member]))
    if moduli := data.stiffness.shear_moduli.values():
        yield Lines([_property(page, step) for step in moduli])


def _merged(page: Page, steps: Sequence[Step]) -> list[Text]:
    """Steps that read alike are written once: l(AD) = l(DB) = ..."""
    groups: dict[tuple[Math, ...], list[Step]] = {}
    for step in steps:
        groups.setdefault(tuple(_with_working(page, step)), []).append(step)
    return [statement(page, first, aliases=others) for first, *others in groups.values()]


def _lengths(page: Page, steps: Sequence[Step]) -> Iterator[Block]:
    lead = say("Lengths and distances:")
    if any(step.title.label and step.title.label.head == "c" for step in steps):
        lead = say("Lengths, distances, and the cosines c with the axes, all without sign:")
    texts = _merged(page, steps)
    yield Paragraph([lead], leads=True)
    yield Lines([in_a_row(texts[n : n + _ON_A_LINE]) for n in range(0, len(texts), _ON_A_LINE)])


def geometry(page: Page, data: Data, needed: Collection[Step]) -> Iterator[Block]:
    """The lengths and the sizes of loads that later steps need."""
    if steps := [step for step in data.of_geometry.steps() if step in needed]:
        yield from _lengths(page, steps)
    if steps := [step for step in data.of_loads.steps() if step in needed]:
        yield Paragraph([say("From the loads as they are given:")], leads=True)
        yield Lines([[f"{step.title.words}:  ", *statement(page, step)] for step in steps])
    yield from where_clause(page.setter)
