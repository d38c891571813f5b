"""A quick part of benchmarks/soak.py: questions against solving afresh, and against brute force."""

import pytest
from brute_force.frame import Frame
from brute_force.states import States
from brute_force.traffic import Traffic
from soak import soak
from soak_case import Case
from soak_structures import model_of, soak_structure

import mohr

TRAIN, CABLES = 18, 2  # seeds in plain numbers


@pytest.mark.parametrize("seed", [*range(4), *range(5, 12), 32, 42, 59, 60, 90, 983, 992, 1058])
def test_nothing_is_found(seed):
    faults, compared = soak(seed)
    assert faults == []
    assert compared.total() >= 8


@pytest.mark.parametrize("seed", [*range(1, 12), 713, *range(13, 33)])
def test_brute_force_finds_nothing(seed):
    faults, compared = soak_structure(seed)
    assert faults == []
    assert compared.total() >= 1


@pytest.mark.parametrize("seed", [TRAIN, CABLES])
@pytest.mark.parametrize("factor", [1.00001, 0.99999])
def test_a_falsified_answer_is_found(monkeypatch, seed, factor):
    monkeypatch.setattr(Case, "number", lambda self, result, row: factor * result.number)
    faults, _ = soak_structure(seed)
    assert faults
    assert all(fault.startswith(f"seed {seed}, ") and " gives " in fault for fault in faults)


def test_a_misplaced_train_is_found(monkeypatch):
    to_dict = mohr.Result.to_dict

    def moved(result):
        data = to_dict(result)
        for train in filter(None, data.get("trains", [])):
            train["head"] += " + 1/10"
        return data

    monkeypatch.setattr(mohr.Result, "to_dict", moved)
    faults, _ = soak_structure(TRAIN)
    assert any("its loads give" in fault for fault in faults)


def test_a_seed_can_be_replayed():
    assert mohr.Model.from_dict(model_of(TRAIN)).solve().results


def span(supports, load):
    return Frame(
        {
            "nodes": {"A": [0, 0], "B": [10, 0]},
            "members": {"AB": {"nodes": ["A", "B"], "EI": 1}},
            "supports": supports,
            "loads": [load],
        }
    )


def test_stepping_gives_the_moment_under_two_axles():
    frame = span({"A": "pin", "B": "roller"}, {"member": "AB", "train": [0, 2], "Fy": -1})
    by_hand = 2 * (10 / 2 - 2 / 4) ** 2 / 10
    assert Traffic(frame).largest_on(1, "M", ["AB"]) == pytest.approx(by_hand)


@pytest.mark.parametrize(("load", "by_hand"), [(-8, 30), (8, 0)])
def test_enumeration_lifts_a_propped_cantilever(load, by_hand):
    prop = {"hold": "roller", "lift_off": True}
    frame = span({"A": "fixed", "B": prop}, {"member": "AB", "qy": load})
    assert States(frame).range_of("Ry", "B") == pytest.approx((by_hand, by_hand))
