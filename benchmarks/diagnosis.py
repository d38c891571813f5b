"""How well `mohr check` names a slip, and how often it invents one.

Slips are injected here, into the public terms, and carried through by NumPy; the checker's own
replay is not used. Structures are seeded beams, portals and trusses of degree 0 to 2.
"""

import math
import random
import sys
from collections import Counter

import numpy as np

import mohr

KINDS = ("sign", "omitted", "coefficient", "stiffness", "length", "factor")
MISREAD = {
    "parabola": "half parabola",
    "half parabola": "parabola",
    "spandrel": "parabola",
    "cubic spandrel": "spandrel",
    "wide cubic spandrel": "spandrel",
    "cubic bow": "parabola",
}
SPREADS = (10, 2)  # a random wrong number lies within such a factor of the truth
TABLE = mohr.table()


def structure(chance):
    def size(low, high):
        return round(chance.uniform(low, high), 1)

    def stiffness():
        return chance.randrange(40, 300) * 100

    kind, model = chance.choice(["beam", "beam", "portal", "portal", "truss"]), mohr.Model()
    a, b, h = size(3, 7), size(2, 6), size(2.5, 5)
    if kind == "truss":
        for name, point in zip("ABCD", [(0, 0), (a, 0), (a + b, 0), (size(1, 6), h)], strict=True):
            model.node(name, *point)
        for name in ("AB", "BC", "AD", "DC", "BD"):
            model.member(name, *name, kind="bar", EA=10 * stiffness())
        model.support("A", "pin").support("C", chance.choice(["pin", "roller"]))
        model.load(node="B", Fy=-size(5, 40)).load(node="D", Fx=size(5, 20))
        return model.find(asked=chance.choice(["-uy(B)", "ux(D)"]))
    points = [(0, 0), (a, 0), (a + b, 0), (a + b + h, 0)]
    if kind == "portal":
        points = [(0, 0), (0, h), (a, h), (a, h - b)]
    for name, point in zip("ABCD", points, strict=True):
        model.node(name, *point)
    for name in ("AB", "BC", "CD"):
        model.member(name, *name, EI=stiffness())
    model.support("A", chance.choice(["pin", "fixed"]))
    model.support(
        "D" if kind == "portal" else "C",
        chance.choice(["roller", "pin"]) if kind == "portal" else "roller",
    )
    model.load(member="BC", qy=chance.choice([-size(4, 20), [0, -size(4, 20)]]))
    model.load(member="AB", at=size(0.5, 2), **{"Fx" if kind == "portal" else "Fy": -size(5, 30)})
    model.load(member="CD", qn=-size(1, 6))
    return model.find(asked=chance.choice(["-uy(BC, 1.2)", "phi(B)", "phi(D)"]))


def misread(chance, term):
    """The factor on a term when a neighbouring entry of the table is taken."""
    first, second = term.shapes
    opposite = term.mirrored[0] != term.mirrored[1]
    if first in MISREAD and chance.random() < 0.6:
        first = MISREAD[first]
    else:
        opposite = not opposite
    formula = TABLE.loc[(first, second), "opposite ways" if opposite else "same way"]
    return float(formula.subs(term.inputs) / term.formula.subs(term.inputs))


def slip(chance, kind, terms, tables):
    """The member at fault, and a factor for each term that it changes."""
    term = chance.choice(terms)
    fellows = [t for t in terms if t.member == term.member]
    if kind == "stiffness":
        other = chance.choice([m.get("EI") or m["EA"] for m in tables["members"].values()])
        return term.member, [(t, float(t.stiffness / other)) for t in fellows]
    if kind == "omitted":
        return term.member, [(t, 0) for t in chance.choice([[term], fellows])]
    if kind == "length":
        whole = math.dist(*(tables["nodes"][node] for node in term.member))
        return term.member, [(term, whole / float(term.end - term.start))]
    factor = {"sign": -1, "factor": chance.choice([2, 0.5, 10, 0.1])}.get(kind)
    return term.member, [(term, factor or misread(chance, term))]


def case(chance, kind):
    """A solution, a claim's name, its true and its slipped value, and the member at fault."""
    model = structure(chance)
    solution = model.solve(arithmetic="float")
    if solution.degree:
        model.options(redundants=list(solution.redundants()["redundant"]))
        solution = model.solve(arithmetic="float")
    if not solution.degree or chance.random() < 0.5:
        name, place, result = "asked", None, solution.find("asked")
    else:
        i = chance.randint(1, solution.degree)
        name, place = f"X{chance.randint(1, solution.degree)}", (i, chance.choice([0, i]))
        result = solution.delta(*place)
    terms = [term for term in result.terms if term.contribution]
    if not terms:
        return None
    member, factors = slip(chance, kind, terms, model._tables)
    change = sum(float(term.contribution) * (factor - 1) for term, factor in factors)
    if place is None:
        return solution, name, result.number, result.number + change, member
    matrix, loads = (
        solution.flexibility().to_numpy(float, copy=True),
        solution.redundants()["load term"].to_numpy(float, copy=True),
    )
    if place[1]:
        matrix[place[0] - 1, place[0] - 1] += change
    else:
        loads[place[0] - 1] += change
    if abs(np.linalg.det(matrix)) < 1e-9 * abs(
        np.linalg.det(solution.flexibility().to_numpy(float))
    ):
        return None
    number = int(name[1:]) - 1
    return (
        solution,
        name,
        solution.redundants()["number"].iloc[number],
        np.linalg.solve(matrix, -loads)[number],
        member,
    )


def measure(count, seed=0):
    chance, tally = random.Random(seed), Counter()
    while tally["slips"] < count:
        kind = KINDS[tally["slips"] % len(KINDS)]
        if not (found := case(chance, kind)):
            continue
        solution, name, true, slipped, member = found
        # A slip that moves the answer by less than 2 % is lost in a hand calculation's rounding.
        if not abs(slipped - true) > 0.02 * abs(true) > 1e-12 or abs(slipped) < 1e-9 * abs(true):
            continue
        tally["slips"] += 1
        for digits in (4, 10):
            causes = solution.check({name: f"{slipped:.{digits - 1}e}"}).claims[name].causes
            hits = [c.kind == kind and (member in c.members or not c.members) for c in causes]
            tally["first", digits] += hits[:1] == [True]
            tally["listed", digits] += any(hits)
            tally["silent", digits] += not causes
            if digits == 4 and hits[:1] != [True]:
                tally["miss", kind, causes[0].kind if causes else "none"] += 1
        for spread in SPREADS * 2:
            wrong = true * spread ** chance.uniform(-1, 1)
            verdict = solution.check({name: f"{wrong:.3e}"}).claims[name]
            tally["random", spread] += verdict.verdict == "wrong"
            tally["invented", spread] += bool(verdict.causes)
    return tally


if __name__ == "__main__":
    tally = measure(*map(int, sys.argv[1:] or [1200]))
    print(f"{tally['slips']} injected slips")
    for digits in (4, 10):
        first, listed, silent = (
            tally[key, digits] / tally["slips"] for key in ("first", "listed", "silent")
        )
        print(
            f"  claimed to {digits} digits: named first {first:.1%}, listed {listed:.1%}, no cause "
            f"{silent:.1%}"
        )
    misses = sorted((n, key) for key, n in tally.items() if key[0] == "miss")[::-1]
    print("  misses at 4 digits:", ", ".join(f"{key[1]} as {key[2]} {n}" for n, key in misses))
    for spread in SPREADS:
        count = tally["random", spread]
        share = tally["invented", spread] / count
        print(
            f"{count} wrong numbers of 4 digits, within a factor of {spread}: {share:.1%} get a "
            "cause"
        )
