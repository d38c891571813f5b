"""Goes through a page from top to bottom."""

from readback.ledger import Ledger
from readback.lines import Lines
from readback.page import Table
from readback.tables import read_table


def check(page, point, given=()):
    """The report on a page. `point` has a number for each symbol of the model, and no others."""
    ledger = Ledger(point, given)
    lines = Lines(ledger)
    for item in page:
        if isinstance(item, Table):
            read_table(item, lines)
        else:
            with ledger.reading(item.text):
                lines.read(item.text, item.step)
    lines.close()
    return ledger.settle()
