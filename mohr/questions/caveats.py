"""What a reader has to know beside a result, in a warning and in the report."""

from __future__ import annotations

from mohr.common.sentences import joined, say
from mohr.model.queries import Query
from mohr.questions.answers import Answer
from mohr.questions.ranges import range_note


def _asked_along(query: Query) -> set[str]:
    """The members whose N it asks for at a position, or anywhere on them."""
    members = set[str]()
    for each in query.within():
        for _, quantity in each.parts:
            has_a_place = quantity.position is not None or quantity.end is not None
            if quantity.name == "N" and quantity.member and has_a_place:
                members.add(quantity.member)
        if each.special and each.special.kind in ("max", "min"):
            _, quantity = each.special.queries[0].parts[0]
            if quantity.name == "N":
                members.update(each.special.names)
    return members


def _mean_note(answer: Answer) -> str:
    """For N along a bar whose own weight was put on its nodes."""
    lumped = answer.solved.structure.lumped
    if not lumped or not (members := sorted(_asked_along(answer.query) & lumped)):
        return ""
    return say(
        "The weight of {members} goes to the nodes by halves, so {name} rests on the mean of N. "
        "At the upper end, half the weight along the axis adds to it as a pull.",
        members=joined(members),
        name=answer.name,
    )


def _side_note(answer: Answer) -> str:
    """For an extreme at a place where a point load makes the force jump."""
    if not answer.is_at_a_point_load:
        return ""
    return say(
        "A point load stands at the place of {name}; the forces count just after it. "
        "The side before it may be worse; an extreme along the member takes both.",
        name=answer.name,
    )


def readings_of(answer: Answer) -> list[str]:
    """The notes on how its place is read. They hold no number, so they serve a whole sweep."""
    return [note for note in (_mean_note(answer), _side_note(answer)) if note]


def caveat_of(answer: Answer) -> str:
    """All notes on an answer as one text; empty where there is none."""
    return " ".join([range_note(answer), *readings_of(answer)]).strip()


def warning_of(answer: Answer) -> str:
    """For Python and JSON. A page sets the conditions of roots beside them instead."""
    return " ".join([caveat_of(answer), *(f"{text}." for text in answer.root_warnings())]).strip()
