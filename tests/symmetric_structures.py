"""Seeded structures that mirror about x = 0, under loads that need not."""

import random
from itertools import pairwise

import mohr

FEET = ["fixed", "fixed", "pin", {"ux": 0, "uy": 0, "phi": 7}, {"ux": 5, "uy": 0, "phi": 0}]


class Builder:
    """Adds each member and support with its image. Members run either way."""

    def __init__(self, seed):
        self.random = random.Random(seed)
        self.model = mohr.Model(**self.random.choice([{}, {"EA": 50}, {"EA": 50, "GAs": 30}]))
        self.nodes, self.members = {}, {}

    def node(self, point):
        if point not in self.nodes:
            self.nodes[point] = f"n{len(self.nodes)}"
            self.model.node(self.nodes[point], *point)
        return self.nodes[point]

    def join(self, *points, EI=None, **keys):
        for first, second in pairwise(points):
            stiffness = {"EA": 9} if "kind" in keys else {"EI": EI or self.random.randint(1, 4)}
            for side in (1, -1):
                ends = [(side * x, y) for x, y in (first, second)]
                self.random.shuffle(ends)
                if frozenset(ends) not in self.members:
                    name = f"m{len(self.members)}"
                    self.members[frozenset(ends)] = name, keys
                    self.model.member(name, *map(self.node, ends), **stiffness, **keys)

    def hold(self, point, kind=None):
        kind = kind or self.random.choice(FEET)
        for x in dict.fromkeys([point[0], -point[0]]):
            if isinstance(kind, str):
                self.model.support(self.node((x, point[1])), kind)
            else:
                held = [motion for motion, rate in kind.items() if not rate]
                springs = {motion: rate for motion, rate in kind.items() if rate}
                self.model.support(self.node((x, point[1])), hold=held, spring=springs)

    def rest(self, point):
        """On a pin and a roller, which no self-stress feels."""
        self.model.support(self.node((-point[0], point[1])), "pin")
        self.model.support(self.node(point), "roller")

    def loaded(self):
        pick, size = self.random.choice, lambda: self.random.randint(1, 9)
        self.model.load(node=pick(list(self.nodes.values())), Fx=size(), Fy=-size())
        for ends, (name, keys) in self.members.items():
            (x, y), (other_x, other_y) = ends
            if "kind" in keys:
                continue
            if self.random.random() < 0.4:
                self.model.load(member=name, qy=-size())
            if x == -other_x != 0 and y == other_y and "centre" not in keys and pick([0, 1]):
                self.model.load(member=name, at=abs(x), **{pick(["Fx", "Fy", "M"]): size()})
        return self.model


def portal(b):
    b.join((4, 0), (4, 3), *b.random.choice([[], [(0, 3)]]))
    if (0, 3) not in b.nodes:
        b.join((4, 3), (-4, 3))
    b.hold((4, 0))


def gable(b):
    b.join((4, 0), (4, 3), (0, 6))
    if b.random.random() < 0.5:
        b.join((4, 3), (-4, 3), kind="bar")
    b.hold((4, 0))


def storeys(b):
    b.join((2, 0), (2, 3), (2, 5), (-2, 5))
    b.join((2, 3), (-2, 3))
    b.hold((2, 0))


def bays(b):
    b.join((4, 0), (4, 3), (0, 3), (0, 0))
    if b.random.random() < 0.4:
        b.join((4, 3), (4, 5), (0, 5), (0, 3))
    b.hold((4, 0))
    b.hold((0, 0))


def beam(b):
    places = b.random.choice([[0, 3], [0, 3, 7], [-2, 2], [-2, 2, 5], [-1, 1, 4, 6]])
    b.join(*((x, 0) for x in places))
    for x in places[:-1]:
        if x >= 0:
            b.hold((x, 0), b.random.choice(["roller", {"uy": 3}]))
    b.hold((places[-1], 0))


def arch(b):
    shape = b.random.choice([{"centre": (0, -3)}, {"parabola": {"rise": 2}, "secant": True}])
    b.join((4, 0), (-4, 0), **shape)
    b.hold((4, 0))


def ring(b):
    b.join((0, 2), (2, 0), (0, -2), EI=2, centre=(0, 0))
    if b.random.random() < 0.5:
        b.join((2, 0), (-2, 0), kind="bar")
    b.rest((2, 0))


def box(b):
    b.join((3, 0), (3, 2))
    b.join((3, 0), (-3, 0), EI=2)
    b.join((3, 2), (-3, 2), EI=b.random.choice([2, 2, 3]))
    b.rest((3, 0))


def cells(b):
    b.join((0, 0), (3, 0), (3, 2), (0, 2), (0, 0), EI=2)
    b.rest((3, 0))


def truss(b):
    places = b.random.choice([[-2, 2], [0, 4], [-2, 2, 6], [0, 4, 8]])
    for left, right in pairwise(places):
        b.join((left, 0), (right, 0), (right, 3), (left, 3), (left, 0), (right, 3), kind="bar")
        b.join((left, 3), (right, 0), kind="bar")
    if b.random.random() < 0.5:
        b.rest((places[-1], 0))
    else:
        b.hold((places[-1], 0), "pin")


KINDS = [portal, gable, storeys, bays, beam, arch, ring, box, cells, truss]


def symmetric_structure(seed):
    builder = Builder(seed)
    KINDS[seed % len(KINDS)](builder)
    return builder.loaded()
