"""The places on a member where a result has a value, such as the points of contraflexure."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import suppress
from typing import Literal, NamedTuple

import sympy as sp

from mohr.algebra.calculus.functions import Piece
from mohr.algebra.field import X
from mohr.algebra.notation.printing import figures, source, typed
from mohr.algebra.number import float_abs, from_float
from mohr.errors import InputError, OrderError
from mohr.model.spaces import is_rotation
from mohr.questions.answers import Answer
from mohr.questions.asked.composite import Composite
from mohr.questions.curves import running_member
from mohr.questions.extremes import extremum
from mohr.questions.ranges import range_note
from mohr.questions.roots import Roots

_CANCELLED = 1e-3  # in floats, a curve is not trusted below this share of what was summed


class Spot(NamedTuple):
    """The curve has the value at a `point` or on a whole `stretch`, or it `jump`s across it."""

    kind: Literal["point", "jump", "stretch"]
    start: sp.Expr
    end: sp.Expr
    piece: int  # of the curve; at a jump, the one before it

    @property
    def value(self) -> sp.Expr:
        return sp.Interval(self.start, self.end) if self.kind == "stretch" else self.start


class Places(Composite):
    """Several come as a tuple, in order along the member. Its ends count."""

    target: sp.Expr
    member: str
    curve: Answer
    roots: Roots  # of the curve less the target
    spots: list[Spot]

    def work(self) -> sp.Expr:
        (query,) = self.special.queries
        (self.target,) = self.special.values
        self.member = running_member(query)
        self.curve = self.ask(query)
        self.field.facts += self.curve.facts
        gaps = [piece._replace(value=piece.value - self.target) for piece in self.curve.pieces]
        what = f"where {query.text} is {typed(self.target)}"
        self.roots = Roots(self.field, gaps, what)
        self.roots.know_symbols_of(self.target)  # they may have cancelled
        self.roots.allow_for_rounding(self._floor())
        self.spots = self._joined(self._spots(gaps))
        if not self.spots:
            raise self._nowhere()
        values = [spot.value for spot in self.spots]
        return values[0] if len(values) == 1 else sp.Tuple(*values)

    def _floor(self) -> float:
        """In floats, the size beside which a curve that should be zero throughout is noise."""
        field = self.field
        if field.exact:
            return 0.0
        primary = self.solved.method.primary
        unknowns = self.solved.response.final.values.items()
        force = max((float_abs(value) / primary.sizes[n] for n, value in unknowns), default=0.0)
        workings = self.curve.workings
        size = max(field.total_size(row.contribution for row in w.rows) for w in workings)
        for factor, quantity in self.curve.query.of_kind("reaction", "action"):
            arm = primary.arm if is_rotation(quantity.component) else 1.0
            size += float_abs(field.lift(factor, {X: from_float(primary.arm)})) * force * arm
        return _CANCELLED * size

    def _spots(self, gaps: Sequence[Piece[sp.Expr]]) -> Iterator[Spot]:
        """`gaps` are the pieces of the curve less the target."""
        for number, gap in enumerate(gaps):
            if number and self._jumps_across(gaps[number - 1], gap):
                yield Spot("jump", gap.start, gap.start, number - 1)
            if self.roots.vanishes(gap):
                yield Spot("stretch", gap.start, gap.end, number)
            else:
                yield from (Spot("point", x, x, number) for x in self.roots.on(gap))

    def _jumps_across(self, before: Piece[sp.Expr], after: Piece[sp.Expr]) -> bool:
        roots = self.roots
        place = after.start
        if abs(roots.height(before.value - after.value, place)) <= roots.noise:
            return False
        return roots.sign(before.value, place) * roots.sign(after.value, place) < 0

    def _joined(self, spots: Iterator[Spot]) -> list[Spot]:
        """Where two pieces meet, both may have found the same place."""
        found: list[Spot] = []
        for spot in spots:
            if not found or found[-1].end != spot.start:
                found.append(spot)
            elif spot.kind == "stretch":
                found[-1] = spot._replace(start=found[-1].start)
        return found

    def _nowhere(self) -> InputError:
        """The refusal of a value that the curve never has, with the values that it does have."""
        wanted = f"{typed(self.target)} {self.curve.unit}".strip()
        cause = "it stays on one side of that"
        with suppress(InputError, OrderError):  # in open symbols its extremes may lack a proof
            if not self.target.has(X):
                peaks = (extremum(self.field, self.curve.pieces, sign)[1] for sign in (-1, 1))
                least, most = (self._shown(peak.value) for peak in peaks)
                cause = f"it runs from {least} to {most}"
                if least == most:
                    cause = f"it is {least} throughout"
        if range_note(self.curve):
            cause += ", though the play that slack leaves allows other values"
        return InputError(
            f"{self.curve.query.text} is nowhere {wanted} on {self.member}: {cause}; "
            "state another value, or ask on another member"
        )

    def _shown(self, value: sp.Expr) -> str:
        if (number := self.field.number(value)) is None:
            return typed(value)
        number = number if abs(number) > self.roots.noise else 0.0
        return f"{figures(number)} {self.curve.unit}".strip()

    def more(self) -> dict[str, object]:
        places = [
            {"kind": spot.kind, "start": source(spot.start), "end": source(spot.end)}
            for spot in self.spots
        ]
        return {"member": self.member, "places": places}
