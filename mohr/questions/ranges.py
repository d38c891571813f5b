"""Says where slack leaves a result more than one value."""

from __future__ import annotations

import math
from typing import NamedTuple

from mohr.algebra.notation.printing import figures
from mohr.analysis.one_sided.play import play_of
from mohr.analysis.one_sided.proofs import gripping, proof_of
from mohr.analysis.solved import Solved
from mohr.common.sentences import joined, say
from mohr.model.parts import OneSided
from mohr.questions.answers import Answer

_NOISE = 1e-9  # of a result: an end of its range that is this small is zero


class Range(NamedTuple):
    """The least and the largest number of a result. An end is infinite where nothing stops it."""

    low: float
    high: float

    @property
    def is_known(self) -> bool:
        """False where a symbol has no value, so that the ends have no numbers."""
        return not math.isnan(self.low)

    def as_data(self) -> list[float | None]:
        """For JSON: None for an infinite end, and no ends where they are not known."""
        if not self.is_known:
            return []
        return [None if math.isinf(end) else end for end in self]


_UNKNOWN = Range(math.nan, math.nan)


def play_note(solved: Solved) -> str:
    """Says which parts leave the structure play; empty where none does."""
    if not solved.structure.one_sided or not (loose := play_of(solved).loose):
        return ""
    return say(
        "Slack leaves play: the structure can move while no force changes. The displacements "
        "given are those with no play at {parts}.",
        parts=joined(part.name for part in loose),
    )


def range_of(answer: Answer) -> Range | None:
    """Of a displacement that slack leaves more than one value; None where it has only one."""
    virtual = answer.workings[0].virtual
    if not answer.solved.structure.one_sided or virtual is None or answer.query.runs:
        return None
    return _around(answer.number, *play_of(answer.solved).reach(virtual))


def range_of_play(solved: Solved, part: OneSided) -> Range | None:
    """The same for the play of an idle cable, gap or support."""
    virtual = solved.method.primary.state(gripping(solved.statics, part))
    play = solved.field.tidy(proof_of(solved, part).value)
    return _around(solved.field.number(play), *play_of(solved).reach(virtual))


def _around(number: float | None, less: float, more: float) -> Range | None:
    """From so much `less` than the number to so much `more`."""
    if not (less or more):
        return None
    if number is None:
        return _UNKNOWN
    low, high = (
        end if abs(end) > _NOISE * abs(number) else 0.0 for end in (number - less, number + more)
    )
    return Range(low, high)


def range_note(answer: Answer) -> str:
    """Empty where the answer is the only one."""
    if not answer.solved.structure.one_sided:
        return ""
    if answer.inner:
        has_play = any(map(range_note, answer.inner))
    elif answer.query.special or answer.query.runs:
        moves = any(query.of_kind("motion") for query in answer.query.within())
        has_play = moves and bool(play_note(answer.solved))
    else:
        ends = range_of(answer)
        return range_in_words(answer.name, ends, answer.unit) if ends else ""
    return range_in_words(answer.name, _UNKNOWN, "") if has_play else ""


def range_in_words(name: str, ends: tuple[float, float], unit: str) -> str:
    """A sentence that gives those ends of a range that are finite."""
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
