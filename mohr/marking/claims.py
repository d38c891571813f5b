"""Marks a person's claims in the order of the chain: the first wrong step, and what follows from
it."""

from __future__ import annotations

from collections.abc import Collection, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import sympy as sp

from mohr.algebra.notation.printing import figures, source
from mohr.analysis.solved import Solved
from mohr.common.sentences import joined, say, with_mark
from mohr.errors import Mistakes, MohrError, Place
from mohr.marking.carrying import carried
from mohr.marking.choices import claim_of
from mohr.marking.diagnosis import Cause, Diagnosis, Found
from mohr.marking.readings import stiffnesses
from mohr.marking.replay import Attempt, state_keys
from mohr.marking.subjects import Subject, steps_before, subject_named
from mohr.marking.verdicts import Claim, Replays

# Rounding may stray far in ill-conditioned equations. Past this share, a mistake that gives the
# figure to its last digit is believed first, if chance would do so only this seldom.
_STRAYING, _SELDOM = 0.01, 0.003


@dataclass(frozen=True)
class Verdict:
    claim: str
    verdict: str  # "right", "rounded" or "wrong"
    value: sp.Expr
    number: float | None
    causes: tuple[Cause, ...] = ()
    remarks: tuple[str, ...] = ()
    unit: str = ""
    own: tuple[float, str] | None = None  # the true number in the claim's own unit
    folded: sp.Expr | None = None  # the true value of a name such as EI*delta_10
    follows_from: str = ""  # the earlier wrong step from which it was rightly worked out
    telling: str = ""  # the step whose value would say most about the cause

    def to_dict(self) -> dict[str, Any]:
        more = {"follows_from": self.follows_from, "telling": self.telling}
        return {
            "verdict": self.verdict,
            "claim": self.claim,
            "value": source(self.value),
            "number": self.number,
            "causes": [cause.to_dict() for cause in self.causes],
            "remarks": list(self.remarks),
        } | {key: value for key, value in more.items() if value}


def _folded(claim: Claim) -> sp.Expr | None:
    if not claim.subject.is_folded:
        return None
    field, name = claim.solved.field, claim.subject.name.upper()
    fold = claim.reading.fold or next(iter(stiffnesses(claim.solved, name)), sp.S.One)
    return field.show(claim.subject.value * field.lift(fold))


def _plain_verdict(claim: Claim) -> Verdict:
    field, units, reading = claim.solved.field, claim.solved.structure.values.units, claim.reading
    number, dimension = field.number(claim.true), claim.subject.dimension
    remarks = [text for text in (reading.remark, claim.subject.remark) if text]
    if claim.strays:
        share = float(np.max(abs(claim.stated / claim.truth - 1)))
        remarks.append(
            say(
                "it is {share} % off, as working to three digits can be",
                share=figures(100 * share, 2),
            )
        )
    if claim.mark == "wrong":
        remarks += [part.text for part in claim.parts if len(claim.parts) > 1 or part.of_dimension]
    own = (number * reading.per, reading.unit) if reading.unit and number is not None else None
    unit = units.label(dimension) if units and dimension else ""
    return Verdict(
        reading.stated.text,
        claim.mark,
        field.owned(claim.true),
        number,
        (),
        tuple(remarks),
        unit,
        own,
        _folded(claim),
    )


class _Chain:
    def __init__(self, solved: Solved, claims: Sequence[Claim], tabled: Collection[str]) -> None:
        self.solved, self.claims, self.tabled = solved, claims, tabled
        self.found: dict[str, list[Found]] = {}
        self.verdicts: dict[str, Verdict] = {}
        self._steps: dict[str, Subject] = {}

    def _value(self, at: Claim, subject: Subject, attempt: Attempt, point: int = 0) -> float:
        """A step under an attempt, at the numbers of the claim in hand."""
        assert at.ledger is not None
        return at.replay(point).value(subject, at.ledger.sample(subject.value)[point], attempt)

    def _spares(self, claim: Claim, attempt: Attempt) -> bool:
        """Whether it leaves alone what is marked right."""
        if claim.subject.name in self.tabled and (attempt.states or attempt.sums or attempt.other):
            return False
        for other in (
            c
            for c in self.claims
            if c.mark != "wrong" and c.subject.rank <= claim.subject.rank and c is not claim
        ):
            assert claim.ledger is not None
            true = claim.ledger.sample(other.subject.value)[0]
            share = other.slack[0] / abs(other.truth[0]) if other.truth[0] else 0
            reach = (
                abs(true) * (abs(other.stated[0] / other.truth[0] - 1) + share + 1e-8)
                if other.truth[0]
                else 1e-9
            )
            if not abs(self._value(claim, other.subject, attempt) - true) <= reach:
                return False
        return True

    def _carried(self, claim: Claim, earlier: Sequence[Claim]) -> Iterator[tuple[Attempt, Any]]:
        """Each way to go on from the earlier figures, and what it gives."""
        points = claim.points[:3]
        ways = [
            carried(claim.replay(n), [(c.subject, c.at(point)) for c in earlier], claim.subject)
            for n, point in enumerate(points)
        ]
        for attempts in zip(*ways, strict=False):
            yield (
                attempts[0],
                np.array([self._value(claim, claim.subject, a, n) for n, a in enumerate(attempts)]),
            )

    def _follows(
        self, claim: Claim, wrong: Sequence[Claim], verdict: Verdict, values: Sequence[Any]
    ) -> Verdict | None:
        for root in wrong:
            kept = [
                f
                for f in self.found.get(root.subject.name, ())
                if claim.fits(np.array([self._value(claim, claim.subject, f.attempt)]))
            ]
            if kept or (root is wrong[-1] and any(map(claim.fits, values))):
                name = root.subject.name if kept else wrong[0].subject.name
                name = self.verdicts[name].follows_from or name
                causes = tuple(c for f in kept for c in f.causes()) or self.verdicts[name].causes
                remark = say("it follows rightly from your {name}", name=name)
                return replace(
                    verdict, causes=causes, remarks=(*verdict.remarks, remark), follows_from=name
                )
        return None

    def _has_all_inputs(self, claim: Claim) -> bool:
        subject, numbers = claim.subject, claim.replay().numbers
        pairs = {c.subject.pair for c in self.claims}
        needed = {(i, k) for i in numbers for k in (0, *numbers) if i <= k or not k}
        return subject.name in self.tabled or bool(subject.redundant and needed <= pairs)

    def judge(self, claim: Claim) -> Verdict:
        verdict, subject = _plain_verdict(claim), claim.subject
        if claim.mark != "wrong" and not claim.strays:
            return verdict
        if subject.ranges:
            return verdict
        if claim.ledger is None:
            too_large = (say("the calculation is too large to replay its slips"),) * (
                claim.mark == "wrong"
            )
            return replace(verdict, remarks=verdict.remarks + too_large)
        keys = state_keys(claim.replay(), subject)
        earlier = [
            c
            for c in self.claims
            if c.subject.rank < subject.rank
            and (c.subject.state in keys or c.subject.state is None)
        ]
        wrong = [c for c in earlier if self.verdicts[c.subject.name].verdict == "wrong"]
        ways = []
        with suppress(MohrError, ArithmeticError):
            ways = list(self._carried(claim, earlier)) if earlier else []
        if (
            claim.mark == "wrong"
            and wrong
            and (follows := self._follows(claim, wrong, verdict, [v for _, v in ways]))
        ):
            return follows
        if (
            claim.tolerance is None
            and not wrong
            and any(
                abs(values - claim.stated[:3]).max() <= claim.slack[:3].min() for _, values in ways
            )
        ):
            claim.mark = "rounded"
            return replace(
                verdict,
                verdict="rounded",
                remarks=(say("it follows rightly from your rounded steps"),),
            )
        base = ways[0][0] if wrong and ways and len(claim.points) == 1 else None
        diagnosis = Diagnosis(claim.replay, claim.ledger, subject, base)
        return (
            self._doubted(claim, diagnosis, verdict)
            if claim.strays
            else self._explained(claim, diagnosis, verdict)
        )

    def _doubted(self, claim: Claim, diagnosis: Diagnosis, verdict: Verdict) -> Verdict:
        """Rounding could explain it, and a small mistake might too."""
        found, _ = diagnosis.find(
            claim.stated[:3],
            claim.slack[:3],
            claim.spread._replace(low=0, high=0),
            lambda a: self._spares(claim, a),
            _SELDOM,
            False,
        )
        if not found:
            return verdict
        # Only a figure of four digits or more shows that the work was not done to three.
        fine = claim.slack[0] < 5e-4 * abs(claim.stated[0])
        if fine and abs(claim.stated[0] / claim.truth[0] - 1) > _STRAYING:
            claim.mark, claim.strays = "wrong", False
            return self._explained(claim, diagnosis, _plain_verdict(claim))
        remark = say("the same figure comes out if {mistake}", mistake=found[0].causes()[0].text)
        return replace(verdict, remarks=(*verdict.remarks, remark))

    def _explained(self, claim: Claim, diagnosis: Diagnosis, verdict: Verdict) -> Verdict:
        figure, remarks = claim.reading.stated, list(verdict.remarks)
        # Some two slips give almost any short fraction.
        twice = bool(figure.nudged) or sum(map(str.isdigit, figure.text)) > 4
        found, doubtful = diagnosis.find(
            claim.stated[:3],
            claim.slack[:3],
            claim.spread,
            lambda a: self._spares(claim, a),
            twice=twice,
        )
        causes = [cause for each in found for cause in each.causes()]
        self.found[claim.subject.name] = found
        parts = [part for part in claim.parts if part.verdict == "wrong"]
        if (
            len(parts) == 1
            and parts[0].only_dimension
            and not any(c.kind == "unit-load" for c in causes)
        ):
            causes = [Cause("length", (), parts[0].text), *causes]
            remarks.remove(parts[0].text)
        if claim.fits(-claim.truth):
            causes = causes or [Cause("sign", (), say("the whole answer has the wrong sign"))]
            query = claim.subject.query
            remarks.append(
                say(
                    "only the sign differs; mohr counts x to the right, y upward, rotations "
                    "anticlockwise and tension as positive, and this step is {query}",
                    query=query.text if query else claim.subject.name,
                )
            )
        if not causes and self._has_all_inputs(claim):
            value = (
                self._value(claim, claim.subject, diagnosis.base or Attempt()) * claim.reading.per
            )
            shown = (
                figures(value, 5)
                if len(claim.points) == 1 or claim.true.is_number
                else claim.solved.field.text(claim.subject.value)
            )
            causes = [
                Cause(
                    "arithmetic",
                    (),
                    say(
                        "the figures that go into it give {true}, so the slip is in the last "
                        "arithmetic",
                        true=shown,
                    ),
                )
            ]
        telling = ""
        if len(found) > 1 and (
            telling := self._telling(claim, [(1.0, each.attempt) for each in found])
        ):
            remarks.append(say("your value of {name} would tell these apart", name=telling))
        if not causes:
            if doubtful:
                remarks.append(
                    say(
                        "it would fit if {mistakes}, but so few digits could fit by chance",
                        mistakes=joined(
                            (each.causes()[0].text for each in doubtful[:2]), either=True
                        ),
                    )
                )
            telling = self._telling(claim, list(diagnosis.likeliest(16)))
            remarks.append(
                say("to narrow it down, claim your value of {name} too", name=telling)
                if telling
                else say("to narrow it down, give your table of products too")
            )
        return replace(
            verdict, causes=tuple(causes), remarks=tuple(map(with_mark, remarks)), telling=telling
        )

    def _telling(self, claim: Claim, attempts: Sequence[tuple[float, Attempt]]) -> str:
        """The step in which these attempts differ most."""
        best, asked = (
            (1e-9, ""),
            [(c.subject.query, c.subject.state, c.subject.pair) for c in self.claims],
        )
        for name in steps_before(self.solved, claim.subject):
            with suppress(MohrError), self.solved.field.scope(claim.subject.facts):
                if name not in self._steps:
                    self._steps[name] = subject_named(self.solved, name)
                step = self._steps[name]
                if (step.query, step.state, step.pair) not in asked:
                    groups: dict[str, float] = {}
                    for weight, attempt in attempts:
                        key = f"{round(self._value(claim, step, attempt), 12) + 0.0:.4g}"
                        groups[key] = groups.get(key, 0) + weight
                    shares = np.array(list(groups.values())) / (sum(groups.values()) or 1)
                    best = max(
                        best,
                        (round(float(-(shares * np.log(shares)).sum()), 6), name),
                        key=lambda pair: pair[0],
                    )
        return best[1]


def judge_all(
    solved: Solved, given: Mapping[str, Any], tolerance: float | None, tabled: Collection[str] = ()
) -> dict[str, Verdict]:
    """`tabled` names the results whose hand tables are marked right."""
    replays, claims, mistakes = Replays(solved), [], Mistakes()
    for name, figure in given.items():
        with solved.field.scope(), mistakes.at(Place.of_entry("claims", name)):
            subject = subject_named(solved, name)
            with solved.field.scope(subject.facts):
                claims.append(claim_of(replays, subject, figure, tolerance))
    mistakes.raise_any()
    chain = _Chain(solved, sorted(claims, key=lambda claim: claim.subject.rank), tabled)
    for claim in chain.claims:
        with solved.field.scope(claim.subject.facts), np.errstate(all="ignore"):
            chain.verdicts[claim.subject.name] = chain.judge(claim)
    return {name: chain.verdicts[name] for name in given}
