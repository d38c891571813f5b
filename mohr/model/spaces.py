"""The six components of a force or a motion, and their names in the plane and in space."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

ALONG_X, ALONG_Y, ALONG_Z, ABOUT_X, ABOUT_Y, ABOUT_Z = range(6)
TRANSLATIONS = (ALONG_X, ALONG_Y, ALONG_Z)


def is_rotation(component: int) -> bool:
    """Whether it is about an axis, as a couple or a rotation is, and not along one."""
    return component >= ABOUT_X


@dataclass(frozen=True, eq=False)
class Space:
    """The names of the components; the plane uses three of the six."""

    axes: str  # the coordinates of a point
    motions: Mapping[str, int]
    reactions: Mapping[str, int]
    forces: Mapping[str, int]
    actions: Mapping[str, int]
    stiffness_of: Mapping[str, str]  # by action, the key of its stiffness

    def __reduce__(self) -> str:
        return "PLANE" if self is PLANE else "SPACE"  # they are told apart by identity

    def sign(self, action: str) -> int:
        """The plane's V is dM/dx, which points against the local y axis."""
        return -1 if action == "V" else 1


def _numbered(names: str, components: Sequence[int] = range(6)) -> dict[str, int]:
    return dict(zip(names.split(), components, strict=True))


_IN_PLANE = (ALONG_X, ALONG_Y, ABOUT_Z)
PLANE = Space(
    axes="xy",
    motions=_numbered("ux uy phi", _IN_PLANE),
    reactions=_numbered("Rx Ry RM", _IN_PLANE),
    forces=_numbered("Fx Fy M", _IN_PLANE),
    actions=_numbered("N V M", _IN_PLANE),
    stiffness_of={"M": "EI", "N": "EA", "V": "GAs"},
)
SPACE = Space(
    axes="xyz",
    motions=_numbered("ux uy uz phix phiy phiz"),
    reactions=_numbered("Rx Ry Rz RMx RMy RMz"),
    forces=_numbered("Fx Fy Fz Mx My Mz"),
    actions=_numbered("N Vy Vz T My Mz"),
    stiffness_of={"My": "EIy", "Mz": "EIz", "T": "GIt", "N": "EA", "Vy": "GAs", "Vz": "GAs"},
)


def name_of(names: Mapping[str, int], component: int) -> str:
    """A component's name among these, such as a space's `motions`."""
    return next(name for name, number in names.items() if number == component)
