"""Figures and formats look as they did: each is held against its file in reference/.

The other tests say what must be true of a figure. These notice any other change, such as that of a
width, a gap or a colour.
"""

import re

import pytest
from drawings import assert_as_before, panels, seen
from helpers import arc, chain, continuous, example, fan, simple

from mohr.report.document import (
    Document,
    Equation,
    Figures,
    Heading,
    Lines,
    Paragraph,
    Strong,
    Table,
)
from mohr.report.figures.drawing import (
    INK,
    SHADE,
    Area,
    Drawing,
    Label,
    Layer,
    Meaning,
    Size,
    Stroke,
)
from mohr.report.formats import html, latex, markdown, pdf, terminal
from mohr.report.formats.svg import figure_svg
from mohr.report.maths.tree import (
    GAP,
    Enclosed,
    Fraction,
    Scripts,
    brackets,
    digits,
    indexed,
    letters,
    line,
    word,
)
from mohr.report.sections.sketches import sketch, with_centroid

HALF = Fraction(letters("qa"), line(digits(2), GAP, letters("e")))
FORMULA = line(
    indexed("M", 1, bar=True),
    "=",
    Scripts(brackets(HALF), digits(0), digits(2)),
    "+",
    Enclosed("root", Scripts(letters("h"), above=digits(3))),
    ",",
    Enclosed("size", word("א x")),
)


def supports_and_loads():
    model = chain(0, (0.3, 3), (5, 4.1), (9, 4.1), (9, 0.4), EA=90, EI=7)
    model.node("F", 12, 4.1).member("DF", "D", "F", release={"D": {"M": 4}, "F": ["V", "M"]})
    model.node("G", 5, 1).member("CG", "C", "G", kind="spring", k=2)
    model.support("A", "fixed").support("E", hold=["uy", "phi"]).support("G", normal=[1, 3])
    model.support("F", spring={"uy": "k", "phi": "c"}).support("B", "pin")
    model.load(member="AB", qt=2).load(member="AB", qt=1).load(member="CD", qy=[-2, -5])
    model.load(member="BC", qy=-1, per="projection").load(member="CD", qy=-3)
    model.load(member="DE", dT=9, alpha=1).load(node="A", uy=-1)
    return seen(model.load(node="C", M=3).load(member="DE", at=1, Fx=-4))


def released():
    model = chain(0, (0, 3), (7, 3.5), (7, 0), EA=9, EI=1).support("A", "fixed")
    model.support("D", "fixed").support("C", ["ux"]).load(member="BC", qy=-1)
    return model.options(redundants=["N(BC, 2)", "V(CD, 2)", "M(AB, A)", "RM(D)"]).solve()


def in_space():
    model = chain((0, 0, 0), (0, 0, 3), (4, 0, 3), (4, 3, 3), GIt=1, EI=1).support("A", "fixed")
    model.support("D", ["uz", "phiy"]).load(node="C", Fz=-2, Mz=-1).load(member="CD", qz=-1)
    return model.options(redundants=["My(BC, B)", "RMy(D)"]).solve()


def worked(title):
    model = simple(8).load(member="AB", qy=-1).load(node="B", M=9).find(w="-uy(AB, 3)")
    return next(each for each in panels(model.solve()._document(True)) if each.title == title)


def busy():
    return continuous([1] * 41, EI=1).load(member="m0", qy=-2).load(node="n41", M=1).solve()


def envelope():
    model = chain(0, 4, 9, 11, EI=1).support("A", "pin").support("C", "roller")
    model.load(member=["BC", "CD"], train=[0], Fy=-1).find(M="max(M(BC))")
    return panels(model.solve()._document(True))[-1]


FIGURES = {
    "structure": supports_and_loads,
    "primary": lambda: seen(released(), "primary"),
    "state": lambda: seen(released(), "state 3"),
    "deflected": lambda: seen(released(), "deflected"),
    "space": lambda: seen(in_space()),
    "space_primary": lambda: seen(in_space(), "primary"),
    "arc": lambda: seen(arc((0, 5), (4, 3)).support("B", "pin")),
    "moments": lambda: worked("M"),
    "truss": lambda: seen(fan(A=(-3, 4), B=(0, 4), C=(5, 4)).solve(), "N"),
    "slack": lambda: seen(example("braced_bay").solve()),
    "busy": lambda: seen(busy(), "M"),
    "influence": lambda: seen(simple(8).solve().influence_line("M(AB, 3)")),
    "envelope": envelope,
}


@pytest.mark.parametrize("name", FIGURES)
def test_a_figure(name):
    svg, _ = figure_svg(FIGURES[name]().drawing)
    assert_as_before(f"{name}.svg", svg)


def small_figure(width=60):
    meaning = Meaning("diagram", value=0.0)
    corners = [(0, 0), (width, 0), (width, 9)]
    primitives = [
        Area(meaning, corners, SHADE, Layer.SHADING, 0.5),
        Stroke(meaning, corners, INK, 0.5, Layer.OUTLINES, (4, 2)),
        Label(meaning, (9, 0), FORMULA, (0, -1), INK, 1),
    ]
    return Drawing(Size(200, 99), (width / 2, 0), primitives=primitives, title="a\ntitle")


def test_mathematics_in_a_figure():
    assert_as_before("mathematics.svg", figure_svg(small_figure())[0])


def every_block():
    """Tables and figures on either side of each size at which a format sets them differently."""
    triangle = [(0, 0), (1, 2)]
    sketches = [sketch("triangle", triangle), with_centroid("triangle", triangle, 2 / 3, triangle)]
    long_sum = line(*[item for n in range(30) for item in (digits(1000 + n), "+")], digits(1))
    wide = [["triangle × parabola"], [long_sum], ["several words " * 5], ["支点 e\u0301"]]
    crowded = Table([["a"], ["b"], ["c"], ["d"]], [wide], "LRlc")
    lengths = 8, 9, 10, 11, 12, 13, 22, 23
    blocks = [
        Heading(["Section"]),
        Heading(["Part ", HALF], 2),
        Paragraph(["1. <a>  *b*\n", Strong(" bold. "), Strong("(no)"), word("w_C"), "Ж"], True),
        Lines([["first ", line(HALF, "=", digits(1))], [long_sum]]),
        Equation(FORMULA, leads=True),
        Equation(line(HALF, "=", word("a_b"))),
        Equation(word("a_b")),
        Paragraph(["a cross-check " * 16]),
        Lines([["a cross-check " * 16]]),
        Table([["w" * 48], ["b " * 25]], [[["1"], ["2"]]], "lL"),
        Table([["shapes"], ["b"]], [[sketches, [HALF]], [["sum"], []]], "cR", {1}, True, True),
        crowded,
        *(Table([["a"]], [[[digits(1)]]] * n, "l", leads=True) for n in lengths),
        Figures([small_figure], ["a <figure>"], leads=True),
        *(Figures([small_figure], [], [Paragraph(["x"]), Lines([["step"]] * n)]) for n in (15, 16)),
        Figures([lambda: small_figure(250)], [], [Paragraph(["below"])]),
    ]
    return [Document("A <title>", blocks), Document("", [crowded], landscape=True)]


WRITERS = {
    "txt": terminal.as_text,
    "html": lambda document: re.sub("(?s)<style>.*</style>", "", html.as_html(document)),
    "md": lambda document: markdown.as_markdown(document, "figures")[0],
    "tex": lambda document: latex.as_latex(document, "figures")[0],
    "typ": pdf.as_typst,
}


@pytest.mark.parametrize("ending", WRITERS)
def test_a_format(ending):
    text = "".join(map(WRITERS[ending], every_block()))
    without_images = re.sub(r'(?<=base64,)[^"]+|(?<=figures/)\w+', "", text)
    assert_as_before(f"blocks.{ending}", without_images)
