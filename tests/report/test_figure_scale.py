"""On paper, a figure is the same wherever its structure stands and whatever its unit of length."""

import numpy as np
import pytest
from drawings import seen
from helpers import arc, chain, fan

from mohr.report.figures.drawing import Dot, Label


def every_symbol(at, size):
    points = at(0, 0), at(1, 3), at(5, 4), at(9, 4), at(9, 1)
    model = chain(*points, EA=90, EI=7).node("F", *at(12, 4)).node("G", *at(5, 1))
    model.member("DF", "D", "F", release={"D": {"M": 4}, "F": ["V", "M"]})
    model.member("CG", "C", "G", kind="spring", k=2)
    model.support("A", "fixed").support("E", hold=["uy", "phi"]).support("G", normal=[1, 3])
    model.support("F", spring={"uy": 3, "phi": 5}).support("B", "pin")
    model.load(member="AB", qt=2).load(member="CD", qy=[-2, -5]).load(member="CD", qy=-3)
    model.load(member="BC", qy=-1, per="projection").load(node="A", uy=-1).load(node="C", M=3)
    return [seen(model.load(member="DE", at=size, Fx=-4))]


def cut_frame(at, size):
    model = chain(at(0, 0), at(0, 3), at(8, 3), at(8, 0), EI=1).support("A", "fixed")
    model.support("D", "fixed").load(member="BC", qy=-1).load(node="B", Fx=size)
    solution = model.solve(redundants=[f"N(BC, {3 * size})", f"V(BC, {2 * size})", "M(AB, A)"])
    names = "primary", "state 1", "state 2", "state 3", "M", "V", "N", "deflected"
    return [*(seen(solution, name) for name in names), seen(solution.influence_line("Ry(A)"))]


def in_space(at, size):
    points = at(0, 0, 0), at(0, 0, 3), at(4, 0, 3), at(4, 3, 3)
    model = chain(*points, GIt=1, EI=1).support("A", "fixed").support("D", ["uz", "phiy"])
    model.load(node="C", Fz=-2 * size, Mz=-(size**2)).load(member="CD", qz=-1)
    solution = model.solve(redundants=["My(BC, B)", "RMy(D)"])
    return [seen(solution, name) for name in ("structure", "primary", "state 1", "My", "T")]


def curved(at, size):
    model = arc(at(0, 5), at(4, 3), centre=at(0, 0)).support("A", "fixed")
    solution = model.load(member="AB", qn=-1).solve()
    return [seen(solution), seen(solution, "M")]


def truss(at, size):
    model = fan(A=(-3 * size, 4 * size), B=(0, 4 * size), C=(5 * size, 4 * size))
    return [seen(model.solve(), name) for name in ("primary", "N")]


def on_paper(figure):
    """The points of each primitive, in printer's points from the figure's centre."""
    found = []
    for each in figure.drawing.primitives:
        if isinstance(each, Label):
            points = [each.anchor]
        else:
            points = [each.centre] if isinstance(each, Dot) else each.points
        found.append((np.array(points) - figure.drawing.centre) / figure.pt)
    return np.concatenate(found)


def figures_of(build, size, origin):
    def at(*point):
        return tuple(size * part + shift for part, shift in zip(point, origin, strict=False))

    return [on_paper(figure) for figure in build(at, size)]


@pytest.mark.parametrize("build", [every_symbol, cut_frame, in_space, curved, truss])
def test_in_metres_and_in_millimetres(build):
    near = figures_of(build, 1, (0, 0, 0))
    far = figures_of(build, 1000, (-70_000, 30_000, 11_000))
    for first, second in zip(near, far, strict=True):
        assert second == pytest.approx(first, abs=1e-3)
