"""Seeded models with the rarer parts and the special queries, for reading their solutions back."""

_TWO_SPANS = ("AB", "BC")


def _two_spans(draws):
    first, second = draws.size("length"), draws.size("length")
    if draws.symbolic:
        second = first
    feet = draws.choice(
        [("pin", "roller", "roller"), ("pin", "roller", None), ("fixed", None, "roller")]
    )
    tables = {
        "nodes": {"A": [0, 0], "B": [first, 0], "C": [draws.plus(first, second), 0]},
        "members": {name: {"nodes": list(name)} for name in _TWO_SPANS},
        "defaults": {"EI": draws.size("EI")},
        "supports": {node: foot for node, foot in zip("ABC", feet, strict=True) if foot},
        "loads": [{"member": "AB", "qy": draws.times(-1, draws.size("line")), "case": "dead"}],
    }
    return tables, first


def _cases(draws):
    tables, span = _two_spans(draws)
    force = {"member": "BC", "at": draws.share(span, 1, 4), "Fy": draws.signed("force")}
    tables["loads"].append(force | {"case": "wind"})
    middle = f"uy(AB, {draws.share(span, 1, 2)})"
    return tables, [
        f"case({middle}, wind)",
        "case(M(AB, B), dead)",
        "betti(dead, wind)",
        f"coefficients({middle}, phi(B))",
        f"{middle}/phi(BC, C)",
        "influence(Ry(A))",
        "influence(phi(B), AB)",
    ]


def _extremes(draws):
    tables, span = _two_spans(draws)
    if draws.symbolic:
        return tables, ["max(M(AB))", "min(M())", "max(V(AB))", "min(uy(AB))"]
    tables["loads"].append(draws.member_load("AB", span))
    return tables, ["max(M(AB))", "min(M())", "max(V())", "min(uy(AB))"]


def _moving(draws):
    draws.symbolic = False
    tables, span = _two_spans(draws)
    live = {"member": list(_TWO_SPANS), "qy": -draws.size("line"), "live": True}
    axles = [-draws.size("force"), -draws.size("force")]
    train = {"member": list(_TWO_SPANS), "train": [0, draws.size("short")], "Fy": axles}
    lane = live | {"live": "anywhere"}
    patch = {"member": list(_TWO_SPANS), "patch": [0, draws.size("short")], "qy": live["qy"]}
    choices = [[live], [train], [live, train], [lane], [lane, train], [patch], [patch | train]]
    tables["loads"] += draws.choice(choices)
    place = draws.share(span, 1, 3)
    queries = [f"max(M(AB, {place}))", "min(M(AB, B))", f"max(V(AB, {place}))", "max(Ry(A))"]
    return tables, [*queries, "max(M(AB))", "max(abs(V(AB)))", f"min(uy(AB, {place}))"]


def _lift_off(draws):
    tables, _ = _two_spans(draws)
    last = draws.choice([{"hold": "roller"}, {"normal": [3, 4]}, {"normal": [0, -1]}])
    tables["supports"] = {"A": "pin", "B": "roller", "C": last | {"lift_off": True}}
    return tables, ["uy(C)", "Ry(B)", "M(AB, B)"]


def _prestress(draws):
    tables, span = _two_spans(draws)
    drop = draws.size("depth")
    shape = draws.choice([drop, f"4*{drop}*x*({span} - x)/({span})^2"])
    tendon = {"member": "AB", "prestress": draws.size("force"), "eccentricity": shape}
    tables["loads"].append(tendon)
    if not draws.symbolic:
        parts = [[draws.size("width"), draws.size("depth")], [0.83, 0.13]]
        section = {"shape": "rectangles", "parts": parts}
        tables["defaults"] = {"E": draws.size("E"), "nu": 0.19, "section": section}
        tables["loads"].append({"member": "BC", "weight": 24.7})
    return tables, ["secondary(M(AB, B))", "secondary(Ry(A))", "phi(B)"]


def _ritz(draws):
    span = draws.size("length")
    is_cantilever = draws.sometimes(0.5)
    tables = {
        "nodes": {"A": [0, 0], "B": [span, 0]},
        "members": {"AB": {"nodes": ["A", "B"], "EI": draws.size("EI")}},
        "supports": {"A": "fixed"} if is_cantilever else {"A": "pin", "B": "roller"},
        "loads": [draws.member_load("AB", span)],
    }
    if is_cantilever:
        return tables, ["ritz(-uy(B), x^2)", "ritz(-uy(B), x^2, x^3)", "ritz(phi(B), 2)"]
    middle = f"-uy(AB, {draws.share(span, 1, 2)})"
    return tables, [f"ritz({middle}, x*({span} - x))", f"ritz({middle}, 2)"]


def _trial_functions(draws):
    """On a released clamp or a sloping roller."""
    draws.symbolic = True
    span, load = draws.size("length"), draws.size("line")
    beam = {"nodes": ["A", "B"], "EI": draws.size("EI")}
    sloping, parabola = {"normal": [-3, 4]}, f"x*({span} - x)"
    first, second, more, trials = draws.choice(
        [
            ("fixed", "roller", {"release": {"A": ["M"]}}, parabola),
            ("pin", sloping, {}, parabola),
            ("pin", sloping, {"EA": draws.size("EA")}, f"x, {parabola}"),
            (["uy", "phi"], sloping, {}, "x^2, x^3"),
        ]
    )
    tables = {
        "nodes": {"A": [0, 0], "B": [span, 0]},
        "members": {"AB": beam | more},
        "supports": {"A": first, "B": second},
        "loads": [
            {"member": "AB", "qy": draws.times(-1, load)},
            {"node": "B", "Fx": draws.signed("force")},
        ],
    }
    return tables, [
        f"ritz(-uy(AB, {draws.share(span, 1, 2)}), {trials})",
        f"admissible(w = {parabola})",
        f"admissible(w = x^2/({span} - 2*x))",
        f"admissible(M = ({load})*{parabola}/2)",
        "admissible(N = 0)",
    ]


def _places(draws):
    span = draws.size("length")
    tables = {
        "nodes": {"A": [0, 0], "B": [span, 0]},
        "members": {"AB": {"nodes": ["A", "B"], "EI": draws.size("EI")}},
        "supports": {"A": "fixed", "B": draws.choice(["roller", "fixed"])},
    }
    force = {"member": "AB", "at": draws.share(span, 1, 3), "Fy": draws.signed("force")}
    even = {"member": "AB", "qy": draws.times(-1, draws.size("line"))}
    tables["loads"] = draws.choice([[force], [even], [even] if draws.symbolic else [force, even]])
    return tables, [
        "solve(x, M(AB, x) = 0)",
        "solve(x, V(AB, x) = 0)",
        "solve(x, phi(AB, x) = 0)",
        "solve(x, M(AB, x) = 0.5*M(AB, A))",
        "solve(x, N(AB, x) = 0)",
    ]


def _both_sides(draws):
    draws.symbolic = True
    tables, span = _two_spans(draws)
    tables["loads"].append({"member": "BC", "at": draws.share(span, 1, 2), "Fy": "-P"})
    return tables, ["solve(P, phi(BC, C) = -0.25*phi(AB, B))", "solve(P, 0 = phi(B))"]


def asked(draws):
    """A beam with one of the rarer parts, or with special queries."""
    kinds = [_cases, _extremes, _moving, _moving, _lift_off, _prestress]
    kinds += [_ritz, _trial_functions, _places, _both_sides]
    return draws.choice(kinds)(draws)
