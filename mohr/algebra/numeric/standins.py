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


def stand_ins(
    names: Iterable[str],
    needs: Sequence[sp.Expr],
    given: Point,
    seed: int = 0,
    spread: float = 0.25,
    margin: float = 0.2,
    usual: Mapping[str, float] | None = None,
) -> dict[str, float]:
    """The given values, and for other names numbers near 1 under which all needs hold."""
    chance = random.Random(seed)
    wanted = {*names, *(symbol.name for need in needs for symbol in need.free_symbols)}
    free = sorted(wanted - set(given))
    point = {name: float(value) for name, value in given.items()}
    point |= {
        name: (usual or {}).get(name, 1) * math.exp(chance.uniform(-spread, spread))
        for name in free
    }
    open_needs = [need for need in needs if {s.name for s in need.free_symbols} & set(free)]
    bound = sorted({s.name for need in open_needs for s in need.free_symbols} & set(free))

    def shortfall(trial: Mapping[str, float]) -> float:
        margins = [_margin(need, trial) for need in open_needs]
        return sum((margin - m) ** 2 + (m <= 0) * (0.1 - m) for m in margins if m < margin)

    best = shortfall(point)
    for step in range(3000):
        if not best or (step > 150 and all(_margin(n, point) > 0 for n in open_needs)):
            return point
        trial, reach = dict(point), chance.choice((0.1, 0.4, 2.0))
        for name in chance.sample(bound, chance.randint(1, min(2, len(bound)))):
            trial[name] *= math.exp(chance.gauss(0, reach))
        if (score := shortfall(trial)) <= best:
            point, best = trial, score
    raise InputError(
        f"no numbers for {listed(bound)} were found that fit; give them under [values]"
    )
