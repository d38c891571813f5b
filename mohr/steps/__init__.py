"""The hand calculation as data: each step is a formula, evaluated and held against the solver."""
