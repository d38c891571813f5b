"""Compares a symbolic claim part by part: the bending part, the axial part, each load's part."""

from __future__ import annotations

import math
from collections.abc import Collection, Iterator, Sequence
from typing import NamedTuple

import sympy as sp

from mohr.algebra.notation.printing import typed
from mohr.algebra.numeric.evaluate import real
from mohr.common.sentences import say
from mohr.diagrams.terms import Term
from mohr.marking.mistakes.products import PART_NAMES
from mohr.marking.stated import Points, Stated, sampled, verdict


class Comparison(NamedTuple):
    verdict: str
    text: str
    of_dimension: bool = False
    only_dimension: bool = False  # right but for the power of a length


def _split(expression: sp.Expr, lengths: Collection[str]) -> dict[sp.Expr, sp.Expr] | None:
    """The factor in numbers and lengths of each product of loads and stiffnesses."""
    top, bottom = sp.fraction(sp.together(expression))
    others = [s for s in expression.free_symbols if s.name not in lengths]
    below, key_below = (
        sp.factor_terms(bottom).as_independent(*others, as_Add=False) if others else (bottom, 1)
    )
    parts: dict[sp.Expr, sp.Expr] = {}
    for term in sp.Add.make_args(sp.expand_mul(sp.expand_multinomial(top))):
        factor, key = term.as_independent(*others, as_Add=False) if others else (term, sp.S.One)
        key = key / key_below
        if key.atoms(sp.Add) or any(s.name in lengths for s in key.free_symbols):
            return None
        parts[key] = parts.get(key, 0) + factor / below
    return {key: factor for key, factor in parts.items() if factor != 0}


def _degree(factor: sp.Expr, points: Points, lengths: Collection[str]) -> int | None:
    """Its power of length, where it has one."""
    doubled = {n: v * 2 if n in lengths else v for n, v in points[0].items()}
    here = real(factor, points[0])
    ratio = real(factor, doubled) / here if here else 0
    power = math.log2(ratio) if ratio > 0 else 0.5
    return round(power) if abs(power - round(power)) < 1e-9 else None


def _name(key: sp.Expr, terms: Sequence[Term], keys: Collection[sp.Expr]) -> str:
    def actions(part: sp.Expr) -> set[str]:
        return {t.action[0] for t in terms if t.stiffness.free_symbols & part.free_symbols}

    own = actions(key)
    if len(own) == 1 and sum(actions(other) == own for other in keys) == 1:
        if name := PART_NAMES.get(own.pop()):
            return say("the {kind} part", kind=say(name))
    return say("the part in {factor}", factor=typed(key)) if len(keys) > 1 else say("the claim")


def compare_parts(
    claim: Stated,
    true: sp.Expr,
    terms: Sequence[Term],
    points: Points,
    lengths: Collection[str],
    angles: Collection[str],
    tolerance: float,
) -> Iterator[Comparison]:
    if sp.count_ops(true) > 200 or not (true.free_symbols or claim.value.free_symbols):
        return
    shape = {*lengths, *angles}
    splits = [_split(e, shape) for e in (true, claim.value, *claim.nudged)]
    wanted, given, *nudged = (
        (split for split in splits if split is not None) if None not in splits else ({}, {})
    )
    for key, factor in wanted.items():
        name = _name(key, terms, wanted)
        if key not in given:
            yield Comparison(
                "wrong",
                say("{part} should be {true}", part=name, true=typed(sp.factor(factor * key)))
                if len(wanted) == 1
                else say(
                    "{part}, {true}, is missing", part=name, true=typed(sp.factor(factor * key))
                ),
            )
            continue
        part = Stated("", given[key], tuple(other.get(key, sp.S.Zero) for other in nudged))
        truth = sampled(factor, points)
        mark = verdict(
            sampled(part.value, points), truth, part.slack(points) + tolerance * abs(truth)
        )
        degrees = [_degree(f, points, lengths) for f in (given[key], factor)]
        if mark != "wrong":
            yield Comparison(
                mark,
                say("{part} is right", part=name)
                if mark == "right"
                else say("{part} is right to its digits", part=name),
            )
        elif None not in degrees and degrees[0] != degrees[1]:
            has, needs = (sp.factor(f).as_coeff_Mul() for f in (given[key], factor))
            text = say(
                "{part} has the wrong dimension: {used} where {true} belongs",
                part=name,
                used=typed(has[1]),
                true=typed(needs[1]),
            )
            rest = sp.cancel(has[1] / needs[1]).as_base_exp()[0]
            close = (
                abs(has[0] / needs[0] - 1)
                <= (part.slack(points) / abs(sampled(part.value, points))).max() + 1e-12
            )
            yield Comparison("wrong", text, True, bool(close and rest.is_Symbol))
        else:
            has, needs = (typed(sp.factor(f * key)) for f in (given[key], factor))
            yield Comparison(
                "wrong",
                say("{part} is {used}, and should be {true}", part=name, used=has, true=needs),
            )
    for key in given.keys() - wanted.keys():
        if len(wanted) > 1 or wanted.keys() <= given.keys():
            yield Comparison(
                "wrong", say("{part} does not belong", part=typed(sp.factor(given[key] * key)))
            )
