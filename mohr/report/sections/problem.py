"""The problem as it is set: the structure, its members and sections, and what is asked."""

from __future__ import annotations

from collections.abc import Iterable, Iterator

import sympy as sp

from mohr.common.sentences import later, say
from mohr.model.parts import Load, Support
from mohr.model.spaces import name_of
from mohr.report.document import Block, Document, Heading, Lines, Paragraph, Table, Text, sentence
from mohr.report.maths.tree import GAP, Math, joined, letters, line, name_of_result, symbol, word
from mohr.report.page import Page
from mohr.report.sections import given
from mohr.report.sections.loads import in_a_list
from mohr.report.sections.notes import TRUSTED_DIGITS, notes
from mohr.report.sections.special_parts import described
from mohr.report.sections.statements import in_a_row
from mohr.steps.book import Book
from mohr.steps.given.data import Data

_SIGNS = {
    "truss": later(
        "Signs: forces and displacements follow the global axes. A bar force N, or S in the "
        "working, is positive in tension."
    ),
    "plane": later(
        "Signs: x runs to the right and y up; couples and rotations are positive anticlockwise. N "
        "is positive in tension, and M where it stretches the right-hand side of a member, "
        "walking from its first node."
    ),
    "space": later(
        "Signs: forces and displacements follow the global axes, couples and rotations the "
        "right-hand rule. Internal forces follow the member's local axes, on the cut face whose "
        "outward normal is local +x."
    ),
}
_SIDES = {
    "tension": later("Moments are drawn on the tension side."),
    "compression": later("Moments are drawn on the compression side."),
}


def _value(page: Page, name: str, value: sp.Expr) -> Math:
    if name in page.structure.symbols.angles:
        return line(symbol(name), "=", page.setter.angle(value, degrees=True))
    return line(symbol(name), "=", page.setter.brief(value))


def _given(page: Page, data: Data) -> Iterator[Block]:
    """Sections, stiffnesses, special parts, the values of the symbols, and the units."""
    if not page.large:
        yield from given.sections(page, data)
        yield from given.members(page, data)
        yield from described(page)
    if values := page.structure.symbols.values:
        pairs = [_value(page, name, value) for name, value in values.items()]
        yield Paragraph([say("Values:"), " ", *in_a_row(pairs), "."])
    if units := page.structure.values.units:
        text = say(
            "Forces are in {force} and lengths in {length}.", force=units.force, length=units.length
        )
        yield Paragraph([text])


def _signs(page: Page) -> str:
    if page.structure.truss:
        return say(_SIGNS["truss"])
    return say(_SIGNS["plane" if page.structure.plane else "space"])


def structure_blocks(page: Page) -> Iterator[Block]:
    """The first section of a worked solution: what is given, the notes, and the geometry."""
    facts = [fact for answer in page.plain_answers for fact in answer.facts]
    calculation = page.calculation
    sentences = [] if page.field.exact else [say("The arithmetic is float.")]
    sentences += [
        *notes(page.solved, facts, max(page.setter.figures, TRUSTED_DIGITS)),
        _signs(page),
    ]
    if page.illustrated and not page.structure.truss:
        sentences.append(say(_SIDES[page.style.moments]))
    text = [*_given(page, calculation.data), Paragraph([" ".join(sentences)])]
    yield from page.beside(page.structure_panel, text, say("The structure and its loads."))
    if not page.large:
        yield from given.geometry(page, calculation.data, calculation.needed)


def _held(page: Page, support: Support) -> list[Math]:
    """The motions that it holds, its springs, and the normal of its slope."""
    brief = page.setter.brief
    space = page.structure.space
    held: list[Math] = [word(name_of(space.motions, n)) for n in support.held]
    for n, stiffness in support.springs.items():
        held.append(line(word(f"k({name_of(space.motions, n)})"), "=", brief(stiffness)))
    if support.normal:
        normal = joined(map(brief, support.normal[: len(space.axes)]), ";")
        held.append(line(word("⊥"), GAP, normal))
    return held


def _nodes(page: Page) -> Table:
    axes = page.structure.space.axes
    rows: list[list[Text]] = []
    for name, point in page.structure.nodes.items():
        support = page.structure.given_supports.get(name)
        held = _held(page, support) if support else []
        rows.append([[name], *([page.setter.brief(c)] for c in point[: len(axes)]), in_a_row(held)])
    head: list[Text] = [[say("node")], *([letters(axis)] for axis in axes), [say("held")]]
    return Table(head, rows, "l" * len(head))


def _in_words(page: Page) -> Iterator[Block]:
    """Without a figure, an exercise has to list the nodes, supports and loads."""
    yield _nodes(page)
    lines: list[Text] = []
    for member in page.structure.members.values():
        text = [f"{member.name}:  {'–'.join(member.nodes)}"]
        if not member.takes:  # the releases of a cable or a gap would tell whether it acts
            text += [
                f";  {action}({member.nodes[end]}) = 0" for end, action in sorted(member.releases)
            ]
        lines.append(text)
    yield Lines([*lines, *_loads(page, page.structure.loads)])


def _loads(page: Page, loads: Iterable[Load]) -> Iterator[Text]:
    for load in (load for load in loads if not page.is_derived(load)):
        place = getattr(load, "node", None) or getattr(load, "member", "")
        yield [*sentence("load on {place}", place=place), ":  ", *in_a_list(page, load)]


def _beside_the_figure(page: Page) -> Iterator[Block]:
    """What the figure does not show: which way a member runs, and the case of a load."""
    lines: list[Text] = []
    for name, member in page.structure.members.items():
        first, last = member.nodes
        if member.kind == "beam" and name != first + last:
            text = say("{member} runs from {first} to {last}.", member=name, first=first, last=last)
            lines.append([text])
    lines += _loads(page, (load for load in page.structure.loads if load.case))
    if lines:
        yield Lines(lines)


def exercise(page: Page) -> Document:
    """The problem without its solution."""
    blocks: list[Block] = []
    if page.illustrated:
        blocks += page.beside(page.structure_panel, [], say("The structure and its loads."))
        blocks += _beside_the_figure(page)
    else:
        blocks += _in_words(page)
    data = Data(page.solved.statics, Book(page.field))
    data.work_out()
    blocks += [*_given(page, data), Paragraph([" ".join([*notes(page.solved, ()), _signs(page)])])]
    asked: list[Text] = [
        [name] if name == query.text else [name_of_result(name), f" = {query.text}"]
        for name, query in page.structure.find.items()
    ]
    blocks += [
        Heading([say("Find")], 2),
        Lines(asked or [[say("the reactions and the internal forces")]]),
    ]
    return Document(page.structure.title or say("Exercise"), blocks)
