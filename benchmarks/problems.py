"""The structures that are timed, as plain data that every program builds from."""

from dataclasses import dataclass

EI, EA, LINE_LOAD, SIDE_FORCE = 40_000, 2_000_000, 10, 5


@dataclass
class Frame:
    nodes: dict  # name: (x, y)
    members: list  # (first, second, loaded)
    feet: list
    pushed: list
    top: str


def frame(bays, floors, widths=(6,), gabled=False):
    """Clamped feet, a load on every beam and a side force at each floor."""
    xs = [0]
    for bay in range(bays):
        xs.append(xs[-1] + widths[bay % len(widths)])
    nodes = {f"n{i}_{j}": (x, 4 * j) for j in range(floors + 1) for i, x in enumerate(xs)}
    members = []
    for j in range(1, floors + 1):
        members += [(f"n{i}_{j - 1}", f"n{i}_{j}", False) for i in range(bays + 1)]
        for i in range(bays):
            left, right = f"n{i}_{j}", f"n{i + 1}_{j}"
            if gabled and j == floors:
                nodes[f"ridge{i}"] = (xs[i] + xs[i + 1]) / 2, 4 * j + 1.5
                members += [(left, f"ridge{i}", True), (f"ridge{i}", right, True)]
            else:
                members.append((left, right, True))
    feet, pushed = [f"n{i}_0" for i in range(bays + 1)], [f"n0_{j + 1}" for j in range(floors)]
    return Frame(nodes, members, feet, pushed, f"n0_{floors}")


def tower(model, storeys, wind, **diagonal):
    """Builds on a mohr model of bars: 4 wide, storeys of 3, and crossed diagonals with these keys.
    Each node carries 50, and the wind blows on the left ones."""
    for n in range(storeys + 1):
        model.node(f"L{n}", 0, 3 * n).node(f"R{n}", 4, 3 * n)
    for n in range(storeys):
        left, right = f"L{n}", f"R{n}"
        up_left, up_right = f"L{n + 1}", f"R{n + 1}"
        model.member(f"l{n}", left, up_left).member(f"r{n}", right, up_right)
        model.member(f"h{n}", up_left, up_right)
        model.member(f"a{n}", left, up_right, **diagonal)
        model.member(f"b{n}", right, up_left, **diagonal)
        model.load(node=[up_left, up_right], Fy=-50).load(node=up_left, Fx=wind)
    return model.support("L0", "pin").support("R0", "pin")


def spans(count, pattern=(1,)):
    """The supports' positions, in units of the first span."""
    places = [0]
    for n in range(count):
        places.append(places[-1] + pattern[n % len(pattern)])
    return places
