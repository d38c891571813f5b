"""Point loads on a span of several members are peaks over one chord."""

import pytest
from helpers import chain


@pytest.mark.parametrize("forces", [(1, 2, 3), (2, 1, 1), (3, 3, 3)])
@pytest.mark.parametrize("on_nodes", [True, False])
def test_each_load_has_a_peak_of_its_own(forces, on_nodes):
    model = chain(0, 1, 3, 5, 7, EI=1).support("A", "pin").support("E", "roller")
    for member, force in zip(["BC", "CD", "DE"], forces, strict=True):
        where = {"node": member[0]} if on_nodes else {"member": member, "at": 1}
        model.load(Fy=-force, **where)
    places = (1, 3, 5) if on_nodes else (2, 4, 6)
    steps = model.find(w="-uy(B)").solve().to_dict(steps=True)["steps"]
    peaks = [step["number"] for step in steps if ", peak at" in step["name"]]
    heights = [force * a * (7 - a) / 7 for force, a in zip(forces, places, strict=True)]
    assert peaks == pytest.approx([*heights, 6 / 7])  # and that of the unit load
