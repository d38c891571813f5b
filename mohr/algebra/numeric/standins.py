"""Stand-in numbers for symbols, respecting all that is assumed of them."""

from __future__ import annotations

import math
import random
from collections.abc import Iterable, Mapping, Sequence

import sympy as sp

from mohr.algebra.facts import Fact, Ground, grounded
from mohr.algebra.field import Field
from mohr.algebra.numeric.evaluate import NoValueError, Point, real
from mohr.errors import InputError, listed

# The search is a random walk that keeps each step which does no harm.
_MOST_STEPS = 3000
_PATIENCE = 150  # after so many steps, any point will do at which the needs hold at all
_REACHES = (0.1, 0.4, 2.0)  # of a step, in the logarithm of a value
_BROKEN = 0.1  # the extra cost of a need that fails, over one that only lacks its margin


def conditions(field: Field, facts: Iterable[Fact] = ()) -> list[sp.Expr]:
    """What must not be negative for the field's formulas to hold."""
    if not field.exact:
        return []
    angles = [sp.pi / 2 - sp.Symbol(name) for name in sorted(field.symbols.angles)]
    known = grounded([*field.facts, *facts], Ground.ASSUMED, Ground.VALUES)
    return list(dict.fromkeys([*map(field.tidy, known), *angles]))


def _margin(condition: sp.Expr, point: Mapping[str, float]) -> float:
    """How safely it holds, from -1 to 1."""
    try:
        parts = [real(term, point) for term in sp.Add.make_args(condition)]
    except NoValueError:
        return -1.0
    return float(sum(parts) / (sum(map(abs, parts)) or 1))


def _shortfall(needs: Sequence[sp.Expr], point: Mapping[str, float], wanted: float) -> float:
    """What the search brings down: zero once each need holds with the wanted margin."""
    total = 0.0
    for need in needs:
        margin = _margin(need, point)
        if margin < wanted:
            cost = (wanted - margin) ** 2
            if margin <= 0:
                cost += _BROKEN - margin
            total += cost
    return total


def _names_in(needs: Iterable[sp.Expr]) -> set[str]:
    return {symbol.name for need in needs for symbol in need.free_symbols}


def stand_ins(
    names: Iterable[str],
    needs: Sequence[sp.Expr],
    given: Point,
    seed: int = 0,
    spread: float = 0.25,
    margin: float = 0.2,
    usual: Mapping[str, float] | None = None,
) -> dict[str, float]:
    """The given values, and for other names numbers under which no need is negative.

    They start within `spread` of their `usual` sizes, or of 1.
    """
    chance = random.Random(seed)
    free = sorted({*names, *_names_in(needs)} - set(given))
    point = {name: float(value) for name, value in given.items()}
    for name in free:
        point[name] = (usual or {}).get(name, 1) * math.exp(chance.uniform(-spread, spread))
    open_needs = [need for need in needs if not _names_in([need]).isdisjoint(free)]
    bound = sorted(_names_in(open_needs).intersection(free))
    return _searched(point, open_needs, bound, margin, chance)


def _searched(
    point: dict[str, float],
    needs: Sequence[sp.Expr],
    bound: list[str],
    margin: float,
    chance: random.Random,
) -> dict[str, float]:
    """Moves the `bound` names, one or two at a time, until the needs hold."""
    best = _shortfall(needs, point, margin)
    for step in range(_MOST_STEPS):
        if not best or (step > _PATIENCE and all(_margin(need, point) > 0 for need in needs)):
            return point
        trial = dict(point)
        reach = chance.choice(_REACHES)
        for name in chance.sample(bound, chance.randint(1, min(2, len(bound)))):
            trial[name] *= math.exp(chance.gauss(0, reach))
        score = _shortfall(needs, trial, margin)
        if score <= best:
            point = trial
            best = score
    raise InputError(
        f"no numbers for {listed(bound)} were found that fit; give them under [values]"
    )
