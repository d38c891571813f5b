"""What a cross-check gives back."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

from mohr.api.basis import Basis
from mohr.api.portable import Shown, locked
from mohr.crosscheck.course import Check
from mohr.crosscheck.routes import Compared
from mohr.report import dataframes, deferred
from mohr.report.document import Document, Paragraph

if TYPE_CHECKING:
    import pandas as pd


class CrossCheck(Shown):
    """Results by several `routes`, and the course `checks`. True when all agree and hold."""

    def __init__(
        self,
        results: Sequence[Compared],
        checks: Sequence[Check] = (),
        basis: Basis | None = None,
        remark: str = "",
    ) -> None:
        self.routes = [route for _, routes in results for route in routes]
        self.checks = list(checks)
        self._results = results
        self._basis = basis
        self._remark = remark

    def __bool__(self) -> bool:
        # A route that did not apply neither agrees nor disagrees.
        none_disagrees = all(route.agrees is not False for route in self.routes)
        return none_disagrees and all(check.holds for check in self.checks)

    @locked
    def table(self) -> pd.DataFrame:
        """A row for each route of each result."""
        records = (
            {
                "result": name,
                "route": route.name,
                "value": route.value,
                "agrees": route.agrees,
                "remark": route.remark,
            }
            for name, routes in self._results
            for route in routes
        )
        return dataframes.frame_of(records, ["result", "route", "value", "agrees", "remark"])

    @locked
    def to_dict(self) -> dict[str, Any]:
        """As under `cross_check` in the JSON output."""
        routes = [
            {"result": name, **route.to_dict()} for name, found in self._results for route in found
        ]
        checks = [check.to_dict() for check in self.checks]
        data = {"agrees": bool(self), "routes": routes, "checks": checks}
        if self._remark:
            data["remark"] = self._remark
        return data

    def _document(self, illustrated: bool) -> Document:
        solved = self._basis.solved if self._basis else None
        document = deferred.cross_check_document(solved, self._results, self.checks, illustrated)
        if self._remark:
            document.blocks.append(Paragraph([self._remark]))
        return document

    def __repr__(self) -> str:
        return str(self)
