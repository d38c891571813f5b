"""One drawing comes out alike in SVG, matplotlib, Typst and LaTeX."""

import io
import re
from xml.etree import ElementTree

import numpy as np
import pytest
from drawings import RIGHT, UP, near
from matplotlib import rc_context
from matplotlib.colors import to_hex
from matplotlib.figure import Figure
from matplotlib.image import imread

from mohr.report.document import Document, Figures, Paragraph
from mohr.report.figures.drawing import (
    BLACK,
    INK,
    SHADE,
    SKETCH_BORDER,
    Area,
    Drawing,
    Label,
    Layer,
    Meaning,
    Size,
    Stroke,
)
from mohr.report.formats import html, latex, lettering, plot_labels
from mohr.report.formats.pdf_figures import figure_box, sketch_box
from mohr.report.formats.plots import as_bytes, as_figure, plotted
from mohr.report.formats.svg import figure_svg, sketch_svg
from mohr.report.maths.tree import Fraction, digits, letters
from mohr.report.sections.sketches import sketch, with_centroid

SVG = "{http://www.w3.org/2000/svg}"
MEANING = Meaning("member", value=0.0)
TRIANGLE = [(0, 0), (1, 2)]


def drawing(room=None):
    """A point is 1/2, and the picture reaches from (-40, -25) to (60, 35)."""
    primitives = [
        Area(MEANING, [(0, 0), (20, 0), (20, 9)], SHADE, Layer.SHADING, opacity=0.25),
        Area(MEANING, [(1, 1), (5, 1), (1, 7)], INK, Layer.GROUND, edge=BLACK, edge_width=0.3),
        Stroke(MEANING, [(-30, 2), (4, -8)], INK, 0.5, Layer.OUTLINES, dashes=(4, 3)),
        Stroke(MEANING, [(0, 0), (7, 20), (9, 3)], BLACK, 1.5, Layer.MEMBERS),
        Label(Meaning("node"), (-20, 15), "$a$ b", UP, INK, 1),
        Label(Meaning("load"), (35, -9), Fraction(letters("q"), digits(2)), RIGHT, BLACK, 1),
    ]
    return Drawing(room or Size(200, 120), (10, 5), 0.5, True, primitives)


def on_page(points):
    return (np.array(points) - (-40, 35)) * (2, -2)


def numbers(text):
    return np.array(re.findall(r"-?[\d.]+", text), float)


def shapes_in(root):
    return [each for each in root.iter() if each.tag in (f"{SVG}polygon", f"{SVG}polyline")][:4]


def test_the_svg_has_each_shape_in_its_place_and_its_looks():
    svg, width = figure_svg(drawing())
    root = ElementTree.fromstring(svg)
    assert (width, root.get("viewBox")) == (200, "0 0 200.00 120.00")
    shading, edged, dashed, solid = found = shapes_in(root)
    for element, shape in zip(found, drawing().primitives, strict=False):
        assert numbers(element.get("points")).reshape(-1, 2) == near(on_page(shape.points))
    assert (shading.get("fill-opacity"), shading.get("stroke")) == ("0.25", None)
    assert [edged.get(key) for key in ("fill-opacity", "stroke", "stroke-width")] == [
        None,
        BLACK,
        "0.3",
    ]
    assert (dashed.get("stroke-dasharray"), solid.get("stroke-dasharray")) == ("2 1.5", None)
    assert root.find(f"{SVG}g").attrib == {"data-kind": "member", "data-value": "0"}


def test_matplotlib_has_each_shape_where_the_svg_has_it_and_with_the_same_looks():
    figure = as_figure(drawing())
    (ax,) = figure.axes
    assert figure.get_size_inches() * 72 == near((200, 120))
    corners = [patch.get_xy()[:-1] for patch in ax.patches] + [
        line.get_xydata() for line in ax.lines
    ]
    for points, shape in zip(corners, drawing().primitives[:4], strict=True):
        xs, ys = ax.transData.transform(points).T * 72 / figure.dpi
        assert np.transpose([xs, 120 - ys]) == near(on_page(shape.points), within=1e-6)
    shading, edged = ax.patches
    assert (shading.get_alpha(), shading.get_linewidth()) == (0.25, 0)
    assert (to_hex(edged.get_edgecolor()), edged.get_linewidth()) == (BLACK, 0.3)
    assert ax.lines[0]._dash_pattern == (0, [2, 1.5]) and not ax.lines[1].is_dashed()


def test_matplotlib_takes_a_users_words_as_text_and_never_runs_tex():
    with rc_context({"text.usetex": True}):
        name, formula = as_figure(drawing()).axes[0].texts
    assert (name.get_text(), name.get_parse_math(), name.get_usetex()) == ("$a$ b", False, False)
    assert formula.get_parse_math() and not formula.get_usetex()


def test_typst_has_the_svgs_shapes_and_its_labels_at_the_same_places():
    box, width = figure_box(drawing())
    image = ElementTree.fromstring(re.search(r'bytes\("(.*?)"\)', box)[1])
    root = ElementTree.fromstring(figure_svg(drawing())[0])
    assert [each.attrib for each in shapes_in(image)] == [each.attrib for each in shapes_in(root)]
    assert width == 200 and image.get("width") == "200.00pt"
    tags = re.findall(r"tag\(([\d.]+)pt, ([\d.]+)pt, text\(([\d.]+)pt", box)
    for (x, y, size), label in zip(np.array(tags, float), drawing().primitives[4:], strict=True):
        group = root.find(f"{SVG}g[@data-kind='{label.meaning.kind}']")
        set_as = lettering.typeset(label.text)
        middle = np.array([set_as.width, set_as.descent - set_as.ascent]) * lettering.TYPE_SIZE / 2
        assert (x, y) == near(numbers(group.get("transform")) + middle, within=0.06)
        assert 0.9 < size / lettering.TYPE_SIZE <= 1
    assert '"$a$ b")' in box and "$display(frac(" in box


def test_a_box_for_typst_is_as_wide_as_it_says():
    box, width = figure_box(drawing(Size(123.456, 80)))
    assert f"width: {width}pt, height: 80.00pt" in box


@pytest.mark.parametrize("text", ["Node 12", letters("EI"), Fraction(digits(5), digits(384))])
def test_matplotlib_and_the_svg_give_a_label_about_the_same_room(text):
    assert plot_labels.measure(text) == pytest.approx(lettering.measure(text), rel=0.2)


@pytest.mark.parametrize("is_double", [False, True])
def test_a_sketch_stands_as_high_in_typst_as_in_latex_and_on_the_axis_of_the_text(is_double):
    drawn = (
        with_centroid("triangle", TRIANGLE, 0.6, TRIANGLE)
        if is_double
        else sketch("triangle", TRIANGLE)
    )
    text, _ = latex.as_latex(Document("", [Paragraph([drawn])]), "f")
    raised = float(re.search(r"raisebox{(.*?)pt}", text)[1])
    lowered, pad = map(
        float, re.match(r"#box\(baseline: (.*?)pt, pad\((.*?)pt", sketch_box(drawn)).groups()
    )
    height = drawn.size.height + 2 * pad
    assert (pad, raised) == (-SKETCH_BORDER, -lowered)
    assert numbers(re.search(r"begin{picture}\((.*?)\)", text)[1])[1] == height
    assert 2 < raised + height / 2 < 3.5  # the axis of type of 9 or 10 points


def test_on_a_screen_sketches_and_figures_are_a_little_larger_than_on_paper():
    drawn = sketch("triangle", TRIANGLE)
    root = ElementTree.fromstring(sketch_svg(drawn))
    zooms = numbers(root.get("width") + " " + root.get("height")) / drawn.size
    assert zooms[0] == pytest.approx(zooms[1]) and 1 < zooms[0] < 1.5
    assert numbers(root.get("viewBox")) == near((0, 0, *drawn.size))
    page = html.as_fragment(Document("", [Figures([drawing], [])]))
    assert 1 < float(re.search(r'<img [^>]*style="width:(\d+)pt', page)[1]) / 200 < 1.5


def test_a_sketch_in_latex_has_its_corners_to_a_hundredth_and_no_empty_line():
    points = [(0, 0), (0.001, 0.001), (3.02, 7.04), (3.04, 7.04)]
    drawn = Drawing(
        Size(9, 9), (0, 0), primitives=[Stroke(MEANING, points, BLACK, 1, Layer.MEMBERS)]
    )
    text, _ = latex.as_latex(Document("", [Paragraph([drawn])]), "f")
    curves = [numbers(each) for each in re.findall(r"qbezier([-\d.,()]+)", text)]
    assert curves == near([(0, 0, 1.51, 3.52, 3.02, 7.04), (3.02, 7.04, 3.03, 7.04, 3.04, 7.04)])


def test_a_users_axes_tell_their_size_in_points():
    rooms = []

    def draw(room):
        rooms.append(room)
        return drawing(room)

    ax = Figure(figsize=(9, 5)).add_axes((0.1, 0.2, 0.5, 0.25))
    for _ in range(2):  # equal scales must not shrink it for the second drawing
        plotted(draw, ax)
        ax.set_xlim(0, 1)
        ax.apply_aspect()
    plotted(draw, Figure().subfigures(1).add_axes((0, 0, 1, 0.5)))
    assert rooms == near([(324, 90), (324, 90), Figure().get_size_inches() * (72, 36)])


def corner_of(figure, **keys):
    stream = io.BytesIO()
    figure.savefig(stream, format="png", dpi=20, **keys)
    stream.seek(0)
    return imread(stream)[0, 0]


def test_a_figure_is_saved_on_white_unless_something_else_is_asked():
    figure = as_figure(drawing())
    with rc_context({"savefig.facecolor": "black"}):
        assert corner_of(figure) == near((1, 1, 1, 1))
    assert corner_of(figure, facecolor="red") == near((1, 0, 0, 1))
    assert corner_of(figure, transparent=True)[3] == 0


def test_the_same_figure_gives_the_same_pdf():
    data = as_bytes(as_figure(drawing()), "pdf")
    assert data.startswith(b"%PDF") and b"CreationDate" not in data
