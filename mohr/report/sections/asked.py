"""The working of each special query."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from typing import Any

import sympy as sp

from mohr.algebra.notation.printing import figures, typed
from mohr.common.sentences import later, say
from mohr.model.parts import LineLoad, Load, NodeLoad, PointLoad, name_of
from mohr.questions.answers import Answer
from mohr.questions.asked.admissible import Admissible
from mohr.questions.asked.cases import Betti, OfCase, Secondary
from mohr.questions.asked.formulas import Coefficients, Formula, Line, Solve, SpringEnergy
from mohr.questions.asked.ritz import Ritz
from mohr.report.document import Block, Equation, Lines, Paragraph, Strong, Table, Text, sentence
from mohr.report.maths.tree import (
    GAP,
    Math,
    brackets,
    indexed,
    letters,
    line,
    name_of_result,
    symbol,
    word,
)
from mohr.report.maths.typeset import added, times
from mohr.report.page import Page
from mohr.report.sections.extremes import worst_blocks
from mohr.report.sections.lines import influence_document
from mohr.report.sections.products import where_clause
from mohr.report.sections.results import result_blocks, stated_value

_ENERGY = {"w": "Π = ½ ∫ EI w″² dx + ½ Σ k w² − W", "u": "Π = ½ ∫ EA u′² dx + ½ Σ k u² − W"}
_VERDICTS = {
    ("M", True): later("The moment is statically admissible."),
    ("M", False): later("The moment is not statically admissible."),
    ("w", True): later("The displacement is kinematically admissible."),
    ("w", False): later("The displacement is not kinematically admissible."),
}


def _formula(page: Page, answer: Formula) -> Iterator[Block]:
    yield Paragraph([say("With these values put in:")], leads=True)


def _of_case(page: Page, answer: OfCase) -> Iterator[Block]:
    secondary = isinstance(answer, Secondary)
    yield Paragraph(
        [
            say("Under the prestress alone:")
            if secondary
            else say("Under the load case {case} alone:", case=answer.special.names[0])
        ],
        leads=True,
    )
    yield from result_blocks(
        Page(answer.alone.solved, [answer.alone], page.illustrated, page.style), answer.alone
    )
    if isinstance(answer, Secondary):
        yield Paragraph(
            sentence(
                "Its primary part is {value}, and the rest is secondary.",
                value=page.brief(answer.primary),
            )
        )


def _load_name(page: Page, load: Load) -> str:
    if isinstance(load, LineLoad):
        return f"{load.key}({load.member})"
    assert isinstance(load, NodeLoad | PointLoad)
    keys = ", ".join(name_of(page.structure.space.forces, n) for n in load.forces)
    return (
        f"{keys}({load.node})"
        if isinstance(load, NodeLoad)
        else f"{keys}({load.member}, {typed(load.at)})"
    )


def _betti(page: Page, answer: Betti) -> Iterator[Block]:
    def cells(side: int, row: int) -> list[Text]:
        if row >= len(answer.works[side]):
            return [[], []]
        load, value = answer.works[side][row]
        work = page.brief(value)
        if len(forces := getattr(load, "forces", {})) == 1:
            size = page.field.lift(
                next(iter(forces.values())) * page.structure.factors.get(load.case, 1)
            )
            work = (
                line(times([page.brief(size), page.brief(value / size)]), "=", work)
                if size
                else work
            )
        return [[_load_name(page, load)], [work]]

    first, second = answer.special.names
    rows = [cells(0, n) + cells(1, n) for n in range(max(map(len, answer.works)))]
    sums: list[Text] = [
        cell for value in answer.sums for cell in ([say("sum")], page.valued(value))
    ]
    head: list[Text] = [
        cell
        for own, other in ((first, second), (second, first))
        for cell in ([own], [say("work on the displacements of {case}", case=other)])
    ]
    yield Table(head, [*rows, sums], "lRlR", {len(rows)})
    yield Paragraph([say("The two works are equal, as Betti's theorem says.")])


def _solve(page: Page, answer: Solve) -> Iterator[Block]:
    equation = line(word(answer.special.queries[0].text), "=", page.setter.brief(answer.target))
    yield Paragraph(
        sentence("{equation} holds for these admissible values:", equation=equation), leads=True
    )
    for value, needs in answer.roots:
        yield Equation(
            line(
                symbol(answer.unknown.name),
                page.setter.equals(value, page.field.number(value), answer.unit),
            )
        )
        for need in needs:
            yield Paragraph(
                sentence(
                    "It is admissible only while {condition}.",
                    condition=line(page.setter.brief(need), "≥", word("0")),
                )
            )


def _line(page: Page, answer: Line) -> Iterator[Block]:
    yield Paragraph([say("A downward unit force stands at x on each member in turn.")], leads=True)
    yield from influence_document(answer.line, page.illustrated).blocks


def _coefficients(page: Page, answer: Coefficients) -> Iterator[Block]:
    names = [query.text for query in answer.special.queries]
    yield Paragraph(
        [
            say(
                "Each displacement (row) under a unit load on each (column). By Maxwell's theorem "
                "the table is symmetric."
            )
        ],
        leads=True,
    )
    rows: list[list[Text]] = [
        [[name], *([page.setter.brief(v)] for v in row)]
        for name, row in zip(names, answer.value.tolist(), strict=True)
    ]
    yield Table([[], *([name] for name in names)], rows, "l" + "R" * len(names))


def _spring(page: Page, answer: SpringEnergy) -> Iterator[Block]:
    star = line(letters("U"), word("*"))
    yield Paragraph(
        sentence(
            "The law gives the force {force} for this elongation. The area over the force is "
            "{area}, and {energy}.",
            force=line(letters("N"), "=", page.brief(answer.force)),
            area=line(star, "=", page.brief(answer.complementary)),
            energy=line(letters("U"), "=", letters("N"), GAP, letters("e"), "−", star),
        )
    )


def _functions(page: Page, functions: Any) -> Text:
    return [item for function in functions for item in (";  ", page.setter.brief(function, 0))][1:]


def _admissible(page: Page, answer: Admissible) -> Iterator[Block]:
    brief = page.setter.brief
    rows: list[list[Text]] = [
        [
            [c.what],
            [c.place],
            [brief(c.found)],
            [brief(c.needed)],
            [say("holds") if c.holds else Strong(say("fails"))],
        ]
        for c in answer.conditions
    ]
    yield Table([[], [say("place")], [say("is")], [say("must be")], []], rows, "llRRl")
    yield Paragraph(
        [Strong(say(_VERDICTS["M" if answer.special.names[0] == "M" else "w", bool(answer.value)]))]
    )
    if answer.family:
        yield Paragraph(
            [say("An admissible family starts with:"), "  ", *_functions(page, answer.family)]
        )


def _ritz(page: Page, answer: Ritz) -> Iterator[Block]:
    unknowns = [indexed("a", n + 1) for n in range(len(answer.trials))]

    def shape(trial: sp.Expr) -> Math:
        written = page.setter.brief(trial, 0)
        return brackets(written) if trial.is_Add else written

    trial = line(
        letters(answer.letter),
        "=",
        added([line(a, GAP, shape(f)) for a, f in zip(unknowns, answer.trials, strict=True)]),
    )
    yield Paragraph(
        sentence("By Rayleigh-Ritz, with the admissible trial function {trial}.", trial=trial)
    )
    yield Paragraph(
        [
            say(
                "The potential energy is {energy}, where W is the work of the loads. It is least "
                "where its derivative by each factor is zero:",
                energy=_ENERGY[answer.letter],
            )
        ],
        leads=True,
    )
    for row, load in zip(answer.stiffness, answer.loads, strict=True):
        terms = [times([page.brief(k), a]) for k, a in zip(row, unknowns, strict=True) if k]
        yield Equation(line(added(terms), "=", page.brief(load)))
    yield Lines(
        [
            [line(a, "=", page.brief(value))]
            for a, value in zip(unknowns, answer.factors, strict=True)
        ]
    )


def _error(page: Page, answer: Ritz) -> Iterator[Block]:
    true = page.setter.brief(answer.inner[0].value, 0)
    if answer.error is None or (share := page.field.number(answer.error)) is None:
        yield Paragraph(sentence("The exact value is {value}.", value=true))
    else:
        yield Paragraph(
            sentence(
                "The exact value is {value}, so the error is {error} %.",
                value=true,
                error=page.setter.decimal(float(figures(100 * share, 3))),
            )
        )


_SECTIONS: dict[str, Callable[[Page, Any], Iterator[Block]]] = {
    "formula": _formula,
    "max": worst_blocks,
    "min": worst_blocks,
    "case": _of_case,
    "secondary": _of_case,
    "betti": _betti,
    "solve": _solve,
    "influence": _line,
    "coefficients": _coefficients,
    "ritz": _ritz,
    "admissible": _admissible,
    "U": _spring,
}


def special_blocks(page: Page, answer: Answer) -> Iterator[Block]:
    assert answer.query.special is not None
    kind = answer.query.special.kind
    for inner in answer.inner if kind != "ritz" else ():
        if inner.query in page.worked:
            yield Equation(line(name_of_result(inner.name), stated_value(page, inner)))
        elif inner.value != 0 or kind not in ("max", "min"):
            yield from result_blocks(page, inner)
    yield from _SECTIONS[kind](page, answer)
    if kind not in ("solve", "influence", "coefficients", "admissible"):
        yield Equation(line(name_of_result(answer.name), stated_value(page, answer)))
    if isinstance(answer, Ritz):
        yield from _error(page, answer)
    yield from where_clause(page.setter)
