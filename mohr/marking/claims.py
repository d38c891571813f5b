"""Marks a person's own answer: right, right to its digits, or wrong and why."""

from __future__ import annotations

from collections.abc import Collection
from dataclasses import dataclass
from typing import Any

import sympy as sp

from mohr.algebra.facts import Ground, grounded
from mohr.algebra.field import X
from mohr.algebra.notation.printing import source
from mohr.algebra.numeric.standins import conditions, stand_ins
from mohr.analysis.solving import Solved
from mohr.common.sentences import say
from mohr.diagrams.terms import published
from mohr.errors import MohrError
from mohr.marking.diagnosis import Cause, causes
from mohr.marking.parts import Comparison, compare_parts
from mohr.marking.stated import Points, Stated, read_stated, sampled, verdict
from mohr.marking.subjects import Subject, known_symbols, subject_named
from mohr.model.values import GEOMETRY


@dataclass(frozen=True)
class Verdict:
    claim: str
    verdict: str  # "right", "rounded" or "wrong"
    value: sp.Expr
    number: float | None
    causes: tuple[Cause, ...] = ()
    remarks: tuple[str, ...] = ()
    unit: str = ""

    def to_dict(self) -> dict[str, Any]:
        return {
            "verdict": self.verdict,
            "claim": self.claim,
            "value": source(self.value),
            "number": self.number,
            "causes": [cause.to_dict() for cause in self.causes],
            "remarks": list(self.remarks),
        }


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


def judge(solved: Solved, name: str, given: Any, tolerance: float = 0.0) -> Verdict:
    field, structure = solved.field, solved.structure
    subject = subject_named(solved, name)
    claim = read_stated(given, structure.values, known_symbols(solved, subject), subject.dimension)
    kept = {symbol.name for symbol in claim.value.free_symbols}
    numbers = {sp.Symbol(n): v for n, v in structure.symbols.values.items() if n not in kept}
    true, points = field.tidy(subject.value), points_for(solved, subject, kept, 9)
    truth, stated, slack = sampled(true, points), sampled(claim.value, points), claim.slack(points)
    floor = 0.0 if field.exact else sum(abs(row.contribution) for row in subject.rows)
    mark = verdict(stated, truth, slack + tolerance * abs(truth), floor)
    equal = _equal(solved, subject, claim.value, numbers)
    if equal is not None and equal != (mark == "right"):
        mark = "right" if equal else "rounded" if claim.nudged or tolerance else "wrong"
    parts = (
        []
        if mark == "right"
        else _parts(solved, subject, claim, true.xreplace(numbers), points[:3], tolerance)
    )
    if any(part.verdict == "wrong" for part in parts):
        mark = "wrong"
    shown = field.owned(true), field.number(true)
    units = structure.values.units
    unit = units.label(subject.dimension) if units and subject.dimension else ""
    if mark != "wrong":
        return Verdict(claim.text, mark, *shown, unit=unit)
    with field.scope(subject.facts):
        ledger, whole = subject.ledger(solved, points[:3]), say("the whole answer")
        found = (
            [] if ledger is None else causes(ledger, solved.statics, stated[:3], slack[:3], whole)
        )
        if ledger is not None and tolerance and not found:
            found = causes(
                ledger, solved.statics, stated[:3], (slack + tolerance * abs(stated))[:3], whole
            )
    remarks = [part.text for part in parts if len(parts) > 1 or part.of_dimension]
    wrong = [part for part in parts if part.verdict == "wrong"]
    if not found and len(wrong) == 1 and wrong[0].only_dimension:
        found = [Cause("length", (), wrong[0].text)]
        remarks.remove(wrong[0].text)
    if not found:
        remarks.append(
            say("no single slip explains it")
            if ledger
            else say("the calculation is too large to replay its slips")
        )
    return Verdict(claim.text, mark, *shown, tuple(found), tuple(remarks), unit)


def _parts(
    solved: Solved, subject: Subject, claim: Stated, true: sp.Expr, points: Points, tolerance: float
) -> list[Comparison]:
    if not solved.field.exact:
        return []
    values = solved.structure.values
    lengths = (values.named(GEOMETRY) | {X.name}) - values.angles
    terms = [published(solved.field, row) for row in subject.rows[:200]]
    return list(compare_parts(claim, true, terms, points, lengths, values.angles, tolerance))
