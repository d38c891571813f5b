"""Holds the extremes under moving loads against stepped trains.

The brute force must reach mohr's value and must not pass it. The loads, put where mohr says they
stand, must then give that value and the accompanying forces.
"""

from itertools import product

import numpy as np
from brute_force.frame import listed
from brute_force.influence import Effect
from brute_force.traffic import BESIDE, Traffic
from soak_case import Case
from soak_moving_models import Bridge
from soak_symbols import in_numbers, number_of

import mohr

_SIGNS = {"max": [1], "min": [-1], "abs": [1, -1]}


class Placed:
    """The loads where a result says they stand."""

    def __init__(self, traffic, data, row):
        self.traffic = traffic
        self.live = data.get("live", [])
        self.lanes = [
            (lane["member"], [number_of(lane[end], row) for end in ("from", "to")])
            for lane in data.get("lanes", [])
        ]
        self.trains = []
        stands = data.get("trains", [None] * len(traffic.trains))  # None for one that stays off
        for train, stand in zip(traffic.trains, stands, strict=True):
            if stand:
                head, direction = number_of(stand["head"], row), stand["direction"]
                if stand["from"] != train.origin:
                    head, direction = train.length - head, -direction
                self.trains.append((train, head, direction))

    def strays(self, effect):
        """Lanes that stand where the model allows none."""
        for name, (start, end) in self.lanes:
            (lane,) = self.traffic.lanes
            first, last = effect.span(lane, name)
            near = BESIDE * last
            if (
                name not in listed(lane["member"])
                or not first - near <= start <= end <= last + near
            ):
                yield name

    def values(self, effect):
        """With each train at its place and just beside it, since the extreme may be a limit."""
        traffic = self.traffic
        total = traffic.of_dead_loads(effect)
        for load in traffic.live:
            total += sum(v for name, v in effect.of_each(load).items() if name in self.live)
        for name, ends in self.lanes:
            total += effect.covered(traffic.lanes[0], name, ends).sum()
        for train, head, direction in self.trains:
            heads = head + BESIDE * train.length * np.array([0, -1, 1])
            total = np.add.outer(total, train.effect(effect)(heads, direction))
        return np.ravel(total)

    def sections(self, name, x):
        """The section may follow an axle into the limit, or stay on either side of it."""
        if name not in self.traffic.frame.starts:
            return [None]
        length = self.traffic.frame.members[name].length
        steps = [BESIDE * train.length for train, _, _ in self.trains]
        shifts = [0, *steps, *(-step for step in steps)]
        return [min(max(x + shift, 0), length) for shift in shifts]


class Moving(Case):
    Drawing = Bridge
    MODES = ("exact",) * 3 + ("float",) * 2 + ("values",) * 2 + ("open",) * 3 + ("scales",)
    NEVER_OPEN = ("place",)  # it would leave its member

    def run(self):
        try:
            solution = mohr.Model.from_dict(self.written()).solve()
        except Exception as error:
            self.refused("solve", error)
            return
        rows = self.rows()
        for query in self.queries:
            try:
                result = solution.find(str(query))
                data = result.to_dict()
            except Exception as error:
                self.refused(query, error)
                continue
            for row in rows:
                if fault := self.fault(query, self.number(result, row), data, row):
                    self.faults.append(f"{query} {fault}" + f" at {row}" * bool(row))
                    break

    def fault(self, query, found, data, row):
        traffic = Traffic(self.frame(row))
        frame, quantity, signs = traffic.frame, query.quantity, _SIGNS[query.extreme]
        name, x = query.name, in_numbers(query.x, row)
        is_anywhere = x is None and name not in frame.tables["nodes"] and name not in frame.bars
        harms = []
        if is_anywhere:
            names = [name] if name else list(frame.members)
            harms += [traffic.largest_on(sign, quantity, names) for sign in signs]
            name, x = data["member"], number_of(data["position"], row)
        placed = Placed(traffic, data, row)
        # Anywhere, mohr's place is one more to try: the steps need not hit a narrow peak.
        sections = self._around(frame, name, x) if is_anywhere else [x]
        harms += [traffic.largest_at(sign, quantity, name, at) for sign in signs for at in sections]
        right = signs[0] * max(harms)
        self.counts["extremes anywhere" if is_anywhere else "extremes at a place"] += 1
        self.counts[f"extremes, {self.mode}"] += 1
        margin = self.margin(right, frame.usual_size(quantity))
        if found is None or not abs(found - right) <= margin:
            return f"gives {found} for {right:.10g}"
        return self._fault_in_placing(placed, query._replace(name=name, x=x), found, data, row)

    @staticmethod
    def _around(frame, name, x):
        length = frame.members[name].length
        beside = 10 * BESIDE * sum(member.length for member in frame.members.values())
        return [min(max(x + shift, 0), length) for shift in (0, -beside, beside)]

    def _fault_in_placing(self, placed, query, found, data, row):
        frame = placed.traffic.frame
        margin = self.margin(found, frame.usual_size(query.quantity))
        matches = []
        for x, side in product(placed.sections(query.name, query.x), ("after", "before")):
            effect = Effect(frame, query.quantity, query.name, x, side)
            values = placed.values(effect)
            values = abs(values) if query.extreme == "abs" else values
            if (is_met := abs(values - found) <= margin).any():
                matches.append((x, side, is_met))
        if strays := list(placed.strays(effect)):
            return f"puts a lane outside its stretch on {strays}"
        if not matches:
            return f"gives {found}, but its loads give {values[0]:.10g}"
        for other in data.get("accompanying", []):
            force, number = other["force"], number_of(other["value"], row)
            rights = [
                placed.values(Effect(frame, force, query.name, x, other["side"] or side))[is_met]
                for x, side, is_met in matches
            ]
            rights = np.concatenate(rights)
            self.counts["accompanying forces"] += 1
            # A decimal place has six digits, and the other forces are not level there.
            size = frame.usual_size(force)
            margin = self.margin(size if "." in data.get("position", "") else number, size)
            if not abs(rights - number).min() <= margin:
                return f"has {force} {other['side']} = {number} beside it, for {rights[0]:.10g}"
        return None
