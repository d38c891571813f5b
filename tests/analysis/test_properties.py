"""What must hold of any structure, on seeded random ones."""

import copy
import random

import numpy as np
import pytest
from random_structures import OVERLAPS_ALLOWED, random_tables

import mohr

pytestmark = pytest.mark.filterwarnings(OVERLAPS_ALLOWED)
KINDS = {"plane": (False, False), "beyond": (False, True), "space": (True, True)}


@pytest.fixture(params=[(kind, seed) for kind in KINDS for seed in range(12)], ids=str)
def tables(request):
    kind, seed = request.param
    return random_tables(seed, *KINDS[kind])


def solved(tables, **options):
    return mohr.Model.from_dict(tables).solve(**{"arithmetic": "float"} | options)


def numbers(solution, names=None):
    found = [solution.results[name].number for name in names or solution.results]
    return pytest.approx(found, rel=1e-7, abs=1e-10)


def test_equilibrium_and_the_other_routes(tables):
    check = solved(tables).cross_check()
    assert {"equilibrium", "joint"} <= {one.kind for one in check.checks}
    assert check
    assert all(route.agrees for route in check.routes)


def test_exact_and_float_agree(tables):
    found = solved(tables, arithmetic="auto")
    assert [result.number for result in found.results.values()] == numbers(solved(tables))


def test_reciprocity(tables):
    matrix = solved(tables).influence_coefficients(["u", "w", "turn"]).to_numpy(float)
    assert np.allclose(matrix, matrix.T, rtol=1e-8, atol=1e-12)
    assert (np.linalg.eigvalsh(matrix) > -1e-12).all()


def test_the_choice_of_redundants_does_not_matter(tables):
    automatic, chosen = solved(tables), []
    space = len(tables["nodes"]["A"]) == 3
    actions = ["N", "Vy", "Vz", "T", "My", "Mz"] if space else ["N", "V", "M"]
    candidates = [f"{action}({name}, 0.37)" for name in tables["members"] for action in actions]
    candidates += [f"R{way}({node})" for node in tables["supports"] for way in "xy"]
    random.Random(1).shuffle(candidates)
    other = automatic
    for candidate in candidates:
        if len(chosen) < min(automatic.degree, 3):
            try:
                other = solved(tables, redundants=[*chosen, candidate])
                chosen.append(candidate)
            except mohr.MechanismError:
                continue
    assert list(other.redundants()["redundant"])[: len(chosen)] == chosen
    assert [result.number for result in other.results.values()] == numbers(automatic)


def reversed_member(tables, name, length):
    """The same structure, with one member running the other way."""
    tables = copy.deepcopy(tables)
    member = tables["members"][name]
    member["nodes"].reverse()
    if "turn" in member:
        member["turn"] = {"cw": "ccw", "ccw": "cw"}[member["turn"]]
    if isinstance(member.get("EI"), str):
        member["EI"] = member["EI"].replace("x", f"({length} - x)")
    for load in (load for load in tables["loads"] if load.get("member") == name):
        for key, value in load.items():
            if key == "at":
                load[key] = f"{length} - {value}"
            elif key == "span":
                load[key] = [f"{length} - {end}" for end in value[::-1]]
            elif key[0] == "q" or key == "dT_diff":
                # Local x and y turn round, and the right-hand side becomes the left.
                sign = "-" if key in ("qt", "qn", "dT_diff") else ""
                parts = value[::-1] if isinstance(value, list) else [value]
                parts = [f"{sign}({part})".replace("x", f"({length} - x)") for part in parts]
                load[key] = parts if isinstance(value, list) else parts[0]
    return tables


def length_of(tables, name):
    member = tables["members"][name]
    first, second = (np.array(tables["nodes"][node], float) for node in member["nodes"])
    if "centre" not in member:
        return np.linalg.norm(second - first)
    centre = [int(text[1:-3]) / 2 for text in member["centre"]]
    a, b = (complex(*(point[:2] - centre)) for point in (first, second))
    return abs(a) * (np.angle(b / a if member["turn"] == "ccw" else a / b) % (2 * np.pi))


def test_a_members_direction_does_not_matter(tables):
    tables["find"] = {name: tables["find"][name] for name in ("u", "turn", "R")}
    turned = tables
    for name, member in tables["members"].items():
        first, second = (tables["nodes"][node] for node in member["nodes"])
        if first[:2] != second[:2]:  # a member along z keeps its y, whichever way it runs
            turned = reversed_member(turned, name, length_of(tables, name))
    assert [r.number for r in solved(turned).results.values()] == numbers(solved(tables))
