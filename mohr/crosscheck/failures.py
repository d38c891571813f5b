"""Why the displacement route did not run: a limit that it is known to have, or a fault."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import dataclass

import sympy as sp

from mohr.algebra.field import X
from mohr.algebra.number import as_float
from mohr.algebra.numeric.evaluate import NoValueError, real
from mohr.algebra.numeric.field import floats_at
from mohr.analysis.axes import axis_of
from mohr.common.sentences import later, say
from mohr.crosscheck.perturbed import SingularError
from mohr.model.parts import LineLoad, Member, Structure

_STIFFNESS = later("a stiffness of {member} runs out to zero")
_DEPTH = later("the depth of {member} runs out to zero")
_TOO_SHARP = later("a stiffness, a depth or an axis varies too sharply for a series to follow it")
_ROUNDING = 1e-14  # of a length: by so much the position of an end may be off
_FAULTS = (
    (SingularError, later("the equations of the displacement method have no single solution")),
    (ZeroDivisionError, later("a division by zero occurred")),
    (OverflowError, later("a number overflowed")),
    (FloatingPointError, later("an operation on floats had no valid result")),
)


@dataclass(frozen=True)
class Failure:
    """Why a route gave no value."""

    reason: str  # a clause, in the reader's language
    foreseen: bool  # the route does not apply to this model; otherwise it should have run

    @property
    def agrees(self) -> bool | None:
        """A route that does not apply has no verdict. One that fails does not pass."""
        return None if self.foreseen else False

    @property
    def remark(self) -> str:
        if self.foreseen:
            return say("does not apply: {reason}", reason=self.reason)
        return say("failed: {reason}", reason=self.reason)


def failure_of(error: ArithmeticError, structure: Structure, point: Mapping[str, float]) -> Failure:
    """What stopped the route at these values. Only the model can show that a law runs out."""
    from mohr.crosscheck.series import NotSmoothError  # loads NumPy

    if isinstance(error, NotSmoothError):
        return Failure(next(_running_out(structure, point), say(_TOO_SHARP)), True)
    for kind, reason in _FAULTS:
        if isinstance(error, kind):
            return Failure(say(reason), False)
    kind_name = type(error).__name__
    return Failure(say("an error of arithmetic occurred ({kind})", kind=kind_name), False)


def _running_out(structure: Structure, point: Mapping[str, float]) -> Iterator[str]:
    """A clause for each stiffness or depth that reaches zero. Between the ends none may."""
    for member in structure.members.values():
        for law in member.stiffness.values():
            if law.has(X) and _vanishes(law, (0.0, _length(structure, member, point)), point):
                yield say(_STIFFNESS, member=member.name)
    for load in structure.loads:
        if isinstance(load, LineLoad) and load.depth is not None:
            if _vanishes(load.depth, _extent(structure, load, point), point):
                yield say(_DEPTH, member=load.member)


def _extent(
    structure: Structure, load: LineLoad, point: Mapping[str, float]
) -> tuple[float, float]:
    if load.span is None:
        return 0.0, _length(structure, structure.members[load.member], point)
    start, end = load.span
    return real(start, point), real(end, point)


def _length(structure: Structure, member: Member, point: Mapping[str, float]) -> float:
    """Of its axis, by the mechanics' own geometry, which needs no series."""
    field = floats_at(structure.symbols, point)
    first, second = ([field.lift(c) for c in structure.nodes[node]] for node in member.nodes)
    return as_float(axis_of(field, member, first, second).length)


def _vanishes(law: sp.Expr, ends: tuple[float, float], point: Mapping[str, float]) -> bool:
    """Whether it is zero at an end, but for the rounding of that end's position."""
    start, end = ends
    for place, inward in ((start, end - start), (end, start - end)):
        try:
            there = real(law, {**point, X.name: place})
            beside = real(law, {**point, X.name: place + inward * _ROUNDING})
        except NoValueError:
            continue
        if abs(there) <= abs(beside - there):
            return True
    return False
