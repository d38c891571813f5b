"""A document as plain lines and blocks, for tests of what it says."""

from mohr.report.document import Equation, Figures, Lines, Table, in_sequence
from mohr.report.formats.terminal import flat
from mohr.report.style import Style


class Written:
    """A document, read block by block."""

    def __init__(self, document):
        self.blocks = list(in_sequence(document.blocks))
        self.text = "\n".join(text for block in self.blocks for text in lines_of(block))

    def of_kind(self, kind):
        return [block for block in self.blocks if isinstance(block, kind)]

    def table(self, head):
        """The first that has this among its heads."""
        return next(each for each in self.of_kind(Table) if head in map(flat, each.head))

    def panels(self, description):
        """The titles of the figures that are described so."""
        found = [each for each in self.of_kind(Figures) if description in flat(each.description)]
        return [flat([draw().title]) for each in found for draw in each.panels]


def lines_of(block):
    match block:
        case Table():
            return [" | ".join(map(flat, row)) for row in (block.head, *block.rows)]
        case Lines():
            return [flat(text) for text in block.lines]
        case Equation():
            return [flat([block.math])]
        case Figures():
            return []
    return [flat(block.text)]


def written(model, illustrated=False, **keys):
    solution = model.solve()
    return Written(solution._document(illustrated, Style.of(solution._structure, **keys)))


def excerpt(model, query, illustrated=False, **keys):
    return Written(model.solve().find(query)._document(illustrated, Style.of(None, **keys)))
