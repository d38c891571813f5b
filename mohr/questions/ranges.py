"""Says where slack leaves a result more than one value."""

from __future__ import annotations

import math

from mohr.algebra.notation.printing import figures
from mohr.analysis.one_sided.play import Play
from mohr.analysis.solving import Solved
from mohr.common.sentences import joined, say
from mohr.questions.answers import Answer

_NOISE = 1e-9


def play_note(solved: Solved) -> str:
    if not solved.structure.one_sided or not (loose := Play(solved).loose):
        return ""
    return say(
        "Slack leaves play: the structure can move while no force changes. The displacements "
        "given are those with no play at {parts}.",
        parts=joined(part.name for part in loose),
    )


def range_of(answer: Answer) -> tuple[float, float] | None:
    """The least and the largest number of a displacement that has more than one."""
    virtual = answer.workings[0].virtual
    if not answer.solved.structure.one_sided or virtual is None or answer.query.runs:
        return None
    less, more = Play(answer.solved).reach(virtual)
    if not (less or more):
        return None
    if answer.number is None:
        return math.nan, math.nan
    number = answer.number
    low, high = (
        end if abs(end) > _NOISE * abs(number) else 0.0 for end in (number - less, number + more)
    )
    return low, high


def range_note(answer: Answer) -> str:
    """Empty where the answer is the only one."""
    if not answer.solved.structure.one_sided:
        return ""
    name = answer.name
    vague = say("Slack leaves play, so {name} may have other values too.", name=name)
    if answer.inner:
        return vague * any(map(range_note, answer.inner))
    if answer.query.special or answer.query.runs:
        moves = any(query.of_kind("motion") for query in answer.query.within())
        return vague * (moves and bool(play_note(answer.solved)))
    if (found := range_of(answer)) is None:
        return ""
    low, high = (
        f"{figures(end)} {answer.unit}".strip() if math.isfinite(end) else "" for end in found
    )
    if low and high:
        return say(
            "Slack leaves play, so {name} may be anything from {low} to {high}.",
            name=name,
            low=low,
            high=high,
        )
    if low:
        return say("Slack leaves play, so {name} may be {low} or more.", name=name, low=low)
    if high:
        return say("Slack leaves play, so {name} may be {high} or less.", name=name, high=high)
    return vague
