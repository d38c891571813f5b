"""A solution and its results as JSON. docs/command-line.md lists the keys."""

from __future__ import annotations

import sympy as sp

from mohr.algebra.calculus.functions import Piece
from mohr.algebra.notation.printing import source
from mohr.analysis.solved import Solved
from mohr.model.tables import FORMAT
from mohr.questions.answers import Answer
from mohr.questions.caveats import warning_of
from mohr.questions.ranges import range_of
from mohr.report import dataframes
from mohr.report.sections.notes import provisos


def structure_data(solved: Solved, arithmetic: str) -> dict[str, object]:
    """All of a solution that does not depend on what is asked."""
    field = solved.field
    primary = solved.method.primary
    values = zip(primary.redundants, solved.response.redundants, strict=True)
    redundants = [
        {
            "name": f"X{number}",
            "query": redundant.label,
            "value": source(field.show(value)),
            "number": field.number(field.tidy(value)),
        }
        for number, (redundant, value) in enumerate(values, 1)
    ]
    reactions = {
        node: {name: source(field.show(force)) for name, force in forces.items()}
        for node, forces in dataframes.reactions_of(solved.response.final).items()
    }
    return {
        "format": FORMAT,
        "title": solved.structure.title,
        "arithmetic": arithmetic,
        "degree": primary.degree,
        "redundants": redundants,
        "reactions": reactions,
        **dataframes.acting(solved.structure),
    }


def owned_pieces(answer: Answer) -> list[Piece[sp.Expr]]:
    """The stretches of a function of x, in the user's own symbols."""
    return [Piece(*map(answer.field.owned, piece)) for piece in answer.pieces]


def optional_data(answer: Answer) -> dict[str, object]:
    """Those keys of a result that stand only where they apply."""
    field = answer.field
    play = range_of(answer)
    data: dict[str, object] = {
        "unit": answer.unit,
        "deflection": _deflection(answer),
        "superposition": [term.to_dict() for term in answer.superposition],
        "pieces": [_piece_data(piece) for piece in owned_pieces(answer)],
        "quadrature": field.exact and answer.value.has(sp.Float, sp.Integral),
        "provisos": list(provisos(field, answer.facts_of_value)),
        "warning": f"{answer.solved.ill_conditioned()} {warning_of(answer)}".strip(),
        "range": play.as_data() if play else [],
    }
    data |= answer.more()
    return {key: value for key, value in data.items() if value}


def _deflection(answer: Answer) -> dict[str, object] | None:
    if answer.as_deflection is None:
        return None
    number, unit = answer.as_deflection
    return {"number": number, "unit": unit}


def _piece_data(piece: Piece[sp.Expr]) -> dict[str, str]:
    return {"start": source(piece.start), "end": source(piece.end), "value": source(piece.value)}
