"""Marked claims and hand tables, as parts of a document."""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping, Sequence
from typing import TYPE_CHECKING

from mohr.analysis.solving import Solved
from mohr.common.sentences import later, say
from mohr.marking.hand_rows import COLUMNS
from mohr.report.document import (
    Block,
    Document,
    Equation,
    Heading,
    Paragraph,
    Strong,
    Table,
    Text,
    sentence,
)
from mohr.report.maths.tree import line, word
from mohr.report.maths.typeset import Typesetter
from mohr.report.sections.checks import opening
from mohr.report.sections.products import where_clause

if TYPE_CHECKING:
    from mohr.marking.claims import Verdict
    from mohr.marking.hand_entries import MarkedRow
    from mohr.marking.hand_table import Missing

_VERDICTS = {
    "right": later("right"),
    "rounded": later("right to the digits given"),
    "wrong": later("wrong"),
}


def marking_document(
    solved: Solved,
    claims: Mapping[str, Verdict],
    rows: Sequence[MarkedRow],
    missing: Sequence[Missing],
    right: bool,
    illustrated: bool,
    digits: int,
) -> Document:
    setter, blocks = opening(solved, illustrated, digits)
    blocks += [*claim_blocks(setter, claims), *table_blocks(setter, rows, missing)]
    last = say("Nothing is wrong.") if right else say("Something is wrong: see above.")
    return Document(solved.structure.title or say("Check"), [*blocks, Paragraph([last])])


def claim_blocks(setter: Typesetter, claims: Mapping[str, Verdict]) -> Iterator[Block]:
    for name, found in claims.items():
        yield Heading([f"{name} = {found.claim}: {say(_VERDICTS[found.verdict])}"], 2)
        if found.verdict != "right":
            yield Equation(
                line(
                    word(say("the true {name}", name=name)),
                    setter.equals(found.value, found.number, found.unit),
                )
            )
            yield from where_clause(setter)
        sentences = [f"{_opening_a_sentence(remark)}." for remark in found.remarks]
        if sentences:
            yield Paragraph([" ".join(sentences)])
        for number, cause in enumerate(found.causes):
            yield Paragraph(
                [Strong(say("Or:") if number else say("Likeliest cause:")), " ", f"{cause.text}."]
            )


def table_blocks(
    setter: Typesetter, rows: Sequence[MarkedRow], missing: Sequence[Missing]
) -> Iterator[Block]:
    shown = [c for c in COLUMNS[1:] if any(c in row.given.cells for row in rows)]
    for result in dict.fromkeys(row.result for row in rows):
        own = [row for row in rows if row.result == result]
        lines: list[list[Text]] = []
        for row in own:
            cells = row.given.cells | ({"member": say("total")} if row.given.total else {})
            mark = Strong(say("WRONG")) if row.verdict == "wrong" else say(row.verdict)
            lines.append(
                [[str(row.given.number)], *([_as_typed(cells.get(c, ""))] for c in shown), [mark]]
            )
        yield Heading([say("Your table for {result}", result=result)], 2)
        yield Table(
            [[say("row")], *([column] for column in shown), []],
            lines,
            "r" + "L" * len(shown) + "l",
            small=True,
        )
        for row in own:
            for remark in row.remarks:
                yield Paragraph(
                    [Strong(say("Row {number}:", number=row.given.number)), " ", f"{remark}."]
                )
        for gap in (gap for gap in missing if gap.result == result):
            start, end, value = map(setter.brief, (gap.start, gap.end, gap.value))
            if gap.end:
                text = sentence(
                    "{part} from {start} to {end}, which gives {value}.",
                    part=f"{gap.member} ({gap.action})",
                    start=start,
                    end=end,
                    value=value,
                )
            else:
                text = sentence(
                    "{part}, which gives {value}.", part=f"{gap.member} ({gap.action})", value=value
                )
            yield Paragraph([Strong(say("Missing:")), " ", *text])
        yield from where_clause(setter)


def _as_typed(cell: object) -> str:
    return f"{cell:.10g}" if isinstance(cell, float) else str(cell)


def _opening_a_sentence(text: str) -> str:
    """A first word gets a capital; a formula keeps its letters."""
    return text[0].upper() + text[1:] if re.match(r"[^\W\d_]{2,} ", text) else text
