"""Draws loads, reactions, redundants and unit loads."""

from __future__ import annotations

from collections.abc import Callable, Collection, Mapping
from dataclasses import replace
from typing import Any

import numpy as np
import sympy as sp

from mohr.algebra.field import X
from mohr.analysis.primary import Primary
from mohr.analysis.state import State
from mohr.model.parts import (
    STRAINS,
    LineLoad,
    Load,
    NodeLoad,
    PointLoad,
    Settlement,
    Support,
    name_of,
)
from mohr.model.queries import Quantity, Query
from mohr.report.dataframes import reactions_of
from mohr.report.figures.canvas import Canvas, across, unit
from mohr.report.figures.releases import OFF_CENTRE
from mohr.report.figures.scene import Labeller, Scene
from mohr.report.figures.structure import draw_cut, free_side
from mohr.report.maths.tree import Math, indexed, letters, line, symbol, word

LOAD, REACTION, VIRTUAL = "#b3261e", "#1b6e3c", "#6a3d9a"
_STRAINS = {"dT": "epsilon", "dT_diff": "kappa", "dT_diff_z": "kappa", "misfit": "Δl"}


class Forces:
    def __init__(self, scene: Scene, canvas: Canvas) -> None:
        self.scene, self.canvas, self.labeller = scene, canvas, Labeller(scene, canvas)
        self._said: set[Math] = set()  # in a busy figure each size of load is named once
        self.axial_cuts: Mapping[str, float] = {}  # shares of the length, where not the usual
        self.severed: Collection[Quantity] = ()  # moments at a whole cut
        self._stacked: dict[tuple[str, bool], int] = {}

    def _blocked(self, node: str | None, way: Any) -> bool:
        outlines = (
            self.scene.outlines[e.name][:: 1 - 2 * end]
            for e, end in self.scene.statics.ends_at.get(node or "", ())
        )
        return any(unit(points[1] - points[0]) @ way > 0.93 for points in outlines)

    def one(
        self,
        point: Any,
        direction: Any,
        couple: bool,
        text: Math | None,
        colour: str,
        node: str | None = None,
        gap: float = 2,
    ) -> None:
        """A force or a couple along a direction in space; a couple in space has two heads."""
        canvas, pt = self.canvas, self.canvas.pt
        if couple and self.scene.structure.plane:
            side = free_side(self.scene, node) if node else np.array([0, 1.0])
            bearing, turn = np.degrees(np.arctan2(side[1], side[0])), np.sign(direction[2])
            points = canvas.arc(point, 10 + gap / 2, bearing - 85 * turn, bearing + 85 * turn)
            canvas.line(points[:-2], colour, 1.0, zorder=5)
            canvas.head(points[-1], points[-1] - points[-4], colour)
            anchor, toward = points[12], side
        else:
            way = unit(self.scene.view @ direction)
            pulls = self._blocked(node, -way) and not self._blocked(node, way)
            if colour == REACTION and way[1] < -0.9 and not self._blocked(node, way):
                pulls = True  # a reaction stays on the side of the ground
            toward = way if pulls else -way
            if self._blocked(node, toward):
                point = point + 5 * pt * across(way)
            near = point + toward * gap * pt
            anchor = near + toward * (15 if gap > 2 else 22) * pt
            tail, tip = (near, anchor) if pulls else (anchor, near)
            canvas.arrow(tail, tip, colour, 1.1)
            if couple:
                canvas.head(tip - 4.5 * pt * way, way, colour)
        if text is not None and not (self.scene.busy and (colour != LOAD or text in self._said)):
            self._said.add(text)
            canvas.label(anchor, text, toward, colour, 1)

    def components(
        self,
        point: Any,
        forces: Mapping[int, sp.Expr],
        colour: str,
        node: str | None,
        gap: float = 2,
    ) -> None:
        for n, value in forces.items():
            if size := self.scene.real(value):
                label = self.scene.unit((1, int(n >= 3), 0)) if colour == LOAD else ""
                text = self.labeller.value(value if size > 0 else -value, label)
                behind = 40 * (n - 3 in forces and not self.scene.structure.plane)
                way = np.eye(3)[n % 3] * np.sign(size)
                self.one(point, way, n >= 3, text, colour, node, gap + behind)

    def loads(
        self, factored: bool = False, is_hidden: Callable[[Load], bool] | None = None
    ) -> None:
        """Beside reactions they are `factored`, so that the figure is in equilibrium."""
        scene, factors = self.scene, self.scene.structure.factors if factored else {}
        shown = (load for load in scene.structure.loads if not (is_hidden and is_hidden(load)))
        loads = [_times(load, factors.get(load.case, 1)) for load in shown]
        lines = [load for load in loads if isinstance(load, LineLoad) and load.key[0] == "q"]
        largest = max((abs(self._intensities(load)[1]).max() for load in lines), default=1) or 1
        worded: set[Any] = set()
        for load in loads:
            if isinstance(load, NodeLoad):
                self.components(scene.nodes[load.node], load.forces, LOAD, load.node)
            elif isinstance(load, Settlement):
                for n, value in load.motions.items():
                    name = name_of(scene.structure.space.motions, n)
                    text = line(
                        symbol(name if name == "phi" else f"{name[:-1]}_{name[-1]}"),
                        "=",
                        self.labeller.value(value),
                    )
                    self.canvas.label(scene.nodes[load.node], text, (1, -1), LOAD, 12)
            elif isinstance(load, PointLoad):
                point = scene.along(scene.statics.elements[load.member], scene.real(load.at))[0][0]
                self.components(point, load.forces, LOAD, None)
            elif isinstance(load, LineLoad):
                self._spread(
                    load, largest, (load.place, load.key) not in worded or len(load.intensity) == 2
                )
                worded.add(
                    (load.place, load.key) if load.key[0] == "q" and len(lines) > 4 else None
                )

    def _intensities(self, load: LineLoad) -> tuple[Any, Any]:
        scene = self.scene
        element = scene.statics.elements[load.member]
        start, end = map(scene.real, load.span) if load.span else (0, scene.length(element))
        places = np.linspace(
            start, end, int(np.clip((end - start) / self.canvas.pt / 11, 2, 40)) + 1
        )
        if len(load.intensity) == 2:
            run = places
            if load.projected and element.axis.curved and scene.structure.plane:
                steps = np.diff(scene.along(element, places)[0][:, int(load.key == "qx")])
                run = np.concatenate([[0], abs(steps).cumsum()])
            return places, np.interp(run, run[[0, -1]], [scene.real(v) for v in load.intensity])
        return places, np.array([scene.real(load.intensity[0], x=x) for x in places])

    def _spread(self, load: LineLoad, largest: float, worded: bool) -> None:
        scene, canvas = self.scene, self.canvas
        places, sizes = self._intensities(load)
        points, axes = scene.along(scene.statics.elements[load.member], places)
        middle = len(places) // 2
        if load.key in (*STRAINS, "m"):
            name = letters(_STRAINS.get(load.key, "m"))
            values = [self.labeller.value(value / (load.depth or 1)) for value in load.intensity]
            text = line(name, "=", values[0], *(["…", values[1]] if values[1:] else []))
            canvas.label(points[middle], text, scene.view @ axes[middle, 1], LOAD, 4)
            return
        if not sizes.any():
            return
        local = {"qt": 0, "qn": 1, "qn_z": 2}.get(load.key)
        ways = (
            axes[:, local]
            if local is not None
            else np.tile(np.eye(3)[load.component], (len(places), 1))
        ) @ scene.view.T
        tangents, sign = axes[:, 0] @ scene.view.T, np.sign(sizes[abs(sizes).argmax()])
        reach = (9 if scene.busy else 12) * canvas.pt * (0.45 + 0.55 * abs(sizes).max() / largest)
        lengthwise = all(abs(unit(w) @ unit(t)) > 0.97 for w, t in zip(ways, tangents, strict=True))
        level = self._stacked[load.member, lengthwise] = (
            self._stacked.get((load.member, lengthwise), -1) + 1
        )
        if lengthwise:
            toward = across(unit(tangents[middle]))
            tails = (
                points + np.array([across(unit(t)) for t in tangents]) * (5 + 5 * level) * canvas.pt
            )
            for tail, way, size in zip(tails[1:-1], ways[1:-1], sizes[1:-1], strict=True):
                step = unit(way) * np.sign(size) * 4 * canvas.pt
                canvas.arrow(tail - step, tail + step, LOAD, 0.6, 3.5)
        else:
            toward = -sign * unit(ways[middle])
            if load.projected:  # drawn over the projection, as snow is
                level_line = points + np.outer((points @ toward).max() - points @ toward, toward)
                side = across(toward)
                seen = level_line @ side
                if np.ptp(sizes) == 0:
                    level_line += np.outer(
                        np.linspace(seen.min(), seen.max(), len(seen)) - seen, side
                    )
                points = level_line + 3 * canvas.pt * toward
            points = (
                points
                + toward * (1.5 + 15 * level * (np.ptp(places) > 0 and not load.span)) * canvas.pt
            )
            tails = points - ways * (sizes / abs(sizes).max() * reach)[:, None]
            canvas.line(tails, LOAD, 0.6)
            last = None
            for tail, tip in zip(tails, points, strict=True):
                if last is None or np.hypot(*(tip - last)) > 5 * canvas.pt:
                    canvas.arrow(tail, tip, LOAD, 0.5, 4)
                    last = tip
        ends = (
            zip((0, -1), load.intensity, strict=True)
            if len(load.intensity) == 2
            else [(middle - len(places) // 6, load.intensity[0])]
        )
        for n, value in ends if worded else ():
            if value != 0:
                flip = sizes[n] < 0 or (value.has(X) and sign < 0)
                canvas.label(
                    tails[n],
                    self.labeller.value(-value if flip else value, scene.unit((1, -1, 0))),
                    toward,
                    LOAD,
                    1,
                )

    def reactions(self, state: State, but: Collection[tuple[str | None, str]]) -> None:
        names = self.scene.structure.space.reactions
        for node, forces in reactions_of(state).items():
            values = {
                names[name]: self.scene.field.tidy(value)
                for name, value in forces.items()
                if value and (node, name) not in but
            }
            self.components(self.scene.nodes[node], values, REACTION, node, 17)

    def _place(self, quantity: Quantity, inset: float = 0) -> tuple[Any, Any]:
        """The point and the member's axes there, moved so many points in from an end."""
        scene = self.scene
        element = scene.statics.elements[quantity.member or ""]
        length = scene.length(element)
        x = (
            length * (quantity.end or 0)
            if quantity.position is None
            else scene.real(quantity.position)
        )
        if quantity.position is None and (
            quantity.end is None or (inset and quantity.component == 0)
        ):
            x = self.axial_cuts.get(element.name, OFF_CENTRE) * length
        inset = min(inset * self.canvas.pt, length / 3)
        points, axes = scene.along(element, np.clip(x, inset, length - inset))
        return points[0], axes[0]

    def _beside_node(self, quantity: Quantity) -> bool:
        """A hinge between just two beams is drawn on the node itself."""
        member = self.scene.structure.members[quantity.member or ""]
        node = member.nodes[quantity.end or 0]
        support = self.scene.structure.supports.get(node)
        clamps = support is not None and any(n >= 3 for n in (*support.held, *support.springs))
        return clamps or len(self.scene.statics.ends_at[node]) > 2

    def unit_loads(self, query: Query) -> None:
        for factor, quantity in query.of_kind("motion"):
            point = (
                self.scene.nodes[quantity.node]
                if quantity.node
                else self._place(quantity, 12 * (quantity.component >= 3))[0]
            )
            self.components(point, {quantity.component: factor}, VIRTUAL, quantity.node)

    def redundant(self, query: Query, text: Math | None) -> None:
        """The release, and with a `text` the force or the pair of forces that acts there."""
        scene, canvas = self.scene, self.canvas
        for factor, quantity in query.parts:
            n, sign = quantity.component, np.sign(scene.real(factor))
            if quantity.node is not None:
                if text is not None:
                    self.one(
                        scene.nodes[quantity.node],
                        np.eye(3)[n % 3] * sign,
                        n >= 3,
                        text,
                        VIRTUAL,
                        quantity.node,
                        3,
                    )
                continue
            point, axes = self._place(quantity, 22 if n < 4 else 5 * self._beside_node(quantity))
            way = unit(scene.view @ axes[0])
            if n >= 4 and quantity not in self.severed:
                canvas.dot(point)
            else:
                draw_cut(canvas, point, way)
            if text is None:
                continue
            if n >= 3 and not scene.structure.plane:
                # One couple of the pair: that on the member, whose face at its start looks back.
                self._leaving(point, axes[n % 3] * sign * (1 if quantity.end else -1), text)
                continue
            toward = (
                across(way)
                if across(way) @ (point - scene.middle + (0, 1e-9)) >= 0
                else -across(way)
            )
            for side in (-1, 1):  # the piece before the cut has the face with the normal +x
                self._on_face(
                    point,
                    way,
                    side,
                    -side * sign * scene.structure.space.sign(quantity.name) * axes[n % 3],
                    n,
                    toward,
                )
            if not scene.busy:
                canvas.label(point + 11 * canvas.pt * toward, text, toward, VIRTUAL, 1)

    def _leaving(self, point: Any, direction: Any, text: Math) -> None:
        canvas, way = self.canvas, unit(self.scene.view @ direction)
        tip = point + 28 * canvas.pt * way
        canvas.arrow(point + 4 * canvas.pt * way, tip, VIRTUAL)
        canvas.head(tip - 4.5 * canvas.pt * way, way, VIRTUAL)
        if not self.scene.busy:
            canvas.label(tip, text, way, VIRTUAL, 1)

    def _on_face(
        self, point: Any, way: Any, side: int, direction: Any, n: int, toward: Any
    ) -> None:
        canvas, pt = self.canvas, self.canvas.pt
        if n >= 3:
            bearing, turn = np.degrees(np.arctan2(*(side * way)[::-1])), np.sign(direction[2])
            points = canvas.arc(point, 10, bearing - 62 * turn, bearing + 62 * turn)
            canvas.line(points[:-3], VIRTUAL, 0.9, zorder=5)
            canvas.head(points[-1], points[-1] - points[-5], VIRTUAL, 4.5)
            return
        seen = unit(self.scene.view @ direction)
        centre = (
            point + side * way * (10 if n % 3 == 0 else 6) * pt + toward * 6 * pt * (n % 3 == 0)
        )
        canvas.arrow(centre - 8 * pt * seen, centre + 8 * pt * seen, VIRTUAL, 0.9, 4.5)


def _freed(primary: Primary, number: int) -> list[tuple[sp.Expr, Quantity]]:
    """With symmetry every reaction of a redundant is released; of a user's sum, only one."""
    reactions = primary.query(number).of_kind("reaction")
    return reactions if primary.parities else reactions[:1]


def _times(load: Load, factor: sp.Expr | int) -> Load:
    match load:
        case NodeLoad() | PointLoad():
            return replace(load, forces={n: factor * size for n, size in load.forces.items()})
        case Settlement():
            return replace(load, motions={n: factor * size for n, size in load.motions.items()})
        case LineLoad():
            return replace(load, intensity=tuple(factor * size for size in load.intensity))
    return load


def released_supports(primary: Primary) -> dict[str, Support]:
    supports = dict(primary.statics.structure.supports)
    for number in range(primary.degree):
        for _, quantity in _freed(primary, number):
            old, n = supports[quantity.node or ""], quantity.component
            springs = {k: v for k, v in old.springs.items() if k != n}
            normal = old.normal if n in old.held or n in old.springs else None
            supports[old.node] = replace(
                old, held=tuple(k for k in old.held if k != n), springs=springs, normal=normal
            )
    return supports


def redundant_name(number: int, unit_state: bool) -> Math:
    name = indexed("X", number + 1)
    return line(name, "=", word("1")) if unit_state else name
