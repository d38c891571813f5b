"""What a check of a person's work gives back."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, Any, NamedTuple

from mohr.algebra.field import Field
from mohr.algebra.notation.printing import source
from mohr.api.basis import Basis
from mohr.api.portable import Portable, Shown, kept, question
from mohr.common.sentences import speaking
from mohr.errors import Mistakes, Place
from mohr.marking.sheets.columns import COLUMNS
from mohr.marking.sheets.rows import HandRow, read_hand_rows
from mohr.model.files import FilePath
from mohr.model.grids import TableSource, place_of
from mohr.model.tables import FORMAT
from mohr.report import dataframes, deferred
from mohr.report.document import Document
from mohr.report.output import Contents, save
from mohr.report.style import Style

if TYPE_CHECKING:
    import pandas as pd

    from mohr.marking.claims import Verdict
    from mohr.marking.sheets.entries import MarkedRow
    from mohr.marking.sheets.marker import Missing


_NUMBER_COLUMNS = [column for column in COLUMNS if column not in ("result", "member", "action")]


class HandTable(NamedTuple):
    """A person's table, as it was read."""

    place: Place
    rows: Sequence[HandRow]
    result: str | None  # what it works out, if that was said


def read_hand_table(
    source: TableSource, result: str | None, columns: Mapping[str, str], encoding: str | None
) -> HandTable:
    """`columns` gives the role of those headers that are unclear."""
    place = place_of(source, "the hand table")
    with place:
        return HandTable(place, read_hand_rows(source, encoding, columns), result)


class HandedIn(NamedTuple):
    """A person's work, and how strictly it is to be marked."""

    claims: Mapping[str, object]
    table: HandTable | None
    tolerance: float | None


class _Marks(NamedTuple):
    claims: dict[str, Verdict]
    rows: list[MarkedRow]
    missing: list[Missing]
    notes: list[str]


def _results_worked_rightly(rows: Sequence[MarkedRow], missing: Sequence[Missing]) -> set[str]:
    faulty = {row.result for row in rows if row.verdict == "wrong"}
    faulty |= {gap.result for gap in missing}
    return {row.result for row in rows} - faulty


def _row_record(row: MarkedRow) -> dict[str, object]:
    """Its cells as they were given, and its marks. A row without a member is a total."""
    record: dict[str, object] = {"row": row.given.number, "result": row.result}
    for column in COLUMNS[1:]:
        record[column] = str(row.given.cells.get(column, "total" if column == "member" else ""))
    return record | {
        "arithmetic": row.arithmetic,
        "stretch": row.stretch,
        "verdict": row.verdict,
        "remark": "; ".join(row.remarks),
    }


def _gap_record(gap: Missing) -> dict[str, object]:
    return {
        "result": gap.result,
        "member": gap.member,
        "action": gap.action,
        "from": source(gap.start),
        "to": source(gap.end),
        "value": source(gap.value),
    }


def _claim_record(name: str, found: Verdict) -> dict[str, object]:
    return {
        "name": name,
        "claim": found.claim,
        "verdict": found.verdict,
        "value": found.value,
        "remark": "; ".join([*(cause.text for cause in found.causes), *found.remarks]),
    }


class Marking(Portable, Shown):
    """A person's work, marked: the verdicts on their `claims`, and what is `missing` from their
    table. True when nothing is wrong or missing."""

    def __init__(self, basis: Basis, handed_in: HandedIn, language: str) -> None:
        self._basis = basis
        self._handed_in = handed_in
        self._spoken = language

    @property
    def _field(self) -> Field:
        return self._basis.field

    @kept
    @question
    def _work(self) -> _Marks:
        from mohr.marking.claims import judge_all  # these load NumPy
        from mohr.marking.sheets.marker import mark_table

        solved = self._basis.solved
        claims, table, tolerance = self._handed_in
        marks = _Marks({}, [], [], [])
        mistakes = Mistakes()
        if table is not None:
            with self._field.scope(), speaking(self._spoken), mistakes.at(table.place):
                marks = _Marks({}, *mark_table(solved, table.rows, table.result, tolerance))
        with speaking(self._spoken), mistakes.at():
            borne_out = _results_worked_rightly(marks.rows, marks.missing)
            marks.claims.update(judge_all(solved, claims, tolerance, borne_out))
        mistakes.raise_any()
        return marks

    @property
    def claims(self) -> dict[str, Verdict]:
        """The verdict on each claim, by its name."""
        return self._work.claims

    @property
    def missing(self) -> list[Missing]:
        """The stretches that add to the result, and that the hand table has no row for."""
        return self._work.missing

    def __bool__(self) -> bool:
        verdicts = [claim.verdict for claim in self.claims.values()]
        verdicts += [row.verdict for row in self._work.rows]
        return "wrong" not in verdicts and not self.missing

    @question
    def table(self) -> pd.DataFrame:
        """The hand table as it was given, marked, and then its missing stretches."""
        records = [_row_record(row) for row in self._work.rows]
        for gap in map(_gap_record, self.missing):
            records.append(gap | {"verdict": "missing", "remark": f"gives {gap['value']}"})
        columns = ["row", *COLUMNS, "arithmetic", "stretch", "verdict", "remark"]
        return dataframes.frame_of(records, columns)

    @question
    def to_dict(self) -> dict[str, Any]:
        """As `mohr check --format json` prints it."""
        claims = {name: claim.to_dict() for name, claim in self.claims.items()}
        data = {"format": FORMAT, "claims": claims}
        if rows := self._work.rows:
            data["table"] = {
                "rows": [_row_record(row) for row in rows],
                "missing": [_gap_record(gap) for gap in self.missing],
                "columns": {head.text: head.role for head in rows[0].given.header if head.text},
            }
        return data

    def _frames(self) -> dict[str, pd.DataFrame]:
        frames = {}
        if self._work.rows:
            frames["table"] = dataframes.with_typed_numbers(self.table(), _NUMBER_COLUMNS)
        if self.claims:
            records = (_claim_record(name, found) for name, found in self.claims.items())
            frames["claims"] = dataframes.frame_of(records)
        return {name: dataframes.with_own_words(frame, "remark") for name, frame in frames.items()}

    @question
    def _document(self, illustrated: bool, digits: int = 4) -> Document:
        solved = self._basis.solved
        return deferred.marking_document(solved, *self._work, bool(self), illustrated, digits)

    def _contents(self, digits: int) -> Contents:
        return Contents(
            lambda illustrated: self._document(illustrated, digits),
            frames=self._frames,
            data=self.to_dict,
            language=self._spoken,
        )

    def _language(self) -> str:
        return self._spoken

    @question
    def save(self, path: FilePath, *, digits: int = 4, language: str | None = None) -> None:
        """Writes it in the format that the ending of `path` names, to so many `digits`."""
        spoken = Style.of(None, language=language or self._spoken).language
        # Remarks are worded as they are made, so another language takes another marking.
        marking = self if spoken == self._spoken else Marking(self._basis, self._handed_in, spoken)
        save(path, marking._contents(digits))

    def __repr__(self) -> str:
        return str(self)
