"""Marks a person's own table: each stretch of member against the true integral."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import cmp_to_key
from typing import NamedTuple

import sympy as sp

from mohr.algebra.field import Number
from mohr.analysis.solving import Solved
from mohr.analysis.state import State
from mohr.common.sentences import say
from mohr.diagrams.diagram import clipped
from mohr.diagrams.products import Row, total
from mohr.errors import InputError, Mistakes, listed
from mohr.marking.diagnosis import causes
from mohr.marking.hand_entries import IMPOSED, Entry, MarkedRow, RowReader, key_of
from mohr.marking.hand_rows import HandRow
from mohr.marking.ledger import Ledger
from mohr.marking.stated import verdict
from mohr.marking.subjects import subject_named
from mohr.model.keys import name


class Missing(NamedTuple):
    result: str
    member: str
    action: str
    start: sp.Expr
    end: sp.Expr
    value: sp.Expr


class _Marker(RowReader):
    """Marks the stretches of one result."""

    def _stretches(self, entries: Sequence[Entry]) -> Iterator[tuple[Number, Number, list[Entry]]]:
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
        element = self.solved.statics.elements[key[0]]
        if key[1] not in element.stiffness:
            return []
        real, unit = (
            clipped(self.field, state.diagram(element, key[1]), start, end) for state in states
        )
        return method.multiply(self.field, *key, real, unit, element.stiffness[key[1]])

    def _verdict(self, entries: Sequence[Entry], value: Number) -> str:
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

    def mark(self, entries: Sequence[Entry]) -> list[Missing]:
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
                say(
                    "the sum is right, with a unit state on another primary system; name its "
                    "redundants to have each stretch checked"
                )
            )
            return []
        for start, end, group in stretches:
            self._mark_stretch(self._true_rows(states, group[0].key, start, end), start, end, group)
        return list(self._missing(states, stretches))

    def _mark_stretch(
        self, rows: list[Row], start: Number, end: Number, group: list[Entry]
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
            Ledger(self.field, self.points, true, rows),
            self.solved.statics,
            stated,
            slack,
            say("the stretch"),
        )
        text = self.field.text
        where = group[0].key[0]
        if end:
            where = say(
                "{part} from {start} to {end}", part=where, start=text(start), end=text(end)
            )
        remark = say(
            "{part} should give {true}", part=where, true=self._shown(self.field.tidy(true))
        )
        remark += f": {found[0].text}" if found else ""
        for entry in suspects or group:
            entry.row.stretch = "wrong"
            entry.row.remarks.append(remark)

    def _missing(
        self, states: tuple[State, State], stretches: Sequence[tuple[Number, Number, list[Entry]]]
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
                    self.solved.statics.elements[key[0]].length,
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
                    # The last total is the whole table's; an earlier one is a subtotal.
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
            "there is nothing to multiply; add a displacement under [find], or name the "
            "redundants under [solve]"
        )
    return lines
