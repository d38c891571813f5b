"""Claims on a result that has more than one right value: several roots, or a range of play."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import sympy as sp

from mohr.algebra.field import Field
from mohr.errors import InputError
from mohr.marking.readings import readings
from mohr.marking.subjects import Subject
from mohr.marking.verdicts import Claim, Replays, best_claim
from mohr.questions.extremes import rationalised


def _nearest(field: Field, ends: tuple[sp.Expr, sp.Expr], stated: sp.Expr) -> Iterator[sp.Expr]:
    """The ends of a range, and the stated value if it lies between them."""
    yield from (end for end in ends if end.is_finite is not False)
    low, high, number = (
        float(value) if value.is_infinite else field.number(value) for value in (*ends, stated)
    )
    if low is not None and high is not None and number is not None:
        if low <= number <= high:
            yield stated
    elif all(end.is_finite is not False for end in ends):
        gaps = (rationalised(field, gap) for gap in (stated - ends[0], ends[1] - stated))
        if all(field.sign(gap) in (0, 1) for gap in gaps):
            yield stated


def claim_of(replays: Replays, subject: Subject, given: Any, tolerance: float | None) -> Claim:
    """Against the right value that does the person most justice."""
    if not subject.ranges:
        return best_claim(replays, subject, given, tolerance)
    field = replays.solved.field
    if any(end is sp.nan for ends in subject.ranges for end in ends):
        claim = best_claim(replays, subject, given, tolerance)
        if claim.mark == "wrong":
            raise InputError(
                f"slack leaves {subject.name} more than one value, so this one cannot be judged; "
                "claim a displacement at one place, in a model whose symbols have values"
            )
        return claim
    values = dict.fromkeys(
        value
        for reading in readings(replays.solved, subject, given)
        for ends in subject.ranges
        for value in _nearest(field, ends, reading.stated.value)
    )
    subjects = (replace(subject, value=rationalised(field, value)) for value in values)
    claims = [best_claim(replays, each, given, tolerance) for each in subjects]
    return min(claims, key=lambda claim: (claim.rank, math.dist(claim.stated, claim.truth)))
