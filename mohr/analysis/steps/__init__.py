"""The calculation as a person does it, built only when asked for and held against the solver."""
