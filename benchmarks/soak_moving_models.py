"""Random structures with moving loads. All sizes lie on a coarse grid, so that places coincide."""

from itertools import pairwise

import sympy as sp
from soak_symbols import Query, X, exact

_SHARES = [exact(share) for share in (0, 0.25, 0.5, 0.5, 0.75, 1, 0.4, "1/3")]


class Bridge:
    """A structure, the members that its loads cross, and those loads."""

    def __init__(self, chance, size):
        self.chance, self.size = chance, size
        self.tables = {"nodes": {}, "members": {}, "supports": {}, "loads": []}
        self.track = []
        self.spans = []  # the track's lengths, as plain numbers
        self.lengths = {}  # of each beam, how far positions may go
        self.is_slow = False
        families = {self.beam: 60, self.frame: 16, self.truss: 14, self.arch: 6, self.taper: 4}
        family = chance.choices(list(families), list(families.values()))[0]
        self.family = family.__name__
        family()
        self.moving_loads()
        self.dead_loads()
        self.queries = [self.query_at_a_place() for _ in range(2)]
        if len(self.trains()) < 2 and self.sometimes(0.7):
            self.queries.append(self.query_anywhere())

    def sometimes(self, share):
        return self.chance.random() < share

    def one_of(self, key, *numbers):
        return self.size(key, self.chance.choice(numbers))

    # Structures

    def node(self, name, x, y):
        self.tables["nodes"][name] = [self.size("span", x), self.size("span", y)]

    def member(self, first, last, on_track=False, **keys):
        if self.sometimes(0.25):
            first, last = last, first
        name = first + last
        start, end = (self.tables["nodes"][node] for node in (first, last))
        dx, dy = (b - a for a, b in zip(start, end, strict=True))
        scale = self.size("span", 1)
        length = abs(dx / scale) if "parabola" in keys else sp.sqrt((dx**2 + dy**2) / scale**2)
        if "kind" not in keys:
            keys = {"EI": self.one_of("EI", 1000, 1000, 2000, 500)} | keys
            self.lengths[name] = length * scale
        if on_track:
            self.track.append(name)
            self.spans.append(length)
        self.tables["members"][name] = {"nodes": [first, last], **keys}
        return self.tables["members"][name]

    def joint(self, node, member):
        if self.sometimes(0.15):
            self.tables.setdefault("joints", {})[node] = "hinge"
        elif self.sometimes(0.1):
            member["release"] = {node: ["M"]}
        elif self.sometimes(0.15):
            member["release"] = {node: {"M": self.one_of("joint", 200, 1000)}}

    def prop(self):
        if self.sometimes(0.2):
            return {"spring": {"uy": self.one_of("spring", 50, 400)}}
        return "roller"

    def beam(self, most=4):
        chance, supports = self.chance, self.tables["supports"]
        names = "ABCDE"[: chance.choice([1, 1, 2, 2, 3, 3, 4][: 2 * most]) + 1]
        slopes = self.sometimes(0.12)
        x = 0
        for name in names:
            self.node(name, *((x * exact(0.8), x * exact(0.6)) if slopes else (x, 0)))
            x += chance.choice([2, 3, 4, 4, 6, 6, 8, 10])
        for first, last in pairwise(names):
            member = self.member(first, last, on_track=True)
            if last != names[-1]:
                self.joint(last, member)
        held = [name for name in names if self.sometimes(0.75)] or [names[0]]
        supports |= {name: self.prop() for name in held}
        anchor = chance.choice(held)
        supports[anchor] = "fixed" if anchor in names[:: len(names) - 1] else "pin"
        if len(held) > 1 and self.sometimes(0.65):
            supports[anchor] = "pin"
        other = chance.choice(held)
        if other != anchor and self.sometimes(0.2):
            supports[other] = {"normal": [chance.choice([-3, 3]), 4]}
        elif other != anchor and other == names[-1] and not slopes and self.sometimes(0.3):
            supports[other] = "fixed"
        if any("normal" in support for support in supports.values()) and self.sometimes(0.5):
            for member in self.tables["members"].values():
                member["EA"] = self.size("EA", 5000)

    def taper(self):
        self.is_slow = True
        self.beam(most=1)
        member = self.tables["members"][self.track[0]]
        member["EI"] *= (1 + X / self.lengths[self.track[0]]) ** self.chance.choice([1, 1, 3])

    def frame(self):
        chance = self.chance
        width, height = chance.choice([4, 6, 8]), chance.choice([3, 4])
        self.node("A", chance.choice([0, 0, -3 if height == 4 else -4]), 0)
        self.node("B", 0, height)
        self.node("C", width, height)
        self.node("D", width, 0)
        keys = {"EA": self.size("EA", 8000)} if self.sometimes(0.4) else {}
        self.member("A", "B", on_track=self.sometimes(0.2), **keys)
        self.joint("C", self.member("B", "C", on_track=True, **keys))
        self.member("C", "D", **keys)
        if self.sometimes(0.4):
            self.node("F", width + chance.choice([2, 3]), height)
            self.member("C", "F", on_track=True, **keys)
        self.tables["supports"]["A"] = chance.choice(["pin", "fixed"])
        self.tables["supports"]["D"] = chance.choice(
            ["pin", "fixed", "roller", {"normal": [-3, 4]}]
        )

    def truss(self):
        panels = self.chance.choice([2, 3, 4])
        lower, upper = "ABCDF"[: panels + 1], "GHJK"[:panels]
        for number, name in enumerate(lower):
            self.node(name, 6 * number, 0)
        for number, name in enumerate(upper):
            self.node(name, 6 * number + 3, 4)
        bar = {"kind": "bar", "EA": self.size("EA", 4000)}
        is_deck = self.sometimes(0.3)
        for first, last in pairwise(lower):
            self.member(first, last, on_track=not is_deck, **bar)
        over_the_top = [lower[0], *upper, lower[-1]]
        for first, last in pairwise(over_the_top):
            self.member(first, last, on_track=is_deck, **bar)
        for number, name in enumerate(lower[1:-1]):
            self.member(upper[number], name, **bar)
            self.member(name, upper[number + 1], **bar)
        self.tables["supports"]["A"] = "pin"
        for name in self.chance.sample(lower[1:], self.chance.choice([1, 1, 2])):
            self.tables["supports"][name] = self.prop()

    def arch(self):
        chance = self.chance
        self.is_slow = True
        self.node("A", 0, 0)
        self.node("B", 8, 0)
        is_circle = self.sometimes(0.35)
        is_split = self.sometimes(0.6)
        if is_circle:
            keys = {"centre": [self.size("span", 4), self.size("span", -3)]}
        else:
            rise = self.size("span", 0.5 if is_split else chance.choice([1, 2]))
            keys = {"parabola": {"rise": rise}, "secant": self.sometimes(0.7)}
        if is_split:
            self.node("C", 4, 2)
            self.tables["joints"] = {"C": "hinge"}
        for first, last in pairwise("ACB" if is_split else "AB"):
            self.member(first, last, on_track=True, **keys)
        if is_circle:  # rational places, which are short of the arc's end
            self.spans = [4, 4] if is_split else [8]
            for name, span in zip(self.track, self.spans, strict=True):
                self.lengths[name] = self.size("span", span)
        ends = chance.choice([("pin", "pin")] * 3 + [("fixed", "fixed"), ("pin", "roller")])
        self.tables["supports"] = dict(zip("AB", ends, strict=True))

    # Loads

    def place(self, name):
        share = self.chance.choice(_SHARES)
        return self.lengths[name] * (share if share == 1 else self.size("place", share))

    def some_of_the_track(self):
        if self.sometimes(0.75):
            return self.track[:: self.chance.choice([1, 1, -1])]
        first = self.chance.randrange(len(self.track))
        return self.track[first : self.chance.randint(first + 1, len(self.track))]

    def distance(self):
        span = self.chance.choice(self.spans)
        awkward = [span, exact(span) / 2, exact(span) / 4, sum(self.spans)]
        return exact(self.chance.choice([*awkward, 1, 2, 1.5, 1.3]))

    def add(self, load):
        if "qy" in load and self.sometimes(0.4):
            load["per"] = "projection"
        if self.sometimes(0.2):
            load["case"] = "traffic"
            self.tables["solve"] = {"factors": {"traffic": self.size("factor", 1.5)}}
        self.tables["loads"].append(load)

    def trains(self):
        return [load for load in self.tables["loads"] if "train" in load or "patch" in load]

    def axles(self):
        distances = [0]
        for _ in range(self.chance.choice([0, 1, 1, 2, 2, 3])):
            distances.append(distances[-1] + self.distance())
        forces = [self.one_of("axle", -10, -10, -20, -5, -15, 10) for _ in distances]
        if self.sometimes(0.3) and not self.size.scaled:  # one that no symbol scales
            forces[-1] = exact(-10)
        return {
            "train": [self.size("spacing", distance) for distance in distances],
            "Fy": forces[0] if self.sometimes(0.3) else forces,
        }

    def patches(self):
        front, pairs = self.chance.choice([0, 0, 1, -1, -self.distance(), self.distance()]), []
        for _ in range(self.chance.choice([1, 1, 1, 2])):
            rear = front + self.distance()
            pairs.append([self.size("patch ends", front), self.size("patch ends", rear)])
            front = rear + self.chance.choice([0, 1, self.distance()])
        size = self.one_of("patch", -2, -4, -3, 2)
        return {"patch": pairs if len(pairs) > 1 else pairs[0], "qy": size}

    def even_load(self, key, names):
        load = {"member": names, "qy": self.one_of(key, -1, -2, -3, 1.5)}
        if names[0] in self.lengths and self.sometimes(0.3):
            shares = sorted(self.chance.sample(sorted(set(_SHARES)), 2))
            load |= {"member": names[0], "span": [self.lengths[names[0]] * s for s in shares]}
        return load

    def strain(self):
        names = self.some_of_the_track()
        if self.family in ("truss", "frame") and self.sometimes(0.6):
            return {"member": names, "misfit": self.one_of("shift", 0.02, -0.05)}
        keys = {"member": names, "alpha": exact(1e-4)}
        if self.family in ("truss", "arch"):
            return keys | {"dT": self.one_of("warming", 30, -20)}
        depth = self.size("span", 0.5)
        return keys | {"dT_diff": self.one_of("warming", 30, -20), "depth": depth}

    def settlement(self):
        supports = list(self.tables["supports"])
        names = self.chance.sample(supports, min(len(supports), self.chance.choice([1, 2])))
        return {"node": names, "uy": self.one_of("shift", -0.05, -0.2, 0.1)}

    def moving_loads(self):
        """No member or node has two live loads, since a result names only those."""
        for _ in range(self.chance.choice([0, 1, 1, 1, 1, 1, 1, 2])):
            parts = self.chance.choice(
                [[self.axles]] * 3 + [[self.patches], [self.axles, self.patches]]
            )
            load = {"member": self.some_of_the_track()}
            for part in parts:
                load |= part()
            self.add(load)
        if self.sometimes(0.25 if self.trains() else 0.7):
            self.add(self.even_load("lane", self.some_of_the_track()) | {"live": "anywhere"})
        if self.sometimes(0.25) or not self.tables["loads"]:
            if self.family == "truss" or self.sometimes(0.4):
                self.add(self.strain() | {"live": True})
            else:
                self.add(self.even_load("live", self.some_of_the_track()) | {"live": True})
        if self.sometimes(0.1):
            self.add(self.settlement() | {"live": True})
        elif self.sometimes(0.1):
            nodes = self.chance.sample(list(self.tables["nodes"]), 2)
            self.add({"node": nodes, "Fy": self.one_of("live force", -8, 6), "live": True})

    def dead_loads(self):
        beams = [name for name in self.track if name in self.lengths]
        if beams and self.sometimes(0.4):
            self.add(self.even_load("dead", beams))
        if beams and self.sometimes(0.3):
            name = self.chance.choice(beams)
            force = self.one_of("dead force", -10, -25, 10)
            self.add({"member": name, "at": self.place(name), "Fy": force})
        if self.sometimes(0.15):
            node = self.chance.choice(list(self.tables["nodes"]))
            key = self.chance.choice(["Fx", "Fy"]) if self.family in ("frame", "truss") else "Fy"
            self.add({"node": node, key: self.one_of("dead force", -10, 5)})
        if self.sometimes(0.12):
            self.add(self.chance.choice([self.strain, self.settlement])())

    # Queries

    def extreme(self):
        return self.chance.choice(["max", "max", "min", "min", "abs"])

    def forces(self):
        return ["M", "M", "V", "V"] + ["N"] * (self.family != "beam" or self.sometimes(0.3))

    def query_at_a_place(self):
        chance = self.chance
        if self.sometimes(0.2):
            node, support = chance.choice(list(self.tables["supports"].items()))
            held = {"fixed": ["Ry", "RM", "Rx"], "pin": ["Ry", "Ry", "Rx"]}.get(
                str(support), ["Ry"]
            )
            return Query(chance.choice(held), node, None, self.extreme())
        if self.sometimes(0.3 if self.family == "truss" else 0.05):
            return Query("uy", chance.choice(list(self.tables["nodes"])), None, self.extreme())
        name = chance.choice(list(self.tables["members"]))
        if self.family == "truss":
            return Query("N", name, None, self.extreme())
        quantity = chance.choice(self.forces() * 2 + ["uy", "phi"])
        return Query(quantity, name, self.place(name), self.extreme())

    def query_anywhere(self):
        name = self.chance.choice([*self.tables["members"], "", ""])
        if self.family == "truss":
            return Query("N", "", None, self.extreme())
        quantity = self.chance.choice(self.forces())
        if self.sometimes(0.03 if self.is_slow else 0.15):
            quantity = self.chance.choice(["uy", "uy", "phi"])
        return Query(quantity, name, None, self.extreme())
