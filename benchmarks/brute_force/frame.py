"""The equations of a plane frame, in the motions of its nodes and the forces of its parts.

Keeping the forces as unknowns lets a part be exactly rigid. Bars, springs and supports are all
links: one force, which is positive where it pulls.
"""

from collections import defaultdict
from functools import cached_property
from typing import NamedTuple

import numpy as np

from brute_force.members import Member, grid_for, is_prismatic

MOTIONS = ("ux", "uy", "phi")
FORCES = ("Fx", "Fy", "M")
_HELD = {"fixed": MOTIONS, "pin": ("ux", "uy"), "roller": ("uy",)}
_SINGULAR = 1e-11


class Link(NamedTuple):
    force: int  # its place among the unknowns
    elongation: dict  # the factor of each motion, by its place
    sense: int = 0  # 1 if it can only pull, -1 if it can only push
    gap: float = 0


def listed(names):
    return names if isinstance(names, list) else [names]


def balance(matrix):
    """Factors for rows and columns that bring forces and motions to one size."""
    factors = np.ones(len(matrix))
    for _ in range(8):
        largest = abs(matrix * np.outer(factors, factors)).max(axis=1)
        factors /= np.sqrt(np.where(largest > 0, largest, 1))
    return factors


def is_regular(matrix):
    sizes = np.linalg.svd(matrix, compute_uv=False)
    return sizes[-1] > _SINGULAR * sizes[0]


class Frame:
    def __init__(self, tables):
        self.tables = tables
        self.grid = grid_for(all(map(is_prismatic, tables["members"].values())))
        self.members = {
            name: Member(table, tables["nodes"], self.grid)
            for name, table in tables["members"].items()
        }
        self.size = 0
        self.motions = {}
        self.starts = {}  # of each beam: the motions of its first end
        self.end_forces = {}
        self.bars = {}
        self.supports = defaultdict(list)
        self._entries = defaultdict(float)
        for name, member in self.members.items():
            (self._add_beam if member.is_beam else self._add_bar)(name, member)
        for node, support in tables["supports"].items():
            self._add_support(node, support)
        self.matrix = np.zeros((self.size, self.size))
        for place, entry in self._entries.items():
            self.matrix[place] = entry

    def _unknown(self):
        self.size += 1
        return self.size - 1

    def motion(self, *key):
        if key not in self.motions:
            self.motions[key] = self._unknown()
        return self.motions[key]

    def _link(self, elongation, stiffness, sense=0, gap=0):
        force = self._unknown()
        for motion, factor in elongation.items():
            self._entries[force, motion] = self._entries[motion, force] = factor
        self._entries[force, force] = 0 if stiffness == "rigid" else -1 / stiffness
        return Link(force, elongation, sense, gap)

    def _end(self, name, node):
        release = self.members[name].table.get("release", {}).get(node)
        shifts = [self.motion(node, "ux"), self.motion(node, "uy")]
        if release is None and node not in self.tables.get("joints", {}):
            return [*shifts, self.motion(node, "phi")]
        rotation = self.motion(node, "phi", name)
        if isinstance(release, dict):
            self._link({rotation: 1, self.motion(node, "phi"): -1}, release["M"])
        return [*shifts, rotation]

    def _add_beam(self, name, member):
        first, last = (self._end(name, node) for node in member.nodes)
        dx, dy = member.chord
        elongations = [
            {first[0]: -1, last[0]: 1, last[2]: dy},
            {first[1]: -1, last[1]: 1, last[2]: -dx},
            {first[2]: -1, last[2]: 1},
        ]
        forces = [self._link(elongation, "rigid").force for elongation in elongations]
        for (i, j), entry in np.ndenumerate(member.at(member.length, member.flexibility)):
            self._entries[forces[i], forces[j]] = -entry
        self.starts[name] = first
        self.end_forces[name] = forces

    def _add_bar(self, name, member):
        table = member.table
        elongation = {
            self.motion(node, motion): sign * part / member.length
            for node, sign in zip(member.nodes, (-1, 1), strict=True)
            for motion, part in zip(("ux", "uy"), member.chord, strict=True)
        }
        stiffness = "rigid" if table["EA"] == "rigid" else table["EA"] / member.length
        sense = (table["kind"] == "cable") - ("gap" in table)
        self.bars[name] = self._link(elongation, stiffness, sense, table.get("gap", 0))

    def _add_support(self, node, support):
        table = support if isinstance(support, dict) else {"hold": support}
        held = table.get("hold", [])
        held = _HELD[held] if isinstance(held, str) else held
        lifts = table.get("lift_off", False)
        stiffnesses = dict.fromkeys(held, "rigid") | table.get("spring", {})
        for motion, stiffness in stiffnesses.items():
            sense = -(lifts and motion == "uy" and "normal" not in table)
            self.supports[node].append(self._link({self.motion(node, motion): 1}, stiffness, sense))
        if "normal" in table:
            cos, sin = np.array(table["normal"]) / np.hypot(*table["normal"])
            along = {self.motion(node, "ux"): cos, self.motion(node, "uy"): sin}
            self.supports[node].append(self._link(along, "rigid", -lifts))

    def stands(self, without=()):
        """Whether no motion is free, once the links with these forces are taken out."""
        motions = list(self.motions.values())
        forces = [n for n in range(self.size) if n not in motions and n not in without]
        return np.linalg.matrix_rank(self.matrix[np.ix_(forces, motions)], 1e-9) == len(motions)

    @cached_property
    def inverse(self):
        """A level beam held at both ends, without EA, gets no axial force from it."""
        factors = balance(self.matrix)
        scale = np.outer(factors, factors)
        inverse = np.linalg.pinv(self.matrix * scale, 1e-13, hermitian=True) * scale
        # One step of Newton's keeps the forces' rounding out of displacements that are far smaller.
        return inverse + inverse @ (np.eye(self.size) - self.matrix @ inverse)

    @cached_property
    def unit_states(self):
        """For each member, the unknowns under an upward unit force at each point of the grid."""
        states = {}
        for name, member in self.members.items():
            right = np.zeros((len(member.places), self.size))
            if member.is_beam:
                right[:, self.starts[name]] = member.unit_force
                right[:, self.end_forces[name]] = member.unit_motion
            else:  # by the lever rule
                first, last = (self.motions[node, "uy"] for node in member.nodes)
                right[:, first] = 1 - self.grid.shares
                right[:, last] = self.grid.shares
            states[name] = right @ self.inverse
        return states

    def factor(self, load):
        return self.tables.get("solve", {}).get("factors", {}).get(load.get("case"), 1)

    def free_motion(self, load, name, x):
        """Of a beam's section, under temperature and misfit alone."""
        member = self.members[name]
        alpha = load.get("alpha", 0)
        strain = alpha * load.get("dT", 0) + load.get("misfit", 0) / member.length
        curvature = alpha * load.get("dT_diff", 0) / load.get("depth", 1)
        return member.at(x, strain * member.under_strain + curvature * member.under_curvature)

    def on_node(self, load, node):
        """The right-hand side for forces and settlements."""
        right = np.zeros(self.size)
        for force, motion in zip(FORCES, MOTIONS, strict=True):
            if force in load:
                right[self.motions[node, motion]] += load[force]
            if motion in load:
                for link in self.supports[node]:
                    share = link.elongation.get(self.motions[node, motion], 0)
                    right[link.force] += share * load[motion]
        return right

    def on_member(self, load, name):
        """The right-hand side for a strain, a vertical force, or an even load on a whole beam."""
        right = np.zeros(self.size)
        member = self.members[name]
        if not member.is_beam:
            warming = load.get("alpha", 0) * load.get("dT", 0) * member.length
            right[self.bars[name].force] = warming + load.get("misfit", 0)
            return right
        unit = np.hstack([member.unit_force, member.unit_motion])
        loaded = load.get("Fy", 0) * member.at(load.get("at", 0), unit)
        loaded += load.get("qy", 0) * member.at(member.length, member.running_sum(unit))
        right[self.starts[name]] = loaded[:3]
        right[self.end_forces[name]] = loaded[3:] + self.free_motion(load, name, member.length)
        return right

    def reading(self, quantity, name, x=None):
        """A result's factors on the unknowns. Loads on its own beam add to it."""
        row = np.zeros(self.size)
        if quantity in ("Rx", "Ry", "RM"):
            motion = self.motions[name, MOTIONS[("Rx", "Ry", "RM").index(quantity)]]
            for link in self.supports[name]:
                row[link.force] = -link.elongation.get(motion, 0)
        elif name in self.bars:
            row[self.bars[name].force] = 1
        elif name not in self.members:
            row[self.motions[name, quantity]] = 1
        elif quantity in MOTIONS:
            member = self.members[name]
            factors = member.reading(quantity, x)
            row[self.starts[name]] = factors
            row[self.end_forces[name]] = factors @ member.at(x, member.flexibility)
        else:
            row[self.end_forces[name]] = self.members[name].reading(quantity, x)
        return row

    def usual_size(self, quantity, share_of_strains=1):
        """Roughly what all the loads could cause: a measure for rounding errors near zero."""
        length = max(member.length for member in self.members.values())
        beams = [member for member in self.members.values() if member.is_beam]
        softness = [abs(member.flexibility[:, :2, :2]).max() for member in beams]
        softness += [-self.matrix[link.force, link.force] for link in self.bars.values()]
        force = 0
        for load in self.tables["loads"]:
            size = {
                key: np.abs(load.get(key, 0)).sum()
                for key in (*FORCES, *MOTIONS, "qy", "misfit", "dT", "dT_diff")
            }
            warming = size["dT"] + size["dT_diff"] * length / load.get("depth", 1)
            shift = size["ux"] + size["uy"] + size["misfit"] + size["phi"] * length
            shift += load.get("alpha", 0) * warming * length
            pushed = size["Fx"] + size["Fy"] + size["qy"] * length + size["M"] / length
            force += abs(self.factor(load)) * (pushed + share_of_strains * shift / max(softness))
        if quantity in MOTIONS:
            return force * max(softness) / (length if quantity == "phi" else 1) / 10
        return force * (length if quantity in ("M", "RM") else 1)
