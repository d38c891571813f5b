"""Mistakes after the products: in the equations, the superposition, the units and the digits."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator
from functools import partial
from typing import Any

import numpy as np

from mohr.common.sentences import later
from mohr.marking.mistakes.mistake import Mistake, worded
from mohr.marking.replay import Attempt, Replay, state_keys
from mohr.marking.subjects import Subject
from mohr.model.units import NUMBER

_TOO = (
    later("the whole answer is {size} times too large"),
    later("the whole answer is {size} times too small"),
)
_UNITS = (
    later("the whole answer is {size} times too large, as after a wrong conversion of units"),
    later("the whole answer is {size} times too small, as after a wrong conversion of units"),
)
_POWERS = {1: 0.7, 2: 0.5, 3: 0.6, 4: 0.3, 5: 0.2, 6: 0.4, 8: 0.2, 9: 0.3, 12: 0.2}
_INCHES = {12: 0.8, 144: 0.7, 1728: 0.8, 12_000: 0.2, 20_736: 0.3, 1_728_000: 0.2}


def _factors(
    replay: Replay, subject: Subject
) -> Iterator[tuple[str, float, float, Callable[[], str]]]:
    yield "sign", 1.4, -1, worded(later("the whole answer has the wrong sign"))
    units = replay.structure.values.units
    sizes = {2: 0.65} | {10**power: weight for power, weight in _POWERS.items()}
    if units and {units.length, units.deflection} & {"ft", "in"}:
        sizes |= _INCHES
    for size, weight in sizes.items():
        shown = (
            f"10^{round(math.log10(size))}"
            if size > 1000 and str(size).rstrip("0") == "1"
            else size
        )
        for factor, template in zip(
            (size, 1 / size), _UNITS if units and size > 2 else _TOO, strict=True
        ):
            yield "factor", weight, factor, worded(template, size=shown)
    if subject.dimension == NUMBER:
        for factor in (180 / math.pi, math.pi / 180):
            yield "factor", 0.7, factor, worded(later("degrees and radians are mixed up"))


def _swapped(place: int, value: float) -> float:
    """Two neighbouring digits change places."""
    mantissa, power = f"{abs(value):.9e}".split("e")
    digits = list(mantissa.replace(".", ""))
    digits[place : place + 2] = digits[place + 1], digits[place]
    return math.copysign(float(f"0.{''.join(digits)}e{int(power) + 1}"), value)


def _last_swapped(count: int, value: float) -> float:
    return _swapped(count - 2, float(f"{value:.{count}g}"))


def _of_redundants(
    replay: Replay, subject: Subject
) -> Iterator[tuple[str, float, Callable[[], str], Callable[[Any, Any, Any], Any]]]:
    def times(factors: Any) -> Callable[[Any, Any, Any], Any]:
        return lambda found, *_: found * factors

    def inverted(_: Any, matrix: Any, loads: Any) -> Any:
        return -np.diag(matrix) / loads

    count = len(replay.numbers)
    if count == 1:
        yield "arithmetic", 0.5, worded(later("the quotient for X1 is upside down")), inverted
    if count == 2:
        yield (
            "superposition",
            0.4,
            worded(later("X1 and X2 change places")),
            lambda found, *_: found[::-1],
        )
    if count > 1:
        yield (
            "omitted",
            0.7,
            worded(later("each equation is solved alone, without the mixed δik")),
            lambda _, matrix, loads: -loads / np.diag(matrix),
        )
    if subject.redundant:
        return
    yield (
        "superposition",
        1.2,
        worded(later("the primary system's diagram is used as the final one")),
        times(0),
    )
    yield (
        "sign",
        1.1,
        worded(later("the redundants have the wrong sign, as when δi0 changes sides without it")),
        times(-1),
    )
    for n, number in enumerate(replay.numbers if count > 1 else ()):
        alone = np.arange(count) == n
        yield (
            "superposition",
            0.8,
            worded(later("the share of {name} is not added"), name=f"X{number}"),
            times(~alone),
        )
        yield (
            "superposition",
            0.6,
            worded(later("the share of {name} is subtracted"), name=f"X{number}"),
            times(1 - 2 * alone),
        )
    yield (
        "superposition",
        0.3,
        worded(later("the unit states are added without their redundants")),
        lambda found, *_: np.ones(count),
    )


def mistakes(replay: Replay, subject: Subject) -> Iterator[Mistake]:
    def last(
        kind: str, likelihood: float, words: Callable[[], str], change: Callable[[float], float]
    ) -> Mistake:
        return Mistake(
            kind, (), likelihood, words, partial(Attempt, about=subject.name, last=change)
        )

    for kind, likelihood, factor, words in _factors(replay, subject):
        yield last(kind, likelihood, words, float(factor).__mul__)
    if replay.structure.values.roles.keys() <= replay.structure.symbols.values.keys():
        for change in (
            partial(_swapped, 0),
            partial(_swapped, 1),
            partial(_last_swapped, 3),
            partial(_last_swapped, 4),
        ):
            words = worded(later("two digits of the answer change places"))
            yield last("arithmetic", 0.3, words, change)._replace(is_in_digits=True)
    if subject.rank < 3 or not (replay.numbers and state_keys(replay, subject)):
        return
    for kind, likelihood, words, used in _of_redundants(replay, subject):
        yield Mistake(kind, (), likelihood, words, partial(Attempt, redundants=used))
    loaded, *shares = replay.shares(subject, Attempt())
    if loaded:
        yield last(
            "superposition",
            0.7,
            worded(later("the load state is not added to the redundants' shares")),
            (-loaded).__add__,
        )
    if not (subject.redundant or subject.states):
        found = replay.equations(Attempt())[2]
        excess = sum(
            size * (math.copysign(1, share) - share)
            for size, share in zip(found, shares, strict=True)
            if share
        )
        yield last(
            "superposition",
            0.4,
            worded(later("the redundants are added without their unit ordinates")),
            float(excess).__add__,
        )
