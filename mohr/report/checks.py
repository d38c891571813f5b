"""Cross-checks, course checks and marked claims, as parts of a document."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from typing import TYPE_CHECKING

from mohr.algebra.evaluate import real
from mohr.algebra.printing import figures
from mohr.report.document import Block, Equation, Heading, Paragraph, Strong, Table, Text
from mohr.report.maths import (
    GAP,
    Fraction,
    Leaf,
    Math,
    digits,
    force_name,
    indexed,
    letters,
    line,
    word,
)
from mohr.report.page import equals
from mohr.report.products import where_clause
from mohr.report.typeset import Typesetter
from mohr.verify.hand_rows import COLUMNS

if TYPE_CHECKING:
    from mohr.verify.claims import Verdict
    from mohr.verify.course import Check
    from mohr.verify.hand_entries import MarkedRow
    from mohr.verify.hand_table import Missing
    from mohr.verify.routes import Route

_VERDICTS = {"right": "right", "rounded": "right to the digits given", "wrong": "wrong"}


def routes_table(
    setter: Typesetter, found: Sequence[tuple[str, Sequence[Route]]]
) -> Iterator[Block]:
    rows: list[list[Text]] = []
    for name, routes in found:
        for number, route in enumerate(routes):
            value: Text = [] if route.value is None else [setter.brief(route.value)]
            if (
                route.value is not None
                and route.value.is_number
                and (route.value.is_Float or not route.agrees)
            ):
                value = [figures(real(route.value, {}), 10)]
            mark: Text = (
                [route.remark]
                if route.agrees is None or route is routes[0]
                else ["agrees" if route.agrees else Strong("DISAGREES"), f" ({route.remark})"]
            )
            rows.append([[name * (number == 0)], [route.name], value, mark])
    yield Table([["result"], ["route"], ["value"], []], rows, "llLL")
    yield from where_clause(setter)


def _statement(check: Check, truss: bool) -> Text:
    force_letter = "S" if truss else "M"
    total, summed = line(word("Σ"), GAP), indexed(force_letter, "s", True)

    def integral(other: Math) -> Math:
        if truss:
            return line(total, Fraction(line(summed, GAP, other, GAP, letters("l")), letters("EA")))
        product = Fraction(line(summed, GAP, other), letters("EI"))
        return line(Leaf("prefix", "∫"), GAP, product, GAP, word("d"), letters("x"))

    if check.kind in ("equilibrium", "joint"):
        force = line(total, force_name(check.about[0]))
        if check.kind == "joint":
            return [f"joint {check.about[1]}, ", force, ": outer forces = member ends"]
        return [
            "whole, ",
            force,
            " about the origin" * (check.about[0][0] == "M"),
            ": loads = −reactions",
        ]
    if check.kind == "energy":
        return [check.statement]
    row = "".join(check.about)
    left, right = {
        "row": (indexed(force_letter, row, True), line(total, indexed("delta", f"{row}k"))),
        "universal": (summed, line(total, total, indexed("delta", "ik"))),
        "column": (indexed(force_letter, 0), line(total, indexed("delta", "i0"))),
        "deformation": (letters(force_letter), digits(0)),
    }[check.kind]
    return [f"{check.kind} {row}".strip() + ": ", line(integral(left), "=", right)]


def checks_table(setter: Typesetter, checks: Sequence[Check], truss: bool) -> Iterator[Block]:
    rows: list[list[Text]] = [
        [
            _statement(c, truss),
            [setter.brief(c.left)],
            [setter.brief(c.right)],
            ["holds" if c.holds else Strong("FAILS")],
        ]
        for c in checks
    ]
    yield Table([["check"], ["left side"], ["right side"], []], rows, "LRRl")
    yield from where_clause(setter)


def claim_blocks(setter: Typesetter, claims: Mapping[str, Verdict]) -> Iterator[Block]:
    for name, found in claims.items():
        yield Heading([f"{name} = {found.claim}: {_VERDICTS[found.verdict]}"], 2)
        if found.verdict != "right":
            yield Equation(
                line(
                    word(f"the true {name}"), equals(setter, found.value, found.number, found.unit)
                )
            )
            yield from where_clause(setter)
        sentences = [
            f"{remark[0].upper()}{remark[1:]}." if remark[:3] in ("the", "no ") else f"{remark}."
            for remark in found.remarks
        ]
        if sentences:
            yield Paragraph([" ".join(sentences)])
        for number, cause in enumerate(found.causes):
            yield Paragraph([Strong("Or: " if number else "Likeliest cause: "), f"{cause.text}."])


def table_blocks(
    setter: Typesetter, rows: Sequence[MarkedRow], missing: Sequence[Missing]
) -> Iterator[Block]:
    shown = [c for c in COLUMNS[1:] if any(c in row.given.cells for row in rows)]
    for result in dict.fromkeys(row.result for row in rows):
        own = [row for row in rows if row.result == result]
        lines: list[list[Text]] = []
        for row in own:
            cells = row.given.cells | ({"member": "total"} if row.given.total else {})
            mark = Strong("WRONG") if row.verdict == "wrong" else row.verdict
            lines.append(
                [[str(row.given.number)], *([_as_typed(cells.get(c, ""))] for c in shown), [mark]]
            )
        yield Heading([f"Your table for {result}"], 2)
        yield Table(
            [["row"], *([column] for column in shown), []],
            lines,
            "r" + "L" * len(shown) + "l",
            small=True,
        )
        for row in own:
            for remark in row.remarks:
                yield Paragraph([Strong(f"Row {row.given.number}: "), f"{remark}."])
        for gap in (gap for gap in missing if gap.result == result):
            stretch: Text = (
                [" from ", setter.brief(gap.start), " to ", setter.brief(gap.end)]
                if gap.end
                else []
            )
            yield Paragraph(
                [
                    Strong("Missing: "),
                    f"{gap.member} ({gap.action})",
                    *stretch,
                    ", which gives ",
                    setter.brief(gap.value),
                    ".",
                ]
            )
        yield from where_clause(setter)


def _as_typed(cell: object) -> str:
    return f"{cell:.10g}" if isinstance(cell, float) else str(cell)
