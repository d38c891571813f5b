"""A structure that has been solved under one set of loads, and how far its floats hold."""

from __future__ import annotations

import math
from typing import NamedTuple

from mohr.algebra.field import Field
from mohr.analysis.floats import EPSILON
from mohr.analysis.method import ForceMethod, Response
from mohr.analysis.state import State
from mohr.analysis.statics import Statics
from mohr.common.sentences import say
from mohr.model.parts import Structure

_ROUNDINGS = 10  # last digits that pile up in the elimination, before its weakest pivot acts


class Solved(NamedTuple):
    """The force method of a structure, and its response to some loads."""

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
        if k == 0:
            return self.response.released, units[i - 1]
        return units[i - 1], units[k - 1]

    @property
    def reliable_digits(self) -> int | None:
        """In floats, about how many digits the conditioning leaves."""
        if self.field.exact:
            return None
        of_statics = _ROUNDINGS * EPSILON / self.method.primary.equations.weakest
        of_flat_arcs = EPSILON * max(e.axis.rounding_loss for e in self.statics.elements.values())
        of_compatibility = self.method.equations.error if self.method.equations else 0
        error = max(of_statics, of_flat_arcs, of_compatibility)
        return max(int(-math.log10(error)), 0)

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
