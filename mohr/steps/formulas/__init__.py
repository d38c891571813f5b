"""Formulas as trees: how they are built, evaluated and spelt."""
