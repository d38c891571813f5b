"""Seeded random structures that draw on every feature, for the property tests."""

import random

import mohr
from mohr import MechanismError

# A drawn member may lie on another, which is solved like any other structure.
OVERLAPS_ALLOWED = "ignore:The members .* overlap:mohr.MohrWarning"
STEPS = [(3, 0), (4, 0), (0, 3), (0, -4), (4, 3), (3, -4), (-3, 4), (2, 2), (-5, 0), (0, 2), (6, 0)]


def _nodes(chance, count, space):
    nodes, links = {"A": [0, 0, 0][: 2 + space]}, []
    while len(nodes) < count:
        parent, step = chance.choice(list(nodes)), [*chance.choice(STEPS), 0]
        if space and chance.random() < 0.5:
            chance.shuffle(step)
        point = [a + b for a, b in zip(nodes[parent], step, strict=False)]
        if point not in nodes.values():
            name = "ABCDEFGH"[len(nodes)]
            nodes[name] = point
            links.append((parent, name))
    return nodes, links


def _beam(chance, first, second, space, beyond):
    member = {"EI": chance.choice([2000, 3500, 9000])}
    if space:
        member |= {"GIt": chance.choice([1500, 4000]), "EIy": chance.choice([2500, 7000])}
    if chance.random() < 0.6:
        member["EA"] = chance.choice([40_000, 90_000])
    if chance.random() < 0.3:
        member["GAs"] = 30_000
    level = not space or first[2] == second[2]
    if beyond and level and chance.random() < 0.2:
        (x, y), (u, v), off = first[:2], second[:2], chance.choice([0, 1, -1])
        member["centre"] = [f"({x + u + off * (y - v)})/2", f"({y + v + off * (u - x)})/2"]
        member["turn"] = chance.choice(["cw", "ccw"])
    elif beyond and chance.random() < 0.15:
        member["EI"] = chance.choice(["3000*(1 + x/4)^3", "2000 + 300*x", "2000 + 50*x^2"])
    return member


def _member_load(chance, name, member, space, beyond):
    def size():
        return chance.choice([-9, -5, -2, 3, 7])

    if member.get("kind"):
        return {"member": name, "misfit": f"{size()}/1000"} if beyond else None
    kinds = ["uniform", "trapezium", "partial", "point", "snow"]
    kind = chance.choice(kinds + ["polynomial", "couples", "warm"] * beyond)
    key = chance.choice(["qx", "qy", "qn", "qt"] + ["qz"] * space)
    point = chance.choice(["Fx", "Fy", "Fz", "Mx", "My", "Mz"] if space else ["Fx", "Fy", "M"])
    return {"member": name} | {
        "uniform": {key: size()},
        "trapezium": {key: [size(), chance.choice([0, size()])]},
        "partial": {key: [size(), size()], "span": ["1/4", "9/10"]},
        "point": {point: size(), "at": chance.choice([0, 1, "1/2"])},
        "snow": {chance.choice(["qx", "qy"]): size(), "per": "projection"},
        "polynomial": {key: f"{size()}*x^2/9 + 1"},
        "couples": {"m": size()},
        "warm": {"dT": size() * ("EA" in member), "dT_diff": size(), "alpha": 1e-4, "depth": 0.5},
    }[kind]


def _support(chance, space, beyond):
    kinds = ["fixed", "pin", "roller", ["ux"], {"normal": [-3, 4, 12][: 2 + space]}]
    springs = [
        {"spring": {"uy": 800}},
        {"hold": "pin", "spring": {"phiz" if space else "phi": 5000}},
    ]
    return chance.choice(kinds + springs * beyond)


def _tables(chance, space, beyond):
    nodes, links = _nodes(chance, chance.randint(2, 4 if space else 5), space)
    for _ in range(chance.randint(0, 2)):
        pair = tuple(chance.sample(list(nodes), 2))
        links += [] if pair in links or pair[::-1] in links else [pair]
    members = {}
    for number, (a, b) in enumerate(links):
        a, b = chance.sample([a, b], 2)
        if number >= len(nodes) - 1 and chance.random() < 0.5:
            member = chance.choice(
                [{"kind": "bar", "EA": 20_000}] + [{"kind": "spring", "k": 900}] * beyond
            )
        else:
            member = _beam(chance, nodes[a], nodes[b], space, beyond)
            if chance.random() < 0.2:
                released = chance.choice(["My", "Mz", "T", "Vz"] if space else ["M", "M", "V", "N"])
                member["release"] = {chance.choice([a, b]): [released]}
        members[a + b] = {"nodes": [a, b], **member}
    supports = {"A": chance.choice(["fixed", "fixed", "pin"])}
    for node in chance.sample(list(nodes)[1:], chance.randint(0, min(2, len(nodes) - 1))):
        supports[node] = _support(chance, space, beyond)
    loads = [
        {"node": chance.choice(list(nodes)[1:]), "Fx": 4, "Fy": -6} | ({"Fz": 5} if space else {})
    ]
    for name in chance.choices(list(members), k=3):
        loads += filter(None, [_member_load(chance, name, members[name], space, beyond)])
    if beyond and chance.random() < 0.3 and all("EA" in m or "k" in m for m in members.values()):
        loads.append({"node": "A", "uy": -0.01, "case": "ground"})
    tables = {"nodes": nodes, "members": members, "supports": supports, "loads": loads}
    if not space and chance.random() < 0.2:
        tables["joints"] = {chance.choice(list(nodes)): "hinge"}
    beam = chance.choice([name for name, member in members.items() if "kind" not in member])
    tables["find"] = {
        "u": f"ux({list(nodes)[-1]})",
        "w": f"uy({beam}, 3/4)",
        "turn": f"{'phiy' if space else 'phi'}({beam}, {beam[1]})",
        "R": "Ry(A)",
        "moment": f"{'Mz' if space else 'M'}({beam}, 1)",
        "normal": f"N({beam}, {beam[0]})",
    }
    tables["solve"] = {"factors": {"ground": 1.5}} if loads[-1].get("case") else {}
    return tables


def random_tables(seed, space=False, beyond=False):
    """The tables of a model that is no mechanism."""
    chance = random.Random(f"{seed} {space} {beyond}")
    while True:
        tables = _tables(chance, space, beyond)
        try:
            mohr.Model.from_dict(tables).solve(arithmetic="float")
        except MechanismError:
            continue
        return tables
