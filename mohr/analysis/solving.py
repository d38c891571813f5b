"""Chooses exact or float arithmetic, and solves a structure under its own loads."""

from __future__ import annotations

import math
from contextlib import suppress

from mohr.algebra.exact.field import ExactField
from mohr.algebra.facts import Ground, grounded
from mohr.algebra.field import Field
from mohr.algebra.number import Number
from mohr.algebra.numeric.field import FloatField
from mohr.analysis.loading import loading_of
from mohr.analysis.method import force_method
from mohr.analysis.one_sided.search import settled
from mohr.analysis.releasing import primary_of
from mohr.analysis.solved import Solved
from mohr.analysis.statics import Statics, statics_of
from mohr.diagrams.products import by_integration
from mohr.errors import ExplosionError, InputError, MechanismError
from mohr.model.parts import Structure, Support

# Past any of these, `auto` turns a model of numbers alone over to floats.
MOST_REDUNDANTS = 100
MOST_MEMBERS = 2_000
MOST_ROOTS = 24
MOST_TERMS = 64
MOST_TERMS_WITH_SYMBOLS = 600
MOST_WORK = 3_000_000
MOST_DIGITS = 1_000

_DIGITS_PER_BIT = 0.3


def integrated(solved: Solved) -> Solved:
    """The same problem by direct integration, its redundants too."""
    with solved.field.scope():
        method = force_method(solved.method.primary, by_integration)
        return Solved(method, method.respond(solved.response.final.loading))


def unsolved(structure: Structure) -> Statics:
    """Its geometry, with each load's position taken to lie on its member."""
    statics = statics_of(structure, ExactField(structure.symbols))
    loading_of(statics, structure.loads)
    statics.field.seal()
    return statics


def solve_in(structure: Structure, field: Field) -> Solved:
    """Solves it as a linear structure, in this arithmetic."""
    statics = statics_of(structure, field)
    loading = loading_of(statics, structure.loads)
    method = force_method(primary_of(statics))
    solved = Solved(method, method.respond(loading))
    field.seal()
    return solved


def _counted_degree(structure: Structure) -> int:
    """Unknowns less equations. That is the degree, unless there is a mechanism."""
    size = len(structure.space.motions)
    beams = [member for member in structure.members.values() if member.kind == "beam"]
    forces = len(structure.members) + sum(size - 1 - len(beam.releases) for beam in beams)
    held = sum(map(_counted_reactions, structure.supports.values()))
    turning = len({node for beam in beams for node in beam.nodes})
    moves = 2 if structure.plane else 3
    return forces + held - moves * len(structure.nodes) - (size - moves) * turning


def _counted_reactions(support: Support) -> int:
    count = len(support.held) + len(support.springs)
    return count + 1 if support.normal else count


def _digits(field: ExactField, solved: Solved) -> float:
    """About how many digits it takes to write the longest redundant."""

    def digits(value: Number) -> float:
        polynomials = field.ring.parts(value)
        bits: int = sum(c.height_bits() for poly in polynomials for c in poly.coeffs())
        return _DIGITS_PER_BIT * bits

    return max(map(digits, solved.response.redundants), default=0)


def solve(structure: Structure) -> Solved:
    """Solves it in the arithmetic that it asks for, with those one-sided parts that act."""
    if structure.one_sided:
        return settled(structure, _solve)
    return _solve(structure)


def _solve(structure: Structure) -> Solved:
    """With the one-sided parts as they are. Tied symbols give way to their numbers if need be."""
    if structure.arithmetic == "float":
        return solve_in(structure, FloatField(structure.symbols))
    fixed: set[str] = set()
    while True:
        field = ExactField(structure.symbols, structure.guard, fixed)
        try:
            return _exactly_if_short(structure, field)
        except (InputError, MechanismError):
            if (tied := tied_symbols(field)) <= fixed:
                raise
            fixed |= tied


def tied_symbols(field: ExactField) -> set[str]:
    """Values may make it another structure than the symbols do, as by lining up three nodes.

    Where solving then fails, these symbols give way to their numbers.
    """
    ties = grounded(field.facts, Ground.ZERO)
    return {name for tie in ties for name in field.ring.names(tie)} & field.values.keys()


def _exactly_if_short(structure: Structure, field: ExactField) -> Solved:
    """Exact where that is asked for, or a symbol has no value. Else floats are the fallback."""
    has_all_values = structure.values.roles.keys() <= structure.symbols.values.keys()
    if structure.arithmetic == "exact" or not has_all_values:
        return solve_in(structure, field)
    if _counted_degree(structure) < MOST_REDUNDANTS and len(structure.members) <= MOST_MEMBERS:
        with suppress(ExplosionError):
            if (solved := _within_limits(structure, field)) is not None:
                return solved
    return solve_in(structure, FloatField(structure.symbols))


def _within_limits(structure: Structure, field: ExactField) -> Solved | None:
    """None where the numbers come out too long. Formulas in symbols are given more room."""
    if not structure.values.roles:
        with field.ring.within(MOST_TERMS, MOST_WORK, MOST_ROOTS):
            solved = solve_in(structure, field)
        return solved if _digits(field, solved) <= MOST_DIGITS else None
    if not structure.guard:
        return solve_in(structure, field)
    with field.ring.within(MOST_TERMS_WITH_SYMBOLS, field.ring.budget, math.inf):
        return solve_in(structure, field)
