"""One result at one place, and what each load adds to it."""

import numpy as np

from brute_force.frame import MOTIONS, listed

SAME_PLACE = 1e-10  # as a share of the length


class Effect:
    def __init__(self, frame, quantity, name, x=None, side=None):
        """A force is read just after `x`, and at a member's end just before, unless `side` says."""
        self.frame, self.quantity, self.x = frame, quantity, x
        self.row = frame.reading(quantity, name, x)
        self.beam = name if name in frame.starts else None
        self._lines, self._areas = {}, {}
        if self.beam:
            length = frame.members[name].length
            near = SAME_PLACE * length
            is_before = x > length - near or (side == "before" and x > near)
            self._cut = x - near if is_before else x + near

    def cut(self, name):
        """A load on this member past this place is beyond the section."""
        return self._cut if name == self.beam else np.inf

    def line(self, name):
        """The influence line of an upward force, before the section and beyond it."""
        if name not in self._lines:
            before = beyond = self.frame.unit_states[name] @ self.row
            if name == self.beam:
                member = self.frame.members[name]
                beyond = beyond + member.unit_force @ self.row[self.frame.end_forces[name]]
                if self.quantity in MOTIONS:
                    before = before + member.unit_motion @ self.row[self.frame.starts[name]]
            self._lines[name] = np.array([before, beyond])
        return self._lines[name]

    def area(self, name, per):
        """The area under the line from the member's first node, in the same two parts."""
        if (name, per) not in self._areas:
            member = self.frame.members[name]
            areas = member.running_sum(self.line(name).T, per)
            if name == self.beam:
                before, beyond = member.at(self.x, areas)
                areas[:, 1] += before - beyond
            self._areas[name, per] = areas.T
        return self._areas[name, per]

    def _read(self, name, parts, places):
        before, beyond = self.frame.members[name].at(np.asarray(places, float), parts.T).T
        return np.where(np.asarray(places) > self.cut(name), beyond, before)

    def covered(self, load, name, ends):
        """What an even load gives between each two neighbours of `ends`."""
        areas = self._read(name, self.area(name, load.get("per", "length")), ends)
        return self.frame.factor(load) * load["qy"] * np.diff(areas)

    def span(self, load, name):
        return load.get("span", [0, self.frame.members[name].length])

    def of(self, load, name):
        """What a load that stands still gives, on one of its members or nodes."""
        frame = self.frame
        if "node" in load:
            value = self.row @ frame.inverse @ frame.on_node(load, name)
        elif "qy" in load:
            return self.covered(load, name, self.span(load, name)).sum()
        elif "Fy" in load:
            value = load["Fy"] * self._read(name, self.line(name), load["at"])
        else:
            value = self.row @ frame.inverse @ frame.on_member(load, name)
            if name == self.beam and self.quantity in MOTIONS:
                value += self.row[frame.starts[name]] @ frame.free_motion(load, name, self.x)
        return frame.factor(load) * value

    def of_each(self, load):
        return {name: self.of(load, name) for name in listed(load.get("node") or load["member"])}

    def lane_parts(self, load):
        """What a lane gives on each stretch where the line keeps its sign."""
        for name in listed(load["member"]):
            length = self.frame.members[name].length
            is_cut = name == self.beam
            ends = [self.x] * is_cut
            for part in self.line(name)[: 1 + is_cut]:
                ends.extend(self.frame.grid.zeros(part) * length)
            first, last = self.span(load, name)
            ends = [first, *sorted(end for end in ends if first < end < last), last]
            yield from self.covered(load, name, ends)
