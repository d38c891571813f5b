"""One figure of a solution, by the name that a user gives it."""

from __future__ import annotations

import re
from typing import Any

from mohr.crosscheck.failures import Failure
from mohr.crosscheck.routes import Routes
from mohr.errors import InputError, listed, quoted
from mohr.report.figures import gallery
from mohr.report.page import Page


def named_figure(page: Page, routes: Routes, name: str, ax: Any) -> Any:
    primary, actions = page.primary, page.structure.space.actions
    if name == "structure":
        return gallery.structure_figure(page.scene, ax)
    if name == "primary":
        return gallery.primary_figure(page.scene, primary, ax)
    if name == "deflected":
        shape = routes.deflected(page.scene.point, page.scene.steps)
        if isinstance(shape, Failure):
            raise InputError(
                f"the deflected shape cannot be drawn, since {shape.reason}; ask for single "
                "displacements instead"
            )
        return gallery.deflected_figure(page.scene, shape, ax)
    match = re.fullmatch(
        rf"(state|{'|'.join(sorted(actions, key=len, reverse=True))}) ?(.*)", str(name)
    )
    what, which = match.groups() if match else ("", "?")
    if answer := next((f for f in page.answers if f.name == which), None):
        state = None if answer.query.runs else answer.workings[0].virtual
        if state is not None:
            return (
                page.system(state, answer.query)(ax)
                if what == "state"
                else page.diagrams(state, [what], "", True)[0](ax)
            )
    elif which == "" and what != "state":
        return page.diagrams(page.response.final, [what], "", False)[0](ax)
    elif which in map(str, range(primary.degree + 1)):
        number = int(which)
        state = primary.units[number - 1] if number else page.response.released
        if what == "state":
            return page.system(state, number - 1 if number else None)(ax)
        return page.diagrams(state, [what], number, bool(number))[0](ax)
    raise InputError(
        f"there is no figure {quoted(name)}; use structure, primary, deflected, or "
        f"{listed([*actions, 'state'], last='or')} "
        f"followed by nothing, by a number from 0 to {primary.degree}, or by a displacement's name"
    )
