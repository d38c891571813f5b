"""The problem as it is set: the structure, its members and sections, and what is asked."""

from __future__ import annotations

from collections.abc import Iterable, Iterator

from mohr.common.sentences import later, say
from mohr.model.parts import Load, name_of
from mohr.report.document import Block, Document, Heading, Lines, Paragraph, Table, Text, sentence
from mohr.report.maths.tree import GAP, Math, letters, line, name_of_result, symbol, word
from mohr.report.page import Page
from mohr.report.sections import given
from mohr.report.sections.loads import in_a_list
from mohr.report.sections.notes import notes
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


def _given(page: Page, data: Data) -> Iterator[Block]:
    structure, units = page.structure, page.structure.values.units
    if not page.large:
        yield from given.sections(page, data)
        yield from given.members(page, data)
        yield from described(page)
    if values := structure.symbols.values:
        pairs = [
            line(
                symbol(n),
                "=",
                page.setter.angle(v, True)
                if n in structure.symbols.angles
                else page.setter.brief(v),
            )
            for n, v in values.items()
        ]
        yield Paragraph([say("Values:"), " ", *in_a_row(pairs), "."])
    if units:
        yield Paragraph(
            [
                say(
                    "Forces are in {force} and lengths in {length}.",
                    force=units.force,
                    length=units.length,
                )
            ]
        )


def _signs(page: Page) -> str:
    structure = page.structure
    return say(_SIGNS["truss" if structure.truss else "plane" if structure.plane else "space"])


def structure_blocks(page: Page) -> Iterator[Block]:
    facts = [fact for answer in page.plain_answers for fact in answer.facts]
    calculation = page.calculation
    sentences = [] if page.field.exact else [say("The arithmetic is float.")]
    sentences += [*notes(page.solved, facts, max(page.setter.figures, 6)), _signs(page)]
    sentences += [say(_SIDES[page.style.moments])] * (page.illustrated and not page.structure.truss)
    text = [*_given(page, calculation.data), Paragraph([" ".join(sentences)])]
    yield from page.beside(page.structure_panel, text, say("The structure and its loads."))
    if not page.large:
        yield from given.geometry(page, calculation.data, calculation.needed)


def _in_words(page: Page) -> Iterator[Block]:
    """Without a figure, an exercise has to list the nodes, supports and loads."""
    structure, brief, space = page.structure, page.setter.brief, page.structure.space
    rows: list[list[Text]] = []
    for name, point in structure.nodes.items():
        support = structure.given_supports.get(name)
        held: list[Math] = (
            [] if support is None else [word(name_of(space.motions, n)) for n in support.held]
        )
        held += [
            line(word(f"k({name_of(space.motions, n)})"), "=", brief(k))
            for n, k in (support.springs.items() if support else ())
        ]
        held += (
            [
                line(
                    word("⊥"),
                    GAP,
                    *[
                        x
                        for c in support.normal[: 2 if structure.plane else 3]
                        for x in (";", brief(c))
                    ][1:],
                )
            ]
            if support and support.normal
            else []
        )
        rows.append(
            [[name], *([brief(c)] for c in point[: 2 if structure.plane else 3]), in_a_row(held)]
        )
    yield Table(
        [[say("node")], *([letters(c)] for c in "xyz"[: len(rows[0]) - 2]), [say("held")]],
        rows,
        "l" * len(rows[0]),
    )
    lines: list[Text] = []
    for member in structure.members.values():
        releases = () if member.takes else sorted(member.releases)  # else it tells which is idle
        released = [f"{action}({member.nodes[end]}) = 0" for end, action in releases]
        lines.append(
            [f"{member.name}:  {'–'.join(member.nodes)}", *[f";  {text}" for text in released]]
        )
    yield Lines([*lines, *_loads(page, structure.loads)])


def _loads(page: Page, loads: Iterable[Load]) -> Iterator[Text]:
    for load in (load for load in loads if not page.is_derived(load)):
        place = getattr(load, "node", None) or getattr(load, "member", "")
        yield [*sentence("load on {place}", place=place), ":  ", *in_a_list(page, load)]


def _beside_the_figure(page: Page) -> Iterator[Block]:
    """It shows neither which way a member runs, nor the case of a load."""
    lines: list[Text] = []
    for name, member in page.structure.members.items():
        first, last = member.nodes
        if member.kind == "beam" and name != first + last:
            text = say("{member} runs from {first} to {last}.", member=name, first=first, last=last)
            lines.append([text])
    lines += _loads(page, (load for load in page.structure.loads if load.case))
    yield from [Lines(lines)] * bool(lines)


def exercise(page: Page) -> Document:
    """The problem without its solution."""
    blocks = (
        [
            *page.beside(page.structure_panel, [], say("The structure and its loads.")),
            *_beside_the_figure(page),
        ]
        if page.illustrated
        else [*_in_words(page)]
    )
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
