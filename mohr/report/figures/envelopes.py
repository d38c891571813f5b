"""Draws the least and the largest value that each place can get, with the extreme marked."""

from __future__ import annotations

from typing import Any

import numpy as np

from mohr.common.sentences import say
from mohr.model.queries import Quantity
from mohr.questions.asked.composite import under
from mohr.questions.asked.worst import Worst
from mohr.report.figures.canvas import Canvas
from mohr.report.figures.diagrams import Ordinates, sides_of
from mohr.report.figures.scene import Scene
from mohr.report.figures.structure import draw_frame
from mohr.report.formats.pictures import INK, SHADE


def _band(scene: Scene, worst: Worst, quantity: Quantity) -> tuple[Any, Any, Any]:
    low = high = np.array(worst.sampled(scene.structure.loads, quantity))
    places = np.linspace(0, scene.length(scene.statics.elements[quantity.member or ""]), len(low))
    if worst.tracks:
        least, most = worst.surface(under(worst.solved, ()), quantity).envelope(places)
        low, high = low + np.minimum(least, 0), high + np.maximum(most, 0)
    for span in worst.spans:
        share = np.array(worst.sampled(span.loads, quantity))
        low, high = low + np.minimum(share, 0), high + np.maximum(share, 0)
    return places, low, high


def envelope_figure(scene: Scene, worst: Worst) -> Canvas:
    factor, asked = worst.special.queries[0].parts[0]
    bands = {q.member or "": _band(scene, worst, q) for q in worst.quantities()}
    canvas = scene.canvas(None, alone=True)
    canvas.title = (
        say("envelope of {name}", name=asked.name) if scene.structure.moving else asked.name
    )
    draw_frame(scene, canvas, scene.structure.supports, names=True)
    scale = 26 * canvas.pt / (max(abs(np.array(band[1:])).max() for band in bands.values()) or 1)

    def drawn(member: str, places: Any, values: Any) -> tuple[Any, Any]:
        element = scene.statics.elements[member]
        feet, axes = scene.along(element, places)
        way = scene.view[:, asked.component] if asked.component < 3 else np.array([0, 1])
        sides = sides_of(scene, element, axes, asked.name) if asked.kind == "action" else way
        return feet, feet + sides * scale * np.atleast_1d(values)[:, None]

    for member, (places, *curves) in bands.items():
        for feet, tips in (drawn(member, places, values) for values in curves):
            canvas.fill([*feet, *tips[::-1]], SHADE, zorder=1)
            canvas.line([feet[0], *tips, feet[-1]], INK, 0.8, zorder=3)
    peak = worst.peak
    (foot,), (tip,) = drawn(peak.member, scene.real(peak.position), scene.real(factor * peak.value))
    canvas.line([foot, tip], INK, 0.5, zorder=3)
    Ordinates(scene, canvas).add(foot, tip, factor * peak.value)
    return canvas
