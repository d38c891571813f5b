"""The frozen parts of a structure. Every value is exact, and in the model's units."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, NamedTuple, TypeAlias

import sympy as sp

from mohr.algebra.field import Symbols, X
from mohr.algebra.notation.inequalities import Assumption

if TYPE_CHECKING:
    from mohr.model.demands import Demand
    from mohr.model.queries import Query
    from mohr.model.sections import Section
    from mohr.model.values import Values

Triple: TypeAlias = tuple[sp.Expr, sp.Expr, sp.Expr]


@dataclass(frozen=True)
class Space:
    """The names of the six components; the plane uses three of them."""

    motions: Mapping[str, int]
    reactions: Mapping[str, int]
    forces: Mapping[str, int]
    actions: Mapping[str, int]
    stiffness_of: Mapping[str, str]

    def __reduce__(self) -> str:
        return "PLANE" if self is PLANE else "SPACE"  # they are told apart by identity

    def sign(self, action: str) -> int:
        """The plane's V is dM/dx, which points against the local y axis."""
        return -1 if action == "V" else 1


def _numbered(names: str, numbers: tuple[int, ...] = (0, 1, 2, 3, 4, 5)) -> dict[str, int]:
    return dict(zip(names.split(), numbers, strict=True))


PLANE = Space(
    _numbered("ux uy phi", (0, 1, 5)),
    _numbered("Rx Ry RM", (0, 1, 5)),
    _numbered("Fx Fy M", (0, 1, 5)),
    _numbered("N V M", (0, 1, 5)),
    {"M": "EI", "N": "EA", "V": "GAs"},
)
SPACE = Space(
    _numbered("ux uy uz phix phiy phiz"),
    _numbered("Rx Ry Rz RMx RMy RMz"),
    _numbered("Fx Fy Fz Mx My Mz"),
    _numbered("N Vy Vz T My Mz"),
    {"My": "EIy", "Mz": "EIz", "T": "GIt", "N": "EA", "Vy": "GAs", "Vz": "GAs"},
)


def name_of(names: Mapping[str, int], component: int) -> str:
    return next(name for name, number in names.items() if number == component)


class Arc(NamedTuple):
    centre: Triple
    turn: int  # 1 anticlockwise, -1 clockwise, 0 the shorter way


class Arch(NamedTuple):
    """A parabola."""

    rise: sp.Expr  # above the middle of the chord
    secant: bool  # its stiffnesses grow as 1/cos of the slope
    crown: tuple[sp.Expr, ...] = ()  # x and y, where the rise was worked out from them


class Shear(NamedTuple):
    """What a shear modulus was worked out from."""

    young: sp.Expr
    poisson: sp.Expr


class Factors(NamedTuple):
    """What a stiffness was multiplied from."""

    modulus: sp.Expr | Shear
    size: sp.Expr | Section  # an area or a second moment, or the section that has it
    key: str  # a section's name for that size


@dataclass(frozen=True)
class Member:
    name: str
    nodes: tuple[str, str]
    kind: str  # "beam", "bar" or "spring"
    stiffness: Mapping[str, sp.Expr]  # by action; an action that is missing does not deform
    rigid: frozenset[str] = frozenset()  # the actions that the user called rigid
    releases: frozenset[tuple[int, str]] = frozenset()  # end (0 or 1) and action
    curve: Arc | Arch | None = None
    z_axis: Triple | None = None
    law: sp.Expr | None = None  # in N: a bar's strain or a spring's elongation
    demands: tuple[Demand, ...] = ()  # those of its section that vary along it
    section: Section | None = None  # where its stiffnesses come from one
    idle_shear_modulus: bool = False  # G is given, and nothing that it could multiply
    joints: Mapping[tuple[int, str], sp.Expr] = field(default_factory=dict)  # springs at its ends
    area: sp.Expr | None = None
    takes: int = 0  # 1 for tension only, -1 for compression only
    gap: sp.Expr = sp.S.Zero
    # For the working: the stiffnesses that were not given whole, and the section that gave `area`.
    factors: Mapping[str, Factors] = field(default_factory=dict, compare=False)
    area_of: Section | None = field(default=None, compare=False)


@dataclass(frozen=True)
class Support:
    node: str
    held: tuple[int, ...] = ()
    springs: Mapping[int, sp.Expr] = field(default_factory=dict)
    normal: Triple | None = None
    pushes: Triple | None = None  # of one that can lift off: the only way in which it acts
    given: Support | None = None  # where it has lifted off: itself as the model has it


class OneSided(NamedTuple):
    """A cable, a bar with a gap, or a support that can lift off."""

    name: str
    is_support: bool = False


class Warming(NamedTuple):
    """What a strain or a curvature was worked out from."""

    alpha: sp.Expr
    change: tuple[sp.Expr, ...]
    depth: sp.Expr | Section | None  # None for a uniform warming


class Weight(NamedTuple):
    member: str
    per_volume: sp.Expr
    middle: sp.Expr | None = None  # half the length of a bar that carries it evenly along its axis
    is_lumped: bool = False  # some of it acts along the axis, and goes to the nodes all the same


@dataclass(frozen=True, kw_only=True)
class Load:
    place: str = field(default="", compare=False)  # for messages
    case: str = ""
    # For the working: the data that it was worked out from, if it was not given as it stands.
    origin: Warming | Weight | Tendon | None = field(default=None, compare=False)


@dataclass(frozen=True)
class NodeLoad(Load):
    node: str
    forces: Mapping[int, sp.Expr]


@dataclass(frozen=True)
class Settlement(Load):
    node: str
    motions: Mapping[int, sp.Expr]


@dataclass(frozen=True)
class PointLoad(Load):
    member: str
    at: sp.Expr
    forces: Mapping[int, sp.Expr]


@dataclass(frozen=True)
class LineLoad(Load):
    """Spread along a member: a load such as qy or m, or one of `STRAINS`."""

    member: str
    key: str
    intensity: tuple[sp.Expr, ...]  # a polynomial in x, or the values at the two ends
    span: tuple[sp.Expr, sp.Expr] | None = None
    projected: bool = False
    depth: sp.Expr | None = None  # what a dT_diff is still to be divided by, where that holds x

    @property
    def component(self) -> int:
        """The global axis of qx, qy or qz."""
        return "xyz".index(self.key[1])


@dataclass(frozen=True)
class Tendon(Load):
    member: str
    force: sp.Expr
    eccentricity: sp.Expr
    span: tuple[sp.Expr, sp.Expr] | None
    ends: tuple[sp.Expr, ...] = ()  # the first and the last eccentricity, where they were given


class Patch(NamedTuple):
    """An even load that moves with a train, between two distances behind its head."""

    front: sp.Expr
    rear: sp.Expr
    size: sp.Expr


@dataclass(frozen=True)
class Train(Load):
    members: tuple[str, ...]
    distances: tuple[sp.Expr, ...]  # of each axle behind the first
    forces: tuple[sp.Expr, ...]
    component: int
    patches: tuple[Patch, ...] = ()
    projected: bool = False  # the patches are per projected length


@dataclass(frozen=True)
class Lane(Load):
    """An even load that stands on whatever parts of its member do harm."""

    load: LineLoad


@dataclass(frozen=True)
class Live(Load):
    """A load that may be there or not."""

    loads: tuple[Load, ...]
    name: str  # of its member or node


STRAINS = ("dT", "dT_diff", "dT_diff_z", "misfit")


@dataclass(frozen=True)
class Structure:
    title: str
    space: Space
    nodes: Mapping[str, Triple]
    members: Mapping[str, Member]
    supports: Mapping[str, Support]
    loads: tuple[Load, ...]
    symbols: Symbols
    values: Values  # reads further values, as of queries, the way the model's own were read
    find: Mapping[str, Query] = field(default_factory=dict)
    claims: Mapping[str, object] = field(default_factory=dict)
    redundants: tuple[Query, ...] = ()
    assumptions: tuple[Assumption, ...] = ()
    factors: Mapping[str, sp.Expr] = field(default_factory=dict)
    arithmetic: str = "auto"
    guard: bool = True
    symmetry: bool = False
    report: Mapping[str, Any] = field(default_factory=dict)  # the keys of [report]
    moving: tuple[Train | Lane | Live, ...] = ()  # they count in extremes only
    tendons: tuple[Tendon, ...] = ()  # `loads` holds what they put on their members
    # Where a bar's own weight makes N vary: the position that N(AB) stands for, its mean.
    middles: Mapping[str, sp.Expr] = field(default_factory=dict)

    @property
    def plane(self) -> bool:
        return self.space is PLANE

    @property
    def linear(self) -> bool:
        return not self.one_sided and all(member.law is None for member in self.members.values())

    @property
    def one_sided(self) -> list[OneSided]:
        members = [OneSided(name) for name, member in self.members.items() if member.takes]
        return members + [OneSided(node, True) for node, s in self.supports.items() if s.pushes]

    @property
    def given_supports(self) -> dict[str, Support]:
        """As the model has them, whether they have lifted off or not."""
        return {node: support.given or support for node, support in self.supports.items()}

    def acts(self, part: OneSided) -> bool:
        if part.is_support:
            return self.supports[part.name].given is None
        return not self.members[part.name].releases

    @property
    def lumped(self) -> set[str]:
        """The members whose N is only a mean, since all their weight goes to the nodes."""
        weights = (load.origin for load in self.loads if isinstance(load.origin, Weight))
        return {weight.member for weight in weights if weight.is_lumped}

    @property
    def tapered(self) -> bool:
        """Whether any stiffness or depth varies along its member."""
        varying = any(s.has(X) for m in self.members.values() for s in m.stiffness.values())
        return varying or any(getattr(load, "depth", None) is not None for load in self.loads)

    @property
    def truss(self) -> bool:
        return all(member.kind != "beam" for member in self.members.values())
