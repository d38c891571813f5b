"""Chooses exact or float arithmetic, and solves a structure under its own loads."""

from __future__ import annotations

import math
from typing import NamedTuple

from mohr.algebra.exact.field import ExactField
from mohr.algebra.facts import Ground, grounded
from mohr.algebra.field import Field
from mohr.algebra.numeric.field import FloatField
from mohr.analysis.compatibility import EPSILON
from mohr.analysis.loading import loading_of
from mohr.analysis.method import ForceMethod, Response
from mohr.analysis.one_sided.search import settled
from mohr.analysis.primary import Primary
from mohr.analysis.state import State
from mohr.analysis.statics import Statics
from mohr.common.garbage import uncollected
from mohr.common.sentences import say
from mohr.diagrams.products import by_integration
from mohr.errors import ExplosionError, InputError, MechanismError
from mohr.model.parts import Structure

# Past any of these, `auto` turns a model of numbers alone over to floats.
MOST_REDUNDANTS = 100
MOST_MEMBERS = 2_000
MOST_ROOTS = 24
MOST_TERMS = 64
MOST_TERMS_WITH_SYMBOLS = 600
MOST_WORK = 3_000_000
MOST_DIGITS = 1_000


class Solved(NamedTuple):
    method: ForceMethod
    response: Response

    @property
    def statics(self) -> Statics:
        return self.method.statics

    @property
    def field(self) -> Field:
        return self.method.field

    @property
    def structure(self) -> Structure:
        return self.method.statics.structure

    def states_of(self, i: int, k: int) -> tuple[State, State]:
        """The real and the virtual state of δik, counted from 1; k = 0 is the load state."""
        units = self.method.primary.units
        return (units[i - 1], units[k - 1]) if k else (self.response.released, units[i - 1])

    @property
    def reliable_digits(self) -> int | None:
        """In floats, about how many digits the conditioning leaves."""
        if self.field.exact:
            return None
        equations = self.method.equations
        of_statics = 10 * EPSILON / self.method.primary.equations.weakest
        flat = EPSILON * max(e.axis.rounding_loss for e in self.statics.elements.values())
        return max(int(-math.log10(max(of_statics, flat, equations.error if equations else 0))), 0)

    def ill_conditioned(self, digits: int = 6) -> str:
        """A warning, if fewer than so many digits can be trusted."""
        if (reliable := self.reliable_digits) is None or reliable >= digits:
            return ""
        return say(
            "The equations are ill-conditioned: only about {digits} digits can be trusted. Set "
            'arithmetic = "exact" under [solve], or look for a near mechanism or extreme '
            "stiffnesses.",
            digits=reliable,
        )


def integrated(solved: Solved) -> Solved:
    """The same problem by direct integration, its redundants too."""
    with solved.field.scope():
        method = ForceMethod(solved.method.primary, by_integration)
        return Solved(method, method.respond(solved.response.final.loading))


def unsolved(structure: Structure) -> Statics:
    """Its geometry, with each load's position taken to lie on its member."""
    statics = Statics(structure, ExactField(structure.symbols))
    loading_of(statics, structure.loads)
    statics.field.seal()
    return statics


@uncollected()
def solve_in(structure: Structure, field: Field) -> Solved:
    statics = Statics(structure, field)
    loading = loading_of(statics, structure.loads)
    method = ForceMethod(Primary(statics))
    solved = Solved(method, method.respond(loading))
    field.seal()
    return solved


def _counted_degree(structure: Structure) -> int:
    size = len(structure.space.motions)
    beams = [member for member in structure.members.values() if member.kind == "beam"]
    forces = len(structure.members) + sum(size - 1 - len(beam.releases) for beam in beams)
    held = sum(len(s.held) + len(s.springs) + bool(s.normal) for s in structure.supports.values())
    turning = len({node for beam in beams for node in beam.nodes})
    moves = 2 if structure.plane else 3
    return forces + held - moves * len(structure.nodes) - (size - moves) * turning


def _digits(field: ExactField, solved: Solved) -> float:
    def digits(value: object) -> float:
        polynomials = field.ring.parts(value)
        return float(0.3 * sum(c.height_bits() for poly in polynomials for c in poly.coeffs()))

    return max(map(digits, solved.response.redundants), default=0)


def solve(structure: Structure) -> Solved:
    return settled(structure, _solve) if structure.one_sided else _solve(structure)


def _solve(structure: Structure) -> Solved:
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
    symbols, names = structure.symbols, structure.values.roles.keys()
    if structure.arithmetic == "exact" or not names <= symbols.values.keys():
        return solve_in(structure, field)
    if _counted_degree(structure) < MOST_REDUNDANTS and len(structure.members) <= MOST_MEMBERS:
        try:
            if names and not structure.guard:
                return solve_in(structure, field)
            if names:
                with field.ring.within(MOST_TERMS_WITH_SYMBOLS, field.ring.budget, math.inf):
                    return solve_in(structure, field)
            with field.ring.within(MOST_TERMS, MOST_WORK, MOST_ROOTS):
                solved = solve_in(structure, field)
            if _digits(field, solved) <= MOST_DIGITS:
                return solved
        except ExplosionError:
            pass
    return solve_in(structure, FloatField(symbols))
