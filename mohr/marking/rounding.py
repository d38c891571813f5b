"""How far a step can stray when a person works to three digits.

The calculation is run many times. In each run some of its numbers are rounded, or cut off, as they
are written down. A number that has three digits anyway stays as it is.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import suppress
from typing import Any, NamedTuple

import numpy as np

from mohr.algebra.number import Number, as_float, float_abs, from_float
from mohr.analysis.state import State
from mohr.errors import MohrError
from mohr.marking.ledger import Ledger, Posting
from mohr.marking.mistakes.reactions import ways_to_draw
from mohr.marking.replay import Attempt, Replay, state_keys
from mohr.marking.subjects import Subject

RUNS = 600
_MARGIN = 1.2  # for orders of work that no run has
_UPSTREAM = 0.003  # an ordinate comes from a reaction that was rounded too


class Spread(NamedTuple):
    """As shares of the true value."""

    low: float = 0.0
    high: float = 0.0
    usual: float = 0.0  # most who round, and do not cut off, stay within it


def to_three_digits(values: Any, cut: Any = False) -> Any:
    size = np.abs(values)
    unit = 10.0 ** (np.floor(np.log10(np.where(size > 0, size, 1)) + 1e-12) - 2)
    return np.sign(values) * np.floor(size / unit + np.where(cut, 1e-7, 0.5)) * unit


def is_short(value: float) -> bool:
    return bool(abs(to_three_digits(value) - value) <= 1e-9 * abs(value))


class _Runs:
    def __init__(self, ledger: Ledger) -> None:
        self.ledger, self.field, self.chance = ledger, ledger.field, np.random.default_rng(0)
        self.cut = self.chance.random(RUNS) < 0.3
        self.habit = self.chance.choice([0.25, 0.6, 1.0], RUNS)  # how many numbers are rounded
        self._errors: dict[float, Any] = {}
        stiffnesses = [
            self.size(line.row.stiffness.value) for line in ledger.lines if line.row.stiffness
        ]
        # Sums are written as they are, or times one of the stiffnesses.
        self.scale = self.chance.choice([1.0, *list(dict.fromkeys(stiffnesses))[:3]], RUNS)

    def size(self, value: Number) -> float:
        return float(self.ledger.sample(value)[0])

    def written(self, value: Number) -> float:
        """The number that stands on the page: of a formula, its coefficient."""
        expression = self.field.tidy(value)
        number = self.field.number(expression)
        if number is None:
            number = float(expression.as_independent(*expression.free_symbols, as_Add=False)[0])
        return abs(number)

    def rounded(self, values: Any, scale: Any = 1.0) -> Any:
        short = to_three_digits(values * scale, self.cut) / scale
        return np.where(self.chance.random(RUNS) < self.habit, short, values)

    def error(self, number: float, derived: bool = False) -> Any:
        """As a factor. One number is rounded in one way wherever it stands."""
        if is_short(number):
            return 1.0
        if number not in self._errors:
            before = number * (1 + derived * self.noise(_UPSTREAM))
            self._errors[number] = self.rounded(before) / number
        return self._errors[number]

    def noise(self, size: float) -> Any:
        return size * self.chance.uniform(-1, 1, RUNS) * (self.chance.random(RUNS) < 0.5)

    def product(self, line: Posting) -> Any:
        row, factor = (
            line.row,
            self.error(self.written(line.row.end - line.row.start)) * np.ones(RUNS),
        )
        for part in row.parts or ():
            errors = [self.error(self.written(ordinate), True) for ordinate in part.ordinates]
            factor = factor * sum(errors) / len(errors)
        for value in (row.inputs or {}).values():
            factor = factor * self.error(self.written(value), True)
        if row.formula is not None:
            factor = factor * self.error(abs(float(row.formula.as_coeff_Mul()[0])))
        element = self.ledger.solved.statics.elements.get(row.member)
        if element is not None and element.member.kind == "bar":  # its force comes by a sine
            factor = factor / self.error(
                self.written(max(element.axis.axes[0], key=lambda c: abs(self.size(c)) % 1))
            )
        if row.functions:
            factor = factor * (1 + self.noise(2 * _UPSTREAM))
        if row.stiffness:
            factor = factor / self.error(self.written(row.stiffness.value))
        size = line.size[0]
        if self.field.number(self.field.tidy(row.contribution)) is None:
            return self.rounded(size * factor, self.written(row.contribution) / abs(size))
        return self.rounded(size * factor, self.scale)

    def summed(self, lines: Sequence[Posting]) -> Any:
        """People write each member's share, before and after the stiffness, and then the total."""
        if any(self.field.number(self.field.tidy(line.row.contribution)) is None for line in lines):
            return sum(map(self.product, lines))
        shares: dict[str, Any] = {}
        for line in lines:
            shares[line.row.member] = shares.get(line.row.member, 0) + self.product(line)
        total = 0
        for member, share in shares.items():
            row = next(line.row for line in lines if line.row.member == member)
            length = self.size(row.end - row.start)
            if length and not is_short(length):  # a sloping member's length is put in last
                share = self.rounded(share, self.scale / length)
            total += self.rounded(self.rounded(share, self.scale))
        return self.rounded(total, self.scale)

    def force(self, state: State, value: float, written: float) -> Any:
        """A step of statics. It is sure only where every force of its state is short."""
        sizes = [float_abs(v) for v in state.values.values()]
        sizes += [float_abs(c) for e in state.statics.elements.values() for c in e.axis.axes[0]]
        if not value or (written == abs(value) and all(map(is_short, sizes))):
            return self.rounded(np.full(RUNS, value))
        reach = (
            min(max([abs(value), *sizes]), 3 * abs(value)) if written == abs(value) else abs(value)
        )
        return self.rounded(value + reach * self.noise(2 * _UPSTREAM), written / abs(value))


def spread_of(replay: Replay, ledger: Ledger, subject: Subject) -> Spread:
    runs = _Runs(ledger)
    truth = runs.size(subject.value)
    if not truth:
        return Spread()
    if subject.query and subject.query.special:  # its steps are not replayed
        return Spread(-0.01, 0.01, 0.003)
    places: dict[tuple[int, ...], list[Posting]] = {}
    for line in (line for line in ledger.lines if len(line.place) != 1):
        places.setdefault(line.place, []).append(line)
    sums = {place: runs.summed(lines) for place, lines in places.items()}
    own = subject.pair or ()
    values = (
        truth + sums.get(own, np.zeros(RUNS)) - sum(line.size[0] for line in places.get(own, ()))
    )
    if subject.state is not None:
        written = runs.written(subject.value)
        values = runs.force(
            replay.state(subject.state), truth, abs(truth) if is_close(written, truth) else written
        )
    elif subject.pair is None and replay.numbers and state_keys(replay, subject):
        values = values + _through_redundants(replay, subject, runs, sums)
    errors = np.nan_to_num(values / truth - 1)
    drifts = [0.0, *_from_reactions(replay, subject, truth)]
    errors = errors + runs.chance.choice([min(drifts), 0, 0, max(drifts)], RUNS)
    usual = float(np.quantile(abs(errors[~runs.cut]), 0.85))
    return Spread(_MARGIN * min(errors.min(), 0), _MARGIN * max(errors.max(), 0), usual)


def _from_reactions(replay: Replay, subject: Subject, truth: float) -> Iterator[float]:
    """A diagram drawn from a rounded reaction drifts along the span, however small its
    ordinates."""
    for key in state_keys(replay, subject)[:1] if len(replay.statics.reactions_at) <= 4 else ():
        state = replay.state(key)
        true = {
            r.number: as_float(state.values[r.number])
            for r in replay.statics.reactions
            if r.number in state.values
        }
        for cut in () if all(map(is_short, true.values())) else (False, True):
            short = {
                number: from_float(float(to_three_digits(value, cut)))
                for number, value in true.items()
            }
            for likelihood, draw in ways_to_draw(replay, state, subject):
                with suppress(MohrError):
                    share = replay.value(subject, truth, Attempt({key: draw(short)})) / truth - 1
                    yield from [share] * bool(likelihood > 0.5 and np.isfinite(share))


def is_close(written: float, value: float) -> bool:
    return abs(written - abs(value)) <= 1e-9 * written


def _through_redundants(
    replay: Replay, subject: Subject, runs: _Runs, sums: dict[tuple[int, ...], Any]
) -> Any:
    numbers, true = replay.numbers, replay.equations(Attempt())[2]
    matrix, loads = np.zeros((RUNS, len(numbers), len(numbers))), np.zeros((RUNS, len(numbers)))
    for place, size in sums.items():
        if place:
            i, *k = (numbers.index(n) for n in place if n)
            size = runs.rounded(size, runs.scale)
            if k:
                matrix[:, i, k[0]] = matrix[:, k[0], i] = size
            else:  # elimination rounds the right-hand sides again
                loads[:, i] = size * (1 + runs.noise(_UPSTREAM * (len(numbers) > 1)))
    found = (np.linalg.pinv(matrix) @ -loads[..., None])[..., 0]
    loaded, *shares = replay.shares(subject, Attempt())
    change = 0 if subject.states else runs.force(replay.state(0), loaded, abs(loaded)) - loaded
    for share, sizes, size in zip(shares, found.T, true, strict=True):
        term = share * runs.rounded(sizes)
        change = (
            change
            + (term if subject.states else runs.rounded(term * runs.error(abs(share))))
            - share * size
        )
    return change
