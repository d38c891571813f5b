import pytest

from mohr.diagrams import table


@pytest.fixture
def corrupt_table(monkeypatch):
    """Puts a wrong formula in one entry of the product table, for one test."""

    def corrupt(first, second, formula, opposite=False):
        monkeypatch.setitem(table.entries(), (first, second, opposite), formula)

    return corrupt
