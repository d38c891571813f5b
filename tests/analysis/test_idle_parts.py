"""The guess at the idle parts and the search that mends it, each without the other's help."""

import random
from itertools import combinations

import numpy as np
import pytest
from helpers import chain, fan, refused
from scipy.optimize import nnls

import mohr
from mohr.analysis.one_sided import guess, search
from mohr.analysis.one_sided.play import Play, _Slack
from mohr.model.parts import OneSided


def tableau(seed, size=1.0):
    """A problem of complementarity, with its plays by SciPy's least squares."""
    chance = np.random.default_rng(seed)
    root, target = chance.normal(size=(7, 7)), chance.normal(size=7)
    plays, _ = nnls(root, target)
    return guess._Tableau(-size * root.T @ target, root.T @ root, size), plays


@pytest.mark.parametrize("size", [1e-12, 1.0, 1e12])
def test_the_tableau_settles_where_no_grip_and_no_play_is_negative(size):
    for seed in range(25):
        found, plays = tableau(seed, size)
        found.settle()
        assert list(found.is_idle) == list(plays > 0)
        assert found.values[found.is_idle] / size == pytest.approx(plays[plays > 0])


def test_switching_twice_changes_nothing():
    found, fresh = tableau(1)[0], tableau(1)[0]
    for part in (2, 4, 2, 4):
        found.switch(part)
    assert found.rates == pytest.approx(fresh.rates)
    assert found.values == pytest.approx(fresh.values)


@pytest.mark.parametrize(("play", "first"), [(1.0, 1), (9.0, 0)])
def test_the_part_that_reaches_zero_first_switches_first(play, first):
    found = guess._Tableau(np.array([-6.0, play]), np.array([[3.0, 2.0], [-2.0, 5.0]]), 1.0)
    found.is_idle[1] = True
    assert found.next_to_switch(0) == first


@pytest.mark.parametrize(("grips", "idle"), [([5, 2, 1], [0, 1, 0]), ([2, 5, 1], [1, 0, 0])])
def test_a_nonlinear_part_is_freed_by_the_partner_that_carries_least(grips, idle):
    rates = 1e-3 * np.array([[4.0, -2, 0], [-2, 1, 0], [0, 0, 3]])
    found = guess._Tableau(np.array(grips, float), rates, 1.0)
    found.make_determinate(0)
    assert list(found.is_idle) == idle


def idle_in(model):
    return {part.name for part in guess.guess_idle(model._structure, {})}


def on_props(seed):
    """A cantilever over three props that have settled. Its flexibilities are a²(3b - a)/(6 EI)."""
    chance = random.Random(seed)
    places = [2, 5, 7]
    loads, settled = ([chance.randint(-9, 5) for _ in places] for _ in range(2))
    model = chain(0, *places, EI=3).support("A", "fixed")
    for node, load, sunk in zip("BCD", loads, settled, strict=True):
        model.support(node, "roller", lift_off=True).load(node=node, Fy=load, uy=sunk)
    gives = np.array(
        [[min(a, b) ** 2 * (3 * max(a, b) - min(a, b)) / 18 for a in places] for b in places]
    )
    root = np.linalg.cholesky(gives)
    pushes, _ = nnls(root.T, np.linalg.solve(root, settled - gives @ loads))
    return model, {node for node, push in zip("BCD", pushes, strict=True) if not push}


@pytest.mark.parametrize("seed", range(12))
def test_the_guess_is_right_by_itself(seed):
    model, lifted = on_props(seed)
    assert idle_in(model) == lifted


def starts(names, is_support=False):
    parts = [OneSided(name, is_support) for name in names]
    return [frozenset(some) for n in range(len(parts) + 1) for some in combinations(parts, n)]


def idle_from(monkeypatch, model, start, **options):
    monkeypatch.setattr(search, "_guesses", lambda _: [start])
    structure = model.solve(**options)._solved.structure
    return {part.name for part in structure.one_sided if not structure.acts(part)}


@pytest.mark.parametrize("seed", range(2))
def test_the_search_ends_rightly_from_any_start(monkeypatch, seed):
    model, lifted = on_props(seed)
    for start in starts("BCD", True):
        assert idle_from(monkeypatch, model, start) == lifted


def between_stops(load, stiffness="rigid"):
    model = mohr.Model(kind="bar").node("L", -3, 0).node("M", 0, 0).node("R", 2, 0)
    for name in ("LM", "MR"):
        model.member(name, *name, EA=stiffness, gap=0.1)
    model.support("L", "pin").support("R", "pin").support("M", "roller")
    return model.load(node="M", Fx=load)


@pytest.mark.parametrize(("load", "idle"), [(5, "LM"), (-5, "MR")])
@pytest.mark.parametrize("stiffness", ["rigid", 700])
def test_the_stop_behind_the_load_is_idle(monkeypatch, load, idle, stiffness):
    model = between_stops(load, stiffness)
    assert idle_in(model) == {idle}
    for start in starts(["LM", "MR"])[1:3]:
        assert idle_from(monkeypatch, model, start) == {idle}


@pytest.mark.parametrize("gaps", [(0.1, 0.3), (0.3, 0.1)])
@pytest.mark.parametrize("stiffness", [1e-9, 1e9])
def test_of_two_rigid_stops_the_nearer_acts(monkeypatch, gaps, stiffness):
    model = chain(0, 3, kind="bar", EA=stiffness).node("C", 5, 0).node("D", 7, 3)
    model.member("BC", "B", "C", EA="rigid", gap=gaps[0])
    model.member("BD", "B", "D", EA="rigid", gap=gaps[1])
    for node in "ACD":
        model.support(node, "pin")
    model.support("B", "roller").load(node="B", Fx=stiffness)
    farther = {"BD" if gaps[0] < gaps[1] else "BC"}
    assert idle_in(model) == farther
    for start in starts(["BC", "BD"])[1:]:
        assert idle_from(monkeypatch, model, start) == farther


def test_a_start_that_cannot_stand_is_left_for_all_parts_acting(monkeypatch):
    model = between_stops(5, 700)
    assert idle_from(monkeypatch, model, starts(["LM", "MR"])[-1]) == {"LM"}


def test_a_guess_that_fails_is_no_refusal(monkeypatch):
    monkeypatch.setattr(guess, "guess_idle", lambda *_: 1 / 0)
    assert list(search._guesses(between_stops(5)._structure)) == [frozenset()]


def test_numbers_are_guessed_at_once_and_symbols_several_times():
    assert len(list(search._points(between_stops(5)._structure))) == 1
    assert len({point["F"] for point in search._points(between_stops("F")._structure)}) == 3


def test_the_later_part_is_first_tried_alone():
    assert search._exchanges(["a", "b"], "a", "b") == [{"b"}, {"a", "b"}]
    assert search._exchanges(["a", "b"], "b", "a") == [{"a", "b"}]


@pytest.mark.parametrize(
    ("keys", "load", "words"),
    [
        ({"kind": "cable"}, -5, ["the cable", "push, so"]),
        ({"gap": 1}, 5, ["the gap of", "pull, so"]),
    ],
)
def test_parts_that_cannot_take_the_load_are_named(keys, load, words):
    model = mohr.Model(kind="bar", EA=9).node("O", 0, 0).node("A", -3, 0).node("B", -4, 3)
    model.member("OA", "O", "A", **keys).member("OB", "O", "B", **keys).support("O", "roller")
    model.support("A", "pin").support("B", "pin").load(node="O", Fx=load)
    with refused(*words, "OA", "OB", "cannot help", kind=mohr.MechanismError):
        model.solve()


def test_a_mechanism_is_called_one_whatever_its_cables_do():
    model = fan(load=-1, A=(3, 4)).node("B", 6, 8).member("AB", "A", "B", kind="cable")
    with refused("can move", kind=mohr.MechanismError):
        model.solve()


@pytest.mark.parametrize("size", [1e-12, 1e12])
def test_the_range_of_play_is_that_of_its_linear_programme(size):
    """Two plays s and t, with s + 2 t at most 6."""
    slacks = [_Slack(0.0, [1, 0]), _Slack(0.0, [0, 1]), _Slack(6 * size, [-1, -2])]
    play = Play([], [], {}, slacks)
    for rates, most in [([3, 8], 24), ([-3, 1e-3], 3e-3), ([-3, -1], 0), ([0, 0], 0)]:
        assert play._most([rate * size for rate in rates]) / size**2 == pytest.approx(most)
