"""Says where slack leaves a result more than one value."""

from __future__ import annotations

import math

from mohr.algebra.notation.printing import figures
from mohr.analysis.one_sided.play import play_of
from mohr.analysis.one_sided.proofs import gripping, proof_of
from mohr.analysis.solved import Solved
from mohr.common.sentences import joined, say
from mohr.model.parts import OneSided
from mohr.questions.answers import Answer

_NOISE = 1e-9


def play_note(solved: Solved) -> str:
    if not solved.structure.one_sided or not (loose := play_of(solved).loose):
        return ""
    return say(
        "Slack leaves play: the structure can move while no force changes. The displacements "
        "given are those with no play at {parts}.",
        parts=joined(part.name for part in loose),
    )


def range_of(answer: Answer) -> tuple[float, float] | None:
    """The least and the largest number of a displacement that has more than one. Both are NaN
    where a symbol has no value."""
    virtual = answer.workings[0].virtual
    if not answer.solved.structure.one_sided or virtual is None or answer.query.runs:
        return None
    return _around(answer.number, *play_of(answer.solved).reach(virtual))


def range_of_play(solved: Solved, part: OneSided) -> tuple[float, float] | None:
    """The same for the play of an idle cable, gap or support."""
    virtual = solved.method.primary.state(gripping(solved.statics, part))
    play = solved.field.tidy(proof_of(solved, part).value)
    return _around(solved.field.number(play), *play_of(solved).reach(virtual))


def _around(number: float | None, less: float, more: float) -> tuple[float, float] | None:
    if not (less or more):
        return None
    if number is None:
        return math.nan, math.nan
    low, high = (
        end if abs(end) > _NOISE * abs(number) else 0.0 for end in (number - less, number + more)
    )
    return low, high


def range_note(answer: Answer) -> str:
    """Empty where the answer is the only one."""
    if not answer.solved.structure.one_sided:
        return ""
    name = answer.name
    vague = range_in_words(name, (math.nan, math.nan), "")
    if answer.inner:
        return vague * any(map(range_note, answer.inner))
    if answer.query.special or answer.query.runs:
        moves = any(query.of_kind("motion") for query in answer.query.within())
        return vague * (moves and bool(play_note(answer.solved)))
    ends = range_of(answer)
    return range_in_words(name, ends, answer.unit) if ends else ""


def range_in_words(name: str, ends: tuple[float, float], unit: str) -> str:
    low, high = (f"{figures(end)} {unit}".strip() if math.isfinite(end) else "" for end in ends)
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
    return say("Slack leaves play, so {name} may have other values too.", name=name)
