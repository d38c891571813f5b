"""The plane of a section's place and a train's position, against a stepped train."""

from functools import cache

import numpy as np
import pytest
from bridges import AXLES, DEAD, LANE, LIVE, WITH_A_PATCH, bays_on, girder, stepped
from brute_force.influence import Effect
from helpers import chain, simple

from mohr.questions.moving.cells import FIXED, Plane, envelope
from mohr.questions.moving.climb import Spot
from mohr.questions.moving.spots import InCell
from mohr.questions.moving.survey import PERMANENT, TRAIN, Part

CASES = {
    "shear": (girder(AXLES, DEAD), "V", "CB"),
    "moment": (girder(WITH_A_PATCH, DEAD, LIVE), "M", "AB"),
    "deflection": (girder(WITH_A_PATCH | {"case": "L"}, factors={"L": 1.5}), "uy", "CB"),
    "off the track": (girder(AXLES | {"member": ["CD", "CB"]}), "M", "AB"),
    "lane": (girder(AXLES, DEAD, LANE | {"case": "L"}, LIVE, factors={"L": 1.5}), "M", "CB"),
}
each_case = pytest.mark.parametrize("case", CASES)


def surveyed(case):
    tables, name, member = CASES[case]
    return bays_on(tables, name, member, arithmetic="float")


@cache
def brute(case):
    return stepped(CASES[case][0])


def x_of(bay, section):
    return bay.start + (bay.end - bay.start) * (section + 1) / 2


def heads_of(plane, cells):
    """At the two ends of each cell."""
    distances = np.array([term.distance for term in plane.terms])
    edge, term = np.moveaxis(cells.heads, -1, 0)
    return np.array(plane.edges)[edge] + cells.way[:, None] * distances[term]


@each_case
def test_each_cell_gives_what_the_train_gives_there(case):
    _, name, member = CASES[case]
    (train,) = brute(case).trains
    random = np.random.default_rng(3)
    for bay in surveyed(case):
        plane = Plane(bay)
        cells = plane.cells([TRAIN])
        u, v = random.uniform(-0.9, 0.9, (2, len(cells.way), 1))
        sections, effects = (array.ravel() for array in cells.at(u, v))
        first, last = heads_of(plane, cells).T
        heads = first + (last - first) * (v.ravel() + 1) / 2
        assert effects[cells.way == 0].tolist() == [0]
        for row in range(1, len(heads), 3):
            effect = Effect(brute(case).frame, name, member, x_of(bay, sections[row]))
            expected = train.effect(effect)(heads[row : row + 1], cells.way[row]).item()
            assert effects[row] == pytest.approx(expected, abs=1e-6)


@each_case
def test_the_cells_cover_the_plane_once(case):
    (train,) = brute(case).trains
    for bay in surveyed(case):
        plane = Plane(bay)
        cells = plane.cells([TRAIN])
        heads = heads_of(plane, cells)
        widths = np.diff(cells.lines, axis=1)[:, 0]
        assert (widths > -1e-12).all() and (widths.sum(axis=1) > 1e-6).all()
        assert (abs(cells.lines) < 1 + 1e-12).all()
        assert cells.lines[0].tolist() == [[-1, -1], [1, 1]]
        assert cells.sides[0].tolist() == [FIXED, FIXED]
        areas = np.diff(heads)[:, 0] * widths.mean(axis=1)
        for way in (1, -1):
            way_gone = train.length + train.distances.max()
            assert areas[cells.way == way].sum() == pytest.approx(2 * way_gone)


@pytest.mark.parametrize("case", ["shear", "moment", "deflection"])
def test_a_side_of_a_cell_is_an_end_of_the_bay_or_follows_its_axle(case):
    member = CASES[case][2]
    (train,) = brute(case).trains
    for bay in surveyed(case):
        plane = Plane(bay)
        cells = plane.cells([TRAIN])
        for row, heads in enumerate(heads_of(plane, cells)):
            for term, line, end in zip(cells.sides[row], cells.lines[row], (-1, 1), strict=True):
                if term == FIXED:
                    assert line.tolist() == [end, end]
                else:
                    places = heads - cells.way[row] * train.distances[term]
                    assert x_of(bay, line) == pytest.approx(train.on_member(member, places))


@each_case
def test_the_loads_that_a_place_in_a_cell_stands_for_give_its_value(case):
    random = np.random.default_rng(4)
    for bay in surveyed(case):
        plane = Plane(bay)
        parts = list(bay.samples)
        cells = plane.cells(parts)
        for row in range(0, len(cells.way), 5):
            u, v = random.uniform(-0.9, 0.9, 2).tolist()
            sign = (-1) ** row
            cell = cells.rows([row])
            sections, effect = cell.at(np.array([[u]]), np.array([[v]]))
            expected = effect + sign * bay.standing(sections, sign, parts)
            in_cell = InCell(Spot(0.0, plane, cell, u, v), sign, parts)
            placed = in_cell.in_decimals()
            assert placed.section.x == pytest.approx(x_of(bay, sections.item()))
            assert in_cell.value(placed) == pytest.approx(expected.item(), abs=1e-6)
            assert not (placed.section.rounded or placed.arrangement.rounded)


@pytest.mark.parametrize("sign", [1, -1])
@pytest.mark.parametrize("case", ["shear", "moment", "lane"])
def test_the_envelope_is_the_worst_of_all_positions(case, sign):
    """It is for drawing, so a smooth peak between the points of its grid may be missed a little."""
    _, name, member = CASES[case]
    sections = np.array([-0.93, -0.31, 0.22, 0.87])
    for bay in surveyed(case):
        expected = [brute(case).largest_at(sign, name, member, x) for x in x_of(bay, sections)]
        missed = expected - sign * envelope(bay, sections, sign)
        assert missed.min() > -1e-6 and missed.max() < 2e-3 * bay.size


@pytest.mark.parametrize("sign", [1, -1])
def test_each_standing_load_counts_only_where_it_is_named(sign):
    traffic = brute("lane")
    bay = surveyed("lane")[1]
    sections = np.array([[0.83, -0.4], [-0.4, 0.97]])
    effects = [Effect(traffic.frame, "M", "CB", x) for x in x_of(bay, sections).ravel()]
    expected = {
        PERMANENT: [sign * traffic.of_dead_loads(effect) for effect in effects],
        Part("live", 2): [max(sign * effect.of(LIVE, "CD"), 0) for effect in effects],
        TRAIN: [0] * 4,
    }
    for number, member in enumerate(LANE["member"]):
        lane = traffic.lanes[0] | {"member": member}
        expected[Part("lane", number)] = [
            sum(max(sign * part, 0) for part in effect.lane_parts(lane)) for effect in effects
        ]
    for part, values in expected.items():
        assert bay.standing(sections, sign, [part]).ravel() == pytest.approx(values, abs=1e-9)


@pytest.mark.parametrize("scale", [1e-3, 1e3])
def test_the_envelope_reaches_the_ends_of_its_bay_at_any_scale(scale):
    model = simple(7 * scale, EI=3).load(member="AB", train=[0, 2 * scale], Fy=[-5, -3])
    (bay,) = bays_on(model, "V", "AB", arithmetic="float")
    sections = np.array([-1, -0.5, 0.3, 1])
    ahead = (1 - sections) / 2
    expected = 5 * ahead + 3 * np.maximum(ahead - 2 / 7, 0)
    assert envelope(bay, sections, 1) == pytest.approx(expected)
    assert envelope(bay, -sections, -1) == pytest.approx(-expected)


@pytest.mark.parametrize("scale", [1e-7, 0.1, 1e7])
@pytest.mark.parametrize(("gap", "expected"), [(11, -5 * 2 - 2 * 1.5), (11.00001, -5 * 2)])
def test_two_axles_stand_on_both_tips_only_if_they_fit(scale, gap, expected):
    """A tip of 4 gives 2 in the middle of the span, and one of 3 gives 1.5."""
    model = chain(*(scale * x for x in (0, 4, 8, 11)), EI=3).support("B", "pin")
    model.support("C", "roller")
    model.load(member=["AB", "BC", "CD"], train=[0, gap * scale], Fy=[-2, -5])
    (bay,) = bays_on(model, "M", "BC", arithmetic="float")
    assert envelope(bay, np.zeros(1), -1).item() / scale == pytest.approx(expected)


@pytest.mark.parametrize("scale", [1e-9, 1e6])
@pytest.mark.parametrize(("last", "ways"), [(0.7, {0, 1}), (0.70001, {-1, 0, 1})])
def test_a_train_is_its_own_mirror_image_but_for_rounding(scale, last, ways):
    train = [scale * distance for distance in (0, 0.3, 0.4, last)]
    model = simple(2 * scale, EI=7).load(member="AB", train=train, Fy=-3)
    (bay,) = bays_on(model, "M", "AB", arithmetic="float")
    assert set(Plane(bay).cells([TRAIN]).way.tolist()) == ways
