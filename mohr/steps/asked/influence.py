"""The steps of an influence line, and of the products under a train."""

from __future__ import annotations

from mohr.common.sentences import say
from mohr.model.units import FORCE, LENGTH
from mohr.questions.asked.formulas import Line as LineAnswer
from mohr.questions.asked.track import Leg, Track
from mohr.questions.asked.trains import Crossing
from mohr.questions.influence import Influence
from mohr.steps.asked.context import Context
from mohr.steps.asked.formulas import searched
from mohr.steps.asked.parts import Drawing, Explained, Lead, Listing, Part
from mohr.steps.book import Passage
from mohr.steps.cases import Case, Tag
from mohr.steps.formulas.combination import Combination
from mohr.steps.formulas.tree import Stated, Tree, given, total
from mohr.steps.given.loads import Loads
from mohr.steps.given.members import START, Line, Place
from mohr.steps.given.nodes import GLOBAL
from mohr.steps.results import OnPiece, Worked, result_title
from mohr.steps.step import Label, Step, Title, steps_in

MOST_PIECES = 4  # of a line whose working a page shows unasked


def put_load(loads: Loads, line: Line, place: Place, component: int, size: Tree) -> None:
    """On a bar it reaches the nodes by the lever rule."""
    if line.element.member.kind == "beam":
        loads.on_member(line, place, GLOBAL[component % 3], size, component >= 3)
        return
    for node, part in zip(line.ends, (line.whole - place.along, place.along), strict=True):
        loads.on_node(node, component, size * part.tree / line.whole.tree)


def _piece(
    context: Context, parts: list[Part], line: Influence, where: tuple[str, int], is_worked: bool
) -> Step:
    """The line on one piece of a member. Its working is shown once."""
    key = (line.query, *where, tuple(line.load.items()))
    if key in context.influence:
        return context.influence[key].worked.step
    (member, number), book, field = where, context.book, context.field
    start, end, working = line.along[member][number]
    context.bounds += steps_in(context.data.line(member).whole.tree)
    name = f"x on {member}" if len(line.along[member]) == 1 else f"x on {member}, {number + 1}"
    tag = Tag(name, say("with the unit load at x on {member}", member=member), FORCE)
    if is_worked and field.exact:
        with field.scope(working.facts), book.travelling_with(line.variable):
            own, loads = context.data.line(member), Loads()
            place = own.given_place(line.variable)
            for component, size in line.load.items():
                put_load(loads, own, place, component, given(size))
            case = Case(context.shared, line.loaded(own.element, place.x).response, loads, tag)
            piece = OnPiece(
                start, end, book.travelling, context.under(case, line.query), line.variable, case
            )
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


def head_of(context: Context, parts: list[Part], crossing: Crossing, name: str) -> Step:
    """Where the train stands. That is found by a search, and all else follows from it."""
    assert crossing.position is not None
    node = crossing.track.origin
    if crossing.position.way > 0:
        lead = say(
            "Of all positions, a search finds the train worst as it runs away from {node}.",
            node=node,
        )
    else:
        lead = say(
            "Of all positions, a search finds the train worst as it runs toward {node}.", node=node
        )
    words = say("the distance of its first axle from {node}", node=node)
    passage = context.book.passage()
    title = Title(f"head({name})", words, Label("s", "1"), LENGTH, words)
    parts += [Lead(lead), passage]
    return passage.add(title, searched(context, crossing.position.head))


def _length(line: Line) -> Combination:
    """On an arc, `whole` is an angle."""
    length = line.distance(line.whole)
    return line.whole if length == line.whole.tree else Combination.of(length)


def axle_place(
    context: Context, passage: Passage, track: Track, way: int, head: Step, axle: int, leg: Leg
) -> Step:
    """Its x on the member of that leg."""
    lengths = [_length(context.data.geometry.line(each.element)) for each in track.legs]
    number = track.legs.index(leg)
    along = Combination.of(head) - Combination.of_datum(track.train.distances[axle]).times(way)
    along -= sum(lengths[:number], START)
    if leg.way < 0:
        along = lengths[number] - along
    member = leg.element.name
    words = say("the place of axle {count} on {member}", count=axle + 1, member=member)
    label = Label("x", str(axle + 1), (member,))
    return passage.add(Title(f"place({head.name}, {axle + 1})", words, label, LENGTH), along.tree)


def axle_force(context: Context, track: Track, axle: int) -> Tree:
    return context.data.factor(track.train) * given(track.train.forces[axle])


def under_train(context: Context, parts: list[Part], crossing: Crossing, name: str) -> Step | None:
    """Each axle's force times the ordinate under it."""
    line, book = crossing.line, context.book
    assert line is not None
    parts.append(Drawing(line))
    if crossing.position is None:
        parts.append(Lead(say("The train only relieves it, so it stays off the structure.")))
        return None
    wanted = [(axle.leg.element.name, axle.piece) for axle in crossing.axles]
    pieces = _pieces(context, parts, line, wanted)
    head = head_of(context, parts, crossing, name)
    (unit,) = line.load.values()
    passage, rows, products = book.passage(), list[list[str | Step]](), []
    for axle, where in zip(crossing.axles, wanted, strict=True):
        about = {"count": axle.number + 1}
        place = axle_place(
            context, passage, crossing.track, crossing.position.way, head, axle.number, axle.leg
        )
        words = say("the ordinate under axle {count}", **about)
        title = Title(
            f"ordinate({head.name}, {axle.number + 1})", words, None, pieces[where].title.dimension
        )
        ordinate = passage.add(title, book.at(pieces[where], place))
        words = say("the product under axle {count}", **about)
        title = Title(f"product({head.name}, {axle.number + 1})", words, None, line.query.dimension)
        force = int(unit) * axle_force(context, crossing.track, axle.number)
        products.append(passage.add(title, force * ordinate))
        rows.append([str(axle.number + 1), where[0], place, ordinate, products[-1]])
    words = say("what the train adds")
    whole = passage.add(Title(f"train({name})", words, None, line.query.dimension), total(products))
    rows.append([say("sum"), "", "", "", whole])
    head_row = [say("axle"), say("member"), "x", say("ordinate"), say("product")]
    parts.append(Listing(head_row, rows, has_total=True))
    return whole
