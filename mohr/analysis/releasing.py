"""Finds the primary system: the degree, the redundants and their unit states.

One elimination gives the automatic redundants. Symmetric ones, or those that the user names, are
then reached by a change of basis among the unit states.
"""

from __future__ import annotations

import math
from collections.abc import Sequence

from mohr.algebra.linear.elimination import Elimination, Vector, eliminate
from mohr.algebra.number import as_float
from mohr.analysis import symmetric_choice
from mohr.analysis.mechanism import mechanism
from mohr.analysis.preference import keeping_order
from mohr.analysis.primary import MIRRORED_UP_TO, Primary
from mohr.analysis.redundants import Redundant, first_force, redundant_of, releasable
from mohr.analysis.state import State
from mohr.analysis.statics import Statics, Unknown
from mohr.errors import InputError, MechanismError, Place, listed
from mohr.model.parts import Structure
from mohr.model.spaces import is_rotation

_TRADED_UP_TO = 12  # redundants; beyond that nobody follows them by hand
_MOST_SUGGESTED = 8  # redundants in a refusal, which is to stay short


def primary_of(statics: Statics) -> Primary:
    """With the redundants that the model asks for, or else those that a person would choose."""
    structure = statics.structure
    primary = _automatic(statics)
    named = [Redundant(query.text, query) for query in structure.redundants]
    if structure.symmetry and _has_idle_parts(structure) and not primary.mirrors:
        primary.has_lost_symmetry = True
    elif structure.symmetry and primary.degree:
        with Place.of_key("symmetry", "solve"):
            named = _symmetric_redundants(primary, named)
    with Place.of_key("redundants", "solve"):
        _change_redundants(primary, named)
    return primary


def _has_idle_parts(structure: Structure) -> bool:
    return not all(map(structure.acts, structure.one_sided))


def _automatic(statics: Statics) -> Primary:
    """The unknowns that equilibrium leaves free become the redundants."""
    numbers = range(len(statics.unknowns))
    rigid = [statics.is_rigid(n) for n in numbers]
    arm = _typical_length(statics)
    sizes = [arm if statics.is_couple(n) else 1.0 for n in numbers]
    equations = _eliminated(statics, rigid, arm, sizes)
    if equations.idle:
        raise mechanism(statics, equations)
    redundants = []
    units = []
    unstrained = []
    for number, values in sorted(zip(equations.free, equations.null_vectors(), strict=True)):
        redundants.append(redundant_of(statics, number))
        units.append(State(statics, values))
        if rigid[number] and all(rigid[n] for n in values):
            unstrained.append(units[-1])
    return Primary(statics, equations, arm, sizes, redundants, units, unstrained)


def _typical_length(statics: Statics) -> float:
    """The geometric mean of the members' lengths. Exact arithmetic needs none."""
    if statics.field.exact:
        return 1.0
    logs = [math.log(as_float(element.length)) for element in statics.elements.values()]
    return math.exp(sum(logs) / len(logs))


def _eliminated(statics: Statics, rigid: list[bool], arm: float, sizes: list[float]) -> Elimination:
    """The equations of equilibrium, solved for the forces that a person would keep."""
    components = [component for _, component in statics.equations]
    components += [release.component for release in statics.releases]
    row_sizes = [arm if is_rotation(n) else 1.0 for n in components]
    return eliminate(
        statics.field,
        statics.columns,
        statics.row_count,
        order=keeping_order(statics, rigid),
        scale=lambda row, column: sizes[column] / row_sizes[row],
        may_wait={n for n, is_rigid in enumerate(rigid) if not is_rigid},
    )


def _symmetric_redundants(primary: Primary, named: list[Redundant]) -> list[Redundant]:
    """Redundants that are each symmetric or antimetric. The primary system notes which."""
    if named:
        raise InputError("it chooses the redundants itself; remove it, or remove redundants")
    if not primary.mirrors:
        raise InputError(
            "no vertical or horizontal axis was found about which the members and supports of "
            f"a plane structure mirror each other (up to degree {MIRRORED_UP_TO}); remove it"
        )
    statics = primary.statics
    sizes = [primary.sizes[redundant.unknown] for redundant in primary.redundants]
    stresses = symmetric_choice.SelfStresses(statics, primary.units, sizes, primary.arm)
    usual = primary.automatic_forces()
    with statics.field.scope(statics.field.facts):  # what is only tried leaves no conditions
        choice = symmetric_choice.choose(stresses, primary.mirrors, releasable(statics), usual)
    primary.mirrors = choice.mirrors
    primary.parities = [pure.parities for pure in choice.redundants]
    return [Redundant(pure.query.text, pure.query) for pure in choice.redundants]


def _change_redundants(primary: Primary, named: list[Redundant]) -> None:
    """Takes the named redundants, and as many others as the degree needs. A force inside an arc,
    which nobody would release by hand, is traded for a reaction."""
    statics = primary.statics
    kept = [r for r in primary.redundants if not _is_force_in_an_arc(statics, r.unknown)]
    if not named and (len(kept) == primary.degree or primary.degree > _TRADED_UP_TO):
        return
    candidates = [*named, *kept, *_reactions_to_release(statics), *primary.redundants]
    basis = _independent(primary, candidates)
    determinate = [number for number in basis.free if number < len(named)]
    if determinate and not _has_idle_parts(statics.structure):
        raise _refusal(primary, named, determinate[0])
    primary.passed_over = [named[number].label for number in determinate]
    _take_pivots(primary, candidates, basis)


def _is_force_in_an_arc(statics: Statics, number: int) -> bool:
    unknown = statics.unknowns[number]
    is_in_an_arc = isinstance(unknown, Unknown) and unknown.element.axis.curved
    return is_in_an_arc and not statics.is_couple(number)


def _reactions_to_release(statics: Statics) -> list[Redundant]:
    """A horizontal thrust comes first, and of like reactions the last support's."""
    reactions = [reaction for reaction in reversed(statics.reactions) if reaction.name]
    reactions.sort(key=lambda reaction: min(reaction.direction))
    return [Redundant(statics.label(r.number), None, r.number) for r in reactions]


def _independent(primary: Primary, candidates: Sequence[Redundant]) -> Elimination:
    """Its pivots are the candidates that do not follow from those before them."""
    readings = [_in_unit_states(primary, candidate) for candidate in candidates]
    sizes = [_size(primary, candidate) for candidate in candidates]
    unit_sizes = [primary.sizes[redundant.unknown] for redundant in primary.redundants]
    return eliminate(
        primary.field,
        readings,
        primary.degree,
        scale=lambda row, column: unit_sizes[row] / sizes[column],
    )


def _in_unit_states(primary: Primary, redundant: Redundant) -> Vector:
    return {n: value for n, unit in enumerate(primary.units) if (value := redundant.of(unit))}


def _size(primary: Primary, redundant: Redundant) -> float:
    if redundant.query is None:
        return primary.sizes[redundant.unknown]
    return primary.arm if is_rotation(first_force(redundant.query).component) else 1.0


def _take_pivots(primary: Primary, candidates: Sequence[Redundant], basis: Elimination) -> None:
    """Each new unit state is the mix of the old ones in which only its redundant is one."""
    chosen = sorted(column for _, column in basis.pivots)
    nothing = State(primary.statics, {})
    units = []
    for column in chosen:
        weights = basis.solve_transposed({column: primary.field.one})
        units.append(nothing.plus((weight, primary.units[n]) for n, weight in weights.items()))
    primary.change_to([candidates[column] for column in chosen], units)


def _refusal(primary: Primary, named: Sequence[Redundant], determinate: int) -> MechanismError:
    """For a named redundant that equilibrium fixes once those before it are released."""
    others = f" with {listed(r.label for r in named[:determinate])}" if determinate else ""
    remedy = "the structure is determinate, so remove the redundants"
    if primary.degree:
        example = ", ".join(f'"{r.label}"' for r in primary.redundants[:_MOST_SUGGESTED])
        remedy = f"the degree is {primary.degree}, so name as many, such as [{example}]"
    return MechanismError(
        f"releasing {named[determinate].label}{others} leaves a mechanism, since equilibrium "
        f"alone fixes that force; {remedy}"
    )
