"""Marked claims and hand tables, as parts of a document."""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping, Sequence
from typing import TYPE_CHECKING

from mohr.analysis.solved import Solved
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
    """The verdict on each claim, then on each row of a hand table, and on the whole."""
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
    """Each claim with its verdict; unless it is right, with the true value and the causes."""
    for name, found in claims.items():
        yield Heading([f"{name} = {found.claim}: {say(_VERDICTS[found.verdict])}"], 2)
        if found.verdict != "right":
            yield Equation(line(word(say("the true {name}", name=name)), _true(setter, found)))
            yield from where_clause(setter)
        # The request for one more value reads best after the causes that it would tell apart.
        before = found.remarks[:-1] if found.telling else found.remarks
        if before:
            yield Paragraph([" ".join(f"{_opening_a_sentence(remark)}." for remark in before)])
        if not found.follows_from:
            yield from _causes(found)
        if found.telling:
            yield Paragraph([f"{_opening_a_sentence(found.remarks[-1])}."])


def _causes(found: Verdict) -> Iterator[Block]:
    texts = list(dict.fromkeys(cause.text for cause in found.causes))
    if len(texts) == 1:
        yield Paragraph([Strong(say("Likeliest cause:")), " ", f"{texts[0]}."])
    elif texts:
        yield Paragraph([Strong(say("Each of these gives your figure:"))])
        yield Lines([[f"– {text}"] for text in texts])


def _how_read(rows: Sequence[MarkedRow], notes: Sequence[str]) -> Iterator[Block]:
    if rows:
        heads = (head for head in rows[0].given.header if head.text)
        yield Heading([say("How your table was read")], 2)
        yield Paragraph(["; ".join(f"{head.text}: {meaning(head)}" for head in heads) + "."])
        yield from (Paragraph([f"{_opening_a_sentence(note)}."]) for note in notes)


def table_blocks(
    setter: Typesetter, rows: Sequence[MarkedRow], missing: Sequence[Missing]
) -> Iterator[Block]:
    """For each result: its hand table, the remarks on its rows, and the rows that it lacks."""
    for result in dict.fromkeys(row.result for row in rows):
        own = [row for row in rows if row.result == result]
        yield Heading([say("Your table for {result}", result=result)], 2)
        yield _marked_table(own)
        for row in own:
            lead = Strong(say("Row {number}:", number=row.given.number))
            yield from (Paragraph([lead, " ", f"{remark}."]) for remark in row.remarks)
        for gap in missing:
            if gap.result == result:
                yield Paragraph([Strong(say("Missing:")), " ", *_missing(setter, gap)])
        yield from where_clause(setter)


def _filled_columns(rows: Sequence[MarkedRow]) -> dict[str, str]:
    """The user's own head for each column in which some row has a cell."""
    return {
        column: head.text
        for row in rows
        for column, head in row.given.heads.items()
        if column in row.given.cells and column != "result"
    }


def _marked_table(rows: Sequence[MarkedRow]) -> Table:
    """The rows as they were typed, each with its verdict."""
    columns = _filled_columns(rows)
    lines: list[list[Text]] = []
    for row in rows:
        cells = dict(row.given.cells)
        if row.given.total:
            cells["member"] = say("total")
        typed = [[_as_typed(cells.get(column, ""))] for column in columns]
        mark = Strong(say("WRONG")) if row.verdict == "wrong" else say(row.verdict)
        lines.append([[str(row.given.number)], *typed, [mark]])
    head: list[Text] = [[say("row")], *([text] for text in columns.values()), []]
    return Table(head, lines, "r" + "L" * len(columns) + "l", small=True)


def _missing(setter: Typesetter, gap: Missing) -> Text:
    part = f"{gap.member} ({gap.action})"
    start, end, value = map(setter.brief, (gap.start, gap.end, gap.value))
    if not gap.end:
        return sentence("{part}, which gives {value}.", part=part, value=value)
    return sentence(
        "{part} from {start} to {end}, which gives {value}.",
        part=part,
        start=start,
        end=end,
        value=value,
    )


def _as_typed(cell: object) -> str:
    return f"{cell:.10g}" if isinstance(cell, float) else str(cell)


def _opening_a_sentence(text: str) -> str:
    """A first word gets a capital; a formula keeps its letters."""
    return text[0].upper() + text[1:] if re.match(r"[^\W\d_]{2,} ", text) else text
