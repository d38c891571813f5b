"""Marks a person's own table: the arithmetic of each row, then each stretch against the truth."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from functools import cmp_to_key
from typing import Any, NamedTuple

import numpy as np
import sympy as sp

from mohr.algebra.field import Number
from mohr.algebra.printing import figures, typed
from mohr.analysis.arithmetic import Solved
from mohr.analysis.state import State
from mohr.diagrams.diagram import clipped
from mohr.diagrams.products import Row, total
from mohr.errors import InputError, Mistakes, Place, listed
from mohr.model.keys import Vocabulary, known_name, name
from mohr.model.units import LENGTH
from mohr.verify.claims import points_for
from mohr.verify.diagnosis import causes
from mohr.verify.hand_rows import FACTORS, HandRow
from mohr.verify.ledger import Ledger
from mohr.verify.stated import Stated, read_stated, sampled, verdict
from mohr.verify.subjects import known_symbols, subject_named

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


class Missing(NamedTuple):
    result: str
    member: str
    action: str
    start: sp.Expr
    end: sp.Expr
    value: sp.Expr


class _Entry(NamedTuple):
    row: MarkedRow
    key: tuple[str, str]  # member and action
    start: Number
    end: Number
    value: Any  # from its factors, at the sample points
    slack: Any


def key_of(row: Row) -> tuple[str, str]:
    return row.member, row.source if row.source in IMPOSED else row.action


class _Marker:
    """Marks the rows of one result."""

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
        element = self.solved.frame.elements[member]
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
        element = self.solved.frame.elements.get(member)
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

    def entry(self, row: MarkedRow) -> _Entry:
        cells, frame = row.given.cells, self.solved.frame
        if "member" not in cells:
            raise InputError("member is empty; name it in every row")
        member = name(cells["member"])
        at_support = member in frame.structure.supports and (
            member not in frame.elements or cells.get("action") == "support"
        )
        start = end = self.field.zero
        if not at_support:
            member = known_name("member", member, frame.elements)
            start, end = (self._position(cells, column, member) for column in ("from", "to"))
            if self.field.order(start, end) > 0:
                start, end = end, start
            if self.field.same(start, end):
                raise InputError("from and to are one place; give the two ends of the stretch")
        key = member, self._action(cells, member)
        product = self._stated(cells, "product", 1) if "product" in cells else None
        if product and not cells.keys() & {"i", "k"}:  # an integral, given by its value alone
            return _Entry(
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
                row.remarks.append(f"its factors give {self._shown(value)}, not {product.text}")
        return _Entry(row, key, start, end, size, slack)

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

    def _stretches(
        self, entries: Sequence[_Entry]
    ) -> Iterator[tuple[Number, Number, list[_Entry]]]:
        """Rows that overlap are one stretch: any split of the same diagrams gives one sum."""
        order = self.field.order
        for key in dict.fromkeys(entry.key for entry in entries):
            own = sorted(
                (e for e in entries if e.key == key), key=lambda e: cmp_to_key(order)(e.start)
            )
            start, end, group = own[0].start, own[0].end, own[:1]
            for entry in own[1:]:
                if key[1] in IMPOSED or order(entry.start, end) < 0:
                    end = entry.end if order(entry.end, end) > 0 else end
                    group.append(entry)
                else:
                    yield start, end, group
                    start, end, group = entry.start, entry.end, [entry]
            yield start, end, group

    def _true_rows(
        self, states: tuple[State, State], key: tuple[str, str], start: Number, end: Number
    ) -> list[Row]:
        method = self.solved.method
        if key[1] in IMPOSED:
            return [row for row in method.rows(*states) if key_of(row) == key]
        element = self.solved.frame.elements[key[0]]
        if key[1] not in element.stiffness:
            return []
        real, unit = (
            clipped(self.field, state.diagram(element, key[1]), start, end) for state in states
        )
        return method.multiply(self.field, *key, real, unit, element.stiffness[key[1]])

    def _verdict(self, entries: Sequence[_Entry], value: Number) -> str:
        true, size = self._sample(value), sum(abs(entry.value) for entry in entries)
        slack = sum(entry.slack for entry in entries) + self.tolerance * size
        return verdict(sum(entry.value for entry in entries), true, slack, size)

    def _pairings(self) -> list[tuple[State, State]]:
        """By the reduction theorem either state, or neither, may be on the primary system."""
        method, response, (_, virtual) = self.solved.method, self.solved.response, self.states
        if self.subject.query is None or not method.primary.degree:
            return [self.states]
        whole = method.respond(virtual.loading).final
        return [self.states, (response.final, whole), (response.released, whole)]

    def mark(self, entries: Sequence[_Entry]) -> list[Missing]:
        stretches = list(self._stretches(entries))

        def faults(states: tuple[State, State]) -> int:
            truths = (
                total(self.field, self._true_rows(states, g[0].key, a, b)) for a, b, g in stretches
            )
            wrong = sum(
                self._verdict(g, t) == "wrong" for (*_, g), t in zip(stretches, truths, strict=True)
            )
            return wrong + len(list(self._missing(states, stretches)))

        pairings = self._pairings()
        states = min(pairings, key=faults) if len(pairings) > 1 else pairings[0]
        whole = self._verdict(entries, self.subject.value)
        if len(pairings) > 1 and whole != "wrong" and faults(states):
            for entry in entries:
                entry.row.stretch = whole
            entries[0].row.remarks.append(
                "the sum is right, with a unit state on another primary system; name its redundants to have each stretch checked"
            )
            return []
        for start, end, group in stretches:
            self._mark_stretch(self._true_rows(states, group[0].key, start, end), start, end, group)
        return list(self._missing(states, stretches))

    def _mark_stretch(
        self, rows: list[Row], start: Number, end: Number, group: list[_Entry]
    ) -> None:
        true = total(self.field, rows)
        mark = self._verdict(group, true)
        # In a wrong stretch, a row that equals one of the true rows is not the culprit.
        spare, suspects = list(rows), []
        for entry in group:
            twin = next(
                (r for r in spare if self._verdict([entry], r.contribution) != "wrong"), None
            )
            spare = [r for r in spare if r is not twin]
            suspects += [] if twin else [entry]
            entry.row.stretch = (
                self._verdict([entry], twin.contribution) if twin and mark == "wrong" else mark
            )
        if mark != "wrong":
            return
        stated, slack = sum(e.value for e in group), sum(e.slack for e in group)
        found = causes(
            Ledger(self.field, self.points, true, rows), self.solved.frame, stated, slack
        )
        text = self.field.text
        where = group[0].key[0] + (f" from {text(start)} to {text(end)}" if end else "")
        remark = f"{where} should give {self._shown(self.field.tidy(true))}"
        if found:
            remark += f": {found[0].text.replace('the whole answer', 'the stretch')}"
        for entry in suspects or group:
            entry.row.stretch = "wrong"
            entry.row.remarks.append(remark)

    def _missing(
        self, states: tuple[State, State], stretches: Sequence[tuple[Number, Number, list[_Entry]]]
    ) -> Iterator[Missing]:
        field, rows = self.field, self.solved.method.rows(*states)
        for key in dict.fromkeys(map(key_of, rows)):
            covered = [(a, b) for a, b, group in stretches if group[0].key == key]
            if key[1] in IMPOSED:
                first = next(row for row in rows if key_of(row) == key)
                gaps = [] if covered else [(first.start, first.end)]
            else:
                ends = [
                    field.zero,
                    *(x for span in covered for x in span),
                    self.solved.frame.elements[key[0]].length,
                ]
                gaps = [
                    (a, b)
                    for a, b in zip(ends[::2], ends[1::2], strict=True)
                    if not field.same(a, b)
                ]
            for start, end in gaps:
                inside = self._true_rows(states, key, start, end)
                size = 0 if field.exact else sum(abs(row.contribution) for row in rows)
                if not field.is_zero(value := total(field, inside), size):
                    yield Missing(
                        self.result,
                        *key,
                        *map(field.show, (inside[0].start, inside[-1].end, value)),
                    )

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
                row.remarks.append(f"the products above add up to {self._shown(added)}")


def displacement_names(solved: Solved) -> list[str]:
    return [n for n, q in solved.structure.find.items() if q.is_displacement]


def mark_table(
    solved: Solved, given: Sequence[HandRow], result: str | None, tolerance: float
) -> tuple[list[MarkedRow], list[Missing]]:
    choices = displacement_names(solved)
    current = result or (choices[0] if len(choices) == 1 else None)
    rows = []
    for hand in given:
        current = name(hand.cells["result"]) if "result" in hand.cells else current
        if current is None:
            raise InputError(
                "the table does not say which result it works out; add a column result, or name "
                f"it with --result: {listed(choices, last='or') or 'a displacement under [find]'}"
            )
        rows.append(MarkedRow(hand, current, remarks=[hand.note] if hand.note else []))
    missing, mistakes = [], Mistakes()
    for subject in dict.fromkeys(row.result for row in rows):
        marker, own = _Marker(solved, subject, tolerance), [r for r in rows if r.result == subject]
        with solved.field.scope(marker.subject.facts):
            entries, since = [], 0
            for number, row in enumerate(own):
                with mistakes.at(f"row {row.given.number}"):
                    if not row.given.total:
                        entries.append(marker.entry(row))
                        continue
                    # The last total is of the whole table; an earlier one, of the rows since the one before.
                    above = own[0 if row is own[-1] else since : number]
                    marker.mark_total(row, [r for r in above if not r.given.total])
                    since = number + 1
            mistakes.raise_any()
            missing += marker.mark(entries) if entries else []
    return rows, missing


def blank_rows(solved: Solved) -> list[dict[str, str]]:
    """A line for each product that mohr would write, with the person's part left empty."""
    named = len(solved.structure.redundants)
    ready = named >= solved.method.primary.degree - len(solved.method.primary.unstrained)
    numbers = range(1, named + 1) if ready else range(0)
    deltas = [f"delta_{i}_{k}" for i in numbers for k in (0, *numbers[i - 1 :])]
    lines = []
    for result in [*deltas, *displacement_names(solved)]:
        for row in subject_named(solved, result).rows:
            start, end = map(solved.field.text, (row.start, row.end))
            member, action = key_of(row)
            lines.append(
                {"result": result, "member": member, "action": action, "from": start, "to": end}
            )
    if not lines:
        raise InputError(
            "there is nothing to multiply; add a displacement under [find], or name the redundants under [solve]"
        )
    return lines
