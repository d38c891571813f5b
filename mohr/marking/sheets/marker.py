"""Marks a person's own table: each stretch of member against the true integral."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import cmp_to_key
from typing import Any, NamedTuple

import sympy as sp

from mohr.analysis.solved import Solved
from mohr.analysis.state import State
from mohr.common.sentences import say
from mohr.diagrams.products import Row, total
from mohr.errors import InputError, Mistakes, listed
from mohr.marking.sheets.blame import blame
from mohr.marking.sheets.entries import IMPOSED, Cover, Entry, MarkedRow, key_of
from mohr.marking.sheets.reading import RowReader
from mohr.marking.sheets.rows import FINAL, HandRow, laid_out
from mohr.marking.sheets.scales import divisions, mark_products
from mohr.marking.stated import verdict
from mohr.model.keys import name


class Missing(NamedTuple):
    result: str
    member: str
    action: str
    start: sp.Expr
    end: sp.Expr
    value: sp.Expr


class Stretch(NamedTuple):
    covers: list[Cover]
    entries: list[Entry]


class _Marker(RowReader):
    """Marks the stretches of one result."""

    def _overlap(self, a: Cover, b: Cover) -> bool:
        order = self.field.order
        return a.key == b.key and (
            a.key[1] in IMPOSED or (order(a.start, b.end) < 0 and order(b.start, a.end) < 0)
        )

    def _stretches(self, entries: Sequence[Entry]) -> list[Stretch]:
        """Rows that overlap are one stretch: any split of the same diagrams gives one sum."""
        found: list[Stretch] = []
        by_place = cmp_to_key(self.field.order)
        for entry in entries:
            met = [
                s for s in found if any(self._overlap(a, b) for a in s.covers for b in entry.covers)
            ]
            covers: list[Cover] = []
            for cover in (*(c for stretch in met for c in stretch.covers), *entry.covers):
                same = [cover, *(c for c in covers if self._overlap(c, cover))]
                ends = (
                    min((c.start for c in same), key=by_place),
                    max((c.end for c in same), key=by_place),
                )
                covers = [c for c in covers if not self._overlap(c, cover)] + [
                    Cover(cover.key, *ends)
                ]
            found = [s for s in found if not any(s is other for other in met)]
            found.append(Stretch(covers, [*(e for stretch in met for e in stretch.entries), entry]))
        return found

    def _truth(self, covers: Sequence[Cover]) -> list[Row]:
        return [row for cover in covers for row in self.true_rows(cover)]

    def _verdict(self, entries: Sequence[Entry], rows: Sequence[Row]) -> str:
        true, size = (
            self.sample(total(self.field, rows)),
            sum(abs(entry.value) for entry in entries),
        )
        slack = sum(entry.slack for entry in entries) + self.allowance(rows) * size
        return verdict(sum(entry.value for entry in entries), true, slack, size)

    def _pairings(self) -> list[tuple[State, State]]:
        """By the reduction theorem either state, or neither, may be on the primary system."""
        method, response, (_, virtual) = self.solved.method, self.solved.response, self.states
        if self.subject.query is None or not method.primary.degree:
            return [self.states]
        whole = method.respond(virtual.loading).final
        return [self.states, (response.final, whole), (response.released, whole)]

    def _faults(
        self,
        entries: Sequence[Entry],
        stretches: Sequence[Stretch],
        states: tuple[State, State],
        divisors: Sequence[Any],
    ) -> int:
        """Takes this reading of the table, and counts what is then wrong."""
        self.states = states
        for entry, divisor in zip(entries, divisors, strict=True):
            entry.divisor, entry.slack = divisor, 0
            entry.slack = self.slack_of(entry)
        wrong = sum(self._verdict(s.entries, self._truth(s.covers)) == "wrong" for s in stretches)
        return wrong + len(list(self._missing(stretches)))

    def mark(self, entries: Sequence[Entry], rows: Sequence[MarkedRow]) -> list[Missing]:
        stretches, pairings = self._stretches(entries), self._pairings()
        readings = [(states, *way) for states in pairings for way in divisions(self, entries)]
        counts = []
        for states, divisors, _ in readings:
            counts.append(self._faults(entries, stretches, states, divisors))
            if not counts[-1]:
                break
        states, divisors, note = readings[counts.index(min(counts))]
        faults = self._faults(entries, stretches, states, divisors)
        self.notes += [text for text in (note, mark_products(self, entries, rows)) if text]
        whole = self._verdict(entries, self.subject.rows)
        if len(pairings) > 1 and whole != "wrong" and faults:
            for entry in entries:
                entry.row.stretch = whole
            entries[0].row.remarks.append(
                say(
                    "the sum is right, with a unit state on another primary system; name its "
                    "redundants to have each stretch checked"
                )
            )
            return []
        for stretch in stretches:
            self._mark_stretch(stretch)
        return list(self._missing(stretches))

    def _mark_stretch(self, stretch: Stretch) -> None:
        rows, group = self._truth(stretch.covers), stretch.entries
        mark = self._verdict(group, rows)
        # In a wrong stretch, a row that equals one of the true rows is not the culprit.
        spare, suspects = list(rows), []
        for entry in group:
            twin = next((r for r in spare if self._verdict([entry], [r]) != "wrong"), None)
            spare = [r for r in spare if r is not twin]
            suspects += [] if twin else [entry]
            entry.row.stretch = self._verdict([entry], [twin]) if twin and mark == "wrong" else mark
        if mark == "wrong":
            culprits, remark = blame(self, stretch.covers, group, suspects or group, rows)
            for entry in suspects or group:
                entry.row.stretch = "wrong" if entry in culprits else "right"
                entry.row.remarks += [remark] * (entry in culprits)

    def _missing(self, stretches: Sequence[Stretch]) -> Iterator[Missing]:
        field, rows = self.field, self.solved.method.rows(*self.states)
        for key in dict.fromkeys(map(key_of, rows)):
            covered = [(c.start, c.end) for s in stretches for c in s.covers if c.key == key]
            covered.sort(key=lambda span: cmp_to_key(field.order)(span[0]))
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
                inside = self.true_rows(Cover(key, start, end))
                size = field.total_size(row.contribution for row in rows)
                if not field.is_zero(value := total(field, inside), size):
                    yield Missing(
                        self.result,
                        *key,
                        *map(field.show, (inside[0].start, inside[-1].end, value)),
                    )


def displacement_names(solved: Solved) -> list[str]:
    return [n for n, q in solved.structure.find.items() if q.is_displacement]


def mark_table(
    solved: Solved, given: Sequence[HandRow], result: str | None, tolerance: float | None
) -> tuple[list[MarkedRow], list[Missing], list[str]]:
    """The marked rows, what they lack, and how they were understood."""
    choices = displacement_names(solved)
    current = result or (choices[0] if len(choices) == 1 else None)
    rows = []
    for hand in laid_out(given, solved, result):
        current = name(hand.cells["result"]) if "result" in hand.cells else current
        if current is None:
            raise InputError(
                "the table does not say which result it works out; add a column result, or name "
                f"it with --result: {listed(choices, last='or') or 'a displacement under [find]'}"
            )
        rows.append(MarkedRow(hand, current, remarks=[hand.note] if hand.note else []))
    missing, notes, mistakes = [], [], Mistakes()
    for subject in dict.fromkeys(row.result for row in rows):
        own = [row for row in rows if row.result == subject]
        marker = _Marker(solved, rows[0].result if subject == FINAL else subject, tolerance)
        with solved.field.scope(marker.subject.facts):
            entries = []
            for row in (row for row in own if not row.given.total):
                with mistakes.at(f"row {row.given.number}"):
                    if subject == FINAL:
                        marker.mark_final(row)
                    else:
                        entries.append(marker.entry(row))
            mistakes.raise_any()
            missing += marker.mark(entries, own) if entries else []
            notes += marker.notes
    return rows, missing, list(dict.fromkeys(notes))
