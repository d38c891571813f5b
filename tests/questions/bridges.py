"""Unkind structures under moving loads, as tables that both mohr and the brute force read."""

import sympy as sp
from brute_force.frame import Frame
from brute_force.traffic import Traffic as Stepped

import mohr
from mohr.model.queries import Quantity
from mohr.questions.moving.bays import surveyed
from mohr.questions.moving.traffic import Traffic

DECK = ["AB", "CB", "CD"]
AXLES = {"member": DECK, "train": [0, 1.25, 3.5], "Fy": [-7, -19, 5]}
WITH_A_PATCH = {"member": DECK, "train": [0, 1.25], "Fy": [-7, -19], "patch": [2, 4.5], "qy": -3}
LANE = {"member": DECK, "qy": -2.5, "live": "anywhere"}
LIVE = {"member": DECK, "qy": -1.5, "live": True}
DEAD = {"member": "CB", "at": 2, "Fy": -4}


def girder(*loads, **options):
    """Clamped at A, on rollers at B and C, with an overhang. Its middle span is drawn backward."""
    return {
        "nodes": {"A": [2, 1], "B": [6, 1], "C": [12.5, 1], "D": [14, 1]},
        "members": {
            n: {"nodes": list(n), "EI": EI} for n, EI in zip(DECK, (7, 11, 5), strict=True)
        },
        "supports": {"A": "fixed", "B": "roller", "C": "roller"},
        "loads": list(loads),
        "solve": options,
    }


def stepped(tables):
    return Stepped(Frame(tables))


def solved_of(model, **options):
    if isinstance(model, dict):
        model = mohr.Model.from_dict(model)
    return model.solve(**options)._basis.solved


def traffic_of(model, **options):
    return Traffic(solved_of(model, **options), ())


def quantity_on(traffic, name, member):
    space = traffic.solved.structure.space
    kind, components = (
        ("action", space.actions) if name in space.actions else ("motion", space.motions)
    )
    return Quantity(kind, name, components[name], None, member, sp.Symbol("x"))


def bays_on(model, name, member, **options):
    traffic = traffic_of(model, **options)
    return surveyed(traffic, [quantity_on(traffic, name, member)])


def worst(model, query, **options):
    """The extreme's entry in the JSON."""
    if isinstance(model, dict):
        model = mohr.Model.from_dict(model)
    return model.solve(**options).find(query).to_dict()
