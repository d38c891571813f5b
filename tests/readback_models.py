"""Seeded small structures as a course would set them, for reading their solutions back."""

from itertools import pairwise

from readback_asked import asked
from readback_draws import Draws, given_numbers, point_of

__all__ = ["FAMILIES", "given_numbers", "point_of", "random_model"]

_NODES = "ABCDGH"
# The supports from left to right, and the nodes that are hinges.
_BEAMS = [
    (["pin", "roller"], ""),
    (["fixed", None], ""),
    (["fixed", "roller"], ""),
    (["fixed", "fixed"], ""),
    (["pin", "roller", None], ""),
    (["pin", None, "roller"], ""),
    (["pin", "roller", "roller"], ""),
    (["fixed", None, "roller"], "B"),
    (["fixed", "roller", "roller"], ""),
    ([None, "pin", "roller", None], ""),
    (["pin", "roller", None, "roller"], "C"),
    (["pin", "roller", "roller", None], ""),
    (["fixed", "roller", "roller", "roller"], ""),
]
_FEET = [("pin", "roller"), ("fixed", None), ("pin", "pin"), ("fixed", "pin"), ("fixed", "roller")]


def _members(names, **keys):
    """Members that are named after their two nodes."""
    return {name: {"nodes": list(name), **keys} for name in names}


def _supports(nodes, kinds):
    """The supports of those nodes that have one."""
    return {node: kind for node, kind in zip(nodes, kinds, strict=False) if kind}


def _beam_queries(draws, tables, lengths):
    """What may be asked of a level beam."""
    name = draws.choice(list(lengths))
    free = [node for node in tables["nodes"] if node not in tables["supports"]]
    turning = [node for node in name if tables["supports"].get(node) != "fixed"]
    queries = [f"-uy({node})" for node in free]
    queries += [f"phi({name}, {node})" for node in turning[:1]]
    queries.append(f"-uy({name}, {draws.share(lengths[name], 1, 2)})")
    queries.append(f"Ry({draws.choice(list(tables['supports']))})")
    queries.append(f"{draws.choice('MV')}({name}, {draws.choice(name)})")
    if draws.sometimes(0.2):
        queries.append(f"uy({name}, x)")
    return queries


def _level_beam(draws, layouts):
    """The tables of a loaded beam, and its members' lengths."""
    kinds, hinges = draws.choice(layouts)
    nodes = _NODES[: len(kinds)]
    span = draws.size("length")
    spans = [span if draws.sometimes(0.5) else draws.size("length") for _ in kinds[1:]]
    if len(kinds) > 3 and draws.symbolic:
        spans = [span for _ in spans]
    names = [first + second for first, second in pairwise(nodes)]
    if draws.sometimes(0.2):
        names[-1] = names[-1][::-1]
    lengths = dict(zip(names, spans, strict=True))
    loaded = draws.sample(names, min(len(names), draws.choice([1, 2])))
    tables = {
        "nodes": {node: [draws.plus(*spans[:n]), 0] for n, node in enumerate(nodes)},
        "members": _members(names),
        "defaults": {"EI": draws.size("EI")},
        "joints": dict.fromkeys(hinges, "hinge"),
        "supports": _supports(nodes, kinds),
        "loads": [draws.member_load(name, lengths[name]) for name in loaded],
    }
    if kinds[-1] is None:
        tables["loads"].append({"node": nodes[-1], "Fy": draws.signed("force")})
    return tables, lengths


def beam(draws):
    """A level beam, with overhangs, hinges or several spans."""
    tables, lengths = _level_beam(draws, _BEAMS)
    tables["defaults"] = draws.stiffness()
    kinds = list(tables["supports"].values())
    name = draws.choice(list(lengths))
    if "EI" in tables["defaults"]:
        stiffness = tables["defaults"]["EI"]
        if draws.sometimes(0.25) and len(lengths) > 1:
            tables["members"][name]["EI"] = draws.times(2, stiffness)
        elif draws.sometimes(0.4) and kinds in (["fixed"], ["pin", "roller"]):
            tables["members"][name]["EI"] = f"{stiffness}*(1 + x/({lengths[name]}))"
    if kinds[:2] == ["fixed", "roller"] and not tables["joints"] and draws.sometimes(0.5):
        tables["solve"] = {"redundants": ["Ry(B)"]}
    return tables, _beam_queries(draws, tables, lengths)


def _portal(draws, feet):
    """The tables of a frame of two legs and a girder, whose left leg may slope."""
    width = draws.size("length")
    height = draws.size("height")
    lean = 0
    if draws.sometimes(0.35):
        lean = draws.size("short")
        if draws.symbolic:
            lean, height, width = draws.choice([("3*a", "4*a", "4*a"), ("a", "a", "2*a")])
    right = draws.plus(lean, width)
    tables = {
        "nodes": {"A": [0, 0], "B": [lean, height], "C": [right, height], "D": [right, 0]},
        "members": _members(["AB", "BC", draws.choice(["CD", "DC"])]),
        "defaults": {"EI": draws.size("EI")},
        "supports": _supports("AD", feet),
        "loads": [draws.member_load("BC", width)],
    }
    if draws.sometimes(0.5):
        sideways = {"node": "B", "Fx": draws.size("force")}
        wind = {"member": "AB", draws.choice(["qx", "qn"]): draws.size("line")}
        tables["loads"].append(draws.choice([sideways, wind]))
    if lean and not draws.symbolic and feet not in _FEET[:2]:
        tables["solve"] = {"arithmetic": "float"}
    return tables


def frame(draws):
    """A portal, which may have a hinge, a tie or a sloping roller."""
    feet = draws.choice([*_FEET, _FEET[0], _FEET[0], ("fixed", "fixed")])
    tables = _portal(draws, feet)
    if feet == ("pin", "roller"):
        tables["defaults"] = draws.stiffness()
        if draws.sometimes(0.4):
            tables["members"] |= _members(["AD"], kind="bar", EA=draws.size("EA"))
        elif draws.sometimes(0.6):
            tables["supports"]["D"] = {"normal": draws.choice([[-3, 4], [1, 1], [-1, 2]])}
    elif feet[1] in ("pin", "fixed") and draws.sometimes(0.4):
        tables["joints"] = {"C": "hinge"}
    elif feet == ("pin", "pin") and draws.sometimes(0.5):
        tables.setdefault("solve", {})["redundants"] = ["Rx(D)"]
    return tables, ["ux(B)", "phi(B)", "ux(C)", "M(BC, B)", "Rx(A)", "ux(D) - ux(B)"]


def truss(draws):
    """A triangle, or one or two panels, with up to one bar and one support too many."""
    width = draws.size("length")
    height = draws.size("height")
    if draws.symbolic:
        width, height = draws.choice([("a", "a"), ("4*a", "3*a"), ("3*a", "4*a")])
    far = draws.times(2, width)
    places = {"A": [0, 0], "B": [far, 0], "C": [width, height], "D": [width, 0], "G": [0, height]}
    bars = draws.choice(
        ["AB AC CB", "AD DB AC CB DC", "AD DB AG GC CB DC GD", "AD DB AG GC CB DC GD AC"]
    ).split()
    tables = {
        "nodes": {node: place for node, place in places.items() if node in "".join(bars)},
        "members": _members(bars),
        "defaults": {"kind": "bar", "EA": draws.size("EA")},
        "supports": {"A": "pin", "B": draws.choice(["roller", "roller", "pin"])},
        "loads": [{"node": "C", "Fy": draws.signed("force")}],
    }
    if draws.sometimes(0.5):
        tables["loads"].append({"node": bars[2][1], "Fx": draws.size("force")})
    if draws.sometimes(0.3):
        tables["members"]["CB"]["EA"] = draws.times(2, tables["defaults"]["EA"])
    if draws.sometimes(0.2):
        tables["loads"].append({"member": "CB", "misfit": draws.signed("shift")})
    return tables, ["-uy(C)", "ux(C)", f"N({draws.choice(bars)})"]


def _circle(draws):
    """A quarter circle that is clamped, or a half circle on two feet."""
    radius = "R" if draws.symbolic else draws.size("height")
    tables = {
        "nodes": {"A": [draws.times(-1, radius), 0], "B": [0, radius]},
        "members": _members(["AB"], centre=[0, 0], turn="cw"),
        "supports": _supports("AB", draws.choice([("fixed", None), ("fixed", "roller")])),
        "loads": [{"node": "B", "Fx": draws.signed("force")}],
    }
    if draws.sometimes(0.5):
        tables["nodes"]["C"] = [radius, 0]
        tables["members"] |= _members(["BC"], centre=[0, 0], turn="cw")
        tables["supports"] = {"A": "pin", "C": draws.choice(["roller", "pin"])}
        tables["loads"] = [{"node": "B", "Fy": draws.signed("force")}]
    if draws.sometimes(0.3):
        tables["loads"] = [{"member": "AB", "qy": draws.signed("line"), "per": "projection"}]
    return tables, ["-uy(B)", "ux(B)", "phi(B)", "Rx(A)"]


def _parabola(draws):
    """A parabolic arch with the secant law, on two feet or with a tie."""
    span = draws.size("length")
    rise = "f" if draws.symbolic else draws.size("short")
    snow = {"qy": draws.signed("line"), "per": "projection", "span": [0, draws.share(span, 1, 2)]}
    force = {"Fy": draws.signed("force"), "at": draws.inside(span)}
    tables = {
        "nodes": {"A": [0, 0], "B": [span, 0]},
        "members": _members(["AB"], parabola={"rise": rise}, secant=True),
        "supports": {"A": "pin", "B": draws.choice(["roller", "pin"])},
        "loads": [{"member": "AB"} | draws.choice([snow, force])],
    }
    if tables["supports"]["B"] == "roller" and draws.sometimes(0.5):
        tables["members"] |= _members(["BA"], kind="bar", EA=draws.size("EA"))
    return tables, ["ux(B)", "phi(AB, A)", "Rx(A)", f"M(AB, {draws.share(span, 1, 2)})"]


def arc(draws):
    """A circular or a parabolic arc."""
    tables, queries = draws.choice([_circle, _circle, _parabola])(draws)
    tables["defaults"] = {"EI": draws.size("EI")}
    return tables, queries


def springs(draws):
    """A beam with an elastic support, an elastic clamp, a spring to hang from or a soft joint."""
    tables, lengths = _level_beam(draws, [_BEAMS[n] for n in (0, 2, 4, 5, 6)])
    supports = tables["supports"]
    last = list(supports)[-1]
    queries = _beam_queries(draws, tables, lengths)
    kind = draws.choice(["support", "clamp", "member", "joint"])
    if kind == "joint" and len(lengths) > 1:
        tables["members"]["AB"]["release"] = {"B": {"M": draws.size("coil")}}
    elif kind == "clamp":
        supports["A"] = {"hold": ["ux", "uy"], "spring": {"phi": draws.size("coil")}}
    elif kind == "member":
        tables["nodes"]["H"] = [tables["nodes"][last][0], draws.size("height")]
        tables["members"] |= _members([f"{last}H"], kind="spring", k=draws.size("spring"))
        supports["H"] = "pin"
        del supports[last]
        queries = [query.replace(f"Ry({last})", "Ry(H)") for query in queries]
    else:
        supports[last] = {"spring": {"uy": draws.size("spring")}}
    return tables, queries


def strains(draws):
    """A beam or a portal that is warmed, that does not fit, or whose support settles."""
    if draws.sometimes(0.5):
        tables, lengths = _level_beam(draws, [_BEAMS[n] for n in (0, 2, 4, 6, 7, 8)])
        queries = _beam_queries(draws, tables, lengths)
    else:
        tables = _portal(draws, draws.choice(_FEET))
        queries = ["ux(C)", "phi(B)", "M(BC, B)"]
    names = list(tables["members"])
    warmed = {"member": draws.choice(names), "alpha": draws.size("alpha")}
    causes = [
        warmed | {"dT": draws.size("warming")},
        warmed | {"dT_diff": draws.signed("warming"), "depth": draws.size("depth")},
        {"member": names[0], "misfit": draws.signed("shift")},
        {"node": list(tables["supports"])[-1], "uy": draws.signed("shift")},
    ]
    kept = tables["loads"][: draws.choice([0, 1])]
    tables["loads"] = kept + draws.sample(causes, 2)
    return tables, queries


def space_frame(draws):
    """A bent cantilever of two or three members, whose tip may be propped."""
    first = draws.size("length")
    second = draws.size("short")
    nodes = {"A": [0, 0, 0], "B": [first, 0, 0], "C": [first, second, 0]}
    if draws.sometimes(0.3):
        nodes["D"] = [first, second, draws.size("height")]
    tip = list(nodes)[-1]
    tables = {
        "nodes": nodes,
        "members": _members(a + b for a, b in pairwise(nodes)),
        "defaults": {"EI": draws.size("EI"), "GIt": draws.size("GIt")},
        "supports": {"A": "fixed"},
        "loads": [
            draws.choice(
                [draws.member_load("AB", first, "z"), draws.member_load("BC", second, "z")]
            ),
            {"node": tip, draws.choice(["Fx", "Fy", "Fz"]): draws.signed("force")},
        ],
    }
    if draws.sometimes(0.35):
        tables["supports"][tip] = ["uz"]
    return tables, ["-uz(B)", f"ux({tip})", "phix(C)", "-uz(C)", "T(AB, A)"]


FAMILIES = (beam, frame, truss, arc, springs, strains, space_frame, beam, asked)


def _strained(tables):
    """Whether any load is a temperature, a misfit or a settlement."""
    return any(load.keys() & {"alpha", "misfit", "uy"} for load in tables["loads"])


def random_model(seed):
    """The tables of a model. The families go round by seed, a round in symbols, one in numbers."""
    draws = Draws(seed)
    draws.symbolic = seed // len(FAMILIES) % 2 == 0
    tables, queries = FAMILIES[seed % len(FAMILIES)](draws)
    wanted = draws.sample(queries, min(len(queries), draws.choice([1, 1, 2, 3])))
    if draws.sometimes(0.08) and not _strained(tables):
        wanted.append("U()")
    names = [*draws.sample(["w", "v_1", "r2"], 3), "W"]
    tables["find"] = dict(zip(names, wanted, strict=False))
    if draws.sometimes(0.1):
        tables["loads"][0]["case"] = "dead"
        tables.setdefault("solve", {})["factors"] = {"dead": 1.35}
    if not draws.symbolic and draws.sometimes(0.7):
        tables["units"] = {"force": "kN", "length": "m", "deflection": "mm"}
    return tables
