"""A drawing for Typst: its lines as SVG, and its labels in the document's own type."""

from __future__ import annotations

from mohr.report.figures.drawing import SKETCH_BORDER, SKETCH_LIFT, Drawing
from mohr.report.figures.layout import Layout, Words, laid_out
from mohr.report.formats.characters import printable
from mohr.report.formats.lettering import measure
from mohr.report.formats.svg import shapes_svg
from mohr.report.maths.typst import typst_math, typst_string

# Points. At this size Typst's font takes the room that `measure` gives for the SVG's.
_TYPE_SIZE = 7.5


def _image(layout: Layout) -> str:
    svg = shapes_svg(layout).replace('"', "'")
    return f'image(bytes("{svg}"), format: "svg", width: {layout.size.width:.2f}pt)'


def _label(layout: Layout, words: Words) -> str:
    """`tag` is defined in the document's preamble: it centres its body on a point."""
    ((x, y),) = layout.on_page([words.centre])
    if isinstance(words.text, str):
        body = typst_string(printable(words.text))
    else:
        body = f"$display({typst_math(words.text)})$"
    return f'tag({x:.1f}pt, {y:.1f}pt, text({_TYPE_SIZE}pt, rgb("{words.colour}"), {body}))'


def figure_box(drawing: Drawing) -> tuple[str, float]:
    """The box in Typst's notation, and its width in points."""
    layout = laid_out(drawing, measure)
    width, height = layout.size
    placed = [f"place(top + left, {_image(layout)})"]
    placed += [_label(layout, words) for words in layout.words]
    size = f"width: {width:.2f}pt, height: {height:.2f}pt"
    return f"#box(baseline: 50%, {size}, {{{'; '.join(placed)}}})", round(width, 2)


def sketch_box(sketch: Drawing) -> str:
    """To stand in a line of text. Its border takes no room there."""
    below_baseline = sketch.size.height / 2 - SKETCH_BORDER - SKETCH_LIFT
    image = _image(laid_out(sketch, measure))
    return f"#box(baseline: {below_baseline}pt, pad(-{SKETCH_BORDER}pt, {image}))"
