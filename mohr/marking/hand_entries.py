"""Turns each row of a hand table into numbers, and checks its own arithmetic."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np
import sympy as sp

from mohr.algebra.field import Number
from mohr.algebra.notation.printing import figures, typed
from mohr.analysis.solving import Solved
from mohr.common.sentences import say
from mohr.diagrams.products import Row
from mohr.errors import InputError, Place, listed
from mohr.marking.claims import points_for
from mohr.marking.hand_rows import FACTORS, HandRow
from mohr.marking.stated import Stated, read_stated, sampled, verdict
from mohr.marking.subjects import known_symbols, subject_named
from mohr.model.keys import Vocabulary, known_name, name
from mohr.model.units import LENGTH

IMPOSED = ("strain", "support")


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


class Entry(NamedTuple):
    row: MarkedRow
    key: tuple[str, str]  # member and action
    start: Number
    end: Number
    value: Any  # from its factors, at the sample points
    slack: Any


def key_of(row: Row) -> tuple[str, str]:
    return row.member, row.source if row.source in IMPOSED else row.action


class RowReader:
    """Reads the rows of one result."""

    def __init__(self, solved: Solved, result: str, tolerance: float) -> None:
        self.solved, self.field, self.result, self.tolerance = (
            solved,
            solved.field,
            result,
            tolerance,
        )
        self.subject = subject = subject_named(solved, result)
        if subject.states is None or (
            subject.query and subject.query.of_kind("reaction", "action", "energy")
        ):
            raise InputError(
                f"{result} is no sum of products; name a displacement, or one such as delta_10"
            )
        self.states = subject.states
        self.known, self.points = known_symbols(solved, subject), points_for(solved, subject, ())
        self.actions = Vocabulary("action", [*solved.structure.space.actions, *IMPOSED])

    def _stated(self, cells: dict[str, Any], column: str, least_digits: int = 3) -> Stated:
        with Place(column):
            dimension = LENGTH if column in ("from", "to", "s") else None
            return read_stated(
                cells[column], self.solved.structure.values, self.known, dimension, least_digits
            )

    def _sample(self, value: Number) -> Any:
        return sampled(self.field.tidy(value), self.points)

    def _shown(self, value: sp.Expr) -> str:
        number = self.field.number(value)
        return typed(value) if number is None else figures(number, 5)

    def _position(self, cells: dict[str, Any], column: str, member: str) -> Number:
        element = self.solved.statics.elements[member]
        nodes, cell = element.member.nodes, cells.get(column)
        if cell is None or (cell in nodes and not cell.isdigit()):
            return element.length * (column == "to" if cell is None else nodes.index(cell))
        stated = self._stated(cells, column)
        here, slack = sampled(stated.value, self.points), stated.slack(self.points)
        breaks = [
            x for row in self.subject.rows if row.member == member for x in (row.start, row.end)
        ]
        for place in (self.field.zero, element.length, *breaks):
            if verdict(here, self._sample(place), slack + self.tolerance * here) != "wrong":
                return place
        with Place(column):
            return element.axis.position(self.field.lift(stated.value))

    def _action(self, cells: dict[str, Any], member: str) -> str:
        """Where no column names it, the row's stiffness does."""
        if "action" in cells:
            return self.actions.word(cells["action"])
        element = self.solved.statics.elements.get(member)
        if element is None or element.member.kind == "spring":
            return "support" if element is None or element.member.law is None else "strain"
        if "stiffness" not in cells:
            raise InputError(
                "stiffness is empty; fill it in, or write strain or support under action"
            )
        used = sampled(self._stated(cells, "stiffness").value, self.points)

        def distance(action: str) -> float:
            return float(
                abs(np.log(abs(used / self._sample(element.stiffness[action].value)))).max()
            )

        ranked = sorted(element.stiffness, key=distance) or ["N"]
        tied = [a for a in element.stiffness if distance(a) <= distance(ranked[0]) + 1e-9]
        busy = [a for a in tied if any(key_of(row) == (member, a) for row in self.subject.rows)]
        if len(busy) > 1:
            raise InputError(f"the row may be for {listed(busy, last='or')}; add a column action")
        return (busy or ranked)[0]

    def entry(self, row: MarkedRow) -> Entry:
        cells, statics = row.given.cells, self.solved.statics
        if "member" not in cells:
            raise InputError("member is empty; name it in every row")
        member = name(cells["member"])
        at_support = member in statics.structure.supports and (
            member not in statics.elements or cells.get("action") == "support"
        )
        start = end = self.field.zero
        if not at_support:
            member = known_name("member", member, statics.elements)
            start, end = (self._position(cells, column, member) for column in ("from", "to"))
            if self.field.order(start, end) > 0:
                start, end = end, start
            if self.field.same(start, end):
                raise InputError("from and to are one place; give the two ends of the stretch")
        key = member, self._action(cells, member)
        product = self._stated(cells, "product", 1) if "product" in cells else None
        if product and not cells.keys() & {"i", "k"}:  # an integral, given by its value alone
            return Entry(
                row,
                key,
                start,
                end,
                sampled(product.value, self.points),
                product.slack(self.points),
            )
        value, slack = self._multiplied(cells, key, end - start)
        size = sampled(value, self.points)
        if product:
            allowed = slack + product.slack(self.points) + self.tolerance * abs(size)
            row.arithmetic = verdict(sampled(product.value, self.points), size, allowed)
            if row.arithmetic == "wrong":
                row.remarks.append(
                    say(
                        "its factors give {true}, not {used}",
                        true=self._shown(value),
                        used=product.text,
                    )
                )
        return Entry(row, key, start, end, size, slack)

    def _multiplied(
        self, cells: dict[str, Any], key: tuple[str, str], length: Number
    ) -> tuple[sp.Expr, Any]:
        plain = key[1] in IMPOSED
        if empty := [c for c in ("i", "k", *([] if plain else ["stiffness"])) if c not in cells]:
            raise InputError(f"{listed(empty)} is empty; fill it in")
        value = sp.S.One if "s" in cells or plain else self.field.tidy(length)
        share: Any = 0.0
        for column in (c for c in (*FACTORS, "stiffness") if c in cells):
            # 0.42 for 5/12 is rounded; 0.25 is not, and nor is a length of 4.5.
            short = column == "coefficient" and str(cells[column]) not in (
                "0.25",
                "0.50",
                "0.20",
                "0.10",
            )
            stated = self._stated(cells, column, 2 if short else 3)
            if column == "stiffness" and stated.value.is_zero:
                raise InputError("stiffness is zero; give the member's")
            value *= 1 / stated.value if column == "stiffness" else stated.value
            if stated.nudged and not stated.value.is_zero:
                share = share + stated.slack(self.points) / abs(sampled(stated.value, self.points))
        return value, 1.02 * share * abs(sampled(value, self.points))

    def mark_total(self, row: MarkedRow, above: Sequence[MarkedRow]) -> None:
        parts = [
            self._stated(r.given.cells, "product", 1) for r in above if "product" in r.given.cells
        ]
        if parts and len(parts) == len(above):
            stated, added = (
                self._stated(row.given.cells, "product", 1),
                sp.Add(*(p.value for p in parts)),
            )
            true = sampled(added, self.points)
            slack = sum(p.slack(self.points) for p in [stated, *parts]) + self.tolerance * abs(true)
            row.arithmetic = verdict(sampled(stated.value, self.points), true, slack)
            if row.arithmetic == "wrong":
                row.remarks.append(
                    say("the products above add up to {true}", true=self._shown(added))
                )
