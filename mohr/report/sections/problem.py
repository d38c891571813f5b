"""The problem as it is set: the structure, its members and sections, and what is asked."""

from __future__ import annotations

from collections.abc import Iterator

from mohr.common.sentences import later, say
from mohr.model.parts import LineLoad, NodeLoad, PointLoad, Settlement, name_of
from mohr.report.document import Block, Document, Heading, Lines, Paragraph, Table, Text, sentence
from mohr.report.maths.tree import GAP, Math, indexed, letters, line, name_of_result, symbol, word
from mohr.report.page import Page
from mohr.report.sections.notes import notes
from mohr.report.sections.products import where_clause
from mohr.report.sections.special_parts import described, of_rectangles

_SIGNS = {
    "truss": later(
        "Signs: forces and displacements follow the global axes. A bar force is positive in "
        "tension."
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
_SHAPES = {
    "rectangle": later("Rectangular section"),
    "circle": later("Circular section"),
    "tube": later("Tube"),
    "I": later("I-section"),
    "box": later("Box section"),
}


def _in_a_row(items: list[Math]) -> Text:
    return [item for math in items for item in (";  ", math)][1:]


def _members(page: Page) -> Iterator[Block]:
    """Members of the same stiffnesses share a line."""
    names, groups = page.structure.space.stiffness_of, dict[tuple[Math, ...], list[str]]()
    for name, m in page.limited(list(page.structure.members.items()), say("the members")):
        given = {
            "k" if m.kind == "spring" else names[a]: page.setter.brief(v)
            for a, v in m.stiffness.items()
        }
        given |= {
            "k" if m.kind == "spring" else names[a]: word(say("rigid")) for a in sorted(m.rigid)
        }
        if m.law is not None:
            given["epsilon" if m.kind == "bar" else "Deltal"] = page.setter.brief(m.law)
        keys = [letters(key.replace("Delta", "Δ")) for key in given]
        own = tuple(
            value if value == key else line(key, "=", value)
            for key, value in zip(keys, given.values(), strict=True)
        )
        groups.setdefault(own, []).append(name)
    everywhere = len(groups) == 1 and len(page.structure.members) > 1
    yield Lines(
        [
            [say("all members") if everywhere else ", ".join(members), ":  ", *_in_a_row([*own])]
            for own, members in groups.items()
        ]
    )
    yield from where_clause(page.setter)


def _sections(page: Page) -> Iterator[Block]:
    groups: dict[int, list[str]] = {}
    for name, member in page.structure.members.items():
        if member.section is not None:
            groups.setdefault(id(member.section), []).append(name)
    for members in groups.values():
        member = page.structure.members[members[0]]
        assert member.section is not None
        if member.section.layers:
            continue
        shape, sizes, properties, *_ = member.section
        used = {
            "N": "A",
            "M": "Iz",
            "Mz": "Iz",
            "My": "Iy",
            "T": "It",
            "V": "Asy",
            "Vy": "Asy",
            "Vz": "Asz",
        }
        keys = dict.fromkeys(used[action] for action in used if action in member.stiffness)
        found = [
            line(
                indexed(
                    key[0],
                    key[1:2]
                    if key[1:2] == "s" and page.structure.plane
                    else ""
                    if key == "Iz" and page.structure.plane
                    else key[1:],
                ),
                "=",
                page.setter.brief(properties[key], 0),
            )
            for key in keys
        ]
        given = [
            line(symbol(key), "=", page.setter.brief(size, 0))
            for key, size in sizes.items()
            if str(size) != key
        ]
        yield Paragraph(
            [f"{say(_SHAPES[shape])} ({', '.join(members)}):  ", *_in_a_row(given + found), "."]
        )


def _given(page: Page) -> Iterator[Block]:
    structure, units = page.structure, page.structure.values.units
    if not page.large:
        yield from _members(page)
        yield from _sections(page)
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
        yield Paragraph([say("Values:"), " ", *_in_a_row(pairs), "."])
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
    sentences = [] if page.field.exact else [say("The arithmetic is float.")]
    sentences += [
        *notes(page.solved, page.calculation.facts, max(page.setter.figures, 6)),
        _signs(page),
    ]
    sentences += [say(_SIDES[page.style.moments])] * (page.illustrated and not page.structure.truss)
    text = [*_given(page), Paragraph([" ".join(sentences)])]
    yield from page.beside(page.structure_panel, text, say("The structure and its loads."))
    yield from _built_up(page)


def _built_up(page: Page) -> Iterator[Block]:
    members = [m for m in page.structure.members.values() if m.section and m.section.layers]
    for section in {id(m.section): m.section for m in members if m.section}.values():
        yield from of_rectangles(page, section, [m.name for m in members if m.section is section])


def _in_words(page: Page) -> Iterator[Block]:
    """Without a figure, an exercise has to list the nodes, supports and loads."""
    structure, brief, space = page.structure, page.setter.brief, page.structure.space
    rows: list[list[Text]] = []
    for name, point in structure.nodes.items():
        support = structure.supports.get(name)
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
            [[name], *([brief(c)] for c in point[: 2 if structure.plane else 3]), _in_a_row(held)]
        )
    yield Table(
        [[say("node")], *([letters(c)] for c in "xyz"[: len(rows[0]) - 2]), [say("held")]],
        rows,
        "l" * len(rows[0]),
    )
    lines: list[Text] = []
    for member in structure.members.values():
        released = [f"{action}({member.nodes[end]}) = 0" for end, action in sorted(member.releases)]
        lines.append(
            [f"{member.name}:  {'–'.join(member.nodes)}", *[f";  {text}" for text in released]]
        )
    for load in structure.loads:
        if isinstance(load, LineLoad):
            sizes = [
                line(word(load.key), "=", *[x for v in load.intensity for x in ("…", brief(v))][1:])
            ]
            sizes += (
                [line(letters("x"), "=", brief(load.span[0]), "…", brief(load.span[1]))]
                if load.span
                else []
            )
        elif isinstance(load, NodeLoad | PointLoad | Settlement):
            names, given = (
                (space.motions, load.motions)
                if isinstance(load, Settlement)
                else (space.forces, load.forces)
            )
            sizes = [line(word(name_of(names, n)), "=", brief(v)) for n, v in given.items()]
            sizes += (
                [line(letters("x"), "=", brief(load.at))] if isinstance(load, PointLoad) else []
            )
        lines.append(
            [
                *sentence(
                    "load on {place}",
                    place=getattr(load, "node", None) or getattr(load, "member", ""),
                ),
                ":  ",
                *_in_a_row(sizes),
            ]
        )
    yield Lines(lines)


def exercise(page: Page) -> Document:
    """The problem without its solution."""
    blocks = (
        [*page.beside(page.structure_panel, [], say("The structure and its loads."))]
        if page.illustrated
        else [*_in_words(page)]
    )
    blocks += [*_given(page), Paragraph([" ".join([*notes(page.solved, ()), _signs(page)])])]
    blocks += [
        Paragraph(
            [
                say(
                    "The section of {members} is built of rectangles, from the bottom up:",
                    members=name,
                ),
                "  ",
                *_in_a_row(
                    [
                        line(page.setter.brief(b), "×", page.setter.brief(h))
                        for b, h, _ in m.section.layers
                    ]
                ),
            ]
        )
        for name, m in page.structure.members.items()
        if m.section and m.section.layers
    ]
    asked: list[Text] = [
        [name] if name == query.text else [name_of_result(name), f" = {query.text}"]
        for name, query in page.structure.find.items()
    ]
    blocks += [
        Heading([say("Find")], 2),
        Lines(asked or [[say("the reactions and the internal forces")]]),
    ]
    return Document(page.structure.title or say("Exercise"), blocks)
