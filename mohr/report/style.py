"""How a document is to be written."""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import Any

from mohr.model.parts import Structure
from mohr.model.report_keys import read_report


@dataclass(frozen=True)
class Style:
    digits: int = 4
    full: bool = False
    method: Any = "table"
    language: str = "en"
    exact: bool = False  # in a model of numbers, exact forms in place of decimals
    moments: str = "tension"  # the side on which they are drawn
    exercise: bool = False  # the problem alone
    checks: bool = False  # list them, though they hold
    steps: bool = False  # in JSON, the whole calculation too

    @staticmethod
    def of(structure: Structure | None, **asked: Any) -> Style:
        """The model's [report], and over it what is asked for now; None asks for nothing."""
        given = {key: value for key, value in asked.items() if value is not None}
        keys = "digits", "full", "exercise", "checks", "steps"
        plain = {key: given.pop(key) for key in keys if key in given}
        own = Style(**structure.report) if structure else Style()
        return replace(own, **read_report(given), **plain)
