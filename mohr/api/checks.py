"""What a cross-check and a check of a person's work give back."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, Any

from mohr.algebra.notation.printing import source
from mohr.api.portable import Portable
from mohr.common.sentences import speaking
from mohr.errors import Mistakes
from mohr.marking.sheets.columns import COLUMNS
from mohr.model.files import FilePath
from mohr.report import dataframes, deferred
from mohr.report.document import Document, Paragraph
from mohr.report.output import Contents, save
from mohr.report.style import Style

if TYPE_CHECKING:
    import pandas as pd

    from mohr.api.solution import Solution
    from mohr.crosscheck.course import Check
    from mohr.crosscheck.routes import Compared
    from mohr.marking.claims import Verdict
    from mohr.marking.sheets.entries import MarkedRow
    from mohr.marking.sheets.marker import Missing
    from mohr.marking.sheets.rows import HandRow


class CrossCheck(Portable):
    """Results by several `routes`, and the course `checks`. True when all agree and hold."""

    def __init__(
        self,
        results: Sequence[Compared],
        checks: Sequence[Check] = (),
        solution: Solution | None = None,
        remark: str = "",
    ) -> None:
        self._results, self._solution, self._remark = results, solution, remark
        self.routes = [route for _, routes in results for route in routes]
        self.checks = list(checks)

    def __bool__(self) -> bool:
        return all(r.agrees is not False for r in self.routes) and all(c.holds for c in self.checks)

    def table(self) -> pd.DataFrame:
        """A row for each route of each result."""
        records = (
            {
                "result": name,
                "route": r.name,
                "value": r.value,
                "agrees": r.agrees,
                "remark": r.remark,
            }
            for name, routes in self._results
            for r in routes
        )
        return dataframes.frame_of(records, ["result", "route", "value", "agrees", "remark"])

    def to_dict(self) -> dict[str, Any]:
        """As under `cross_check` in the JSON output."""
        return {
            "agrees": bool(self),
            "routes": [
                {"result": name} | r.to_dict() for name, routes in self._results for r in routes
            ],
            "checks": [check.to_dict() for check in self.checks],
        } | ({"remark": self._remark} if self._remark else {})

    def _document(self, illustrated: bool) -> Document:
        solved = self._solution._solved if self._solution else None
        document = deferred.cross_check_document(solved, self._results, self.checks, illustrated)
        document.blocks += [Paragraph([self._remark])] * bool(self._remark)
        return document

    __repr__ = Portable.__str__


class Marking(Portable):
    """A person's work, marked: the verdicts on their `claims`, and what is `missing` from their
    table. True when nothing is wrong or missing."""

    def __init__(
        self,
        solution: Solution,
        claims: Mapping[str, Any],
        table: tuple[str, Sequence[HandRow]] | None,
        result: str | None,
        tolerance: float | None,
        language: str,
    ) -> None:
        from mohr.marking.claims import judge_all
        from mohr.marking.sheets.marker import mark_table

        self._solved, self._field, mistakes = solution._solved, solution._field, Mistakes()
        self._spoken = language
        self.claims: dict[str, Verdict] = {}
        self.missing: list[Missing] = []
        self._rows: list[MarkedRow] = []
        self._notes: list[str] = []
        if table is not None:
            with self._field.scope(), speaking(language), mistakes.at(table[0]):
                self._rows, self.missing, self._notes = mark_table(
                    self._solved, table[1], result, tolerance
                )
        faulty = {row.result for row in self._rows if row.verdict == "wrong"} | {
            gap.result for gap in self.missing
        }
        with speaking(language), mistakes.at(""):
            self.claims = judge_all(
                self._solved, claims, tolerance, {row.result for row in self._rows} - faulty
            )
        mistakes.raise_any()

    def __bool__(self) -> bool:
        verdicts = [*(c.verdict for c in self.claims.values()), *(r.verdict for r in self._rows)]
        return "wrong" not in verdicts and not self.missing

    def _records(self) -> list[dict[str, Any]]:
        return [
            {"row": row.given.number, "result": row.result}
            | {c: str(row.given.cells.get(c, "total" * (c == "member"))) for c in COLUMNS[1:]}
            | {"arithmetic": row.arithmetic, "stretch": row.stretch, "verdict": row.verdict}
            | {"remark": "; ".join(row.remarks)}
            for row in self._rows
        ]

    def _columns(self) -> dict[str, str]:
        return {head.text: head.role for head in self._rows[0].given.header if head.text}

    def _gaps(self) -> list[dict[str, Any]]:
        return [
            {"result": gap.result, "member": gap.member, "action": gap.action}
            | {"from": source(gap.start), "to": source(gap.end), "value": source(gap.value)}
            for gap in self.missing
        ]

    def table(self) -> pd.DataFrame:
        """The hand table as it was given, marked, and then its missing stretches."""
        gaps = [
            gap | {"verdict": "missing", "remark": f"gives {gap['value']}"} for gap in self._gaps()
        ]
        columns = ["row", *COLUMNS, "arithmetic", "stretch", "verdict", "remark"]
        return dataframes.frame_of([*self._records(), *gaps], columns)

    def to_dict(self) -> dict[str, Any]:
        """As `mohr check --format json` prints it."""
        data = {"format": 1, "claims": {name: c.to_dict() for name, c in self.claims.items()}}
        return data | (
            {
                "table": {
                    "rows": self._records(),
                    "missing": self._gaps(),
                    "columns": self._columns(),
                }
            }
            if self._rows
            else {}
        )

    def _frames(self) -> dict[str, pd.DataFrame]:
        claims = dataframes.frame_of(
            {"name": name, "claim": c.claim, "verdict": c.verdict, "value": c.value}
            | {"remark": "; ".join([*(cause.text for cause in c.causes), *c.remarks])}
            for name, c in self.claims.items()
        )
        return (
            {"table": dataframes.with_own_words(self.table(), "remark")} if self._rows else {}
        ) | ({"claims": dataframes.with_own_words(claims, "remark")} if self.claims else {})

    def _document(self, illustrated: bool, digits: int = 4) -> Document:
        marked = self.claims, self._rows, self.missing, self._notes
        return deferred.marking_document(self._solved, *marked, bool(self), illustrated, digits)

    def _contents(self, digits: int) -> Contents:
        return Contents(
            lambda drawn: self._document(drawn, digits),
            self._frames,
            self.to_dict,
            None,
            self._spoken,
        )

    def _language(self) -> str:
        return self._spoken

    def save(self, path: FilePath, *, digits: int = 4, language: str | None = None) -> None:
        """Writes it in the format that the ending of `path` names, to so many `digits`."""
        spoken = Style.of(None, language=language or self._spoken).language
        solution, claims, table, result, tolerance, own = self._arguments
        marking = (
            self if spoken == own else Marking(solution, claims, table, result, tolerance, spoken)
        )
        save(path, marking._contents(digits))

    __repr__ = Portable.__str__
