"""The extreme of a result under moving loads, by stepping and then refining around the best."""

import numpy as np

from brute_force.frame import listed
from brute_force.influence import SAME_PLACE, Effect

BESIDE = 10 * SAME_PLACE  # for a limit: a train stands this share of its track from a jump
_SECTION_BESIDE = 10 * BESIDE
_TRAIN_STEPS = 150
_SECTION_STEPS = 16


def _distinct(places, length):
    places = np.sort(places)
    return places[np.diff(places, prepend=-np.inf) > SAME_PLACE * length / 100]


def _summits(places, values, count, apart):
    """Around each of the highest local peaks: its neighbours, leaving out those just beside it."""
    padded = np.concatenate([[-np.inf], values, [-np.inf]])
    peaks = np.flatnonzero((values >= padded[:-2]) & (values >= padded[2:]))
    peaks = places[peaks[np.argsort(-values[peaks])[:count]]]
    before = np.searchsorted(places, peaks - apart) - 1
    after = np.searchsorted(places, peaks + apart)
    return places[np.maximum(before, 0)], places[np.minimum(after, len(places) - 1)]


def _refined(function, low, high, steps, rounds):
    """The highest value found by closing in on the best step between each low and high."""
    best, rows = -np.inf, np.arange(len(low))
    for _ in range(rounds):
        places = np.linspace(low, high, steps + 1, axis=1)
        values = function(places)
        best = max(best, values.max())
        top = values.argmax(axis=1)
        low = places[rows, np.maximum(top - 1, 0)]
        high = places[rows, np.minimum(top + 1, steps)]
    return best


class Train:
    def __init__(self, frame, load):
        self.load, self.grid = load, frame.grid
        self.names = listed(load["member"])
        members = [frame.members[name] for name in self.names]
        first, last = members[0].nodes
        is_reversed = len(members) > 1 and first in members[1].nodes
        self.origin = node = last if is_reversed else first
        forward = []
        for member in members:
            forward.append(member.nodes[0] == node)
            node = member.nodes[forward[-1]]
        self.forward = np.array(forward)
        self.lengths = np.array([member.length for member in members])
        self.nodes = np.concatenate([[0], np.cumsum(self.lengths)])
        self.length = self.nodes[-1]
        self.axles = np.array(load.get("train", []), float)
        self.forces = frame.factor(load) * np.broadcast_to(load.get("Fy", 0), self.axles.shape)
        self.patches = np.reshape(load.get("patch", []), (-1, 2))
        self.patch_load = frame.factor(load) * load.get("qy", 0)
        self.distances = np.concatenate([self.axles, self.patches.ravel()])

    def on_track(self, name, x):
        leg = self.names.index(name)
        return self.nodes[leg] + x if self.forward[leg] else self.nodes[leg + 1] - x

    def on_member(self, name, s):
        leg = self.names.index(name)
        return s - self.nodes[leg] if self.forward[leg] else self.nodes[leg + 1] - s

    def _read(self, parts, cuts, s):
        """`parts` are each member's line or area. Gives their values at `s`, and the members."""
        leg = np.searchsorted(self.nodes[1:-1], s)
        x = np.where(self.forward[leg], s - self.nodes[leg], self.nodes[leg + 1] - s)
        x = np.clip(x, 0, self.lengths[leg])
        values = parts[leg, (x > cuts[leg]).astype(int)]
        return (self.grid.weights(x / self.lengths[leg]) * values).sum(axis=-1), leg

    def effect(self, effect):
        """A function of the head's places and of the direction."""
        cuts = np.array([effect.cut(name) for name in self.names])
        lines = np.array([effect.line(name) for name in self.names])
        if self.patches.size:
            per = self.load.get("per", "length")
            areas = np.array([effect.area(name, per) for name in self.names])
            wholes = areas[:, 1] @ self.grid.weights(1.0)
            passed = np.cumsum(wholes) - wholes

        def value(heads, direction):
            total = 0
            if self.axles.size:
                s = heads[..., None] - direction * self.axles
                is_on = abs(s / self.length - 0.5) <= 0.5 + SAME_PLACE
                total += (self._read(lines, cuts, s)[0] * is_on) @ self.forces
            if self.patches.size:
                area, leg = self._read(
                    areas, cuts, heads[..., None, None] - direction * self.patches
                )
                area = passed[leg] + np.where(self.forward[leg], area, wholes[leg] - area)
                total += self.patch_load * direction * (area[..., 0] - area[..., 1]).sum(axis=-1)
            return total

        return value

    def largest(self, effect, sign, rounds):
        value, marks = self.effect(effect), list(self.nodes)
        if effect.beam in self.names:
            marks.append(self.on_track(effect.beam, effect.x))
        beside = BESIDE * self.length
        best = 0  # the train may stay off
        for direction in 1, -1:
            meetings = np.add.outer(marks, direction * self.distances).ravel()
            # Steps for each axle by itself, since a train may be far longer than its track.
            count = _TRAIN_STEPS // len(self.distances) + 8 * len(self.names)
            steps = np.add.outer(np.linspace(0, self.length, count), direction * self.distances)
            heads = np.concatenate([steps.ravel(), meetings, meetings - beside, meetings + beside])
            heads = _distinct(heads, self.length)

            def harm(places, direction=direction):
                return sign * value(places, direction)

            values = harm(heads)
            low, high = _summits(heads, values, 5, 3 * beside)
            best = max(best, values.max(), _refined(harm, low, high, 24, rounds))
        return best


class Traffic:
    def __init__(self, frame):
        self.frame = frame
        self.trains, self.lanes, self.live, self.dead = [], [], [], []
        for load in frame.tables["loads"]:
            if "train" in load or "patch" in load:
                self.trains.append(Train(frame, load))
            elif load.get("live") == "anywhere":
                self.lanes.append(load)
            else:
                (self.live if load.get("live") else self.dead).append(load)

    def of_dead_loads(self, effect):
        return sum(sum(effect.of_each(load).values()) for load in self.dead)

    def largest_at(self, sign, quantity, name, x=None, rounds=4):
        """Of the result times `sign`."""
        effect = Effect(self.frame, quantity, name, x)
        optional = [value for load in self.live for value in effect.of_each(load).values()]
        optional += [value for load in self.lanes for value in effect.lane_parts(load)]
        total = sign * self.of_dead_loads(effect)
        total += sum(max(sign * value, 0) for value in optional)
        return total + sum(train.largest(effect, sign, rounds) for train in self.trains)

    def _sections(self, name):
        """Even steps, fixed loads, and each axle's place while another is on a node."""
        length = self.frame.members[name].length
        marks = [0, length]
        for load in self.dead + self.live:
            if "at" in load and name in listed(load["member"]):
                marks.append(load["at"])
        for train in self.trains:
            if name in train.names:
                spacings = np.subtract.outer(train.axles, train.axles)
                marks.extend(train.on_member(name, np.add.outer(train.nodes, spacings).ravel()))
        marks = _distinct(marks, length)
        beside = _SECTION_BESIDE * max([length, *(train.length for train in self.trains)])
        steps = np.linspace(0, length, _SECTION_STEPS + 1)
        places = _distinct(np.concatenate([steps, marks, marks - beside, marks + beside]), length)
        return places[(places >= 0) & (places <= length)], beside

    def largest_on(self, sign, quantity, names):
        """Of the result times `sign`, anywhere on these members."""
        found, surveys = [], []
        for name in names:
            if name in self.frame.bars:
                found.append(self.largest_at(sign, quantity, name))
                continue
            places, beside = self._sections(name)
            values = np.array([self.largest_at(sign, quantity, name, x, 0) for x in places])
            surveys.append((values.max(), name, _summits(places, values, 2, 3 * beside)))
            found.append(values.max())
        for _, name, (low, high) in sorted(surveys, key=lambda survey: -survey[0])[:2]:
            harm = np.vectorize(lambda x, name=name: self.largest_at(sign, quantity, name, x, 3))
            found.append(_refined(harm, low, high, 6, 5))
        return max(found)
