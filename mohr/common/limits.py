"""The stated limits. docs/limits.md lists them, and a test keeps the two alike."""

FILE_BYTES = 5_000_000
MEMBERS = 20_000
TABLE_ROWS = 100_000
EXPRESSION_LENGTH = 2_000
EXPRESSION_DEPTH = 40
EXPONENT = 100
EXPANDED_TERMS = 2_000
DECIMAL_EXPONENT = 100
NUMBER_DIGITS = 300

# The guard against exploding answers; `guard = false` lifts both.
POLYNOMIAL_TERMS = 6_000
POLYNOMIAL_WORK = 20_000_000
