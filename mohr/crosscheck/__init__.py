"""The independent routes, and the checks that courses demand."""
