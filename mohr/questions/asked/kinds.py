"""Which class answers which kind of query."""

from mohr.questions.asked.admissible import Admissible
from mohr.questions.asked.cases import Betti, OfCase, Secondary
from mohr.questions.asked.composite import Composite
from mohr.questions.asked.formulas import Coefficients, Formula, Line, Solve, SpringEnergy
from mohr.questions.asked.places import Places
from mohr.questions.asked.ritz import Ritz
from mohr.questions.asked.worst import Worst

KINDS: dict[str, type[Composite]] = {
    "formula": Formula,
    "max": Worst,
    "min": Worst,
    "case": OfCase,
    "secondary": Secondary,
    "betti": Betti,
    "solve": Solve,
    "places": Places,
    "influence": Line,
    "coefficients": Coefficients,
    "ritz": Ritz,
    "admissible": Admissible,
    "U": SpringEnergy,
}
