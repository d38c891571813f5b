"""The hand calculation of a model, read as steps, formulas, numbers and equations."""

from helpers import cantilever

from mohr.steps.asked.parts import Lead
from mohr.steps.book import Book
from mohr.steps.calculation import work_out
from mohr.steps.formulas.spelling import spelt, value_of
from mohr.steps.step import System


class Working:
    """All steps of a model, by name. The `choices` are those of `work_out`."""

    def __init__(self, model, arithmetic="exact", **choices):
        solution = model.solve(arithmetic=arithmetic)
        self.calculation = work_out(solution._solved, solution._answers, **choices)
        self.field = self.calculation.field
        self.book = self.calculation.book
        self.data = self.calculation.data
        self.main = self.calculation.main
        self.steps = {step.name: step for step in self.calculation.steps()}

    def __getitem__(self, name):
        return self.steps[name]

    def __contains__(self, name):
        return name in self.steps

    def names(self, start=""):
        return [name for name in self.steps if name.startswith(start)]

    def text(self, tree, variable=None):
        return spelt(self.field, tree, variable)

    def formula(self, name):
        return self.text(self[name].formula, self[name].variable)

    def inputs(self, name):
        return {step.name for step in self[name].inputs}

    def value(self, name):
        return value_of(self.field, self[name])

    def number(self, name):
        return self.field.number(self.value(name))

    def numbers(self, *names):
        return [self.number(name) for name in names]

    def size(self, tree):
        """What a formula comes to, as a float."""
        return self.field.number(self.field.tidy(self.book.number(tree)))

    @property
    def stated(self):
        """The steps that have no working, and that no search has found."""
        return [name for name, s in self.steps.items() if s.is_stated and not s.is_searched]

    @property
    def explained(self):
        """The last answer, with the parts of its working."""
        return self.calculation.explained[-1]

    def order(self, state=None):
        """The unknowns of a state's equations, in the groups that are solved together."""
        state = state or self.main.released
        return [{state.title(force).name for force in g.unknowns} for g in state.plan.groups]

    def reasons(self, unknown):
        """What the equations say that give this unknown."""
        entries = (entry for passage in self.book.passages for entry in passage.entries)
        systems = (entry for entry in entries if isinstance(entry, System))
        system = next(each for each in systems if self[unknown] in each.unknowns)
        return [equation.reason for equation in system.equations]


def asked(model, query, arithmetic="exact", **choices):
    """The working of a model with one more query, whose name is `top`."""
    return Working(model.find(top=query), arithmetic, **choices)


def parts(working, kind):
    """The parts of one kind in the working of the last answer."""
    found = working.explained
    return [part for part in (*found.parts, *found.after) if isinstance(part, kind)]


def said(working):
    """The sentences between those parts."""
    return " ".join(lead.text for lead in parts(working, Lead))


def empty_book(arithmetic="exact", model=None, **options):
    """One with no step in it, in the arithmetic and the symbols of the model."""
    solution = (model or cantilever(2, EI=1)).solve(arithmetic=arithmetic)
    return Book(solution._solved.field, **options)
