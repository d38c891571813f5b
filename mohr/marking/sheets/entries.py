"""A row of a hand table as numbers, and the marks that it gets."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import sympy as sp

from mohr.algebra.number import Number
from mohr.diagrams.products import Row
from mohr.marking.sheets.places import Run
from mohr.marking.sheets.rows import HandRow
from mohr.marking.stated import Stated

IMPOSED = ("strain", "support")
DIVISORS = ("stiffness", "modulus", "section")
Values = Mapping[str, Any]


@dataclass
class MarkedRow:
    given: HandRow
    result: str
    arithmetic: str = ""  # "right", "rounded" or "wrong"; empty where there is none to check
    stretch: str = ""
    remarks: list[str] = field(default_factory=list)

    @property
    def verdict(self) -> str:
        return next(
            v
            for v in ("wrong", "rounded", "right")
            if v in (self.arithmetic, self.stretch, "right")
        )


class Cover(NamedTuple):
    key: tuple[str, str]  # member and action
    start: Number
    end: Number


@dataclass(eq=False)
class Entry:
    """All numbers are arrays over the sample points."""

    row: MarkedRow
    covers: list[Cover]
    run: Run | None
    stated: dict[str, Stated] = field(default_factory=dict)  # by role
    factors: dict[str, Any] = field(default_factory=dict)
    rule: Callable[[Values], Any] = lambda factors: factors["product"]
    functions: dict[str, Callable[[sp.Expr], Any]] = field(default_factory=dict)  # at Gauss points
    units: Any = 1.0  # what the units in the header have multiplied it by
    divisor: Any = 1.0  # the stiffness that stands outside
    slack: Any = 0.0

    def of(self, factors: Values) -> Any:
        value = self.rule(factors)
        for role in (r for r in (*DIVISORS, "ratio") if r in factors):
            value = value * factors[role] if role == "ratio" else value / factors[role]
        return value

    @property
    def value(self) -> Any:
        return self.of(self.factors) / self.divisor


def key_of(row: Row) -> tuple[str, str]:
    return row.member, row.source if row.source in IMPOSED else row.action
