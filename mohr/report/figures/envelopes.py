"""Draws the least and the largest value that each place can get, with the extreme marked."""

from __future__ import annotations

from typing import Any

import numpy as np

from mohr.algebra.numeric.evaluate import real
from mohr.common.sentences import say
from mohr.model.queries import Quantity
from mohr.questions.asked.worst import Worst
from mohr.questions.moving.bays import Bay
from mohr.questions.moving.cells import envelope
from mohr.questions.moving.patterns import SAMPLES, sampled
from mohr.report.figures.canvas import Canvas
from mohr.report.figures.diagrams import Ordinates, sides_of
from mohr.report.figures.scene import Scene
from mohr.report.figures.structure import draw_frame
from mohr.report.formats.pictures import INK, SHADE


def _of_live_loads(worst: Worst, quantity: Quantity) -> tuple[Any, Any, Any]:
    traffic = worst.traffic
    low = high = np.array(sampled(traffic.floats, worst.solved.structure.loads, quantity))
    for span in traffic.spans:
        share = np.array(sampled(traffic.floats, span.loads, quantity))
        low, high = low + np.minimum(share, 0), high + np.maximum(share, 0)
    return np.linspace(0, 1, SAMPLES), low, high


def _of_bay(bay: Bay) -> tuple[Any, Any, Any]:
    start, end = (bay.survey.number(x / bay.element.length) for x in (bay.start, bay.end))
    sections = np.linspace(-1, 1, 3 + int(SAMPLES * (end - start)))
    shares = start + (end - start) * (sections + 1) / 2
    return shares, envelope(bay, sections, -1), envelope(bay, sections, 1)


def _band(worst: Worst, quantity: Quantity) -> tuple[Any, ...]:
    """Shares of the member's length, and the least and the largest value at each."""
    if worst.anywhere is None:
        return _of_live_loads(worst, quantity)
    bays = (bay for bay in worst.anywhere.bays if bay.quantity == quantity)
    return tuple(map(np.concatenate, zip(*map(_of_bay, bays), strict=True)))


def envelope_figure(scene: Scene, worst: Worst) -> Canvas:
    value, _, section = worst.peak
    assert section is not None
    asked, floats = section.quantity, worst.traffic.floats
    bands = {q.member or "": _band(worst, q) for q in worst.quantities()}
    canvas = scene.canvas(None, alone=True)
    canvas.title = (
        say("envelope of {name}", name=asked.name) if scene.structure.moving else asked.name
    )
    draw_frame(scene, canvas, scene.structure.supports, names=True)
    scale = 26 * canvas.pt / (max(abs(np.array(band[1:])).max() for band in bands.values()) or 1)

    def drawn(member: str, shares: Any, values: Any) -> tuple[Any, Any]:
        element = scene.statics.elements[member]
        feet, axes = scene.along(element, shares * scene.length(element))
        way = scene.view[:, asked.component] if asked.component < 3 else np.array([0, 1])
        sides = sides_of(scene, element, axes, asked.name) if asked.kind == "action" else way
        return feet, feet + sides * scale * np.atleast_1d(values)[:, None]

    for member, (shares, *curves) in bands.items():
        for feet, tips in (drawn(member, shares, values) for values in curves):
            canvas.fill([*feet, *tips[::-1]], SHADE, zorder=1)
            canvas.line([feet[0], *tips, feet[-1]], INK, 0.8, zorder=3)
    share = floats.number(section.x / section.element.length)
    (foot,), (tip,) = drawn(section.element.name, share, real(value, floats.point))
    canvas.line([foot, tip], INK, 0.5, zorder=3)
    Ordinates(scene, canvas).add(foot, tip, value)
    return canvas
