"""Tries every state of a frame's cables, gaps and supports that lift off.

Where slack leaves play, the motions that are possible form a polyhedron. Its corners are states
that stand by themselves, some of their parts acting with no force. So only those are solved.
"""

from itertools import product

import numpy as np
from scipy.optimize import linprog

from brute_force.frame import balance, is_regular, listed

_NOISE = 1e-9


class States:
    def __init__(self, frame):
        self.frame = frame
        links = [*frame.bars.items()]
        links += [(node, link) for node, held in frame.supports.items() for link in held]
        self.parts = {name: link for name, link in links if link.sense}
        self._forces = np.array([link.force for link in self.parts.values()], int)
        self._senses = np.array([link.sense for link in self.parts.values()])
        self._right = self._loads()
        gaps = sum(link.gap for link in self.parts.values())
        # A settlement of a short, stiff beam could cause forces that would hide a light load.
        self._no_force = _NOISE * frame.usual_size("N", share_of_strains=1e-3)
        self.no_motion = _NOISE * (frame.usual_size("uy") + gaps)
        self.valid = np.array(list(self._enumerated()))

    def _loads(self):
        frame, right = self.frame, np.zeros(self.frame.size)
        for load in frame.tables["loads"]:
            on = frame.on_node if "node" in load else frame.on_member
            for name in listed(load.get("node") or load["member"]):
                right += frame.factor(load) * on(load, name)
        for link in self.parts.values():
            right[link.force] -= link.gap
        return right

    def _slack(self, state):
        """How far each part is from acting."""
        return self._senses * (self._right - self.frame.matrix @ state)[self._forces]

    def _enumerated(self):
        factors = balance(self.frame.matrix)
        matrix = self.frame.matrix * np.outer(factors, factors)
        for acting in product((True, False), repeat=len(self.parts)):
            kept = np.ones(self.frame.size, bool)
            kept[self._forces] = acting
            part = matrix[np.ix_(kept, kept)]
            if not is_regular(part):
                continue
            state = np.zeros(self.frame.size)
            state[kept] = factors[kept] * np.linalg.solve(part, (factors * self._right)[kept])
            are_forces_possible = all(self._senses * state[self._forces] >= -self._no_force)
            if are_forces_possible and all(self._slack(state) >= -self.no_motion):
                yield state

    def _carrying(self):
        return abs(self.valid[0, self._forces]) > self._no_force

    def acting(self):
        """True for a part with a force, False for one that is always slack; others are left out."""
        least_slack = np.min([self._slack(state) for state in self.valid], axis=0)
        return {
            name: bool(carries)
            for name, carries, slack in zip(self.parts, self._carrying(), least_slack, strict=True)
            if carries or slack > self.no_motion
        }

    def _is_endless(self, row):
        """Whether a motion that strains nothing and only adds slack can make this result grow."""
        frame, is_idle = self.frame, ~self._carrying()
        motions = list(frame.motions.values())
        if not (is_idle.any() and row[motions].any()):
            return False
        idle = self._forces[is_idle]
        fixed = [n for n in range(frame.size) if n not in motions and n not in idle]
        best = linprog(
            -row[motions],
            A_ub=self._senses[is_idle, None] * frame.matrix[np.ix_(idle, motions)],
            b_ub=np.zeros(len(idle)),
            A_eq=frame.matrix[np.ix_(fixed, motions)],
            b_eq=np.zeros(len(fixed)),
            bounds=(-1, 1),
        )
        return best.fun < -1e-6

    def range_of(self, quantity, name, x=None):
        """At a node, in a bar, or in a beam at its end."""
        row = self.frame.reading(quantity, name, x)
        values = self.valid @ row
        low = -np.inf if self._is_endless(-row) else values.min()
        high = np.inf if self._is_endless(row) else values.max()
        return low, high

    def has_play(self):
        motions = list(self.frame.motions.values())
        if np.ptp(self.valid[:, motions], axis=0).max() > 100 * self.no_motion:
            return True
        more_slack = -self._senses @ self.frame.matrix[self._forces]
        return self._is_endless(more_slack)
