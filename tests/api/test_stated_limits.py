"""The limits that the manual states are those of the code."""

import pytest
from helpers import ROOT

from mohr.algebra.numeric import arrays
from mohr.analysis import solving
from mohr.common import limits
from mohr.crosscheck import course, routes
from mohr.questions.moving import patterns

STATED = [
    ("size of a file | {:,} bytes", limits.FILE_BYTES),
    ("members | {:,} |", limits.MEMBERS),
    ("rows of a table in a file | {:,} |", limits.TABLE_ROWS),
    ("length of an expression | {:,} characters", limits.EXPRESSION_LENGTH),
    ("depth of brackets and powers | {} |", limits.EXPRESSION_DEPTH),
    ("nested powers multiplied | {} |", limits.EXPONENT),
    ("multiplied out | {:,} |", limits.EXPANDED_TERMS),
    ("as in `1e100` | {} |", limits.DECIMAL_EXPONENT),
    ("digits of a number | {} |", limits.NUMBER_DIGITS),
    ("one polynomial passes {:,} terms", limits.POLYNOMIAL_TERMS),
    ("one question passes {:,} units", limits.POLYNOMIAL_WORK),
    ("there are {} redundants or more", solving.MOST_REDUNDANTS),
    ("or over {:,} members", solving.MOST_MEMBERS),
    ("needs a sum of over {} terms", solving.MOST_TERMS_WITH_SYMBOLS),
    ("over {} square roots", solving.MOST_ROOTS),
    ("roots, a sum of over {} terms", solving.MOST_TERMS),
    ("terms, {:,} units of work", solving.MOST_WORK),
    ("redundant of over {:,} digits", solving.MOST_DIGITS),
    ("sweeps, up to {:,} rows", arrays._LONG),
    ("rows | {} | | the same", arrays._DIGITS),
    ("the same, more rows | {} |", arrays._DIGITS_IF_LONG),
    ("patterns met at {} places", patterns.SAMPLES),
    ("exact up to {} members", routes.EXACT_UP_TO),
    ("the first {} row checks", course.MOST_ROW_CHECKS),
]


@pytest.mark.parametrize(("phrase", "limit"), STATED)
def test_a_limit_is_as_the_manual_says(phrase, limit):
    pages = ((ROOT / "docs" / page).read_text("utf-8") for page in ("limits.md", "method.md"))
    assert phrase.format(limit) in " ".join(" ".join(pages).split())
