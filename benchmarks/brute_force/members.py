"""A member's axis and its flexibility as a cantilever from its first node, by quadrature.

Forces (Fx, Fy, M) and motions (ux, uy, phi) are referred to that node. A smooth function along a
member is kept as its values at Chebyshev's points.
"""

import math
from functools import cache

import numpy as np
from numpy.polynomial import chebyshev


class Grid:
    """Chebyshev's points between 0 and 1."""

    def __init__(self, size):
        points = chebyshev.chebpts1(size)
        self.shares = (points + 1) / 2
        self._orders = np.arange(size)
        self._fit = np.linalg.inv(chebyshev.chebvander(points, size - 1))
        integral = chebyshev.chebint(self._fit, lbnd=-1, scl=0.5)
        self.running_sum = chebyshev.chebvander(points, size) @ integral

    def weights(self, share):
        """They interpolate the values at the points."""
        angle = np.arccos(np.clip(2 * share - 1, -1, 1))
        return np.cos(np.multiply.outer(angle, self._orders)) @ self._fit

    def zeros(self, values):
        """A false zero does no harm, so nearly real ones are kept."""
        series = self._fit @ values
        series = chebyshev.chebtrim(series, 1e-11 * abs(series).max())
        roots = chebyshev.chebroots(series)
        return (roots.real[abs(roots.imag) < 1e-4] + 1) / 2


@cache
def grid_for(is_prismatic):
    """Straight members of one section have cubic influence lines, which 5 points integrate."""
    return Grid(5 if is_prismatic else 36)


def is_prismatic(table):
    return not ("parabola" in table or "centre" in table or callable(table.get("EI")))


def _straight(chord):
    length = math.hypot(*chord)
    cos, sin = chord / length
    return length, lambda t: (cos * t, sin * t, cos + 0 * t, sin + 0 * t)


def _parabola(chord, rise):
    length = abs(chord[0])
    way = np.sign(chord[0])

    def course(t):
        share = t / length
        y = chord[1] * share + 4 * rise * share * (1 - share)
        slope = (chord[1] + 4 * rise * (1 - 2 * share)) / length
        return way * t, y, way + 0 * t, slope

    return length, course


def _circle(chord, centre):
    """The shorter arc."""
    radius = math.hypot(*centre)
    first = math.atan2(*-centre[::-1])
    last = math.atan2(*(chord - centre)[::-1])
    turn = math.remainder(last - first, math.tau)
    way = np.sign(turn)

    def course(t):
        angle = first + way * t / radius
        cos, sin = np.cos(angle), np.sin(angle)
        return centre[0] + radius * cos, centre[1] + radius * sin, -way * sin, way * cos

    return radius * abs(turn), course


def _compliance(stiffness, places):
    if stiffness == "rigid":
        return 0 * places
    if callable(stiffness):
        return 1 / stiffness(places)
    return 1 / stiffness + 0 * places


class Member:
    def __init__(self, table, nodes, grid):
        self.table, self.grid = table, grid
        self.nodes = table["nodes"]
        self.is_beam = table.get("kind", "beam") == "beam"
        first, last = (np.array(nodes[node], float) for node in self.nodes)
        self.chord = last - first
        if "parabola" in table:
            self.length, self._course = _parabola(self.chord, table["parabola"]["rise"])
        elif "centre" in table:
            self.length, self._course = _circle(self.chord, table["centre"] - first)
        else:
            self.length, self._course = _straight(self.chord)
        self.places = grid.shares * self.length
        _, _, dx, dy = self._course(self.places)
        self._per = {"length": np.hypot(dx, dy), "projection": abs(dx)}
        if self.is_beam:
            self._integrate()

    def _integrate(self):
        N, M = (self.reading(force, self.places) for force in "NM")
        bending = _compliance(self.table["EI"], self.places)
        stretching = _compliance(self.table.get("EA", "rigid"), self.places)
        density = np.einsum("ip,jp,p->pij", M, M, bending)
        density += np.einsum("ip,jp,p->pij", N, N, stretching)
        # With the secant law the stiffness grows as the arc does.
        per = "projection" if self.table.get("secant") else "length"
        self.flexibility = self.running_sum(density, per)
        self.under_strain = self.running_sum(N.T)
        self.under_curvature = self.running_sum(M.T)
        self.unit_force = self.reading("uy", self.places).T
        self.unit_motion = np.einsum("pij,pj->pi", self.flexibility, self.unit_force)

    def running_sum(self, values, per="length"):
        """The integral from the first node to each point."""
        weights = self.grid.running_sum * self._per[per] * self.length
        return np.tensordot(weights, values, 1)

    def at(self, x, values):
        return np.tensordot(self.grid.weights(x / self.length), values, 1)

    def reading(self, quantity, t):
        """The factors that give a section's force from the forces beyond it, or its motion."""
        x, y, dx, dy = self._course(t)
        arc, zero = np.hypot(dx, dy), 0 * x
        factors = {
            "N": (dx / arc, dy / arc, zero),
            "V": (dy / arc, -dx / arc, zero),
            "M": (y, -x, zero + 1),
            "ux": (zero + 1, zero, -y),
            "uy": (zero, zero + 1, x),
            "phi": (zero, zero, zero + 1),
        }
        return np.array(factors[quantity])
