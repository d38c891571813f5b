"""Marks one figure: right, right but for rounding, or wrong."""

from __future__ import annotations

from collections.abc import Collection
from functools import cached_property
from typing import Any

import numpy as np
import sympy as sp

from mohr.algebra.facts import Ground, grounded
from mohr.algebra.field import X
from mohr.algebra.numeric.standins import conditions, stand_ins
from mohr.analysis.solved import Solved
from mohr.diagrams.terms import published
from mohr.errors import MohrError
from mohr.marking.ledger import Ledger, ledger_of
from mohr.marking.parts import Comparison, compare_parts
from mohr.marking.readings import Reading, readings
from mohr.marking.replay import Replay
from mohr.marking.rounding import Spread, spread_of
from mohr.marking.stated import Points, Stated, sampled, verdict
from mohr.marking.subjects import Subject, known_symbols
from mohr.model.values import GEOMETRY

_MARKS = ("right", "rounded", "wrong")


def points_for(solved: Solved, subject: Subject, kept: Collection[str], wide: int = 0) -> Points:
    """Numbers to compare at. A symbol that the person has `kept` varies, though it has a value."""
    field, names = solved.field, known_symbols(solved, subject)
    free = (
        set(kept) - set(grounded([*field.facts, *subject.facts], Ground.PINNED))
        if field.exact
        else set()
    )
    given = {name: value for name, value in field.values.items() if name not in free}
    if names <= set(given):
        return [{name: float(value) for name, value in given.items()}]
    needs = conditions(field, subject.facts)
    spreads = [0.7] * 3 + [5.0] * wide  # far apart, each part of a sum gets to dominate
    return [stand_ins(names, needs, given, n, spread, 0.05) for n, spread in enumerate(spreads)]


def _equal(
    solved: Solved, subject: Subject, claim: sp.Expr, numbers: dict[sp.Symbol, sp.Expr]
) -> bool | None:
    """None where the truth is a float, or cannot be compared exactly."""
    field = solved.field
    true = field.tidy(subject.value)
    if not field.exact or true.has(sp.Float, sp.Integral):
        return None
    try:
        with field.scope(subject.facts):
            return field.is_zero(field.lift(claim) - field.lift(true.xreplace(numbers)))
    except MohrError:
        return None


def _parts(
    solved: Solved, subject: Subject, claim: Stated, true: sp.Expr, points: Points, tolerance: float
) -> list[Comparison]:
    if not solved.field.exact:
        return []
    values = solved.structure.values
    lengths = (values.named(GEOMETRY) | {X.name}) - values.angles
    terms = [published(solved.field, row) for row in subject.rows[:200]]
    return list(compare_parts(claim, true, terms, points, lengths, values.angles, tolerance))


class Replays:
    """One for each set of numbers, shared by all the claims."""

    def __init__(self, solved: Solved) -> None:
        self.solved = solved
        self._made: dict[object, Replay] = {}

    def at(self, point: Any) -> Replay:
        key = tuple(sorted(point.items()))
        if key not in self._made:
            self._made[key] = Replay(self.solved, point)
        return self._made[key]


class Claim:
    """One reading of a person's figure, beside the truth. With no `tolerance`, rounding to three
    digits is allowed for; with one, that share and no more."""

    def __init__(
        self, replays: Replays, subject: Subject, reading: Reading, tolerance: float | None
    ) -> None:
        self.solved = solved = replays.solved
        self.replays, self.subject, self.reading, self.tolerance = (
            replays,
            subject,
            reading,
            tolerance,
        )
        field, figure = solved.field, reading.stated
        kept = {symbol.name for symbol in figure.value.free_symbols}
        self._numbers = {
            sp.Symbol(n): v for n, v in solved.structure.symbols.values.items() if n not in kept
        }
        self.true, self.points = field.tidy(subject.value), points_for(solved, subject, kept, 9)
        self.truth, self.stated = (
            sampled(self.true, self.points),
            sampled(figure.value, self.points),
        )
        self.slack = figure.slack(self.points)
        floor = field.total_size(row.contribution for row in subject.rows)
        self.mark = verdict(
            self.stated, self.truth, self.slack + (tolerance or 0) * abs(self.truth), floor
        )
        equal = _equal(solved, subject, figure.value, self._numbers)
        if equal is not None and equal != (self.mark == "right"):
            self.mark = "right" if equal else "rounded" if figure.nudged or tolerance else "wrong"
        self.strays = False  # it is off by more than its own last digit, and rounding explains that
        if self.mark == "wrong" and figure.nudged and tolerance is None and self.fits(self.truth):
            self.mark, self.strays = "rounded", True
        if any(part.verdict == "wrong" for part in self.parts):
            self.mark, self.strays = "wrong", False

    def at(self, point: Any) -> float:
        """The figure at another claim's numbers."""
        return float(sampled(self.reading.stated.value, [{**self.points[0], **point}])[0])

    def replay(self, point: int = 0) -> Replay:
        return self.replays.at(self.points[point])

    @cached_property
    def ledger(self) -> Ledger | None:
        try:
            found = ledger_of(self.solved, self.subject, self.points[:3])
            return found if found is not None and self.replay() else None
        except MohrError:  # floats cannot solve it
            return None

    @cached_property
    def spread(self) -> Spread:
        if self.tolerance is not None or not self.reading.stated.nudged:
            share = self.tolerance or 0
            return Spread(-share, share, share)
        if self.ledger is None:
            return Spread(-0.005, 0.005, 0.005)
        with np.errstate(all="ignore"):
            return spread_of(self.replay(), self.ledger, self.subject)

    def fits(self, values: Any) -> bool:
        """Whether rounding could have made the figure of these values, at the first points."""
        stated, slack = (array[: len(values)] for array in (self.stated, self.slack))
        gap, slack = (stated - values) * np.sign(values), slack + 1e-9 * abs(stated)
        if (abs(stated - values) <= slack).all():
            return True
        if not (abs(gap) < 0.5 * abs(values)).all():
            return False
        cut = np.where((slack < 0.05 * abs(stated)) & (self.tolerance is None), 2 * slack, slack)
        low, high, _ = self.spread
        return bool(((low * abs(values) - cut <= gap) & (gap <= high * abs(values) + slack)).all())

    @cached_property
    def parts(self) -> list[Comparison]:
        if self.mark == "right":
            return []
        figure, share = self.reading.stated, self.tolerance or 0.0
        if self.tolerance is None and figure.nudged:
            share = max(-self.spread.low, self.spread.high, 0.005) if self.strays else 0.005
        found = _parts(
            self.solved,
            self.subject,
            figure,
            self.true.xreplace(self._numbers),
            self.points[:3],
            share,
        )
        return [] if self.strays and len(found) == 1 else found  # one part is the whole

    @property
    def rank(self) -> int:
        """The better mark has the lower one."""
        return _MARKS.index(self.mark)

    @property
    def distance(self) -> float:
        with np.errstate(all="ignore"):
            return float(
                np.nan_to_num(abs(np.log(abs(self.stated / self.truth))), nan=np.inf).max()
            )


def best_claim(replays: Replays, subject: Subject, given: Any, tolerance: float | None) -> Claim:
    """The reading that does the person most justice."""
    claims = []
    for reading in readings(replays.solved, subject, given):
        claims.append(Claim(replays, subject, reading, tolerance))
        if claims[-1].mark != "wrong" and not claims[-1].strays:
            break
    return min(claims, key=lambda claim: (claim.rank, claim.distance))
