"""From formulas to numbers, with every digit right; and float arithmetic."""

# A formula may hold an integral, whose integrand is a formula again. `evaluate` is the lower of the
# two; this import gives it the rule for integrals, before any module of the package is used.
from mohr.algebra.numeric import integral

__all__ = ["integral"]
