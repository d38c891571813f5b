"""Checks admissible and ritz in floats: by virtual work, by fitting, and by the least energy."""

from __future__ import annotations

import math
from collections.abc import Sequence
from functools import cache
from itertools import pairwise

import numpy as np
import sympy as sp
from scipy.integrate import quad
from scipy.linalg import null_space

from mohr.algebra.field import X
from mohr.algebra.numeric.columns import Array
from mohr.algebra.numeric.evaluate import NoValueError, real
from mohr.algebra.numeric.field import floats_at
from mohr.common.sentences import later, say
from mohr.crosscheck.routes import NEAR_ZERO, TABLE, Compared, Route, Routes
from mohr.crosscheck.virtual_work import Beam, Row, Shape
from mohr.errors import LimitError
from mohr.questions.asked.admissible import Admissible
from mohr.questions.asked.ritz import Ritz

VIRTUAL_WORK = later("virtual work, by quadrature")
FITTING = later("the supports, fitted in floats")
LEAST_ENERGY = later("the least energy, by quadrature")
_OTHER = {"w": "u", "u": "w"}
_WORKS_ON = {"M": "w", "N": "u"}
_VIRTUAL_DEGREE = 10  # of the virtual displacements on each member: past any usual trial's
_RANK = 1e-10  # a singular value this small beside the largest is zero
_NO_STIFFNESS = 1e-15  # the same in the stiffness matrix, whose entries spread much wider
# Where a trial function's size is sampled: at no round fraction, where it is apt to be zero.
_SAMPLES = (0.17, 0.43, 0.71)
_LAST_SAMPLE = 0.93
# The quadrature that tests for smoothness. Where it needs more parts, the function is singular.
_ABSOLUTE_ERROR = 1e-9
_RELATIVE_ERROR = 1e-7
_MOST_PARTS = 60
_JUMP = 1e-5  # of a function's size: a jump that is smaller may be that quadrature's error
# A share between these two is too near zero to contradict either verdict.
_SURELY_ZERO = 1e-13
_SURELY_NOT = 1e-8


def _shape(function: sp.Expr, point: dict[str, float]) -> Shape:
    derivatives = [sp.diff(function, X, order) for order in range(3)]
    return cache(lambda order, x: real(derivatives[order], point | {X.name: x}))


def _point(routes: Routes, answer: Admissible | Ritz) -> dict[str, float]:
    return routes.point(answer.facts, sorted(answer.query.symbols))


def of_admissible(routes: Routes, answer: Admissible) -> Compared:
    """A trial displacement must fit the supports, and a trial force must balance the loads."""
    point = _point(routes, answer)
    letter = answer.letter
    field = floats_at(routes.structure.symbols, point)
    trial = _shape(answer.function, point)
    table = Route(TABLE, answer.value, True)
    name = FITTING if letter in _OTHER else VIRTUAL_WORK
    try:
        if letter in _OTHER:
            beam = Beam(field, routes.structure, letter, [trial], {_OTHER[letter]: 3})
            is_smooth = _has_energy(trial, 2 if letter == "w" else 1, beam.length)
            rest = _misfit(beam, letter) if is_smooth else math.inf
        else:
            moved = _WORKS_ON[letter]
            degrees = {moved: _VIRTUAL_DEGREE, _OTHER[moved]: 1 if letter == "N" else 0}
            rest = _unbalanced(Beam(field, routes.structure, moved, [], degrees), moved, trial)
    except (NoValueError, LimitError):  # the trial function has no value somewhere
        rest = math.inf
    except ArithmeticError as error:
        return Compared(answer.name, [table, routes.not_run(name, error, point)])
    is_admissible = rest <= (_SURELY_NOT if answer.value else _SURELY_ZERO)
    remark = say("to {tolerance}", tolerance=f"{_SURELY_NOT:g}")
    verdict = sp.true if is_admissible else sp.false
    found = Route(name, verdict, verdict == answer.value, remark)
    return Compared(answer.name, [table, found])


def _has_energy(trial: Shape, order: int, length: float) -> bool:
    """Whether the square of this derivative has an integral, and the lower ones do not jump."""
    size = [max(abs(trial(n, length * share)) for share in _SAMPLES) for n in range(order + 1)]

    def integral(n: int, power: int, start: float, end: float) -> float:
        """Of a power of the n-th derivative; NaN where the quadrature does not converge."""
        value, _, _, *trouble = quad(
            lambda x: trial(n, x) ** power,
            start,
            end,
            epsabs=_ABSOLUTE_ERROR * size[n] ** power * length,
            epsrel=_RELATIVE_ERROR,
            limit=_MOST_PARTS,
            full_output=True,
        )
        return math.nan if trouble else float(value)

    for start, end in pairwise([0.0, length / math.e, length]):
        if not integral(order, 2, start, end) >= 0:
            return False
        for n in range(order):
            rise = trial(n, end) - trial(n, start)
            slack = _JUMP * (size[n] + size[n + 1] * length)
            if not abs(integral(n + 1, 1, start, end) - rise) <= slack:
                return False
    return True


def _misfit(beam: Beam, letter: str) -> float:
    """What is left of the supports' equations, once all other displacements do their best."""
    equations = [*beam.joints(), *beam.supports(), *beam.rigid_members(_OTHER[letter])]
    rows, values = (np.array(each) for each in zip(*equations, strict=True))
    wanted = values - rows[:, 0]
    found = np.linalg.lstsq(rows[:, 1:], wanted, rcond=_RANK)[0]
    inside = (beam.on_member(name, letter, 0, x)[0] for name, _, x, _ in beam.stations())
    size = max(abs(wanted).max(), *map(abs, inside))
    return float(abs(rows[:, 1:] @ found - wanted).max() / (size or 1))


def _unbalanced(beam: Beam, moved: str, force: Shape) -> float:
    """Outer less inner work, on the virtual displacements that move no support."""
    held = [row for row, _ in (*beam.joints(), *beam.supports())]
    held += [row / abs(row).max() for row, _ in beam.springs()]
    works = list(beam.works())
    for name, _, x, weight in beam.stations():
        works.append(-weight * force(0, beam.starts[name] + x) * beam.strain(name, moved, x))
    size = np.abs(works).sum(axis=0).max()
    return float(abs(beam.total(works) @ null_space(np.array(held), _RANK)).max() / (size or 1))


def of_ritz(routes: Routes, answer: Ritz) -> Compared:
    """The same trial functions, with their factors found by making the energy least in floats."""
    point = _point(routes, answer)
    letter = answer.letter
    field = floats_at(routes.structure.symbols, point)
    table = routes.stated(answer.value)
    try:
        length = Beam(field, routes.structure, letter, [], {}).length
        trials = [_of_size_one(_shape(trial, point), length) for trial in answer.trials]
        beam = Beam(field, routes.structure, letter, trials, {_OTHER[letter]: 1})
        held = [row for row, _ in (*beam.joints(), *beam.supports(), *beam.rigid_members("u"))]
        least = _least(*beam.energy(), held)
    except ArithmeticError as error:
        return Compared(answer.name, [table, routes.not_run(LEAST_ENERGY, error, point)])
    query = answer.special.queries[0]
    asked = list(beam.asked(query))
    value = float(beam.total(asked) @ least)
    wanted = real(answer.value, point)
    size = np.abs(asked).sum() * abs(least).max()
    _, quantity = query.parts[0]
    size += NEAR_ZERO * routes.in_floats(point).size_of(quantity)
    agrees = bool(abs(value - wanted) <= routes.tolerance * size)
    found = Route(LEAST_ENERGY, sp.Float(value), agrees, routes.remark(point, wanted))
    return Compared(answer.name, [table, found])


def _of_size_one(shape: Shape, length: float) -> Shape:
    """Scaled, so that the factors of all trial functions are of one size."""
    size = max(abs(shape(0, length * share)) for share in (*_SAMPLES, _LAST_SAMPLE))
    return lambda order, x: shape(order, x) / size


def _least(stiffness: Array, loads: Row, held: Sequence[Row]) -> Row:
    """The unknowns that make Π least. A pin that nothing turns has no stiffness and no load."""
    free = null_space(np.array(held), _RANK)
    shares, *_ = np.linalg.lstsq(free.T @ stiffness @ free, free.T @ loads, rcond=_NO_STIFFNESS)
    least: Row = free @ shares
    return least
