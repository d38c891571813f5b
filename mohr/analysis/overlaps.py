"""Members that lie on each other: given twice, or sharing a stretch of one line or curve."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import NamedTuple, TypeAlias, cast

import sympy as sp

from mohr.algebra.field import Field
from mohr.algebra.numeric.evaluate import Point, real
from mohr.algebra.numeric.standins import conditions, stand_ins
from mohr.analysis.axes.axis import cross
from mohr.common.sentences import joined, say
from mohr.errors import MohrError
from mohr.model.parts import Arc, Arch, Structure

Vector: TypeAlias = Sequence[float]
_GRID = 1e7  # curves are one where they agree to this many parts of the structure's size
_OFF_GRID = 0.4142  # of a cell: it keeps round figures away from the edges of the grid
_TOUCHING = 1e-9  # members that share less than this only meet end to end
_ASKEW = (0.8191725, 0.4636476, 0.3376229)  # no member is drawn along or across it
_TRIALS = 8  # with open symbols, an overlap counts if it shows for so many sets of numbers
# Those numbers are spread widely and kept apart, so that members do not overlap by chance.
_SPREAD = 1.5
_MARGIN = 0.01

# Floats are numbers of a float field, so the mechanics' own vector product serves.
_cross = cast("Callable[[Vector, Vector], Vector]", cross)


class _Stretch(NamedTuple):
    """The part of a whole line, circle or parabola that a member covers."""

    curve: tuple[object, ...]
    start: float
    end: float


def _minus(a: Vector, b: Vector) -> Vector:
    return a[0] - b[0], a[1] - b[1], a[2] - b[2]


def _dot(a: Vector, b: Vector) -> float:
    return a[0] * b[0] + a[1] * b[1] + a[2] * b[2]


def _unit(a: Vector) -> Vector:
    size = math.hypot(*a) or 1.0
    return a[0] / size, a[1] / size, a[2] / size


def _curve(kind: str, *figures: float) -> tuple[object, ...]:
    """A key that is the same for all members on the curve that these figures define."""
    return kind, *[(figure * _GRID + _OFF_GRID) // 1 for figure in figures]


def _on_line(first: Vector, second: Vector) -> list[_Stretch]:
    """A line is known by its direction and its moment about the origin."""
    if _dot(first, _ASKEW) > _dot(second, _ASKEW):
        first, second = second, first
    along = _unit(_minus(second, first))
    line = _curve("line", *along, *_cross(first, along))
    return [_Stretch(line, _dot(first, along), _dot(second, along))]


def _on_circle(first: Vector, second: Vector, centre: Vector, turn: int) -> list[_Stretch]:
    """The stretch is of angles. An arc across the angle π comes as two."""
    arms = [_minus(first, centre), _minus(second, centre)]
    normal = (0.0, 0.0, float(turn)) if turn else _unit(_cross(*arms))
    if _dot(normal, _ASKEW) < 0:
        normal = [-c for c in normal]
        arms.reverse()
    zero = _unit(_cross(normal, _ASKEW))
    quarter = _cross(normal, zero)
    start, end = (math.atan2(_dot(arm, quarter), _dot(arm, zero)) for arm in arms)
    circle = _curve("circle", *centre, *normal, math.hypot(*arms[0]))
    if start < end:
        return [_Stretch(circle, start, end)]
    return [_Stretch(circle, start, math.pi), _Stretch(circle, -math.pi, end)]


def _on_parabola(first: Vector, second: Vector, rise: float) -> list[_Stretch]:
    """A parabola is known by the three coefficients of y(x)."""
    (left, low, _), (right, high, _) = sorted([first, second], key=lambda point: point[0])
    bend = -4 * rise / (right - left) ** 2
    slope = (high - low) / (right - left) - bend * (left + right)
    parabola = _curve("parabola", bend, slope, low - (bend * left + slope) * left)
    return [_Stretch(parabola, left, right)]


def _stretches(structure: Structure, numbers: Point) -> Iterator[tuple[str, list[_Stretch]]]:
    """Measured from the first node, in units of the structure's size."""

    def floats(values: Iterable[sp.Expr]) -> Vector:
        return [v.p / v.q if v.is_Rational else real(v, numbers) for v in values]

    points = {name: floats(point) for name, point in structure.nodes.items()}
    origin = next(iter(points.values()))
    size = max(math.dist(point, origin) for point in points.values())

    def scaled(point: Vector) -> Vector:
        return [c / size for c in _minus(point, origin)]

    points = {name: scaled(point) for name, point in points.items()}
    for name, member in structure.members.items():
        first, second = points[member.nodes[0]], points[member.nodes[1]]
        curve = member.curve
        if isinstance(curve, Arc):
            yield name, _on_circle(first, second, scaled(floats(curve.centre)), curve.turn)
        elif isinstance(curve, Arch):
            yield name, _on_parabola(first, second, real(curve.rise, numbers) / size)
        else:
            yield name, _on_line(first, second)


def _overlapping_at(structure: Structure, numbers: Point) -> set[str]:
    """Along each curve, a member overlaps if it starts before all those before it have ended."""
    curves: dict[object, list[tuple[float, float, str]]] = {}
    for name, stretches in _stretches(structure, numbers):
        for curve, start, end in stretches:
            curves.setdefault(curve, []).append((start, end, name))
    found = set()
    for members in curves.values():
        reach = -math.inf
        furthest = ""
        for start, end, name in sorted(members):
            if min(reach, end) - start > _TOUCHING:
                found |= {furthest, name}
            if end > reach:
                reach = end
                furthest = name
    return found


def _open_symbols(structure: Structure) -> set[str]:
    """The symbols of the geometry that have no value."""
    sizes = [c for point in structure.nodes.values() for c in point]
    for member in structure.members.values():
        if member.curve is not None:
            sizes += member.curve.centre if isinstance(member.curve, Arc) else [member.curve.rise]
    names = {symbol.name for size in sizes if not size.is_Rational for symbol in size.free_symbols}
    return names - structure.symbols.values.keys()


def _trial_numbers(structure: Structure, field: Field) -> Iterator[Point]:
    """The given values; or, where symbols are open, several sets of stand-ins for them."""
    given = structure.symbols.values
    names = _open_symbols(structure)
    if not names:
        yield given
        return
    needs = [need for need in conditions(field) if any(s.name in names for s in need.free_symbols)]
    for seed in range(_TRIALS):
        yield stand_ins(names, needs, given, seed, _SPREAD, _MARGIN)


def overlapping(structure: Structure, field: Field) -> list[str]:
    """The members that share a stretch with another, in the model's order."""
    if len(structure.members) < 2:
        return []
    found = set(structure.members)
    try:
        for numbers in _trial_numbers(structure, field):
            found &= _overlapping_at(structure, numbers)
            if not found:
                break
    except (MohrError, ArithmeticError):  # floats cannot tell, and a warning is not owed
        return []
    return [name for name in structure.members if name in found]


def overlap_note(structure: Structure, field: Field) -> str:
    """Empty where no members overlap."""
    if not (names := overlapping(structure, field)):
        return ""
    return say(
        "The members {members} overlap. Each carries its share, as parallel springs or a bar "
        "inside a tube do; if that is not meant, remove or shorten one.",
        members=joined(names),
    )
