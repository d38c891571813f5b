"""The whole chain of a hand calculation, for documents to print and for claims to name.

degree → given data → states → products → equations → superposition → results
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import cached_property

from mohr.analysis.solved import Solved
from mohr.questions.answers import Answer
from mohr.steps.asked import extremes, formulas, influence, load_cases, places, ritz
from mohr.steps.asked.context import Context, Explainer
from mohr.steps.asked.one_sided import Proved, proved
from mohr.steps.asked.parts import Explained, Part
from mohr.steps.book import Book
from mohr.steps.cases import OWN_LOADS, Case
from mohr.steps.degree import counted, degree_step
from mohr.steps.flexibility import Depth, Flexibility
from mohr.steps.regions import in_a_row
from mohr.steps.step import Step, steps_in

_KINDS: dict[str, Explainer] = {
    "formula": formulas.formula,
    "max": extremes.extreme,
    "min": extremes.extreme,
    "case": load_cases.of_case,
    "secondary": load_cases.secondary,
    "betti": load_cases.betti,
    "solve": formulas.inverse,
    "places": places.places,
    "influence": influence.influence_line,
    "coefficients": load_cases.coefficients,
    "ritz": ritz.ritz,
    "admissible": formulas.nothing,
    "U": formulas.spring_energy,
}


class Calculation:
    """`work_out` makes one."""

    def __init__(self, context: Context, degree: Step) -> None:
        self.context, self.degree = context, degree
        self.shared, self.main, self.book = context.shared, context.main, context.book
        self.data, self.field = context.data, context.field
        self.proofs: list[Proved] = []
        self.prestress: list[Part] = []
        self.explained: list[Explained] = []

    @cached_property
    def needed(self) -> set[Step]:
        """The given-data steps that a later step uses; the others were tried and not taken."""
        data = self.data
        tried = data.of_geometry, data.of_loads
        later = [p for p in self.book.passages if p not in tried]
        waiting = [step for passage in later for step in passage.steps()]
        waiting += self.context.bounds
        for passage in later:
            for entry in passage.entries:
                if not isinstance(entry, Step):
                    waiting += [s for equation in entry.equations for s in steps_in(equation.tree)]
        found = set[Step]()
        while waiting:
            if (step := waiting.pop()) not in found:
                found.add(step)
                waiting += step.inputs
        return found

    def steps(self) -> Iterator[Step]:
        """In the order of the page, each after those that its formula holds."""
        for passage in self.book.passages:
            yield from (step for step in passage.steps() if step in self.needed)


def work_out(
    solved: Solved,
    answers: Sequence[Answer],
    method: str = "table",
    depth: Depth = Depth.WHOLE,
    full: bool = False,
    complete: bool = False,
) -> Calculation:
    """A `full` one leaves no working out. A `complete` one also has the steps that a page leaves to
    its reader: the elimination, and each member's plain share."""
    field, structure = solved.field, solved.structure
    with field.scope():
        if method == "beam-equation":
            in_a_row(solved.statics)  # refuses before any work
        book = Book(
            field,
            [a.name for a in answers if a.name.isidentifier()],
            complete,
            solved.reliable_digits,
        )
        degree = degree_step(book.passage(), counted(solved.statics), solved.method.primary.degree)
        shared = Flexibility(solved, book, method, depth)
        if depth is not Depth.PRODUCTS:
            shared.data.work_out()
        main = Case(shared, solved.response, shared.data.loads(structure.loads), OWN_LOADS)
        found = Calculation(Context(shared, main, _KINDS, full or complete), degree)
        if depth is Depth.WHOLE:
            main.final.work_out()
            if shared.primary.degree or not any(map(_takes_ordinates, answers)):
                main.final.work_out_corners()
        found.proofs = proved(found.context)
        if depth is Depth.WHOLE and structure.tendons and structure.linear:
            found.prestress = load_cases.prestress_apart(found.context)
        found.explained = [found.context.explain(answer) for answer in answers]
        if depth is Depth.WHOLE and lists_end_forces(solved, answers, full):
            _end_forces(found)
        if complete:
            for each in list(shared.sums):
                each.complete()
    return found


def lists_end_forces(solved: Solved, answers: Sequence[Answer], full: bool) -> bool:
    structure = solved.structure
    in_numbers = not structure.values.roles and not structure.truss
    return full or in_numbers or not answers


def _takes_ordinates(answer: Answer) -> bool:
    return any(part.query.of_kind("motion", "action", "energy") for part in answer.plain_parts())


def _end_forces(calculation: Calculation) -> None:
    final = calculation.main.final
    for element in final.state.elements():
        line = calculation.data.geometry.line(element)
        for action in element.space.actions:
            for end in (0, 1):
                final.ordinate(line, action, line.end(end), 1 - 2 * end)
