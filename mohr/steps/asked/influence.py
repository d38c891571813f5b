"""The steps of an influence line, and of the products under a train."""

from __future__ import annotations

from mohr.common.sentences import say
from mohr.model.units import FORCE
from mohr.questions.asked.formulas import Line as LineAnswer
from mohr.questions.influence import Influence
from mohr.questions.moving.track import Axle, Crossing, Track
from mohr.steps.asked.context import Context
from mohr.steps.asked.parts import Explained, Lead, Listing, Part
from mohr.steps.asked.placing import Placing, put_load
from mohr.steps.cases import Tag, worked_case
from mohr.steps.formulas.tree import Stated, given, total
from mohr.steps.given.loads import Loads
from mohr.steps.results import OnPiece, Worked, result_title
from mohr.steps.step import Step, Title, steps_in

MOST_PIECES = 4  # of a line whose working a page shows unasked


def _piece(
    context: Context, parts: list[Part], line: Influence, where: tuple[str, int], is_worked: bool
) -> Step:
    """The line on one piece of a member. Its working is shown once."""
    key = (line.query, *where, tuple(line.load.items()))
    if key in context.influence:
        return context.influence[key].worked.step
    (member, number) = where
    book = context.book
    field = context.field
    start, end, working = line.along[member][number]
    context.bounds += steps_in(context.data.line(member).whole.tree)
    name = f"x on {member}" if len(line.along[member]) == 1 else f"x on {member}, {number + 1}"
    tag = Tag(name, say("with the unit load at x on {member}", member=member), FORCE)
    if is_worked and field.exact:
        with field.scope(working.facts), book.travelling_with(line.variable):
            own = context.data.line(member)
            loads = Loads()
            place = own.given_place(line.variable)
            for component, size in line.load.items():
                put_load(loads, own, place, component, given(size))
            case = worked_case(
                context.shared, line.loaded(own.element, place.x).response, loads, tag
            )
            passage = book.travelling
            worked = context.under(case, line.query)
            piece = OnPiece(start, end, passage, worked, line.variable, case, working.until)
            book.hold(name, piece.worked.step.value, working.value, 0.0)
        parts += [Lead(say("The unit load stands on {member}.", member=member)), piece]
    else:
        title = result_title(line.query.text, line.query, tag)
        value = working.value if field.exact else working.formula
        piece = OnPiece(start, end, None, Worked(book.passage().add(title, Stated(value))))
    context.influence[key] = piece
    return piece.worked.step


def _pieces(
    context: Context, parts: list[Part], line: Influence, wanted: list[tuple[str, int]]
) -> dict[tuple[str, int], Step]:
    wanted = list(dict.fromkeys(wanted))
    is_worked = context.full or len(wanted) <= MOST_PIECES
    if not context.field.exact:
        parts.append(Lead(say("In floats the line is fitted to the values under single loads.")))
    elif not is_worked:
        context.left_out.append(
            say("the working of the influence line of {query}", query=line.query.text)
        )
    return {where: _piece(context, parts, line, where, is_worked) for where in wanted}


def influence_line(context: Context, found: Explained) -> None:
    answer = found.answer
    assert isinstance(answer, LineAnswer)
    found.parts.append(Lead(say("A downward unit force stands at x on each member in turn.")))
    wanted = [
        (member, n) for member, pieces in answer.line.along.items() for n in range(len(pieces))
    ]
    _pieces(context, found.parts, answer.line, wanted)


def _piece_under(line: Influence, track: Track, axle: Axle) -> tuple[str, int] | None:
    """None where it stands exactly on a break of the line."""
    member = axle.leg.element.name
    for number, (start, end, _) in enumerate(line.along[member]):
        is_past_start = (track.compare(axle.x, start) or axle.lean) > 0
        if is_past_start and (track.compare(axle.x, end) or axle.lean) < 0:
            return member, number
    return None


def pieces_under(
    context: Context, parts: list[Part], line: Influence, crossing: Crossing
) -> list[Step] | None:
    """The line's formula under each axle, if each has one."""
    found = [_piece_under(line, crossing.track, axle) for axle in crossing.axles]
    wanted = [where for where in found if where is not None]
    if len(wanted) < len(found):
        return None
    pieces = _pieces(context, parts, line, wanted)
    return [pieces[where] for where in wanted]


def under_axles(
    placing: Placing, line: Influence, crossing: Crossing, head: Step, pieces: list[Step]
) -> Step:
    """Each axle's force times the ordinate under it."""
    book = placing.book
    (unit,) = line.load.values()
    dimension = line.query.dimension
    passage = book.passage()
    rows: list[list[str | Step]] = []
    products = []
    for axle, piece in zip(crossing.axles, pieces, strict=True):
        count = axle.number + 1
        place = placing.axle(passage, crossing, head, axle)
        words = say("the ordinate under axle {count}", count=count)
        title = Title(f"ordinate({head.name}, {count})", words, None, piece.title.dimension)
        ordinate = passage.add(title, book.at(piece, place))
        words = say("the product under axle {count}", count=count)
        title = Title(f"product({head.name}, {count})", words, None, dimension)
        force = int(unit) * placing.force_of(crossing.track, axle)
        products.append(passage.add(title, force * ordinate))
        rows.append([str(count), axle.leg.element.name, place, ordinate, products[-1]])
    words = say("what the train adds")
    whole = passage.add(Title(f"train({placing.name})", words, None, dimension), total(products))
    rows.append([say("sum"), "", "", "", whole])
    head_row = [say("axle"), say("member"), "x", say("ordinate"), say("product")]
    placing.parts.append(Listing(head_row, rows, has_total=True))
    return whole
