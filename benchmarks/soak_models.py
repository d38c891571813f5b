"""Families of models in symbols for the soak.

Each gives a model's tables, a function that draws a row of values, and the symbols to solve for.
"""

import math


def _rounded(number, digits=3):
    return float(f"{number:.{digits}g}")


def _size(chance, decades=3):
    """A round number now and then, since people give those."""
    if chance.random() < 0.4:
        return float(chance.choice([1, 2, 3, 4, 5, 10]))
    return _rounded(10 ** chance.uniform(-decades, decades))


def _load(chance):
    return _size(chance) * chance.choice([1, 1, 1, -1, -1, 0])


def _near(chance, value):
    """Equal to it, nearly so, or well apart."""
    factor = chance.choice([1, 1, 1 + 1e-9, 1 - 1e-6, 1.001, 0.5, 2, chance.uniform(0.1, 3)])
    return _rounded(value * factor, 12)


def _place(chance, length, others=()):
    share = chance.choice(
        [0.25, 0.5, 1, 1e-6, 1 - 1e-7, *(round(chance.random(), 2) + 0.01 for _ in "1234")]
    )
    return chance.choice([_rounded(length * share, 12)] * 3 + list(others))


def _span(chance, supports, **member):
    first, second = chance.choice(supports)
    return {
        "nodes": {"A": [0, 0], "B": ["l", 0]},
        "members": {"AB": {"nodes": ["A", "B"], **member}},
        "supports": {"A": first} | ({"B": second} if second else {}),
    }


_ENDS = [("pin", "roller"), ("fixed", None), ("fixed", "roller"), ("fixed", "fixed")]


def positions(chance):
    tables = _span(chance, [*_ENDS, ("fixed", {"spring": {"uy": "7*EI/l^3"}})], EI="EI")
    second = chance.choice(
        [
            {"at": "b", "Fy": "Q"},
            {"at": "b", "M": "Q"},
            {"span": ["b", "l"], "qy": ["Q", 0]},
            {"span": [0, "b"], "qy": "Q"},
            {"at": "l - b", "Fy": "abs(Q)"},
        ]
    )
    tables["loads"] = [{"member": "AB", "at": "a", "Fy": "-P"}, {"member": "AB", **second}]
    force = chance.choice(
        ["V(AB, B)", "V(AB, a)", "M(AB, b)", "V(AB, l/2)", "M(AB, B)", "V(AB, A)"]
    )
    tables["find"] = {"w": chance.choice(["uy(AB, l/2)", "phi(AB, a)"]), "R": "Ry(A)", "S": force}

    def draw():
        l = _size(chance)
        a = _place(chance, l)
        return {
            "l": l,
            "a": a,
            "b": _place(chance, l, [a]),
            "P": _load(chance),
            "Q": _load(chance),
            "EI": _size(chance, 8),
        }

    return tables, draw, ["a", "b", "P", "Q", "EI", "l"]


def two_spans(chance):
    tables = {
        "nodes": {"A": [0, 0], "B": ["l", 0], "C": ["l + b", 0]},
        "members": {
            "AB": {"nodes": ["A", "B"], "EI": "EI"},
            "BC": {"nodes": ["B", "C"], "EI": "2*EI"},
        },
        "supports": {
            "A": chance.choice(["pin", "fixed"]),
            "B": chance.choice(["roller", {"spring": {"uy": "k"}}]),
        }
        | chance.choice([{}, {"C": "roller"}]),
        "loads": [
            {"member": "AB", "qy": chance.choice(["-q", [0, "-q"], "-q*x^2/l^2"])},
            chance.choice(
                [
                    {"node": "C", "M": "P"},
                    {"member": "BC", "at": "b/2", "Fy": "-P"},
                    {"node": "A", "uy": "P/1000"},
                ]
            ),
        ],
        "find": {"w": chance.choice(["phi(B)", "uy(BC, b/3)"]), "R": "Ry(B)", "U": "U()"},
    }

    def draw():
        l = _size(chance)
        return {
            "l": l,
            "b": _near(chance, l),
            "q": _load(chance),
            "P": _load(chance),
            "EI": _size(chance, 8),
        } | ({"k": _size(chance, 8)} if tables["supports"]["B"] != "roller" else {})

    return tables, draw, ["b", "q", "P", "l"]


def taper(chance):
    depth = "(g + (h - g)*x/l)"
    law = chance.choice(
        [
            depth,
            f"{depth}^3",
            f"{depth}^2",
            f"sqrt{depth}",
            "g + h*abs(x/l - 1/3)",
            "g*exp((h - g)*x/(g*l))",
            "g + (h - g)*x^2/l^2",
            "3*g - 2*h*x/l",
        ]
    )
    tables = _span(chance, _ENDS[:3], EI=law)
    loads = [
        {"qy": "-q"},
        {"at": "l/2", "Fy": "-q"},
        {"dT_diff": "q", "alpha": 1e-5, "depth": depth},
    ]
    tables["loads"] = [{"member": "AB", **chance.choice(loads)}]
    tables["find"] = {"w": "uy(AB, l/2)", "R": "Ry(A)"}

    def draw():
        g = _size(chance)
        return {"l": _size(chance), "g": g, "h": _near(chance, g), "q": _load(chance)}

    return tables, draw, ["q", "h"]


def section(chance):
    shape = chance.choice(
        [
            {"shape": "tube", "d": "d", "t": "t"},
            {"shape": "box", "b": "d", "h": "2*d", "t": "t"},
            {"shape": "I", "b": "d", "h": "d", "tw": "t", "tf": "t/4"},
        ]
    )
    tables = _span(chance, _ENDS, E="Y", G="0.4*Y", section=shape)
    tables["loads"] = [{"member": "AB", "qy": "-q", "qx": "q"}]
    tables["find"] = {"w": "uy(AB, l/2)", "R": "Ry(A)", "u": "ux(AB, l/3)"}

    def draw():
        d = _size(chance)
        t = _rounded(d * chance.choice([1e-9, 1e-4, 0.05, 0.2, 0.3, 0.6, 3]), 9)
        return {"l": _size(chance), "d": d, "t": t, "Y": _size(chance, 11), "q": _load(chance)}

    return tables, draw, ["q", "t", "Y"]


def arch(chance):
    arc = {"centre": [0, 0], "turn": "cw", "EI": "EI"}
    foot = chance.choice(["pin", "pin", "fixed"])
    tables = {
        "nodes": {
            "A": ["-r*sin(alpha)", "r*cos(alpha)"],
            "C": [0, "r"],
            "B": ["r*sin(alpha)", "r*cos(alpha)"],
        },
        "members": {name: {"nodes": list(name), **arc} for name in ("AC", "CB")},
        "supports": {"A": foot, "B": chance.choice([foot, "roller"])},
        "loads": [
            chance.choice(
                [
                    {"node": "C", "Fy": "-P"},
                    {"member": ["AC", "CB"], "qy": "-P", "per": "projection"},
                ]
            )
        ],
        "find": {"w": "uy(C)", "R": "M(AC, C)"},
    }

    def draw():
        alpha = _rounded(math.radians(chance.choice([0.01, 1, 5, 10, 30, 45, 60, 89.9])), 5)
        return {"r": _size(chance), "alpha": alpha, "P": _load(chance), "EI": _size(chance, 8)}

    return tables, draw, ["P", "r", "alpha"]


def kinked(chance):
    """Two members whose knee can straighten, which makes another structure of them."""
    member = chance.choice([{"kind": "bar", "EA": "k"}, {"EI": "k"}, {"EI": "k", "EA": "90*k"}])
    tables = {
        "nodes": {"A": [0, "a"], "C": ["l", "b"], "B": ["2*l", "a"]},
        "members": {name: {"nodes": list(name), **member} for name in ("AC", "CB")},
        "supports": {
            "A": "pin",
            "B": "pin" if "kind" in member else chance.choice(["pin", "roller"]),
        },
        "loads": [{"node": "C", "Fy": "-P"}],
        "find": {"w": "uy(C)", "R": "Rx(A) + Ry(A)"},
    }

    def draw():
        a = _size(chance)
        return {
            "l": _size(chance),
            "a": a,
            "b": _near(chance, a),
            "P": _load(chance),
            "k": _size(chance, 8),
        }

    return tables, draw, ["P", "k", "b"]


def nonlinear(chance):
    law = chance.choice(
        ["N*abs(N)/k", "N^3/k + N/k", "(N + abs(N - 2) - 2)/k", "sqrt(N/k)", "(2*N + abs(N))/k"]
    )
    tables = {
        "nodes": {"A": [0, 0], "B": ["l", 0], "C": ["2*l", 0]},
        "members": {
            "AB": {"nodes": ["A", "B"], "kind": "bar", "strain": law},
            "BC": {"nodes": ["B", "C"], "kind": "spring", "k": "k"},
        },
        "supports": {"A": "pin", "B": "roller", "C": "roller"},
        "loads": [{"node": "B", "Fx": "-Q"}, {"node": "C", "Fx": "P"}],
        "find": {"w": "ux(C)", "R": "Rx(A)", "U": "Uc()"},
    }

    def draw():
        force = _load(chance)
        return {
            "l": _size(chance),
            "k": _size(chance),
            "P": force,
            "Q": chance.choice([_near(chance, force), _load(chance)]),
        }

    return tables, draw, ["P", "Q", "k"]


def portal(chance):
    tables = {
        "defaults": {"EI": "EI"} | chance.choice([{}, {"EA": "k"}]),
        "nodes": {"A": [0, 0], "B": [0, "h"], "C": ["l", "h"], "D": ["l", "h - b"]},
        "members": {name: {"nodes": list(name)} for name in ("AB", "BC", "CD")},
        "supports": {"A": "pin", "D": chance.choice(["pin", "roller", {"normal": ["l", "h - b"]}])},
        "loads": [{"member": "BC", "qy": "-q"}, {"node": "B", "Fx": "P"}],
        "find": {"w": "ux(B)", "R": "Ry(A)", "S": "M(BC, C)"},
    }

    def draw():
        h = _size(chance)
        return {
            "l": _size(chance),
            "h": h,
            "b": _near(chance, h),
            "q": _load(chance),
            "P": _load(chance),
            "EI": _size(chance, 8),
        } | ({"k": _size(chance, 8)} if "EA" in tables["defaults"] else {})

    return tables, draw, ["P", "h", "l"]


def parabola(chance):
    tables = _span(chance, [("pin", "pin"), ("fixed", "fixed"), ("fixed", "pin")], EI="EI")
    tables["members"]["AB"] |= {"parabola": {"rise": "f"}, "secant": True}
    loads = [{"at": "l/4", "Fy": "-P"}, {"qy": [0, "-P"], "per": "projection", "span": [0, "l/2"]}]
    tables["loads"] = [{"member": "AB", **chance.choice(loads)}]
    tables["find"] = {"w": "uy(AB, l/2)", "R": "Rx(A)"}

    def draw():
        l = _size(chance)
        return {
            "l": l,
            "f": _rounded(l * chance.choice([0.01, 0.2, 1])),
            "P": _load(chance),
            "EI": _size(chance),
        }

    return tables, draw, ["P"]


def stayed(chance):
    """A prestressed cantilever on a joint spring, with a cable above its tip and a stop below."""
    tables = _span(chance, _ENDS[1:2], EI="EI", EA="50*EI/l^2", release={"A": {"M": "k"}})
    tables["nodes"] |= {"C": [0, "3*l/4"], "D": ["l", "-l"]}
    tables["supports"] |= {"C": "pin", "D": "pin"}
    tables["members"]["CB"] = {"nodes": ["C", "B"], "kind": "cable", "EA": "EI/l^2"}
    tables["members"]["DB"] = {"nodes": ["D", "B"], "kind": "bar", "EA": "rigid", "gap": "g"}
    tendon = {"member": "AB", "prestress": "EI/(100*l^2)", "eccentricity": "x/10"}
    tables["loads"] = [{"member": "AB", "qy": "-q"}, tendon]
    tables["find"] = {"w": "uy(B)", "R": "Ry(A)", "N": "N(CB)"}

    def draw():
        return {name: _size(chance, 1) for name in ("l", "EI", "k", "g")} | {"q": _load(chance)}

    return tables, draw, []


def special(chance):
    return chance.choice([parabola, stayed])(chance)


FAMILIES = [positions, two_spans, taper, section, arch, kinked, nonlinear, portal, special]
