"""The sections of a worked solution that find the redundants."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence

import sympy as sp

from mohr.algebra.field import Field, Number
from mohr.common.sentences import joined, later, say
from mohr.report.document import (
    Block,
    Equation,
    Figures,
    Inline,
    Lines,
    Paragraph,
    Table,
    Text,
    sentence,
)
from mohr.report.maths.tree import (
    GAP,
    Leaf,
    Math,
    brackets,
    derivative,
    digits,
    force_name,
    indexed,
    is_sum,
    letters,
    line,
    word,
)
from mohr.report.maths.typeset import Typesetter, added
from mohr.report.page import Page, delta
from mohr.report.sections.products import Sum, where_clause
from mohr.report.sections.statics import StateText
from mohr.report.sections.trusses import bar_force, bar_table, fits_bar_table

_CHOSEN = (
    later("Releasing these forces, as named in the model, leaves the determinate primary system:"),
    later(
        "Releasing these forces, the first {count} as named in the model, leaves the determinate "
        "primary system:"
    ),
    later("Releasing these forces, chosen by mohr, leaves the determinate primary system:"),
)
_AXES = later("the vertical axis"), later("the horizontal axis")
_PARITIES = {1: later("symmetric about {axis}"), -1: later("antimetric about {axis}")}


def _parity(page: Page, kind: Sequence[int]) -> str:
    pairs = zip(page.primary.mirrors, kind, strict=True)
    return joined(say(_PARITIES[parity], axis=say(_AXES[mirror.axis])) for mirror, parity in pairs)


def _symmetry(page: Page) -> Iterator[Block]:
    primary, vanishing = page.primary, page.calculation.vanishing
    if primary.parities:
        yield Paragraph(
            [
                say(
                    "Redundants of different symmetry do no work on each other, so their equations "
                    "fall apart."
                )
            ]
        )
    elif primary.degree > 1 and primary.mirrors:
        axes = joined(say(_AXES[mirror.axis]) for mirror in primary.mirrors)
        yield Paragraph(
            [
                say(
                    "The structure is symmetric about {axes}; symmetry = true under [solve] makes "
                    "use of that.",
                    axes=axes,
                )
            ]
        )
    if vanishing:
        zeros = line(*[x for n in vanishing for x in (indexed("X", n), "=")], digits(0))
        yield Paragraph(
            sentence("The loads have no part of their symmetry, so {zeros}.", zeros=zeros)
        )


def primary_system(page: Page) -> Iterator[Block]:
    primary, own = page.primary, len(page.structure.redundants)
    text: list[Block] = [
        Paragraph(
            [say(_CHOSEN[0 if own == primary.degree else 1 if own else 2], count=own)], leads=True
        )
    ]
    named: list[list[Inline]] = [
        [indexed("X", n), f" = {r.label}"] for n, r in enumerate(primary.redundants, 1)
    ]
    if page.summary:
        text.append(Paragraph([say("They are listed with their values below.")]))
    elif primary.parities:
        text.append(
            Lines(
                [
                    [*name, f":  {_parity(page, kind)}"]
                    for name, kind in zip(named, primary.parities, strict=True)
                ]
            )
        )
    else:
        text.append(Paragraph([*[item for name in named for item in (";  ", *name)][1:], "."]))
    if (
        page.illustrated
        and not page.structure.plane
        and any(primary.query(n).parts[0][1].component >= 3 for n in range(primary.degree))
    ):
        text.append(Paragraph([say("Of a pair of couples, that on the member is drawn.")]))
    yield from page.beside(
        page.primary_panel,
        [*text, *_symmetry(page)],
        say("The primary system with its redundants."),
    )


def states(page: Page) -> Iterator[Block]:
    for number in (0, *page.calculation.numbers):
        title: Text = [say("State 0: the loads on the primary system.")]
        if number:
            title = sentence(
                "State {number}: {cause} on the primary system.",
                number=number,
                cause=line(indexed("X", number), "=", digits(1)),
            )
        derived = page.derived(number)
        text: list[Block] = [
            Paragraph(title, leads=True),
            Lines(StateText(page, derived).lines()),
            *where_clause(page.setter),
        ]
        yield from page.beside(
            page.system(derived.state, number - 1 if number else None), text, *title
        )
    parts = list(page.calculation.load_parts())
    if parts:
        kinds = "; ".join(_parity(page, kind) for kind, _ in parts)
        yield Paragraph(
            [
                say(
                    "The loads split into parts, and each part works only on the redundants of its "
                    "own symmetry: {parts}.",
                    parts=kinds,
                )
            ],
            leads=True,
        )
    if parts and page.illustrated:
        action = (page.actions(page.response.released, True) or ["M"])[0]
        panels = [
            page.diagrams(state, [action], "0" + "′″‴⁗"[n], False)[0]
            for n, (_, state) in enumerate(parts)
        ]
        yield Figures(panels, [say("The parts of the load state.")])


def _diagrams(page: Page) -> Iterator[Block]:
    if page.illustrated:
        derived = {number: page.derived(number) for number in (0, *page.calculation.numbers)}
        panels = [
            page.diagrams(one.state, [action], number, bool(number), one.ordinates, one.rises)[0]
            for action in page.actions(
                page.response.released, True, [d.state for d in derived.values()]
            )
            for number, one in derived.items()
            if action in page.actions(one.state, True)
            and (
                action[0] == "M"
                or page.structure.truss
                or len(page.structure.members) > 1
                or page.full
            )
        ]
        yield from [Figures(panels, [say("The diagrams of the states.")], leads=True)] * bool(
            panels
        )


def _in_redundants(page: Page) -> Iterator[Block]:
    """For least work: each internal force as a function of the redundants, and its slopes."""
    numbers, rows = page.calculation.numbers, list[list[Text]]()
    unknowns = [sp.Symbol(f"X{n}") for n in numbers]
    for origin, row, functions in page.calculation.in_redundants():
        loaded, *units = (page.table.function(function, row) for function in functions)
        whole = added(
            [
                page.setter.brief(v, 0)
                for v in (loaded, *(x * u for x, u in zip(unknowns, units, strict=True)))
                if v != 0
            ]
        )
        start, end, _ = page.table.limits(row)
        place = sentence("{start} to {end}", start=start, end=end)
        rows.append(
            [
                [row.member],
                [origin],
                place,
                [line(force_name(row.action), "=", whole)],
                *([page.setter.brief(u, 0)] for u in units),
            ]
        )
    slopes: list[Text] = [[derivative(letters(""), indexed("X", n))] for n in numbers]
    yield Table(
        [[say("member")], [say("origin")], [say("stretch")], [], *slopes],
        rows,
        "lllL" + "l" * len(slopes),
    )
    law = line(derivative(letters("U"), indexed("X", "i")), "=", _general())
    yield Paragraph(
        sentence(
            "The redundants make the energy least: {law}. Its coefficients are these integrals:",
            law=law,
        ),
        leads=True,
    )


def _general() -> Math:
    return line(
        Leaf("prefix", "Σ"),
        GAP,
        indexed("delta", "ik"),
        GAP,
        indexed("X", "k"),
        "+",
        indexed("delta", "i0"),
        "=",
        digits(0),
    )


def coefficients(page: Page) -> Iterator[Block]:
    calculation = page.calculation
    sums = {
        pair: Sum(delta(*pair), found, calculation.sum_of(found))
        for pair, found in calculation.deltas.items()
    }
    if page.too_long(p.value for each in sums.values() for p in each.products):
        return
    if page.style.method == "castigliano" and not page.structure.truss:
        yield from _in_redundants(page)
    else:
        maxwell = line(indexed("delta", "ik"), "=", indexed("delta", "ki"))
        yield Paragraph(
            sentence(
                "Each coefficient is the product of two states; by Maxwell's theorem {maxwell}.",
                maxwell=maxwell,
            ),
            leads=True,
        )
    yield from _diagrams(page)
    if (
        page.structure.truss
        and len(calculation.numbers) <= 2
        and all(fits_bar_table(each.products) for each in sums.values())
    ):
        forces = {n: bar_force(n, bool(n)) for n in (0, *calculation.numbers)}
        states = [(name, page.derived(n).state) for n, name in forces.items()]
        yield from bar_table(
            page,
            states,
            [
                (line(forces[min(i, k)], GAP, forces[max(i, k)]), each)
                for (i, k), each in sums.items()
            ],
            bar_force(),
        )
        found = [
            line(page.table.outside(delta(*pair)), "=", page.table.scaled(each.value))
            for pair, each in sums.items()
        ]
        yield Paragraph([*[item for math in found for item in (";  ", math)][1:], "."])
        return
    if filled := [each for each in sums.values() if each.products]:
        yield from page.products(filled, letters("delta"), "δ")
    if zeros := [delta(*pair) for pair, each in sums.items() if not each.products]:
        chain = line(*[x for zero in zeros for x in (zero, "=")], digits(0))
        yield Paragraph(
            sentence("States that strain no part in common give nothing: {zeros}.", zeros=chain)
        )


def equations(
    setter: Typesetter,
    field: Field,
    flexibility: Sequence[Mapping[int, Number]],
    loads: Sequence[Number],
) -> Iterator[Block]:
    for row, load in zip(flexibility, loads, strict=True):
        factors = {k: setter.brief(field.tidy(row[k])) for k in sorted(row)}
        terms = [
            line(
                *([] if f == digits(1) else [brackets(f) if is_sum(f) else f, GAP]),
                indexed("X", k + 1),
            )
            for k, f in factors.items()
        ]
        if terms := terms + [setter.brief(field.tidy(load))] * bool(load):
            yield Equation(line(added(terms), "=", digits(0)))
    yield from where_clause(setter)


def compatibility(page: Page) -> Iterator[Block]:
    method, calculation, common = page.method, page.calculation, page.table.common
    if not page.summary:
        scale = common.value if common else page.field.one
        sums = {
            pair: calculation.sum_of(found) * scale for pair, found in calculation.deltas.items()
        }
        rows = [
            {k - 1: v for k in calculation.numbers if (v := sums.get((min(i, k), max(i, k))))}
            for i in calculation.numbers
        ]
        text = sentence("No release may open: {equation}.", equation=_general())
        yield Paragraph(
            [
                *text,
                " ",
                *(sentence("Times {stiffness}:", stiffness=common.name) if common else []),
            ],
            leads=True,
        )
        yield from equations(
            page.setter, page.field, rows, [sums[i, 0] for i in calculation.numbers]
        )
        if method.aside:
            names = joined(f"X{n + 1}" for n in sorted(method.aside))
            yield Paragraph(
                [
                    say(
                        "These equations leave {names} open, since rigid members carry it. It is "
                        "taken as if they all had the same, very large EA.",
                        names=names,
                    )
                ]
            )
    yield from redundants_found(page)


def redundants_found(page: Page) -> Iterator[Block]:
    primary, values = page.primary, page.response.redundants
    found = page.limited(list(enumerate(values)), say("the redundants"), 20)
    if page.summary or page.too_long(values):
        rows: list[list[Text]] = [
            [[indexed("X", n + 1)], [primary.redundants[n].label], page.valued(value)]
            for n, value in found
        ]
        yield Table([[], [say("redundant")], [say("value")]], rows, "llR")
    else:
        for n, value in (pair for pair in found if pair[0] + 1 in page.calculation.numbers):
            right = page.setter.result(page.field, value, page.unit(primary.query(n).dimension))
            yield Equation(line(indexed("X", n + 1), "=", word(primary.redundants[n].label), right))
    yield from where_clause(page.setter)
