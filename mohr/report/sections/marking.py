"""Marked claims and hand tables, as parts of a document."""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping, Sequence
from typing import TYPE_CHECKING

from mohr.analysis.solving import Solved
from mohr.common.sentences import later, say
from mohr.marking.sheets.columns import meaning
from mohr.report.document import (
    Block,
    Document,
    Equation,
    Heading,
    Lines,
    Paragraph,
    Strong,
    Table,
    Text,
    sentence,
)
from mohr.report.maths.tree import Math, line, word
from mohr.report.maths.typeset import Typesetter
from mohr.report.sections.checks import opening
from mohr.report.sections.statements import where_clause

if TYPE_CHECKING:
    from mohr.marking.claims import Verdict
    from mohr.marking.sheets.entries import MarkedRow
    from mohr.marking.sheets.marker import Missing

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
    notes: Sequence[str],
    right: bool,
    illustrated: bool,
    digits: int,
) -> Document:
    setter, blocks = opening(solved, illustrated, digits)
    blocks += [
        *claim_blocks(setter, claims),
        *_how_read(rows, notes),
        *table_blocks(setter, rows, missing),
    ]
    last = say("Nothing is wrong.") if right else say("Something is wrong: see above.")
    return Document(solved.structure.title or say("Check"), [*blocks, Paragraph([last])])


def _true(setter: Typesetter, found: Verdict) -> Math:
    """In the claim's own scale and unit."""
    if found.folded is not None:
        return setter.equals(found.folded, float(found.folded) if found.folded.is_number else None)
    if found.own:
        return line("=", setter.decimal(found.own[0]), word(f" {found.own[1]}"))
    return setter.equals(found.value, found.number, found.unit)


def claim_blocks(setter: Typesetter, claims: Mapping[str, Verdict]) -> Iterator[Block]:
    for name, found in claims.items():
        yield Heading([f"{name} = {found.claim}: {say(_VERDICTS[found.verdict])}"], 2)
        if found.verdict != "right":
            yield Equation(line(word(say("the true {name}", name=name)), _true(setter, found)))
            yield from where_clause(setter)
        texts = list(dict.fromkeys(cause.text for cause in found.causes if not found.follows_from))
        # The request for one more value reads best after the causes that it would tell apart.
        before = found.remarks[: -1 if found.telling else None]
        if before:
            yield Paragraph([" ".join(f"{_opening_a_sentence(remark)}." for remark in before)])
        if len(texts) == 1:
            yield Paragraph([Strong(say("Likeliest cause:")), " ", f"{texts[0]}."])
        elif texts:
            yield Paragraph([Strong(say("Each of these gives your figure:"))])
            yield Lines([[f"– {text}"] for text in texts])
        if found.telling:
            yield Paragraph([f"{_opening_a_sentence(found.remarks[-1])}."])


def _how_read(rows: Sequence[MarkedRow], notes: Sequence[str]) -> Iterator[Block]:
    if rows:
        heads = (head for head in rows[0].given.header if head.text)
        yield Heading([say("How your table was read")], 2)
        yield Paragraph(["; ".join(f"{head.text}: {meaning(head)}" for head in heads) + "."])
        yield from (Paragraph([f"{_opening_a_sentence(note)}."]) for note in notes)


def table_blocks(
    setter: Typesetter, rows: Sequence[MarkedRow], missing: Sequence[Missing]
) -> Iterator[Block]:
    for result in dict.fromkeys(row.result for row in rows):
        own = [row for row in rows if row.result == result]
        shown = {
            c: h.text
            for row in own
            for c, h in row.given.heads.items()
            if c in row.given.cells and c != "result"
        }
        lines: list[list[Text]] = []
        for row in own:
            cells = row.given.cells | ({"member": say("total")} if row.given.total else {})
            mark = Strong(say("WRONG")) if row.verdict == "wrong" else say(row.verdict)
            lines.append(
                [[str(row.given.number)], *([_as_typed(cells.get(c, ""))] for c in shown), [mark]]
            )
        yield Heading([say("Your table for {result}", result=result)], 2)
        yield Table(
            [[say("row")], *([text] for text in shown.values()), []],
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
