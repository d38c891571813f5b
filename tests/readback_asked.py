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
    tables["loads"] += draws.choice([[live], [train], [train], [live, train]])
    place = draws.share(span, 1, 3)
    queries = [f"max(M(AB, {place}))", "min(M(AB, B))", f"max(V(AB, {place}))", "max(Ry(A))"]
    return tables, [*queries, "max(M(AB))", "min(V(AB))", f"min(uy(AB, {place}))"]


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


def asked(draws):
    """A beam with load cases, extremes, moving loads, a tendon or trial functions."""
    return draws.choice([_cases, _extremes, _moving, _prestress, _ritz])(draws)
