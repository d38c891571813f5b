"""Random structures with cables, gaps and supports that lift off."""

from itertools import pairwise

from soak_symbols import Query, exact


class Rigging:
    def __init__(self, chance, size):
        self.chance, self.size = chance, size
        self.tables = {"nodes": {}, "members": {}, "supports": {}, "loads": []}
        family = chance.choice([self.tower, self.mast, self.sleepers, self.stops, self.hub])
        self.family = family.__name__
        family()
        self.strains()
        if not self.tables["loads"]:
            self.force(list(self.tables["nodes"])[-1], "Fy", -10)
        self.queries = self.asked()

    def sometimes(self, share):
        return self.chance.random() < share

    def one_of(self, key, *numbers):
        return self.size(key, self.chance.choice(numbers))

    def node(self, name, x, y, support=None):
        self.tables["nodes"][name] = [self.size("span", x), self.size("span", y)]
        if support:
            self.tables["supports"][name] = support

    def member(self, first, last, **keys):
        if self.sometimes(0.25):
            first, last = last, first
        self.tables["members"][first + last] = {"nodes": [first, last], **keys}
        return first + last

    def beam(self, first, last):
        keys = {"EA": self.size("EA", 20000)} if self.sometimes(0.3) else {}
        return self.member(first, last, EI=self.one_of("EI", 1000, 1000, 3000), **keys)

    def bar(self, first, last, kind="bar"):
        self.member(first, last, kind=kind, EA=self.one_of("EA", 2000, 2000, 5000))

    def stop(self, first, last, may_be_rigid=False):
        if may_be_rigid and self.sometimes(0.5):
            keys = {"EA": "rigid", "gap": self.one_of("shift", 0.01, 0.05, 0.2)}
        else:
            keys = {"EA": self.size("EA", 2000), "gap": self.one_of("shift", 0, 0.01, 0.05)}
        self.member(first, last, kind="bar", **keys)

    def force(self, node, key, *numbers):
        self.tables["loads"].append({"node": node, key: self.one_of("dead force", *numbers)})

    def wind(self, node, *numbers):
        self.tables["loads"].append({"node": node, "Fx": self.one_of("live force", *numbers)})

    def lifting(self, may_slope=True):
        if self.sometimes(0.3):
            return {"spring": {"uy": self.one_of("spring", 100, 500)}, "lift_off": True}
        if may_slope and self.sometimes(0.2):
            return {"normal": self.chance.choice([[3, 4], [-3, 4], [0, -1]]), "lift_off": True}
        return {"hold": "roller", "lift_off": True}

    def tower(self):
        """Storeys with crossed cables, or with crossed struts that have gaps."""
        storeys = self.chance.choice([1, 1, 2, 2, 3, 3, 4, 5])
        for level in range(storeys + 1):
            self.node(f"L{level}", 0, 3 * level, level == 0 and "pin")
            self.node(f"R{level}", 4, 3 * level, level == 0 and "pin")
        if storeys < 4 and self.sometimes(0.25):
            self.tables["supports"]["L0"] = {"hold": "pin", "lift_off": True}
        has_struts = self.sometimes(0.2)
        for low, high in pairwise(range(storeys + 1)):
            self.bar(f"L{low}", f"L{high}")
            self.bar(f"R{low}", f"R{high}")
            self.bar(f"L{high}", f"R{high}")
            diagonals = [(f"L{low}", f"R{high}"), (f"R{low}", f"L{high}")]
            for ends in self.chance.sample(diagonals, 1 if self.sometimes(0.1) else 2):
                if has_struts:
                    self.stop(*ends)
                else:
                    self.bar(*ends, "cable")
            if self.sometimes(0.6):
                self.wind(f"L{high}", 10, 10, -10, 5)
            if self.sometimes(0.5):
                self.force([f"L{high}", f"R{high}"], "Fy", -20, -20, -5, 10)

    def mast(self):
        self.node("A", 0, 0, self.chance.choice(["pin", "pin", "fixed"]))
        levels = self.chance.choice([["B"], ["B", "C"]])
        for name, height in zip(levels, (9, 16), strict=False):
            self.node(name, 0, height)
        for first, last in pairwise(["A", *levels]):
            self.beam(first, last)
        for anchor, x in ("L", -12), ("R", 12):
            for name in levels:
                if self.sometimes(0.85):
                    self.node(anchor, x, 0, "pin")
                    self.bar(anchor, name, "cable")
        for name in levels:
            if self.sometimes(0.7):
                self.wind(name, 10, -10, 3)
        if self.sometimes(0.5):
            self.force(levels[-1], "Fy", -30, 10)

    def sleepers(self):
        """A beam on many supports that lift off."""
        names = "ABCDFGHJK"[: self.chance.choice([2, 3, 3, 4, 5, 5, 7, 9])]
        is_even = self.sometimes(0.6)
        x = 0
        for name in names:
            self.node(name, x, 0, self.sometimes(0.85) and self.lifting(not is_even))
            x += 2 if is_even else self.chance.choice([1, 2, 3, 4])
        holds = [{"hold": hold, "lift_off": True} for hold in ("pin", "pin", "pin", "fixed")]
        self.tables["supports"][self.chance.choice(names)] = self.chance.choice([*holds, "pin"])
        beams = [self.beam(first, last) for first, last in pairwise(names)]
        if len(names) > 3 and self.sometimes(0.2):
            hinge = self.chance.choice(names[1:-1])
            self.tables["joints"] = {hinge: "hinge"}
        if self.sometimes(0.4):
            self.tables["loads"].append({"member": beams, "qy": self.one_of("dead", -1, -2, -0.1)})
        if self.sometimes(0.3):
            self.force([names[0], names[-1]], "Fy", -10, 2)
        if self.sometimes(0.3):
            force = self.one_of("axle", -10, -30, 5)
            at = self.size("span", 1)
            self.tables["loads"].append(
                {"member": self.chance.choice(beams), "at": at, "Fy": force}
            )
        for name in self.chance.sample(names, self.chance.choice([0, 1, 1, 2])):
            self.tables["loads"].append(
                {"node": name, "Fy": self.one_of("live force", -10, -20, 4)}
            )

    def stops(self):
        """A beam between stops and hangers."""
        names = "ABCD"[: self.chance.choice([2, 3, 4])]
        for number, name in enumerate(names):
            self.node(name, 3 * number, 0)
        self.tables["supports"]["A"] = self.chance.choice(["fixed", "fixed", "pin"])
        beams = [self.beam(first, last) for first, last in pairwise(names)]
        for number, name in enumerate(names[1:], 1):
            for anchor, y in (f"U{number}", 4), (f"S{number}", -2):
                if self.sometimes(0.65):
                    is_cable = self.sometimes(0.4 if y > 0 else 0.15)
                    is_stay = is_cable and y > 0 and self.sometimes(0.5)
                    self.node(anchor, 3 * (number - is_stay), y, "pin")
                    if is_cable:
                        self.bar(anchor, name, "cable")
                    else:
                        self.stop(anchor, name, may_be_rigid=True)
            if self.sometimes(0.6):
                force = self.one_of("live force", -10, 10, -2, "-10/9")  # the last closes a gap
                self.tables["loads"].append({"node": name, "Fy": force})
        if self.sometimes(0.3):
            self.tables["loads"].append({"member": beams, "qy": self.one_of("dead", -1, 2)})

    def hub(self):
        """One node, held from several sides."""
        anchors = [(-3, 4), (3, 4), (0, 4), (-4, 0), (4, 0), (-3, -4), (3, -4), (0, -3)]
        self.node("H", 0, 0)
        for name, (x, y) in zip(
            "ABCDF", self.chance.sample(anchors, self.chance.randint(2, 5)), strict=False
        ):
            self.node(name, x, y, "pin")
            if self.sometimes(0.3):
                self.stop(name, "H")
            else:
                self.bar(name, "H", "cable" if self.sometimes(0.85) else "bar")
        if self.sometimes(0.6):
            self.wind("H", 6, -6, 9)  # with 8 or 12 downward, along one cable
        self.force("H", "Fy", -8, -8, -12, 8, 0)

    def strains(self):
        members, loads = self.tables["members"], self.tables["loads"]
        bars = [name for name, member in members.items() if "kind" in member]
        cables = [name for name in bars if members[name]["kind"] == "cable"]
        if cables and self.sometimes(0.35):
            names = cables if self.sometimes(0.6) else self.chance.choice(cables)
            loads.append({"member": names, "misfit": self.one_of("shift", -0.01, -0.05, 0.02)})
        elastic = [name for name in bars if members[name]["EA"] != "rigid"]
        if elastic and self.sometimes(0.2):
            warming = self.one_of("warming", 30, -30)
            loads.append(
                {"member": self.chance.choice(elastic), "dT": warming, "alpha": exact(1e-4)}
            )
        if self.family in ("sleepers", "tower") and self.sometimes(0.25):
            node = self.chance.choice(list(self.tables["supports"]))
            loads.append({"node": node, "uy": self.one_of("shift", -0.01, -0.1, 0.02)})

    def asked(self):
        members, supports = self.tables["members"], self.tables["supports"]
        forces = [Query("N", name) for name, member in members.items() if "kind" in member]
        forces += [Query("Ry", node) for node in supports]
        motions = [Query(motion, node) for node in self.tables["nodes"] for motion in ("ux", "uy")]
        motions = [query for query in motions if supports.get(query.name) != "pin"]
        for member in members.values():
            if "kind" not in member and member["nodes"][0] not in self.tables.get("joints", {}):
                motions.append(Query("phi", member["nodes"][0]))
        forces = self.chance.sample(forces, min(len(forces), 8))
        return forces + self.chance.sample(motions, min(len(motions), 3))
