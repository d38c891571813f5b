"""Finds the mistakes that reproduce a wrong figure, and keeps quiet where chance would do as well.

Each mistake predicts a narrow range of figures. The ranges are admitted in the order of likelihood
per width, until a random wrong number would fall into one of them too often.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import cache, cached_property, partial
from itertools import combinations
from typing import Any, NamedTuple

import numpy as np

from mohr.common.sentences import say
from mohr.errors import MohrError
from mohr.marking.ledger import Ledger
from mohr.marking.mistakes import beyond_the_rows
from mohr.marking.mistakes.mistake import Mistake
from mohr.marking.mistakes.products import Slip, Slips
from mohr.marking.replay import Attempt, Replay
from mohr.marking.rounding import Spread, to_three_digits
from mohr.marking.subjects import Subject

MOST_CAUSES = 5
CHANCE = 0.017  # of a random wrong number getting a cause; benchmarks/diagnosis.py measures it
_PAIRED, _TWICE = 24, 0.12  # how many slips are tried two at a time, and how much rarer that is
_NOISE = 1e-8


@dataclass(frozen=True)
class Cause:
    kind: str
    members: tuple[str, ...]  # empty where the slip is in no one member
    text: str

    def to_dict(self) -> dict[str, Any]:
        return {"kind": self.kind, "members": list(self.members), "text": self.text}


class Found(NamedTuple):
    """One mistake, or two that were made together."""

    mistakes: tuple[Mistake, ...]
    attempt: Attempt  # at the first sample point

    def causes(self) -> list[Cause]:
        if len(self.mistakes) == 1:
            return [Cause(m.kind, m.members, m.words()) for m in self.mistakes]
        text = say(
            "two slips at once: {first}, and {second}",
            first=self.mistakes[0].words(),
            second=self.mistakes[1].words(),
        )
        members = tuple(dict.fromkeys(name for m in self.mistakes for name in m.members))
        return [Cause(kind, members, text) for kind in dict.fromkeys(m.kind for m in self.mistakes)]


class Diagnosis:
    """The mistakes that could be in one step. `base` is what the person is known to have wrong."""

    def __init__(
        self,
        replays: Callable[[int], Replay],
        ledger: Ledger,
        subject: Subject,
        base: Attempt | None = None,
    ) -> None:
        self.replays, self.ledger, self.subject, self.base = replays, ledger, subject, base
        self.truth = ledger.sample(subject.value)
        self._slips = list(Slips(ledger, ledger.solved.statics))
        self._at = cache(self._mistakes)

    def _of_slip(self, slip: Slip, point: int) -> Attempt:
        sums: dict[tuple[int, ...], float] = {}
        for number, factor in slip.factors.items():
            _, place, size = self.ledger.lines[number]
            sums[place] = sums.get(place, 0) + size[point] * (
                (factor if isinstance(factor, float) else factor[point]) - 1
            )
        return Attempt(sums=sums, about=self.subject.name)

    def _mistakes(self, point: int) -> list[Mistake]:
        rows = [
            Mistake(s.kind, s.members, s.likelihood, s.words, partial(self._of_slip, s, point))
            for s in self._slips
        ]
        with suppress(MohrError):
            rows += beyond_the_rows(self.replays(point), self.subject)
        return rows

    @cached_property
    def _candidates(self) -> list[tuple[tuple[int, ...], float]]:
        """Each by the numbers of its mistakes, with its likelihood."""
        mistakes, slips = self._at(0), self._slips
        found: list[tuple[tuple[int, ...], float]] = [
            ((n,), m.likelihood) for n, m in enumerate(mistakes)
        ]
        common = [n for n, slip in enumerate(slips) if slip.kind != "factor"]
        common = sorted(common, key=lambda n: -slips[n].likelihood)[:_PAIRED]
        pairs = [
            (a, b)
            for a, b in combinations(common, 2)
            if not slips[a].factors.keys() & slips[b].factors.keys()
        ]
        sign = len(slips)  # the whole answer's comes first among the others
        pairs += [
            (n, sign)
            for n, m in enumerate(mistakes)
            if m.likelihood >= 0.6 and m.kind not in ("sign", "factor") and sign < len(mistakes)
        ]
        return found + [
            ((a, b), _TWICE * mistakes[a].likelihood * mistakes[b].likelihood) for a, b in pairs
        ]

    def attempt(self, numbers: tuple[int, ...], point: int = 0) -> Attempt | None:
        mistakes = self._at(point)
        try:
            attempts = [mistakes[n].attempt() for n in numbers]
        except (MohrError, ArithmeticError, IndexError):  # that mistake leaves no structure
            return None
        return sum(attempts, self.base) if self.base else sum(attempts[1:], attempts[0])

    def _outcome(self, numbers: tuple[int, ...], point: int = 0) -> float:
        attempt = self.attempt(numbers, point)
        return (
            math.nan
            if attempt is None
            else self.replays(point).value(self.subject, self.truth[point], attempt)
        )

    def _of_slips(self) -> dict[tuple[int, ...], float]:
        """The outcomes of all slips in the rows at once, also with the whole sign wrong."""
        sign, sums = len(self._slips), [self._of_slip(slip, 0).sums for slip in self._slips]
        own = [
            numbers for numbers, _ in self._candidates if numbers[0] < sign and numbers[-1] <= sign
        ]
        first, second = np.array([(*numbers, sign)[:2] for numbers in own]).T
        changes = {}
        for place in {place for each in sums for place in each}:
            column = np.array([*(each.get(place, 0) for each in sums), 0])
            changes[place] = column[first] + column[second]
        found = self.replays(0).values(self.subject, self.truth[0], changes) * np.ones(len(own))
        return {
            numbers: -value if numbers[-1] == sign else value
            for numbers, value in zip(own, found.tolist(), strict=True)
        }

    @cached_property
    def outcomes(self) -> Any:
        with np.errstate(all="ignore"):
            quick = self._of_slips() if self.base is None and self._slips else {}
            found = np.array(
                [
                    quick[numbers] if numbers in quick else self._outcome(numbers)
                    for numbers, _ in self._candidates
                ]
            )
        return np.where(abs(found - self.truth[0]) > _NOISE * abs(self.truth[0]), found, np.nan)

    def likeliest(self, count: int) -> Iterator[tuple[float, Attempt]]:
        """Of those that change the step."""
        order = sorted(
            np.flatnonzero(~np.isnan(self.outcomes)), key=lambda n: -self._candidates[n][1]
        )
        for numbers, likelihood in (self._candidates[n] for n in order[:count]):
            if attempt := self.attempt(numbers):
                yield likelihood, attempt

    def _tiers(self, spread: Spread) -> list[tuple[float, float, float]]:
        """How the mistaken work was rounded: a factor, a share either side, and how common it
        is."""
        tiers = [(1.0, 0.0, 0.6)]
        sizes = {
            float(self.ledger.sample(row.stiffness.value)[0])
            for row in self.subject.rows[:1]
            if row.stiffness
        }
        if spread.high > spread.low:
            tiers += [
                (size / float(to_three_digits(size)), 0.0, 0.15)
                for size in sizes
                if len(self.truth) == 1
            ]
            tiers += [(1.0, min(spread.usual, 0.01), 0.3), (1.0, min(3 * spread.usual, 0.02), 0.06)]
        return list({tier[:2]: tier for tier in tiers[::-1]}.values())[::-1]

    def find(
        self,
        stated: Any,
        slack: Any,
        spread: Spread,
        allowed: Callable[[Attempt], bool],
        chance: float = CHANCE,
        twice: bool = True,
    ) -> tuple[list[Found], list[Found]]:
        """Those that explain the figure, and those that fit it but could do so by chance."""
        likelihoods = np.array([likelihood for _, likelihood in self._candidates])
        noise, tiers = _NOISE * np.maximum(abs(stated), 1e-3 * abs(self.truth)), self._tiers(spread)
        admitted = _admitted(
            self.outcomes, likelihoods, tiers, self.truth[0], stated[0], slack[0], chance
        )
        fits: list[tuple[int, bool, Found]] = []
        seen: set[int] = set()
        for tier, (factor, share, _) in enumerate(tiers):
            reach = slack + noise + share * abs(stated)
            near = np.flatnonzero(abs(self.outcomes * factor - stated[0]) <= reach[0])
            for n in sorted(near.tolist(), key=lambda n: -likelihoods[n]):
                numbers = self._candidates[n][0]
                if n in seen or (len(numbers) > 1 and not twice) or len(seen) > 60:
                    continue
                mistakes = tuple(self._at(0)[m] for m in numbers)
                if not stated.any() and any(m.kind == "factor" for m in mistakes):
                    continue  # however small a factor is, it gives no zero
                if tier and any(m.is_in_digits for m in mistakes):
                    continue
                seen.add(n)
                others = np.array(
                    [self.outcomes[n], *(self._outcome(numbers, p) for p in range(1, len(stated)))]
                )
                attempt = self.attempt(numbers)
                if (abs(others * factor - stated) <= reach).all() and attempt and allowed(attempt):
                    # A formula of another form than the truth is no coincidence.
                    shaped = (
                        bool(self.truth.all())
                        and np.ptp(others / self.truth) > 0.05 * abs(others / self.truth).max()
                    )
                    found = Found(mistakes, attempt)
                    fits.append((tier, bool(admitted[tier, n] or shaped), found))
        sure = [(tier, len(found.mistakes)) for tier, is_sure, found in fits if is_sure]
        if not sure:
            return [], [
                found
                for _, _, found in fits
                if len(found.mistakes) == 1 and found.mistakes[0].likelihood > 0.4
            ]
        count = min(count for _, count in sure)
        last = max(tier for tier, n in sure if n == count)
        return _varied(
            [found for tier, _, found in fits if len(found.mistakes) <= count and tier <= last]
        ), []


def _admitted(
    outcomes: Any,
    likelihoods: Any,
    tiers: Sequence[tuple[float, float, float]],
    truth: float,
    stated: float,
    slack: float,
    chance: float,
) -> Any:
    """By tier and candidate, whether a match would be more than chance."""
    admitted = np.zeros((len(tiers), len(outcomes)), bool)
    if not (slack and truth and stated):
        return ~admitted
    usable = np.flatnonzero(np.isfinite(outcomes) & (outcomes != 0))
    sizes, groups = np.unique(
        [float(f"{outcome:.7g}") for outcome in outcomes[usable]], return_inverse=True
    )
    weights = np.zeros(len(sizes))
    np.maximum.at(weights, groups, likelihoods[usable])
    # Several ways to one figure make it likelier, though they are often one slip by two names.
    weights = np.minimum(
        2 * weights, 0.75 * weights + 0.25 * np.bincount(groups, likelihoods[usable])
    )

    def mantissa(values: Any) -> Any:
        return 10 ** (np.log10(abs(values)) % 1)

    # The width that a figure of as many digits as the claim has, as a share of each outcome.
    digit = 2 * slack / abs(stated) * mantissa(stated) / mantissa(sizes)
    widths = np.array([digit + 2 * share for _, share, _ in tiers])
    worth = np.array([weights * common for *_, common in tiers]) / widths
    # Random numbers are taken to lie within a factor of 2, of 10, or of 1000 with either sign.
    distance, same = abs(np.log(abs(sizes / truth))), sizes / truth > 0
    densities = np.array(
        [
            same * (distance < math.log(2)) / math.log(4),
            (distance < math.log(10)) * np.where(same, 1, 0.5) / math.log(100),
            (distance < math.log(1000)) / math.log(1e12),
        ]
    )
    spent, covered, rates = [0.0] * 3, [0.0] * len(sizes), densities.T.tolist()
    taken = np.zeros(widths.shape, bool)
    for flat in np.argsort(-worth, axis=None)[:4000].tolist():
        tier, n = divmod(flat, len(sizes))
        wider = max(widths.item(tier, n) - covered[n] * (tiers[tier][0] == 1), 0)
        if (
            max(after := [used + rate * wider for used, rate in zip(spent, rates[n], strict=True)])
            <= chance
        ):
            spent = after
            covered[n] += wider * (tiers[tier][0] == 1)
            taken[tier, n] = True
    admitted[:, usable] = taken[:, groups]
    return admitted


def _varied(found: Sequence[Found]) -> list[Found]:
    """The likeliest of each kind first, so that a short list shows every kind."""
    turns: dict[object, int] = {}
    ranked = []
    for number, each in enumerate(found):
        kind = tuple(mistake.kind for mistake in each.mistakes)
        turns[kind] = turns.get(kind, 0) + 1
        ranked.append((turns[kind], number, each))
    distinct = {
        tuple(each.causes()): each
        for *_, each in sorted(ranked, key=lambda r: r[:2])[: 2 * MOST_CAUSES]
    }
    return list(distinct.values())[:MOST_CAUSES]
